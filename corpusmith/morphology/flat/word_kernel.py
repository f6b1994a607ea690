"""Analyses a batch of words as ``Grammar.lookup`` and ``Grammar.guess`` would, into arrays."""

from typing import NamedTuple

import numpy as np

from corpusmith.core.kernels import kernel, subroutine
from corpusmith.morphology.flat.ending_kernels import read_endings
from corpusmith.morphology.flat.layout import (
    ENTRY,
    HEADER,
    KIND,
    LETTERS,
    LONGEST_SPELLING,
    PATH,
    STEM_KEY,
    STEP,
)
from corpusmith.morphology.flat.stem_kernels import (
    fetch_stems,
    find_by_pattern,
    find_listed,
    join_member,
    match_suffixes,
)
from corpusmith.morphology.flat.work import (
    ANALYSED,
    GIVEN_UP,
    NO_ROOM,
    Array,
    Record,
    copy_to,
    hashed,
    items,
    look_up,
    mixed,
)

_LISTED, _ACCEPTED, _COMPOUND, _GUESSED = range(4)
_PLUS = ord("+")

_HASHES, _STARTS = ("tags", "parts", "division"), ("lemma", "morphs", "details")
ROW = np.dtype([(name, "i8") for name in (*_HASHES, "spelling", "guessed", *_STARTS)])
"""A reading: three hashes, and where it starts in three arrays of ``Output``. ``details`` has its
class, and then lists: of its features' values, of the steps of its later parts, and of the lengths
of all its parts. ``spelling`` counts those of all the words."""


class Output(NamedTuple):
    """What the kernel writes. ``rows`` ends with one more, which says where the others end."""

    starts: Array
    """For each word and one more, its first row."""
    rows: Array
    lemmas: Array
    morphs: Array
    details: Array


@kernel
def analyse_words(
    cells: Array,
    scratch: tuple[Array, Array, Array],
    words: tuple[Array, Array, Array],
    first: int,
    looks_up: bool,
    guesses: bool,
    output: Output,
) -> int:
    """Analyse from the word ``first`` on, and give the first that is not ``ANALYSED``, or the end.

    ``words`` has each word's first spelling, each spelling's first letter, and the letters.
    """
    work, stems, candidates = scratch[0][0], scratch[1], scratch[2]
    first_spellings, starts, letters = words
    for word in range(first, len(first_spellings) - 1):
        work.state, work.candidate_count, work.asked = ANALYSED, 0, 0
        bounds = starts[first_spellings[word] : first_spellings[word + 1] + 1]
        _load(cells, work, bounds, letters)
        row, guessed = output.starts[word], False
        for source in range(_LISTED if looks_up else _GUESSED, _GUESSED + guesses):
            if work.state == ANALYSED and not work.candidate_count:
                _find(cells, work, stems, candidates, source, len(bounds) - 1)
                guessed = source == _GUESSED
        if work.state == ANALYSED:
            most = work.most_guesses if guessed else work.most_readings
            output.starts[word + 1] = _rank(cells, work, stems, candidates, output, row, most)
        if work.state != ANALYSED:
            return word
        for each in output.rows[row : output.starts[word + 1]]:
            each.tags, each.guessed = mixed(each.tags, int(guessed)), guessed
            each.spelling += first_spellings[word]
    return len(first_spellings) - 1


@subroutine
def _load(cells: Array, work: Record, bounds: Array, letters: Array) -> None:
    work.letter_count, work.spellings[0] = 0, 0
    for i in range(len(bounds) - 1):
        first, spelling = work.letter_count, letters[bounds[i] : bounds[i + 1]]
        # If spellings differ in length, equal readings may differ in their parts.
        is_fit = 0 < len(spelling) <= LONGEST_SPELLING and len(spelling) == bounds[1] - bounds[0]
        for letter in spelling:
            is_fit = is_fit and letter < LETTERS and cells[cells[HEADER.letters] + letter] != 0
        if not is_fit:
            work.state = GIVEN_UP
            return
        last = copy_to(work.letters, first, spelling)
        work.letter_count = work.spellings[i + 1] = last + 1
        fetch_stems(cells, spelling)
        match_suffixes(cells, work, first, last)


@subroutine
def _find(
    cells: Array, work: Record, stems: Array, candidates: Array, source: int, spellings: int
) -> None:
    """The candidates that all the spellings have with one source of stems."""
    work.stem_count, work.number_count, work.steps_left = 0, 0, work.word_steps
    for spelling in range(spellings):
        first, last = work.spellings[spelling], work.spellings[spelling + 1] - 1
        earlier = work.stem_count
        if source == _LISTED:
            find_listed(cells, work, stems, first, last)
        elif source != _COMPOUND:
            find_by_pattern(cells, work, stems, first, last, source == _GUESSED)
        elif cells[HEADER.has_compounds]:
            for cut in range(first + work.shortest_member, last - work.shortest_member + 1):
                key = hashed(STEM_KEY, work.letters[first:cut])
                members, count = look_up(cells, cells[HEADER.stems], key), work.stem_count
                if members:
                    find_listed(cells, work, stems, cut, last)
                for i in range(count, work.stem_count):
                    join_member(cells, work, stems[i], members, first, cut)
        for i in range(earlier, work.stem_count):
            stems[i].spelling = spelling
    for i in range(work.stem_count):
        if work.state == ANALYSED:
            read_endings(cells, work, stems, candidates, i)
    if work.steps_left <= 0:
        work.state = GIVEN_UP


