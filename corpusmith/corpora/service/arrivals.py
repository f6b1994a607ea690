"""Texts on their way into the store: packed, and with the stages that will work on each."""

import os
import pickle
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import IO, Self

from corpusmith.cleaning.respelling.marks import CONVERTED_FIELD, ZAWGYI
from corpusmith.core.document import Document, Drop, Incoming, Page, is_segmented
from corpusmith.core.gc import collector_paused
from corpusmith.core.packing_queue import PackingQueue
from corpusmith.core.serialisation import Packed
from corpusmith.corpora.service.matching import Placed
from corpusmith.metadata.transcript_speakers import voices_in
from corpusmith.storage.batching import batches
from corpusmith.storage.texts import Stage
from corpusmith.text.zawgyi import tokens_from_zawgyi

Voices = Mapping[str, Mapping[str, str]]

_RAW_STAGES = frozenset({Stage.CLEAN, Stage.DEDUPLICATE, Stage.ANNOTATE})
_BYTES_IN_MEMORY = 32 << 20


@dataclass(frozen=True)
class Arrival:
    """An incoming text as the store takes it."""

    key: str
    file: str
    content: Packed | Drop
    fields: Mapping[str, str]
    stages: frozenset[Stage]
    voices: Voices = field(default_factory=dict)


def prepared(incoming: Iterable[Incoming], asked: frozenset[Stage]) -> Iterator[list[Arrival]]:
    """In batches for the store. ``asked`` names the stages for annotated input too."""
    with PackingQueue() as queue:

        def queued(item: Incoming) -> tuple[int, Callable[[Iterator[Packed]], Arrival]]:
            """A text's size, and what makes its arrival once its content is packed."""
            content, place = item.content, (item.key, item.file)
            if isinstance(content, Drop):
                return 0, lambda _: Arrival(*place, content, {}, frozenset())
            kept, fields, stages, voices = _divided(content, item, asked)
            return queue.put(kept), lambda own: Arrival(*place, next(own), fields, stages, voices)

        queued_batches = batches(map(queued, incoming), itemgetter(0))

        @collector_paused()
        def next_batch() -> list[Arrival]:
            """Garbage is collected between batches, when few of their objects are left."""
            batch, packed = next(queued_batches, []), iter(queue.take())
            return [finish(packed) for _, finish in batch]

        yield from iter(next_batch, [])


def _divided(
    content: Document | Page, item: Incoming, asked: frozenset[Stage]
) -> tuple[Document | Page, Mapping[str, str], frozenset[Stage], Voices]:
    """What is packed, and the fields, stages and voices."""
    if isinstance(content, Page):
        return content, content.fields, _RAW_STAGES | {Stage.EXTRACT}, {}
    # Annotated input is not cleaned, so it is converted here.
    if content.columns and (converted := tokens_from_zawgyi(content)):
        content = replace(converted, fields={**content.fields, CONVERTED_FIELD: ZAWGYI})
    stages, voices = _stages(content, item, asked), voices_in(content, item.speakers)
    # Fields live in their own table: a changed title must not cause a text to be tagged again.
    return replace(content, fields={}), content.fields, stages, voices


def _stages(document: Document, item: Incoming, asked: frozenset[Stage]) -> frozenset[Stage]:
    if document.columns:
        return asked | {Stage.ANNOTATE} if item.needs_tags else asked
    if is_segmented(document):
        return asked | {Stage.CLEAN, Stage.ANNOTATE}
    return asked | {Stage.ANNOTATE} if item.spoken else _RAW_STAGES


class Spool:
    """Arrivals with content, in a nameless temporary file. Only ``places`` stays in memory."""

    def __init__(self) -> None:
        self.places: list[Placed] = []
        self._offsets: list[int] = []

    def __enter__(self) -> Self:
        self._file: IO[bytes] = tempfile.SpooledTemporaryFile(_BYTES_IN_MEMORY)
        return self

    def __exit__(self, *_error: object) -> None:
        self._file.close()

    def append(self, item: Arrival) -> None:
        assert isinstance(item.content, Packed)
        is_page = Stage.EXTRACT in item.stages
        fields = {name: value for name, value in item.fields.items() if value and name != "id"}
        place = item.key, item.file, item.content.digest, is_page, {} if is_page else fields
        self.places.append(Placed(len(self.places), *place))
        self._offsets.append(self._file.seek(0, os.SEEK_END))
        pickle.dump(item, self._file)

    def __iter__(self) -> Iterator[Arrival]:
        return map(self._load, range(len(self.places)))

    def packed(self, number: int) -> bytes:
        content = self._load(number).content
        assert isinstance(content, Packed)
        return content.data

    def _load(self, number: int) -> Arrival:
        self._file.seek(self._offsets[number])
        item: Arrival = pickle.load(self._file)
        return item
