"""Gives labels to concordance lines, takes them away, and lists them.

Each change is one SQL statement outside a transaction. It is atomic and yet makes no revision of
the store, which would have the server work out every view and profile again.
"""

import json
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from corpusmith.core.errors import ConflictError, UsageError, suggest
from corpusmith.core.view import Audience
from corpusmith.metadata.history import default_editor
from corpusmith.query.concordance.lines import Line
from corpusmith.query.hits import Hits
from corpusmith.query.labels.anchors import CONTEXT, TextLetters
from corpusmith.query.labels.places import (
    LONGEST_LINE,
    SegmentLabels,
    checked_name,
    label_name,
    quoted_label,
)
from corpusmith.query.matching.matches import Matches
from corpusmith.query.positions import Ints
from corpusmith.query.service.searcher import Searcher
from corpusmith.query.service.stored_labels import row_of, words_of
from corpusmith.query.visible.segment import VisibleSegment
from corpusmith.rights.service.views import barred_texts
from corpusmith.storage.store import now
from corpusmith.storage.workspace import Workspace

_SHOWN_WORDS = 6
_CHANGED = (
    "The corpus has changed since these lines were shown. Search again, and choose them anew."
)


class LineKey(NamedTuple):
    """Names a line in a form: its place, and a checksum that shows if its words are still there."""

    text: int
    offset: int
    tokens: int
    checksum: int

    @classmethod
    def of(cls, line: Line) -> "LineKey":
        words = line.node.columns["word"][:LONGEST_LINE]
        return cls(line.text, line.offset, len(words), _checksum(words))

    @classmethod
    def read(cls, key: str) -> "LineKey":
        parts = key.split("-")
        if len(parts) != len(cls._fields) or not all(p.isdecimal() and len(p) < 11 for p in parts):
            raise UsageError(f'"{key}" does not name a line.')
        return cls(*map(int, parts))

    def __str__(self) -> str:
        return "-".join(map(str, self))


@dataclass(frozen=True)
class LostLabel:
    """A label whose line is not in the corpus at present. It returns if the line does."""

    name: str
    text: int
    """The text's number."""
    source: str
    """The text's URL, or its file and its place there."""
    words: str
    """The line as it was, with the hit in brackets; empty for a refused or withdrawn text."""
    editor: str
    made: str


class Labels:
    """The editors' own categories of concordance lines. A line may have several."""

    def __init__(self, workspace: Workspace, searcher: Searcher, editor: str | None = None) -> None:
        self._workspace, self._searcher = workspace, searcher
        self._editor = editor or default_editor()

    def add(self, name: str, lines: Iterable[Line]) -> int:
        """Label hits, or some of their lines. Returns how many lacked the label before."""
        return self._add(name, _keys(lines))

    def remove(self, name: str, lines: Iterable[Line] | None = None) -> int:
        """Take a label off these lines, or off all, lost ones too. Returns how many had it."""
        if lines is not None:
            return self._remove(name, _keys(lines))
        store = self._workspace.store
        if count := store.execute(
            "DELETE FROM labels WHERE name = ?", (label_name(name),)
        ).rowcount:
            return count
        raise self._unknown(name)

    def counts(self) -> dict[str, int]:
        """The number of lines with each label, lost ones aside."""
        counts = Counter(name for labels in self._located() for name in labels.names)
        return {
            name: counts[name] for name in sorted(counts, key=self._workspace.language.sort_key())
        }

    def hits(self, name: str) -> Hits:
        """Every line with a label, whichever query found it."""
        if label_name(name) not in label_names(self._workspace):
            raise self._unknown(name)
        return self._searcher.select(Audience.OWNER).query(lines_query(name))

    def lost(self) -> list[LostLabel]:
        """The labels whose text has been dropped or withdrawn, or has changed too much."""
        located = {number for labels in self._located() for number in labels.ids.tolist()}
        barred = barred_texts(self._workspace)
        rows = self._workspace.store.execute(
            """SELECT labels.id, name, text, key, words, editor, made
            FROM labels JOIN texts ON texts.id = text ORDER BY name, text, first"""
        )
        return [
            LostLabel(name, text, source, "" if text in barred else words, editor, made)
            for number, name, text, source, words, editor, made in rows
            if number not in located
        ]

    def _add(self, name: str, keys: Iterable[LineKey]) -> int:
        name, rows = checked_name(name), []
        for text in self._texts(keys):
            letters, labelled = TextLetters(text.words), set(text.having(name)[1].tolist())
            for number, key in enumerate(text.keys):
                if number not in labelled:
                    anchor = json.dumps(vars(letters.anchor(key.offset, key.tokens)))
                    rows.append((key.text, text.digest, key.offset, anchor, text.quoted(key)))
        return self._workspace.store.execute(
            """INSERT INTO labels SELECT NULL, texts.id, ?, json_extract(value, '$[1]'),
            json_extract(value, '$[2]'), json_extract(value, '$[3]'), json_extract(value, '$[4]'),
            ?, ? FROM json_each(?) CROSS JOIN texts ON texts.id = json_extract(value, '$[0]')""",
            (name, self._editor, now(), json.dumps(rows)),
        ).rowcount

    def _remove(self, name: str, keys: Iterable[LineKey]) -> int:
        ids = [n for text in self._texts(keys) for n in text.having(label_name(name))[0].tolist()]
        sql = "DELETE FROM labels WHERE id IN (SELECT value FROM json_each(?))"
        return self._workspace.store.execute(sql, (json.dumps(ids),)).rowcount

    def _located(self) -> list[SegmentLabels]:
        context = self._searcher.context(Audience.OWNER)
        return [context.labels(scope.visible) for scope in context.scopes]

    def _texts(self, keys: Iterable[LineKey]) -> Iterator["_LinesInText"]:
        by_text = defaultdict(set)
        for key in keys:
            by_text[key.text].add(key)
        context = self._searcher.context(Audience.OWNER)
        for scope in context.scopes:
            labels = context.labels(scope.visible)
            for text in list(by_text):
                if (row := row_of(scope.visible, text)) is not None:
                    yield _LinesInText(scope.visible, row, sorted(by_text.pop(text)), labels)
        if by_text:
            raise ConflictError(_CHANGED)

    def _unknown(self, name: str) -> UsageError:
        hint = suggest(name, label_names(self._workspace))
        return UsageError(f'No line has the label "{name}". {hint}')


