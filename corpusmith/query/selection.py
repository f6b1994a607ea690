"""A selection: the corpus, or a part of it, as one audience sees it at one moment."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from corpusmith.query.hits import Hits
from corpusmith.query.limits import Limits
from corpusmith.query.match_set import search
from corpusmith.query.positions import run_starts
from corpusmith.query.statistics.dictionary_methods import CountableTexts
from corpusmith.query.visible.search_context import SearchContext

if TYPE_CHECKING:
    from corpusmith.query.statistics.frequencies import Frequency
    from corpusmith.query.statistics.table import Table
    from corpusmith.query.statistics.trends import Trend


class Selection(CountableTexts):
    """The corpus or a part of it, to be queried and counted. Threads may share one.

    It keeps the index and the metadata that it was made with; select again to see later changes.
    """

    def __init__(self, context: SearchContext) -> None:
        self._context = context

    def __repr__(self) -> str:
        return f"<Selection of {self.tokens:,} tokens in {self.texts:,} texts>"

    @property
    def tokens(self) -> int:
        return self._context.tokens

    @property
    def texts(self) -> int:
        rows = (scope.visible.rows_at(scope.searched.starts) for scope in self._context.scopes)
        return sum(len(run_starts(own)) for own in rows)

    @property
    def attributes(self) -> Sequence[str]:
        """The attributes of tokens."""
        return self._context.catalogue.attributes

    @property
    def structures(self) -> Mapping[str, Sequence[str]]:
        """Each structure, with its attributes and fields."""
        return self._context.catalogue.structures

    @property
    def translations(self) -> Mapping[str, Sequence[str]]:
        """Each language into which texts are translated, with the attributes of its tokens."""
        return {code: own.attributes for code, own in self._context.catalogue.translations.items()}

    def query(
        self, query: str, *, strategy: str = "standard", limits: Limits | None = None
    ) -> Hits:
        """The hits of a CQP query, or of plain words."""
        return Hits(search(self._context, query, strategy, self._context.budget(limits)))

    def rest(self) -> Selection:
        """What the audience may see of the corpus outside this selection."""
        return Selection(self._context.rest())

    def frequencies(
        self,
        by: str | Sequence[str] = "word",
        *,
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
        """The tokens, counted by attributes or fields. Without ``dispersion`` it is quicker.

        As in every list, ``pattern`` is a regular expression that one of a row's values must
        match, and ``sort`` is a figure (highest first), or ``value`` for the language's alphabet.
        """
        from corpusmith.query.statistics.frequencies import token_frequencies
        from corpusmith.query.statistics.listing import Listing

        listing = Listing(ignore_case, min_count, limit, dispersion, pattern, sort, reverse, offset)
        context = self._context.quotable if self._context.shows_words(by) else self._context
        return token_frequencies(context, by, listing, self._context.budget(limits))

    def trends(
        self,
        attribute: str = "word",
        *,
        period: str = "year",
        field: str | None = None,
        ignore_case: bool = False,
        min_count: int = 5,
        pattern: str | None = None,
        sort: str | None = None,
        reverse: bool = False,
        offset: int = 0,
        limit: int | None = None,
        limits: Limits | None = None,
    ) -> Table[Trend]:
        """The words that are rising over the years, months or decades; reversed, those falling.

        ``field`` has the dates; by default it is ``date`` or ``year``.
        """
        from corpusmith.query.statistics.listing import Listing
        from corpusmith.query.statistics.trends import trends

        listing = Listing(ignore_case, min_count, limit, False, pattern, sort, reverse, offset)
        context = self._context.quotable
        return trends(context, attribute, (period, field), listing, context.budget(limits))
