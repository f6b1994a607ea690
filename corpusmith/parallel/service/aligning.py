"""Aligns each built text with its built translation, where either has changed."""

import logging
from dataclasses import dataclass

from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.progress import Progress
from corpusmith.core.serialisation import unpack_document
from corpusmith.parallel.beads import UNRELATED, Proposal, propose
from corpusmith.parallel.mends import located, mended
from corpusmith.parallel.service.stored_mends import anchors_of
from corpusmith.storage.alignments import Alignment, Alignments
from corpusmith.storage.pairings import Pairing, Pairings
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.workers.executor import Executor, WorkerFailure

logger = logging.getLogger(__name__)

_REVISION = 1


@dataclass(frozen=True)
class _Job:
    """What a worker needs to align one text."""

    original: bytes
    translation: bytes
    came_aligned: bool
    came_annotated: bool
    is_forced: bool


@dataclass(frozen=True)
class _Due:
    pairing: Pairing
    came_aligned: bool
    digests: tuple[str, str]

    @property
    def settings(self) -> str:
        return fingerprint(_REVISION, self.came_aligned, bool(self.pairing.is_forced))


def align_texts(
    workspace: Workspace, side: Workspace, executor: Executor, progress: Progress
) -> None:
    """The caller holds ``writing`` of both corpora. Each text's result is committed by itself."""
    if not (stale := _stale(workspace, side)):
        return
    logger.info("Aligning %d texts with %s", len(stale), side.language.code)
    jobs = (_job(workspace, side, due) for due in stale)
    with progress.task("Aligning", len(stale)) as advance:
        for due, result in zip(stale, executor.map(_propose, jobs), strict=True):
            if isinstance(result, WorkerFailure):
                with side.store.transaction():
                    Alignments(side.store).remove(due.pairing.original)
                progress.note(f"{_key(workspace, due)} could not be aligned: {result.cause}")
            else:
                _put(workspace, side, due, result, progress)
            advance(1)


def _stale(workspace: Workspace, side: Workspace) -> list[_Due]:
    """Also removes the alignments of texts that the build has dropped."""
    ours, theirs = (
        {text: digest for text, digest, _ in each.texts.kept()} for each in (workspace, side)
    )
    pairings, alignments = Pairings(workspace.store, side.store), Alignments(side.store)
    known, stale = alignments.inputs(), []
    for pairing in pairings.current():
        original, text = pairing[:2]
        if original in ours and text in theirs:
            came_aligned = pairing.given == pairings.as_they_came(original, text)
            due = _Due(pairing, came_aligned, (ours[original], theirs[text]))
            if known.pop(original, None) != (due.settings, *due.digests):
                stale.append(due)
    if known:
        with side.store.transaction():
            for original in known:
                alignments.remove(original)
    return stale


def _job(workspace: Workspace, side: Workspace, due: _Due) -> _Job:
    texts = list(zip((workspace, side), due.pairing[:2], strict=True))
    sql = "SELECT tokens FROM results WHERE text = ? AND stage = ?"
    came_annotated = all(each.store.scalar(sql, (text, Stage.ORIGINAL)) for each, text in texts)
    original, translation = (each.texts.result(text) or b"" for each, text in texts)
    return _Job(
        original, translation, due.came_aligned, came_annotated, bool(due.pairing.is_forced)
    )


def _propose(job: _Job) -> Proposal:
    return propose(
        unpack_document(job.original),
        unpack_document(job.translation),
        came_aligned=job.came_aligned,
        came_annotated=job.came_annotated,
        is_forced=job.is_forced,
    )


def _put(
    workspace: Workspace, side: Workspace, due: _Due, proposal: Proposal, progress: Progress
) -> None:
    original, text = due.pairing[:2]
    with side.store.transaction():
        mends = []
        if anchors := anchors_of(side.store, original, text):
            packed = workspace.texts.result(original), side.texts.result(text)
            mends = located([unpack_document(data or b"") for data in packed], anchors)
        beads = mended(proposal.beads, mends) if mends else proposal.beads
        alignment = Alignment(original, text, *due.digests, proposal.method, beads)
        Alignments(side.store).put(alignment, due.settings, proposal.beads)
    name, code = _key(workspace, due), side.language.code
    if proposal.method == UNRELATED:
        progress.note(
            f"{name} and its text in {code} do not seem to be translations of each other, and are "
            'left unaligned. If they are, add them again with "--align sentences".'
        )
    elif due.pairing.given and not due.came_aligned:
        progress.note(
            f"{name} or its text in {code} has changed since they were added together, so they are "
            "now aligned by sentence. Add them together again to keep their lines."
        )
    if lost := mends.count(None):
        progress.note(
            f"{name}: mends of its alignment with {code} whose words have changed: {lost:,}."
        )


def _key(workspace: Workspace, due: _Due) -> str:
    return str(workspace.store.scalar("SELECT key FROM texts WHERE id = ?", due.pairing[:1]))
