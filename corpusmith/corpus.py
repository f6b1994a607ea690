"""Corpus: the one front through which Python programs, commands and web pages reach a corpus.

A method hands its work to the pipeline or to a subject's service. It imports what it needs when it
is called, so that a query does not wait for the crawler to load.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from os import PathLike, fspath
from pathlib import Path
from typing import IO, TYPE_CHECKING

from corpusmith.core.progress import SILENT, Progress
from corpusmith.core.terminal import TerminalProgress
from corpusmith.core.view import Audience, Where
from corpusmith.storage.workspace import Workspace

if TYPE_CHECKING:
    from corpusmith.cleaning.service.review import Review
    from corpusmith.cleaning.service.site_losses import SiteLoss
    from corpusmith.core.document import Document
    from corpusmith.corpora.service.export import ExportReport
    from corpusmith.corpora.service.intake import AddReport
    from corpusmith.crawler.service.crawl import CrawlReport
    from corpusmith.lexicography.service.dictionary import DictionaryChanges
    from corpusmith.metadata.service import Metadata
    from corpusmith.parallel.service.translations import Translations
    from corpusmith.pipeline.status import Dropped, Status
    from corpusmith.query.concordance.lines import Line
    from corpusmith.query.hits import Hits
    from corpusmith.query.limits import Limits
    from corpusmith.query.selection import Selection
    from corpusmith.query.service.labels import Labels
    from corpusmith.query.service.saved_queries import Queries
    from corpusmith.query.service.searcher import Searcher
    from corpusmith.rights.service.permissions import Permissions
    from corpusmith.storage.service.erase import Erasure
    from corpusmith.storage.service.verify import Fault

AnyPath = str | PathLike[str]


class Corpus:
    """A corpus folder. With ``progress``, long work shows itself on standard error."""

    def __init__(self, path: AnyPath, *, progress: bool = False) -> None:
        self._workspace = Workspace(path)
        self._progress = TerminalProgress() if progress else SILENT

    @classmethod
    def create(
        cls,
        path: AnyPath,
        language: str,
        *,
        sample: AnyPath | None = None,
        unit: str = "written",
        progress: bool = False,
    ) -> Corpus:
        """Make an empty corpus. ``sample`` is running text that teaches the language filter.

        Its positions are "written" tokens, or with the ``unit`` "words", syntactic words.
        """
        folder = Path(path).expanduser()
        Workspace.create(folder, language, Path(sample) if sample else None, unit=unit)
        return cls(path, progress=progress)

    def __repr__(self) -> str:
        return f"Corpus({str(self.path)!r})"

    @property
    def path(self) -> Path:
        return self._workspace.folder

    @property
    def language(self) -> str:
        return self._workspace.language.code

    def crawl(
        self,
        *urls: str,
        max_pages: int | None = None,
        delay: float | None = None,
        render: bool | None = None,
    ) -> CrawlReport:
        """Fetch pages from these URLs and their sites, or go on with the crawl so far.

        ``render`` runs each page's JavaScript in Chromium; by default the setting decides.
        """
        from corpusmith.crawler.service.crawl import crawl

        return crawl(
            self._workspace,
            urls,
            max_pages=max_pages,
            delay=delay,
            render=render,
            progress=self._progress,
        )

    def add(
        self,
        *paths: AnyPath,
        columns: Sequence[str] | None = None,
        fields: Mapping[str, str] | None = None,
        encoding: str | None = None,
        filter_language: bool = False,
        deduplicate: bool = False,
        retag: bool = False,
        text_column: str | None = None,
        sheet: str | Sequence[str] = (),
        translations: Mapping[str, AnyPath] | None = None,
        align: str = "auto",
        tiers: Mapping[str, str] | None = None,
    ) -> AddReport:
        """Store files, folders and archives; ``build`` makes them searchable.

        Annotated input is kept as it is, unless ``filter_language``, ``deduplicate`` or ``retag``
        asks for more. ``text_column`` is a heading in a table, or a column's number from 1.
        ``sheet`` names the sheets of a workbook to read; by default, all. ``translations`` has
        for each language the file or folder that translates the one path, or a table's column.
        ``align`` is ``lines`` or ``sentences``; by default, lines stay aligned if they correspond.
        ``tiers`` gives roles to tiers and markers by name, such as ``{"ft": "translation"}``.
        """
        from corpusmith.corpora.service.add import add
        from corpusmith.storage.texts import Stage

        stages = {
            Stage.CLEAN: filter_language,
            Stage.DEDUPLICATE: deduplicate,
            Stage.ANNOTATE: retag,
        }
        return add(
            self._workspace,
            [Path(path).expanduser() for path in paths],
            columns=columns,
            fields=fields or {},
            encoding=encoding,
            text_column=text_column,
            sheet=sheet,
            translations={code: fspath(place) for code, place in (translations or {}).items()},
            align=align,
            tiers=tiers,
            asked=frozenset(stage for stage, is_wanted in stages.items() if is_wanted),
            progress=self._progress,
        )

    def build(
        self, *, workers: int | None = None, scheduler: str | None = None, retry: bool = False
    ) -> Status:
        """Clean, deduplicate, tag and index whatever has changed.

        ``workers=0`` works in this process. ``scheduler`` is the address of a dask cluster.
        ``retry`` takes up again the texts that failed or took too long.
        """
        from corpusmith.pipeline.build import build

        build(self._workspace, workers, retry, self._progress, scheduler)
        return self.status()

    def train_glosser(self, *sources: AnyPath, cleared: bool = False) -> int:
        """Learn from the glossed texts and any interlinear files, and count the words.

        The next build proposes morphs and glosses for unglossed text. With ``cleared``, only what a
        release holds is learned from.
        """
        from corpusmith.tagging.service.glossing import learn_glosses

        paths = [Path(source).expanduser() for source in sources]
        return learn_glosses(self._workspace, paths, self._progress, cleared=cleared)

    def import_dictionary(self, *paths: AnyPath, encoding: str | None = None) -> DictionaryChanges:
        """Merge LIFT, Toolbox, spreadsheets or other lexicons into the corpus's dictionary.

        The next build's analyser knows the words. What is not imported is counted in a warning.
        """
        from corpusmith.lexicography.service.dictionary import import_word_lists

        files = [Path(path).expanduser() for path in paths]
        return import_word_lists(self._workspace, files, encoding)

    def export_dictionary(self, out: AnyPath, *, examples: int = 3, cleared: bool = False) -> int:
        """Write the dictionary as .lift, .xml (TEI), .csv, .tsv or .xlsx, and count its entries.

        An entry gets up to so many ``examples`` from the corpus; with ``cleared``, only from what a
        release holds.
        """
        from corpusmith.lexicography.service.dictionary import export_dictionary

        audience = Audience.RELEASE if cleared else Audience.OWNER
        return export_dictionary(self._workspace, Path(out), examples, audience)

    def status(self) -> Status:
        """How many texts came in, were dropped and were kept."""
        from corpusmith.pipeline.status import corpus_status

        return corpus_status(self._workspace)

    def dropped(self, reason: str | None = None) -> Iterator[Dropped]:
        """The dropped texts and paragraphs, in corpus order. ``status`` names the reasons."""
        from corpusmith.pipeline.status import check_reason, list_dropped

        if reason is not None:
            check_reason(self._workspace, reason)
        return list_dropped(self._workspace, reason)

    def site_losses(self) -> list[SiteLoss]:
        """The sites that lost most of their running text in the corpus language to extraction."""
        from corpusmith.cleaning.service.site_losses import site_losses

        return site_losses(self._workspace)

    def dropped_text(self, drop: Dropped) -> str:
        """The words of a drop; none if they were never extracted, or are refused or withdrawn."""
        from corpusmith.pipeline.status import dropped_words

        return dropped_words(self._workspace, drop)

    def select(
        self, *, where: Where | None = None, subcorpus: str | None = None, cleared: bool = False
    ) -> Selection:
        """The corpus or a part of it, to be queried and counted.

        With ``cleared``, it has only what a release holds: for a list that is to be passed on.
        """
        audience = Audience.RELEASE if cleared else Audience.OWNER
        return self._searcher.select(audience, where=where, subcorpus=subcorpus)

    def query(
        self,
        query: str,
        *,
        strategy: str = "standard",
        limits: Limits | None = None,
        where: Where | None = None,
        subcorpus: str | None = None,
    ) -> Hits:
        """The hits of a CQP query, or of plain words."""
        selection = self.select(where=where, subcorpus=subcorpus)
        return selection.query(query, strategy=strategy, limits=limits)

    def cite(self, line: Line) -> str:
        """A concordance line as a quotation, with its source and its place in the corpus."""
        from corpusmith.query.concordance.formats import citation

        return citation(line, self._workspace.title)

    def documents(
        self, *, where: Where | None = None, subcorpus: str | None = None
    ) -> Iterator[Document]:
        """The built texts, in corpus order."""
        from corpusmith.corpora.service.export import documents

        return documents(self._workspace, Audience.OWNER, where=where, subcorpus=subcorpus)

    def export(
        self,
        out: AnyPath | IO[bytes],
        format: str = "tei",
        *,
        where: Where | None = None,
        subcorpus: str | None = None,
        split: bool = False,
    ) -> ExportReport:
        """Write every text that is not refused or withdrawn; with ``split``, a file a text.

        ``out`` is a path, or a file that is open for writing bytes.
        """
        from corpusmith.corpora.service.export import export

        return export(
            self._workspace,
            Path(out) if isinstance(out, str | PathLike) else out,
            format,
            where=where,
            subcorpus=subcorpus,
            split=split,
            progress=self._progress,
        )

    def release(
        self,
        out: AnyPath | IO[bytes],
        format: str = "tei",
        *,
        where: Where | None = None,
        subcorpus: str | None = None,
        split: bool = False,
    ) -> ExportReport:
        """Write the cleared texts, with their conditions applied, a licence and checksums.

        ``out`` is a new folder, a .zip, or an open file, which gets a zip archive.
        """
        from corpusmith.corpora.service.release import release

        return release(
            self._workspace,
            Path(out) if isinstance(out, str | PathLike) else out,
            format,
            where=where,
            subcorpus=subcorpus,
            split=split,
            progress=self._progress,
        )

    def define_subcorpus(self, name: str, where: Where) -> None:
        """Name a part of the corpus. It follows later edits and additions."""
        from corpusmith.query.service.subcorpora import define_subcorpus

        define_subcorpus(self._workspace, name, where)

    def verify(self, *, repair: bool = False) -> list[Fault]:
        """Check every text and the index, and return the faults found.

        ``repair`` removes what is damaged, and builds again whatever is ``repairable``.
        """
        from corpusmith.storage.service.verify import verify

        faults = verify(self._workspace, discard=repair, progress=self._progress)
        if repair and any(fault.repairable for fault in faults):
            self.build()
        return faults

    def backup(self, out: AnyPath) -> None:
        """Copy the corpus to a new folder, consistently, while queries and edits go on."""
        from corpusmith.storage.service.backup import back_up

        back_up(self._workspace, Path(out), self._progress)

    def erase(
        self,
        *,
        where: Where,
        with_duplicates: bool = False,
        confirm: Callable[[Erasure], bool] | None = None,
    ) -> Erasure:
        """Remove texts for good, never to take them in again, and return what was erased.

        ``with_duplicates`` also erases their exact and near copies, which are otherwise barred.
        ``confirm`` is shown what is about to be erased; unless it returns true, nothing is.
        """
        from corpusmith.storage.service.erase import erase_matching

        return erase_matching(self._workspace, where, with_duplicates, confirm, self._progress)

    @cached_property
    def metadata(self) -> Metadata:
        """The fields of texts, divs and speakers, and the log of edits."""
        from corpusmith.metadata.service import Metadata

        return Metadata(self._workspace)

    @cached_property
    def rights(self) -> Permissions:
        """Who holds the rights to the texts, and what they allow."""
        from corpusmith.rights.service.permissions import Permissions

        return Permissions(self._workspace)

    @cached_property
    def translations(self) -> Translations:
        """The texts' translations, their aligned sentences, and the mending of those."""
        from corpusmith.parallel.service.translations import Translations

        return Translations(self._workspace, progress=self._progress)

    @cached_property
    def review(self) -> Review:
        """The dropped texts and paragraphs that you keep by hand."""
        from corpusmith.cleaning.service.review import Review

        return Review(self._workspace)

    @cached_property
    def labels(self) -> Labels:
        """Your own categories of concordance lines."""
        from corpusmith.query.service.labels import Labels

        return Labels(self._workspace, self._searcher)

    @cached_property
    def queries(self) -> Queries:
        """The saved queries, and the history of searches."""
        from corpusmith.query.service.saved_queries import Queries

        return Queries(self._workspace, self._searcher)

    @cached_property
    def _searcher(self) -> Searcher:
        from corpusmith.query.service.searcher import Searcher

        return Searcher(self._workspace)


def workspace_of(corpus: Corpus) -> Workspace:
    """What a subject's service takes, for work that has no method on Corpus. Not public."""
    return corpus._workspace


def corpus_of(workspace: Workspace, progress: Progress = SILENT) -> Corpus:
    """The Corpus of a folder that is open already; they share connections. Not public."""
    corpus = Corpus.__new__(Corpus)
    corpus._workspace, corpus._progress = workspace, progress
    return corpus
