"""Takes texts into the store, and settles which stages will work on each."""

import logging
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from corpusmith.core.document import Document, Drop, Incoming, Page
from corpusmith.core.progress import SILENT, Progress
from corpusmith.core.reasons import UNREADABLE
from corpusmith.core.serialisation import Packed, pack
from corpusmith.metadata.transcript_speakers import record_voices, voices_in
from corpusmith.storage.batching import batches
from corpusmith.storage.texts import Intake, Stage, Texts

logger = logging.getLogger(__name__)

_RAW_STAGES = frozenset({Stage.CLEAN, Stage.DEDUPLICATE, Stage.ANNOTATE})


@dataclass(frozen=True)
class AddReport:
    """What adding did, in numbers of texts."""

    new: int = 0
    changed: int = 0
    unchanged: int = 0
    removed: int = 0
    """Texts that a file held when it was last added, and holds no longer."""
    skipped: Mapping[str, int] = field(default_factory=dict)
    """By reason."""
    errors: tuple[str, ...] = ()
    """A message for each file that is broken."""


@dataclass(frozen=True)
class _Prepared:
    key: str
    file: str
    content: Packed | Drop
    fields: Mapping[str, str]
    stages: frozenset[Stage]
    voices: Mapping[str, Mapping[str, str]] = field(default_factory=dict)


def take_in(
    texts: Texts,
    incoming: Iterable[Incoming],
    origin: str,
    given: Mapping[str, str] | None = None,
    asked: frozenset[Stage] = frozenset(),
    progress: Progress = SILENT,
) -> AddReport:
    """Store texts. ``asked`` names the stages that are to work on annotated input too."""
    counts: Counter[Intake] = Counter()
    skipped: Counter[str] = Counter()
    errors = []
    present: dict[str, set[int]] = defaultdict(set)
    broken_files = {""}
    with progress.task("Reading") as advance:
        for batch in batches((_prepare(item, asked) for item in incoming), _size):
            with texts.store.transaction():
                for item in batch:
                    text, intake = _store(texts, item, origin, given or {})
                    if text is None:
                        skipped["erased"] += 1
                        continue
                    present[item.file].add(text)
                    if not isinstance(item.content, Drop):
                        counts[intake] += 1
                    elif item.content.reason == UNREADABLE:
                        errors.append(item.content.detail)
                        broken_files.add(item.file)
                    else:
                        skipped[item.content.reason] += 1
            advance(len(batch))
    with texts.store.transaction():
        whole_files = sorted(present.keys() - broken_files)
        removed = sum(texts.keep_only(file, present[file]) for file in whole_files)
    new, changed, same = (counts[kind] for kind in (Intake.NEW, Intake.CHANGED, Intake.UNCHANGED))
    logger.info(
        "Stored from %s: %d new, %d changed, %d unchanged, %d removed, %d unreadable; skipped: %s",
        origin,
        new,
        changed,
        same,
        removed,
        len(errors),
        dict(skipped),
    )
    return AddReport(new, changed, same, removed, dict(skipped), tuple(errors))


def _prepare(item: Incoming, asked: frozenset[Stage]) -> _Prepared:
    content = item.content
    if isinstance(content, Drop):
        return _Prepared(item.key, item.file, content, {}, frozenset())
    if isinstance(content, Page):
        stages = _RAW_STAGES | {Stage.EXTRACT}
        return _Prepared(item.key, item.file, pack(content), content.fields, stages)
    # Fields live in their own table: a changed title must not cause a text to be tagged again.
    packed = pack(replace(content, fields={}))
    stages, voices = _stages(content, item, asked), voices_in(content, item.speakers)
    return _Prepared(item.key, item.file, packed, content.fields, stages, voices)


def _stages(document: Document, item: Incoming, asked: frozenset[Stage]) -> frozenset[Stage]:
    if document.columns:
        return asked
    return asked | {Stage.ANNOTATE} if item.spoken else _RAW_STAGES


def _size(item: _Prepared) -> int:
    return len(item.content.data) if isinstance(item.content, Packed) else 0


def _store(
    texts: Texts, item: _Prepared, origin: str, given: Mapping[str, str]
) -> tuple[int | None, Intake]:
    text, intake = texts.add(item.key, item.content, origin, item.stages, item.file)
    if text is not None and isinstance(item.content, Packed):
        # An unchanged page keeps the fields that extraction found in it.
        if intake is not Intake.UNCHANGED or Stage.EXTRACT not in item.stages:
            texts.set_fields(text, "found", item.fields)
        record_voices(texts.store, text, item.voices)
        if given:
            texts.set_fields(text, "given", given)
    return text, intake
