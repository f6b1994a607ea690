"""A consistent copy of a corpus folder, which is itself a corpus."""

import logging
import os
import shutil
import sqlite3
import stat
from contextlib import ExitStack, closing
from pathlib import Path

from corpusmith.core.errors import UsageError
from corpusmith.core.file_names import is_empty_folder, real_path
from corpusmith.core.files import replacing
from corpusmith.core.progress import SILENT, Progress
from corpusmith.crawler.frontier import FILE as FRONTIER_FILE
from corpusmith.crawler.run import locked_frontier
from corpusmith.storage.store_file import log_of
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

_TEMPORARY_SUFFIXES = (".lock", ".holder", ".part", ".db-wal", ".db-shm", ".db-journal")


def back_up(workspace: Workspace, out: Path, progress: Progress = SILENT) -> None:
    """Builds and crawls are kept out meanwhile; queries and edits go on. The copy is writable."""
    out = real_path(out.expanduser())
    if out.is_relative_to(workspace.folder) and not out.is_relative_to(workspace.jobs_folder):
        raise UsageError(f"{out} is inside the corpus. A backup belongs somewhere else.")
    if out.exists() and not is_empty_folder(out):
        raise UsageError(f"{out} exists already. Name a new folder: a backup overwrites nothing.")
    frontier = workspace.crawl_folder / FRONTIER_FILE
    is_read_only = workspace.store.is_read_only
    with ExitStack() as held:
        held.enter_context(workspace.reading("backup"))
        if workspace.crawl_folder.is_dir() and not is_read_only:
            held.enter_context(locked_frontier(workspace.crawl_folder, "backup"))
        stores = {workspace.store.path: workspace.store}
        for side in workspace.translations().values():
            held.enter_context(side.reading("backup"))
            stores[side.store.path] = side.store
        files = _files(workspace)
        if is_read_only and log_of(frontier).exists():
            files.append(log_of(frontier))
        logger.info("Copying %d files to %s", len(files), out)
        with replacing(out) as scratch, progress.task("Copying", len(files)) as advance:
            for file in files:
                copy = scratch / file.relative_to(workspace.folder)
                copy.parent.mkdir(parents=True, exist_ok=True)
                if store := stores.get(file) or stores.get(file.resolve()):
                    _copy_database(store.connection, copy)
                elif file == frontier and not is_read_only:
                    with closing(sqlite3.connect(file)) as connection:
                        _copy_database(connection, copy)
                else:
                    shutil.copy2(file, copy)
                    copy.chmod(copy.stat().st_mode | stat.S_IWUSR)
                advance(1)


def _files(workspace: Workspace) -> list[Path]:
    corpora = workspace, *workspace.translations().values()
    passing = [folder for each in corpora for folder in (each.jobs_folder, each.uploads_folder)]
    # Linked folders are followed: a large crawl or index is often kept on another disk.
    return [
        Path(parent, name)
        for parent, _, names in os.walk(workspace.folder, followlinks=True)
        if not any(map(Path(parent).is_relative_to, passing))
        for name in names
        if not name.endswith(_TEMPORARY_SUFFIXES)
    ]


def _copy_database(original: sqlite3.Connection, copy: Path) -> None:
    # A plain copy would miss what is still in the write-ahead log, or catch an edit half done.
    with closing(sqlite3.connect(copy)) as target:
        original.backup(target)
        target.execute("PRAGMA journal_mode = WAL")
