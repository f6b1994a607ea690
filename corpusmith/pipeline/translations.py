"""The build of a corpus's translations: each language's own stages, and then the alignments."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from corpusmith.core.progress import Progress
from corpusmith.pipeline.run import Run
from corpusmith.storage.workspace import Workspace


def build_translations(run: Run, build_texts: Callable[[Run], None]) -> None:
    """``build_texts`` runs the stages of one corpus."""
    if run.workspace.settings.crawl.translations:
        from corpusmith.parallel.service.hreflang import pair_crawled_pages

        pair_crawled_pages(run.workspace, run.progress)
    for code, side in run.workspace.translations().items():
        with side.writing("build"):
            build_texts(Run(side, run.executor, _Prefixed(run.progress, code)))
            _align(run.workspace, side, run)


def realign_originals(run: Run) -> None:
    """If the corpus that was built holds translations, their alignments must follow it."""
    if (originals := run.workspace.translated()) is not None:
        with originals.writing("build"):
            _align(originals, run.workspace, run)


def _align(workspace: Workspace, side: Workspace, run: Run) -> None:
    """The caller holds ``writing`` of both corpora."""
    from corpusmith.parallel.service.aligning import align_texts
    from corpusmith.parallel.service.linking import link_words

    align_texts(workspace, side, run.executor, run.progress)
    link_words(workspace, side, run.progress)


class _Prefixed(Progress):
    """Says which language each task and note is about."""

    def __init__(self, progress: Progress, code: str) -> None:
        self._progress, self._code = progress, code

    @contextmanager
    def task(self, label: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
        with self._progress.task(f"{label} ({self._code})", total) as advance:
            yield advance

    def note(self, message: str) -> None:
        self._progress.note(f"Translations in {self._code}: {message}")
