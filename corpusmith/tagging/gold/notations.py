"""Recognises how a tagged file is written, and what its columns hold."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from corpusmith.core.document import MISSING
from corpusmith.core.errors import UsageError, suggest
from corpusmith.tagging.gold.tagsets import are_universal

MARKUP = re.compile(r"\s*(</?[A-Za-z?!][^<>]*>\s*)+")
"""A line that holds nothing but structure."""
CONLLU_COLUMNS = ("_", "word", "lemma", "upos", "xpos", "feats", "_", "_", "_", "_")
_COLUMN_NAMES = ("word", "lemma", "tag", "upos", "xpos", "feats", "_")
_SYNONYMS = {"form": "word", "token": "word", "pos": "tag", "msd": "xpos", "morph": "feats"}
_CONLLU_LINE = re.compile(r"\d+([-.]\d+)?\t")
_BRACKETED = re.compile(r"[^\s>]\s*<[^<>\s/]+>")
_SLASHED = re.compile(r".+/[^/]*[A-Za-z][^/]*")
_SAMPLE = 3000


class Notation(StrEnum):
    CONLLU = "conllu"
    COLUMNS = "columns"
    SLASHES = "slashes"
    BRACKETS = "brackets"


@dataclass(frozen=True)
class Layout:
    """How a tagged file is written: its notation, and what each of its columns holds."""

    notation: Notation
    columns: tuple[str, ...] = ("word", "tag")
    separator: str | None = None
    """Between columns; None for any white space."""
    header: int = 0
    """The number of the line that names the columns, if one does."""

    @property
    def tag_column(self) -> int:
        return next(
            self.columns.index(name) for name in ("tag", "upos", "xpos") if name in self.columns
        )


def is_conllu(lines: Sequence[str]) -> bool:
    content = [
        line for line in lines[:_SAMPLE] if line.strip() and not line.lstrip().startswith("#")
    ]
    numbered = [line for line in content if _CONLLU_LINE.match(line)]
    wide = sum(line.count("\t") >= 7 for line in numbered)
    return 2 * wide > len(content)


def recognise(lines: Sequence[str], columns: Sequence[str] | None = None) -> Layout | None:
    """None if the lines are in no known notation."""
    if is_conllu(lines):
        rows = [line.split("\t") for line in lines[:_SAMPLE] if line.count("\t") >= 7]
        unused = "xpos" if any(row[3] != MISSING for row in rows) else "upos"
        names = tuple("_" if name == unused else name for name in CONLLU_COLUMNS)
        return Layout(Notation.CONLLU, names, "\t")
    numbered = enumerate(lines[:_SAMPLE], 1)
    content = {at: line for at, line in numbered if line.strip() and not MARKUP.fullmatch(line)}
    pieces = [piece for line in content.values() for piece in line.split()]
    if not columns:
        if 4 * sum(len(_BRACKETED.findall(line)) for line in content.values()) > len(pieces):
            return Layout(Notation.BRACKETS)
        if 2 * sum(bool(_SLASHED.fullmatch(piece)) for piece in pieces) > len(pieces):
            return Layout(Notation.SLASHES)
    return _column_layout(content, columns) if content else None


def _column_layout(content: dict[int, str], given: Sequence[str] | None) -> Layout | None:
    def is_in_most(mark: str) -> bool:
        return 2 * sum(mark in line.strip() for line in content.values()) > len(content)

    separator = next(filter(is_in_most, "\t;,"), None)
    rows = {at: split_cells(line, separator) for at, line in content.items()}
    widths = [len(cells) for cells in rows.values()]
    width = max(sorted(set(widths)), key=widths.count)
    is_prose = widths.count(width) < 0.7 * len(widths) or (separator is None and width > 4)
    if width < 2 or (is_prose and not given):
        return None
    header, named = next(
        ((at, names) for at in list(rows)[:3] if (names := _headings(rows[at]))), (0, None)
    )
    full = [cells for at, cells in rows.items() if len(cells) == width and at > header]
    names = _checked(given) if given else named or _guess_columns(full)
    return Layout(Notation.COLUMNS, names, separator, header) if names else None


def split_cells(line: str, separator: str | None) -> list[str]:
    if separator in (",", ";"):
        return [cell.strip() for cell in next(csv.reader([line[:100_000]], delimiter=separator))]
    return [cell.strip() for cell in line.strip().split(separator)]


def _headings(cells: list[str]) -> tuple[str, ...] | None:
    names = [_SYNONYMS.get(cell.lower(), cell.lower()) for cell in cells]
    if "word" in names and {"tag", "upos", "xpos"}.intersection(names):
        return tuple(name if name in _COLUMN_NAMES else "_" for name in names)
    return None


def _checked(given: Sequence[str]) -> tuple[str, ...]:
    names = tuple(_SYNONYMS.get(name, name) for name in given)
    for name in names:
        if name not in _COLUMN_NAMES:
            raise UsageError(f'A tagger has no column "{name}". {suggest(name, _COLUMN_NAMES)}')
    if not _headings(list(names)):
        raise UsageError("--columns must name word, and one of tag, upos and xpos.")
    return names


def _guess_columns(rows: list[list[str]]) -> tuple[str, ...] | None:
    """The word is first; the lemma begins like it; features have ``=``; tags are few."""
    words, *others = zip(*rows, strict=True) if rows else ((), ())
    names = ["word"]
    for values in others:
        alike = sum(a[:2].lower() == b[:2].lower() for a, b in zip(words, values, strict=True))
        if len(others) > 1 and 2 * alike > len(words):
            name = "lemma"
        elif 5 * sum("=" in value for value in values) > len(words):
            name = "feats"
        elif not _may_be_tags(values):
            name = "_"
        else:
            name = "upos" if are_universal(values) else "xpos"
        names.append("_" if name in names else name)
    return _headings(names)


def _may_be_tags(values: Sequence[str]) -> bool:
    is_varied = len(values) > 200 and 2 * len(set(values)) > len(values)
    return not (is_varied or set(values) <= {MISSING} or all(map(str.isdigit, values)))
