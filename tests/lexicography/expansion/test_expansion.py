from itertools import islice, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpusmith.lexicography.expansion import models, vocabulary
from corpusmith.lexicography.expansion.graphs import (
    END,
    START,
    Recogniser,
    cheapest_paths,
    reweighted,
)
from corpusmith.lexicography.expansion.options import ExpansionModel, Ranking
from corpusmith.lexicography.expansion.segmentation import Segmented, label
from corpusmith.lexicography.expansion.stem_classes import stem_class_model
from corpusmith.lexicography.expansion.vocabulary import Expander
from corpusmith.text.char_ngrams import LetterModel

LAYER = st.lists(st.tuples(st.integers(0, 9), st.text("ab", max_size=4)), min_size=1, max_size=4)
BACK, FRONT = ["kapak", "sokak", "tabak", "yatak", "durak"], ["çiçek", "bebek", "dilek", "etek"]


def chain_of(layers):
    nodes = [START, *range(len(layers) - 1), END]
    return {
        node: [(cost, text, target) for cost, text in layer]
        for node, target, layer in zip(nodes, nodes[1:], layers, strict=False)
    }


def every_path(layers):
    return [(sum(c for c, _ in arcs), "".join(t for _, t in arcs)) for arcs in product(*layers)]


@given(st.lists(LAYER, min_size=1, max_size=3))
def test_paths_come_cheapest_first_and_each_once(layers):
    found = list(cheapest_paths(chain_of(layers)))
    assert sorted(found) == sorted(every_path(layers))
    assert [cost for cost, _ in found] == sorted(cost for cost, _ in found)


@given(st.lists(LAYER, min_size=1, max_size=3))
def test_reweighting_adds_the_cost_of_the_whole_words_letters(layers):
    letters = LetterModel(["abba", "baab"], 3)
    expected = sorted(cost + letters.cost(text) for cost, text in every_path(layers))
    found = cheapest_paths(reweighted(chain_of(layers), letters))
    assert [cost for cost, _ in found] == pytest.approx(expected)


def test_an_endless_graph_is_searched_lazily():
    graph = {START: [(1.0, "a", START), (0.5, "", END)]}
    assert [text for _, text in islice(cheapest_paths(graph), 3)] == ["", "a", "aa"]


def test_only_the_bigram_model_makes_the_papers_functionally():
    words = [
        Segmented((), "func", ("tion", "al")),
        Segmented(("re", "pro"), "duc", ("e",)),
        Segmented((), "punctu", ("al", "ly")),
    ]
    fixed, bigram = (
        Recogniser(f(words)) for f in (models.fixed_affix_model, models.bigram_affix_model)
    )
    assert "reproductional" in fixed
    assert "functionally" not in fixed
    assert "functionally" in bigram


def test_morphs_are_labelled_by_their_neighbours():
    stems = [f"{letter}amba" for letter in "bdfghklmnp"]
    divided = [["uku", stem, "ni"] for stem in stems] + [[stem] for stem in stems]
    assert label(divided)[0] == Segmented(("uku",), "bamba", ("ni",))


@pytest.fixture(scope="module")
def expander():
    words = [stem + end for stem in BACK for end in ("", "lar", "tan", "sız", "ta", "lı")]
    words += [stem + end for stem in FRONT for end in ("", "ler", "ten", "siz", "te", "li")]
    return Expander({word: 1 for word in words if word not in ("tabaklar", "bebekten")})


@pytest.mark.parametrize(("model", "ranking"), list(product(ExpansionModel, Ranking)))
def test_every_method_gives_new_words_once(expander, model, ranking):
    words = expander.expand(10, model, ranking)
    assert len(words) == len(set(words)) > 0
    assert not {"kapak", "etekler"} & set(words)


def test_stem_classes_keep_to_vowel_harmony():
    words = [Segmented((), stem, (end,)) for stem in BACK for end in ("lar", "tan", "sız", "ta")]
    words += [Segmented((), stem, (end,)) for stem in FRONT for end in ("ler", "ten", "siz", "te")]
    words.remove(Segmented((), "tabak", ("lar",)))
    graph = stem_class_model(words, {word.stem + word.suffixes[0]: 1 for word in words})
    assert "tabaklar" in Recogniser(graph)
    assert "tabakler" not in Recogniser(graph)


def test_a_word_too_rare_to_be_learned_from_is_still_not_new(monkeypatch):
    monkeypatch.setattr(vocabulary, "MOST_LEARNED", 1)
    words = Expander({"aaa": 2, "aaaa": 1}).expand(2, ExpansionModel.TRIGRAPHS, Ranking.NONE)
    assert words == ["aa", "aaaaa"]
