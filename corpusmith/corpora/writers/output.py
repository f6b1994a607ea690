"""Puts an export's files on disk, all or nothing: as one file, a folder or a zip archive."""

import hashlib
import json
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import IO, Protocol

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.file_names import FOLDER_VIEWS, is_empty_folder
from corpusmith.core.files import move, remove, replacing
from corpusmith.corpora.key_values import VERSION
from corpusmith.corpora.writers.formats import File, encoded
from corpusmith.corpora.writers.registries import REGISTRY_MARK

MANIFEST = "manifest.json"
CHECKSUMS = "SHA256SUMS"

_GENERATOR = "corpusmith"
_ZIP_EPOCH = (1980, 1, 1, 0, 0, 0)


class _Opener(Protocol):
    def __call__(self, name: str) -> AbstractContextManager[IO[bytes]]: ...


class Bundle:
    """Several files that belong together, and their checksums."""

    def __init__(self, opener: _Opener) -> None:
        self._opener = opener
        self.checksums: dict[str, str] = {}

    def add(self, files: Iterable[File]) -> None:
        for name, content in files:
            digest = hashlib.sha256()
            with self._opener(name) as file:
                for block in encoded(content):
                    digest.update(block)
                    file.write(block)
            self.checksums[name] = digest.hexdigest()

    def add_manifest(self, about: Mapping[str, object]) -> None:
        """Describe the files so far. The list of checksums covers the manifest too."""
        manifest = {"generator": _GENERATOR, "version": VERSION, **about, "files": self.checksums}
        self.add([(MANIFEST, [json.dumps(manifest, ensure_ascii=False, indent=2), "\n"])])
        self.add([(CHECKSUMS, [f"{value}  {name}\n" for name, value in self.checksums.items()])])


def write_file(path: Path, files: Iterator[File]) -> list[Path]:
    """Write the first file, and its registries beside it unless the user has such files."""
    _, content = next(files)
    if path.exists() and not path.is_file():
        # A pipe or a device such as /dev/null cannot be replaced, only written to.
        with path.open("wb") as file:
            file.writelines(encoded(content))
        return [path]
    _write(path, content)
    written = [path]
    for name, content in files:
        if not (beside := path.with_name(name)).exists() or _is_own_registry(beside):
            _write(beside, content)
            written.append(beside)
    return written


def _write(path: Path, content: Iterable[str | bytes]) -> None:
    with replacing(path) as scratch, scratch.open("wb") as file:
        file.writelines(encoded(content))


def _is_own_registry(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(REGISTRY_MARK)) == REGISTRY_MARK.encode()


@contextmanager
def bundle_at(path: Path) -> Iterator[Bundle]:
    """A zip archive if the path ends so, else a folder."""
    if path.suffix.lower() == ".zip" and not path.is_dir():
        with replacing(path) as scratch, scratch.open("wb") as file, zip_bundle(file) as bundle:
            yield bundle
        return
    _check_replaceable(path)
    earlier = path.with_name(f".{path.name}.old")
    with replacing(path) as scratch:
        scratch.mkdir()
        yield Bundle(lambda name: (scratch / name).open("wb"))
        if path.exists():
            _check_replaceable(path)
            remove(earlier)
            move(path, earlier)
    remove(earlier)


@contextmanager
def zip_bundle(file: IO[bytes]) -> Iterator[Bundle]:
    """The file need not be seekable."""
    with zipfile.ZipFile(file, "w") as archive:

        def opener(name: str) -> IO[bytes]:
            entry = zipfile.ZipInfo(name, _ZIP_EPOCH)
            entry.compress_type = zipfile.ZIP_DEFLATED
            entry.create_system, entry.external_attr = 3, 0o644 << 16
            return archive.open(entry, "w", force_zip64=True)

        yield Bundle(opener)


def _check_replaceable(folder: Path) -> None:
    if folder.is_file():
        raise CorpusmithError(f"{folder} is a file, and this export is a folder. Name a new one.")
    if folder == Path.cwd():
        raise CorpusmithError(f"{folder} is the current folder. Name a new one inside it.")
    if folder.exists() and not is_empty_folder(folder) and not _is_untouched_export(folder):
        raise CorpusmithError(
            f"{folder} has files that are not an unchanged earlier export. Name a new folder."
        )


def _is_untouched_export(folder: Path) -> bool:
    """Whether nothing would be lost with the folder that Corpusmith did not write."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        return manifest["generator"] == _GENERATOR and all(
            path.name in (MANIFEST, CHECKSUMS) or _checksum(path) == manifest["files"][path.name]
            for path in folder.iterdir()
            if path.name not in FOLDER_VIEWS and not path.name.startswith("._")
        )
    except (OSError, ValueError, LookupError, TypeError):
        return False


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
