"""Which words name a person, and whether a value mentions one of them."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cache, lru_cache

import regex

from corpusmith.metadata.transcript_speakers import Voice

_LETTERS = re.compile(r"[^\W\d_]+")
_ACCENTS = re.compile("[\u0300-\u036f]")
_DENSE = regex.compile(r"[\p{Han}\p{Ethiopic}]")
"""Scripts in which two or three characters are a whole name."""
_NOBODY = re.compile(
    "speaker|spk|interviewe[er]|participant|narrator|investigator|target|child|mother|father"
    "|unknown|default|words?|phrase|sentence|utterance|text|transcription|ortho|the|and"
)
"""What transcription programs and their users put where a name could stand."""


def names_of(voice: Voice) -> list[str]:
    """A speaker's real name, and what may be a name in the file's label: "Nóra2", but not "L2"."""
    label = voice.who
    if any(map(str.isdigit, label)):
        label = " ".join(
            word for word in _LETTERS.findall(label) if len(word) > 3 or word[2:].islower()
        )
    elif label.isupper() and len(label) <= 3:
        label = ""
    return [name for name in (voice.fields.get("name", ""), label) if words_of([name])]


def words_of(names: Iterable[str]) -> frozenset[str]:
    words: set[str] = set()
    for name in names:
        parts = _LETTERS.findall(_fold(name))
        # Particles such as "de" and "Ó" name nobody, unless the name has nothing longer.
        words.update([part for part in parts if len(part) > 2] or [p for p in parts if len(p) == 2])
    return frozenset(word for word in words if not _NOBODY.fullmatch(word))


def mentions(value: str, words: frozenset[str]) -> bool:
    if not words:
        return False
    folded = _fold(value)
    # A longer name is looked for inside words too: addresses run names together.
    inside = any(word in folded for word in words if len(word) > 3 or _DENSE.match(word))
    return inside or not words.isdisjoint(_LETTERS.findall(folded))


@lru_cache(64)
def address_spellings(names: tuple[str, ...]) -> tuple[frozenset[str], frozenset[str]]:
    """The words of names as an address may spell them, and the full names run together.

    Addresses are mostly in ASCII: "Müller" is "muller" or "mueller" there, and "Þór" is "thor".
    """
    spellings = [spelling for name in names for spelling in _spellings(name)]
    several = [words for words in map(str.split, spellings) if len(words) > 1]
    wholes = {compact("".join(order)) for words in several for order in (words, words[::-1])}
    return words_of(spellings) | wholes, frozenset(wholes)


@lru_cache(1024)
def plain_spellings(name: str) -> tuple[str, ...]:
    """A name, and how others may type it: without its accents, or in Latin letters."""
    bare = unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFD", name)))
    others = (other for other in (bare, *_spellings(name)) if other != name)
    return tuple(dict.fromkeys([name, *(other.title() for other in others)]))


def compact(text: str) -> str:
    """Only the letters and digits, without case or diacritics, and with digits in ASCII."""
    return text.translate(_COMPACT)


class _Compact(dict[int, str]):
    """A table for ``str.translate`` that works out each character when it is first met."""

    def __missing__(self, code: int) -> str:
        kept = filter(str.isalnum, _fold(chr(code)))
        self[code] = "".join(str(unicodedata.decimal(one, one)) for one in kept)
        return self[code]


_COMPACT = _Compact()


def _spellings(name: str) -> list[str]:
    if name.isascii():
        return [name]
    # Romanisation writes some letters as apostrophes, which an address leaves out.
    return [name, *(re.sub("['\"]", "", romanise(name)) for romanise in _romanisers())]


@cache
def _romanisers() -> list[Callable[[str], str]]:
    import icu

    rules = ("Any-Latin; Latin-ASCII", "Any-Latin; de-ASCII", "Russian-Latin/BGN; Latin-ASCII")
    return [icu.Transliterator.createInstance(rule).transliterate for rule in rules]


def _fold(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))
    return "".join(letter for letter in letters if not unicodedata.category(letter).startswith("M"))
