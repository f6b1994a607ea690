"""Stem lists: a lemma, its class and its marks on each row."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from corpusmith.core.errors import InputError, check_version
from corpusmith.core.files import write_atomically
from corpusmith.morphology.grammar.clauses import KEYWORDS, Place
from corpusmith.text.conllu import UPOS
from corpusmith.text.decoding import read_lines

VERSION = 1
_HEADER = re.compile(r"\W*corpusmith stems (\d{1,6})")
_ROW = re.compile(
    rf"""["']?(?P<lemma>.+?)["']?\s*[\s,;]\s*["']?(?P<upos>(?i:{"|".join(sorted(UPOS))}))"""
    r"""(?P<subclass>\.[\w.-]+)?["']?(?:[\s,;]+(?P<marks>.*))?"""
)
_LONGEST_ROW = 1000


class Stem(NamedTuple):
    """A lemma with all that a grammar needs to inflect it."""

    lemma: str
    stem_class: str
    """A part of speech, or a class within one: ``NOUN``, ``NOUN.foreign``."""
    marks: tuple[str, ...] = ()
    """Words as in a grammar: ``+hard``, ``Gender=Fem``, ``stem=ban``, ``before``, ``DAT``."""

    @property
    def upos(self) -> str:
        return self.stem_class.partition(".")[0]


def write_stems(path: Path, stems: Iterable[Stem]) -> None:
    rows = (f"{stem.lemma}\t{stem.stem_class}\t{' '.join(stem.marks)}".rstrip() for stem in stems)
    write_atomically(path, "\n".join([f"# corpusmith stems {VERSION}", *rows]) + "\n")


def is_stem_list(path: Path) -> bool:
    """Whether the file starts as those do that ``write_stems`` makes."""
    if path.suffix.lower() != ".tsv" or not path.is_file():
        return False
    return bool(_HEADER.match(next(read_lines(path), "")))


def placed_stems(path: Path) -> Iterator[tuple[Stem, Place]]:
    for number, line in enumerate(read_lines(path), 1):
        # Columns past the third are the user's own notes.
        row = "\t".join(unicodedata.normalize("NFC", line).lstrip().split("\t")[:3])
        row = row.strip().strip(",;").strip()
        if header := _HEADER.match(row):
            check_version(path, int(header[1]), VERSION)
        elif row and not row.lstrip('"').startswith("#") and not _is_heading(row):
            yield _parse_row(row, path, number), Place(str(path), number)


def _is_heading(row: str) -> bool:
    return bool(re.match(r"sep=|\W*lemma\W+(class|upos|pos)\b", row, re.IGNORECASE))


def _parse_row(row: str, path: Path, number: int) -> Stem:
    cells = _ROW.fullmatch(row) if len(row) <= _LONGEST_ROW else None
    if not cells:
        cause = (
            "a row of a stem list is a lemma, a tab, a class such as NOUN, and perhaps marks; "
            f'got "{row[:60]}".'
        )
        raise InputError(path, cause, number)
    words = (cells["marks"] or "").strip('"').split()
    # A mark may go without its plus sign, which a spreadsheet would take for a formula.
    plain = next((at for at, word in enumerate(words) if word in KEYWORDS), len(words))
    words[:plain] = [word if "=" in word else f"+{word.lstrip('+')}" for word in words[:plain]]
    return Stem(cells["lemma"], cells["upos"].upper() + (cells["subclass"] or ""), tuple(words))
