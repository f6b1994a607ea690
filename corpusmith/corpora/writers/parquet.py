"""Parquet: one table with a row for each token, for pandas, Polars, R and DuckDB.

It is the join of the SQLite export's ``tokens``, ``sentences`` and ``texts``, without the running
text. Parquet needs every column before the first row, so those tables are made first, on disk,
and are then read a row group at a time. Repeated values cost next to nothing in the file.
"""

from __future__ import annotations

from collections.abc import Iterator
from importlib.util import find_spec
from typing import TYPE_CHECKING

from corpusmith.core.errors import missing_extra
from corpusmith.corpora.writers.export_set import ExportSet
from corpusmith.corpora.writers.sqlite import about, blocks_of, quoted, staged_tables

if TYPE_CHECKING:
    import pyarrow
    from sqlite_utils import Database

_TOKENS_IN_A_GROUP = 1 << 16
_ONLY_FOR_SEARCH = ("text", "words", "lemmas")
_RENAMED = {"token_id": "token", "sentence_id": "sentence", "text_id": "text"}


def write_parquet(export_set: ExportSet) -> Iterator[bytes]:
    if find_spec("pyarrow") is None:
        raise missing_extra("The format parquet", "parquet")
    from pyarrow.parquet import ParquetWriter

    with staged_tables(export_set) as (database, staged):
        path = staged.with_suffix(".parquet")
        join = _Join(database)
        schema = join.rows(0, 0).schema.with_metadata(about(export_set))
        with ParquetWriter(path, schema, compression="zstd") as writer:
            for first in range(1, database.table("tokens").count + 1, _TOKENS_IN_A_GROUP):
                writer.write_table(join.rows(first, first + _TOKENS_IN_A_GROUP - 1))
        yield from blocks_of(path)


class _Join:
    """Tokens with the columns of their sentences and texts."""

    def __init__(self, database: Database) -> None:
        self._tokens = _Reader(database, "tokens", "token_id")
        self._wider = [
            ("", _Reader(database, "sentences", "sentence_id", "text_id", "position")),
            ("text_", _Reader(database, "texts", "text_id", "tokens")),
        ]

    def rows(self, first: int, last: int) -> pyarrow.Table:
        import pyarrow
        from pyarrow import compute

        tokens = self._tokens.columns(first, last)
        # As in a query, "text_id" is to be the text's field "id".
        columns = {_RENAMED.get(name, name): values for name, values in tokens.items()}
        for prefix, reader in self._wider:
            keys = tokens[reader.key]
            low, high = (keys[0].as_py(), keys[-1].as_py()) if len(keys) else (0, 0)
            places = compute.subtract(keys, low)
            for own, values in reader.columns(low, high).items():
                if own != reader.key:
                    name = own if own.startswith("rights_") else prefix + own
                    while name in columns:
                        name += "_"
                    columns[name] = values.take(places)
        return pyarrow.table(columns)


class _Reader:
    """Reads a range of a table's rows as Arrow arrays, each column always with the same type."""

    def __init__(self, database: Database, table: str, key: str, *left_out: str) -> None:
        self._database, self._table, self.key = database, table, key
        left_out += _ONLY_FOR_SEARCH if table == "sentences" else ()
        self._types = {
            name: self._type(name, declared)
            for name, declared in database.table(table).columns_dict.items()
            if name not in left_out
        }

    def _type(self, name: str, declared: type) -> str:
        """A column of numbers in which a file has put anything else becomes one of strings."""
        if declared is str:
            return "string"
        stored, kind = ("integer", "int64") if declared is int else ("real", "float64")
        sql = f"SELECT 1 FROM {self._table} WHERE typeof({quoted(name)}) NOT IN (?, 'null') LIMIT 1"
        return "string" if self._database.execute(sql, [stored]).fetchone() else kind

    def columns(self, first: int, last: int) -> dict[str, pyarrow.Array]:
        import pyarrow

        listed = ", ".join(
            f"CAST({quoted(name)} AS TEXT)" if kind == "string" else quoted(name)
            for name, kind in self._types.items()
        )
        sql = f"SELECT {listed} FROM {self._table} WHERE {self.key} BETWEEN ? AND ? ORDER BY rowid"
        rows = self._database.execute(sql, [first, last]).fetchall()
        values = zip(*rows, strict=True) if rows else [()] * len(self._types)
        return {
            name: pyarrow.array(own, kind)
            for (name, kind), own in zip(self._types.items(), values, strict=True)
        }
