import random
from functools import cache
from itertools import accumulate

import numpy as np
import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

from corpusmith.core.language import Language
from corpusmith.tagging.gold.sentences import read_gold
from corpusmith.tagging.segmentation.characters import code_points, describe, inside_clusters
from corpusmith.tagging.segmentation.tokeniser import LearnedTokeniser
from corpusmith.tagging.segmentation.train import learn_segmentation
from corpusmith.text.tokens.tokeniser import Tokeniser
from tests.tagging.segmentation import treebanks
from tests.tagging.segmentation.treebanks import sentence

UND = Language("und")
PIECES = [
    "il-",
    "dar",
    "học",
    "sinh",
    "ne",
    " ",
    " ",
    ".",
    "\u200b",
    "e\u0301",
    "👩‍👩‍👧",
    "ไก่",
    "\n",
]
TEXTS = st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=14).map("".join)


@cache
def mixed_model():
    sentences = treebanks.articles() + treebanks.compounds() + treebanks.particles()
    random.Random(1).shuffle(sentences)
    return learn_segmentation(sentences, UND)


def learned(sentences, language=UND):
    return LearnedTokeniser(language, learn_segmentation(sentences, UND))


@pytest.mark.parametrize("with_text", [True, False])
def test_a_clitic_is_divided_from_a_word_that_the_treebank_lacks(with_text):
    tokens = learned(treebanks.articles(with_text)).tokenise("Hemm il-fenek tal-ġnien.")
    assert tokens.words == ["Hemm", "il-", "fenek", "tal-", "ġnien", "."]
    assert tokens.glued == [1, 3, 4]


def test_four_sentences_can_teach_a_convention():
    tokeniser = learned([sentence(f"bieb tal-|{noun}") for noun in treebanks.NOUNS[:4]])
    assert tokeniser.tokenise("tal-iskola").words == ["tal-", "iskola"]


def test_a_token_may_hold_a_space():
    tokens = learned(treebanks.compounds()).tokenise("Tôi có học  sinh và học cá.")
    assert tokens.words == ["Tôi", "có", "học sinh", "và", "học", "cá", "."]


def test_sentences_end_where_the_treebank_ends_them():
    found = learned(treebanks.particles()).sentences("dar kelb belt ne mara triq ne bieb dar")
    assert [len(each.words) for each in found] == [4, 3, 2]


def test_nothing_is_learned_where_the_rules_agree_or_the_spacing_is_not_known():
    assert learn_segmentation([sentence(f"Hemm {noun}|.") for noun in treebanks.NOUNS], UND) is None
    untold = [sentence(f"hemm il- {noun}", with_text=False) for noun in treebanks.NOUNS]
    assert learn_segmentation(untold, UND) is None


def test_a_convention_that_cannot_be_predicted_is_left_to_the_rules():
    generator = random.Random(1)
    hyphens = generator.choices(["-", "-|"], [5, 1], k=300)
    lines = (f"Hemm dar{hyphen}kelb|." for hyphen in hyphens)
    assert learn_segmentation(list(map(sentence, lines)), UND) is None


def test_text_unlike_the_treebank_is_divided_by_the_rules():
    text = "https://il-dar.example/tal-belt il-dar@tal-belt.example 12-14 3,50 из-за дома 👩‍👩‍👧 🇲🇹"
    assert LearnedTokeniser(UND, mixed_model()).tokenise(text) == Tokeniser(UND).tokenise(text)


def test_a_stop_inside_a_number_or_an_abbreviation_stays_there():
    lines = [f"Ra {letter}|. Borg fl-{n}|.|5" for n, letter in enumerate("ABCDEFGHIJKL" * 3)]
    words = learned(list(map(sentence, lines))).tokenise("Ra J. Borg U.S. 3.14").words
    assert words == ["Ra", "J", ".", "Borg", "U.S", ".", "3.14"]


def test_a_zero_width_space_stays_a_boundary():
    tokeniser = learned([sentence(f"ฉัน|เห็น|รถ{end}|มา") for end in ["สีแดง", "สีดำ"] * 20])
    assert tokeniser.tokenise("ฉันเห็นรถสีแดงมา").words[2] == "รถสีแดง"
    assert tokeniser.tokenise("ฉันเห็นรถ\u200bสีแดงมา").words[2] == "รถ"


def test_a_corpus_s_own_rules_overrule_the_model(tmp_path):
    rules = 'words = ["il-lum"]\npatterns = ["tal-x\\\\w+"]\nabbreviations = ["ne."]\n'
    (tmp_path / "tokens.toml").write_text(rules)
    tokeniser = learned(treebanks.articles(), Language("und", tmp_path))
    words = tokeniser.tokenise("Il-lum il-dar tal-xemx").words
    assert words == ["Il-lum", "il-", "dar", "tal-xemx"]


def test_the_analyser_s_words_are_evidence():
    generator = random.Random(1)
    syllables = [first + vowel for first in "bdgklmnprst" for vowel in "aeiou"]
    pairs = [" ".join(generator.sample(syllables, 2)) for _ in range(400)]
    is_word = set(pairs[::2]).__contains__
    known = np.vectorize(is_word, otypes=[bool])
    written = [pair.replace(" ", "_") if is_word(pair) else pair for pair in pairs]
    model = learn_segmentation([sentence(f"Xa {each}|.") for each in written[:300]], UND, known)
    found = LearnedTokeniser(UND, model, known).tokenise_all([f"Xa {p}." for p in pairs[300:]])
    right = [(len(one.words) == 3) == is_word(p) for one, p in zip(found, pairs[300:], strict=True)]
    assert sum(right) >= 95  # of 100 new pairs, half of which are words


@given(st.lists(TEXTS, max_size=4))
def test_no_character_is_lost_and_a_batch_changes_no_result(texts):
    tokeniser, rules = LearnedTokeniser(UND, mixed_model()), Tokeniser(UND)
    divided = tokeniser.tokenise_all(texts)
    assert list(divided) == list(map(tokeniser.tokenise, texts))
    assert tokeniser.all_sentence_ends(divided) == list(map(tokeniser.sentence_ends, divided))
    for text, tokens in zip(texts, divided, strict=True):
        assert spelled(tokens) == spelled(rules.tokenise(text))
        assert all(word and word == word.strip() for word in tokens.words)
        assert tokeniser.sentence_ends(tokens)[-1:] == [len(tokens.words)] * bool(tokens.words)


def spelled(tokens):
    return "".join(word + " " * (at not in tokens.glued) for at, word in enumerate(tokens.words))


@given(st.text("aก่ำเ\u0301\u200d👩🏽🇲🇹क्षि\u1100\u1161\u11a8가ក្\u0600", min_size=1, max_size=12))
def test_every_gap_inside_a_grapheme_cluster_is_closed(text):
    inside = inside_clusters(describe(code_points(text)).cluster_parts)
    edges = {0, *accumulate(map(len, regex.findall(r"\X", text)))}
    assert all(inside[gap] for gap in range(len(text)) if gap not in edges)


def test_thai_words_are_found_far_better_than_by_the_dictionary(shared):
    folder = shared / "data/segmentation/th_pud"
    tokeniser = learned(read_gold(folder / "train.conllu.gz"))
    right = total = 0
    for each in read_gold(folder / "dev.conllu.gz"):
        gold, found = [row.form for row in each.words], tokeniser.tokenise(each.metadata["text"])
        right += len(extents(gold) & extents(found.words))
        total += len(gold) + len(found.words)
    assert 200 * right / total > 88


def extents(words):
    ends = list(accumulate(len(word.replace(" ", "")) for word in words))
    return set(zip([0, *ends], ends, strict=False))
