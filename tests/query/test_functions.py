"""CQP's built-in functions, where the manual's examples do not reach: segments and hidden texts."""

import pytest

from corpusmith.query.index import updater


@pytest.fixture(scope="module")
def corpus(new_shelf):
    shelf, names = new_shelf(), ("word", "lemma", "feats")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(updater, "SMALL_TOKENS", 1)
        shelf.put("a", "éan/éan/Masc|Sg éin/éan/Gen|Masc|Sg | na/an/Pl", names=names).build()
        shelf.put("b", "éin/éan/Masc|Pl óg/óg/_", names=names).build()
    assert len(list(shelf.workspace.index_folder.glob("*.segment"))) == 2
    return shelf


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("[f(word) = 2]", ["éin", "éin"]),
        ("[f(lc) = 1 & f(lemma) = 3]", ["éan"]),
        ("[ambiguity(feats) = 0]", ["óg"]),
        ("[strlen(prefix(word, lemma)) = 1]", ["éin", "éin"]),
        ("[!is_prefix(lemma, word)]", ["éin", "na", "éin"]),
        ('[minus(word, lemma) > "m"]', ["na"]),
        ('a:[] b:[] :: unify(a.feats, b.feats) == "|Masc|Sg|"', ["éan éin"]),
        ('a:"x"? b:[] :: ambiguity(unify(a.feats, b.feats)) = 3', ["éin"]),
        ('a:"x"? "na" :: ambiguity(a.feats) = 0 & f(a.word) = 0', ["na"]),
        ("a:[] [] b:[] :: dist(a, b) = 2 & distance(b, a) = -2", ["éan éin na"]),
        ("[lbound_of(s, _) = rbound_of(s, _)]", ["na"]),
        ("[lbound_of(text, _) = 3]", ["éin", "óg"]),
    ],
)
def test_functions_give_what_cqps_manual_defines(corpus, query, expected):
    assert corpus.nodes(query) == expected


def test_a_frequency_is_that_of_the_corpus_and_not_of_the_selection(corpus):
    assert corpus.nodes("[f(word) = 2]", id="b") == ["éin"]
