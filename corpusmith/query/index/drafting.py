"""The first half of indexing: a batch of packed texts becomes a draft.

A draft has a segment's layout, with unsorted lexicons and nothing that serves only searching.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import numpy as np

from corpusmith.core.document import MISSING, Span
from corpusmith.core.packing import unpack_joined
from corpusmith.query.index.arrays import ArrayWriter, Key, writing_arrays
from corpusmith.query.index.lexicon import Lexicon, narrowest
from corpusmith.query.index.segment import ORIG, SPAN_VALUES, SPANS, TOKENS
from corpusmith.query.positions import POSITION, Ints, bounds_of


@dataclass(frozen=True)
class DraftJob:
    path: Path
    texts: Sequence[tuple[int, str, bytes]]
    """The id, digest and packed content of each text, in id order."""


class _Encoder:
    """Numbers the values of one attribute as they come. Rows that it is not given are blank."""

    def __init__(self, blank: str) -> None:
        self._blank = blank
        self._numbers: dict[str, int] = defaultdict(count().__next__)
        self._pieces: list[tuple[int, Ints]] = []

    def put(self, offset: int, values: Sequence[str]) -> None:
        ids = np.fromiter(map(self._numbers.__getitem__, values), np.int32, len(values))
        self._pieces.append((offset, ids))

    def write(self, writer: ArrayWriter, key: Key, size: int) -> None:
        blank = self._numbers[self._blank]
        ids = np.full(size, blank, narrowest(len(self._numbers)))
        for offset, piece in self._pieces:
            ids[offset : offset + len(piece)] = piece
        Lexicon.of(list(self._numbers)).write(writer, key)
        writer.add((*key, "ids"), ids)


class _SpanEncoder:
    def __init__(self, texts: int) -> None:
        self._starts: list[int] = []
        self._ends: list[int] = []
        self._counts = [0] * texts
        self._values: dict[str, _Encoder] = defaultdict(lambda: _Encoder(""))

    def put(self, row: int, offset: int, spans: Sequence[Span]) -> None:
        for name in dict.fromkeys(name for span in spans for name in span.attributes):
            values = [span.attributes.get(name, "") for span in spans]
            self._values[name].put(len(self._starts), values)
        self._starts += [span.start + offset for span in spans]
        self._ends += [span.end + offset for span in spans]
        self._counts[row] = len(spans)

    def write(self, writer: ArrayWriter, name: str) -> None:
        starts, ends = np.array(self._starts, POSITION), np.array(self._ends, POSITION)
        write_spans(writer, name, starts, ends, self._counts)
        for attribute, encoder in self._values.items():
            encoder.write(writer, (SPAN_VALUES, name, attribute), len(starts))


def write_draft(job: DraftJob) -> None:
    columns: dict[str, _Encoder] = defaultdict(lambda: _Encoder(MISSING))
    structures: dict[str, _SpanEncoder] = defaultdict(lambda: _SpanEncoder(len(job.texts)))
    lengths, glued, size = [], [], 0
    unchanged: list[tuple[int, str]] = []
    for row, (_, _, data) in enumerate(job.texts):
        document, joined_columns = unpack_joined(data)
        if joined_columns and ORIG not in joined_columns:
            unchanged.append((size, joined_columns["word"]))
        length = joined_columns["word"].count("\n") + 1 if joined_columns else 0
        for name, values in joined_columns.items():
            columns[name].put(size, values.split("\n"))
        for name, spans in document.spans.items():
            if spans and length:
                structures[name].put(row, size, spans)
        glued += [position + size for position in document.glued]
        lengths.append(length)
        size += length
    for offset, words in unchanged if ORIG in columns else ():
        columns[ORIG].put(offset, words.split("\n"))
    is_glued = np.zeros(size, bool)
    is_glued[glued] = True
    with writing_arrays(job.path) as writer:
        texts, digests, _ = zip(*job.texts, strict=True)
        write_texts(writer, np.array(texts, np.int64), np.array(digests, "S32"), lengths, is_glued)
        for name, encoder in columns.items():
            encoder.write(writer, (TOKENS, name), size)
        for name, structure in structures.items():
            structure.write(writer, name)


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
