"""The manual's screenshots outside the tour. All the texts and their annotation are model-written.

``make pictures`` runs this file. Its name keeps it out of the ordinary test run.
"""

from datetime import date, timedelta
from urllib.parse import urlencode

import pytest

from corpusmith import Corpus
from corpusmith.core.progress import SILENT
from corpusmith.demo.tour import make_demo_corpus
from corpusmith.storage.workspace import Workspace
from tests.glossed_texts import flextext
from tests.web.screenshots import picture

NARROW = 760
GLOSSED = [
    (
        "Çocuklar:çocuk-lar:child-PL bahçede:bahçe-de:garden-LOC oynuyor:oynu-yor:play-PROG .",
        "The children are playing in the garden.",
    ),
    (
        "Kitabımı:kitab-ım-ı:book-1SG.POSS-ACC evde:ev-de:house-LOC "
        "unuttum:unut-tu-m:forget-PST-1SG .",
        "I left my book at home.",
    ),
]
CLAUSES = """\
drink green tea, drink green tea, drink hot tea, drink sweet tea, drink strong tea,
drink cold water, drink black coffee, pour hot tea, pour fresh tea, pour cold milk,
brew strong tea, brew green tea, brew strong coffee, grow green tea, grow sweet corn,
sell black tea, sell fresh bread, sell fresh fish"""
TREE = """\
The the DET 3 det
old old ADJ 3 amod
cat cat NOUN 4 nsubj
eats eat VERB 0 root
fish fish NOUN 4 obj
at at ADP 7 case
night night NOUN 4 obl"""
WELSH_NOUNS = {"ci": "dog", "gath": "cat", "ceffyl": "horse", "plentyn": "child"}
WELSH_PREDICATES = {
    "yn cysgu yn yr ardd": "sleeping in the garden",
    "yn bwyta": "eating",
    "yn yfed dŵr": "drinking water",
    "yn rhedeg adref": "running home",
}


@pytest.fixture
def visit(page, serving):
    """Opens a page of a corpus."""

    def open_page(corpus, path="/", **parameters):
        with serving(Workspace(corpus.path)) as address:
            page.goto(f"{address}{path}?{urlencode(parameters, doseq=True)}")
            page.wait_for_load_state("networkidle")

    return open_page


@pytest.fixture(scope="module")
def news(tmp_path_factory):
    return Corpus(make_demo_corpus(tmp_path_factory.mktemp("demo") / "news", SILENT).folder)


@pytest.fixture(scope="module")
def treebank(tmp_path_factory):
    sentences = [TREE] + [
        f"We we PRON 2 nsubj\n{verb} {verb} VERB 0 root\n"
        f"{adjective} {adjective} ADJ 4 amod\n{noun} {noun} NOUN 2 obj"
        for verb, adjective, noun in map(str.split, CLAUSES.split(","))
    ]
    file = tmp_path_factory.mktemp("treebank") / "meals.vrt"
    vertical = "".join(f"<s>\n{sentence}\n</s>\n" for sentence in sentences)
    file.write_text(vertical.replace(" ", "\t"), encoding="utf-8")
    corpus = Corpus.create(file.with_suffix(""), "en")
    corpus.add(file, columns=["word", "lemma", "upos", "head", "deprel"])
    corpus.build(workers=0)
    return corpus


def test_concordance(page, visit, news):
    query = '[upos="ADJ"] [upos="NOUN"]'
    news.labels.add("time", news.query("aynı anda|bütün kış").lines())
    visit(news, q=query, step="first in s", sort="node", limit=8)
    picture(page, "search", "body > header", ".kwic")


def test_timeline(page, visit, news):
    visit(news, "/timeline", q='[upos="VERB"]', period="month", where="date=2025")
    picture(page, "timeline", "svg.figure", width=NARROW)


def test_crawls(page, visit, news):
    visit(news, "/desk/crawls")
    picture(page, "crawls", "h1", ".new-crawl")


def test_near_duplicate(page, visit, news):
    copy = next(drop for drop in news.dropped() if drop.reason == "near duplicate")
    visit(news, f"/desk/dropped/{copy.text}")
    picture(page, "dropped", "h1", ".differs >> nth=0")


def test_clearance(page, visit, news):
    rights = news.rights
    for holder, dates in {
        "The News": "2025-03..2025-04",
        "A guest writer": "2025-05",
        "The rowing club": "2025-06",
        "The museum": "2025-09",
    }.items():
        rights.save_holder(holder, where={"date": dates})
    rights.set("granted", holder="The News", share=0.8)
    rights.contact("A guest writer", day=date.today() - timedelta(days=40))
    rights.set("granted", holder="The rowing club", concordance_only=True)
    rights.set("open", where={"date": "2004"})
    visit(news, "/desk/clearance")
    picture(page, "clearance", "h1", ".board")


def test_tree(page, visit, treebank):
    visit(treebank, "/hit", q='[upos="VERB"] -obl-> _')
    picture(page, "tree", ".hit-tree", width=440)


def test_sketch(page, visit, treebank):
    visit(treebank, "/sketch", lemma="tea", min_count=1)
    picture(page, "sketch", "main > h2", ".relations", width=NARROW)


def test_interlinear(page, visit, tmp_path):
    corpus = Corpus.create(tmp_path / "glossed", "tr")
    corpus.add(flextext(tmp_path / "story.flextext", {"story": GLOSSED}))
    corpus.build(workers=0)
    visit(corpus, q='[gloss contains "LOC"]', mode="interlinear")
    picture(page, "interlinear", ".kwic", width=520)


def test_parallel(page, visit, tmp_path):
    pairs = [
        (f"Mae'r {noun} {predicate}.", f"The {english_noun} is {english_predicate}.")
        for noun, english_noun in WELSH_NOUNS.items()
        for predicate, english_predicate in WELSH_PREDICATES.items()
    ]
    welsh, english = tmp_path / "pets.cy", tmp_path / "pets.en"
    for file, lines in zip((welsh, english), zip(*pairs, strict=True), strict=True):
        file.write_text("\n".join(lines), encoding="utf-8")
    corpus = Corpus.create(tmp_path / "pets", "cy")
    corpus.add(welsh, translations={"en": english}, align="lines")
    corpus.build(workers=0)
    visit(corpus, q="ci", context="s")
    picture(page, "parallel", ".kwic", width=NARROW)
