"""Hits and tables as pandas data frames, and as the HTML that Jupyter shows for them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice
from typing import TYPE_CHECKING, Any

from corpusmith.core.errors import CorpusmithError
from corpusmith.query.concordance_formats import reference, summary
from corpusmith.query.hits import Hits
from corpusmith.query.statistics.table import NO_VALUE, Table, heading, records

if TYPE_CHECKING:
    from pandas import DataFrame

SHOWN_ROWS = 20
_LONGEST_CELL = 300


def data_frame(columns: Sequence[object], rows: Iterable[Sequence[object]]) -> DataFrame:
    try:
        import pandas
    except ImportError:
        raise CorpusmithError(
            'to_pandas() needs pandas. Install it with: pip install "corpusmith[pandas]"'
        ) from None
    return pandas.DataFrame(list(rows), columns=list(columns))


def hits_html(hits: Hits) -> str:
    rows = [
        _cell(reference(line), "text-align:left;opacity:0.7")
        + _cell(str(line.left), "text-align:right")
        + _cell(str(line.node), "text-align:center;font-weight:bold")
        + _cell(str(line.right), "text-align:left")
        for line in hits.lines(0, SHOWN_ROWS, attributes=())
    ]
    caption = f"{hits.query}: {', '.join(summary(hits))}"
    caption += f"; the first {SHOWN_ROWS} are shown" * (len(hits) > SHOWN_ROWS)
    return _table(caption, rows, hits.notes)


def table_html(table: Table[Any]) -> str:
    rows = ["".join(f"<th>{escape(name)}</th>" for name in heading(table)[:-1])]
    rows += ["".join(map(_figure, row[:-1])) for row in islice(records(table), SHOWN_ROWS)]
    return _table(f"{len(rows) - 1:,} of {table.total:,} rows", rows, table.notes)


def _figure(value: object) -> str:
    if isinstance(value, int | float):
        return _cell(format(value, "," if isinstance(value, int) else ",.2f"), "text-align:right")
    return _cell("" if value is None else str(value or NO_VALUE), "text-align:left")


def _cell(text: str, style: str) -> str:
    text = text if len(text) <= _LONGEST_CELL else f"{text[:_LONGEST_CELL]}…"
    return f'<td style="{style}"><bdi>{escape(text)}</bdi></td>'


def _table(caption: str, rows: Sequence[str], notes: Sequence[str]) -> str:
    """The classes keep Jupyter from setting what lies between two dollar signs as a formula."""
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    remarks = "".join(f"<p>{escape(note)}</p>" for note in notes)
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<table><caption>{escape(caption)}</caption>{body}</table>{remarks}</div>"
    )
