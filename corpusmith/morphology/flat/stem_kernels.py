"""Finds the stems that a spelling of a word may have: listed, in a compound, or by a pattern.

The alternants of a guessed stem are ``Alternator``'s business, and it is too slow to ask for each.
But it looks at a stem's letters only through patterns and property letters. So the kernel runs
those, and hashes their results into a *signature*; stems with one signature have the same
alternants. A signature that is not yet in the table is written to ``work.questions``, with the
rule's number, the lengths of the base and of the stem as it is spelled, and their letters.
"""

import numpy as np

from corpusmith.core.kernels import subroutine
from corpusmith.core.vectors import prefetch
from corpusmith.morphology.flat.layout import (
    ENTRY,
    HEADER,
    KIND,
    LETTER_KEY,
    MOST_REWRITES,
    PATH,
    PREFIX_KEY,
    RULE,
    STEM_KEY,
    SUFFIX,
    SUFFIX_KEY,
    UNFINISHED,
    UNLISTED,
)
from corpusmith.morphology.flat.pattern_kernels import matches, rewritten, undo
from corpusmith.morphology.flat.work import (
    ASKED,
    GIVEN_UP,
    MOST_ITEMS,
    MOST_SUFFIXES,
    Array,
    Record,
    copy_to,
    cost_at,
    equal,
    has_state,
    items,
    look_up,
    mixed,
)

_MOST_FORMS = 32


@subroutine
def fetch_stems(cells: Array, spelling: Array) -> None:
    """Start to fetch the slots of the word's beginnings, most of which ``find_listed`` needs."""
    key, table = STEM_KEY, cells[HEADER.stems]
    for letter in spelling:
        key = mixed(key, letter)
        prefetch(cells, table + 2 + 2 * (key & cells[table]))


@subroutine
def match_suffixes(cells: Array, work: Record, first: int, last: int) -> None:
    """As ``AffixTables.match``. The suffixes at a place are found longest first."""
    width = cells[HEADER.width]
    for at in range(first, last + 1):
        work.is_live[at], work.suffix_counts[at] = at == last, 0
        for i in range(width):
            work.live[at, i] = cells[cells[HEADER.finals] + i] if at == last else 0
    for end in range(last, first, -1):
        key, at, suffix = SUFFIX_KEY, end, work.is_live[end]
        while suffix and at > first:
            at -= 1
            key = mixed(key, work.letters[at])
            suffix = look_up(cells, cells[HEADER.affixes], key)
            if suffix <= UNFINISHED:
                continue
            leads_on = False
            for link in items(cells, cells[suffix + SUFFIX.links]):
                if has_state(work, end, cells[link]):
                    leads_on = True
                    for i in range(width):
                        work.live[at, i] |= cells[link + 1 + i]
            if leads_on and work.suffix_counts[at] == MOST_SUFFIXES:
                work.state = GIVEN_UP
            elif leads_on:
                work.suffixes[at, work.suffix_counts[at]] = suffix
                work.suffix_counts[at] += 1
                work.is_live[at] = True


@subroutine
def _stem_starts(cells: Array, work: Record, first: int, last: int) -> int:
    """As ``Network.prefix_paths``: fills ``work.starts`` with places and their paths."""
    work.starts[0, 0], work.starts[0, 1] = first, cells[HEADER.bare_paths]
    key, count = PREFIX_KEY, 1
    for at in range(first, last):
        key = mixed(key, work.letters[at])
        paths = look_up(cells, cells[HEADER.affixes], key)
        if not paths:
            break
        if paths == UNLISTED:
            work.state = GIVEN_UP
        elif paths != UNFINISHED:
            work.starts[count, 0], work.starts[count, 1] = at + 1, paths
            count += 1
    return count


@subroutine
def _add_stems(
    cells: Array, work: Record, stems: Array, entries: int, paths: int, start: int, end: int
) -> None:
    """A stem for each entry, as if it were listed."""
    if work.stem_count + cells[entries] > MOST_ITEMS:
        work.state = GIVEN_UP
        return
    for entry in items(cells, entries):
        stem = stems[work.stem_count]
        stem.paths = cells[paths + cells[cells[entry + ENTRY.kind] + KIND.stem_class]]
        stem.entry, stem.start, stem.end = entry, start, end
        stem.base, stem.base_end, stem.member, stem.penalty = 0, 0, 0, 0.0
        work.stem_count += 1


