"""File names that work, and mean the same, on Windows, macOS and Linux."""

import os
import re
import sys
import unicodedata
from contextlib import suppress
from functools import lru_cache
from pathlib import Path, PurePosixPath

FOLDER_VIEWS = (".DS_Store", "Thumbs.db", "desktop.ini")
"""What the Finder and the Explorer leave in a folder that has only been looked at."""

_FORBIDDEN = re.compile(r'[\x00-\x1f\x7f-\x9f<>:"/\\|?*\ud800-\udfff\u202a-\u202e]|[. ]$')
_DEVICE = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)", re.IGNORECASE)


def is_device(name: str) -> bool:
    """Whether Windows takes the name for a device's, as it does ``aux`` and ``con.txt``."""
    return bool(_DEVICE.match(name))


def portable_name(name: str) -> str:
    """What some system forbids is written as in a URL, so that names which differ still do."""
    name = unicodedata.normalize("NFC", name)
    name = _FORBIDDEN.sub(lambda found: f"%{ord(found[0]):02X}", name)
    return f"_{name}" if is_device(name) else name


def folded_name(name: str) -> str:
    """Equal for names that may be one file's: macOS ignores case, and how accents are encoded."""
    return unicodedata.normalize("NFC", name).casefold()


def last_part(path: str) -> str:
    """The file's name in a stored path, whichever system that was written on."""
    return unicodedata.normalize("NFC", PurePosixPath(path.replace("\\", "/")).name)


def is_empty_folder(folder: Path) -> bool:
    return folder.is_dir() and all(path.name in FOLDER_VIEWS for path in folder.iterdir())


def is_same_file(one: Path, other: Path) -> bool:
    """Also where the two differ in a way that the file system ignores."""
    try:
        return one.samefile(other)
    except OSError:
        return one.resolve() == other.resolve()


def real_path(path: Path) -> Path:
    """Absolute, without links, and spelled as on the disk as far as it exists.

    Windows gives that spelling by itself. macOS accepts any case and keeps it, so that two paths
    of one file would compare as different.
    """
    path = Path(os.path.realpath(path))
    if sys.platform != "darwin":
        return path
    real = Path(path.anchor)
    for name in path.parts[1:]:
        with suppress(OSError):
            spellings = _spellings(real, real.stat().st_mtime_ns).get(folded_name(name), [name])
            if name not in spellings and (real / name).exists():
                name = spellings[0]
        real /= name
    return real


@lru_cache(64)
def _spellings(folder: Path, _changed: int) -> dict[str, list[str]]:
    """A folder's names by their folded form. It is listed again once it has changed."""
    spellings: dict[str, list[str]] = {}
    for path in folder.iterdir():
        spellings.setdefault(folded_name(path.name), []).append(path.name)
    return spellings
