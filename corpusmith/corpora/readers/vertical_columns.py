"""Turns the token lines of a text, each after a line feed, into columns."""

from collections.abc import Sequence
from itertools import zip_longest

from corpusmith.core.document import MISSING
from corpusmith.core.errors import InputError
from corpusmith.corpora.attribute_names import distinct
from corpusmith.corpora.readers.token_assembler import BREAKS_AS_SPACES
from corpusmith.corpora.readers.vertical_tags import unescape

MOST_COLUMNS = 100


def split_regular(body: bytes, width: int) -> list[bytes] | None:
    """Each column joined by line feeds, if every line has every cell and nothing to trim."""
    if b" " in body and _has_loose_spaces(body):
        return None
    # With each line feed made a cell of its own, one slice shows that all lines are equally long.
    stride, lines = width + 1, body.count(b"\n")
    cells = body.replace(b"\n", b"\t\n\t").split(b"\t")[1:]
    if len(cells) != lines * stride or not all(cells) or cells[::stride].count(b"\n") != lines:
        return None
    return [b"\n".join(cells[number::stride]) for number in range(1, stride)]


def _has_loose_spaces(body: bytes) -> bool:
    return body.endswith(b" ") or any(edge in body for edge in (b" \t", b"\t ", b" \n", b"\n "))


def rows_of(body: bytes) -> list[list[str]]:
    lines = body.decode().split("\n")[1:]
    return [[cell.strip(" ") for cell in line.split("\t")] for line in lines]


def split_ragged(rows: list[list[str]], named: Sequence[str], file: str) -> dict[str, list[str]]:
    """Short lines are filled up, and the cells of long ones get columns of their own."""
    if len(longest := max(rows, key=len)) > MOST_COLUMNS:
        place = f'at the token "{longest[0][:40]}"'
        raise InputError(file, f"a line has over {MOST_COLUMNS} columns.", place)
    values = list(zip_longest(*rows, fillvalue=""))
    while len(values) > len(named) and not any(values[-1]):
        values.pop()
    values += [("",) * len(rows)] * (len(named) - len(values))
    names = distinct([*named, *(f"col{n + 1}" for n in range(len(named), len(values)))])
    return {
        name: [cell or MISSING for cell in cells] for name, cells in zip(names, values, strict=True)
    }


def unescaped(values: Sequence[str]) -> list[str]:
    return [
        unescape(value).translate(BREAKS_AS_SPACES) if "&" in value else value for value in values
    ]
