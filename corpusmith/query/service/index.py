"""Updates, purges and checks a corpus folder's index/ against the texts in its store."""

import logging
from dataclasses import replace
from pathlib import Path

from corpusmith.core.errors import BusyError
from corpusmith.core.files import remove
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.progress import SILENT, Progress
from corpusmith.query.index.manifest import (
    DamagedIndexError,
    Manifest,
    SegmentEntry,
    is_sound,
    read_manifest,
    stamp,
    sweep,
    write_manifest,
)
from corpusmith.storage.workspace import Workspace
from corpusmith.workers.executor import Executor, InProcess

logger = logging.getLogger(__name__)

_REVISION = 3
_SWEEP_SECONDS = 2
_PURGE_SECONDS = 10


def refresh_index(workspace: Workspace, executor: Executor, progress: Progress) -> None:
    """Index the new and changed texts, and those of damaged segments; drop the removed ones."""
    _update(workspace, executor, progress, purge=False)


def purge_index(workspace: Workspace) -> None:
    """Leave in index/ no trace of any text that the store no longer has, lexicons included.

    The caller holds ``workspace.writing``.
    """
    if not workspace.index_folder.exists():
        return
    if left := _update(workspace, InProcess(), SILENT, purge=True):
        raise BusyError(
            f"{left[0]} could not be deleted, and may hold erased text. Close the programs that "
            'have the corpus open, then run "corpusmith build".'
        )


def check_index(workspace: Workspace, *, discard: bool = False) -> list[str]:
    """Read all of the index against its checksums, and return a message for each fault.

    ``discard`` deletes the damaged segments: a build notices by itself only the damage that has
    changed a file's size or time.
    """
    folder = workspace.index_folder
    try:
        manifest = read_manifest(folder)
    except DamagedIndexError as error:
        return [str(error)] if folder.exists() or any(workspace.texts.kept()) else []
    paths = [folder / entry.file for entry in manifest.segments]
    damaged = [path for path in paths if not is_sound(path)]
    if discard:
        for path in damaged:
            remove(path)
    return [str(DamagedIndexError(path)) for path in damaged]


def _update(
    workspace: Workspace, executor: Executor, progress: Progress, purge: bool
) -> list[Path]:
    """Returns the files that are out of use but could not be deleted."""
    folder, language = workspace.index_folder, workspace.language
    texts = list(workspace.texts.kept())
    settings = fingerprint(_REVISION, language.code, language.alphabet)
    try:
        old = read_manifest(folder)
    except DamagedIndexError:
        old = Manifest()
    entries = _sound_entries(folder, old, progress) if old.settings == settings else []
    new = Manifest(settings, fingerprint(texts), language.alphabet.lower, tuple(entries))
    is_whole = len(entries) == len(old.segments) and old.contents == new.contents
    logger.info(
        "%d texts; %d of %d segments can be reused", len(texts), len(entries), len(old.segments)
    )
    if purge or not is_whole:
        from corpusmith.query.index.updater import Updater

        def packed(text: int, digest: str) -> bytes:
            return workspace.texts.packed(text, digest) or b""

        updater = Updater(folder, settings, language, packed, executor, progress)
        new = replace(new, segments=tuple(updater.update(entries, texts, purge)))
    if new != old:
        write_manifest(folder, new)
        logger.info("Wrote a manifest of %d segments", len(new.segments))
    return sweep(folder, new, _PURGE_SECONDS if purge else _SWEEP_SECONDS)


def _sound_entries(folder: Path, manifest: Manifest, progress: Progress) -> list[SegmentEntry]:
    entries = []
    for entry in manifest.segments:
        path = folder / entry.file
        if stamp(path) == entry.stamp or is_sound(path):
            entries.append(replace(entry, stamp=stamp(path)))
        else:
            progress.note(f"{path} is missing or damaged; its texts are indexed again.")
    return entries
