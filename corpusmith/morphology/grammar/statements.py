"""Dividing a grammar's text into statements, with what it includes in its place."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from importlib.util import find_spec
from pathlib import Path

from corpusmith.core.language import SHIPPED
from corpusmith.morphology.grammar.ast import Line, Statement
from corpusmith.morphology.grammar.clauses import Place
from corpusmith.text.decoding import read_lines

GRAMMAR_FILE = "morphology.grammar"
MOST_LINES = 200_000
LONGEST_LINE = 2_000
MOST_FILES = 50
_COMMENT = re.compile(r"(^|\s)#.*")
_IN_PACKAGE = re.compile(r"([a-z_][a-z0-9_]+):(.+)")


def split_statements(lines: Iterable[tuple[str, Place]]) -> list[Statement]:
    """An indented line belongs to the statement above, and so does what follows a semicolon."""
    statements: list[Statement] = []
    for count, (line, place) in enumerate(lines):
        if count >= MOST_LINES:
            raise place.error(f"a grammar has at most {MOST_LINES:,} lines. Import long lists.")
        if len(line) > LONGEST_LINE:
            raise place.error(f"a line of a grammar has at most {LONGEST_LINE:,} characters.")
        text = _COMMENT.sub("", unicodedata.normalize("NFC", line))
        pieces = [Line(tuple(piece.split()), place) for piece in text.split(";") if piece.strip()]
        if pieces and not text[0].isspace():
            statements.append(Statement(pieces[0], pieces[1:]))
        elif pieces and statements:
            statements[-1].body.extend(pieces)
        elif pieces:
            raise place.error("this line is indented, but there is no statement above it.")
    return statements


def read_statements(path: Path, seen: set[Path] | None = None) -> Iterator[Statement]:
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
