"""A statistic as a table in which every figure leads to its concordance."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from corpusmith.query.statistics.table import Table

HEADINGS = {
    "count": "Count",
    "per_million": "Per million",
    "documents": "Texts",
    "dispersion": "Dispersion (DP)",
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

Linker = Callable[[Any], str]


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
    labels: Sequence[str]
    links: Mapping[str, Linker]
    """For each figure of a row, what gives the address of its concordance."""
    charted: str
    table: Table[Any]

    @property
    def headings(self) -> dict[str, str]:
        return {name: HEADINGS[name] for name in self.links}

    def rows(self) -> list[LinkedRow]:
        return [
            LinkedRow(
                _labels(row),
                [Figure(name, getattr(row, name), link(row)) for name, link in self.links.items()],
                getattr(row, self.charted),
            )
            for row in self.table
        ]

    def records(self) -> Iterator[list[object]]:
        yield [*self.labels, *self.links, "query"]
        for row in self.table:
            yield [*_labels(row), *(getattr(row, name) for name in self.links), row.query]


def _labels(row: Any) -> Sequence[str]:
    return row.values if hasattr(row, "values") else [row.value]
