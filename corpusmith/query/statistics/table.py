"""What every statistic returns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

if TYPE_CHECKING:
    from pandas import DataFrame

Row = TypeVar("Row")

OF_SAMPLE = "These counts and rates are of the sample, not of all hits."
NO_VALUE = "(none)"
"""What is shown for a row whose value is empty."""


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

    def save(self, path: str | PathLike[str]) -> None:
        """Write the rows as .csv, .tsv or .xlsx, or their chart as .svg, as the name ends."""
        from corpusmith.core.errors import UsageError
        from corpusmith.core.files import replacing
        from corpusmith.query.statistics.charts import chart
        from corpusmith.text.tables import write_table

        path = Path(path)
        if path.suffix.lower() in (".csv", ".tsv", ".xlsx"):
            write_table(path, heading(self), records(self))
        elif path.suffix.lower() == ".svg":
            with replacing(path) as scratch:
                scratch.write_text(chart(self), encoding="utf-8")
        else:
            raise UsageError(f"{path}: the name of a list ends in .csv, .tsv, .xlsx or .svg.")

    def _repr_html_(self) -> str:
        from corpusmith.query.notebooks import table_html

        return table_html(self)


def values_of(row: Any) -> Sequence[str]:
    return row.values if hasattr(row, "values") else [row.value]


def heading(table: Table[Any]) -> list[str]:
    # A field may be named as a figure is.
    taken = (*table.figures, "query")
    return [*(f"{n} (field)" if n in taken else n for n in table.names), *table.figures, "query"]


def records(table: Table[Any]) -> Iterator[list[object]]:
    for row in table:
        yield [*values_of(row), *(getattr(row, figure) for figure in table.figures), row.query]


def figures_to_read(table: Table[Any]) -> list[str]:
    """For a page: without ``expected``, and ``observed`` only if it says more."""
    differs = "observed" in table.figures and any(row.observed != row.count for row in table)
    hidden = ["expected"] if differs else ["expected", "observed"]
    return [name for name in table.figures if name not in hidden or name == table.charted]
