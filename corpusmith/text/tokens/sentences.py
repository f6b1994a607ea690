"""Finds the sentences among a paragraph's tokens.

A sentence ends at a stop, with the quotation marks and brackets that close after it, unless what
follows carries it on. A stop is a character that Unicode calls a sentence terminal, a mark that is
typed for one in some script, or a token that the language's rules name. Thai has no stops: there a
space between two clauses ends a sentence.
"""

from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import compress, count, filterfalse
from operator import not_

import regex

from corpusmith.text.tokens.defaults import TYPED_STOPS, is_small
from corpusmith.text.tokens.unspaced import UNSPACED, has_unspaced

SPACE = " "
"""Among ``sentence_ends``, any space between two words of a script without spaces."""

_CACHED_TOKENS = 1 << 16
_SHADS = "།༎༏༐༑༔"
# Unicode counts the Burmese comma among the terminals.
_TERMINAL = rf"(?:(?!၊)[\p{{Sentence_Terminal}}…{_SHADS}๚๛׃෴])"
_LAST_CHARACTER = regex.compile(rf"{_TERMINAL}|[:፡]")
_STOP = regex.compile(rf"{_TERMINAL}+|::|፡፡")
_CLOSER = regex.compile(rf"[\p{{Pe}}\p{{Pf}}\p{{Pi}}\"']|''|{_TERMINAL}+")
_LONE_CLOSER = regex.compile(rf"[\p{{Pe}}\p{{Pf}}]|{_TERMINAL}+")
_OPENER = regex.compile(r"[\p{Ps}\p{Pi}\p{Pf}\p{Pd}\"'¿¡]+")
_CONTINUATION = frozenset(",;:،፣፤၊")
_INSIDE_A_NAME = tuple("/\\=&_^%+")
"""Straight after a stop, these carry on a path or a formula: ../notes, a!=b."""
_THAI_WORD = regex.compile(r"[ก-ฮเ-ไ]\p{Thai}*(?<![ๆฯ])")
_THAI_CLAUSE = 4
"""The fewest words in a row on either side of a space that ends a Thai sentence."""
_LOOK_BACK = 6
"""The tokens before a typed stop that tell its script."""


class SentenceFinder:
    """``titles`` and ``abbreviations`` are tokens with their full stops, in all their spellings."""

    def __init__(
        self, titles: Collection[str], abbreviations: Collection[str], named: Collection[str]
    ) -> None:
        self._titles, self._abbreviations = titles, abbreviations
        self._named = frozenset(named)
        self._worded_stops = frozenset(filter(str.isalnum, (*named, *TYPED_STOPS)))
        self._is_candidate = lru_cache(_CACHED_TOKENS)(self._has_stop)

    def ends(self, words: list[str], glued: set[int]) -> list[int]:
        """The position after each sentence."""
        if not words:
            return []
        whole = "".join(words)
        # In a paragraph with no capital at all, a small letter says nothing.
        cased = not whole.islower()
        ends, named = [0], self._named
        for position in self._candidates(words):
            if position < ends[-1]:
                continue
            if words[position] in named or self._may_end(words, position):
                end = self._after_closers(words, glued, position + 1)
                is_named = not named.isdisjoint(words[position:end])
                if end < len(words) and (is_named or _starts(words, glued, position, end, cased)):
                    ends.append(end)
        if has_unspaced(whole):
            ends = sorted({*ends, *self._at_spaces(words, glued)})
        return [*ends[1:], len(words)]

    def _candidates(self, words: list[str]) -> Iterable[int]:
        if not self._worded_stops.isdisjoint(words):
            return compress(count(), map(self._is_candidate, words))
        with_signs = compress(count(), map(not_, map(str.isalnum, words)))
        return [position for position in with_signs if self._is_candidate(words[position])]

    def _has_stop(self, word: str) -> bool:
        if word in self._named or word in TYPED_STOPS:
            return True
        return not word[-1].isalnum() and bool(_LAST_CHARACTER.match(word[-1]))

    def _may_end(self, words: list[str], position: int) -> bool:
        word = words[position]
        if script := TYPED_STOPS.get(word):
            before = words[max(position - _LOOK_BACK, 0) : position]
            return bool(script.search(" ".join(before)))
        if word == "." or _STOP.fullmatch(word):
            # Not the "(!)" of irony.
            return position > 0 and words[position - 1] not in ("(", "[")
        # Of the words with a full stop, not titles, initials and ordinals.
        if word in self._titles or position + 1 == len(words):
            return False
        is_abbreviation = word in self._abbreviations or (word.count(".") > 1 and word.islower())
        return is_abbreviation and words[position + 1][0].isupper()

    def _after_closers(self, words: list[str], glued: set[int], end: int) -> int:
        """Closing quotes and brackets after a stop belong to its sentence."""
        while end < len(words):
            if words[end] in self._named or words[end] in _SHADS:
                closes = True
            elif words[end].isalnum():
                closes = False
            elif end - 1 in glued:
                closes = bool(_CLOSER.fullmatch(words[end]))
            else:
                closes = end not in glued and bool(_LONE_CLOSER.fullmatch(words[end]))
            if not closes:
                break
            end += 1
        return end

    def _at_spaces(self, words: list[str], glued: set[int]) -> list[int]:
        spaces = [at + 1 for at in filterfalse(glued.__contains__, range(len(words) - 1))]
        if SPACE in self._named:
            return [at for at in spaces if all(map(UNSPACED.match, words[at - 1 : at + 1]))]
        return [
            at
            for start, at, end in zip([0, *spaces], spaces, [*spaces[1:], len(words)], strict=False)
            if min(at - start, end - at) >= _THAI_CLAUSE
            and all(map(_THAI_WORD.fullmatch, words[at - 1 : at + 1]))
        ]


def _starts(words: list[str], glued: set[int], stop: int, start: int, cased: bool) -> bool:
    first = words[start]
    if not first.isalnum():
        first = next(filterfalse(_OPENER.fullmatch, words[start : start + 3]), "")
    if not first or first in _CONTINUATION:
        return False
    if start - 1 in glued and words[start].startswith(_INSIDE_A_NAME):
        return False
    if start - 1 in glued and words[stop] in (".", "?", "!", "::") and first.isascii():
        # A forgotten space, as against a name such as "node.Js".
        return first.istitle() and len(first) > 2 and len(words[stop - 1]) > 2
    return not is_small(first.lstrip("'‘ʻ")[:1]) or (not cased and start == stop + 1)
