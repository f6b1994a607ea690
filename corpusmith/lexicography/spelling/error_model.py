"""What it costs to have typed one string for another: the negative logarithm of its likelihood."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from math import log
from pathlib import Path

from rapidfuzz.distance import Levenshtein, Postfix, Prefix

from corpusmith.core.errors import InputError
from corpusmith.core.language import Language
from corpusmith.morphology.lexicons.formats.rows import read_rows
from corpusmith.text.decoding import read_lines

KEYBOARD_FILE = "keyboard.txt"
TYPOS_FILE = "typos.tsv"

DIACRITIC = 3.5
DOUBLING = 5.5
SWAP = 6.5
NEIGHBOUR = 7.0
OMISSION = 7.5
OTHER = 9.0
"""Any other wrong or extra letter."""

_LONGEST_CONFUSION = 4
_START, _END = "^", "$"
_UNSEEN_CHANCES = 30
"""Added to a string's occurrences, so that a confusion seen once in a rare string stays dear."""
_FEWEST_TYPOS = 3000
"""A short list of typos says little about how often its strings are typed correctly."""


class ErrorModel:
    """A weighted Damerau-Levenshtein distance, computed by dynamic programming.

    Diacritics, doubled letters and neighbouring keys have fixed costs. Confusions of up to four
    letters are learned from typos, as in Brill and Moore (2000).
    """

    def __init__(self, keyboard: Sequence[str] = (), typos: Iterable[tuple[str, str]] = ()) -> None:
        self.keyboard = keyboard
        self._neighbours = {*_neighbours(keyboard)}
        self.confusions = _learn(list(typos))
        """For a string that was meant, what was typed instead, with its cost."""

    def cost(self, typed: str, meant: str) -> float:
        typed, meant = _differing(_START + typed + _END, _START + meant + _END)
        costs = [[0.0] + [float("inf")] * len(typed)]
        for column in range(len(typed)):
            costs[0][column + 1] = costs[0][column] + self._gap(typed, column, OTHER)
        for row in range(len(meant)):
            costs.append(self._next_row(costs, typed, meant, row))
        return costs[-1][-1]

    def likely_sources(self, typed: str, alphabet: str) -> Iterator[tuple[float, str]]:
        """What one lost diacritic or one likely confusion would have turned into this."""
        for position, letter in enumerate(typed):
            for other in alphabet:
                if other != letter and bare(other) == bare(letter):
                    yield DIACRITIC, typed[:position] + other + typed[position + 1 :]
        padded = _START + typed + _END
        for meant, typings in self.confusions.items():
            for typing, cost in typings.items():
                if cost < DOUBLING and typing in padded:
                    yield cost, padded.replace(typing, meant, 1)[1:-1]

    def _next_row(self, costs: list[list[float]], typed: str, meant: str, row: int) -> list[float]:
        above, letter = costs[-1], meant[row]
        omission = self._gap(meant, row, OMISSION)
        learned = [
            (costs[start], typings)
            for start in range(max(0, row + 1 - _LONGEST_CONFUSION), row + 1)
            if (typings := self.confusions.get(meant[start : row + 1]))
        ]
        line = [above[0] + omission]
        for column, other in enumerate(typed):
            best = min(
                above[column] + self._substitution(other, letter),
                above[column + 1] + omission,
                line[column] + self._gap(typed, column, OTHER),
            )
            if row and column and other == meant[row - 1] and typed[column - 1] == letter:
                best = min(best, costs[-2][column - 1] + SWAP)
            for before, typings in learned:
                for start in range(max(0, column + 1 - _LONGEST_CONFUSION), column + 1):
                    if cost := typings.get(typed[start : column + 1]):
                        best = min(best, before[start] + cost)
            line.append(best)
        return line

    def _substitution(self, typed: str, meant: str) -> float:
        if typed == meant:
            return 0.0
        if bare(typed) == bare(meant):
            return DIACRITIC
        return NEIGHBOUR if (typed, meant) in self._neighbours else OTHER

    @staticmethod
    def _gap(word: str, position: int, usual: float) -> float:
        if unicodedata.combining(word[position]):
            return DIACRITIC
        return DOUBLING if position and word[position] == word[position - 1] else usual


