"""Kernels that list the ways to rewrite a word, with their features, and learn to rank them.

Strings are arrays of code points. Each candidate has ``_FEATURES`` slots in the weights: 0 to 14
describe the edit, and the rest its result. A candidate's ``support`` is positive if an analyser
proposes it, negative if the analyser proposes only others, and zero if it proposes nothing.
"""

from typing import NamedTuple

import numpy as np

from corpusmith.core.kernels import borrowing, inlined, kernel
from corpusmith.tagging.model.feature_keys import (
    Array,
    Ragged,
    adagrad,
    append,
    fetch,
    find,
    mix,
    row,
    string_key,
)

SLOTS = 1 << 20
DIVIDER = "\x1f"
"""Stands between the parts of a word."""
LONGEST_WORD, LONGEST_EDIT = 100, 20
ANY_GROUP, AS_FORM = -1, -2
"""Beside the groups, the headings under which a string may be known."""
GROUP, CONTEXT, SHAPE, OWN = range(4)
"""The columns of ``Requests.properties``."""
_DIVIDER = ord(DIVIDER)
_FEATURES = 26


class RuleArrays(NamedTuple):
    first: Array
    """A table from the key of a group and an ending to the first rule that cuts that ending."""
    keys: Array
    """For each rule: that key, and those of its edits at the front and at the back."""
    keeps_case: Array
    cut_backs: Array
    """How many letters each rule cuts from the back."""
    longest_cut: int
    strings: Ragged
    """For each rule, three rows: what it cuts from the front, adds there, and adds at the back."""


class Requests(NamedTuple):
    """Words to be lemmatised or divided. ``lemmatiser_input`` makes these."""

    lowers: Ragged
    written: Ragged
    properties: Array
    """For each word: its group, whose rules alone are tried; the key of anything else that bears on
    the choice; its shape; and, in training, the key of its own target."""
    proposed_from: Array
    """Word ``w`` has the proposals from ``proposed_from[w]`` up to ``proposed_from[w + 1]``."""
    proposed_keys: Array
    proposals: Ragged
    supports: Array
    """For each proposal, a number above zero for how well founded it is. Of equal results, the
    highest counts."""


class Candidates(NamedTuple):
    """Word ``w`` has the rows from ``starts[w]`` up to ``starts[w + 1]`` of the other arrays.

    ``keys`` has the hash of each result, and ``features`` its slots in the weights.
    """

    starts: Array
    origins: Array
    """The rule that gives the candidate, or ``-1 - n`` for proposal ``n``."""
    keys: Array
    features: Array


@kernel
def list_candidates(rules: RuleArrays, known: Array, requests: Requests, room: int) -> Candidates:
    """Every word's candidates. If the last start exceeds ``room``, call again with that much."""
    found, buffer = _room_for(len(requests.properties), room)
    for word in range(len(requests.properties)):
        size = found.starts[word]
        found.starts[word + 1] = _list(rules, known, requests, word, found, size, buffer)
    return found


@kernel
def best_results(weights: Array, rules: RuleArrays, known: Array, requests: Requests) -> Ragged:
    """What each word's best candidate spells. A word that is empty or too long is unchanged."""
    count = len(requests.properties)
    room = len(requests.lowers.values) + len(requests.written.values) + 2 * LONGEST_EDIT * count
    starts = np.zeros(count + 1, np.int64)
    letters = np.empty(room + len(requests.proposals.values), np.int32)
    found, buffer = _room_for(0, len(rules.keys) + len(requests.supports))
    for word in range(count):
        size = _list(rules, known, requests, word, found, 0, buffer)
        starts[word + 1] = _spell_best(
            weights, rules, requests, word, found, size, letters, starts[word]
        )
    return Ragged(starts, letters[: starts[-1]])


