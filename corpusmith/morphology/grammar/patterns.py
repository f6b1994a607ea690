"""A grammar's regular expressions, in which ``<V>`` stands for a set of letters."""

import math
import re
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import regex

from corpusmith.core.errors import InputError, suggest
from corpusmith.morphology.grammar.clauses import Place
from corpusmith.morphology.grammar.letters import any_whole

_SECONDS = 1.0
_MOST_REPEATS = 1000
_LETTER_SET = re.compile(r"<(\w+)>")
_COUNT = re.compile(r"(?<!\\[pPN])\{(\d{1,9})")
_EXOTIC = re.compile(r"\(\?(?![:=!]|<[=!])|\(\*")


class Pattern:
    """A pattern that names its line if it is malformed or backtracks without end."""

    def __init__(self, source: str, letters: Mapping[str, Sequence[str]], place: Place) -> None:
        self._place = place
        self._starts: dict[str, bool] = {}
        # Watching the clock costs more than most searches, and few patterns need it.
        self._seconds = _SECONDS if _could_backtrack(source) else None
        if _EXOTIC.search(source):
            raise place.error("a pattern may have only plain groups and look-around.")
        if math.prod(int(count) or 1 for count in _COUNT.findall(source)) > _MOST_REPEATS:
            raise place.error(f"a pattern may repeat something at most {_MOST_REPEATS} times.")
        expanded = _LETTER_SET.sub(lambda found: _choice(found[1], letters, place), source)
        self.source = expanded
        """With the sets of letters written out."""
        try:
            self._compiled = regex.compile(expanded)
        except (regex.error, RecursionError, OverflowError, ValueError) as error:
            cause = getattr(error, "msg", "it is too complex")
            raise place.error(f"this is not a valid pattern: {cause}.") from None

    def search(self, text: str) -> "regex.Match[str] | None":
        try:
            if self._seconds:
                return self._compiled.search(text, timeout=self._seconds)
            # Reading a keyword, or letting other threads run, takes as long as the search itself.
            return self._compiled.search(text, None, None, False)
        except TimeoutError:
            raise self._too_slow(text) from None

    def may_start(self, letter: str) -> bool:
        """Whether a text that starts with this letter could match."""
        if letter not in self._starts:
            with suppress(TimeoutError):
                found = self._compiled.match(letter, partial=True, timeout=self._seconds)
                self._starts[letter] = found is not None
        return self._starts.get(letter, True)

    def replace(self, text: str, replacements: Mapping[str, str]) -> str:
        def replacement(found: Any) -> str:
            return replacements.get(found[0], found[0])

        try:
            return self._compiled.sub(replacement, text, timeout=self._seconds)
        except TimeoutError:
            raise self._too_slow(text) from None

    def _too_slow(self, text: str) -> InputError:
        return self._place.error(f'this pattern takes too long on "{text}". Simplify it.')


def reach(source: str, letters: Mapping[str, Sequence[str]]) -> int:
    """At least as many letters as the pattern can look at."""
    if re.search(r"[*+{(\\]|(?<!\[)\^", source):
        return sys.maxsize
    widest = _LETTER_SET.sub(lambda found: "." * max(map(len, letters[found[1]])), source)
    return max(1, *map(len, re.sub(r"\[[^\]]+\]", ".", widest).split("|")))


def _could_backtrack(source: str) -> bool:
    repeats = re.findall(r"[*+]|(?<!\()\?|\{[\d,]", source)
    choices = source.count("|") + 4 * len(_LETTER_SET.findall(source))
    return len(repeats) > 2 or choices > 16 or bool(re.search(r"\)[*+{]|>[*+{].*[*+{]", source))


def _choice(name: str, letters: Mapping[str, Sequence[str]], place: Place) -> str:
    if name not in letters:
        raise place.error(f'no "letters" line above defines <{name}>. {suggest(name, letters)}')
    return any_whole(letters[name], letters.values())
