"""SIL's standard format, in which Toolbox and Shoebox keep texts and dictionaries."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from corpusmith.core.errors import InputError
from corpusmith.text.decoding import open_binary, read_lines

Field = tuple[str, str]

_FIELD = re.compile(r"\\(\S+)[ \t]?(.*)")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_STRAY_WORD = re.compile("[\udcc0-\udcff]{3}")
"""So many in a row are of some other script."""


def read_fields(lines: Iterable[str]) -> Iterator[Field]:
    """Each marker with its value. A line with no marker goes on the field before it."""
    marker, held = "_", [""]
    for line in lines:
        if found := _FIELD.match(line.lstrip("\ufeff \t")):
            yield marker, " ".join(held)
            # Columns count from the start of the value, whatever the length of the marker.
            marker, held = found[1], [found[2].strip()]
        elif line.strip():
            held.append(line.strip())
    yield marker, " ".join(held)


def marked_lines(
    path: Path, encoding: str | None, note: Callable[[str], object], letters: str = ""
) -> list[str]:
    """Each marker has its own encoding, so a file in UTF-8 may have some fields in a code page."""
    try:
        return list(read_lines(path, encoding, letters))
    except InputError:
        with open_binary(path) as file:
            text = file.read().decode("utf-8-sig", "surrogateescape")
        if encoding or not _STRAY_BYTE.search(text) or _STRAY_WORD.search(text):
            raise
    lines = re.split(r"\r\n?|\n", text)
    strays = [number for number, line in enumerate(lines, 1) if _STRAY_BYTE.search(line)]
    note(
        f"lines that are not UTF-8 are read as Windows-1252: {len(strays)}, from line {strays[0]}."
    )
    return [_STRAY_BYTE.sub(_in_code_page, line) for line in lines]


def _in_code_page(byte: re.Match[str]) -> str:
    return byte[0].encode(errors="surrogateescape").decode("cp1252", "replace")
