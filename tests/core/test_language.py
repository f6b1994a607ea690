import pytest

from corpusmith.core.errors import UsageError
from corpusmith.core.language import Language, canonical_code


@pytest.mark.parametrize(
    ("given", "tag"),
    [
        ("tur", "tr"),
        ("TR", "tr"),
        ("ger", "de"),
        ("tgl", "tl"),
        ("uzb_cyrl", "uz-Cyrl"),
        ("pt-br", "pt-BR"),
        ("bxr", "bxr"),
        ("cri", "cri"),
        ("und", "und"),
    ],
)
def test_codes_become_bcp_47_tags(given, tag):
    assert canonical_code(given) == tag


def test_a_language_name_is_refused_with_examples():
    with pytest.raises(UsageError, match="such as tr"):
        canonical_code("Turkish")


def test_turkish_casing_keeps_dotted_and_dotless_i_apart():
    assert Language("tr").lower("NASIL İYİ") == "nasıl iyi"
    assert Language("tr").upper("nasıl iyi") == "NASIL İYİ"
    assert Language("und").lower("NASIL İYİ") == "nasil iyi"


def test_words_sort_as_in_a_turkish_dictionary():
    words = ["zil", "iz", "Işık", "çay", "ılık", "cuma", "Can"]
    assert " ".join(sorted(words, key=Language("tr").sort_key())) == "Can cuma çay ılık Işık iz zil"


def test_a_corpus_can_bring_its_own_alphabet(tmp_path):
    (tmp_path / "alphabet.toml").write_text('letters = "a b c ch d \' e"', encoding="utf-8")
    words = ["'a", "cha", "ea", "ce", "da", "ci"]
    assert " ".join(sorted(words, key=Language("xx", tmp_path).sort_key())) == "ce ci cha da 'a ea"
