"""Joins lines, mending the words that a line's end broke and keeping real hyphens.

The text itself is the dictionary: how else does it write this word, or words that begin or end
like it?
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

SOFT_HYPHENS = "\xad\ufffe"
_HYPHENS = "-\u2010"
_LETTERS = r"(?:[^\W\d_]|[\u0300-\u036f])+"
_WORD = re.compile(f"{_LETTERS}(?:-{_LETTERS})*")
_TAIL = re.compile(r"[\w\u0300-\u036f-]*")
_LONGEST_WORD = 60


class LineJoiner:
    """Joins a paragraph's lines. ``whole_text`` is the evidence for which hyphens are real."""

    def __init__(self, whole_text: str) -> None:
        self._whole_text = whole_text

    def join(self, lines: Sequence[str]) -> str:
        pieces: list[str] = []
        for line in filter(None, map(str.strip, lines)):
            if pieces:
                pieces[-1] = self._line_end(pieces[-1], line)
            pieces.append(line)
        return "".join(pieces)

    def _line_end(self, line: str, following: str) -> str:
        if line[-1] in SOFT_HYPHENS:
            return line[:-1]
        if line[-1] not in _HYPHENS or not line[-2:-1].strip(f" {_HYPHENS}"):
            return f"{line} "
        before = _leading_word(line[-2::-1])[::-1]
        after = _leading_word(following)
        if self._is_suspended(after, following):
            return f"{line} "
        return line if self._is_real(before, after) else line[:-1]

    def _is_suspended(self, after: str, following: str) -> bool:
        """As in "pre- and post-war": elsewhere too, the text has this word after a loose hyphen."""
        return following.startswith(f"{after} ") and after in self._conjunctions

    def _is_real(self, before: str, after: str) -> bool:
        if not (before[-1:].isalpha() and after[:1].isalpha()):
            return True
        first, second = before.lower().rpartition("-")[2], after.lower().partition("-")[0]
        solid, hyphenated = self._words[first + second], self._pairs[first, second]
        if solid != hyphenated:
            return hyphenated > solid
        if after[0].isupper() != before.isupper():
            return True
        # No typesetter leaves one letter behind, or breaks a word that has a hyphen to break at.
        if len(first) == 1 or first == second or "-" in before + after:
            return True
        return self._are_words(first, second)

    def _are_words(self, first: str, second: str) -> bool:
        """The second part stands alone elsewhere, and the text is given to hyphenating a part."""
        if len(second) < 3 or not self._words[second]:
            return False
        return first in self._lefts or (second in self._rights and first in self._words)

    @cached_property
    def _lefts(self) -> set[str]:
        return {left for left, _ in self._pairs}

    @cached_property
    def _rights(self) -> set[str]:
        return {right for _, right in self._pairs}

    @cached_property
    def _unbroken(self) -> list[str]:
        broken = rf"(?<![\w-])[\w-]+[{_HYPHENS}{SOFT_HYPHENS}][ \t]*\n\s*[\w-]+"
        return _WORD.findall(re.sub(broken, " ", self._whole_text).replace("\u2010", "-").lower())

    @cached_property
    def _words(self) -> Counter[str]:
        return Counter(self._unbroken)

    @cached_property
    def _pairs(self) -> Counter[tuple[str, str]]:
        parts = (word.split("-") for word in self._unbroken if "-" in word)
        return Counter(pair for part in parts for pair in pairwise(part))

    @cached_property
    def _conjunctions(self) -> set[str]:
        return set(re.findall(r"[^\W\d_]- ([^\W\d_]{1,5}) ", self._whole_text))


def _leading_word(text: str) -> str:
    found = _TAIL.match(text, 0, _LONGEST_WORD)
    return found[0] if found else ""
