"""The first half of indexing: a batch of packed texts becomes a draft.

A draft has a segment's layout, with unsorted lexicons and nothing that serves only searching.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import numpy as np

from corpusmith.core.document import Span
from corpusmith.core.gc import collector_paused, keep_freed_memory
from corpusmith.query.index.arrays import ArrayWriter, Key, writing_arrays
from corpusmith.query.index.lexicon import Lexicon, narrowest
from corpusmith.query.index.segment import SPAN_VALUES, SPANS, TOKENS
from corpusmith.query.index.token_columns import unpack_all
from corpusmith.query.positions import POSITION, Ints, bounds_of


@dataclass(frozen=True)
class DraftJob:
    """One draft to write. It holds its texts, so a worker needs no store."""

    path: Path
    texts: Sequence[tuple[int, str, bytes]]
    """The id, digest and packed content of each text, in id order."""


@collector_paused()
def write_draft(job: DraftJob) -> None:
    keep_freed_memory()
    documents, lengths, columns = unpack_all([data for _, _, data in job.texts])
    offsets = bounds_of(lengths).tolist()
    is_glued = np.zeros(offsets[-1], bool)
    for document, offset in zip(documents, offsets, strict=False):
        if document.glued:
            is_glued[offset:][list(document.glued)] = True
    with writing_arrays(job.path) as writer:
        texts, digests, _ = zip(*job.texts, strict=True)
        write_texts(writer, np.array(texts, np.int64), np.array(digests, "S32"), lengths, is_glued)
        for name, lexicon, ids in columns:
            _write_values(writer, (TOKENS, name), lexicon, ids)
        for name in dict.fromkeys(name for document in documents for name in document.spans):
            pairs = zip(documents, lengths, strict=True)
            spans = [document.spans.get(name, ()) if length else () for document, length in pairs]
            _write_structure(writer, name, spans, offsets[:-1])


def _write_structure(
    writer: ArrayWriter, name: str, by_text: Sequence[Sequence[Span]], offsets: Sequence[int]
) -> None:
    spans, counts = list(chain.from_iterable(by_text)), list(map(len, by_text))
    shifts = np.repeat(np.array(offsets, POSITION), counts)
    starts = np.array([span.start for span in spans], POSITION) + shifts
    write_spans(writer, name, starts, np.array([s.end for s in spans], POSITION) + shifts, counts)
    for attribute in dict.fromkeys(chain.from_iterable(span.attributes for span in spans)):
        values = Lexicon.of([span.attributes.get(attribute, "") for span in spans])
        _write_values(writer, (SPAN_VALUES, name, attribute), *values.without_repeats())


def _write_values(writer: ArrayWriter, key: Key, lexicon: Lexicon, ids: Ints) -> None:
    lexicon.write(writer, key)
    writer.add((*key, "ids"), ids.astype(narrowest(len(lexicon))))


def write_texts(
    writer: ArrayWriter, texts: Ints, digests: Ints, lengths: Iterable[int], glued: Ints
) -> None:
    writer.add(("texts", "ids"), texts)
    writer.add(("texts", "digests"), digests)
    writer.add(("texts", "bounds"), bounds_of(list(lengths)).astype(POSITION))
    writer.add(("texts", "glued"), np.packbits(glued, bitorder="little"))


def write_spans(
    writer: ArrayWriter, name: str, starts: Ints, ends: Ints, counts: Ints | Sequence[int]
) -> None:
    writer.add((SPANS, name, "starts"), starts)
    writer.add((SPANS, name, "ends"), ends)
    writer.add((SPANS, name, "firsts"), bounds_of(counts).astype(POSITION))
