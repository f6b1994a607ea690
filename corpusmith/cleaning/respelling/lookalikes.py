"""Letters typed in the wrong script, such as a Latin o in a Cyrillic word."""

import re

import regex

_LATIN = "aceopxyijsèëïÈËÏABCEHIJKMOPSTXY"
_CYRILLIC = "асеорхуіјѕѐёїЀЁЇАВСЕНІЈКМОРЅТХУ"
_GREEK, _GREEK_AS_LATIN = "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧο", "ABEZHIKMNOPTYXo"
_TO_CYRILLIC = str.maketrans(_LATIN + "həƏöÖȳȲΑΒΕΗΚΜΟΡΤΧο", _CYRILLIC + "һәӘӧӦӯӮАВЕНКМОРТХо", "")
_TO_LATIN = str.maketrans(_CYRILLIC + "һәӘԑԐ" + _GREEK, _LATIN + "həƏɛƐ" + _GREEK_AS_LATIN)
_TO_GREEK = str.maketrans(_GREEK_AS_LATIN, _GREEK)
_SCRIPTS = (
    (regex.compile(r"\p{Cyrillic}+"), _TO_CYRILLIC),
    (regex.compile(r"\p{Latin}+"), _TO_LATIN),
    (regex.compile(r"\p{Greek}+"), _TO_GREEK),
)
_OTHER, _ROMAN = "Ͱ-ԯ", "A-Za-zÀ-ÖØ-öø-ʯ"
_HAS_OTHER = re.compile(f"[{_OTHER}]")
_SEAM = re.compile(f"[{_OTHER}][{_ROMAN}]|[{_ROMAN}][{_OTHER}]")
_WORD = re.compile(f"[{_OTHER}{_ROMAN}]+")
# Berber writers borrow these Greek letters for want of the Latin ones.
_BORROWED = str.maketrans("εγΣΓ", "ɛɣƐƔ")


def mend_lookalikes(text: str, letters: str = "") -> str:
    """Put each mixed word in one script, if look-alikes allow it; the text's script comes first.

    ``letters`` are the language's. A word such as "iPhoneро" is mixed on purpose, and stays.
    """
    if not (_HAS_OTHER.search(text) and _SEAM.search(text)):
        return text
    scripts = sorted(_SCRIPTS, key=lambda script: -sum(map(len, script[0].findall(text))))

    def mend(found: re.Match[str]) -> str:
        word = found[0]
        if not _SEAM.search(word):
            return word
        if "ɣ" in letters:
            word = word.translate(_BORROWED)
        for script, table in scripts:
            respelled = word.translate(table)
            brought_in = (
                set(respelled.lower()) - set(word.lower()) - set(letters or respelled.lower())
            )
            is_main = script is scripts[0][0]
            if script.fullmatch(respelled) and script.search(word) and not (is_main and brought_in):
                return respelled
        return word

    return _WORD.sub(mend, text)
