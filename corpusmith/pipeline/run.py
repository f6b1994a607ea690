"""One run of the build, and how it applies a stage's work to the texts that need it."""

import logging
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from corpusmith.cleaning.service.site_losses import account
from corpusmith.core.document import Drop, Outcome, Page
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.progress import Progress
from corpusmith.core.reasons import FAILED, TOO_HEAVY
from corpusmith.core.serialisation import Packed, pack, unpack
from corpusmith.storage.batching import batches
from corpusmith.storage.removed_blocks import PackedBlocks, put_blocks
from corpusmith.storage.texts import FieldSource, Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.workers.executor import Executor, WorkerFailure

logger = logging.getLogger(__name__)

Work = Callable[[Any], Outcome]
"""Takes a Page or a Document. It is pickled with each text, so it caches what it loads.

It reports a bad text as a drop. A CorpusmithError means that the settings or a model are at
fault, and stops the build.
"""


_FIELD_SOURCES: dict[Stage, FieldSource] = {Stage.EXTRACT: "found", Stage.CLEAN: "derived"}


@dataclass(frozen=True)
class _PackedOutcome:
    """An outcome as a worker sends it back: packed, and with its fields apart."""

    content: Packed | None
    drops: tuple[Drop, ...]
    fields: Mapping[str, str] = field(default_factory=dict)
    blocks: PackedBlocks | None = None


@dataclass(frozen=True)
class Run:
    """The corpus, executor and progress display that the stages of one build share.

    Results are committed in corpus order, about once a second, so a killed build loses little
    and the next one carries on.
    """

    workspace: Workspace
    executor: Executor
    progress: Progress

    def apply(
        self,
        stage: Stage,
        label: str,
        settings: str,
        work_for: Callable[[int], Work],
        seconds: float | None = None,
    ) -> int:
        """Bring a stage up to date, and return the number of texts that it worked on.

        ``settings`` is the fingerprint of all that the work depends on besides the text.
        ``work_for`` gives the work for the text with a given id. Only this process writes.
        """
        texts = self.workspace.texts
        texts.pass_through(stage)
        stale = texts.stale(stage, settings)
        logger.info(
            "%s: %d texts to do, with settings %s", stage.name.lower(), len(stale), settings
        )
        if stale:
            self._process(stage, label, settings, stale, work_for, seconds)
        texts.mark_checked(stage, settings)
        return len(stale)

    def _process(
        self,
        stage: Stage,
        label: str,
        settings: str,
        stale: list[tuple[int, str]],
        work_for: Callable[[int], Work],
        seconds: float | None,
    ) -> None:
        texts = self.workspace.texts
        jobs = ((work_for(text), texts.packed(text, digest) or b"") for text, digest in stale)
        results = map(_failure_as_drop, self.executor.map(_run_job, jobs, seconds))
        with self.progress.task(label, len(stale)) as advance:
            for batch in batches(zip(stale, results, strict=True), _size):
                with texts.store.transaction():
                    for (text, digest), done in batch:
                        _log_result(stage, text, done)
                        texts.put(text, stage, settings, digest, done.content, done.drops)
                        if done.blocks:
                            put_blocks(texts.store, text, stage, done.blocks)
                        if done.content and stage in _FIELD_SOURCES:
                            texts.set_fields(text, _FIELD_SOURCES[stage], done.fields)
                advance(len(batch))


def _run_job(job: tuple[Work, bytes]) -> _PackedOutcome:
    work, data = job
    content = unpack(data)
    try:
        outcome = work(content)
    except (CorpusmithError, OSError, MemoryError, ImportError):
        raise
    except Exception as error:
        # One text that trips a library must not stop the others. The message may quote the text,
        # so the log has only the traceback.
        frames = "".join(traceback.format_tb(error.__traceback__)).rstrip()
        logger.info("A text failed with %s:\n%s", type(error).__name__, frames)
        outcome = Outcome.dropped(FAILED, f"{type(error).__name__}: {error}")
    blocks = None
    if isinstance(content, Page) and (outcome.removed or "html" in content.media_type):
        blocks = account(content, outcome)
    if outcome.document is None:
        return _PackedOutcome(None, outcome.drops, blocks=blocks)
    fields = {**content.fields, **outcome.document.fields}
    return _PackedOutcome(pack(replace(outcome.document, fields={})), outcome.drops, fields, blocks)


def _failure_as_drop(result: _PackedOutcome | WorkerFailure) -> _PackedOutcome:
    return (
        _PackedOutcome(None, (Drop(TOO_HEAVY, result.cause),))
        if isinstance(result, WorkerFailure)
        else result
    )


def _log_result(stage: Stage, text: int, done: _PackedOutcome) -> None:
    if done.content:
        logger.debug("%s: text %d is kept", stage.name.lower(), text)
    else:
        reasons = ", ".join(drop.reason for drop in done.drops if drop.paragraph is None)
        logger.debug("%s: text %d is dropped: %s", stage.name.lower(), text, reasons)


def _size(pair: tuple[object, _PackedOutcome]) -> int:
    return len(pair[1].content.data) if pair[1].content else 0
