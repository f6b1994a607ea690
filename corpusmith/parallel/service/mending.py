"""Shows an editor a text beside its translation, and takes their mends.

A mend is searchable at once. The words of the bead that it makes are linked by the next build.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

from corpusmith.core.document import Document
from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.view import Audience
from corpusmith.corpora.service.export_texts import ExportSource
from corpusmith.parallel.mends import AnchoredText, Mend, links_within, located, mended
from corpusmith.parallel.service.pairs import current_alignment, side_named
from corpusmith.parallel.service.stored_mends import (
    add_mend,
    anchors_of,
    editors_of,
    remove_last_mend,
)
from corpusmith.storage.alignments import CERTAIN, Alignments
from corpusmith.storage.workspace import Workspace

DOUBTFUL_BELOW = 0.8


@dataclass(frozen=True)
class Sentence:
    """What can be linked as a whole: a sentence, or the part of one that lies in a verse."""

    number: int
    """From 0 through its text."""
    offset: int
    """The position of its first token in the text."""
    text: str


@dataclass(frozen=True)
class AlignedRow:
    """Sentences that translate each other, or one that has no counterpart."""

    original: Sequence[Sentence]
    translation: Sequence[Sentence]
    confidence: float
    editor: str
    """Who made it; empty if the build did."""

    @property
    def is_doubtful(self) -> bool:
        return not self.editor and self.confidence < DOUBTFUL_BELOW


@dataclass(frozen=True)
class TextAlignment:
    """All the sentences of a text and of its translation, in the text's order."""

    text: int
    language: str
    translation: int
    """The translation's number in its own corpus."""
    method: str
    """``as given``, ``by verse``, ``by sentence``, or ``unrelated``."""
    rows: Sequence[AlignedRow]
    mends: int
    stamp: str
    """Handed back with a mend, it refuses that if the alignment has changed meanwhile."""

    def row_at(self, offset: int) -> int:
        """The number of the row with this token of the text, such as a line's ``offset``."""
        rows = enumerate(self.rows)
        return max(
            (n for n, row in rows if row.original and row.original[0].offset <= offset), default=0
        )


