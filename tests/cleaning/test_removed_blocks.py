"""What extraction removes from a page is recorded, and what is text is not removed."""

import json
import re

import pytest

from corpusmith.cleaning.extraction.pages import extract_page
from corpusmith.cleaning.extraction.robots_directives import robots_directives
from corpusmith.cleaning.service.site_losses import site_losses
from corpusmith.core.document import Page
from corpusmith.pipeline.status import corpus_status

LINES = [
    "The council met on Tuesday and agreed, after a long debate, to mend the old stone bridge.",
    "Work is to begin in spring, and the road will be closed to lorries until the autumn.",
    "Residents who were asked about the plan said that they had waited twenty years for it.",
    "A ferry will carry the children to school for as long as the crossing stays closed.",
]
GERMAN = "Wir verwenden auf dieser Seite kleine Dateien, damit sie für alle besser funktioniert."
STORY = "".join(f"<p>{line}</p>" for line in LINES[:3])


def page(body, url="https://gazette.example/1"):
    return Page(f"<html><body>{body}</body></html>".encode(), "text/html", fields={"url": url})


def lines(body, **options):
    return extract_page(page(body), **options).document.text.split("\n")


@pytest.mark.parametrize("fast", [False, True])
def test_every_word_of_a_page_is_kept_or_recorded(fast):
    menu = "".join(f'<li><a href="/{n}">menu{n}</a></li>' for n in range(6))
    body = f"""<nav><ul>{menu}</ul></nav> <article>{STORY} <figure><figcaption>The bridge in May
        </figcaption></figure></article> <footer>{GERMAN}</footer>""".replace("</li>", "</li> ")
    outcome = extract_page(page(body), fast)
    found = " ".join([outcome.document.text, *(drop.paragraph for drop in outcome.removed)])
    assert sorted(found.split()) == sorted(re.sub("<.*?>", " ", body).split())


@pytest.mark.parametrize("name", ["social-housing", "popular-music", "cookies", "author-mary"])
def test_a_word_in_an_id_does_not_outweigh_a_section(name):
    body = f"""<main><section id="roads"><h2>Roads</h2>{STORY}</section>
        <section id="{name}"><h2>Ferries</h2><p>{LINES[3]}</p></section></main>"""
    assert lines(body)[-2:] == ["Ferries", LINES[3]]


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ('It lent <span class="credit">a million</span> more.', "It lent a million more."),
        ('<span class="caption">The bank</span> agreed.', "The bank agreed."),
        ('It fell. <span class="photo-credit">Photo: Agency</span>', "It fell."),
        (
            'A bridge<sup><a href="#n1">1</a></sup> fell<sup>[2]</sup>.<sup>3</sup>',
            "A bridge fell.",
        ),
        (
            'A bridge<a href="#_ftn1">[1]</a> and a road<sup>2</sup> fell.',
            "A bridge and a road fell.",
        ),
        ("It is 10<sup>3</sup> m<sup>2</sup>, the 4<sup>th</sup>.", "It is 10³ m², the 4th."),
        ("Say ndaka<sup>3</sup>ta<sup>1</sup> kwenda<sup>3</sup>.", "Say ndaka³ta¹ kwenda³."),
    ],
)
def test_only_marks_and_credits_are_cut_from_a_line(written, expected):
    assert expected in lines(f"<article><p>{LINES[3]}</p><p>{written}</p>{STORY}</article>")


def test_a_refrain_stays_and_a_copy_for_another_screen_goes_unless_repeats_are_kept():
    song = "".join(f'<div class="verse"><p>{line}</p><p>{LINES[3]}</p></div>' for line in LINES[:3])
    assert lines(f"<article>{song}</article>").count(LINES[3]) == 3
    copied = f'<article><p>{LINES[0]}</p><div class="b">{STORY}</div><p>{LINES[3]}</p></article>'
    assert lines(copied).count(LINES[0]) == 1
    assert lines(copied, keeps_repeats=True).count(LINES[0]) == 2


@pytest.mark.parametrize(
    "content",
    [
        STORY,
        [{"text": line} for line in LINES[:3]],
        [{"children": [{"type": "text", "text": t} for t in (s[:9], s[9:])]} for s in LINES[:3]],
    ],
)
@pytest.mark.parametrize("script", ["{}", "window.__STATE__ = {};"])
def test_text_is_found_in_a_frameworks_data(content, script):
    data = json.dumps({"page": {"notice": GERMAN, "body": content}}).replace("<", "\\u003c")
    assert lines(f'<div id="app"></div><script>{script.format(data)}</script>') == LINES[:3]


def test_a_comment_in_a_code_page_does_not_spoil_a_page_in_utf8():
    comment = "<!-- счётчик посещений, не удалять без разрешения -->".encode("cp1251")
    data = comment + "<p>Ҳаво имрӯз гарм аст.</p>".encode()
    assert extract_page(Page(data, "text/html")).document.text == "Ҳаво имрӯз гарм аст."


