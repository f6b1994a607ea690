"""A corrected analysis, and how it finds its token again after the text has changed.

Positions shift when a text is edited or tokenised anew, so a correction keeps its word and the
words on either side. It belongs to the occurrence of that word which shares most of this context,
and at least half; of equals, to the one nearest its old position. A correction that fits nowhere
has no effect, but is not deleted.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from corpusmith.core.document import MISSING, Document

CONTEXT = 5
"""The number of words kept from either side of a corrected token."""


@dataclass(frozen=True)
class Correction:
    """The right ``values`` of one token, the words around it, and who gave them and when."""

    id: int
    position: int
    """Where the token stood when it was corrected."""
    before: tuple[str, ...]
    word: str
    after: tuple[str, ...]
    values: Mapping[str, str]
    editor: str
    made: str


def context_at(words: Sequence[str], position: int) -> tuple[tuple[str, ...], tuple[str, ...]]:
    before = words[max(position - CONTEXT, 0) : position]
    return tuple(before), tuple(words[position + 1 : position + 1 + CONTEXT])


def locate(corrections: Sequence[Correction], words: Sequence[str]) -> dict[int, Correction]:
    """The corrections by the position of their token. Of two for one token, the later holds."""
    wanted = {correction.word for correction in corrections}
    places = defaultdict(list)
    for position, word in enumerate(words):
        if word in wanted:
            places[word].append(position)
    located = {}
    for correction in sorted(corrections, key=lambda correction: correction.id):
        if fits := list(_fits(correction, words, places[correction.word])):
            located[max(fits)[-1]] = correction
    return located


def _fits(
    correction: Correction, words: Sequence[str], places: list[int]
) -> Iterator[tuple[int, int, int, int]]:
    """The places that have at least half of the old context; the greatest is the best."""
    size = len(correction.before) + len(correction.after)
    for position in places:
        before, after = context_at(words, position)
        shared = _shared(before, correction.before) + _shared(after, correction.after)
        # Words in their old places count again, to tell apart repeats within one stretch.
        pairs = [*zip(before[::-1], correction.before[::-1], strict=False)]
        pairs += zip(after, correction.after, strict=False)
        if 2 * shared >= size:
            in_place = sum(new == old for new, old in pairs)
            yield shared + in_place, shared, -abs(position - correction.position), position


def _shared(words: Sequence[str], others: Sequence[str]) -> int:
    return (Counter(words) & Counter(others)).total()


def with_corrections(document: Document, corrections: Sequence[Correction]) -> Document:
    """The document with each located correction's values, at full confidence."""
    located = locate(corrections, document.words) if corrections else {}
    if not located:
        return document
    columns = {name: list(values) for name, values in document.columns.items()}
    for position, correction in located.items():
        for name, value in correction.values.items():
            if name in columns or value != MISSING:
                columns.setdefault(name, [MISSING] * len(document.words))[position] = value
        for name, value in (("confidence", "1.00"), ("guessed", MISSING)):
            if name in columns:
                columns[name][position] = value
    return replace(document, columns=columns)
