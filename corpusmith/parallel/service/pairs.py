"""The aligned sentences that an audience may have: for exports, and for what learns from them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter

from corpusmith.core.document import Document
from corpusmith.core.errors import UsageError
from corpusmith.core.view import Audience, Where
from corpusmith.corpora.service.export_texts import ExportSource, Ranges
from corpusmith.query.cqp.catalogue import translation_hint, translation_named
from corpusmith.storage.alignments import CERTAIN, Alignment, Alignments, Rows
from corpusmith.storage.workspace import Workspace

LEAST_CONFIDENCE = 0.5
"""Nothing is learned from a pair of sentences that is more in doubt."""


@dataclass(frozen=True)
class Segment:
    """One side of a pair: mostly a sentence. ``str`` gives it as it was written."""

    columns: Mapping[str, Sequence[str]]
    """The tokens' values by attribute: ``word``, and ``lemma``, ``upos`` and others if tagged."""
    written: str

    @property
    def words(self) -> Sequence[str]:
        return self.columns["word"]

    def __str__(self) -> str:
        return self.written


@dataclass(frozen=True)
class SentencePair:
    """Sentences that translate each other."""

    text: int
    """The original's number in the store."""
    offset: int
    """The position of the first token in the original."""
    original: Segment
    translation: Segment
    confidence: float
    """From 0 to 1. It is 1 for what came aligned or was mended."""
    links: Sequence[tuple[int, int]]
    """The words that translate each other, by their places in the two segments."""


@dataclass(frozen=True, eq=False)
class AlignedText:
    """A translation as an audience may have it, and the beads that it may have of both texts."""

    alignment: Alignment
    translation: Document
    allowed: Ranges
    """What alone may be handed on of the translation."""
    beads: list[list[int]]


def side_named(workspace: Workspace, language: str) -> Workspace:
    """The corpus of the translations into a language."""
    sides = workspace.translations()
    if (code := translation_named(language, sides)) is None:
        raise UsageError(f'There is no translation "{language}". {translation_hint(sides)}')
    return sides[code]


def sentence_pairs(
    workspace: Workspace,
    language: str,
    audience: Audience = Audience.OWNER,
    *,
    where: Where | None = None,
    subcorpus: str | None = None,
) -> Iterator[SentencePair]:
    """In corpus order. The language is checked at once, and the texts are read one at a time."""
    translations = ExportSource(side_named(workspace, language), audience)
    return _pairs(ExportSource(workspace, audience, where, subcorpus), translations)


def _pairs(originals: ExportSource, translations: ExportSource) -> Iterator[SentencePair]:
    alignments = Alignments(translations.workspace.store)
    for text in originals.built:
        if alignment := current_alignment(originals, translations, text):
            original, allowed = originals.uncut(text)
            aligned = aligned_text(translations, alignment, allowed)
            links = alignments.links(alignment)
            yield from (_pair(text, original, aligned, bead, links) for bead in aligned.beads)


def current_alignment(
    originals: ExportSource, translations: ExportSource, text: int
) -> Alignment | None:
    """That of the text as it is built now, if the audience may have its translation."""
    alignment = Alignments(translations.workspace.store).of(text)
    if alignment is None or alignment.original_digest != originals.built[text]:
        return None
    return alignment if translations.built.get(alignment.text) == alignment.digest else None


def aligned_text(translations: ExportSource, alignment: Alignment, allowed: Ranges) -> AlignedText:
    """``allowed`` is what the audience may have of the original."""
    translation, other_allowed = translations.uncut(alignment.text)
    beads = [
        bead
        for bead in alignment.beads.tolist()
        if lies_in(bead[0], bead[1], allowed) and lies_in(bead[2], bead[3], other_allowed)
    ]
    return AlignedText(alignment, translation, other_allowed, beads)


def lies_in(start: int, end: int, ranges: Ranges) -> bool:
    last = bisect_right(ranges, start, key=itemgetter(0)) - 1
    return last >= 0 and end <= ranges[last][1]


def _pair(
    text: int, original: Document, aligned: AlignedText, bead: list[int], links: Rows
) -> SentencePair:
    start, end, other_start, other_end, confidence = bead
    own = links[
        bisect_left(links, start, key=itemgetter(0)) : bisect_left(links, end, key=itemgetter(0))
    ]
    return SentencePair(
        text,
        start,
        _segment(original, start, end),
        _segment(aligned.translation, other_start, other_end),
        confidence / CERTAIN,
        [(ours - start, theirs - other_start) for ours, theirs in own.tolist()],
    )


def _segment(document: Document, start: int, end: int) -> Segment:
    columns = {name: values[start:end] for name, values in document.columns.items()}
    return Segment(columns, document.text_between(start, end))
