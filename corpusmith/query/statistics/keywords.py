"""Keywords: what is commoner in one body of text than in another."""

from dataclasses import dataclass

import numpy as np

from corpusmith.core.errors import UsageError
from corpusmith.query.cqp.query_builder import equals
from corpusmith.query.limits import Budget
from corpusmith.query.regions import Regions
from corpusmith.query.statistics import measures
from corpusmith.query.statistics.focus import Focus
from corpusmith.query.statistics.listing import Candidates, Listing, check_measure
from corpusmith.query.statistics.table import Table
from corpusmith.query.statistics.vocabulary import Vocabulary

MEASURES = ("simple-maths", "log-likelihood", "log-ratio")


@dataclass(frozen=True, slots=True)
class Keyword:
    value: str
    count: int
    per_million: float
    reference_count: int
    reference_per_million: float
    simple_maths: float
    log_likelihood: float
    log_ratio: float
    query: str
    reference_query: str
    """Gives ``reference_count`` hits in the reference's selection.

    With no reference, that is ``rest()`` for a selection, and for hits their own selection.
    """


def keywords(
    focus: Focus,
    reference: Focus | None,
    name: str,
    scoring: tuple[str, float],
    listing: Listing,
    budget: Budget,
) -> Table[Keyword]:
    """``scoring`` is the measure to sort by, and the smoothing of simple maths."""
    measure, smoothing = scoring
    check_measure(measure, MEASURES)
    if not smoothing > 0:
        raise UsageError("The smoothing of simple maths must be above 0.")
    ours, theirs = focus.context, (reference or focus).context
    attribute = ours.catalogue.token_attribute(name)
    if theirs.catalogue.token_attribute(name) != attribute:
        raise UsageError(
            f'"{name}" does not stand for the same attribute in the reference corpus. '
            "Name one that both have, such as word, lemma or upos."
        )
    others = _rest(focus) if reference is None else reference.regions
    size, other_size = (sum(own.size for own in regions) for regions in (focus.regions, others))
    if size and not other_size:
        raise UsageError(
            "Keywords need something to compare with, and the reference is empty. "
            "Choose a part of the corpus, or name another part or corpus as the reference."
        )
    folding = ours.catalogue.folding if listing.ignore_case else None
    vocabulary = Vocabulary([*ours.scopes, *theirs.scopes], attribute, folding)
    totals = vocabulary.totals(ours.scopes, focus.regions, budget)
    other_totals = vocabulary.totals(theirs.scopes, others, budget)[: len(totals)]
    is_commoner = totals * float(other_size) > other_totals * float(size)
    codes = np.flatnonzero((totals >= listing.min_count) & is_commoner)
    counts = totals[codes], size, other_totals[codes], other_size
    rates, other_rates = 1e6 * counts[0] / max(size, 1), 1e6 * counts[2] / max(other_size, 1)
    columns = {
        "count": counts[0],
        "per_million": rates,
        "reference_count": counts[2],
        "reference_per_million": other_rates,
        "simple_maths": measures.simple_maths(rates, other_rates, smoothing),
        "log_likelihood": measures.keyness(*counts),
        "log_ratio": measures.log_ratio(*counts),
    }
    chosen, total = Candidates(ours, [vocabulary], [codes], columns).choose(
        measure, listing, budget
    )
    figures = (column[chosen].tolist() for column in columns.values())
    rows = []
    for value, *own in zip(vocabulary.values(codes[chosen]), *figures, strict=True):
        token = f"[{equals(attribute, value, listing.ignore_case)}]"
        other = reference.narrow(token) if reference else focus.narrow(token, is_negated=True)
        rows.append(Keyword(value, *own, query=focus.narrow(token), reference_query=other))  # type: ignore[misc]
    charted = listing.charted(list(columns), measure.replace("-", "_"))
    return Table(tuple(rows), total, (name,), tuple(columns), charted)


def _rest(focus: Focus) -> list[Regions]:
    return [
        (scope.searched if focus.found else scope.visible.quotable).without(own)
        for scope, own in zip(focus.context.scopes, focus.regions, strict=True)
    ]
