"""File names that work, and mean the same, on Windows, macOS and Linux."""

import re
import unicodedata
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
