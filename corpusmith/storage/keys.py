"""What a text's key says about it.

A key is a URL, a file's path, or a path, ``#`` and the text's id: these are the text's own. A text
with no id, or with one that its file has had before, ends in a further ``#`` and a count. Such a
key is positional: it says where the text stands at present, and nothing about which text it is.
"""

import re
from collections.abc import Container

_POSITIONAL = re.compile(r"#[^#]*#(?:\d+|formerly \d+)$")
_NAMELESS = re.compile(r"##(\d+)$")


def is_positional(key: str, file: str) -> bool:
    return bool(file) and key.startswith(file) and bool(_POSITIONAL.search(key, len(file)))


def nameless_count(key: str) -> int | None:
    """Which of its file's texts without an id this is, from 1; None if it has an id."""
    found = _NAMELESS.search(key)
    return int(found[1]) if found else None


def unplaced_key(file: str, text: int) -> str:
    """The key of a text whose place in its file another has taken."""
    return f"{file}##formerly {text}"


def free_key(key: str, file: str, taken: Container[str], skipped: int) -> str:
    """A positional key for the same id that is not ``taken``. Its count is ``skipped`` higher."""
    stem, count = key.rsplit("#", 1) if is_positional(key, file) else (key, "1")
    number = int(count) + skipped
    while (free := f"{stem}#{number}") in taken:
        number += 1
    return free
