"""What a worker does with a batch of a stage's texts: unpack them, work on them, and pack them."""

import logging
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from corpusmith.cleaning.service.site_losses import account
from corpusmith.core.document import Document, Drop, Outcome, Page
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.gc import collector_paused, keep_freed_memory
from corpusmith.core.reasons import FAILED
from corpusmith.core.serialisation import Packed, pack, pack_by_token, unpack
from corpusmith.storage.removed_blocks import PackedBlocks
from corpusmith.storage.texts import Stage

logger = logging.getLogger(__name__)

Work = Callable[[Any], Outcome]
"""Takes a Page or a Document. It is pickled with each batch, so it caches what it loads.

It reports a bad text as a drop. A CorpusmithError means that the settings or a model are at
fault, and stops the build.
"""

BatchWork = Callable[[Sequence[Any], Sequence[Any]], Sequence[Outcome]]
"""Takes the works and the contents of a batch, and gives what each work would give by itself."""

Job = tuple[Work, str, bytes]
"""The work for a text, and the digest and packed content of its input."""

_STOPS_THE_BUILD = (CorpusmithError, OSError, MemoryError, ImportError)


@dataclass(frozen=True)
class PackedOutcome:
    """An outcome as a worker sends it back: packed, and with its fields apart."""

    content: Packed | None
    """Its ``data`` is empty if it is the input, which the store has."""
    drops: tuple[Drop, ...] = ()
    fields: Mapping[str, str] = field(default_factory=dict)
    blocks: PackedBlocks | None = None


def run_jobs(stage: Stage, together: BatchWork | None, jobs: Sequence[Job]) -> list[PackedOutcome]:
    keep_freed_memory()
    works = [work for work, _, _ in jobs]
    contents = [unpack(data) for _, _, data in jobs]
    at_once = _at_once(together, works, contents) if together else None
    outcomes = at_once or list(map(_alone, works, contents))
    bare = [replace(each.document, fields={}) for each in outcomes if each.document]
    packed = iter(pack_by_token(bare) if stage == Stage.ANNOTATE else map(pack, bare))
    return [
        _packed(digest, content, outcome, next(packed) if outcome.document else None)
        for (_, digest, _), content, outcome in zip(jobs, contents, outcomes, strict=True)
    ]


def _at_once(
    together: BatchWork, works: Sequence[Work], contents: Sequence[Document | Page]
) -> Sequence[Outcome] | None:
    try:
        with collector_paused():
            return together(works, contents)
    except _STOPS_THE_BUILD:
        raise
    except Exception as error:
        logger.info("A batch failed with %s; its texts are tried singly", type(error).__name__)
        return None


def _alone(work: Work, content: Document | Page) -> Outcome:
    try:
        return work(content)
    except _STOPS_THE_BUILD:
        raise
    except Exception as error:
        # One text that trips a library must not stop the others. The message may quote the text,
        # so the log has only the traceback.
        frames = "".join(traceback.format_tb(error.__traceback__)).rstrip()
        logger.info("A text failed with %s:\n%s", type(error).__name__, frames)
        return Outcome.dropped(FAILED, f"{type(error).__name__}: {error}")


def _packed(
    digest: str, content: Document | Page, outcome: Outcome, packed: Packed | None
) -> PackedOutcome:
    blocks = None
    if isinstance(content, Page) and (outcome.removed or "html" in content.media_type):
        blocks = account(content, outcome)
    if not (outcome.document and packed):
        return PackedOutcome(None, outcome.drops, blocks=blocks)
    if packed.digest == digest:
        packed = replace(packed, data=b"")
    return PackedOutcome(
        packed, outcome.drops, {**content.fields, **outcome.document.fields}, blocks
    )
