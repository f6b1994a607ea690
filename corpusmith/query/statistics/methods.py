"""The statistics that a selection and hits have in common. Each loads its code when it is used."""

from __future__ import annotations

from typing import TYPE_CHECKING

from corpusmith.query.limits import Limits
from corpusmith.query.match_set import MatchSet
from corpusmith.query.statistics.focus import Focus
from corpusmith.query.visible.search_context import SearchContext

if TYPE_CHECKING:
    from corpusmith.query.statistics.frequencies import Frequency
    from corpusmith.query.statistics.keywords import Keyword
    from corpusmith.query.statistics.sketch_differences import SketchDifference
    from corpusmith.query.statistics.sketches import Sketch
    from corpusmith.query.statistics.table import Table


class Countable:
    """The base of ``Selection`` and ``Hits``."""

    _context: SearchContext
    _found: MatchSet | None = None

    def ngrams(
        self,
        size: int = 2,
        attribute: str = "word",
        *,
        within: str | None = None,
        ignore_case: bool = False,
        min_count: int = 2,
        pattern: str | None = None,
        sort: str | None = None,
        reverse: bool = False,
        offset: int = 0,
        limit: int | None = None,
        dispersion: bool = True,
        limits: Limits | None = None,
    ) -> Table[Frequency]:
        """Runs of so many tokens; of hits, the runs that share a token with one.

        None crosses the structure ``within``, which by default is the sentence if there are any.
        """
        from corpusmith.query.statistics.listing import Listing
        from corpusmith.query.statistics.ngrams import ngrams

        listing = Listing(ignore_case, min_count, limit, dispersion, pattern, sort, reverse, offset)
        return ngrams(self._focus, size, attribute, within, listing, self._context.budget(limits))

    def keywords(
        self,
        reference: Countable | None = None,
        attribute: str = "word",
        *,
        measure: str = "simple-maths",
        smoothing: float = 1,
        ignore_case: bool = False,
        min_count: int = 3,
        pattern: str | None = None,
        sort: str | None = None,
        reverse: bool = False,
        offset: int = 0,
        limit: int | None = None,
        limits: Limits | None = None,
    ) -> Table[Keyword]:
        """What is commoner here than in a reference, which may be of another corpus.

        By default that is the rest: of the corpus for a selection, of the selection for hits.
        ``measure`` is ``simple-maths``, ``log-likelihood`` or ``log-ratio``.
        """
        from corpusmith.query.statistics.keywords import keywords
        from corpusmith.query.statistics.listing import Listing

        other = None if reference is None else reference._focus
        listing = Listing(ignore_case, min_count, limit, False, pattern, sort, reverse, offset)
        budget = self._context.budget(limits)
        return keywords(self._focus, other, attribute, (measure, smoothing), listing, budget)

    def sketch(
        self,
        lemma: str,
        *,
        upos: str | None = None,
        min_count: int = 2,
        limit: int | None = 10,
        limits: Limits | None = None,
    ) -> Sketch:
        """A lemma's collocates by grammatical relation, at most ``limit`` in each.

        Any form of the lemma will do. Of hits, only the instances that share a token with one are
        counted.
        """
        from corpusmith.query.statistics.listing import Listing
        from corpusmith.query.statistics.sketches import sketch

        listing = Listing(False, min_count, limit, dispersion=False)
        return sketch(self._focus, lemma, upos, listing, self._context.budget(limits))

    def sketch_difference(
        self,
        lemma: str,
        versus: str | None = None,
        *,
        reference: Countable | None = None,
        upos: str | None = None,
        min_count: int = 2,
        limit: int | None = 10,
        limits: Limits | None = None,
    ) -> SketchDifference:
        """A lemma's sketch beside that of another lemma, or beside its own in a ``reference``.

        A collocate is listed if it has ``min_count`` on either side.
        """
        from corpusmith.query.statistics.listing import Listing
        from corpusmith.query.statistics.sketch_differences import sketch_difference

        sides = self._focus, None if reference is None else reference._focus
        listing, budget = Listing(False, min_count, limit), self._context.budget(limits)
        return sketch_difference(sides, (lemma, versus), upos, listing, budget)

    @property
    def _focus(self) -> Focus:
        return Focus(self._context.quotable, self._found)
