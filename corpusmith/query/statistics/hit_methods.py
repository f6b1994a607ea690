"""The statistics that only hits have. Each loads its code when it is used."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from corpusmith.query.limits import Limits
from corpusmith.query.match_set import MatchSet
from corpusmith.query.statistics.methods import Countable

if TYPE_CHECKING:
    from corpusmith.query.statistics.collocations import Collocate
    from corpusmith.query.statistics.distribution import Share
    from corpusmith.query.statistics.frequencies import Frequency
    from corpusmith.query.statistics.table import Table
    from corpusmith.query.translations.equivalents import Equivalent


class CountableHits(Countable):
    """The base of ``Hits``."""

    _found: MatchSet

    def frequencies(
        self,
        by: str | Sequence[str] = "word",
        *,
        at: str | int = "node",
        ignore_case: bool = False,
        min_count: int = 1,
        pattern: str | None = None,
        sort: str | None = None,
        reverse: bool = False,
        offset: int = 0,
        limit: int | None = None,
        dispersion: bool = True,
        limits: Limits | None = None,
    ) -> Table[Frequency]:
        """The hits, counted by attributes or fields. Without ``dispersion`` it is quicker.

        ``at`` is ``node`` for all of a hit's tokens, ``match``, ``matchend``, ``target``,
        ``keyword``, or an offset: -1 is the token before the hit and 1 the one after it.
        For a tree query it may be a label, and ``by`` may name several: ``a.lemma``, ``b.lemma``.
        """
        from corpusmith.query.statistics.frequencies import hit_frequencies
        from corpusmith.query.statistics.listing import Listing

        listing = Listing(ignore_case, min_count, limit, dispersion, pattern, sort, reverse, offset)
        names = [self._found.labelled(name)[1] for name in ([by] if isinstance(by, str) else by)]
        found = self._found.quotable if self._context.shows_words(names) else self._found
        return hit_frequencies(found, by, at, listing, self._context.budget(limits))

    def collocations(
        self,
        attribute: str = "word",
        *,
        left: int = 5,
        right: int = 5,
        within: str | None = None,
        measure: str = "logdice",
        expected: str = "window",
        ignore_case: bool = False,
        min_count: int = 3,
        pattern: str | None = None,
        sort: str | None = None,
        reverse: bool = False,
        offset: int = 0,
        limit: int | None = None,
        limits: Limits | None = None,
    ) -> Table[Collocate]:
        """What stands near the hits, by ``logdice``, ``log-likelihood``, ``mi`` or ``t-score``.

        Expected counts go by the tokens in the windows. With ``expected="hits"`` they go by the
        number of hits alone, as in Sketch Engine, and the scores are no tests of significance.
        """
        from corpusmith.query.statistics.collocations import collocations
        from corpusmith.query.statistics.listing import Listing

        listing = Listing(ignore_case, min_count, limit, False, pattern, sort, reverse, offset)
        budget = self._context.budget(limits)
        found, scoring = self._found.quotable, (measure, expected)
        return collocations(found, attribute, (left, right, within), scoring, listing, budget)

    def translations(
        self,
        language: str | None = None,
        attribute: str = "word",
        *,
        ignore_case: bool = False,
        min_count: int = 1,
        pattern: str | None = None,
        sort: str | None = None,
        reverse: bool = False,
        offset: int = 0,
        limit: int | None = None,
        limits: Limits | None = None,
    ) -> Table[Equivalent]:
        """The words that translate the hits, counted. By default in a language that has them."""
        from corpusmith.query.statistics.listing import Listing
        from corpusmith.query.translations.equivalents import equivalents

        listing = Listing(ignore_case, min_count, limit, False, pattern, sort, reverse, offset)
        budget = self._context.budget(limits)
        return equivalents(self._found.quotable, language, attribute, listing, budget)

    def rate(self, *, limits: Limits | None = None) -> Share:
        """The hits per million of all searched tokens, with a confidence interval.

        It is for setting beside the same query's rate in another corpus.
        """
        from corpusmith.query.statistics.distribution import overall

        return overall(self._found, self._context.budget(limits))

    def distribution(
        self,
        by: str,
        *,
        pattern: str | None = None,
        sort: str | None = None,
        reverse: bool = False,
        offset: int = 0,
        limit: int | None = None,
        limits: Limits | None = None,
    ) -> Table[Share]:
        """The hits per million tokens of each value of a field, with confidence intervals.

        Values with no hit have a row, and so have the hits in texts with no value.
        """
        from corpusmith.query.statistics.distribution import distribution
        from corpusmith.query.statistics.listing import Listing

        listing = Listing(limit=limit, pattern=pattern, sort=sort, reverse=reverse, offset=offset)
        return distribution(self._found, by, listing, self._context.budget(limits))

    def timeline(
        self,
        period: str = "year",
        *,
        field: str | None = None,
        pattern: str | None = None,
        sort: str | None = None,
        reverse: bool = False,
        offset: int = 0,
        limit: int | None = None,
        limits: Limits | None = None,
    ) -> Table[Share]:
        """The distribution over each ``year``, ``month`` or ``decade`` that has texts.

        ``field`` has the dates; by default it is ``date`` or ``year``. The last rows are
        ``unclear``, for dates that lie in no one period, and the empty value, for no date.
        """
        from corpusmith.query.statistics.distribution import timeline
        from corpusmith.query.statistics.listing import Listing

        listing = Listing(limit=limit, pattern=pattern, sort=sort, reverse=reverse, offset=offset)
        return timeline(self._found, period, field, listing, self._context.budget(limits))
