"""A SQLite database with keys and full-text search, as Datasette expects one.

    texts 1──n sentences 1──n tokens        spans: every structure but the sentence

Rows are numbered from 1 in corpus order. Fields and token attributes keep their names; a sentence
has its own attributes and those of its turn, paragraph and div under the names that a query uses,
such as ``u_who``. A column is added when the first text has it, so the texts are read only once.
"""

from __future__ import annotations

import json
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import partial
from itertools import repeat
from pathlib import Path
from typing import TYPE_CHECKING

import regex

from corpusmith import __version__
from corpusmith.core.document import MISSING, Document
from corpusmith.core.errors import CorpusmithError, LimitError
from corpusmith.corpora.writers.export_set import ExportSet, ExportText
from corpusmith.corpora.writers.staging import staging_folder

if TYPE_CHECKING:
    from sqlite_utils import Database

LAYOUT_VERSION = 1
MOST_COLUMNS = 1000
"""Half of what SQLite allows, since Datasette sorts and facets with further ones."""

_FIXED: dict[str, dict[str, type]] = {
    "texts": {"text_id": int, "tokens": int, "rights_status": str, "rights_licence": str}
    | {"rights_conditions": str},
    "sentences": {"sentence_id": int, "text_id": int, "position": int, "text": str},
    "tokens": {"token_id": int, "sentence_id": int, "text_id": int, "position": int}
    | {"word": str, "space_after": int},
    "spans": {"span_id": int, "text_id": int, "name": str, "first_token": int, "length": int}
    | {"attributes": str},
}
"""The columns that every export has. The first is the primary key."""
_REFERENCES = {"text_id": "texts", "sentence_id": "sentences"}
_NUMBERS: dict[tuple[str, str], type] = {
    ("tokens", "head"): int,
    ("tokens", "confidence"): float,
    ("sentences", "s_start"): float,
    ("sentences", "s_end"): float,
    ("sentences", "u_start"): float,
    ("sentences", "u_end"): float,
}
_AROUND_SENTENCES = ("s", "u", "p", "div")
_SEARCHED = regex.compile(r"text|words|lemmas|s_(?:translation|text)(?:_.+)?")
# By default SQLite ends a word at a combining mark, which would cut up every word of an abugida.
_TOKENISER = "unicode61 remove_diacritics 0 categories 'L* N* M* Co'"
_LETTERS = regex.compile(r"[\p{L}\p{M}\p{N}]+")
_BLOCK_BYTES = 1 << 20


def write_sqlite(export_set: ExportSet) -> Iterator[bytes]:
    with staged_tables(export_set) as (database, path):
        for table, columns in _FIXED.items():
            for key in _REFERENCES:
                if key in list(columns)[1:]:
                    database.table(table).create_index([key])
        tokens, sentences = database.table("tokens"), database.table("sentences")
        for name in ("word", "lemma"):
            if name in tokens.columns_dict:
                tokens.create_index([name])
        searched = [name for name in sentences.columns_dict if _SEARCHED.fullmatch(name)]
        sentences.enable_fts(searched, tokenize=_TOKENISER)
        database.table("corpus").insert(about(export_set))
        database.execute(f"PRAGMA user_version = {LAYOUT_VERSION}")
        database.conn.commit()
        yield from blocks_of(path)


def about(export_set: ExportSet) -> dict[str, str]:
    """What a file says of the corpus as a whole."""
    return {
        "title": export_set.title,
        "language": export_set.language,
        "licence": export_set.licence,
        "corpusmith": __version__,
    }


