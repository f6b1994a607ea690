"""The concordance's options, labels and saved queries, and the build button, without scripts."""

import csv
import time
from urllib.parse import parse_qs, urlsplit

import pytest
from lxml import html

OPTIONS = {
    "q": ["sit"],
    "where": ["genre=news"],
    "step": ["not near 0..1: zebra", "first in s"],
    "sort": ["R1:lemma:desc", "L1", "date"],
    "reverse": ["true"],
    "context": ["3"],
    "limit": ["2"],
    "show": ["lemma", "upos"],
    "under": ["all"],
    "refs": ["title", "id"],
    "mode": ["sentence"],
}


def parsed(answer):
    assert answer.status_code == 200, answer.text
    return html.fromstring(answer.text)


def options_of(address):
    return parse_qs(urlsplit(address).query)


def texts(page, path):
    return [" ".join(each.text_content().split()) for each in page.xpath(path)]


def test_every_option_survives_the_form_the_links_and_a_visit_to_the_statistics(owner):
    page = parsed(owner.get("/", params=OPTIONS))
    form = page.get_element_by_id("search")
    sent = {}
    for name, value in form.form_values():
        if value and (name, value) != ("strategy", "standard"):
            sent.setdefault(name, []).append(value)
    assert sent == OPTIONS
    assert options_of(page.xpath("//a[@rel='next']/@href")[0]) == {**OPTIONS, "offset": ["2"]}
    without_first = options_of(page.xpath("//ol[@id='steps']//a/@href")[0])
    assert without_first == {**OPTIONS, "step": ["first in s"]}
    statistic = parsed(owner.get(page.xpath("//a[.='Frequencies']/@href")[0]))
    assert options_of(statistic.xpath("//a[.='Concordance']/@href")[0]) == OPTIONS


def test_a_filter_joins_the_chain_and_a_sample_shows_its_total(owner):
    asked = {"q": "sit", "step": "near -1..0: cat", "not_near": "grey", "sample": 2}
    page = parsed(owner.get("/", params=asked))
    assert texts(page, "//ol[@id='steps']/li") == [
        "sit 5",
        "near -1..0: cat 4 ×",
        "not near -5..5: grey 3 ×",
        "sample 2 2 ×",
    ]
    assert texts(page, "//*[@id='summary']") == [f"2 of 3 hits {3e6 / 1648:,.2f} per million"]
    assert owner.ask("query", **asked)["sampled_from"] == 3


def test_sentences_references_and_attributes_under_every_word(owner):
    asked = {"q": "café", "mode": "sentence", "refs": ["title", "date"]}
    page = parsed(owner.get("/", params=asked))
    assert texts(page, "//*[@class='line']") == ["Cats sit in the café"]
    assert texts(page, "//*[@class='source']") == ["Cats · 2019-05-01"]
    page = parsed(owner.get("/", params={**asked, "show": "upos", "under": "all"}))
    assert texts(page, "//*[@class='line']//small") == ["NOUN", "VERB", "X", "DET", "NOUN"]
    page = parsed(owner.get("/", params={**asked, "show": ["pos", "lempos"]}))
    assert texts(page, "//*[@class='line']//small") == ["NOUN", "café-n"]
    assert page.xpath("//input[@name='show'][@checked]/@value") == ["pos", "lempos"]


@pytest.mark.parametrize(
    "option", ["step=sideways", "sort=R1:none", "sort=random:x", "context=none", "refs=lemma"]
)
def test_a_bad_option_is_explained_and_can_be_taken_back(owner, option):
    answer = owner.get(f"/?q=sit&{option}")
    page = html.fromstring(answer.text)
    assert (answer.status_code, len(page.xpath("//*[@role='alert']"))) == (400, 1)
    assert page.xpath("//form[@id='search']//*[@name=$name]", name=option.partition("=")[0])


def test_a_context_by_structure_is_no_wider_for_a_visitor(visitor):
    (hit,) = visitor.ask("query", q="x150", context="text")["hits"]
    assert (len(hit["left"].split()), len(hit["right"].split())) == (50, 50)
    usual = visitor.ask("query", q="w*", context=50, limit=1000)["hits"]
    whole = visitor.ask("query", q="w*", context="text", sort="random", limit=1000)["hits"]
    assert sorted(whole, key=lambda hit: (hit["text"], hit["first"])) == usual


def test_an_editor_labels_and_saves_and_a_visitor_sees_none_of_it(owner, visitor):
    keys = parsed(owner.get("/?q=cat")).xpath("//input[@name='line']/@value")
    form = {"address": "q=cat&context=2", "label": "<zzlabel>", "line": [keys[0], keys[-1]]}
    page = parsed(owner.submit("/desk/labels", form))
    assert texts(page, "//*[@id='label-counts']/a") == ["<zzlabel> 2", "Not labelled"]
    labelled = page.xpath("//*[@id='label-counts']/a/@href")[0]
    rows = csv.DictReader(owner.get(f"/hits{labelled[1:]}").text.splitlines())
    assert [(row["right"], row["labels"]) for row in rows] == [
        ("sat Cats", "<zzlabel>"),
        ("zzbarks", "<zzlabel>"),
    ]
    assert owner.get("/hits?q=cat").text.splitlines()[0].endswith(",labels")
    saved = parsed(owner.submit("/desk/queries", {"name": "zzname", "address": "q=cat&context=0"}))
    assert saved.xpath("//*[@id='saved-queries']//a/@href") == ["/?q=cat&context=0"]
    assert (
        len(parsed(owner.get(saved.xpath("//*[@id='labels']//a/@href")[0])).find_class("node")) == 2
    )
    for path in ("/?q=cat", "/saved", "/hits?q=cat", "/api/query?q=cat", "/?q=cat&step=labelled"):
        assert "zz" not in visitor.get(path).text, path
    for asked in ({"q": "cat", "step": "not labelled"}, {"q": 'labelled "any"'}):
        assert "not public" in visitor.ask("query", **asked)["notes"][0]
        assert not any("not public" in note for note in owner.ask("query", **asked)["notes"])
    for path in ("/desk/labels", "/desk/queries", "/desk/queries/clear", "/desk/build"):
        assert visitor.submit(path, {**form, "name": "mine"}).status_code == 403
    assert owner.submit("/desk/labels", {**form, "line": "1-0-1-7"}).status_code == 409


def test_a_visitors_search_leaves_nothing_on_the_server(visitor, workspace):
    visitor.get("/?q=cat")
    assert not workspace.store.scalar("SELECT count(*) FROM query_history")


def test_imported_tags_have_a_calm_page_and_a_correction_is_applied_by_a_button(owner):
    assert not parsed(owner.get("/desk/tags")).xpath("//*[@role='alert']")
    assert "Apply them" not in owner.get("/desk").text
    stamp = parsed(owner.get("/desk/tags/1?at=2")).xpath("//*[@name='stamp']/@value")[0]
    typed = {"at": 2, "then": 2, "stamp": stamp, "lemma": "kitten", "upos": "NOUN"}
    assert "Apply them" in owner.submit("/desk/tags/1", typed).text
    assert "Apply them" in owner.get("/?q=kitten").text
    assert "kitten" in owner.get("/desk/history").text
    answer = owner.submit("/desk/build")
    while "refresh" in answer.headers:
        time.sleep(0.1)
        answer = owner.get("/desk/build")
    assert "up to date" in answer.text
    assert owner.ask("query", q='[lemma="kitten"]')["total"] == 1
