"""Keywords against another corpus of a library, and one query in several."""

import csv
import shutil

import pytest
from lxml import html

from corpusmith import Corpus
from corpusmith.library.folder import Library
from corpusmith.storage.workspace import Workspace


@pytest.fixture(scope="module")
def library(original, tmp_path_factory):
    """The corpus "small" has ten tokens and no lemmas; "zzhidden" is not published."""
    folder = tmp_path_factory.mktemp("library")
    for name in ("main", "zzhidden"):
        shutil.copytree(original, folder / name)
    source = tmp_path_factory.mktemp("source") / "small.vrt"
    words = "the cat saw the dog and the dog saw nothing".replace(" ", "\n")
    source.write_text(f'<text id="small">\n{words}\n</text>\n')
    small = Corpus.create(folder / "small", "und")
    small.add(source, columns=["word"])
    small.build(workers=0)
    small.rights.set("granted", where={"id": "small"})
    for name in ("main", "small"):
        Workspace(folder / name).change_setting(("web", "published"), True)
    return Library(folder)


def rates(client, **parameters):
    answer = client.get("/c/small/corpora", params={**parameters, "format": "csv"})
    return {row["corpus"]: row for row in csv.DictReader(answer.text.lstrip("\ufeff").splitlines())}


def test_each_corpus_has_its_own_rate_and_a_link_to_its_hits(library, client_of):
    client, main = client_of(library), Corpus(library.folder / "main")
    rows = rates(client, q="cat", corpus="main")
    assert (rows["small"]["count"], float(rows["small"]["per_million"])) == ("1", 100_000)
    # Wilson's interval for 1 in 10.
    interval = [float(rows["small"][end]) for end in ("low", "high")]
    assert interval == pytest.approx([17_876, 404_150], rel=1e-4)
    assert int(rows["main"]["count"]) == len(main.query("cat"))
    assert int(rows["main"]["tokens"]) == main.select().tokens
    page = html.fromstring(client.get("/c/small/corpora?q=cat&corpus=main").text)
    assert page.xpath("//tbody//a/@href") == ["/c/small/?q=cat", "/c/main/?q=cat"]


def test_a_corpus_that_lacks_an_attribute_says_so_beside_the_others(library, client_of, cli):
    client, query = client_of(library), '[upos="ADJ"]'
    assert [row["count"] for row in rates(client, q=query).values()] == ["", "4", "4"]
    assert "upos" in html.fromstring(
        client.get("/c/small/corpora", params={"q": query}).text
    ).xpath("string(//td[@colspan])")
    assert client.get("/c/small/corpora", params={"q": '[word="'}).status_code == 400
    assert client.get("/c/small/corpora", params={"corpus": ["main"] * 21}).status_code == 400
    folders = [library.folder / name for name in ("small", "main")]
    assert "small: " in cli("compare", query, *folders, expect=1).err
    assert "100000" in cli("compare", "cat", *folders, "--format", "csv").out


def test_keywords_are_counted_against_the_other_corpus(library, client_of):
    client = client_of(library)
    page = html.fromstring(client.get("/c/small/keywords?reference_corpus=main").text)
    assert page.xpath("//tbody/tr/th//text()") == ["dog", "saw", "the"]
    there = page.xpath("//tbody/tr[3]//a[starts-with(@href, '/c/main/')]")[0]
    assert there.text == "4"
    part = {"reference_corpus": "main", "reference": "news"}
    rows = client.get("/c/small/api/keywords", params=part).json()["rows"]
    assert {row["value"]: row["reference_count"] for row in rows}["the"] == 3


def test_a_visitor_compares_only_with_what_is_published_and_cleared(library, client_of):
    client = client_of(library, public=True)
    assert {name: row["count"] for name, row in rates(client, q="zzsecret").items()} == {
        "small": "0",
        "main": "0",
    }
    rows = client.get("/c/small/api/keywords?reference_corpus=main").json()["rows"]
    assert {row["value"]: row["reference_count"] for row in rows}["the"] == 3
    for path in ("corpora?q=cat&corpus=", "keywords?reference_corpus="):
        hidden, missing = (client.get(f"/c/small/{path}{name}") for name in ("zzhidden", "zznone"))
        assert (hidden.status_code, missing.status_code) == (400, 400)
        page = client.get(f"/c/small/{path}main").text
        assert "zzhidden" not in page
        assert "zzpart" not in page
