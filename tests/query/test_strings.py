"""Regexes and flags. The index's short cuts must give what a test of every word gives."""

import re
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

WORDS = [
    *("a", "b", "ab", "ba", "aa", "Ab", "AB", "áb", "aÁ", "bab"),
    *("abab", "baab", "a.b", "é", "éa", "aé", "bÉb", "ß", "ẞ", "ss"),
]


@pytest.fixture(scope="module")
def words(new_shelf):
    return new_shelf().put("t", " ".join(WORDS), names=["word"]).build()


def bare(text):
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


atoms = st.sampled_from(
    [*"abAéÁß.", r"\.", ".*", "a?", "b+", "[ab]", "[^a]", "(a|é)", "[A-B]", "a{2}"]
)
regexes = st.lists(st.lists(atoms, min_size=1, max_size=3).map("".join), min_size=1, max_size=2)


@settings(max_examples=300)
@given(branches=regexes, flags=st.sampled_from(["", "c", "d", "cd"]))
def test_a_regex_finds_what_pythons_own_finds(words, branches, flags):
    source, fold = "|".join(branches), bare if "d" in flags else str
    oracle = re.compile(fold(source), re.IGNORECASE if "c" in flags else 0)
    query = f'"{source}"' + (f"%{flags}" if flags else "")
    assert words.nodes(query) == [word for word in WORDS if oracle.fullmatch(fold(word))]


def test_case_is_folded_as_the_corpus_language_does(new_shelf):
    shelf = new_shelf("tr").put("t", "nasıl nasil İstanbul Irmak şimdi", names=["word"]).build()
    assert shelf.nodes('"NASIL"%c') == shelf.nodes("NASIL") == ["nasıl"]
    assert shelf.nodes('"i.*"%c') == ["İstanbul"]
    assert shelf.nodes('"[ıö].*"%c') == ["Irmak"]
    assert shelf.nodes('"nasil"%d') == ["nasil"]
    assert shelf.nodes('"Istanbul"%d') == shelf.nodes('"istanbul"%cd') == ["İstanbul"]
    assert shelf.nodes('"SIMDI"%cd') == ["şimdi"]


def test_indic_vowel_signs_are_letters_and_arabic_ones_are_diacritics(shelf):
    shelf.put("t", "कुल कल كَتَبَ ΟΔΟΣ", names=["word"]).build()
    assert shelf.nodes('"कल"%d') == ["कल"]
    assert shelf.nodes(r'"क\w+"') == ["कुल", "कल"]
    assert shelf.nodes('"كتب"%d') == ["كَتَبَ"]
    assert shelf.nodes('"οδός"%cd') == ["ΟΔΟΣ"]


def test_pcres_notation_is_understood(words):
    assert words.nodes(r'"\Qa.b\E"') == words.nodes(r'"a\x{2e}b"') == ["a.b"]
    assert words.nodes('"(?i)ab"') == ["ab", "Ab", "AB"]
    assert words.nodes(r'"(.)\1"%cd') == ["aa", "aÁ", "ss"]
    assert words.nodes('"ab{e<2}"') == []


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (r'"(.)\g1"', ["aa", "ss"]),
        (r'"(.)(.)\g{-1}\g{1}"', ["baab"]),
        (r'"(?<x>..)\k<x>"', ["abab"]),
        (r'"(a|b)\g<1>"', ["ab", "ba", "aa"]),
        (r'"\141[\142-\143]|\o{142}"', ["b", "ab"]),
        (r'"\N{4}"', ["abab", "baab"]),
        (r'"\H\V\H\V\z"', ["abab", "baab"]),
        ('"(?x) a b"', ["ab"]),
        ('"a[[:upper:]]"%c', ["ab", "aa", "Ab", "AB", "aÁ", "aé"]),
    ],
)
def test_escapes_mean_what_they_do_in_pcre(words, query, expected):
    assert words.nodes(query) == expected
