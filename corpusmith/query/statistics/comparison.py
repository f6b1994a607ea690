"""The rate of one query in each of several corpora, with the intervals of ``distribution``."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from corpusmith.core.errors import CorpusmithError
from corpusmith.query.limits import Limits
from corpusmith.query.statistics.distribution import FIGURES, Share
from corpusmith.query.statistics.table import OF_SAMPLE

if TYPE_CHECKING:
    from corpusmith.query.hits import Hits


@dataclass(frozen=True)
class Compared:
    """One corpus's hits, or else why it has no answer."""

    name: str
    share: Share | None
    notes: tuple[str, ...] = ()
    error: CorpusmithError | None = None


def compare(searches: Mapping[str, Callable[[], "Hits"]], limits: Limits | None) -> list[Compared]:
    """A corpus that cannot answer, as for lack of an attribute, does not stop the others.

    If none can, the fault is the query's, and the first error is raised.
    """
    rows = []
    for name, search in searches.items():
        try:
            hits = search()
            notes = (*hits.notes, *[OF_SAMPLE] * (hits.sampled_from is not None))
            rows.append(Compared(name, hits.rate(limits=limits), notes))
        except CorpusmithError as error:
            rows.append(Compared(name, None, error=error))
    errors = [row.error for row in rows if row.error]
    if errors and len(errors) == len(rows):
        raise errors[0]
    return rows


def comparison_table(rows: Sequence[Compared]) -> tuple[list[str], list[list[object]]]:
    """The heading and the rows. A corpus with no answer has no figures."""
    return ["corpus", *FIGURES], [
        [row.name, *(getattr(row.share, name, "") for name in FIGURES)] for row in rows
    ]
