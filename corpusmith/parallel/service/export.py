"""The aligned texts of an export, with both sides' rights applied."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise

from corpusmith.core.document import Document
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.progress import Progress
from corpusmith.core.view import Audience
from corpusmith.corpora.excerpts import excerpt
from corpusmith.corpora.service.export_texts import ExportSource, Ranges
from corpusmith.corpora.translations.bitexts import Link, ParallelText, Version
from corpusmith.parallel.service.pairs import AlignedText, aligned_text, current_alignment, lies_in
from corpusmith.storage.alignments import CERTAIN


def parallel_texts(
    source: ExportSource, advance: Callable[[int], None], progress: Progress
) -> Iterator[ParallelText]:
    """``source.counts`` takes in the rights of the translations too."""
    audience = source.view.audience
    sides = [ExportSource(side, audience) for side in source.workspace.translations().values()]
    for text in source.built:
        alignments = [
            (side, found) for side in sides if (found := current_alignment(source, side, text))
        ]
        if alignments:
            original, allowed = source.uncut(text)
            aligned = [(side, aligned_text(side, each, allowed)) for side, each in alignments]
            if aligned := [pair for pair in aligned if pair[1].beads]:
                yield _parallel_text(source, text, original, allowed, aligned)
        advance(1)
    if not source.counts.texts:
        is_cleared = " that is cleared" * (audience is not Audience.OWNER)
        raise CorpusmithError(
            f"There is nothing to write: no text is aligned with a translation{is_cleared}. "
            '"corpusmith status" counts the translations.'
        )
    if lacking := len(source.built) - source.counts.texts:
        progress.note(
            f"Texts left out because they have no translation to go with them: {lacking:,}."
        )
    for side in sides:
        source.counts.licences.update(side.counts.licences)
        source.counts.conditions.update(side.counts.conditions)
        if side.counts.uncleared:
            progress.note(
                f"Uncleared translations in {side.workspace.language.code}: "
                f"{side.counts.uncleared:,}. Do not pass this export on."
            )


def _parallel_text(
    source: ExportSource,
    text: int,
    original: Document,
    allowed: Ranges,
    aligned: Sequence[tuple[ExportSource, AlignedText]],
) -> ParallelText:
    edges = (edge for _, each in aligned for bead in each.beads for edge in bead[:2])
    version, starts = _version(source, text, original, allowed, edges)
    translations = []
    for side, each in aligned:
        edges = (edge for bead in each.beads for edge in bead[2:4])
        other, others = _version(side, each.alignment.text, each.translation, each.allowed, edges)
        links = [
            Link(_numbers(starts, *bead[:2]), _numbers(others, *bead[2:4]), bead[4] / CERTAIN)
            for bead in each.beads
        ]
        translations.append((other, links))
    return ParallelText(original.fields["id"], version, translations)


def _version(
    source: ExportSource, text: int, document: Document, allowed: Ranges, edges: Iterable[int]
) -> tuple[Version, list[int]]:
    """The allowed sentences, cut at the edges of beads too, and the position of each."""
    cuts = pairwise(sorted(set(edges).union(*document.sentences())))
    bounds = [(start, end) for start, end in cuts if lies_in(start, end, allowed)]
    glued = set(document.glued)
    sentences = [
        document.text_between(start, end) + " " * (end - 1 not in glued) for start, end in bounds
    ]
    licence = source.counted(text, excerpt(document, allowed), {}).availability.licence
    return Version(source.workspace.language.code, licence, sentences), [
        start for start, _ in bounds
    ]


def _numbers(starts: Sequence[int], start: int, end: int) -> range:
    return range(bisect_left(starts, start), bisect_left(starts, end))
