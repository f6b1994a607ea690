"""Turns a request's parameters into calls of the query service, for the caller's audience."""

from typing import Annotated

from fastapi import Depends

from corpusmith.lexicography.service.visible_analyser import visible_analyser
from corpusmith.morphology.analyser import Analyser
from corpusmith.query.hits import Hits
from corpusmith.query.limits import Limits
from corpusmith.query.selection import Selection
from corpusmith.query.service.profile import Profile
from corpusmith.query.service.reader import AudienceReader, SearchRequest, ShownHits
from corpusmith.web.access import Anyone, Caller
from corpusmith.web.parameters import Concordance, Part, Search


class CorpusReader:
    """Every search of the pages and the API goes through one of these."""

    def __init__(self, caller: Caller) -> None:
        site = caller.site
        self.caller = caller
        self.service = AudienceReader(
            site.workspace, site.searcher, caller.audience, site.profile, caller.has_left
        )

    @property
    def profile(self) -> Profile:
        return self.service.profile

    @property
    def limits(self) -> Limits:
        return self.service.limits

    def select(self, part: Part) -> Selection:
        return self.service.select(part.conditions, part.subcorpus, part.rest)

    def search(self, asked: Search) -> Hits:
        request = SearchRequest(
            asked.q,
            strategy=asked.strategy,
            match_case=asked.match_case,
            ignore_diacritics=asked.ignore_diacritics,
            near=asked.near,
            not_near=asked.not_near,
            distance=asked.distance,
            sample=asked.sample,
            seed=asked.seed,
        )
        return self.service.search(self.select(asked), request)

    def concordance(self, asked: Concordance, *, whole_nodes: bool = False) -> ShownHits:
        hits = self.search(asked)
        return self.service.concordance(hits, asked.sort, asked.reverse, whole_nodes=whole_nodes)

    def analyser(self) -> Analyser | None:
        return visible_analyser(self.caller.site.workspace, self.caller.audience)


async def _reader(caller: Anyone) -> CorpusReader:
    return CorpusReader(caller)


Reading = Annotated[CorpusReader, Depends(_reader)]
