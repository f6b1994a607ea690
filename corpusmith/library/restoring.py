"""Takes a backup into a library as a further corpus. Nothing that is there is replaced.

The corpus arrives unpublished and with its repeated crawls paused, since the original may still be
making them. On a public server it is also confined.
"""

from pathlib import Path

from corpusmith.core.errors import CorpusmithError, InputError
from corpusmith.core.files import move, remove
from corpusmith.crawler.service.schedules import set_by_server
from corpusmith.jobs.uploads import Uploads
from corpusmith.library.confinement import confine
from corpusmith.library.folder import Library
from corpusmith.storage.errors import DatabaseError
from corpusmith.storage.service.backup_archive import unpack_archive
from corpusmith.storage.workspace import SETTINGS_FILE, TRANSLATIONS_FOLDER, Workspace


def restore(library: Library, draft: Uploads, name: str, *, is_public: bool) -> str:
    """Restore the uploaded archive, unpublished, and return the corpus's name."""
    unpacked = draft.folder / ".unpacked"
    try:
        former = unpack_archive(draft.existing(name), unpacked, name)
        try:
            _prepare(Workspace(unpacked), is_public)
            for settings in sorted(unpacked.glob(f"{TRANSLATIONS_FOLDER}/**/{SETTINGS_FILE}")):
                _prepare(Workspace(settings.parent), is_public)
        except (CorpusmithError, DatabaseError) as error:
            cause = str(error).replace(str(unpacked / "_")[:-1], "")
            raise InputError(name, f"cannot be restored. {cause}") from None
        with library.new_folder(former or Path(name).stem) as folder:
            # The settings go last, because they make the folder a corpus.
            for entry in sorted(unpacked.iterdir(), key=lambda path: path.name == SETTINGS_FILE):
                move(entry, folder / entry.name)
    finally:
        remove(draft.folder)
    return folder.name


def _prepare(workspace: Workspace, is_public: bool) -> None:
    try:
        if workspace.settings.web.published:
            workspace.change_setting(("web", "published"), False)
        for name, job in workspace.settings.crawl.jobs.items():
            if job.by_server:
                set_by_server(workspace, name, False)
        if is_public:
            confine(workspace)
    finally:
        workspace.store.close()