class AlignmentEditor:
    """One text with one translation, as they are at the moment of each call."""

    def __init__(self, workspace: Workspace, text: int, language: str) -> None:
        self._workspace, self._text = workspace, text
        self._side = side_named(workspace, language)
        self._store, self._alignments = self._side.store, Alignments(self._side.store)

    def show(self) -> TextAlignment:
        self._load()
        alignment = self._alignment
        rows = list(self._rows())
        code = self._side.language.code
        return TextAlignment(
            self._text, code, alignment.text, alignment.method, rows, len(self._mends), self._stamp
        )

    def mend(
        self, original: Sequence[int], translation: Sequence[int], editor: str, stamp: str | None
    ) -> None:
        """Link these sentences. If one side has none, those of the other have no counterpart."""
        if not (original or translation):
            raise UsageError("Choose the sentences that translate each other.")
        with self._store.transaction():
            self._load(stamp)
            stretches = map(_tokens, self._edges, (original, translation))
            texts = map(AnchoredText, self._documents)
            anchors = [text.anchor(own) for text, own in zip(texts, stretches, strict=True)]
            add_mend(self._store, self._text, self._alignment.text, anchors, editor)
            self._apply()

    def undo(self, stamp: str | None) -> None:
        """Take the latest mend back."""
        with self._store.transaction():
            self._load(stamp)
            if not self._mends:
                raise UsageError("This alignment has no mend to take back.")
            remove_last_mend(self._store, self._text, self._alignment.text)
            self._apply()

    def _load(self, stamp: str | None = None) -> None:
        sources = [ExportSource(each, Audience.OWNER) for each in (self._workspace, self._side)]
        is_built = self._text in sources[0].built
        if not (alignment := is_built and current_alignment(sources[0], sources[1], self._text)):
            raise UsageError(
                f"Text {self._text} is not aligned with a translation in "
                f"{self._side.language.code}: it has none, or one of them is dropped, withdrawn "
                "or not built."
            )
        self._alignment = alignment
        self._documents = [sources[0].uncut(self._text)[0], sources[1].uncut(alignment.text)[0]]
        self._mends = self._located()
        beads = [*self._alignments.proposed(self._text).tolist(), *alignment.beads.tolist()]
        self._edges = [
            _edges(document, {edge for bead in beads for edge in bead[at : at + 2]})
            for document, at in zip(self._documents, (0, 2), strict=True)
        ]
        digests = alignment.original_digest, alignment.digest
        self._stamp = fingerprint(digests, alignment.beads.tolist(), len(self._mends))
        if stamp not in (None, self._stamp):
            raise CorpusmithError(
                "This alignment has changed meanwhile, so nothing was saved. Look at it again."
            )

    def _located(self) -> list[Mend | None]:
        return located(self._documents, anchors_of(self._store, self._text, self._alignment.text))

    def _apply(self) -> None:
        beads = mended(self._alignments.proposed(self._text), self._located())
        links = links_within(beads, self._alignments.links(self._alignment))
        self._alignments.put_beads(self._text, beads, links)

    def _rows(self) -> Iterator[AlignedRow]:
        """A sentence of the translation that is in no bead follows the one before it."""
        ours, theirs = map(_sentences, self._documents, self._edges)
        editors = editors_of(self._store, self._text, self._alignment.text)
        made = {mend: editor for mend, editor in zip(self._mends, editors, strict=True) if mend}
        beads = {bead[0]: bead for bead in self._alignment.beads.tolist()}
        linked = {n for bead in beads.values() for n in _numbers(self._edges[1], *bead[2:4])}

        def lone(side: int, number: int) -> AlignedRow:
            offset = (ours, theirs)[side][number].offset
            by = [who for mend, who in made.items() if offset in mend[side] and not mend[1 - side]]
            sides = ([], [theirs[number]]) if side else ([ours[number]], [])
            return AlignedRow(*sides, float(bool(by)), by[-1] if by else "")

        def lone_from(first: int) -> Iterator[AlignedRow]:
            numbers = takewhile(lambda n: n not in linked, range(first, len(theirs)))
            return (lone(1, number) for number in numbers)

        rows: list[AlignedRow] = []
        waiting, number = list(lone_from(0)), 0
        while number < len(ours):
            if (bead := beads.get(ours[number].offset)) is None:
                # Side by side, so that unaligned stretches of both texts can be compared.
                rows += [lone(0, number), *waiting[:1]]
                waiting, number = waiting[1:], number + 1
                continue
            own, other = _numbers(self._edges[0], *bead[:2]), _numbers(self._edges[1], *bead[2:4])
            editor = made.get((range(*bead[:2]), range(*bead[2:4])), "")
            sides = ours[own.start : own.stop], theirs[other.start : other.stop]
            rows += [*waiting, AlignedRow(*sides, bead[4] / CERTAIN, editor)]
            waiting, number = list(lone_from(other.stop)), own.stop
        yield from (*rows, *waiting)


def _edges(document: Document, of_beads: set[int]) -> list[int]:
    return sorted(of_beads.union(*document.sentences()))


def _sentences(document: Document, edges: Sequence[int]) -> list[Sentence]:
    bounds = enumerate(pairwise(edges))
    return [Sentence(n, start, document.text_between(start, end)) for n, (start, end) in bounds]


def _numbers(edges: Sequence[int], start: int, end: int) -> range:
    return range(bisect_left(edges, start), bisect_left(edges, end))


def _tokens(edges: Sequence[int], sentences: Sequence[int]) -> range:
    if not (numbers := sorted(set(sentences))):
        return range(0)
    if numbers[0] < 0 or numbers[-1] >= len(edges) - 1:
        raise UsageError(f"The sentences of this text have numbers from 0 to {len(edges) - 2}.")
    if numbers[-1] - numbers[0] >= len(numbers):
        raise UsageError("The sentences of each side must follow one another without a gap.")
    return range(edges[numbers[0]], edges[numbers[-1] + 1])
