"""Editors' beads: how they are laid over proposed ones, and found again in a changed text.

A mend joins a stretch of each text; one of the two may be empty, and the other then has no
counterpart. Each stretch is anchored by its offset and length in characters, and by a digest of
them. White space is not counted, so an anchor outlasts a new tokeniser, and an edit elsewhere.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from corpusmith.core.document import Document
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.written_tokens import FORM, WRITTEN, shown_parts
from corpusmith.storage.alignments import CERTAIN, END, OTHER_END, OTHER_START, START, Rows, rows_of

Mend = tuple[range, range]
"""Tokens of the original, and of the translation."""


class Anchor(NamedTuple):
    offset: int
    length: int
    digest: str


class AnchoredText:
    """A text's characters without white space, and the places of its tokens among them."""

    def __init__(self, document: Document) -> None:
        words = list(document.words)
        for span in document.spans.get(WRITTEN, ()):
            own = slice(span.start, span.end)
            words[own] = shown_parts(span.attributes.get(FORM, ""), words[own])
        words = ["".join(word.split()) for word in words]
        self._characters = "".join(words)
        self._offsets = list(accumulate(map(len, words), initial=0))

    def anchor(self, tokens: range) -> Anchor:
        start, end = self._offsets[tokens.start], self._offsets[tokens.stop]
        return Anchor(start, end - start, fingerprint(self._characters[start:end]))

    def find(self, anchor: Anchor) -> range | None:
        """The tokens with these characters that lie nearest to where they were."""
        if not anchor.length:
            return range(0)
        starts = [anchor.offset] if anchor.offset in self._tokens_at else []
        for tried in (starts, self._offsets):
            for start in sorted(tried, key=lambda offset: abs(offset - anchor.offset)):
                end = start + anchor.length
                if (
                    end in self._tokens_at
                    and fingerprint(self._characters[start:end]) == anchor.digest
                ):
                    return range(self._tokens_at[start], self._tokens_at[end])
        return None

    @cached_property
    def _tokens_at(self) -> dict[int, int]:
        return {offset: token for token, offset in enumerate(self._offsets)}


def located(texts: Sequence[Document], anchors: Sequence[Sequence[Anchor]]) -> list[Mend | None]:
    """Each mend's tokens, or None if its words are no longer there."""
    if not anchors:
        return []
    ours, theirs = map(AnchoredText, texts)
    found = ((ours.find(own), theirs.find(other)) for own, other in anchors)
    return [None if own is None or other is None else (own, other) for own, other in found]


def mended(proposed: Rows, mends: Iterable[Mend | None]) -> Rows:
    """The beads after each mend in turn. What a mend leaves of a bead on both sides stays one."""
    beads: list[list[int]] = proposed.tolist()
    for ours, theirs in filter(None, mends):
        for bead in beads:
            bead[START], bead[END] = _left_of(bead[START], bead[END], ours)
            bead[OTHER_START], bead[OTHER_END] = _left_of(
                bead[OTHER_START], bead[OTHER_END], theirs
            )
        beads.append([ours.start, ours.stop, theirs.start, theirs.stop, CERTAIN])
        beads = [b for b in beads if b[START] < b[END] and b[OTHER_START] < b[OTHER_END]]
    return rows_of(sorted(beads), 5)


def links_within(beads: Rows, links: Rows) -> Rows:
    """Those word links whose two tokens lie in one bead."""
    if not len(beads):
        return links[:0]
    own = beads[(beads[:, START].searchsorted(links[:, 0], "right") - 1).clip(0)]
    is_inside = (own[:, START] <= links[:, 0]) & (links[:, 0] < own[:, END])
    is_inside &= (own[:, OTHER_START] <= links[:, 1]) & (links[:, 1] < own[:, OTHER_END])
    return links.compress(is_inside, axis=0)


def _left_of(start: int, end: int, taken: range) -> tuple[int, int]:
    """What is left of a stretch. Of one that is cut in the middle, nothing: it would have a gap."""
    if not taken or taken.stop <= start or end <= taken.start:
        return start, end
    if taken.start <= start:
        return taken.stop, end
    return (start, taken.start) if end <= taken.stop else (start, start)
