"""Gathers what a release's datasheet and OLAC record say, from what the release may show.

Sizes, sources, dates and speakers are counted from the texts as they are written out. The store is
asked only about texts in the release's view, so no other text changes a byte of the result.
"""

import json
from collections import Counter
from collections.abc import Iterable, Iterator

from corpusmith.core.document import Document
from corpusmith.core.view import Audience, Where
from corpusmith.corpora.deposit.facts import Contents, Facts, History
from corpusmith.corpora.service.export_texts import ExportSource
from corpusmith.corpora.service.release_tools import tools_of
from corpusmith.corpora.translations.bitexts import ParallelText
from corpusmith.corpora.writers.export_set import ExportText
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace

_AMONG = "IN (SELECT value FROM json_each(?))"


class ReleaseSource(ExportSource):
    """The texts of a release, which are counted as they are handed out."""

    def __init__(self, workspace: Workspace, where: Where | None, subcorpus: str | None) -> None:
        super().__init__(workspace, Audience.RELEASE, where, subcorpus)
        self.is_selection = bool(where or subcorpus)
        self._contents = Contents()
        self._written: list[int] = []

    def counted(
        self, text: int, document: Document, speakers: dict[str, dict[str, str]]
    ) -> ExportText:
        entry = super().counted(text, document, speakers)
        self._contents.add(entry)
        self._written.append(text)
        return entry

    def counting(self, texts: Iterable[ParallelText]) -> Iterator[ParallelText]:
        for text in texts:
            self._contents.translations.update(version.language for version, _ in text.translations)
            yield text

    def facts(self, format: str, has_terms: bool) -> Facts:
        """Ask once the texts have been written."""
        workspace, settings = self.workspace, self.workspace.settings
        sql = f"SELECT stages FROM texts WHERE id {_AMONG}"
        masks = [mask for (mask,) in workspace.store.execute(sql, (json.dumps(self._written),))]
        worked_on = Counter({stage: sum(mask >> stage & 1 for mask in masks) for stage in Stage})
        history = self._history(came_annotated=len(masks) - worked_on[Stage.ANNOTATE])
        has_divided = history.came_divided < worked_on[Stage.ANNOTATE]
        return Facts(
            title=workspace.title,
            about=settings.web.about,
            language=workspace.language.code,
            citation=settings.release,
            format=format,
            contents=self._contents,
            history=history,
            tools=list(tools_of(workspace, worked_on, bool(self.unbuilt()), has_divided)),
            licence=settings.rights.licence,
            has_terms=has_terms,
            conditions=self.counts.conditions,
            is_selection=self.is_selection,
        )

    def _history(self, came_annotated: int) -> History:
        store, written = self.workspace.store, (json.dumps(self._written),)
        crawled, first, last = store.execute(
            f"SELECT sum(origin = 'crawl'), min(added), max(added) FROM texts WHERE id {_AMONG}",
            written,
        ).fetchone()
        drops = f"""SELECT reason, count(*) FROM drops
            WHERE text {_AMONG} AND (paragraph IS NULL) = ? GROUP BY reason"""
        blocks = f"""SELECT each.key, sum(each.value) FROM removed_blocks, json_each(counts) AS each
            WHERE text {_AMONG} GROUP BY each.key"""
        paragraphs = Counter(dict(store.execute(drops, (*written, False))))
        paragraphs.update(dict(store.execute(blocks, written)))
        divided = f"""SELECT count(*) FROM texts JOIN results ON results.text = texts.id
            WHERE texts.id {_AMONG} AND stages >> ? & 1 AND stage = ? AND results.tokens > 0"""
        cleared = json.dumps(list(self.view.texts()))
        return History(
            crawled,
            (first[:7], last[:7]),
            came_annotated,
            store.scalar(divided, (*written, Stage.ANNOTATE, Stage.ORIGINAL)),
            store.scalar(f"SELECT count(*) FROM corrections WHERE text {_AMONG}", written),
            dict(store.execute(drops, (cleared, True))),
            paragraphs,
        )
