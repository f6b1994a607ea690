"""Finds the store's labels in the index that is being searched."""

import json
from itertools import groupby
from operator import itemgetter
from weakref import WeakKeyDictionary

from corpusmith.query.labels.anchors import Anchor, TextLetters
from corpusmith.query.labels.places import Place, SegmentLabels
from corpusmith.query.visible.segment import VisibleSegment
from corpusmith.storage.store import Store


class StoredLabels:
    """A ``LabelSource``. It keeps its answers until a label is added or removed."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._kept: WeakKeyDictionary[VisibleSegment, tuple[object, SegmentLabels]]
        self._kept = WeakKeyDictionary()
        self._moved: dict[tuple[int, str], Place | None] = {}
        """By a label's id and the digest of a later version of its text."""

    def __call__(self, visible: VisibleSegment) -> SegmentLabels:
        # Ids are never used again, so every change alters one of the two figures.
        state = self._store.execute("SELECT count(*), max(id) FROM labels").fetchone()
        if visible not in self._kept or self._kept[visible][0] != state:
            self._kept[visible] = state, self._located(visible)
        return self._kept[visible][1]

    def _located(self, visible: VisibleSegment) -> SegmentLabels:
        rows = self._store.execute(
            """SELECT text, id, name, digest, first, json_extract(anchor, '$.tokens'), anchor
            FROM labels ORDER BY text"""
        ).fetchall()
        located = []
        for text, labels in groupby(rows, itemgetter(0)):
            if (row := row_of(visible, text)) is None:
                continue
            start, indexed = int(visible.segment.bounds[row]), visible.segment.digests[row].decode()
            letters = None
            for _, number, name, digest, first, tokens, anchor in labels:
                place: Place | None = Place(first, first + tokens - 1)
                if digest != indexed:
                    if (number, indexed) not in self._moved:
                        letters = letters or TextLetters(words_of(visible, row))
                        self._moved[number, indexed] = letters.find(Anchor(**json.loads(anchor)))
                    place = self._moved[number, indexed]
                if place is not None:
                    moved = Place(start + place.first, start + place.last, place.is_recut)
                    located.append((number, name, moved))
        return SegmentLabels.of(located)


def row_of(visible: VisibleSegment, text: int) -> int | None:
    """A text's row in the segment, if it is visible there."""
    segment = visible.segment
    row = int(segment.texts.searchsorted(text))
    is_there = row < len(segment.texts) and segment.texts[row] == text
    return row if is_there and visible.text_ends[row] > segment.bounds[row] else None


def words_of(visible: VisibleSegment, row: int, most: int | None = None) -> list[str]:
    column = visible.segment.column("word")
    ids = column.ids_in(visible.segment.bounds[row], visible.text_ends[row])
    return column.lexicon.values(ids[:most])
