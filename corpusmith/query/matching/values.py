"""Finds the values of a lexicon that a string pattern fits: each value is tested once at most."""

import time
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.core.errors import LimitError
from corpusmith.query.cqp.strings import Branch, StringPattern
from corpusmith.query.folding import Folding
from corpusmith.query.index.column import Column
from corpusmith.query.index.segment import COMPOSED
from corpusmith.query.index.variants import variants
from corpusmith.query.limits import Budget
from corpusmith.query.positions import Ints, among, joined, union, windows
from corpusmith.text.morphemes import MORPHS, has_marks, is_aligned, is_analysis, morpheme_names

_VALUE_SECONDS = 1.0
"""A regex may take this long on one value, and on all of them this much more than is usual."""
_USUAL_SECONDS = 1e-4
_SHORT_VALUE = 100
_BATCH = 4096
_MOST_SCANS = 16
"""With more alternatives that each need a pass over the lexicon, one pass of the regex wins."""


def fitting_ids(column: Column, pattern: StringPattern, folding: Folding, budget: Budget) -> Ints:
    """The sorted ids of the values that match as a whole."""
    return _as_composed(column, folding, lambda own: _fitting_ids(own, pattern, folding, budget))


def _as_composed(column: Column, folding: Folding, find: Callable[[Column], Ints]) -> Ints:
    """What is found if each value is taken in NFC, as the pattern is."""
    composed = variants(column, COMPOSED, folding)
    if not len(composed.ids):
        return find(column)
    stored = find(column)
    regular = stored[~among(np.sort(composed.ids), stored)]
    return np.sort(joined([regular, composed.ids[find(composed)]]))


def _fitting_ids(column: Column, pattern: StringPattern, folding: Folding, budget: Budget) -> Ints:
    branches = pattern.branches
    scans = sum(branch.whole is None and not branch.prefix for branch in branches)
    if scans > _MOST_SCANS or (pattern.flags and column.folded is None):
        branches = (Branch(),)
    candidates = union([_candidates(column, branch, pattern.flags) for branch in branches])
    if all(branch.is_decided for branch in branches):
        return candidates
    return _passing(column, candidates, partial(_fullmatches, pattern, folding), budget)


def fitting_sets(
    column: Column,
    pattern: StringPattern,
    every: bool,
    attribute: str,
    folding: Folding,
    budget: Budget,
) -> Ints:
    """The sorted ids of the sets of which one member matches, or every member."""

    @cache
    def fits(member: str) -> bool:
        return any(_fullmatches(pattern, folding, [member]))

    def members_fit(value: str) -> bool:
        members = [any(map(fits, names)) for names in set_members(value, attribute)]
        return any(members) and (all(members) or not every)

    branches = [Branch(inner=branch.inner) for branch in pattern.branches]
    is_disguised = is_aligned(attribute) and any(has_marks(branch.inner) for branch in branches)
    if is_disguised or len(branches) > _MOST_SCANS or (pattern.flags and column.folded is None):
        branches = [Branch()]

    def find(own: Column) -> Ints:
        candidates = union([_candidates(own, branch, pattern.flags) for branch in branches])
        return _passing(own, candidates, partial(map, members_fit), budget)

    return _as_composed(column, folding, find)


def ids_with_parts(column: Column, branches: Sequence[Branch], folding: Folding) -> Ints:
    """At least the values that have the fixed parts of some branch, in any case."""
    if column.folded is None or sum(not (b.whole or b.prefix) for b in branches) > _MOST_SCANS:
        return np.arange(len(column.lexicon))
    fold = partial(folding.fold, flags="cd")
    folded = (
        Branch(b.whole and fold(b.whole), fold(b.prefix), fold(b.suffix), fold(b.inner))
        for b in branches
    )
    return union([_candidates(column, branch, "cd") for branch in folded])


def set_members(value: str, attribute: str) -> Iterable[tuple[str, ...]]:
    """Each member of a set, as the names that it answers to: a morph also by form and gloss."""
    if value == MISSING:
        return ()
    is_analysed = attribute == MORPHS and is_analysis(value)
    if is_aligned(attribute) and not is_analysed and "|" not in value:
        return morpheme_names(value, attribute)
    if attribute == MORPHS and not value.startswith("|"):
        return ((morph, *morph.rsplit("/", 1)) for morph in value.split("+") if morph)
    return ((member,) for member in value.split("|") if member)


def _candidates(column: Column, branch: Branch, flags: str) -> Ints:
    lexicon = column.folded if flags and column.folded is not None else column.lexicon
    if branch.whole is not None:
        ids = lexicon.equal(branch.whole)
    elif branch.prefix:
        ids = lexicon.ending(branch.suffix, lexicon.starting(branch.prefix))
    elif branch.suffix:
        ids = lexicon.ending(branch.suffix)
    elif branch.inner:
        ids = lexicon.holding(branch.inner)
    else:
        return np.arange(len(lexicon))
    return np.sort(column.folded_ids[ids]) if flags and column.folded_ids is not None else ids


def _fullmatches(pattern: StringPattern, folding: Folding, values: list[str]) -> Iterable[object]:
    if "d" in pattern.flags:
        values = [value if value.isascii() else folding.fold(value, "d") for value in values]
    fullmatch = pattern.compiled.fullmatch
    if pattern.is_backtrack_safe and max(map(len, values)) <= _SHORT_VALUE:
        # Reading the clock takes longer than most matches do.
        return map(fullmatch, values)
    return (fullmatch(value, concurrent=False, timeout=_VALUE_SECONDS) for value in values)


def _passing(
    column: Column, ids: Ints, test: Callable[[list[str]], Iterable[object]], budget: Budget
) -> Ints:
    passed: list[Ints] = []
    started = time.thread_time()
    try:
        for low, high in windows(len(ids), _BATCH):
            values = column.lexicon.values(ids[low:high])
            fits: list[bool] = []
            # Often enough to catch a regex that is slow on every value but hopeless on none.
            for first, end in windows(len(values), 16 if low == 0 else 128):
                budget.check()
                if time.thread_time() - started > _VALUE_SECONDS + (low + first) * _USUAL_SECONDS:
                    raise TimeoutError
                fits += map(bool, test(values[first:end]))
            passed.append(ids[low:high][np.flatnonzero(fits)])
    except TimeoutError:
        raise LimitError(
            "A regular expression takes too long: it tries too many ways to match. "
            "Avoid a repeat inside a repeat, such as (a+)+ or (.*)*."
        ) from None
    return joined(passed)
