"""Compiles a grammar's regular expressions for the backtracking machine in ``pattern_kernels``.

A program is a run of instructions, whose jumps are relative and counted in instructions:

- ``LETTER test direction`` takes a letter that passes a test, to the right or, in a look-behind, to
  the left. The ``regex`` package decides what passes, so no class of characters is understood here.
- ``RUN test direction`` takes as many such letters as it can, and gives them back one by one.
- ``SPLIT first second`` tries one way and then the other, and ``JUMP`` goes one way.
- ``LOOK past`` starts a look-around, and goes to ``past`` if that does not match. If it does,
  ``LOOKED`` returns to where it started, and fails if it is negative.
- ``TO_END`` starts a pattern that is tied to the text's end, and so is matched from the right.

A pattern with anything else, such as a back-reference, becomes ``GIVE_UP``: a word that needs it is
left to the Python engine.
"""

import re
from itertools import chain

from corpusmith.morphology.flat.cells import Cells
from corpusmith.morphology.flat.layout import (
    AT_END,
    AT_START,
    FAIL,
    GIVE_UP,
    JUMP,
    LETTER,
    LOOK,
    LOOKED,
    MATCH,
    RUN,
    SPLIT,
    TO_END,
)

_MOST_INSTRUCTIONS = 20_000
_ESCAPE = r"\\(?:[pP]\{[^}]*\}|u[0-9A-Fa-f]{4}|x[0-9A-Fa-f]{2}|[dDsSwW]|[^A-Za-z0-9])"
_ONE_LETTER = re.compile(rf"{_ESCAPE}|\[\^?(?:{_ESCAPE}|[^\\\[\]])+\]|[^\\\[\](){{}}|*+?^$]")
_GROUP = re.compile(r"\((?:\?(:|<?[=!]))?")
_REPEAT = re.compile(r"(?:([*+?])|\{([0-9]+)\}|\{([0-9]*),([0-9]*)\})(\??)")
_BOUNDS = {"*": (0, None), "+": (1, None), "?": (0, 1)}

_Code = list[tuple[int, int, int]]


class _UnsupportedError(Exception):
    pass


class PatternCompiler:
    """``tests`` numbers the patterns for one letter that the programs use."""

    def __init__(self, cells: Cells, first_test: int) -> None:
        self.tests: dict[str, int] = {}
        self._cells = cells
        self._first_test = first_test
        self._source, self._at = "", 0

    def program(self, source: str, *, is_located: bool = False) -> int:
        """Unless it ``is_located``, the program tells only whether there is a match."""
        try:
            backwards = self._whole(source, -1)
            if not is_located and all(option[:1] == [(AT_END, 0, 0)] for option in backwards):
                code = [(TO_END, 0, 0), *self._either(backwards)]
            else:
                code = self._either(self._whole(source, 1))
        except (_UnsupportedError, RecursionError):
            return self.giving_up()
        return self._cells.record((*chain.from_iterable(code), MATCH, 0, 0))

    def giving_up(self) -> int:
        return self._cells.record((GIVE_UP, 0, 0))

    def _whole(self, source: str, direction: int) -> list[_Code]:
        self._source, self._at = source, 0
        options = self._options(direction)
        if self._at < len(source):
            raise _UnsupportedError
        return options

    def _options(self, direction: int) -> list[_Code]:
        options = [self._sequence(direction)]
        while self._skip("|"):
            options.append(self._sequence(direction))
        return options

    def _either(self, options: list[_Code]) -> _Code:
        if options[1:] and all(len(option) == 1 and option[0][0] == LETTER for option in options):
            sources = list(self.tests)
            joined = "|".join(sources[option[0][1] - self._first_test] for option in options)
            return [(LETTER, self._test(joined), options[0][0][2])]
        code = options[-1]
        for option in reversed(options[:-1]):
            code = [(SPLIT, 1, len(option) + 2), *option, (JUMP, len(code) + 1, 0), *code]
        return code

    def _sequence(self, direction: int) -> _Code:
        pieces = []
        while self._source[self._at : self._at + 1] not in ("", "|", ")"):
            pieces.append(self._repeated(self._item(direction)))
        return list(chain.from_iterable(pieces[::direction]))

    def _item(self, direction: int) -> _Code:
        if self._skip("^"):
            return [(AT_START, 0, 0)]
        if self._skip("$"):
            return [(AT_END, 0, 0)]
        if letter := self._take(_ONE_LETTER):
            return [(LETTER, self._test(letter[0]), direction)]
        if not (group := self._take(_GROUP)):
            raise _UnsupportedError
        sign = group[1] or ":"
        if sign != ":":
            direction = -1 if sign.startswith("<") else 1
        body = self._either(self._options(direction))
        if not self._skip(")"):
            raise _UnsupportedError
        if sign == ":":
            return body
        if sign.endswith("!"):
            return [(LOOK, len(body) + 2, 0), *body, (LOOKED, 0, True)]
        return [(LOOK, len(body) + 2, 0), *body, (LOOKED, 2, False), (FAIL, 0, 0)]

    def _repeated(self, item: _Code) -> _Code:
        if not (repeat := self._take(_REPEAT)):
            return item
        sign, exactly, at_least, at_most, is_lazy = repeat.groups()
        if sign:
            least, most = _BOUNDS[sign]
        else:
            least = int(exactly or at_least or 0)
            most = int(exactly or at_most) if exactly or at_most else None
        if len(item) * max(least, most or 0) > _MOST_INSTRUCTIONS:
            raise _UnsupportedError

        def optional(code: _Code) -> _Code:
            past = len(code) + 1
            return [(SPLIT, past, 1) if is_lazy else (SPLIT, 1, past), *code]

        if most is None and not is_lazy and len(item) == 1 and item[0][0] == LETTER:
            return [*item * least, (RUN, *item[0][1:])]
        if most is None:
            return item * least + optional([*item, (JUMP, -len(item) - 1, 0)])
        rest: _Code = []
        for _ in range(most - least):
            rest = optional(item + rest)
        return item * least + rest

    def _test(self, source: str) -> int:
        return self.tests.setdefault(source, self._first_test + len(self.tests))

    def _skip(self, sign: str) -> bool:
        is_next = self._source.startswith(sign, self._at)
        self._at += is_next
        return is_next

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._source, self._at):
            self._at = found.end()
        return found
