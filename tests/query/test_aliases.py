"""Sketch Engine's names: doc, lc, lemma_lc, tag, pos and lempos."""

import pytest

from corpusmith.core.errors import QueryError, UsageError
from corpusmith.query.matching import derived_values

NEWS = (
    "Işık/Işık/PROPN yüz/yüz/NUM ışık/ışık/NOUN gördü/gör/VERB | Yüzü/yüz/NOUN e-posta/e-posta/NOUN"
)
STORY = "yüzdü/yüz/VERB IŞIK/ışık/NOUN ././PUNCT"


@pytest.fixture(scope="module")
def corpus(new_shelf):
    return new_shelf("tr").put("a", NEWS, genre="news").put("b", STORY, genre="story").build()


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ('[lc="ışık"]', ["Işık", "ışık", "IŞIK"]),
        ('[lc="Işık"]', []),
        (r'[lc="\p{Ll}+zü"]', ["Yüzü"]),
        ('[lemma_lc="ışık" & lc!="işik"]', ["Işık", "ışık", "IŞIK"]),
        ('[tag="NUM" | pos="PROPN"]', ["Işık", "yüz"]),
        ('[lempos="yüz-n"]', ["Yüzü"]),
        ('[lempos="yüz-[vm]|e-posta-n"]', ["yüz", "e-posta", "yüzdü"]),
        ('[lempos="e-p.*|.*-x"]', ["e-posta", "."]),
        ('[lempos="IŞIK-N"%c]', ["Işık", "ışık", "IŞIK"]),
        ('[lempos="yüz-j"]', []),
        ("a:[] []+ b:[] :: a.lc = b.lc", ["Işık yüz ışık"]),
        ('[pos="VERB"] within <doc genre="news"/>', ["gördü"]),
        ('[pos="VERB"] :: match.doc_genre="story"', ["yüzdü"]),
        ('[pos="VERB" & doc.genre="story"]', ["yüzdü"]),
        ("<doc> []", ["Işık", "yüzdü"]),
        ('"gördü" []* "Yüzü" within doc', ["gördü Yüzü"]),
    ],
)
def test_queries_take_them(corpus, query, expected, monkeypatch):
    assert corpus.nodes(query) == expected
    monkeypatch.setattr(derived_values, "_MOST_LEMMAS", 0)
    assert corpus.nodes(query) == expected


@pytest.mark.parametrize(
    ("name", "value", "count"),
    [
        ("lc", "ışık", 3),
        ("lemma_lc", "yüz", 3),
        ("lempos", "ışık-n", 2),
        ("tag", "NOUN", 4),
        ("doc.genre", "news", 6),
    ],
)
def test_lists_take_them_and_their_rows_lead_to_their_hits(corpus, name, value, count):
    selection = corpus.select()
    table = selection.frequencies(name)
    assert {row.values[0]: row.count for row in table}[value] == count
    assert [len(selection.query(row.query)) for row in table] == [row.count for row in table]


def test_collocations_keywords_ngrams_and_sorting_take_them(corpus):
    whole, hits = corpus.select(), corpus.select().query('[lemma="yüz"]')
    assert hits.collocations("lc", within="doc", measure="count")[0].value == "ışık"
    assert corpus.select(genre="story").keywords(None, "lempos", min_count=1)[0].value == ".-x"
    assert whole.ngrams(2, "pos", within="doc")[0].values == ("VERB NOUN",)
    ordered = hits.sort("node", attribute="lempos", reverse=True)
    assert [str(line.node) for line in ordered] == ["yüzdü", "Yüzü", "yüz"]


def test_lines_show_them_under_the_name_that_was_asked_for(corpus):
    [line] = corpus.select().query('"Yüzü"').lines(attributes=["pos", "tag", "lc"])
    assert line.node.columns == {"word": ["Yüzü"], "pos": ["NOUN"], "tag": ["NOUN"], "lc": ["yüzü"]}


def test_a_corpus_with_its_own_tagset_is_not_called_untagged(shelf):
    shelf.put("t", "went/go/VVD", names=("word", "lemma", "tag")).build()
    with pytest.raises(QueryError, match="its own tags in tag"):
        shelf.nodes('[lempos="go-v"]')
    with pytest.raises(UsageError, match=r"relations over tag in language/sketch\.toml"):
        shelf.select().sketch("go")


def test_the_corpus_s_own_names_come_first(shelf, corpus):
    shelf.put("t", "Dog/x/NOUN/NN", names=("word", "lc", "upos", "xpos"), pos="front").build()
    assert shelf.nodes('[lc="x" & tag="NN"]') == ["Dog"]
    assert shelf.select().frequencies("pos")[0].values == ("front",)
    with pytest.raises(QueryError, match="needs a tagged corpus"):
        shelf.nodes('[lempos="dog-n"]')
    with pytest.raises(UsageError, match="not stand for the same attribute"):
        shelf.select().keywords(corpus.select(), "tag")
