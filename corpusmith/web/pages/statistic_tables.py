"""A statistic as a table in which every figure leads to its concordance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from corpusmith.query.statistics.listing import ALPHABET
from corpusmith.query.statistics.table import Table, figures_to_read, values_of

HEADINGS = {
    "count": "Count",
    "percent": "Percent",
    "per_million": "Per million",
    "documents": "Texts",
    "dispersion": "Dispersion (DP)",
    "arf": "ARF",
    "low": "95% from",
    "high": "95% to",
    "tokens": "Tokens",
    "texts": "Texts",
    "periods": "Periods",
    "slope": "Slope per million",
    "change": "Change (%)",
    "score": "Trend (z)",
    "observed": "In the windows",
    "expected": "Expected",
    "frequency": "In all",
    "logdice": "logDice",
    "log_likelihood": "Log-likelihood",
    "mi": "MI",
    "t_score": "T-score",
    "reference_count": "Reference count",
    "reference_per_million": "Reference per million",
    "simple_maths": "Simple maths",
    "log_ratio": "Log ratio",
}

Linker = Callable[[Any, str], str]
"""Gives the address that a row's figure of this name leads to; empty for none."""


class Figure(NamedTuple):
    name: str
    number: float | None
    address: str


class LinkedRow(NamedTuple):
    labels: Sequence[str]
    figures: Sequence[Figure]
    bar: float


@dataclass(frozen=True)
class LinkedTable:
    table: Table[Any]
    link: Linker
    chart: str = ""
    """SVG to be shown above it."""

    @property
    def labels(self) -> list[tuple[str, str]]:
        """For each column of values, the ``sort`` for its alphabet and its heading."""
        return [(name if n else ALPHABET, name) for n, name in enumerate(self.table.names)]

    @property
    def headings(self) -> dict[str, str]:
        return {name: HEADINGS[name] for name in figures_to_read(self.table)}

    def rows(self) -> list[LinkedRow]:
        names = list(self.headings)
        return [
            LinkedRow(
                values_of(row),
                [Figure(name, getattr(row, name), self.link(row, name)) for name in names],
                abs(getattr(row, self.table.charted)),
            )
            for row in self.table
        ]