@subroutine
def find_listed(cells: Array, work: Record, stems: Array, first: int, last: int) -> None:
    """As ``Matcher.known``."""
    for i in range(_stem_starts(cells, work, first, last)):
        start, paths = work.starts[i, 0], work.starts[i, 1]
        work.keys[start] = STEM_KEY
        for at in range(start, last):
            work.keys[at + 1] = mixed(work.keys[at], work.letters[at])
        for end in range(last, start - 1, -1):
            if work.is_live[end]:
                entries = look_up(cells, cells[HEADER.stems], work.keys[end])
                if entries:
                    _add_stems(cells, work, stems, entries, paths, start, end)


@subroutine
def join_member(
    cells: Array, work: Record, stem: Record, members: int, first: int, cut: int
) -> None:
    """As ``Matcher.compounds``: give a stem the cheapest first member that it can follow."""
    stem.member, stem.member_end = -1, cut
    if stem.end - stem.start < work.shortest_member + (cut - first == work.shortest_member):
        return
    own_class = cells[cells[stem.entry + ENTRY.kind] + KIND.stem_class]
    for member in items(cells, members):
        kind, cost = cells[member + ENTRY.kind], cost_at(cells, member + ENTRY.cost)
        if not (cells[kind + KIND.followers] and cells[cells[kind + KIND.followers] + own_class]):
            continue
        is_better = stem.member < 0 or cost < stem.member_cost
        if not is_better and cost == stem.member_cost:
            is_better = cells[kind + KIND.stem_class] < cells[stem.member + KIND.stem_class]
        if is_better:
            stem.member, stem.member_cost = kind, cost


@subroutine
def find_by_pattern(
    cells: Array, work: Record, stems: Array, first: int, last: int, guessed: bool
) -> None:
    """As ``Guesser.readings``."""
    rules = items(cells, cells[HEADER.guessed if guessed else HEADER.accepted])
    may_start = cells[cells[HEADER.letters] + work.letters[first]]
    for i in range(_stem_starts(cells, work, first, last)):
        start, paths = work.starts[i, 0], work.starts[i, 1]
        for end in range(last, start, -1):
            work.undone, sounds = -1, -1
            for rule in rules[: len(rules) * work.is_live[end]]:
                own_paths = cells[paths + cells[rule + RULE.stem_class]]
                is_open = cells[may_start + cells[rule + RULE.number]]
                if not (is_open and _leads_on(cells, work, own_paths, end)):
                    continue
                work.steps_left -= 1
                rewrites = _find_bases(cells, work, rule, start, end)
                for j in range(work.base_count):
                    base, base_end = work.bases[j, 0], work.bases[j, 1]
                    is_own = work.bases[j, 2] & ~rewrites == 0
                    program = cells[rule + RULE.program]
                    if not (is_own and matches(cells, work, program, base, base_end)):
                        continue
                    sounds = _sounds(cells, work, start, end) if sounds < 0 else sounds
                    entries = _alternants(cells, work, rule, sounds, base, base_end, start, end)
                    count = work.stem_count
                    if entries:
                        _add_stems(cells, work, stems, entries, paths, start, end)
                    for stem in stems[count : work.stem_count]:
                        stem.base, stem.base_end = base, base_end
                        stem.penalty = work.letter_cost * (end - start) if guessed else 0.0