class _LinesInText:
    """Some lines of one text, checked against the words that the index has there."""

    def __init__(
        self, visible: VisibleSegment, row: int, keys: Sequence[LineKey], labels: SegmentLabels
    ) -> None:
        # A token has at least one letter, so no anchor reaches further.
        needed = max(key.offset + key.tokens for key in keys) + CONTEXT
        self.keys, self.words = keys, words_of(visible, row, needed)
        self.digest = visible.segment.digests[row].decode()
        self._start, self._labels = int(visible.segment.bounds[row]), labels
        for key in keys:
            node = self.words[key.offset : key.offset + key.tokens]
            if not node or (len(node), _checksum(node)) != (key.tokens, key.checksum):
                raise ConflictError(_CHANGED)

    def having(self, name: str) -> tuple[Ints, Ints]:
        """The ids of the labels of this name on the lines, and the numbers of those lines."""
        firsts = np.array([self._start + key.offset for key in self.keys])
        lasts = firsts + [key.tokens - 1 for key in self.keys]
        labels, lines = self._labels.pairs(Matches(firsts, lasts))
        is_named = self._labels.names[labels] == name
        return self._labels.ids[labels][is_named], lines[is_named]

    def quoted(self, key: LineKey) -> str:
        start, end = key.offset, key.offset + key.tokens
        node = f"[{' '.join(self.words[start:end])}]"
        before = self.words[max(start - _SHOWN_WORDS, 0) : start]
        return " ".join([*before, node, *self.words[end : end + _SHOWN_WORDS]])


def label_keys(labels: Labels, name: str, keys: Iterable[str], *, remove: bool) -> int:
    """As ``add`` or ``remove``, for the lines that a form names."""
    change = labels._remove if remove else labels._add
    return change(name, map(LineKey.read, keys))


def label_names(workspace: Workspace) -> list[str]:
    """Every label in use, in the order of first use, so that each keeps its number key."""
    rows = workspace.store.execute("SELECT name FROM labels GROUP BY name ORDER BY min(id)")
    return [name for (name,) in rows]


def lines_query(name: str) -> str:
    """The query for every line with a label."""
    return f"labelled {quoted_label(name)}"


def _keys(lines: Iterable[Line]) -> Iterator[LineKey]:
    return map(
        LineKey.of, lines.lines(context=0, attributes=()) if isinstance(lines, Hits) else lines
    )


def _checksum(words: Sequence[str]) -> int:
    return zlib.crc32("\n".join(words).encode(errors="replace"))
