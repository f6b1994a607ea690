"""Links the words of new and changed beads.

The word aligner learns from the pairs that it is given. So a few new beads are linked together with
others of the corpus, and a text is linked anew once the corpus has doubled, until it is large.
"""

import logging
from collections.abc import Iterator, Mapping, Sequence

from corpusmith.core.progress import Progress
from corpusmith.storage.alignments import Alignment, Alignments, rows_of
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

LONGEST_LINKED = 250
"""The words of a bead are not linked if a side of it has more tokens."""

_ENOUGH_BEADS = 20_000
_BEADS_AT_ONCE = 50_000

_Pair = tuple[Sequence[str], Sequence[str]]


def link_words(workspace: Workspace, side: Workspace, progress: Progress) -> None:
    """The caller holds ``writing`` of both corpora."""
    alignments = Alignments(side.store)
    sizes = alignments.sizes()
    counts = {original: own for original, (own, _) in sizes.items() if own}
    total = sum(counts.values())
    due = [
        text for text in counts if 2 * sizes[text][1] <= total and sizes[text][1] < _ENOUGH_BEADS
    ]
    if not due:
        return
    logger.info("Linking the words of %d texts with %s", len(due), side.language.code)
    with progress.task("Linking words", len(due)) as advance:
        for batch in _batches(due, counts):
            chosen = [found for text in batch if (found := alignments.of(text))]
            _link(workspace, side, chosen, _company(batch, counts), total)
            advance(len(batch))


def _batches(due: Sequence[int], counts: Mapping[int, int]) -> Iterator[list[int]]:
    batch, size = [], 0
    for text in due:
        batch.append(text)
        size += counts[text]
        if size >= _BEADS_AT_ONCE:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _company(batch: Sequence[int], counts: Mapping[int, int]) -> Iterator[int]:
    """The nearest other texts, until there are enough beads to learn from."""
    size = sum(counts[text] for text in batch)
    for text in sorted(counts.keys() - set(batch), key=lambda text: (abs(text - batch[0]), text)):
        if size >= _ENOUGH_BEADS:
            return
        size += counts[text]
        yield text


def _link(
    workspace: Workspace,
    side: Workspace,
    chosen: Sequence[Alignment],
    company: Iterator[int],
    total: int,
) -> None:
    from corpusmith.parallel.word_alignment.aligner import align_words

    alignments = Alignments(side.store)
    others = filter(None, map(alignments.of, company))
    pairs = [pair for each in (*chosen, *others) for pair in _pairs(workspace, side, each)]
    found = iter(align_words(pairs))
    with side.store.transaction():
        for alignment in chosen:
            links = [
                (start + ours, other_start + theirs)
                for start, _, other_start, _, _ in _linkable(alignment)
                for ours, theirs in next(found)
            ]
            alignments.put_links(alignment, rows_of(links, 2), total)


def _linkable(alignment: Alignment) -> list[list[int]]:
    beads: list[list[int]] = alignment.beads.tolist()
    return [bead for bead in beads if max(bead[1] - bead[0], bead[3] - bead[2]) <= LONGEST_LINKED]


def _pairs(workspace: Workspace, side: Workspace, alignment: Alignment) -> list[_Pair]:
    original = workspace.texts.document(alignment.original)
    translation = side.texts.document(alignment.text)
    assert original and translation
    return [
        (original.words[start:end], translation.words[other_start:other_end])
        for start, end, other_start, other_end, _ in _linkable(alignment)
    ]