@subroutine
def _find_bases(cells: Array, work: Record, rule: int, start: int, end: int) -> int:
    """Gives the bits of the rewrites that may have made this stem under this rule.

    ``work.bases`` then has the stem itself, and what each rewrite in ``work.undone`` makes it of,
    with that rewrite's bit. They are kept for the next rule.
    """
    triggered = 0 if work.suffix_counts[end] else cells[HEADER.final_triggers]
    for i in range(work.suffix_counts[end]):
        triggered |= cells[work.suffixes[end, i] + SUFFIX.triggers]
    rewrites = triggered & cells[rule + RULE.rewrites]
    if work.undone < 0 or rewrites & ~work.undone:
        work.bases[0, 0], work.bases[0, 1], work.bases[0, 2] = start, end, 0
        work.base_count, work.undone = 1, max(work.undone, 0) | rewrites
        for number in range(MOST_REWRITES if work.undone else 0):
            if work.undone >> number & 1:
                undo(cells, work, number, start, end)
    return int(rewrites)


@subroutine
def _leads_on(cells: Array, work: Record, paths: int, end: int) -> bool:
    found = False
    for path in items(cells, paths):
        found = found or has_state(work, end, cells[path + PATH.target])
    return found


@subroutine
def _sounds(cells: Array, work: Record, start: int, end: int) -> int:
    """A hash of the properties that a stem sets, and of the ``after`` triggers that it fires."""
    key = 1
    for slot in range(cells[HEADER.property_count]):
        at, value = start, 0
        while at < end:
            letter_key, reached, after, found = mixed(LETTER_KEY, slot), at, at + 1, UNFINISHED
            while found and reached < end:
                letter_key = mixed(letter_key, work.letters[reached])
                found, reached = look_up(cells, cells[HEADER.affixes], letter_key), reached + 1
                if found > UNFINISHED:
                    value, after = found, reached
            at = after
        key = mixed(key, value)
    tail = max(start, end - cells[HEADER.reach])
    for program in items(cells, cells[HEADER.after_triggers]):
        key = mixed(key, int(matches(cells, work, program, tail, end)))
    return key


@subroutine
def _alternants(
    cells: Array, work: Record, rule: int, key: int, base: int, base_end: int, start: int, end: int
) -> int:
    """The entries of a base that are spelled as the word has it, or zero if they are not known.

    Every rewrite is applied to every form so far. The signature says which form each gives.
    """
    first, last, letter_count = base, base_end, work.letter_count
    if matches(cells, work, cells[HEADER.foldable], base, base_end):
        for fold in items(cells, cells[HEADER.folds]):
            first, last = rewritten(cells, work, fold, first, last)
    if base == base_end or not equal(work.letters[first:last], work.letters[base:base_end]):
        work.state = GIVEN_UP
    key = mixed(key, cells[rule + RULE.number])
    for program in items(cells, cells[rule + RULE.classifiers]):
        key = mixed(key, int(matches(cells, work, program, base, base_end)))
    forms = work.forms
    count = int(np.int64(1))  # A literal would have its callees compiled twice.
    forms[0, 0], forms[0, 1] = base, base_end
    rewrites = cells[rule + RULE.rewrites]
    for rewrite in items(cells, cells[HEADER.rewrites]):
        for i in range(count if rewrites & 1 else 0):
            first, last = rewritten(cells, work, rewrite, forms[i, 0], forms[i, 1])
            form = _form_number(work, count, first, last)
            if form == _MOST_FORMS:
                work.state = GIVEN_UP
            elif form == count:
                forms[count, 0], forms[count, 1] = first, last
                count += 1
            key = mixed(key, form)
        rewrites >>= 1
    key = mixed(key, _form_number(work, count, start, end))
    work.letter_count = letter_count
    entries = look_up(cells, cells[HEADER.signatures], key)
    if not entries and work.state != GIVEN_UP:
        work.state = ASKED
        questions, at = work.questions, work.asked
        if at + 4 + base_end - base + end - start <= len(questions):
            questions[at], questions[at + 1] = key, cells[rule + RULE.number]
            questions[at + 2], questions[at + 3] = base_end - base, end - start
            at = copy_to(questions, at + 4, work.letters[base:base_end])
            work.asked = copy_to(questions, at, work.letters[start:end])
    return entries


@subroutine
def _form_number(work: Record, count: int, first: int, last: int) -> int:
    for i in range(count):
        if equal(work.letters[work.forms[i, 0] : work.forms[i, 1]], work.letters[first:last]):
            return i
    return count
