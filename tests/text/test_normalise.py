import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpusmith.text.normalise import plain_hyphens, search_key, straight_quotes, tidy
from corpusmith.text.tokens.unspaced import find_words


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("doesn’t  “ﬁt”", 'doesn\'t "fit"'),
        ("Hawaiʻi Hawai‘i Hawai`i", "Hawai'i Hawai'i Hawai'i"),
        ("Cafe\u0301\xa0co\xadop\u2011x", "Café coop-x"),
        ("דו״ח", 'דו"ח'),
        ("ផ្ទះ\u200bរបស់", "ផ្ទះរបស់"),
        ("او\u200c می\u200cرود", "او میرود"),
        ("അവന്\u200d അവന്", "അവൻ അവന്"),
        ("น\u0e4d\u0e49\u0e32 น\u0e49\u0e4d\u0e32", "น\u0e49\u0e33 น\u0e49\u0e33"),
        ("ທ\u0ecd\u0eb2 \u0edcາ", "ທ\u0eb3 ຫນາ"),
        ("coŀlegi", "col·legi"),
        ("\u05f0ען־ניט", "ווען-ניט"),
    ],
)
def test_a_key_has_one_spelling_of_each_character(text, key):
    assert search_key(text) == key


@given(st.text("ae\u0301\u200b\xad ’´“‐ﬁកា្\nŀന്\u200c\u200d\u0e4d\u0e49\u0e32"))
def test_cleaning_does_not_change_a_key(text):
    key = search_key(text)
    assert search_key(straight_quotes(plain_hyphens(tidy(text)))) == key == search_key(key)


def test_a_zero_width_space_stays_only_between_words_without_spaces():
    assert tidy("\u200bផ្ទះ\u200b\u200bរបស់\u200b ក\u200bា Donau\u200bschiff") == (
        "ផ្ទះ\u200bរបស់ កា Donauschiff"
    )


def test_words_are_found_in_any_script():
    found = find_words("हिन्दी, ภาษาไทย 2020; བོད་སྐད། ሰው፡ነው።")
    assert found == ["हिन्दी", "ภาษา", "ไทย", "2020", "བོད", "སྐད", "ሰው", "ነው"]
