"""Brings the segments into step with the texts: what to mask, to draft and to merge.

Files are named for what they hold, so a build finds and keeps what a killed one had finished.
"""

import logging
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.language import Language
from corpusmith.core.portions import filled
from corpusmith.core.progress import Progress
from corpusmith.query.index.manifest import SegmentEntry, is_sound, stamp
from corpusmith.query.index.segment import Segment
from corpusmith.query.index.segment_merger import MergeJob, merge
from corpusmith.query.index.segment_writer import DraftJob, write_draft
from corpusmith.workers.executor import Executor, InProcess, WorkerFailure

logger = logging.getLogger(__name__)

Text = tuple[int, str, int]
"""An id, a digest and a number of tokens."""

DRAFT_TOKENS = 1_000_000
SEGMENT_TOKENS = 64_000_000
"""Bounds the memory of a build, and keeps positions within 32 bits."""
SMALL_TOKENS = 250_000
"""Segments under this size are merged at once. Above it, each size class is four times the last."""
_MERGE_FACTOR = 4
"""So many segments of one size class are merged."""
_WASTE = 0.25
"""A segment is written again when over this share of its tokens is masked."""
_MERGES_AT_ONCE = 2
_TOKENS_IN_PROCESS = 200_000
_VALUE_WEIGHT = 6


@dataclass(frozen=True)
class _Part:
    """A draft or a segment, less its removed texts."""

    file: str
    tokens: int
    removed: tuple[int, ...] = ()
    waste: int = 0


@dataclass(frozen=True)
class Updater:
    """Writes the segments of one build. It leaves the manifest to its caller.

    New and changed texts become drafts. These are merged with the segments that are much masked,
    and with those of their own size class once there are enough, as in a size-tiered merge policy.
    So a small addition rewrites little, and the number of segments stays low.
    """

    folder: Path
    settings: str
    language: Language
    packed: Callable[[int, str], bytes]
    """Gives the content of the text with this id and digest."""
    executor: Executor
    progress: Progress

    def update(
        self, old: Sequence[SegmentEntry], texts: Sequence[Text], purge: bool
    ) -> list[SegmentEntry]:
        """Write what is missing, and return the segments that hold exactly these texts."""
        missing = {text[0]: text for text in texts}
        parts = [part for entry in old if (part := self._claim(entry, missing))]
        stale = [
            part
            for part in parts
            if part.removed and (purge or part.waste > _WASTE * (part.tokens + part.waste))
        ]
        merging = [*stale, *self._draft(list(missing.values()))]
        staying = [part for part in parts if part not in stale]
        while merging and (similar := _same_size(sum(part.tokens for part in merging), staying)):
            merging += similar
            staying = [part for part in staying if part not in similar]
        logger.info(
            "%d texts to index; %d parts to merge, %d to keep",
            len(missing),
            len(merging),
            len(staying),
        )
        return [
            SegmentEntry(part.file, stamp(self.folder / part.file), part.removed)
            for part in (*staying, *self._merge(merging))
        ]

    def _claim(self, entry: SegmentEntry, missing: dict[int, Text]) -> _Part | None:
        """Strike off the texts that a segment holds; None if it holds none that is wanted."""
        segment = Segment(self.folder / entry.file)
        removed, tokens = [], 0
        for text, digest in zip(segment.texts.tolist(), segment.digests.tolist(), strict=True):
            if text in missing and missing[text][1] == digest.decode():
                tokens += missing.pop(text)[2]
            else:
                removed.append(text)
        if len(removed) == len(segment.texts):
            return None
        return _Part(entry.file, tokens, tuple(removed), segment.size - tokens)

    def _draft(self, texts: Sequence[Text]) -> list[_Part]:
        batches = {
            _Part(f"{fingerprint(self.settings, batch)}.draft", sum(t[2] for t in batch)): batch
            for batch in filled(texts, lambda text: text[2], DRAFT_TOKENS)
        }
        due = [part for part in batches if not is_sound(self.folder / part.file)]
        jobs = (
            DraftJob(
                self.folder / part.file,
                [(text, digest, self.packed(text, digest)) for text, digest, _ in batches[part]],
            )
            for part in due
        )
        self._run("Indexing", due, self._executor_for(batches).map(write_draft, jobs))
        return list(batches)

    def _merge(self, parts: Sequence[_Part]) -> list[_Part]:
        groups = {
            _Part(f"{fingerprint(group)}.segment", sum(part.tokens for part in group)): group
            for group in filled(parts, self._weight, SEGMENT_TOKENS)
        }
        due = [part for part in groups if not is_sound(self.folder / part.file)]
        jobs = [
            MergeJob(
                self.folder / part.file,
                [(self.folder / source.file, source.removed) for source in groups[part]],
                # A new one, without what the old one has cached.
                replace(self.language),
            )
            for part in due
        ]
        rounds = filled(jobs, lambda _: 1, _MERGES_AT_ONCE)
        executor = self._executor_for(groups)
        results = (result for some in rounds for result in executor.map(merge, some))
        self._run("Sorting the index", due, results)
        return list(groups)

    def _executor_for(self, parts: Iterable[_Part]) -> Executor:
        """One small job is done sooner than a worker has started."""
        is_small = sum(part.tokens for part in parts) <= min(_TOKENS_IN_PROCESS, DRAFT_TOKENS)
        return InProcess() if is_small else self.executor

    def _weight(self, part: _Part) -> int:
        """Its tokens; or more, if an attribute has a new value on nearly every token."""
        segment = Segment(self.folder / part.file)
        values = max((len(segment.column(name).lexicon) for name in segment.attributes), default=0)
        return max(part.tokens, _VALUE_WEIGHT * values)

    def _run(
        self, label: str, due: Sequence[_Part], results: Iterable[WorkerFailure | None]
    ) -> None:
        if not due:
            return
        with self.progress.task(label, sum(part.tokens for part in due)) as advance:
            for part, result in zip(due, results, strict=True):
                if isinstance(result, WorkerFailure):
                    raise CorpusmithError(
                        f"A part of the index could not be written: {result.cause}. "
                        'The old index still serves. Try "corpusmith build --workers 1".'
                    )
                logger.debug("Wrote %s, of %d tokens", part.file, part.tokens)
                advance(part.tokens)


def _same_size(tokens: int, parts: Sequence[_Part]) -> list[_Part]:
    """The segments that a new one of this size is to be merged with."""
    size_class = _size_class(tokens)
    similar = [
        part
        for part in parts
        if _size_class(part.tokens) == size_class and part.tokens < SEGMENT_TOKENS // 2
    ]
    return similar if size_class == 0 or len(similar) + 1 >= _MERGE_FACTOR else []


def _size_class(tokens: int) -> int:
    return ((tokens // SMALL_TOKENS).bit_length() + 1) // 2