@subroutine
def _rank(
    cells: Array, work: Record, stems: Array, candidates: Array, out: Output, first: int, most: int
) -> int:
    """As ``engine._ranked``. Writes the rows from ``first`` on, and gives the next row."""
    order, keys, row = work.waiting, work.ranked, first
    for i in range(work.candidate_count):
        at = i
        while at and candidates[order[at - 1]].cost > candidates[i].cost:
            order[at] = order[at - 1]
            at -= 1
        order[at] = i
    for i in order[: work.candidate_count]:
        if row - first == most:
            break
        candidate = candidates[i]
        if row + 1 == len(out.rows) or not _spell(
            cells, work, stems[candidate.stem], candidate, out, row
        ):
            work.state = NO_ROOM
            return first
        lemma = out.lemmas[out.rows[row].lemma : out.rows[row + 1].lemma]
        keys[row - first], earlier = hashed(mixed(candidate.tags, candidate.parts), lemma), 0
        while keys[earlier] != keys[row - first]:
            earlier += 1
        row += earlier == row - first
    return row


@subroutine
def _spell(
    cells: Array, work: Record, stem: Record, candidate: Record, out: Output, number: int
) -> bool:
    """As ``AnalysisTemplate.fill``. False if there was no room."""
    row, following = out.rows[number], out.rows[number + 1]
    row.tags, row.parts, row.spelling = candidate.tags, candidate.parts, stem.spelling
    values = items(work.numbers, candidate.details)
    steps = items(work.numbers, candidate.details + 1 + len(values))
    spelled = work.letters[stem.start : stem.end]
    lemma, morphs = row.lemma, row.morphs
    if stem.member:
        member = work.letters[work.spellings[stem.spelling] : stem.member_end]
        lemma, morphs = copy_to(out.lemmas, lemma, member), copy_to(out.morphs, morphs, member)
        morphs = copy_to(out.morphs, morphs, items(cells, cells[stem.member + KIND.gloss]))

    if candidate.derive < 0:
        lemma = copy_to(out.lemmas, lemma, work.letters[stem.base : stem.base_end])
        lemma = copy_to(out.lemmas, lemma, items(cells, cells[stem.entry + ENTRY.lemma]))
    else:
        lemma = copy_to(out.lemmas, lemma, spelled)
    for i in range(candidate.derive + 1):
        field = STEP.derived if i == candidate.derive else STEP.text
        lemma = copy_to(out.lemmas, lemma, items(cells, cells[steps[i] + field]))

    morphs = copy_to(out.morphs, morphs, items(cells, cells[candidate.path + PATH.glossed]))
    after_prefixes = morphs
    if len(spelled):
        gloss = items(cells, cells[cells[stem.entry + ENTRY.kind] + KIND.gloss])
        morphs = copy_to(out.morphs, copy_to(out.morphs, morphs, spelled), gloss)
    for step in steps:
        morphs = copy_to(out.morphs, morphs, items(cells, cells[step + STEP.glossed]))

    later, at = steps[candidate.first_part :], row.details
    most_details = at + 5 + len(values) + 2 * len(later)
    if lemma > len(out.lemmas) or morphs > len(out.morphs) or most_details > len(out.details):
        return False
    following.lemma = lemma
    following.morphs = morphs - (morphs > after_prefixes and out.morphs[morphs - 1] == _PLUS)
    out.details[at], out.details[at + 1] = candidate.upos, len(values)
    at = copy_to(out.details, at + 2, values)
    out.details[at] = len(later)
    at = copy_to(out.details, at + 1, later)
    length = work.spellings[stem.spelling + 1] - 1 - work.spellings[stem.spelling]
    following.details = _measure_parts(cells, later, length, out.details, at)
    row.division = hashed(1 << 32, items(out.details, at))
    return True


@subroutine
def _measure_parts(cells: Array, later: Array, length: int, details: Array, at: int) -> int:
    """List the lengths of the parts, or none if there is only one. Gives the place after them."""
    last, details[at + 1] = at + 1, length
    for step in later:
        if cells[step + STEP.part] and (last == at + 1 or details[last]):
            last += 1
            details[last] = 0
        details[last] += cells[cells[step + STEP.text]]
        details[at + 1] -= cells[cells[step + STEP.text]]
    last -= last > at + 1 and details[last] == 0
    details[at] = last - at if last > at + 1 else 0
    return int(at + 1 + details[at])
