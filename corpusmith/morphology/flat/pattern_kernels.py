"""Regular expressions and rewrite rules, run on the letters of a word."""

from corpusmith.core.kernels import subroutine
from corpusmith.morphology.flat.layout import (
    AT_END,
    AT_START,
    CHANGE,
    FAIL,
    HEADER,
    INSTRUCTION,
    JUMP,
    LETTER,
    LONGEST_SPELLING,
    LOOK,
    LOOKED,
    MATCH,
    REWRITE,
    RUN,
    SPLIT,
    TO_END,
)
from corpusmith.morphology.flat.work import (
    GIVEN_UP,
    MOST_ITEMS,
    Array,
    Record,
    add_letters,
    equal,
    items,
)

_MOST_INSTRUCTIONS = 50_000
"""For one search. The Python engine reports a pattern that backtracks without end."""


@subroutine
def search(cells: Array, work: Record, program: int, first: int, last: int, start: int) -> int:  # noqa: C901
    """Where the first match from ``start`` on begins, or -1. It ends at ``work.match_end``.

    The text is from ``first`` to ``last``. A choice that is still open is an instruction and a
    place; the instruction is negated where a look-around began.
    """
    letters, choices, tests = work.letters, work.choices, cells[HEADER.letters]
    here, at, depth = program, start, 0
    for _ in range(_MOST_INSTRUCTIONS):
        operation, one, other = cells[here], cells[here + 1], cells[here + 2]
        holds, jump = True, 1
        if operation == LETTER:
            place = at if other > 0 else at - 1
            holds = first <= place < last and cells[cells[tests + letters[place]] + one] != 0
            at += other
        elif operation == RUN and depth + last - first < MOST_ITEMS:
            place = at if other > 0 else at - 1
            while first <= place < last and cells[cells[tests + letters[place]] + one]:
                choices[depth, 0], choices[depth, 1] = here + INSTRUCTION, at
                depth, at, place = depth + 1, at + other, place + other
        elif operation == SPLIT and depth < MOST_ITEMS:
            choices[depth, 0], choices[depth, 1] = here + other * INSTRUCTION, at
            depth, jump = depth + 1, one
        elif operation == JUMP:
            jump = one
        elif operation == AT_START:
            holds = at == first
        elif operation == AT_END:
            holds = at == last
        elif operation == TO_END:
            at = last
        elif operation == LOOK and depth < MOST_ITEMS:
            choices[depth, 0], choices[depth, 1] = -(here + one * INSTRUCTION), at
            depth += 1
        elif operation == LOOKED:
            depth -= 1
            while choices[depth, 0] > 0:
                depth -= 1
            at, jump, holds = choices[depth, 1], one, other == 0
        elif operation == FAIL:
            holds = False
        elif operation == MATCH:
            work.match_end = at
            return start
        else:
            break
        if holds:
            here += jump * INSTRUCTION
        elif depth:
            depth -= 1
            here, at = abs(choices[depth, 0]), choices[depth, 1]
        elif start < last and cells[program] not in (AT_START, TO_END):
            start += 1
            here, at = program, start
        else:
            return -1
    work.state = GIVEN_UP
    return -1


@subroutine
def matches(cells: Array, work: Record, program: int, first: int, last: int) -> bool:
    return search(cells, work, program, first, last, first) >= 0


@subroutine
def rewritten(cells: Array, work: Record, rewrite: int, first: int, last: int) -> tuple[int, int]:
    """As ``rewrite_rules.rewritten``. A changed text is added to the letters."""
    letters, changes = work.letters, items(cells, cells[rewrite + REWRITE.changes])
    may_apply = not cells[rewrite + REWRITE.is_final]
    for change in changes:
        old = items(cells, cells[change + CHANGE.old])
        may_apply = may_apply or equal(old, letters[max(first, last - len(old)) : last])
    if not may_apply:
        return first, last
    result, copied, at = work.letter_count, first, first
    while at <= last:
        start = search(cells, work, cells[rewrite + REWRITE.program], first, last, at)
        if start < 0:
            break
        end = work.match_end
        for change in changes:
            if equal(items(cells, cells[change + CHANGE.old]), letters[start:end]):
                add_letters(work, letters[copied:start])
                add_letters(work, items(cells, cells[change + CHANGE.new]))
                copied = end
        at = max(end, start + 1)
    if at == first:
        return first, last
    add_letters(work, letters[copied:last])
    end = work.letter_count
    if end - result > LONGEST_SPELLING or matches(
        cells, work, cells[HEADER.composable], result, end
    ):
        work.state = GIVEN_UP
    return result, end


@subroutine
def undo(cells: Array, work: Record, number: int, first: int, last: int) -> None:
    """As ``rewrite_rules.undone``: adds to ``work.bases``."""
    letters, rewrite = work.letters, cells[cells[HEADER.rewrites] + 1 + number]
    for change in items(cells, cells[rewrite + REWRITE.changes]):
        new = items(cells, cells[change + CHANGE.new])
        latest = last - len(new)
        earliest = max(first, latest) if cells[rewrite + REWRITE.is_final] else first
        for at in range(earliest, latest + 1):
            if not equal(new, letters[at : at + len(new)]):
                continue
            base = work.letter_count
            add_letters(work, letters[first:at])
            add_letters(work, items(cells, cells[change + CHANGE.old]))
            add_letters(work, letters[at + len(new) : last])
            base_end = work.letter_count
            start, end = rewritten(cells, work, rewrite, base, base_end)
            if not equal(letters[start:end], letters[first:last]):
                work.letter_count = base
            elif work.base_count == MOST_ITEMS:
                work.state = GIVEN_UP
            else:
                work.letter_count, count = base_end, work.base_count
                work.bases[count, 0], work.bases[count, 1] = base, base_end
                work.bases[count, 2] = 1 << number
                work.base_count += 1
