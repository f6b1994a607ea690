"""What every statistic returns."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

from corpusmith.query.statistics.charts import MOST_BARS, bar_chart

if TYPE_CHECKING:
    from pandas import DataFrame

Row = TypeVar("Row")

OF_SAMPLE = "These counts and rates are of the sample, not of all hits."
NO_VALUE = "(none)"
"""What is shown for a row whose value is empty."""
_AFTER_QUERY = ("arf", "observed", "expected")
"""Scripts read columns by their place, so a figure that version 0.1.0 lacks follows ``query``."""


@dataclass(frozen=True)
class Table(Generic[Row]):
    """Rows, best first. Each has a ``query`` whose hits in the same selection are its ``count``."""

    rows: tuple[Row, ...]
    total: int
    """The number of rows before ``offset`` and ``limit`` cut them short."""
    names: tuple[str, ...] = field(default=(), compare=False)
    """The attributes or fields whose values the rows have."""
    figures: tuple[str, ...] = field(default=(), compare=False)
    """The rows' numbers, by each of which they can be sorted."""
    charted: str = field(default="count", compare=False)
    """The figure that a chart shows."""
    notes: tuple[str, ...] = field(default=(), compare=False)
    """What the reader of the figures should know."""

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __getitem__(self, number: int) -> Row:
        return self.rows[number]

    def __repr__(self) -> str:
        return f"<Table of {len(self):,} of {self.total:,} rows by {', '.join(self.names)}>"

    def to_pandas(self) -> DataFrame:
        """The rows as a data frame. It needs pandas."""
        from corpusmith.query.notebooks import data_frame

        return data_frame(heading(self), records(self))

    def to_svg(self, subject: str = "") -> str:
        """The chart of the rows. ``subject``, such as the query, goes before its title."""
        title = f"{self.charted.replace('_', ' ').capitalize()} by {' and '.join(self.names)}"
        bars = [
            (" · ".join(shown_values(row)), getattr(row, self.charted) or 0)
            for row in self.rows[:MOST_BARS]
        ]
        return bar_chart(title, bars, self.total, subject)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the rows as .csv, .tsv or .xlsx, or their chart as .svg, as the name ends."""
        from corpusmith.core.errors import UsageError
        from corpusmith.core.files import replacing
        from corpusmith.text.tables import write_table

        path = Path(path)
        if path.suffix.lower() in (".csv", ".tsv", ".xlsx"):
            write_table(path, heading(self), records(self))
        elif path.suffix.lower() == ".svg":
            with replacing(path) as scratch:
                scratch.write_text(self.to_svg(), encoding="utf-8", newline="\n")
        else:
            raise UsageError(f"{path}: the name of a list ends in .csv, .tsv, .xlsx or .svg.")

    def _repr_html_(self) -> str:
        from corpusmith.query.notebooks import SHOWN_ROWS, table_html

        caption = f"{min(len(self), SHOWN_ROWS):,} of {self.total:,} rows"
        names, rows = to_read(self)
        return table_html(caption, names, islice(rows, SHOWN_ROWS), self.notes)


def rows_of(kind: type[Row], *columns: Sequence[object]) -> list[Row]:
    """As ``map(kind, *columns)`` for a frozen dataclass with slots, in a third of the time."""
    rows = list(map(object.__new__, [kind] * len(columns[0])))
    for own, column in zip(fields(cast(Any, kind)), columns, strict=True):
        deque(map(getattr(kind, own.name).__set__, rows, column), maxlen=0)
    return rows


def values_of(row: Any) -> Sequence[str]:
    return row.values if hasattr(row, "values") else [row.value]


def shown_values(row: Any) -> list[str]:
    return [value or NO_VALUE for value in values_of(row)]


def heading(table: Table[Any]) -> list[str]:
    return [*_value_names(table), *_columns(table)]


def records(table: Table[Any]) -> Iterator[list[object]]:
    """The rows under ``heading``, for a program to read."""
    columns = _columns(table)
    return ([*values_of(row), *(getattr(row, name) for name in columns)] for row in table)


def to_read(table: Table[Any]) -> tuple[list[str], Iterator[list[object]]]:
    """A heading and rows for a person to read: without the queries, and with no empty value."""
    rows = ([*shown_values(row), *(getattr(row, name) for name in table.figures)] for row in table)
    return [*_value_names(table), *table.figures], rows


def _columns(table: Table[Any]) -> list[str]:
    return sorted([*table.figures, "query"], key=_AFTER_QUERY.__contains__)


def _value_names(table: Table[Any]) -> list[str]:
    # A field may be named as a figure is.
    return [f"{name} (field)" if name in _columns(table) else name for name in table.names]


def figures_to_read(table: Table[Any]) -> list[str]:
    """For a page: without ``expected``, and ``observed`` only if it says more."""
    differs = "observed" in table.figures and any(row.observed != row.count for row in table)
    hidden = ["expected"] if differs else ["expected", "observed"]
    return [name for name in table.figures if name not in hidden or name == table.charted]
