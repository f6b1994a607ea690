"""A backup as one zip archive, for a browser to download and to send back.

The archive has one folder, which is the corpus as ``backup`` copies it.
"""

import shutil
import sys
import zlib
from pathlib import Path, PurePosixPath, PureWindowsPath
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from corpusmith.core.errors import InputError, LimitError
from corpusmith.core.file_names import folded_name, portable_name
from corpusmith.core.files import remove, replacing
from corpusmith.core.progress import SILENT, Progress
from corpusmith.storage.service.backup import back_up
from corpusmith.storage.workspace import JOBS_FOLDER, SETTINGS_FILE, STORE_FILE, Workspace

MOST_FILES = 200_000
GREATEST_RATIO = 200
"""Of an archive's content to its size."""
_SPARE_BYTES = 200 << 20


def write_archive(workspace: Workspace, out: Path, progress: Progress = SILENT) -> None:
    """``out`` may lie in a job's folder, which is no part of a backup."""
    copy = out.with_name("copy.part")
    try:
        back_up(workspace, copy, progress)
        sizes = {file: file.stat().st_size for file in sorted(copy.rglob("*")) if file.is_file()}
        with (
            replacing(out) as scratch,
            ZipFile(
                scratch, "w", ZIP_DEFLATED, compresslevel=1, strict_timestamps=False
            ) as archive,
            progress.task("Packing", sum(sizes.values())) as advance,
        ):
            for file, size in sizes.items():
                archive.write(file, Path(workspace.folder.name, file.relative_to(copy)))
                advance(size)
    finally:
        remove(copy)


def unpack_archive(path: Path, out: Path, name: str) -> str:
    """Unpack the corpus into the new folder ``out``, and return the name that its folder had.

    Only plain files are made, so a link in the archive leads nowhere. Messages call it ``name``.
    """
    try:
        with ZipFile(path) as archive:
            top, members = _corpus_in(archive, name)
            _check_size(path, members, name)
            for member, place in members.items():
                target = out.joinpath(*map(_local_name, place.parts))
                target.parent.mkdir(parents=True, exist_ok=True)
                with archive.open(member) as packed, target.open("xb") as file:
                    shutil.copyfileobj(packed, file)
    except FileExistsError:
        cause = f'has "{place}" and a file whose name is the same on this computer.'
        raise InputError(name, cause) from None
    except (BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(name, f"is not a whole zip archive ({error}).") from None
    return top.name


def _local_name(part: str) -> str:
    return portable_name(part) if sys.platform == "win32" else part


def _corpus_in(archive: ZipFile, name: str) -> tuple[PurePosixPath, dict[ZipInfo, PurePosixPath]]:
    """The corpus's folder in the archive, and each of its files with its place in that folder."""
    places = {
        member: PurePosixPath(member.filename.replace("\\", "/"))
        for member in archive.infolist()
        if not member.is_dir()
    }
    for place in places.values():
        if place.is_absolute() or ".." in place.parts or PureWindowsPath(place).drive:
            raise InputError(name, f'has the file "{place}", whose name leads out of the corpus.')
    present = set(places.values())
    corpora = {
        place.parent
        for place in present
        if place.name == SETTINGS_FILE and place.with_name(STORE_FILE) in present
    }
    # A corpus keeps its translations as corpora inside it.
    tops = [folder for folder in corpora if corpora.isdisjoint(folder.parents)]
    if len(tops) != 1:
        cause = "holds several corpora. Restore them one by one."
        other = "is not the backup of a corpus. To read the texts in it, make a new corpus."
        raise InputError(name, cause if tops else other)
    top = tops[0]
    return top, {
        member: place.relative_to(top)
        for member, place in places.items()
        if place.is_relative_to(top)
        and JOBS_FOLDER not in map(folded_name, place.relative_to(top).parts)
    }


def _check_size(path: Path, members: dict[ZipInfo, PurePosixPath], name: str) -> None:
    """The sizes can be believed: no more is unpacked of a file than its entry says."""
    size = sum(member.file_size for member in members)
    if len(members) > MOST_FILES or size > GREATEST_RATIO * path.stat().st_size + (64 << 20):
        raise LimitError(f"{name} unpacks to far more than a backup does.")
    if size + _SPARE_BYTES > shutil.disk_usage(path.parent).free:
        raise LimitError(f"There is no room on the disk to unpack {name}.")
