"""The library's folder: its corpora, its settings and its accounts.

Each corpus is a folder of its own, which may be copied in or out. ``library.toml`` is optional.
The hidden folder ``.library`` has the accounts, in a store like a corpus's, and the drafts: files
that were uploaded for a corpus that is not made yet.
"""

import os
import re
import secrets
import shutil
import threading
import time
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from corpusmith.core.errors import CorpusmithError, UsageError, check_version
from corpusmith.core.file_names import FOLDER_VIEWS, folded_name, is_device, real_path
from corpusmith.core.settings.toml import Positive, convert_toml, parse_toml
from corpusmith.jobs.uploads import Uploads
from corpusmith.storage.store import Store
from corpusmith.storage.workspace import SETTINGS_FILE, STORE_FILE
from corpusmith.text.decoding import read_text

VERSION = 1
LIBRARY_FILE = "library.toml"
HOME_VARIABLE = "CORPUSMITH_LIBRARY"
DRAFT_SECONDS = 24 * 3600

_OWN_FOLDER = ".library"
_DRAFT = re.compile(r"[0-9a-f]{32}")
_LONGEST_NAME = 40


@dataclass(frozen=True)
class LibrarySettings:
    """The content of library.toml. The last three are as in a corpus's [web] section."""

    version: int = VERSION
    title: str = ""
    about: str = ""
    url: str = ""
    proxies: tuple[str, ...] = ("127.0.0.1", "::1")
    requests_per_minute: Positive = 1200


class Library:
    """An open library. A corpus is known by the name of its folder. Threads may share one."""

    def __init__(self, folder: Path) -> None:
        self.folder = real_path(folder.expanduser())
        if not is_library(self.folder):
            raise CorpusmithError(
                f"{folder} is not a corpus: it has no {SETTINGS_FILE}. Nor is it a library, which "
                'is empty or has corpora as its folders. "corpusmith serve" alone opens your own.'
            )
        self.settings = _load_settings(self.folder / LIBRARY_FILE)
        self._naming = threading.Lock()

    @classmethod
    def of_user(cls) -> "Library":
        """The library in the user's home, which is made if need be."""
        folder = Path(os.environ.get(HOME_VARIABLE) or Path.home() / "Corpusmith").expanduser()
        if not (folder / SETTINGS_FILE).exists():
            (folder / _OWN_FOLDER).mkdir(parents=True, exist_ok=True)
        return cls(folder)

    @cached_property
    def store(self) -> Store:
        """For the accounts."""
        path = self.folder / _OWN_FOLDER / "accounts.db"
        path.parent.mkdir(exist_ok=True)
        return Store(path, is_new=not path.exists())

    def names(self) -> list[str]:
        return _corpora_in(self.folder)

    def draft(self, token: str) -> Uploads:
        """The uploads of one visit to the form for a new corpus."""
        if not _DRAFT.fullmatch(token):
            raise UsageError("This form is out of date. Go back to the library and start again.")
        return Uploads(self.folder / _OWN_FOLDER / "drafts" / token)

    def new_draft(self) -> str:
        """A token for ``draft``. Drafts that were given up a day ago are deleted."""
        for folder in (self.folder / _OWN_FOLDER).glob("drafts/*"):
            with suppress(OSError):
                if folder.stat().st_mtime < time.time() - DRAFT_SECONDS:
                    shutil.rmtree(folder)
        return secrets.token_hex(16)

    @contextmanager
    def new_folder(self, title: str) -> Iterator[Path]:
        """An empty folder that is named after the title. It is removed if filling it fails."""
        with self._naming:
            taken = {folded_name(path.name) for path in self.folder.iterdir()}
            name = stem = _folder_name(title)
            number = 1
            while folded_name(name) in taken:
                number += 1
                name = f"{stem}-{number}"
            (folder := self.folder / name).mkdir()
        try:
            yield folder
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise


def is_library(folder: Path) -> bool:
    """Whether it is empty, has corpora as its folders, or has been a library before."""
    if not folder.is_dir() or any((folder / name).exists() for name in (SETTINGS_FILE, STORE_FILE)):
        return False
    names = {path.name for path in folder.iterdir()}
    is_empty = all(name.startswith(".") or name in FOLDER_VIEWS for name in names)
    return is_empty or bool(names & {LIBRARY_FILE, _OWN_FOLDER} or _corpora_in(folder))


def _corpora_in(folder: Path) -> list[str]:
    found = (path for path in folder.iterdir() if os.access(path / SETTINGS_FILE, os.F_OK))
    return sorted(path.name for path in found if not path.name.startswith("."))


def _load_settings(path: Path) -> LibrarySettings:
    if not path.is_file():
        return LibrarySettings()
    text = read_text(path)
    table = parse_toml(path, text)
    if isinstance(version := table.get("version"), int):
        check_version(path, version, VERSION)
    return convert_toml(path, text, table, LibrarySettings)


def _folder_name(title: str) -> str:
    """The title's letters and digits, in any script, with hyphens between its words."""
    lower = unicodedata.normalize("NFC", title.replace("İ", "i").lower())
    kept = (char if unicodedata.category(char)[0] in "LMN" else " " for char in lower)
    name = "-".join("".join(kept).split())[:_LONGEST_NAME].rstrip("-") or "corpus"
    return f"{name}-corpus" if is_device(name) else name