@pytest.mark.parametrize(
    ("said", "expected"),
    [
        (["max-snippet:-1", "NOINDEX"], {"noindex"}),
        (["corpusmith:noindex"], {"noindex"}),
        (["otherbot: noindex, nofollow", "noai"], {"noai"}),
        (["max-image-preview: none"], set()),
        (["otherbot: noindex, Corpusmith: nofollow"], {"nofollow"}),
        (["none"], {"none", "noindex", "nofollow"}),
    ],
)
def test_robots_rules_add_up_and_bind_only_their_agent(said, expected):
    assert robots_directives(said) == expected


@pytest.mark.parametrize(("name", "value"), [("corpusmith", "yes"), ("otherbot", None)])
def test_a_meta_tag_for_this_crawler_counts(name, value):
    tags = f'<meta name="robots" content="follow"><meta name="{name}" content="noindex">'
    assert extract_page(page(tags + STORY)).document.fields.get("noindex") == value


def test_removed_blocks_are_counted_listed_and_replaced_with_their_page(bench):
    corpus = bench()
    for notice in ("An old notice", "A new notice"):
        corpus.add("a", page(f"{STORY}<footer>{notice}</footer>"))
        corpus.build()
    assert corpus.drops() == [("a", "boilerplate", "", "A new notice")]
    assert corpus_status(corpus.workspace).dropped_paragraphs == {"boilerplate": 1}


def test_a_site_is_named_only_for_losing_text_of_its_own_in_the_corpus_language(bench):
    corpus = bench("en")
    for number in range(4):
        margins = {
            "lossy": [f"{line} ({number})" for line in LINES[1:]],
            "foreign": [f"{GERMAN} ({number}, {other})" for other in range(3)],
            "same-notice": LINES[1:],
        }
        for site, margin in margins.items():
            body = f"<p>{LINES[0]} ({number})</p><aside><p>{'</p><p>'.join(margin)}</p></aside>"
            corpus.add(f"{site}{number}", page(body, f"https://{site}.example/{number}"))
    corpus.build()
    found = [(loss.site, loss.pages, loss.reason) for loss in site_losses(corpus.workspace)]
    assert found == [("lossy.example", 4, "boilerplate")]


def test_dropped_counts_blocks_and_shows_them_on_request_and_status_names_the_site(cli, tmp_path):
    file, folder = tmp_path / "a.html", tmp_path / "corpus"
    address = '<link rel="canonical" href="https://gazette.example/1">'
    file.write_text(f"{address}<p>{LINES[3]}</p><aside>{STORY}</aside>")
    cli("new", folder, "--lang", "en")
    cli("add", folder, file)
    cli("build", folder, "--workers", 0)
    assert cli("dropped", folder).out.strip().endswith("blocks removed (3 boilerplate)")
    assert LINES[1] in cli("dropped", folder, "--text").out
    assert "gazette.example: 76%" in cli("status", folder).out


@pytest.mark.parametrize("fast", [False, True])
def test_a_class_costs_a_last_sentence_neither_its_words_nor_its_place(fast):
    last = 'She wrote <span class="share-count">forty</span> letters to her aunt last year.'
    found = lines(f"<article>{STORY}<p>{last}</p></article>", fast=fast)
    assert found[-1] == "She wrote forty letters to her aunt last year."


def test_a_button_in_a_sentence_is_a_word_and_one_after_it_is_not():
    written = "The word <button>kitob</button> means a book in Tajik. <button>Listen</button>"
    found = lines(f"<article><p>{LINES[3]}</p><p>{written}</p>{STORY}</article>")
    assert "The word kitob means a book in Tajik." in found


@pytest.mark.parametrize("fast", [False, True])
@pytest.mark.parametrize(
    "control",
    [
        "<textarea>{}</textarea>",
        "<object><object><p>{}</p><script>play()</script></object></object>",
        "<video>{}</video>",
        "<select><option>{}</option></select>",
    ],
)
def test_the_words_in_controls_and_embedded_objects_are_recorded(control, fast):
    outcome = extract_page(page(f"<article>{STORY}{control.format(LINES[3])}</article>"), fast)
    assert outcome.document.text.split("\n") == LINES[:3]
    assert [drop.paragraph for drop in outcome.removed] == [LINES[3]]


@pytest.mark.parametrize(
    ("line", "is_kept"),
    [
        ("The sign © tells a reader who owns the work.", True),
        ("Every map in the parish archive is marked © 1921 on its back.", True),
        ("著作権を示すために©という記号が使われます。", True),
        ("© 2024 The Gazette. All rights reserved.", False),
        ("Copyright © gazette.example and its authors.", False),
        ("All text and pictures © The Gazette.", False),
        ("The old bridge in the spring of last year. Photo: © Ann Lee.", False),
    ],
)
def test_a_copyright_sign_costs_a_notice_and_not_a_sentence(line, is_kept):
    assert (line in lines(f"<article>{STORY}<p>{line}</p><p>{LINES[3]}</p></article>")) == is_kept
