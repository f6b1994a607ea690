"""Hits and tables as pandas data frames, and as the HTML that Jupyter shows for them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING

from corpusmith.core.errors import missing_extra
from corpusmith.query.concordance.formats import reference
from corpusmith.query.concordance.lines import Line

if TYPE_CHECKING:
    from pandas import DataFrame

SHOWN_ROWS = 20
_LONGEST_CELL = 300


def data_frame(columns: Sequence[object], rows: Iterable[Sequence[object]]) -> DataFrame:
    try:
        import pandas
    except ImportError:
        raise missing_extra("to_pandas()", "pandas") from None
    return pandas.DataFrame(list(rows), columns=list(columns))


def lines_html(caption: str, lines: Iterable[Line], notes: Sequence[str]) -> str:
    rows = [
        _cell(reference(line), "text-align:left;opacity:0.7")
        + _cell(str(line.left), "text-align:right")
        + _cell(str(line.node), "text-align:center;font-weight:bold")
        + _cell(str(line.right), "text-align:left")
        for line in lines
    ]
    return _table(caption, rows, notes)


def table_html(
    caption: str, heading: Sequence[str], rows: Iterable[Sequence[object]], notes: Sequence[str]
) -> str:
    first = "".join(f"<th>{escape(name)}</th>" for name in heading)
    return _table(caption, [first, *("".join(map(_figure, row)) for row in rows)], notes)


def _figure(value: object) -> str:
    if isinstance(value, int | float):
        return _cell(format(value, "," if isinstance(value, int) else ",.2f"), "text-align:right")
    return _cell("" if value is None else str(value), "text-align:left")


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
