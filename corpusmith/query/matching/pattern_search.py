"""Finds the matches of a token pattern in one segment, window by window and in threads."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from corpusmith.query.cqp.syntax import MATCH, Pattern, Repeat, Search, Series, Token
from corpusmith.query.matching.automaton import Automaton
from corpusmith.query.matching.binding import Binder
from corpusmith.query.matching.matches import NO_MATCHES, Matches, by_strategy
from corpusmith.query.matching.planner import STARTS_AT_ONCE, Plan
from corpusmith.query.matching.predicates import SPARSE, Predicate
from corpusmith.query.matching.program import Program
from corpusmith.query.matching.simulation import Simulation
from corpusmith.query.positions import POSITION, Ints, between, places, windows
from corpusmith.query.threads import in_threads


def find(search: Search, automaton: Automaton, binder: Binder) -> Matches:
    program = Program(search, automaton, binder)
    chain = _chain(search.pattern, program)
    if chain and len(chain) == 1 and chain[0].count <= program.scope.size // SPARSE:
        return _of_one_token(program, chain[0].positions)
    found = []
    for plan in _plans(program):
        pieces = in_threads(partial(_in_window, program, plan, chain), plan.windows(not chain))
        binder.budget.check(sum(piece.bytes for piece in pieces) * (1 if chain else 4))
        found.append(Matches.joined(pieces))
    if chain:
        return found[0]
    candidates = found[0] if len(found) == 1 else Matches.joined(found).tidied()
    return by_strategy(candidates, search.strategy)


def _plans(program: Program) -> list[Plan]:
    """One for each way to begin. Scans are made one if a start keeps only one of its matches."""
    plans = [Plan(program, edges) for edges in program.automaton.beginnings.values()]
    scans = [plan for plan in plans if plan.is_scan]
    if len(scans) < 2 or program.marks or program.search.strategy == "traditional":
        return plans
    together = Plan(program, [edge for plan in scans for edge in plan.edges])
    return [together, *(plan for plan in plans if not plan.is_scan)]


def _chain(pattern: Pattern, program: Program) -> list[Predicate] | None:
    """The tests of a pattern that is just so many tokens in a row, which needs no automaton."""
    if program.end_constraint is not None or program.marks or program.tested_labels:
        return None
    match pattern:
        case Token(condition):
            return [program.binder.bind(condition)]
        case Repeat(part, least, most) if least == most and (chain := _chain(part, program)):
            return chain * least
        case Series(parts):
            chains = [_chain(part, program) for part in parts]
            if None not in chains:
                return [predicate for chain in chains for predicate in chain or ()]
    return None


def _allowed(program: Program, starts: Ints) -> Ints:
    if program.start_constraint is None:
        return starts
    return starts.compress(program.start_constraint.holds(starts, {MATCH: starts}))


def _of_one_token(program: Program, positions: Ints) -> Matches:
    positions = _allowed(program, positions)
    if program.search.within or not program.scope.is_whole:
        positions = positions.compress(program.limits(positions) > positions)
    return Matches.of_tokens(positions)


def _in_window(
    program: Program,
    plan: Plan,
    chain: Sequence[Predicate] | None,
    window: tuple[int, int],
) -> Matches:
    program.binder.budget.check()
    searched = program.scope.searched
    if searched.reach(np.array([window[1] - 1]))[0] <= window[0]:
        return NO_MATCHES
    if not chain:
        matches = _in_batches(program, plan, _allowed(program, plan.starts(*window)))
    elif plan.is_scan and len(chain) == 1:
        matches = _of_one_token(program, places(chain[0].mask(*window), window[0]))
    elif plan.is_scan and all(predicate.is_cheap for predicate in chain):
        matches = _by_masks(program, chain, *window)
    else:
        matches = _by_chain(program, chain, plan.starts(*window))
    program.binder.budget.hold(matches.bytes)
    return matches


def _by_chain(program: Program, chain: Sequence[Predicate], starts: Ints) -> Matches:
    for offset, predicate in sorted(enumerate(chain), key=lambda pair: pair[1].count):
        fits = predicate.holds(starts + offset)
        starts = starts if fits.all() else starts.compress(fits)
    if len(chain) == 1:
        return _of_one_token(program, starts.astype(POSITION))
    return _of_length(program, starts, len(chain))


def _by_masks(program: Program, chain: Sequence[Predicate], low: int, high: int) -> Matches:
    """For a row of cheap tests, whose masks decide without a look at any single token."""
    scope, length = program.scope, len(chain)
    if (high := min(high, scope.size - length + 1)) <= low:
        return NO_MATCHES
    fits = chain[0].mask(low, high)
    for offset, predicate in enumerate(chain[1:], 1):
        fits &= predicate.mask(low + offset, high + offset)
    if program.search.within or not scope.is_whole or program.longest < length:
        return _of_length(program, places(fits, low), length)
    for offset in range(1, length):
        fits[between(scope.searched.ends, low + offset, high + offset) - (low + offset)] = False
    firsts = _allowed(program, places(fits, low))
    return Matches(firsts, firsts + (length - 1))


def _of_length(program: Program, starts: Ints, length: int) -> Matches:
    starts = _allowed(program, starts)
    firsts = starts.compress(program.limits(starts) >= starts + length).astype(POSITION)
    return Matches(firsts, firsts + (length - 1))


def _in_batches(program: Program, plan: Plan, starts: Ints) -> Matches:
    batches = (starts[low:high] for low, high in windows(len(starts), STARTS_AT_ONCE))
    found = [_by_automaton(program, plan, batch.astype(np.int64)) for batch in batches]
    return Matches.joined(found)


def _by_automaton(program: Program, plan: Plan, starts: Ints) -> Matches:
    limits = program.limits(starts)
    possible = np.flatnonzero(plan.can_match(starts, limits))
    if len(possible) < len(starts):
        starts, limits = starts.take(possible), limits.take(possible)
    simulation = Simulation(program, starts, limits)
    simulation.run(plan.edges)
    ended = np.flatnonzero(simulation.ends >= 0)
    marks = {name: own[ended].astype(POSITION) for name, own in simulation.marks.items()}
    return Matches(starts[ended].astype(POSITION), simulation.ends[ended].astype(POSITION), marks)