@borrowing
def _spell_best(
    weights: Array,
    rules: RuleArrays,
    requests: Requests,
    word: int,
    found: Candidates,
    size: int,
    letters: Array,
    end: int,
) -> int:
    written = row(requests.written, word)
    if not size or not 0 < len(written) <= LONGEST_WORD:
        return append(letters, end, written)
    best, origin = -np.inf, found.origins[0]
    for candidate in range(size if size > 1 else 0):
        score = _score(weights, found.features, candidate)
        if score > best:
            best, origin = score, found.origins[candidate]
    if origin < 0:
        return append(letters, end, row(requests.proposals, -1 - origin))
    own = written if rules.keeps_case[origin] else row(requests.lowers, word)
    stem = own[: len(own) - rules.cut_backs[origin]]
    return end + _apply(rules.strings, origin, stem, letters[end:])


@inlined
def _room_for(words: int, room: int) -> tuple[Candidates, Array]:
    """Room for so many candidates, and for the letters of one."""
    origins, keys = np.empty(room + 1, np.int64), np.empty(room + 1, np.int64)
    features = np.empty((room + 1, _FEATURES), np.int32)
    letters = np.empty(LONGEST_WORD + 2 * LONGEST_EDIT, np.int32)
    return Candidates(np.zeros(words + 1, np.int64), origins, keys, features), letters


@borrowing
def _list(
    rules: RuleArrays,
    known: Array,
    requests: Requests,
    word: int,
    found: Candidates,
    first: int,
    buffer: Array,
) -> int:
    """Write the word's candidates from row ``first`` on, and return where they end."""
    lower = row(requests.lowers, word)[:LONGEST_WORD]
    written = row(requests.written, word)[:LONGEST_WORD]
    properties, last_row, size = requests.properties[word], len(found.keys) - 1, first
    for keeps_case in range(1 if string_key(0, lower) == string_key(0, written) else 2):
        form = written if keeps_case else lower
        for end in range(len(form), max(len(form) - rules.longest_cut - 1, 0), -1):
            key = mix(string_key(0, form[end:]), properties[GROUP])
            rule = find(rules.first, key)
            while 0 <= rule < len(rules.keys) and rules.keys[rule, 0] == key:
                length = 0
                if rules.keeps_case[rule] == keeps_case:
                    length = _apply(rules.strings, rule, form[:end], buffer)
                if length:
                    at, result = min(size, last_row), buffer[:length]
                    found.origins[at], found.keys[at] = rule, string_key(0, result)
                    slots, support = found.features[at], _support(requests, word, found.keys[at])
                    front, back = rules.keys[rule, 1], rules.keys[rule, 2]
                    _edit_features(slots, properties, front, back, keeps_case, form[:end])
                    _result_features(slots, properties, known, result, support)
                    size += 1
                rule += 1
    for proposal in range(requests.proposed_from[word], requests.proposed_from[word + 1]):
        at, key, is_new = min(size, last_row), requests.proposed_keys[proposal], True
        for earlier in range(first, at):
            is_new &= found.keys[earlier] != key
        if is_new:
            found.origins[at], found.keys[at] = -1 - proposal, key
            slots, result = found.features[at], row(requests.proposals, proposal)
            _edit_features(slots, properties, 0, 0, 2, result[:0])
            _result_features(slots, properties, known, result, _support(requests, word, key))
            size += 1
    return size


@borrowing
def _support(requests: Requests, word: int, key: int) -> int:
    own = highest = 0
    for proposal in range(requests.proposed_from[word], requests.proposed_from[word + 1]):
        highest = max(highest, requests.supports[proposal])
        if requests.proposed_keys[proposal] == key:
            own = max(own, requests.supports[proposal])
    return own if own or not highest else -1 - highest


