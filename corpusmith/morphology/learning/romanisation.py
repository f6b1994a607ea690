"""A table that spells a script's letters otherwise, so that a syllabary's vowels can be seen."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping

_CARRIER = "'"
_MARKED = re.compile("`([^aeiouAEIOU])")


class Romanisation:
    """Spells words by a table of letters, and back. With an empty table, they stay as they are."""

    def __init__(self, table: Mapping[str, str]) -> None:
        self._forward = {ord(letter): spelling for letter, spelling in table.items()}
        self._backward = {spelling: letter for letter, spelling in reversed(list(table.items()))}
        self._used = set("".join(table.values()))
        longest_first = sorted(self._backward, key=len, reverse=True)
        self._units = re.compile("|".join([*map(re.escape, longest_first), "."]))

    def apply(self, word: str) -> str:
        return word.translate(self._forward)

    def undo(self, text: str) -> str | None:
        """None if the script cannot write this."""
        word = "".join(self._backward.get(unit, unit) for unit in self._units.findall(text))
        return word if self._used.isdisjoint(word) else None


def table_for(words: Iterable[str], transliterate: Callable[[str], str]) -> dict[str, str]:
    """Every letter of the words' script, seen in them or not, as the transliteration spells it."""
    pages = {ord(letter) >> 8 for word in words for letter in word}
    codes = (code for page in sorted(pages) for code in range(page << 8, (page + 2) << 8))
    letters = (chr(code) for code in codes if unicodedata.category(chr(code)) in ("Lo", "Ll"))
    spelt = {letter: _MARKED.sub(_dotted, transliterate(letter)) for letter in letters}
    table = {letter: text for letter, text in spelt.items() if text and text != letter}
    spellings = set(table.values())
    # A letter for a bare vowel gets a carrier: else t and a could not be told from ta.
    return {
        letter: _CARRIER * (sum(other + text in spellings for other in spellings) > 2) + text
        for letter, text in table.items()
    }


def _dotted(marked: re.Match[str]) -> str:
    """SERA writes some consonants as two characters, and a template needs each to be one."""
    return unicodedata.normalize("NFC", marked[1] + "\N{COMBINING DOT BELOW}")
