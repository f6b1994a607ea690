"""The corpus as one caller may read it. Every search of the pages and the API goes through here."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated

from fastapi import Depends

from corpusmith.core.errors import UsageError, suggest
from corpusmith.lexicography.service.dictionary import STEM_LIST
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.service.analysers import corpus_analyser
from corpusmith.query.concordance import Line
from corpusmith.query.cqp.query_builder import as_cqp
from corpusmith.query.hit_quota import rationed, shortened
from corpusmith.query.hits import Hits
from corpusmith.query.limits import Limits
from corpusmith.query.selection import Selection
from corpusmith.query.service.profile import Profile
from corpusmith.web.access import Anyone, Caller
from corpusmith.web.parameters import Concordance, Part, Search

LONGEST_NODE = 200


@dataclass(frozen=True)
class Shown:
    """The hits of a search, and those of them that may be shown."""

    total: int
    per_million: float
    query: str
    hits: Hits
    notes: tuple[str, ...]


class CorpusReader:
    def __init__(self, caller: Caller) -> None:
        self.caller = caller
        self._site, self._workspace = caller.site, caller.site.workspace
        self._settings = self._workspace.settings

    @cached_property
    def profile(self) -> Profile:
        return self._site.profile(self.caller.audience)

    @cached_property
    def limits(self) -> Limits:
        allowed = self._settings.query if self.caller.editor else self._settings.web
        return Limits(allowed.seconds, allowed.megabytes, self.caller.has_left)

    def select(self, part: Part) -> Selection:
        # Checked here, because the searcher's own hint would name private subcorpora.
        if part.subcorpus and part.subcorpus not in self.profile.subcorpora:
            hint = suggest(part.subcorpus, self.profile.subcorpora)
            raise UsageError(f'There is no subcorpus "{part.subcorpus}". {hint}')
        searcher, audience = self._site.searcher, self.caller.audience
        selection = searcher.select(audience, part.conditions, part.subcorpus or None)
        return selection.rest() if part.rest else selection

    def search(self, asked: Search) -> Hits:
        selection, limits = self.select(asked), self.limits
        flags = "c" * (not asked.match_case) + "d" * asked.ignore_diacritics

        def written(query: str) -> str:
            return as_cqp(query, selection.attributes, flags)

        hits = selection.query(written(asked.q), strategy=asked.strategy, limits=limits)
        window = {"left": asked.distance, "right": asked.distance}
        for other, exclude in ((asked.near, False), (asked.not_near, True)):
            if other.strip():
                hits = hits.filter(
                    written(other), **window, within=None, exclude=exclude, limits=limits
                )
        if asked.sample is not None:
            hits = hits.sample(asked.sample, seed=asked.seed, limits=limits)
        return hits

    def concordance(self, asked: Concordance, *, whole_nodes: bool = False) -> Shown:
        """Only an editor can have ``whole_nodes``."""
        found = self.search(asked)
        hits = allowed = rationed(found)
        notes = list(found.notes)
        if withheld := len(found) - len(allowed):
            notes.append(
                f"Counted but not shown: {withheld:,} of the hits. They are in texts that may be "
                "quoted only a little at a time."
            )
        if not (whole_nodes and self.caller.editor):
            longest = self._capped(LONGEST_NODE)
            if (hits := shortened(allowed, longest)) is not allowed:
                notes.append(f"Of a longer hit, the first {longest} tokens are shown.")
        if asked.sort or asked.reverse:
            hits = hits.sort(asked.sort or "node", reverse=asked.reverse, limits=self.limits)
        return Shown(len(found), found.per_million, found.query, hits, tuple(notes))

    def lines(self, shown: Shown, start: int, stop: int | None, context: int) -> Iterator[Line]:
        lines = shown.hits.lines(start, stop, context=self._capped(context))
        return lines if self.caller.editor else map(_placed_in_text, lines)

    def analyser(self) -> Analyser | None:
        """A visitor's lacks the corpus's dictionary, which was drawn from uncleared texts too."""
        spec = corpus_analyser(self._workspace)
        if spec and not self.caller.editor:
            private = str(self._workspace.folder / STEM_LIST)
            spec = replace(spec, sources=tuple(name for name in spec.sources if name != private))
        return spec.load() if spec and spec.sources else None

    def _capped(self, tokens: int) -> int:
        return tokens if self.caller.editor else min(tokens, self._settings.web.context)


async def _reader(caller: Anyone) -> CorpusReader:
    return CorpusReader(caller)


Reading = Annotated[CorpusReader, Depends(_reader)]


def _placed_in_text(line: Line) -> Line:
    """Corpus positions count the hidden texts too, and so would tell their sizes."""
    start = line.first - line.offset
    target = None if line.target is None else line.target - start
    return replace(line, first=line.offset, last=line.last - start, target=target)
