"""CoNLL-U sentences, for the corpus reader, the tagger and the lexicons alike."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from corpusmith.core.document import MISSING
from corpusmith.core.errors import InputError

UPOS = frozenset(
    {"ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM"}
    | {"PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X"}
)
"""The universal parts of speech."""

_ID = re.compile(r"[0-9]{1,6}([-.][0-9]{1,6})?")


class ConlluRow(NamedTuple):
    """One line: a word, the range of a multiword token, or an empty node."""

    id: str
    form: str
    lemma: str = MISSING
    upos: str = MISSING
    xpos: str = MISSING
    feats: str = MISSING
    head: str = MISSING
    deprel: str = MISSING
    deps: str = MISSING
    misc: str = MISSING


class WrittenToken(NamedTuple):
    """A written word, and the one or more words into which the treebank divides it."""

    row: ConlluRow
    parts: tuple[ConlluRow, ...]

    @property
    def space_after(self) -> bool:
        return "SpaceAfter=No" not in self.row.misc.split("|")


@dataclass(frozen=True)
class Sentence:
    """One sentence of a CoNLL-U file. ``rows`` keeps ranges and empty nodes, in file order."""

    line: int
    """Where the sentence starts in its file."""
    comments: list[str] = field(default_factory=list)
    """Whole lines, with their ``#``."""
    rows: list[ConlluRow] = field(default_factory=list)

    @property
    def metadata(self) -> dict[str, str]:
        """The comments as keys and values; one without ``=``, such as ``newpar``, has no value."""
        pairs = (comment[1:].partition("=") for comment in self.comments)
        return {key.strip(): value.strip() for key, _, value in pairs}

    @property
    def words(self) -> list[ConlluRow]:
        return [row for row in self.rows if row.id.isdigit()]

    def written_tokens(self) -> Iterator[WrittenToken]:
        covered = 0
        for row in self.rows:
            if "-" in row.id:
                first, covered = map(int, row.id.split("-"))
                parts = tuple(word for word in self.words if first <= int(word.id) <= covered)
                yield WrittenToken(row, parts or (row,))
            elif row.id.isdigit() and int(row.id) > covered:
                yield WrittenToken(row, (row,))

    def __str__(self) -> str:
        return "\n".join([*self.comments, *map("\t".join, self.rows)]) + "\n\n"


def parse_conllu(lines: Iterable[str], file: str) -> Iterator[Sentence]:
    """Read sentences from lines without their ends; ``file`` names them in errors."""
    sentence = None
    for number, line in enumerate(lines, 1):
        if line.strip():
            sentence = sentence or Sentence(number)
            if line.lstrip().startswith("#"):
                sentence.comments.append(line.strip())
            else:
                sentence.rows.append(_parse_row(line, file, number))
        elif sentence and sentence.rows:
            yield sentence
            sentence = None
    if sentence and sentence.rows:
        yield sentence


def _parse_row(line: str, file: str, number: int) -> ConlluRow:
    cells = [cell.strip(" ") or MISSING for cell in line.split("\t")]
    width = len(ConlluRow._fields)
    if len(cells) < width or any(cell != MISSING for cell in cells[width:]):
        cause = f"a CoNLL-U line has {width} columns separated by tabs; this has {len(cells)}."
        raise InputError(file, cause, number)
    if not _ID.fullmatch(cells[0]):
        raise InputError(file, f'"{cells[0][:20]}" is not a word number such as 3 or 3-4.', number)
    return ConlluRow(*cells[:width])
