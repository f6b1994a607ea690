"""Searches on behalf of one audience, and decides how much of the result it is shown.

The searcher has already hidden the texts and fields that the audience may not see. What is left
to decide here is quantity: time and memory, the width of a line, and the number of lines.
"""

import logging
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from corpusmith.core.errors import UsageError, suggest
from corpusmith.core.view import Audience, Where
from corpusmith.query.concordance.interlinear import Interlinear, interlinear_of
from corpusmith.query.concordance.lines import Line, narrowed
from corpusmith.query.concordance.trees import WIDEST_TREE, Tree, tree_of
from corpusmith.query.hits import Hits
from corpusmith.query.limits import Limits
from corpusmith.query.selection import Selection
from corpusmith.query.service.hit_quota import shortened, within_quota
from corpusmith.query.service.profile import Profile
from corpusmith.query.service.search_request import SearchRequest, run_search
from corpusmith.query.service.searcher import Searcher
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

LONGEST_NODE = 200


@dataclass(frozen=True)
class ShownHits:
    """The hits of a search, and those of them that may be shown."""

    found: Hits
    """All of them: to be counted, and never shown."""
    hits: Hits
    notes: tuple[str, ...]

    @property
    def total(self) -> int:
        return len(self.found)

    @property
    def sizes(self) -> tuple[int, ...]:
        """The number of hits before each filter, and after the last."""
        return (*self.found._found.earlier_sizes, self.total)


class AudienceReader:
    """Serves one request. ``profile_of`` is called only if a profile is needed."""

    def __init__(
        self,
        workspace: Workspace,
        searcher: Searcher,
        audience: Audience,
        profile_of: Callable[[Audience], Profile],
        cancel: threading.Event | None = None,
    ) -> None:
        self._searcher, self._audience, self._profile_of = searcher, audience, profile_of
        self._settings = workspace.settings
        self._is_owner = audience is Audience.OWNER
        allowed = self._settings.query if self._is_owner else self._settings.web
        self.limits = Limits(allowed.seconds, allowed.megabytes, cancel)

    @cached_property
    def profile(self) -> Profile:
        return self._profile_of(self._audience)

    @property
    def download_limit(self) -> int | None:
        """The most hits that one download may have; None for no limit."""
        return None if self._is_owner else self._settings.web.download_hits

    def select(self, where: Where | None, subcorpus: str = "", rest: bool = False) -> Selection:
        # Checked here, because the searcher's own hint would name private subcorpora.
        if subcorpus and subcorpus not in self.profile.subcorpora:
            hint = suggest(subcorpus, self.profile.subcorpora)
            raise UsageError(f'There is no subcorpus "{subcorpus}". {hint}')
        selection = self._searcher.select(self._audience, where, subcorpus or None)
        return selection.rest() if rest else selection

    def search(self, selection: Selection, request: SearchRequest) -> Hits:
        return run_search(selection, request, self.limits)

    def sentences_of(self, selection: Selection, hits: Hits) -> Hits:
        """The sentences that have the hits; failing those, the paragraphs, turns or texts."""
        around = next(name for name in ("s", "p", "u", "text") if name in selection.structures)
        return selection.query(f"{hits.query} expand to {around}", limits=self.limits)

    def concordance(
        self,
        found: Hits,
        sort: Sequence[str] = (),
        reverse: bool = False,
        *,
        whole_nodes: bool = False,
    ) -> ShownHits:
        """Only the owner can have ``whole_nodes``."""
        hits = allowed = within_quota(found)
        notes = list(found.notes)
        if withheld := len(found) - len(allowed):
            logger.debug("%d of %d hits are over the quota", withheld, len(found))
            notes.append(
                f"Counted but not shown: {withheld:,} of the hits. They are in texts of which "
                "only a part may be quoted."
            )
        if not (whole_nodes and self._is_owner):
            longest = self._capped(LONGEST_NODE)
            if (hits := shortened(allowed, longest)) is not allowed:
                notes.append(f"Of a longer hit, the first {longest} tokens are shown.")
        if sort or reverse:
            hits = hits.sort(*sort, reverse=reverse, limits=self.limits)
        return ShownHits(found, hits, tuple(notes))

    def lines(
        self,
        shown: ShownHits,
        start: int,
        stop: int | None,
        context: int | str,
        references: Sequence[str] = (),
        shown_attributes: Sequence[str] = (),
    ) -> Iterator[Line]:
        """Tokens have all their attributes, and the aliases among ``shown_attributes``."""
        attributes = [*self.profile.whole.attributes]
        attributes += [name for name in shown_attributes if name in self.profile.attributes]
        context = self._capped(context) if isinstance(context, int) else context
        lines = shown.hits.lines(
            start, stop, context=context, attributes=attributes, references=references
        )
        if self._is_owner:
            return lines
        return (_placed_in_text(narrowed(line, self._settings.web.context)) for line in lines)

    def tree(self, shown: ShownHits, number: int) -> Tree:
        return tree_of(shown.hits._found, number, self._capped(WIDEST_TREE))

    def interlinear(self, shown: ShownHits, number: int) -> Interlinear:
        return interlinear_of(shown.hits._found, number, self._capped(LONGEST_NODE))

    def _capped(self, tokens: int) -> int:
        return tokens if self._is_owner else min(tokens, self._settings.web.context)


def _placed_in_text(line: Line) -> Line:
    """Corpus positions count the hidden texts too, and so would tell their sizes."""
    start = line.first - line.offset
    target = None if line.target is None else line.target - start
    return replace(line, first=line.offset, last=line.last - start, target=target)
