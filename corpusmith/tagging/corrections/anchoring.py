"""A corrected analysis, and how it finds its token again after the text has changed.

Positions shift when a text is edited or tokenised anew, so a correction keeps its word and the
words on either side. Where the text still has these very characters, however they are divided, the
correction belongs there: to the token that is its word, give or take punctuation, or to no token.
Otherwise it belongs to the occurrence of that word which shares most of the context, and at least
half. Of equals, the one nearest its old position is taken. A correction that fits nowhere has no
effect, but is not deleted.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from unicodedata import category

from corpusmith.core.document import MISSING, Document
from corpusmith.tagging.corrections.glosses import approve, is_glossed
from corpusmith.text.morphemes import GLOSS, MORPHS
from corpusmith.text.normalise import search_key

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

    @property
    def has_tags(self) -> bool:
        """False if it corrects only morphs and glosses."""
        return bool(self.values.keys() - {MORPHS, GLOSS})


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
    located, characters = {}, None
    for correction in sorted(corrections, key=lambda correction: correction.id):
        old, context = correction.position, (correction.before, correction.after)
        if old in places[correction.word] and context_at(words, old) == context:
            located[old] = correction
            continue
        characters = characters or _Characters(words)
        if offsets := characters.offsets_of(correction):
            if tokens := [at for at in map(characters.token_over, offsets) if at is not None]:
                located[min(tokens, key=lambda at: abs(at - old))] = correction
        elif fits := list(_fits(correction, words, places[correction.word])):
            located[max(fits)[-1]] = correction
    return located


class _Characters:
    """A text as the characters of its tokens, with nothing between them."""

    def __init__(self, words: Sequence[str]) -> None:
        keys = {word: _key([word]) for word in set(words)}
        self._text = "".join(keys[word] for word in words)
        self._bounds = list(accumulate((len(keys[word]) for word in words), initial=0))

    def offsets_of(self, correction: Correction) -> list[tuple[int, int]]:
        """Where its word starts and ends, wherever the whole of its context is around it."""
        before, word = _key(correction.before), _key([correction.word])
        passage, offsets, at = before + word + _key(correction.after), [], -1
        while word and (at := self._text.find(passage, at + 1)) >= 0:
            offsets.append((at + len(before), at + len(before) + len(word)))
        return offsets

    def token_over(self, offsets: tuple[int, int]) -> int | None:
        """The token that has these characters; a word may have gained or lost punctuation."""
        start, end = offsets
        letters = [at for at in range(start, end) if self._text[at].isalnum()]
        position = bisect_right(self._bounds, letters[0] if letters else start) - 1
        first, last = self._bounds[position : position + 2]
        changed = self._text[min(start, first) : max(start, first)]
        changed += self._text[min(end, last) : max(end, last)]
        is_same = all(category(char)[0] == "P" for char in changed) if letters else not changed
        return position if is_same else None


def _key(words: Sequence[str]) -> str:
    return "".join(map(search_key, words)).replace(" ", "")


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
        values = dict(correction.values)
        if GLOSS in values:
            approve(columns, position, values[MORPHS])
        elif is_glossed(columns, position):
            values.pop(MORPHS, None)
        for name, value in values.items():
            if name in columns or value != MISSING:
                columns.setdefault(name, [MISSING] * len(document.words))[position] = value
        for name, value in (("confidence", "1.00"), ("guessed", MISSING)):
            if name in columns and correction.has_tags:
                columns[name][position] = value
    return replace(document, columns=columns)
