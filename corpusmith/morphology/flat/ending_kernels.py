"""Follows the suffixes after each stem, and unifies the features of every way to the word's end.

Steps are counted as the Python engine counts them, or higher. Where it might have run out, and
so have stopped short, the word is left to it.
"""

from corpusmith.core.kernels import subroutine
from corpusmith.morphology.flat.layout import (
    AGREE,
    COMBINATION,
    DEFAULT,
    ENTRY,
    FEATURE,
    FORBID,
    HEADER,
    KIND,
    MOVE,
    NODE,
    OVERRIDE,
    PATH,
    STEP,
    SUFFIX,
    TRIGGER,
)
from corpusmith.morphology.flat.pattern_kernels import matches
from corpusmith.morphology.flat.work import (
    GIVEN_UP,
    MOST_ITEMS,
    MOST_NUMBERS,
    Array,
    Record,
    copy_to,
    cost_at,
    has_state,
    hashed,
    items,
    mixed,
)

_NODE, _AT, _STEPS, _PREVIOUS = range(4)
"""The columns of ``work.trail``, which has a row for each move that was made."""
_CLASH = -1


@subroutine
def read_endings(cells: Array, work: Record, stems: Array, candidates: Array, number: int) -> None:
    """As ``Matcher.fitting``, for one of the stems."""
    stem = stems[number]
    kind = cells[stem.entry + ENTRY.kind]
    for path in items(cells, stem.paths):
        node = cells[cells[kind + KIND.nodes] + 1 + cells[path + PATH.entrance]]
        if not (node and has_state(work, stem.end, cells[path + PATH.target])):
            continue
        fits = True
        for trigger in items(cells, cells[path + PATH.gate]):
            fires = matches(cells, work, cells[trigger + TRIGGER.program], stem.start, stem.end)
            fits = fits and fires == cells[trigger + TRIGGER.wanted]
        if not fits:
            continue
        work.steps_left -= work.reading_steps
        if not _walk(cells, work, candidates, stem, number, path, node):
            work.state = GIVEN_UP


@subroutine
def _walk(
    cells: Array, work: Record, candidates: Array, stem: Record, number: int, path: int, node: int
) -> bool:
    """As ``Network.endings``. False if steps or room ran out."""
    trail, waiting, last = work.trail, work.waiting, work.spellings[stem.spelling + 1] - 1
    trail[0, _NODE], trail[0, _AT], waiting[0] = node, stem.end, 0
    moves_made, depth, steps_left = 1, 1, work.ending_steps
    # What cannot end a compound is still walked, to count its steps.
    is_wanted = stem.member == 0 or (stem.member > 0 and cells[cells[path + PATH.glossed]] == 0)
    while depth:
        depth -= 1
        here = waiting[depth]
        node, at = trail[here, _NODE], trail[here, _AT]
        if at == last:
            for way in items(cells, cells[node + NODE.exits]):
                steps_left -= 1
                first = _gather_steps(cells, work, here, way)
                if first < 0 or work.candidate_count == MOST_ITEMS:
                    return False
                candidate = candidates[work.candidate_count]
                candidate.stem, candidate.path = number, path
                if _describe(cells, work, candidate, stem, work.steps[first:]):
                    work.steps_left -= work.reading_steps
                    work.candidate_count += is_wanted
        for i in range(work.suffix_counts[at]):
            suffix = work.suffixes[at, i]
            moves, end = _moves(cells, node, suffix), at + cells[suffix + SUFFIX.length]
            steps_left -= 1
            if not moves:
                continue
            steps_left -= cells[moves]
            for move in items(cells, moves):
                if has_state(work, end, cells[move + MOVE.state]):
                    if moves_made == MOST_ITEMS:
                        return False
                    trail[moves_made, _NODE], trail[moves_made, _AT] = cells[move + MOVE.node], end
                    trail[moves_made, _STEPS] = cells[move + MOVE.steps]
                    trail[moves_made, _PREVIOUS], waiting[depth] = here, moves_made
                    moves_made, depth = moves_made + 1, depth + 1
        if steps_left <= 0:
            return False
    return True


@subroutine
def _moves(cells: Array, node: int, suffix: int) -> int:
    """The list of moves that spell a suffix. Zero, if there are none."""
    suffixes = items(cells, cells[node + NODE.suffixes])
    low, high = 0, len(suffixes)
    while low < high:
        middle = (low + high) >> 1
        if suffixes[middle] < suffix:
            low = middle + 1
        else:
            high = middle
    if low == len(suffixes) or suffixes[low] != suffix:
        return 0
    return int(cells[cells[node + NODE.moves] + 1 + low])


