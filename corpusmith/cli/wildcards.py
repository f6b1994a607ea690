"""Expands ``*``, ``?`` and ``~`` in file names on Windows, whose shells leave that to programs.

Typer would do it to every argument, and turn a query such as ``un*`` into the names of files.
"""

import glob
import re
from pathlib import Path
from typing import Any

from corpusmith.cli.windows_quotes import as_meant

_FILES = re.compile(r"\b(FILE|PATH)\b")


def expand_file_arguments(parameters: list[Any], values: dict[str, Any]) -> None:
    """A value names a file if it is a path, or is in a list whose usage says so."""
    for parameter in parameters:
        value = values.get(parameter.name)
        if isinstance(value, Path):
            values[parameter.name] = _from_home(value)
        elif isinstance(value, list | tuple):
            are_files = bool(_FILES.search(parameter.metavar or ""))
            values[parameter.name] = [found for each in value for found in _all(each, are_files)]


def _all(value: object, is_file: bool) -> list[Any]:
    if isinstance(value, Path):
        return _matching(value)
    if is_file and isinstance(value, str) and "://" not in value:
        return [str(path) for path in _matching(Path(value))]
    return [value]


def _matching(pattern: Path) -> list[Path]:
    """A pattern that matches nothing stays, so that the command says that there is no such file."""
    pattern = _from_home(pattern)
    # Brackets are common in names, and are no wildcards on Windows.
    found = glob.glob(str(pattern).replace("[", "[[]"))  # noqa: PTH207
    return [Path(name) for name in sorted(found)] or [pattern]


def _from_home(path: Path) -> Path:
    path = as_meant(path)
    return path.expanduser() if path.parts[:1] == ("~",) else path
