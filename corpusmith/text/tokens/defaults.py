"""What holds where a language's rules say nothing: the habits of scripts, and CLDR's alphabets."""

import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import regex

from corpusmith.core.language import Language
from corpusmith.text.alphabets import standard_letters
from corpusmith.text.normalise import APOSTROPHES
from corpusmith.text.tokens.rules import TokenRules

_DANDA_SCRIPTS = r"\p{Devanagari}\p{Bengali}\p{Gurmukhi}\p{Oriya}"
_DRAVIDIAN = r"\p{Tamil}\p{Telugu}\p{Kannada}\p{Malayalam}"
_INDIC = rf"[{_DANDA_SCRIPTS}{_DRAVIDIAN}\p{{Gujarati}}\p{{Sinhala}}]"

TYPED_STOPS = {
    ":": regex.compile(r"\p{Armenian}"),
    ";": regex.compile(r"\p{Greek}{3}"),
    "|": regex.compile(f"[{_DANDA_SCRIPTS}]"),
    "·": regex.compile(r"\p{Coptic}"),
}
"""Marks that end a sentence only after the letters of some scripts."""

TYPED_CLICKS = "!|≠"
"""What keyboards offer for the click letters."""
_CLICKS = "ǃǀǁǂ"

_NEVER_CAPITALISED = regex.compile(r"[\p{Georgian}\p{Coptic}]")
_SYLLABLE = rf"(?={_INDIC})\p{{L}}(?:\p{{InSC=Virama}}\u200d?\p{{L}})*\p{{M}}*"
_IS_SYLLABLE = regex.compile(_SYLLABLE)
_IS_STOPPED_SYLLABLE = regex.compile(rf"{_SYLLABLE}\.")
# Hindi, Gujarati and Sinhala have verbs of one syllable that end sentences.
_IS_INITIAL = regex.compile(
    rf"[{_DRAVIDIAN}]\p{{M}}*"
    rf"|(?=\p{{Lo}})[{_DANDA_SCRIPTS}\p{{Gujarati}}\p{{Arabic}}\p{{Hebrew}}\p{{Ethiopic}}\p{{Thai}}]"
)
_IS_SHORT_INDIC = regex.compile(rf"{_INDIC}{{1,7}}")
_LATIN_LETTER_NAME = regex.compile(
    "(?:e|bi|[sc]i|ḍi|i|eph|ehp|ji|h?ec|je|ke|el|em|en|o|pi|kyu|ar|es|ṭi|yu|vi|ḍablyu|eks|jeḍ)a?"
)
_URDU_NAMES = "اے|بی|ڈی|ای|ایف|ایچ|جے|ایل|ایم|این|او|کیو|آر|ایس|ٹی|یو|وی|ڈبلیو|ایکس|وائی|زیڈ"
# C, G, I, K and P are also common words: "came", "of", "drank".
URDU_LETTER_NAME = f"(?:{_URDU_NAMES}|سی|جی|آئی|کے|پی)"
"""The name of a Latin letter, as Urdu and its neighbours spell it."""
FIRST_CASELESS = "\u0590"
"""Every script before this character has capitals."""
URDU_STOP = "\N{ARABIC FULL STOP}"
_IS_URDU_NAME = regex.compile(URDU_LETTER_NAME)
_IS_ONLY_URDU_NAME = regex.compile(_URDU_NAMES)
_IS_STOPPED_URDU_NAME = regex.compile(rf"{URDU_LETTER_NAME}[.{URDU_STOP}]")
_IS_STOPPED_LETTER = regex.compile(r"\p{L}\.")
_COUNTS_IN_LETTERS = ("he", "hbo")
"""Languages in which a lone letter is mostly a number, and an initial mostly has a geresh."""


@dataclass(frozen=True)
class Defaults:
    """How a language writes its letters, as far as that can be known without its own rules."""

    letters: tuple[str, ...] = ()
    """Those of its alphabet that are written with a mark of punctuation."""
    has_apostrophe: bool = False
    """Whether its alphabet has an apostrophe or an ʻokina as a letter of its own."""
    is_unknown: bool = False
    """Whether nothing tells its letters, so that the text alone must."""
    has_clicks: bool = False
    """Whether its alphabet has click letters."""


def defaults_for(language: Language, rules: TokenRules) -> Defaults:
    if rules.letters:
        return Defaults()
    alphabet = {*language.alphabet.letters.split(), *standard_letters(language.code)}
    marked = (
        letter
        for letter in alphabet
        if len(letter) > 1 and regex.search(rf"[{APOSTROPHES}\p{{P}}]", letter)
    )
    has_apostrophe = not alphabet.isdisjoint(APOSTROPHES)
    has_clicks = not alphabet.isdisjoint(_CLICKS)
    return Defaults(tuple(sorted(marked)), has_apostrophe, not alphabet, has_clicks)


def is_small(char: str) -> bool:
    """Whether a letter is small in a script whose sentences begin with a capital."""
    return char.islower() and (char < "\u03e2" or not _NEVER_CAPITALISED.match(char))


def is_initial(word: str, before: str, after: str, code: str) -> bool:
    """Whether a word before a full stop is an initial, in a script without capitals.

    It is one if it is a lone letter, spells the name of a Latin letter, or stands in a row of
    syllables with full stops. ``code`` is that of the language.
    """
    if word[0] < FIRST_CASELESS:
        return False
    if code in _COUNTS_IN_LETTERS and before.isalnum() and not _IS_STOPPED_LETTER.match(after):
        return False
    if _IS_URDU_NAME.fullmatch(word):
        if _IS_STOPPED_URDU_NAME.fullmatch(before) or _IS_STOPPED_URDU_NAME.match(after):
            return True
        # After another name, it is the last letter of an acronym that is written with spaces.
        return bool(_IS_ONLY_URDU_NAME.fullmatch(word)) and not _IS_URDU_NAME.fullmatch(before)
    if _IS_INITIAL.fullmatch(word) or _names_latin_letter(word):
        return True
    is_in_row = _IS_STOPPED_SYLLABLE.fullmatch(before) or _IS_STOPPED_SYLLABLE.match(after)
    return bool(is_in_row and _IS_SYLLABLE.fullmatch(word))


@lru_cache(1 << 12)
def _names_latin_letter(word: str) -> bool:
    if not _IS_SHORT_INDIC.fullmatch(word):
        return False
    latin = unicodedata.normalize("NFD", _to_latin().transliterate(word))
    # The dot of a retroflex stays: with a dental, "di" is a Hindi verb.
    bare = regex.sub(r"(?<![dt])\p{M}", "", latin)
    return bool(_LATIN_LETTER_NAME.fullmatch(unicodedata.normalize("NFC", bare)))


@cache
def _to_latin() -> Any:
    import icu

    return icu.Transliterator.createInstance("Any-Latin")