def error_model_of(language: Language, typos: Path | None = None) -> ErrorModel:
    """From the language's keyboard, and from a list of typos or else the language's own."""
    keyboard = language.data_file(KEYBOARD_FILE) or Path(__file__).with_name("keyboards.txt")
    rows = ["".join(line.split()) for line in read_lines(keyboard) if not line.startswith("#")]
    typos = typos or language.data_file(TYPOS_FILE)
    pairs = read_typos(typos) if typos else []
    return ErrorModel(
        rows, [(language.lower(typed), language.lower(meant)) for typed, meant in pairs]
    )


def read_typos(path: Path) -> list[tuple[str, str]]:
    """The first two columns: what was typed, and what was meant."""
    rows = list(read_rows(path))
    pairs = [(row.cells[0], row.cells[1]) for row in rows if len(row.cells) > 1]
    if 2 * len(pairs) <= len(rows):
        raise InputError(path, "a list of typos has two columns: the typo, then the right word.")
    return [(typed, meant) for typed, meant in pairs if typed and meant]


@cache
def bare(letter: str) -> str:
    """The letter without its marks. Unicode's names also cover đ and ҳ, which do not decompose."""
    name = unicodedata.name(unicodedata.normalize("NFD", letter)[0], "")
    try:
        return unicodedata.lookup(name.partition(" WITH ")[0].replace("DOTLESS ", ""))
    except KeyError:
        return letter


def _neighbours(keyboard: Sequence[str]) -> Iterator[tuple[str, str]]:
    pairs = [pair for row in keyboard for pair in pairwise(row)]
    # Each row sits half a key to the right of the one above.
    for upper, lower in pairwise(keyboard):
        pairs += [*zip(upper, lower, strict=False), *zip(upper[1:], lower, strict=False)]
    for first, second in pairs:
        yield from ((first, second), (second, first))


def _differing(typed: str, meant: str) -> tuple[str, str]:
    """The two without what they share at either end, but for the context that a confusion needs."""
    start = max(0, Prefix.similarity(typed, meant) - 2)
    typed, meant = typed[start:], meant[start:]
    end = max(0, Postfix.similarity(typed, meant) - 3)
    return typed[: len(typed) - end], meant[: len(meant) - end]


def _learn(typos: list[tuple[str, str]]) -> dict[str, dict[str, float]]:
    """As Brill and Moore (2000): each difference counts alone, and with the letters around it."""
    counts: Counter[tuple[str, str]] = Counter()
    chances: Counter[str] = Counter()
    for typed, meant in typos:
        typed, meant = _START + typed + _END, _START + meant + _END
        counts.update({*_confusions(typed, meant)})
        chances.update(
            meant[start : start + length]
            for length in range(1, _LONGEST_CONFUSION + 1)
            for start in range(len(meant) - length + 1)
        )
    unseen = _UNSEEN_CHANCES * max(1, _FEWEST_TYPOS / max(1, len(typos))) ** 0.5
    confusions: dict[str, dict[str, float]] = {}
    for (typing, meant), count in sorted(counts.items()):
        confusions.setdefault(meant, {})[typing] = log((chances[meant] + unseen) / (count - 0.5))
    return confusions


def _confusions(typed: str, meant: str) -> Iterator[tuple[str, str]]:
    blocks = Levenshtein.opcodes(typed, meant)
    for kind, typed_start, typed_end, meant_start, meant_end in blocks.as_list():
        for left, right in ((0, 0), (1, 0), (0, 1), (1, 1)) if kind != "equal" else ():
            typing = typed[max(0, typed_start - left) : typed_end + right]
            wanted = meant[max(0, meant_start - left) : meant_end + right]
            if typing and wanted and max(len(typing), len(wanted)) <= _LONGEST_CONFUSION:
                yield typing, wanted
