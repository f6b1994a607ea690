"""Every error that Corpusmith raises on purpose.

A message gives the place, the cause and the next step, and is shown to users as it is.
"""

import sys
from collections.abc import Iterable
from difflib import get_close_matches
from os import PathLike

from corpusmith.core.shell import quoted

_LONGEST_WINDOWS_PATH = 247
"""Of a folder; a file's may have 259 characters."""


class CorpusmithError(Exception):
    """The work could not be done. The command line exits with 1."""


class UsageError(CorpusmithError):
    """The request itself is wrong. The command line exits with 2."""


class QueryError(UsageError):
    """A query that cannot be run; its text shows a caret under the place."""

    def __init__(self, cause: str, query: str = "", position: int = 0, hint: str = "") -> None:
        super().__init__(cause, query, position, hint)
        self.cause = cause
        self.query = query
        self.position = position
        self.hint = hint

    def __str__(self) -> str:
        lines = [self.cause]
        if self.query:
            one_line = "".join(" " if char.isspace() else char for char in self.query)
            lines += [f"  {one_line}", f"  {' ' * self.position}^"]
        if self.hint:
            lines.append(self.hint)
        return "\n".join(lines)


class InputError(CorpusmithError):
    """A file that cannot be read. The place is a line number, or words such as "row 4, date"."""

    def __init__(self, file: str | PathLike[str], cause: str, place: int | str = "") -> None:
        super().__init__(file, cause, place)
        self.file = str(file)
        self.cause = cause
        self.place = f"line {place}" if isinstance(place, int) else place

    def __str__(self) -> str:
        where = f"{self.file}, {self.place}" if self.place else self.file
        return f"{where}: {self.cause}"


class LimitError(CorpusmithError):
    """Input or work went past a stated limit of size, time or memory."""


class VersionError(CorpusmithError):
    """Stored data was written by a newer Corpusmith."""


class BusyError(CorpusmithError):
    """Another process holds the corpus."""


class ConflictError(CorpusmithError):
    """Someone else has changed the same value since. Nothing was written."""


class CorpusmithWarning(UserWarning):
    """The work is done, but there is a risk to know of. The command line prints the message."""


def check_version(what: str | PathLike[str], found: int, supported: int) -> None:
    """Refuse stored data whose format is newer than this release knows."""
    if found > supported:
        raise VersionError(
            f"{what} has format version {found}, and this Corpusmith reads up to version "
            f"{supported}. Upgrade Corpusmith to open it."
        )


def suggest(word: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the nearest known name, or else lists the known ones."""
    names = {name.casefold(): name for name in known}
    if near := get_close_matches(word.casefold(), names, n=1):
        return f'Did you mean "{names[near[0]]}"?'
    return f"Choose from: {', '.join(sorted(names.values()))}." if names else "There are none."


def explain_os_error(error: OSError) -> str:
    """The file and the cause, with the next step where the system's own words mislead."""
    name = str(error.filename or "")
    said = ": ".join(filter(None, [name, error.strerror or str(error)])) + "."
    if sys.platform == "win32" and len(name) > _LONGEST_WINDOWS_PATH:
        return f"{said} The path is too long for Windows. Use a folder with a shorter one."
    if sys.platform == "win32" and name and isinstance(error, PermissionError):
        return f"{said} If another program has it open, close it there and try again."
    return said


def missing_extra(purpose: str, extra: str) -> CorpusmithError:
    """The error for an optional dependency that is not installed."""
    return CorpusmithError(
        f'{purpose} needs the "{extra}" extra. In the Corpusmith source folder, run: '
        f'{quoted(sys.executable)} -m pip install ".[{extra}]"'
    )
