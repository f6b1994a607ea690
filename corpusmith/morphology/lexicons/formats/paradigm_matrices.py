"""Paradigm matrices: endings on numbered stems, merged with each word's stems and gaps."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from corpusmith.core.errors import InputError, check_version, suggest
from corpusmith.core.settings.toml import convert_toml, parse_toml
from corpusmith.morphology.analysis import format_feats
from corpusmith.morphology.lexicons.entries import LexiconEntry
from corpusmith.text.conllu import UPOS
from corpusmith.text.decoding import read_text

VERSION = 1
_CELL = re.compile(r"(?:([^+\d]*)\+)?([1-9][0-9]?)(?:\+([^+]*))?")


@dataclass(frozen=True)
class _Matrix:
    upos: str
    cells: dict[str, str]
    """For each set of features: ``3+ar``, or ``ge+1+t``, or variants with ``/`` between them."""
    feats: str = ""


@dataclass(frozen=True)
class _Word:
    lemma: str
    matrix: str
    stems: list[str] = field(default_factory=list)
    """Stem 1, 2 and so on. Without any, the lemma is stem 1."""
    gaps: list[str] = field(default_factory=list)
    """The word lacks the cells that have these features."""


@dataclass(frozen=True)
class _MatrixFile:
    matrices: dict[str, _Matrix]
    words: list[_Word]
    version: int = VERSION


@dataclass(frozen=True)
class _Cell:
    features: dict[str, str]
    prefix: str
    stem: int
    ending: str


def read_matrices(path: Path) -> Iterator[LexiconEntry]:
    text = unicodedata.normalize("NFC", read_text(path))
    table = parse_toml(path, text)
    if isinstance(version := table.get("version"), int):
        check_version(path, version, VERSION)
    file = convert_toml(path, text, table, _MatrixFile)
    cells = {name: list(_cells(path, name, matrix)) for name, matrix in file.matrices.items()}
    for word in file.words:
        if word.matrix not in cells:
            cause = f'there is no matrix "{word.matrix}". {suggest(word.matrix, cells)}'
            raise InputError(path, cause, f'word "{word.lemma}"')
        yield from _inflect(path, word, file.matrices[word.matrix].upos, cells[word.matrix])


def _cells(path: Path, name: str, matrix: _Matrix) -> Iterator[_Cell]:
    place = f'matrix "{name}"'
    if matrix.upos not in UPOS:
        cause = f'"{matrix.upos}" is not a part of speech. {suggest(matrix.upos, UPOS)}'
        raise InputError(path, cause, place)
    for feats, variants in matrix.cells.items():
        features = _features(path, place, f"{matrix.feats}|{feats}")
        for variant in variants.split("/"):
            parts = _CELL.fullmatch(variant.strip())
            if not parts:
                cause = f'"{variant}" is not a stem\'s number and an ending, such as 3+ar or 1+0.'
                raise InputError(path, cause, place)
            ending = "" if parts[3] in (None, "0") else parts[3]
            yield _Cell(features, parts[1] or "", int(parts[2]), ending)


def _inflect(path: Path, word: _Word, upos: str, cells: list[_Cell]) -> Iterator[LexiconEntry]:
    place = f'word "{word.lemma}"'
    stems = word.stems or [word.lemma]
    gaps = [_features(path, place, gap).items() for gap in word.gaps]
    for written, gap in zip(word.gaps, gaps, strict=True):
        if not any(gap <= cell.features.items() for cell in cells):
            raise InputError(path, f'the gap "{written}" fits no cell of its matrix.', place)
    for cell in cells:
        if any(gap <= cell.features.items() for gap in gaps):
            continue
        if cell.stem > len(stems):
            cause = f"its matrix uses stem {cell.stem}, and the word has only {len(stems)}."
            raise InputError(path, cause, place)
        form = cell.prefix + stems[cell.stem - 1] + cell.ending
        yield LexiconEntry(form, word.lemma, upos, format_feats(cell.features))


def _features(path: Path, place: str, feats: str) -> dict[str, str]:
    pairs = [feature.partition("=") for feature in feats.replace("|", " ").split()]
    for name, equals, value in pairs:
        if not (name and value):
            cause = f'"{name}{equals}{value}" is not a feature such as Number=Plur.'
            raise InputError(path, cause, place)
    return {name: value for name, _, value in pairs}