@borrowing
def _apply(strings: Ragged, rule: int, stem: Array, result: Array) -> int:
    """Write the rule's result and return its length, which is zero if the rule does not fit."""
    starts, values = strings
    cut = starts[3 * rule + 1] - starts[3 * rule]
    if cut >= len(stem):
        return 0
    for place in range(cut):
        if stem[place] != values[starts[3 * rule] + place]:
            return 0
    length = 0
    for piece in (row(strings, 3 * rule + 1), stem[cut:], row(strings, 3 * rule + 2)):
        for point in piece:
            result[length] = point
            length += 1
    return length


@borrowing
def _edit_features(
    slots: Array, properties: Array, front: int, back: int, case: int, stem: Array
) -> None:
    group, context, shape = (
        mix(1, properties[GROUP]),
        mix(2, properties[CONTEXT]),
        properties[SHAPE],
    )
    keys = (back, back ^ group, back ^ context, front ^ group, front ^ context)
    for place, key in enumerate((*keys, mix(group, shape) + case, context + case)):
        slots[place] = mix(key, place) & (SLOTS - 1)
    ending, beginning = back ^ group, front ^ group
    for length in range(1, 6):
        ending = mix(ending, stem[-length] if length <= len(stem) else 0)
        slots[6 + length] = ending & (SLOTS - 1)
    for length in range(3):
        beginning = mix(beginning + 1, stem[length] if length < len(stem) else 0)
        slots[12 + length] = beginning & (SLOTS - 1)


@borrowing
def _result_features(
    slots: Array, properties: Array, known: Array, result: Array, support: int
) -> None:
    """Is the result, or its first part, a likely word?"""
    length = 0
    while length < len(result) and result[length] != _DIVIDER:
        length += 1
    key, group = string_key(0, result[:length]), mix(3, properties[GROUP])
    fetch(known, mix(key, ANY_GROUP))
    fetch(known, mix(key, AS_FORM))
    # In training, what only the word itself taught does not count as known.
    own = 1 if key == properties[OWN] else 0
    in_group = min(max(find(known, mix(key, properties[GROUP])) - own, 0), 3)
    anywhere = min(max(find(known, mix(key, ANY_GROUP)) - own, 0), 2)
    is_form = find(known, mix(key, AS_FORM)) > 0
    divided = length < len(result)
    keys = (
        mix(group, min(length, 8) + 16 * divided),
        in_group + 8 * divided,
        mix(group, in_group + 8 * anywhere + 64 * divided),
        mix(8 * min(length, 6) + anywhere, divided),
        mix(group, is_form + 2 * divided),
        support,
        mix(group, 2 * support + divided),
    )
    for place, feature in enumerate(keys):
        slots[15 + place] = mix(mix(feature, 0), 15 + place) & (SLOTS - 1)
    ending = group
    for place in range(4):
        ending = mix(ending, result[length - 1 - place] if place < length else 0)
        slots[22 + place] = ending & (SLOTS - 1)


@borrowing
def _score(weights: Array, features: Array, candidate: int) -> float:
    total = 0.0
    for place in range(_FEATURES):
        total += weights[features[candidate, place]]
    return total


@kernel
def learn_ranking(
    weights: Array, squares: Array, found: Candidates, targets: Array, order: Array, rate: float
) -> None:
    """One pass of AdaGrad on the likelihood of the candidates that spell the target."""
    starts, _, keys, features = found
    for word in order:
        start, size = starts[word], starts[word + 1] - starts[word]
        odds = np.empty(size)
        for place in range(size):
            odds[place] = _score(weights, features, start + place)
        best, total, right = odds.max(), 0.0, 0.0
        for place in range(size):
            odds[place] = np.exp(odds[place] - best) + 1e-12
            total += odds[place]
            right += odds[place] * (keys[start + place] == targets[word])
        for place in range(size if right else 0):
            is_right = keys[start + place] == targets[word]
            gradient = odds[place] * (is_right / right - 1 / total)
            for feature in range(_FEATURES if abs(gradient) > 1e-3 else 0):
                adagrad(weights, squares, features[start + place, feature], gradient, rate)
