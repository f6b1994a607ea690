"""Turns a request's parameters into calls of the query service, for the caller's audience."""

from typing import Annotated

from fastapi import Depends, Request

from corpusmith.core.errors import UsageError
from corpusmith.lexicography.service.visible_analyser import visible_analyser
from corpusmith.morphology.analyser import Analyser
from corpusmith.query.hits import Hits
from corpusmith.query.limits import Limits
from corpusmith.query.selection import Selection
from corpusmith.query.service.profile import Profile
from corpusmith.query.service.reader import AudienceReader, ShownHits
from corpusmith.query.service.search_request import SearchRequest
from corpusmith.web.access import Anyone, Caller
from corpusmith.web.parameters import LONGEST_QUERY, Concordance, Part, Search


class CorpusReader:
    """Every search of the pages and the API goes through one of these."""

    def __init__(self, caller: Caller, concordance_view: str = "") -> None:
        site = caller.site
        self.caller = caller
        self.concordance_view = concordance_view
        """The concordance's own options as a query string, which a statistic's page hands back."""
        self.service = AudienceReader(
            site.workspace, site.searcher, caller.audience, site.profile, caller.has_left
        )

    @property
    def profile(self) -> Profile:
        return self.service.profile

    @property
    def limits(self) -> Limits:
        return self.service.limits

    def in_corpus(self, name: str) -> "CorpusReader":
        """The same caller's reader of another corpus in the library; with no name, this one."""
        if not name:
            return self
        if not (site := self.caller.corpora().get(name)):
            raise UsageError(f'There is no other corpus "{name}".')
        return CorpusReader(self.caller.at(site))

    def select(self, part: Part) -> Selection:
        return self.service.select(part.conditions, part.subcorpus, part.rest)

    def search(self, asked: Search) -> Hits:
        request = SearchRequest(
            asked.q,
            strategy=asked.strategy,
            match_case=asked.match_case,
            ignore_diacritics=asked.ignore_diacritics,
            steps=asked.step,
        )
        return self.service.search(self.select(asked), request)

    def concordance(self, asked: Concordance, *, whole_nodes: bool = False) -> ShownHits:
        hits = self.search(asked)
        return self.service.concordance(hits, asked.sort, asked.reverse, whole_nodes=whole_nodes)

    def analyser(self) -> Analyser | None:
        return visible_analyser(self.caller.site.workspace, self.caller.audience)


async def _reader(caller: Anyone, request: Request) -> CorpusReader:
    return CorpusReader(caller, request.query_params.get("concordance", "")[:LONGEST_QUERY])


Reading = Annotated[CorpusReader, Depends(_reader)]
