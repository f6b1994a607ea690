"""How a labelled line is found again after its text has been edited or tokenised anew.

A text is read as one string of letters, without spaces, case and diacritics, which is the same
however it is cut into tokens. An anchor keeps a line's letters and those on either side. It belongs
to the occurrence of these letters that continues into most of that context, and at least half; of
equals, to the one nearest its old place.
"""

import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, takewhile

import regex

from corpusmith.query.labels.places import Place

CONTEXT = 40
"""The number of letters kept from either side of a line."""

_IGNORED = regex.compile(r"[\s\p{Mn}\p{Cf}]")
_QUOTES = regex.compile(r"[\p{Quotation_Mark}\u02b9-\u02bf`]")


@dataclass(frozen=True)
class Anchor:
    """A labelled line by its place and its letters, so that it is found after a rebuild."""

    offset: int
    """How many letters came before the line."""
    before: str
    node: str
    after: str
    tokens: int


class TextLetters:
    """The letters of one text, and where each token's letters start."""

    def __init__(self, words: Sequence[str]) -> None:
        # No piece is empty, so that every token has a place.
        pieces = [word.translate(_LETTERS) or "\ufffd" for word in words]
        self._letters = "".join(pieces)
        self._bounds = [0, *accumulate(map(len, pieces))]

    def anchor(self, first: int, tokens: int) -> Anchor:
        letters, start, end = self._letters, self._bounds[first], self._bounds[first + tokens]
        before, after = letters[max(start - CONTEXT, 0) : start], letters[end : end + CONTEXT]
        return Anchor(start, before, letters[start:end], after, tokens)

    def find(self, anchor: Anchor) -> Place | None:
        """The tokens that hold the anchor's letters; None if the text has lost them."""
        unchanged = self._occurrences(anchor.before + anchor.node + anchor.after)
        starts = [at + len(anchor.before) for at in unchanged] or self._occurrences(anchor.node)
        fits = [(self._shared(anchor, at), -abs(at - anchor.offset), at) for at in starts]
        if not fits or 2 * max(fits)[0] < len(anchor.before) + len(anchor.after):
            return None
        start = max(fits)[-1]
        end = start + len(anchor.node)
        first, after = bisect_right(self._bounds, start) - 1, bisect_left(self._bounds, end)
        cut = self._bounds[first], self._bounds[after], after - first
        return Place(first, after - 1, cut != (start, end, anchor.tokens))

    def _occurrences(self, letters: str) -> Iterator[int]:
        at = -1
        while (at := self._letters.find(letters, at + 1)) >= 0:
            yield at

    def _shared(self, anchor: Anchor, start: int) -> int:
        end = start + len(anchor.node)
        before = self._letters[max(start - CONTEXT, 0) : start]
        sides = (
            (before[::-1], anchor.before[::-1]),
            (self._letters[end : end + CONTEXT], anchor.after),
        )
        return sum(sum(takewhile(bool, map(str.__eq__, new, old))) for new, old in sides)


class _Letters(dict[int, str]):
    """A table for ``str.translate``, filled as it is used: what each character counts as."""

    def __missing__(self, code: int) -> str:
        decomposed = unicodedata.normalize("NFKD", chr(code)).casefold()
        self[code] = _QUOTES.sub("'", _IGNORED.sub("", decomposed))
        return self[code]


_LETTERS = _Letters()
