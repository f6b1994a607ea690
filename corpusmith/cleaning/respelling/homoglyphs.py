"""Letters typed in the wrong script, such as a Latin o in a Cyrillic word."""

import re
from collections.abc import Sequence

import regex

_Script = tuple["regex.Pattern[str]", dict[int, int]]

_LATIN = "aceopxyijsèëïÈËÏABCEHIJKMOPSTXY"
_CYRILLIC = "асеорхуіјѕѐёїЀЁЇАВСЕНІЈКМОРЅТХУ"
_GREEK, _GREEK_AS_LATIN = "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧο", "ABEZHIKMNOPTYXo"
_TO_CYRILLIC = str.maketrans(_LATIN + "həƏöÖȳȲΑΒΕΗΚΜΟΡΤΧο", _CYRILLIC + "һәӘӧӦӯӮАВЕНКМОРТХо")
_TO_LATIN = str.maketrans(_CYRILLIC + "һәӘԑԐ" + _GREEK, _LATIN + "həƏɛƐ" + _GREEK_AS_LATIN)
_TO_GREEK = str.maketrans(_GREEK_AS_LATIN, _GREEK)
_SCRIPTS = (
    (regex.compile(r"\p{Cyrillic}+"), _TO_CYRILLIC),
    (regex.compile(r"\p{Latin}+"), _TO_LATIN),
    (regex.compile(r"\p{Greek}+"), _TO_GREEK),
)
_OTHER, _ROMAN = "Ͱ-ԯ", "A-Za-zÀ-ÖØ-öø-ʯ"
_HAS_OTHER = re.compile(f"[{_OTHER}]")
_SCRIPT_CHANGE = re.compile(f"[{_OTHER}][{_ROMAN}]|[{_ROMAN}][{_OTHER}]")
_WORD = re.compile(f"[{_OTHER}{_ROMAN}]+")
_INFLECTED_ACRONYM = regex.compile(r"[A-Z]{2,}[^\p{Latin}\p{Lu}]+")
# Berber writers borrow these Greek letters for want of the Latin ones.
_BORROWED = str.maketrans("εγΣΓ", "ɛɣƐƔ")


def replace_homoglyphs(text: str, letters: str = "") -> str:
    """Put each mixed word in one script, if look-alikes allow it; the text's script comes first.

    ``letters`` are the language's. A word such as "iPhoneро" is mixed on purpose, and stays.
    """
    if not (_HAS_OTHER.search(text) and _SCRIPT_CHANGE.search(text)):
        return text
    scripts = sorted(_SCRIPTS, key=lambda script: -sum(map(len, script[0].findall(text))))

    return _WORD.sub(lambda word: _mend_word(word[0], scripts, letters), text)


def _mend_word(word: str, scripts: Sequence[_Script], letters: str) -> str:
    if not _SCRIPT_CHANGE.search(word) or _INFLECTED_ACRONYM.fullmatch(word):
        return word
    if "ɣ" in letters:
        word = word.translate(_BORROWED)
    (main, to_main), *others = scripts
    respelled = word.translate(to_main)
    brought_in = set(respelled.lower()) - set(word.lower())
    if main.fullmatch(respelled) and (not letters or brought_in <= set(letters)):
        return respelled
    if main.fullmatch(word[-2:]):
        # A foreign name with the language's own ending.
        return word
    spellings = ((script, word.translate(table)) for script, table in others if script.search(word))
    return next((spelling for script, spelling in spellings if script.fullmatch(spelling)), word)
