"""Reads sentence pairs, one a line, and divides them into tokens."""

import csv
import warnings
from collections.abc import Iterable, Sequence

import regex

from corpusmith.core.errors import CorpusmithWarning, InputError
from corpusmith.core.language import UNDETERMINED, Language
from corpusmith.text.tokens.tokeniser import Tokeniser
from corpusmith.text.tokens.unspaced import UNSPACED, WORD_SEPARATORS

_BARS = regex.compile(r"(?:^| )\|\|\|(?: |$)")
_QUOTED = regex.compile(r'"(?:[^"]|"")*""(?:[^"]|"")*"')
_ATTACHED_MARK = regex.compile(r"\w\w[.,;:!?]$")
_LONGEST_USUAL_WORD = 8
_MOST_RUNS = 1.5


def read_pairs(
    lines: Iterable[str], name: str, tokenise: bool = False
) -> list[tuple[list[str], list[str]]]:
    """A pair for each line: two sentences with a tab or `` ||| `` between them.

    Further columns are ignored, and a blank line is an empty pair. Tokens are what white space
    divides, unless ``tokenise`` is set or a side is written without spaces.
    """
    rows = [_sentences(line, name, number) for number, line in enumerate(lines, 1)]
    if not any(source.strip() and target.strip() for source, target in rows):
        raise InputError(name, "has no line with both a sentence and its translation.")
    sides = [_tokens([row[side] for row in rows], name, side + 1, tokenise) for side in (0, 1)]
    return list(zip(*sides, strict=True))


def _sentences(line: str, name: str, number: int) -> tuple[str, str]:
    if not line.strip():
        return "", ""
    cells = line.split("\t") if "\t" in line else _BARS.split(line)
    if len(cells) < 2:
        cause = 'there is no tab or " ||| " between the sentence and its translation.'
        raise InputError(name, cause, number)
    return _unquoted(cells[0]), _unquoted(cells[1])


def _unquoted(cell: str) -> str:
    """A spreadsheet saves a cell that has quotation marks within others, and doubles them."""
    return next(csv.reader([cell]))[0] if _QUOTED.fullmatch(cell) else cell


def _tokens(sentences: Sequence[str], name: str, column: int, tokenise: bool) -> list[list[str]]:
    if not tokenise:
        spaced = [sentence.split() for sentence in sentences]
        sample = [each for each in spaced[:: 1 + len(spaced) // 500] if each]
        if not _is_unspaced(sample):
            if 2 * sum(bool(_ATTACHED_MARK.search(each[-1])) for each in sample) > len(sample):
                _warn(
                    f"{name}: column {column} has punctuation attached to its words. "
                    "With --tokenise the links will be better."
                )
            return spaced
        _warn(
            f"{name}: column {column} has no spaces between words, so it was divided. "
            "The links count those words; --text shows them."
        )
    tokeniser = Tokeniser(Language(UNDETERMINED))
    return [list(tokeniser.tokenise(sentence).words) for sentence in sentences]


def _is_unspaced(sentences: Sequence[list[str]]) -> bool:
    tokens = [token for sentence in sentences for token in sentence]
    runs = [each for each in tokens if UNSPACED.search(each) or set(WORD_SEPARATORS) & set(each)]
    if 2 * len(runs) <= len(tokens):
        return False
    are_long = sum(map(len, runs)) > _LONGEST_USUAL_WORD * len(runs)
    return are_long or len(tokens) < _MOST_RUNS * len(sentences)


def _warn(message: str) -> None:
    warnings.warn(message, CorpusmithWarning, stacklevel=2)
