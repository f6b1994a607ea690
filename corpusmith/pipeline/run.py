"""One run of the build, and how it applies a stage's work to the texts that need it."""

import logging
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial

from corpusmith.core.document import Drop
from corpusmith.core.progress import Progress
from corpusmith.core.reasons import TOO_HEAVY
from corpusmith.pipeline.jobs import BatchWork, Job, PackedOutcome, Work, run_jobs
from corpusmith.storage.batching import batches
from corpusmith.storage.removed_blocks import put_blocks
from corpusmith.storage.texts import FieldSource, Stage, StageResult
from corpusmith.storage.workspace import Workspace
from corpusmith.workers.batches import map_in_batches
from corpusmith.workers.executor import Executor, WorkerFailure

__all__ = ["Run", "Work"]

logger = logging.getLogger(__name__)

_FIELD_SOURCES: dict[Stage, FieldSource] = {Stage.EXTRACT: "found", Stage.CLEAN: "derived"}

_Done = tuple[tuple[int, str], PackedOutcome]
"""A text's id and input digest, and what became of it."""


@dataclass(frozen=True)
class Run:
    """The corpus, executor and progress display that the stages of one build share.

    Results are committed in corpus order, about once a second, so a killed build loses little
    and the next one carries on.
    """

    workspace: Workspace
    executor: Executor
    progress: Progress
    preparations: list[Future[None]] = field(default_factory=list)
    """What workers have begun for a later stage."""

    def apply(
        self,
        stage: Stage,
        label: str,
        settings: str,
        work_for: Callable[[int], Work],
        seconds: float | None = None,
        *,
        together: BatchWork | None = None,
        may_change: Callable[[int], bool] | None = None,
    ) -> int:
        """Bring a stage up to date, and return the number of texts that it worked on.

        ``settings`` is the fingerprint of all that the work depends on besides the text.
        ``work_for`` gives the work for the text with a given id. Workers are sent batches of
        texts, which ``together`` does at once. Texts that fail ``may_change`` go to no worker, and
        are handed on as they are. Only this process writes.
        """
        texts = self.workspace.texts
        texts.pass_through(stage)
        stale = texts.stale(stage, settings)
        logger.info(
            "%s: %d texts to do, with settings %s", stage.name.lower(), len(stale), settings
        )
        due = stale
        if may_change:
            texts.hand_on(stage, settings, [text for text, _ in stale if not may_change(text)])
            due = [pair for pair in stale if may_change(pair[0])]
        if due:
            inputs = zip(due, texts.each_packed(due), strict=True)
            jobs = ((work_for(text), digest, data) for (text, digest), data in inputs)
            run = partial(run_jobs, stage, together)
            results = map_in_batches(self.executor, run, jobs, _input_size, seconds, len(due))
            with self.progress.task(label, len(due)) as advance:
                for batch in batches(zip(due, map(_failure_as_drop, results), strict=True), _size):
                    self._save(stage, settings, batch)
                    advance(len(batch))
        texts.mark_checked(stage, settings)
        return len(stale)

    def _save(self, stage: Stage, settings: str, batch: Sequence[_Done]) -> None:
        texts = self.workspace.texts
        with texts.store.transaction():
            results = [StageResult(*source, done.content, done.drops) for source, done in batch]
            texts.put_all(stage, settings, results)
            if stage in _FIELD_SOURCES:
                fields = {text: done.fields for (text, _), done in batch if done.content}
                texts.set_all_fields(_FIELD_SOURCES[stage], fields)
            for (text, _), done in batch:
                if done.blocks:
                    put_blocks(texts.store, text, stage, done.blocks)
        if logger.isEnabledFor(logging.DEBUG):
            for (text, _), done in batch:
                _log_result(stage, text, done)


def _failure_as_drop(result: PackedOutcome | WorkerFailure) -> PackedOutcome:
    if isinstance(result, WorkerFailure):
        return PackedOutcome(None, (Drop(TOO_HEAVY, result.cause),))
    return result


def _log_result(stage: Stage, text: int, done: PackedOutcome) -> None:
    if done.content:
        logger.debug("%s: text %d is kept", stage.name.lower(), text)
    else:
        reasons = ", ".join(drop.reason for drop in done.drops if drop.paragraph is None)
        logger.debug("%s: text %d is dropped: %s", stage.name.lower(), text, reasons)


def _input_size(job: Job) -> int:
    return len(job[2])


def _size(pair: _Done) -> int:
    return len(pair[1].content.data) if pair[1].content else 0