@subroutine
def _gather_steps(cells: Array, work: Record, here: int, way: int) -> int:
    """Fill ``work.steps`` from its end. Gives the first one's place: below zero if no room."""
    first = MOST_ITEMS
    while True:
        first -= int(cells[way])
        if first < 0:
            return first
        copy_to(work.steps, first, items(cells, way))
        if not here:
            return first
        way, here = work.trail[here, _STEPS], work.trail[here, _PREVIOUS]


@subroutine
def _describe(cells: Array, work: Record, candidate: Record, stem: Record, steps: Array) -> bool:
    """As ``AnalysisBuilder.template``. False if the features clash."""
    kind, features = cells[stem.entry + ENTRY.kind], work.features
    features[0], features[1] = cells[candidate.path + PATH.features], cells[kind + KIND.features]
    cost, upos = cost_at(cells, candidate.path + PATH.cost), cells[kind + KIND.upos]
    derive, first_part = -1, len(steps)
    for i in range(len(steps)):
        step = steps[i]
        features[i + 2] = cells[step + STEP.features]
        cost += cost_at(cells, step + STEP.cost)
        if cells[step + STEP.part]:
            first_part = min(first_part, i)
        elif i < first_part and cells[step + STEP.derive]:
            derive, upos = i, cells[step + STEP.derive]
    parts = _later_parts(cells, work, steps, first_part)
    feats = _unify(cells, work, features[derive + 2 if derive >= 0 else 0 : first_part + 2])
    if _CLASH in (parts, feats):
        return False
    cost = cost_at(cells, stem.entry + ENTRY.cost) + cost + stem.penalty
    candidate.cost = stem.member_cost + cost if stem.member else cost
    candidate.upos, candidate.derive, candidate.first_part = upos, derive, first_part
    candidate.tags = mixed(hashed(feats, items(cells, upos)), int(parts != 0))
    candidate.parts, candidate.details = parts, work.number_count
    at, names = work.number_count, cells[HEADER.feature_count]
    if at + 2 + names + len(steps) > MOST_NUMBERS:
        work.state = GIVEN_UP
        return False
    for value in work.values[:names]:
        if value:
            at += 1
            work.numbers[at] = value
    work.numbers[candidate.details], work.numbers[at + 1] = at - candidate.details, len(steps)
    work.number_count = copy_to(work.numbers, at + 2, steps)
    return True


@subroutine
def _later_parts(cells: Array, work: Record, steps: Array, start: int) -> int:
    """A hash of the syntactic words from this step on, or zero if they spell nothing."""
    key = 0
    while start < len(steps):
        own, end, letters = cells[steps[start] + STEP.part], start, 0
        while end == start or (end < len(steps) and not cells[steps[end] + STEP.part]):
            own = hashed(own, items(cells, cells[steps[end] + STEP.glossed]))
            letters += cells[cells[steps[end] + STEP.text]]
            end += 1
        feats = _unify(cells, work, work.features[start + 2 : end + 2])
        if feats == _CLASH:
            return _CLASH
        if letters:
            key = mixed(mixed(key, own), feats) | 1
        start = end
    return key


@subroutine
def _unify(cells: Array, work: Record, lists: Array) -> int:
    """As ``AnalysisBuilder.unify``: a hash of the shown values, which stay in ``work.values``."""
    values, defaults, names = work.values, work.defaults, cells[HEADER.feature_count]
    for name in range(names):
        values[name], defaults[name] = 0, 0
    forbids = False
    for features in lists:
        for feature in items(cells, features):
            name, operator = cells[feature + FEATURE.name], cells[feature + FEATURE.operator]
            value = cells[feature + FEATURE.value]
            if operator == AGREE and values[name] and values[name] != value:
                values[name] = _combined(cells, values[name], value)
                if not values[name]:
                    return _CLASH
            elif operator in (AGREE, OVERRIDE):
                values[name] = value
            elif operator == DEFAULT:
                defaults[name] = value
            else:
                forbids = True
    if forbids and _has_forbidden(cells, work, lists):
        return _CLASH
    key = 1 << 32
    for name in range(names):
        value = values[name] or defaults[name]
        values[name] = value if cells[cells[HEADER.shown] + value] else 0
        if values[name]:
            key = mixed(key, value)
    return key


@subroutine
def _has_forbidden(cells: Array, work: Record, lists: Array) -> bool:
    for features in lists:
        for feature in items(cells, features):
            name, value = cells[feature + FEATURE.name], cells[feature + FEATURE.value]
            is_forbidden = cells[feature + FEATURE.operator] == FORBID
            if is_forbidden and (work.values[name] or work.defaults[name]) == value:
                return True
    return False


@subroutine
def _combined(cells: Array, old: int, new: int) -> int:
    for each in items(cells, cells[HEADER.combinations]):
        if cells[each + COMBINATION.old] == old and cells[each + COMBINATION.new] == new:
            return int(cells[each + COMBINATION.combined])
    return 0
