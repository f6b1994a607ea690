"""Wiki markup becomes the words that a reader sees, or its sentence is dropped."""

import html

import pytest

from corpusmith.core.language import Language
from corpusmith.corpora.extractors.dispatch import extract_document
from corpusmith.corpora.extractors.wiki_rules import wiki_rules

SITE = (
    '<siteinfo><namespaces><namespace key="0"/><namespace key="6">Faili</namespace>'
    '<namespace key="10">Kigezo</namespace><namespace key="12">Msaada</namespace>'
    '<namespace key="14">Jamii</namespace></namespaces></siteinfo>'
)


@pytest.fixture
def article(read_one):
    def run(markup, rules=None):
        page = (
            f"<page><title>A</title><revision><text>{html.escape(markup)}</text></revision></page>"
        )
        return extract_document(read_one(f"<mediawiki>{SITE}{page}</mediawiki>"), wiki=rules)

    return run


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        ("See [[Luke 2:1]], [[4:3|old]] and [[Re:Zero]].", "See Luke 2:1, old and Re:Zero."),
        ("A town.[[jamii : Miji]] [[Faili: a.b|thumb|A [[map]]]]", "A town."),
        ("A town.[[Picha:a.JPG|thumb|Alias]]\n[[Kundi:Miji]]\n[[de:Stadt]]", "A town."),
        ("Ask [[Msaada:X|us]] of [[:Jamii:Y|towns]], [[wikt:mji]].", "Ask us of towns, mji."),
        ("It is {{convert|5|to|9|km|mi}} or {{cvt|6|ft|2|in|0}}.", "It is 5–9 km or 6 ft 2 in."),
        ("{{Kigezo:Nowrap|In {{lang-fr|la ville}}}} it rains.", "In la ville it rains."),
        ("== Past ==\nA town.\n[[Jamii:Miji]]", "Past\nA town."),
        ("{| border=1\n| Area || 5\n|}\nA town.\n[[Jamii:Miji]]", "Area 5\nA town."),
        ("'''{{PAGENAME}}''' is a town.", "A is a town."),
        ("Moshi</td>Arusha</div>Tanga", "Moshi Arusha Tanga"),
        ("It is <small>old.</span>", "It is old."),
        ("It is old{{Citation_needed|date=May}}.", "It is old."),
        ("Use -{GPS}- or -{sr-el:karta; sr-ec:карта}-.", "Use GPS or karta."),
        ("{{Box\n|a=b\n}}\n{{Stub}}'''Moshi''' is a town.{{Local}}\n{{Nav}}", "Moshi is a town."),
    ],
)
def test_markup_is_rendered_and_nothing_is_dropped(article, markup, text):
    outcome = article(markup)
    assert (outcome.document.text, outcome.drops) == (text, ())


@pytest.mark.parametrize(
    ("markup", "text", "dropped"),
    [
        ("It is old. It has {{Pop|1}} people. Go.", "It is old. Go.", "It has {{Pop}} people."),
        ("{{Name}} is old. It is big.", "It is big.", "{{Name}} is old."),
        ("J. Doe died {{D}}. It is big.", "It is big.", "J. Doe died {{D}}."),
        ("Moshi (said {{Say|x}}) is old.", "Moshi is old.", "(said {{Say}})"),
        ("Read {{cite book|title=A}}. Go.", "Go.", "Read {{cite book}}."),
        ("Let <math>x</math> be one. Add.", "Add.", "Let <math> be one."),
        ("It is big. It has {{Pop|1 people.", "It is big.", "It has {{Pop|1 people."),
        ("ከተማ ነው። {{ቁጥር}} ሰዎች አሉ።", "ከተማ ነው።", "{{ቁጥር}} ሰዎች አሉ።"),
    ],
)
def test_a_sentence_with_a_hole_is_dropped_and_recorded(article, markup, text, dropped):
    outcome = article(markup)
    assert outcome.document.text == text
    assert [(d.reason, d.paragraph) for d in outcome.drops] == [("sentence with a hole", dropped)]


def test_boxes_references_and_captions_are_recorded(article):
    outcome = article("{{Box|a}}\nA town.<ref>A book</ref>[[Faili:a.png|A map]]")
    assert [(drop.reason, drop.paragraph) for drop in outcome.removed] == [
        ("template", "{{Box|a}}"),
        ("reference", "A book"),
        ("caption", "[[Faili:a.png|A map]]"),
    ]


def test_a_language_adds_templates_and_aliases(article, tmp_path):
    (tmp_path / "wiki.toml").write_text(
        'silent = ["Chanzo"]\nhidden_namespaces = ["Kundi"]\n[templates]\nTarehe = "{1} {mwezi|2}"'
    )
    markup = "Ni {{tarehe|3|Mei}}{{chanzo}} {{nowrap|tu}}.[[Kundi:Siku]]"
    assert article(markup, wiki_rules(Language("sw", tmp_path))).document.text == "Ni 3 Mei tu."