def blocks_of(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        yield from iter(partial(file.read, _BLOCK_BYTES), b"")


@contextmanager
def staged_tables(export_set: ExportSet) -> Iterator[tuple[Database, Path]]:
    """The filled tables, without indexes, in a temporary folder that goes with the context."""
    import sqlite3

    from sqlite_utils import Database

    with staging_folder(export_set.staging) as folder:
        path = folder / "corpus.sqlite"
        with closing(sqlite3.connect(path)) as connection:
            try:
                connection.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
                database = Database(connection, execute_plugins=False)
                tables = {name: _Table(database, name) for name in _FIXED}
                for entry in export_set.entries:
                    _add_text(tables, entry)
                connection.commit()
                yield database, path
            except sqlite3.OperationalError as error:
                cause = f"The tables could not be made in {folder.parent}: {error}."
                raise CorpusmithError(cause) from error


class _Table:
    """A table that numbers its rows, and grows a column for each new name."""

    def __init__(self, database: Database, name: str) -> None:
        self._database, self._name = database, name
        self._fixed = list(_FIXED[name])
        self._columns: dict[str, str] = {}
        self._taken = {"rowid", "oid", "_rowid_", *self._fixed}
        self.next_id = 1
        key, *others = self._fixed
        references = [(own, _REFERENCES[own], own) for own in others if own in _REFERENCES]
        database.create_table(name, _FIXED[name], pk=key, foreign_keys=references)

    def add(self, names: Iterable[str], rows: Iterable[Sequence[object]]) -> None:
        """A row has the fixed columns but the key, and then a value for each of the ``names``."""
        columns = [*self._fixed[1:], *map(self._column, names)]
        listed = ", ".join(map(quoted, columns))
        sql = f"INSERT INTO {self._name} ({listed}) VALUES ({', '.join('?' * len(columns))})"
        # Not insert_all: it inspects every row, and takes several times as long.
        self.next_id += self._database.conn.executemany(sql, rows).rowcount

    def _column(self, name: str) -> str:
        if name not in self._columns:
            if len(self._columns) >= MOST_COLUMNS:
                raise LimitError(
                    f'The table "{self._name}" would have over {MOST_COLUMNS:,} columns for '
                    "fields and attributes. Export fewer texts, or choose the format jsonl."
                )
            column = name.replace("\0", "") or "_"
            # SQLite ignores case in names.
            while column.lower() in self._taken:
                column += "_"
            self._taken.add(column.lower())
            self._columns[name] = column
            kind = _NUMBERS.get((self._name, name), str)
            self._database.table(self._name).add_column(column, kind)
        return self._columns[name]


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _add_text(tables: Mapping[str, _Table], entry: ExportText) -> None:
    document, rights = entry.document, entry.availability
    text, first_sentence, first_token = (
        tables[name].next_id for name in ("texts", "sentences", "tokens")
    )
    terms = rights.status, rights.licence or None, "; ".join(rights.conditions) or None
    row = (len(document.words), *terms, *document.fields.values())
    tables["texts"].add(document.fields, [row])

    bounds = list(document.sentences())
    running = [document.text_between(start, end) for start, end in bounds]
    own = _searched_columns(document, bounds, running) | _span_columns(document, bounds)
    numbers = range(1, len(bounds) + 1)
    tables["sentences"].add(own, zip(repeat(text), numbers, running, *own.values()))

    names = [name for name in document.columns if name != "word"]
    tables["tokens"].add(names, _token_rows(document, names, bounds, text, first_sentence))

    spans = (
        (text, name, first_token + span.start, span.end - span.start, _as_json(span.attributes))
        for name, of_name in document.spans.items()
        if name != "s"
        for span in of_name
    )
    tables["spans"].add((), spans)


def _as_json(attributes: Mapping[str, str]) -> str | None:
    return json.dumps(attributes, ensure_ascii=False) if attributes else None


def _token_rows(
    document: Document,
    names: Sequence[str],
    bounds: Sequence[tuple[int, int]],
    text: int,
    first_sentence: int,
) -> Iterator[Sequence[object]]:
    sentences: list[int] = []
    positions: list[int] = []
    for sentence, (start, end) in enumerate(bounds, first_sentence):
        sentences += [sentence] * (end - start)
        positions += range(1, end - start + 1)
    spaces = [1] * len(positions)
    for position in document.glued:
        spaces[position] = 0
    values = [
        [None if value == MISSING else value for value in document.columns[name]] for name in names
    ]
    return zip(sentences, repeat(text), positions, document.words, spaces, *values)


def _searched_columns(
    document: Document, bounds: Sequence[tuple[int, int]], running: Sequence[str]
) -> dict[str, list[str | None]]:
    """``lemmas``; and ``words`` where spaces do not show the tokens, as in Thai."""
    columns: dict[str, list[str | None]] = {}
    spaced = (" ".join(document.words[start:end]) for start, end in bounds)
    words = [
        own if own != text and _LETTERS.findall(own) != _LETTERS.findall(text) else None
        for own, text in zip(spaced, running, strict=True)
    ]
    if any(words):
        columns["words"] = words
    if lemmas := document.columns.get("lemma"):
        known = ([each for each in lemmas[start:end] if each != MISSING] for start, end in bounds)
        columns["lemmas"] = [" ".join(each) or None for each in known]
    return columns


def _span_columns(
    document: Document, bounds: Sequence[tuple[int, int]]
) -> dict[str, list[str | None]]:
    """The attributes of the spans in which each sentence begins. An inner span's go first."""
    starts = [start for start, _ in bounds]
    columns: dict[str, list[str | None]] = {}
    for structure in _AROUND_SENTENCES:
        spans = document.spans.get(structure, ())
        for span in sorted(spans, key=lambda span: (span.start, -span.end)):
            first, after = bisect_left(starts, span.start), bisect_left(starts, span.end)
            for attribute, value in span.attributes.items():
                if (name := f"{structure}_{attribute}") not in columns:
                    columns[name] = [None] * len(starts)
                columns[name][first:after] = [value] * (after - first)
    return columns
