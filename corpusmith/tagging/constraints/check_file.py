"""Runs the grammar checker over a file, and says where in the file each error is."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from corpusmith.core.document import MISSING
from corpusmith.core.errors import UsageError
from corpusmith.tagging.constraints.grammar_checker import GrammarChecker
from corpusmith.tagging.gold.notations import is_conllu
from corpusmith.text.conllu import ConlluRow, parse_conllu
from corpusmith.text.tokens.tokeniser import Tokeniser

_BATCH = 500


@dataclass(frozen=True)
class PlacedFinding:
    """A grammatical error, with its place in the file."""

    line: int
    column: int
    """Both from 1; the column counts characters."""
    word: str
    error: str
    message: str
    suggestions: list[str]


class _Placed(NamedTuple):
    row: ConlluRow
    line: int
    column: int


def proofread(
    lines: Iterable[str], file: str, checker: GrammarChecker, tokeniser: Tokeniser
) -> Iterator[PlacedFinding]:
    """The lines are CoNLL-U, or running text with a paragraph a line."""
    lines = iter(lines)
    start = list(islice(lines, 200))
    whole = chain(start, lines)
    sentences = _from_conllu(whole, file) if is_conllu(start) else _from_text(whole, tokeniser)
    while batch := list(islice(sentences, _BATCH)):
        rows = [[placed.row for placed in sentence] for sentence in batch]
        if not checker.has_readings and all(row.upos == MISSING for each in rows for row in each):
            raise UsageError(
                "The rules need each word's readings. Give a tagger with --model (\"corpusmith "
                'tagger fetch" makes one), an analyser with --analyser, or tagged CoNLL-U.'
            )
        for sentence, token, error, message, suggestions in checker.check(rows):
            row, line, column = batch[sentence][token]
            yield PlacedFinding(line, column, row.form, error, message, suggestions)


def _from_conllu(lines: Iterable[str], file: str) -> Iterator[list[_Placed]]:
    for sentence in parse_conllu(lines, file):
        numbered = enumerate(sentence.rows, sentence.line + len(sentence.comments))
        yield [_Placed(row, line, len(row.id) + 2) for line, row in numbered if row.id.isdigit()]


def _from_text(lines: Iterable[str], tokeniser: Tokeniser) -> Iterator[list[_Placed]]:
    for number, line in enumerate(lines, 1):
        end = 0
        for tokens in tokeniser.sentences(line):
            sentence = []
            for word in tokens.words:
                start = line.index(word.partition(" ")[0], end)
                sentence.append(_Placed(ConlluRow("", word), number, start + 1))
                # A space inside a token stands for any white space in the line.
                for piece in word.split(" "):
                    end = line.index(piece, end) + len(piece)
            yield sentence
