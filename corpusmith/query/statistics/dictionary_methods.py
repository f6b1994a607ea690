"""What a selection offers to the makers of dictionaries. Each loads its code when it is used."""

from __future__ import annotations

from typing import TYPE_CHECKING

from corpusmith.query.limits import Limits
from corpusmith.query.statistics.methods import Countable

if TYPE_CHECKING:
    from corpusmith.query.selection import Selection
    from corpusmith.query.statistics.examples import GoodExamples
    from corpusmith.query.statistics.table import Table
    from corpusmith.query.statistics.terms import Term
    from corpusmith.query.statistics.thesaurus import Thesaurus


class CountableTexts(Countable):
    """The base of ``Selection``."""

    def thesaurus(
        self,
        word: str,
        attribute: str | None = None,
        *,
        contexts: str | None = None,
        ignore_case: bool = False,
        min_count: int = 2,
        limit: int | None = 20,
        limits: Limits | None = None,
    ) -> Thesaurus:
        """The words that are used as this one is, with the contexts that they share.

        By default they are lemmas if there are any, and ``contexts`` are ``dependencies`` if the
        word has any, and else ``neighbours``. The first call counts them; later ones are quick.
        """
        from corpusmith.query.statistics.listing import Listing
        from corpusmith.query.statistics.thesaurus import thesaurus

        listing, budget = Listing(ignore_case, min_count, limit), self._context.budget(limits)
        return thesaurus(self._context.quotable, word, attribute, contexts, listing, budget)

    def examples(
        self, word: str, *, upos: str | None = None, limit: int = 10, limits: Limits | None = None
    ) -> GoodExamples:
        """The sentences that would do best in a dictionary: whole, short and of common words.

        ``word`` is a lemma, found in all its forms; or a form, a phrase or a CQP query.
        """
        from corpusmith.query.statistics.examples import examples

        return examples(self._context, word, upos, limit, self._context.budget(limits))

    def terms(
        self,
        reference: Selection | None = None,
        attribute: str | None = None,
        *,
        longest: int = 4,
        smoothing: float = 1,
        min_count: int = 3,
        pattern: str | None = None,
        sort: str | None = None,
        reverse: bool = False,
        offset: int = 0,
        limit: int | None = None,
        limits: Limits | None = None,
    ) -> Table[Term]:
        """Phrases of two to ``longest`` words that are commoner here than in a reference.

        That is the rest of the corpus by default, and may be of another corpus. Phrases are
        counted by lemma if both sides have lemmas, and in any case of letters.
        """
        from corpusmith.query.statistics.listing import Listing
        from corpusmith.query.statistics.terms import terms

        other = None if reference is None else reference._context
        listing = Listing(True, min_count, limit, False, pattern, sort, reverse, offset)
        budget = self._context.budget(limits)
        return terms(self._context, other, attribute, (longest, smoothing), listing, budget)
