"""Takes the crawler's new WARC records into the store.

The table ``harvested`` holds, for each file, the offset up to which it has been taken in. The
offset is written after the records, so an interrupted call reads some again and loses none.
"""

import logging
from collections.abc import Iterable, Iterator
from pathlib import Path

from corpusmith.core.document import Incoming
from corpusmith.core.errors import InputError
from corpusmith.core.progress import SILENT, Progress
from corpusmith.crawler.warc_files import WARC_FILES
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)


def ingest_new_records(workspace: Workspace, progress: Progress = SILENT) -> None:
    """Files are read oldest first, so a page's latest version is the one that stays."""
    store = workspace.store
    for path, start in pending_warc_files(workspace):
        records = _NewRecords(path, start)
        _take_in(workspace, records, progress)
        logger.info("Took in %s from byte %d to %d", path.name, start, records.end)
        if records.end > start:
            with store.transaction():
                store.execute("REPLACE INTO harvested VALUES (?, ?)", (path.name, records.end))
        # The newest file may be growing, or was torn by a kill; the next crawl mends it.
        if records.fault and path != max(path.parent.glob(WARC_FILES)):
            progress.note(f"{records.fault} The pages after it are left out.")


def pending_warc_files(workspace: Workspace) -> list[tuple[Path, int]]:
    """The WARC files that have more than the store has taken, each with where that begins."""
    done = dict(workspace.store.execute("SELECT file, length FROM harvested"))
    paths = sorted(workspace.crawl_folder.glob(WARC_FILES))
    starts = [(path, done.get(path.name, 0)) for path in paths]
    return [(path, start) for path, start in starts if path.stat().st_size > start]


def _take_in(workspace: Workspace, pages: Iterable[Incoming], progress: Progress) -> None:
    from corpusmith.corpora.service.intake import TextIntake
    from corpusmith.corpora.service.rights_notes import note_rights
    from corpusmith.rights.service.copies import contents_of

    intake = TextIntake(contents_of(workspace), workspace.settings.rights, "crawl", {})
    intake.run(pages, frozenset(), progress)
    note_rights(workspace, intake.arrived, progress)


class _NewRecords:
    """The whole records of a file from an offset on."""

    def __init__(self, path: Path, start: int) -> None:
        self._path = path
        self.end = start
        self.fault: InputError | None = None

    def __iter__(self) -> Iterator[Incoming]:
        from corpusmith.corpora.warc import read_records

        with self._path.open("rb") as file:
            file.seek(self.end)
            try:
                for found, end in read_records(file, str(self._path), self.end):
                    self.end = end
                    if found:
                        yield found
            except InputError as error:
                self.fault = error
