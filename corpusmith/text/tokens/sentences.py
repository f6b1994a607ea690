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

import numpy as np
import regex

from corpusmith.text.tokens.batch import TokenBatch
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
_CANDIDATE, _PLAIN_STOP, _WORD, _SMALL, _CAPITAL, _UNSPACED = (1 << bit for bit in range(6))
"""A token's traits: it may be a stop, or is one in any language; it begins with a letter or digit,
or with a small letter; it has a capital, or a character of a script without spaces."""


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
        return self._ends(words, glued, self._candidates(words))

    def all_ends(self, batch: TokenBatch) -> list[list[int]]:
        """The same of each paragraph.

        Most stops stand between two words, the second after a space, and are judged by ids alone.
        Only a paragraph that has another kind is read as strings.
        """
        traits, is_last = batch.answers(self._all_traits), np.zeros(len(batch.ids), bool)
        is_last[batch.bounds[batch.bounds > 0] - 1] = True
        # The last token of a paragraph ends a sentence, whatever it is.
        stops = np.flatnonzero((traits & _CANDIDATE > 0) & ~is_last)
        is_plain = (traits[stops] & _PLAIN_STOP > 0) & ~batch.is_glued[stops] & ~is_last[stops - 1]
        is_plain &= traits[stops - 1] & traits[stops + 1] & _WORD > 0
        is_small_next, has_capital = traits[stops + 1] & _SMALL > 0, batch.has(traits & _CAPITAL)
        is_caseless = ~has_capital[np.searchsorted(batch.bounds, stops, "right") - 1]
        is_unusual, is_end = traits & _UNSPACED, is_last
        is_unusual[stops[~is_plain]] = True
        is_end[stops[~is_small_next | is_caseless]] = True
        found = batch.by_paragraph(is_end, shift=1)
        unusual = np.flatnonzero(batch.has(is_unusual)).tolist()
        some = batch.only(unusual)
        candidates = some.by_paragraph(some.answers(self._all_traits) & _CANDIDATE)
        for number, tokens, own in zip(unusual, some, candidates, strict=True):
            found[number] = self._ends(tokens.words, set(tokens.glued), own)
        return found

    def _all_traits(self, words: list[str]) -> Iterable[int]:
        return map(self._traits, words)

    def _traits(self, word: str) -> int:
        traits = _CAPITAL * (not (word + "a").islower()) + _UNSPACED * has_unspaced(word)
        if self._has_stop(word):
            is_plain = word not in self._named and bool(_STOP.fullmatch(word))
            return traits + _CANDIDATE + _PLAIN_STOP * is_plain
        if word[0].isalnum() and word[0] != "ʻ":
            return traits + _WORD + _SMALL * is_small(word[0])
        return traits

    def _ends(self, words: list[str], glued: set[int], candidates: Iterable[int]) -> list[int]:
        if not words:
            return []
        whole = "".join(words)
        # In a paragraph with no capital at all, a small letter says nothing.
        cased = not whole.islower()
        ends, named = [0], self._named
        for position in candidates:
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
