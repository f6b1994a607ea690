"""Trees and compared sketches on the pages and in the API, for the owner and for a visitor."""

import html
import re
from urllib.parse import quote
from xml.etree import ElementTree

import pytest

from corpusmith import Corpus
from corpusmith.storage.workspace import Workspace

QUOTABLE = 15
TEXTS = {
    'id="a" genre="news"': [
        "cats/2/nsubj eat/0/root old/4/amod fish/2/obj",
        "dogs/2/nsubj eat/0/root <b&/2/obj",
        "we/2/nsubj cook/0/root fish/2/obj",
    ],
    'id="b" genre="fiction"': ["bread/2/obj eat/0/root", "eat/0/root fish/1/obj"],
    # One sentence of 60 words, each the head of the one before.
    'id="quoted"': [
        " ".join(f"w{n}/{(n + 2) % 61}/{'nmod' if n < 59 else 'root'}" for n in range(60))
    ],
    'id="hidden"': ["eat/0/root zzsecret/1/zzrelation"],
}


@pytest.fixture(scope="module")
def treebank(tmp_path_factory):
    folder, lines = tmp_path_factory.mktemp("trees"), []
    for fields, sentences in TEXTS.items():
        lines.append(f"<text {fields}>")
        for sentence in sentences:
            tokens = (html.escape(token).split("/") for token in sentence.split())
            lines += ["<s>", *("\t".join([own[0], *own]) for own in tokens), "</s>"]
        lines.append("</text>")
    (folder / "trees.vrt").write_text("\n".join(lines), encoding="utf-8")
    corpus = Corpus.create(folder / "corpus", "und")
    corpus.add(folder / "trees.vrt", columns=["word", "lemma", "head", "deprel"])
    corpus.build(workers=0)
    corpus.rights.set("granted", where={"id": ["a", "b"]})
    corpus.rights.set("granted", where={"id": "quoted"}, concordance_only=True)
    corpus.define_subcorpus("tales", {"genre": "fiction"})
    return Workspace(corpus.path)


@pytest.fixture(scope="module")
def guest(treebank, client_of):
    with client_of(treebank, public=True) as client:
        yield client


def test_a_hit_has_its_tree(guest):
    asked = {"q": "a:_ -obj-> b:_", "sort": "b", "offset": 2}
    words = guest.ask("tree", **asked)["words"]
    assert [(w["word"], w["head"], w["label"]) for w in words] == [
        ("cats", 1, ""),
        ("eat", None, "a"),
        ("old", 3, ""),
        ("fish", 1, "b"),
    ]
    assert (
        '<svg xmlns="http://www.w3.org/2000/svg" class="tree"'
        in guest.get("/hit", params=asked).text
    )
    svg = ElementTree.fromstring(guest.get("/hit", params={"q": '"dogs"', "format": "svg"}).text)
    assert {"<b&", "nsubj", "obj", "root"} <= set(svg.itertext())
    assert guest.get("/api/tree", params={**asked, "offset": 9}).status_code in (400, 422)


def test_a_visitors_tree_has_only_the_words_that_may_be_quoted(guest, treebank):
    allowed = {f"w{number}" for number in range(QUOTABLE)}
    for query in ('a:"w59" -->> b:_', 'a:_ -nmod-> b:"w14"', '"w3"', '"w14"', '"w12" []{9}'):
        seen = set()
        for offset in (0, guest.ask("query", q=query)["available"] - 1):
            for path in ("/", "/hit", "/hit?format=svg", "/api/tree", "/api/query"):
                joint = "&" if "?" in path else "?"
                answer = guest.get(f"{path}{joint}q={quote(query)}&offset={offset}")
                assert answer.status_code == 200
                seen.update(re.findall(r"\bw\d+", answer.text))
        assert {"w3", "w14"} & seen
        assert seen - set(re.findall(r"w\d+", query)) <= allowed
    assert guest.ask("tree", q='"w3"')["is_partial"]
    assert not Corpus(treebank.folder).query('"w3"').tree().is_partial
    rows = guest.ask("frequencies", q="a:_ -nmod-> b:_", by="a.word")["rows"]
    assert {row["values"][0] for row in rows} == allowed - {"w0"}
    [relation] = guest.ask("sketch", lemma="w14", min_count=1)["relations"]
    assert [partner["value"] for partner in relation["collocates"]] == ["w13"]
    assert "zz" not in guest.get("/").text + guest.get("/sketch?lemma=eat&min_count=1").text


@pytest.mark.parametrize(
    "versus", ["versus=cook", "versus_subcorpus=tales", "versus_where=genre=fiction"]
)
def test_each_count_of_a_comparison_leads_to_its_lines(guest, versus):
    address = f"/sketch?lemma=eat&min_count=1&where=genre=news&{versus}"
    links = re.findall(r'<a href="/\?(q=[^"]*)">(\d+)</a>', guest.get(address).text)
    assert len(links) > 8
    for search, count in links:
        assert guest.get(f"/api/query?{html.unescape(search)}").json()["total"] == int(count)
    assert "its objects,fish,1,1," in guest.get(f"{address}&format=csv").text
    assert guest.get(f"/api/sketch-difference?lemma=eat&{versus}").json()["versus_count"]


def test_the_command_prints_and_draws_trees(treebank, cli, tmp_path):
    printed = cli("query", treebank.folder, '"eat" -obj-> b:_', "--format", "tree", "--limit", 1)
    assert printed.out == "# a\nroot [eat]\n  nsubj cats\n  obj b:[fish]\n    amod old\n\n"
    cli("query", treebank.folder, "_ -obj-> _", "--out", tmp_path / "trees.svg")
    assert list(ElementTree.parse(tmp_path / "trees.svg").getroot().itertext()).count("obj") == 5
    refused = cli("query", treebank.folder, "_ -->> _", "--out", tmp_path / "all.svg", expect=2)
    assert "at most 200 trees" in refused.err
