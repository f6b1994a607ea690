"""Finds the files of a grammar, text or diagram, and reads their statements."""

import re
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from corpusmith.core.language import SHIPPED
from corpusmith.morphology.grammar.ast import Statement
from corpusmith.morphology.grammar.clauses import Place
from corpusmith.morphology.grammar.statements import split_statements
from corpusmith.text.decoding import read_lines

GRAMMAR_FILE = "morphology.grammar"
MOST_FILES = 50
_IN_PACKAGE = re.compile(r"([a-z_][a-z0-9_]+):(.+)")


def read_statements(path: Path, seen: set[Path] | None = None) -> Iterator[Statement]:
    """The statements of a file, with those of each file that it includes in their place."""
    seen = set() if seen is None else seen
    seen.add(path.resolve())
    for statement in _own_statements(path):
        (keyword, *names), place = statement.head
        if keyword != "include":
            yield statement
            continue
        if not names or statement.body:
            raise place.error('"include" takes a file or a language code, and no lines under it.')
        name = " ".join(names)
        shipped = SHIPPED / name / GRAMMAR_FILE
        is_code = re.fullmatch(r"[\w-]{2,20}", name) and shipped.is_file()
        included = shipped if is_code else find_file(name, place)
        if included.resolve() in seen:
            raise place.error(f'"{name}" is included already.')
        if len(seen) >= MOST_FILES:
            raise place.error(f"a grammar is made of at most {MOST_FILES} files.")
        yield from read_statements(included, seen)


def find_file(name: str, place: Place) -> Path:
    """A file beside the one that names it, or ``package:path`` in an installed package."""
    folder, inner = Path(place.file).parent, name
    if named := _IN_PACKAGE.fullmatch(name):
        package, inner = named.groups()
        # Finding a top-level package runs none of its code.
        spec = find_spec(package) if not package.startswith("__") else None
        if not (spec and spec.submodule_search_locations):
            raise place.error(f'the Python package "{package}" is not installed.')
        folder = Path(spec.submodule_search_locations[0])
    try:
        if (folder / inner).is_file():
            return folder / inner
    except OSError:
        pass
    raise place.error(f'there is no file "{inner}" in {folder}.')


def is_diagram(path: Path) -> bool:
    if path.suffix.lower() == ".xml" and path.is_file():
        with path.open("rb") as file:
            return bool(re.search(b"<mxfile|<mxGraphModel", file.read(500)))
    return path.suffix.lower() == ".drawio"


def _own_statements(path: Path) -> list[Statement]:
    if is_diagram(path):
        from corpusmith.morphology.grammar.drawio import read_diagram

        return read_diagram(path)
    numbered = enumerate(read_lines(path), 1)
    return split_statements((line, Place(str(path), number)) for number, line in numbered)
