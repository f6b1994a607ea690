"""The inner loops of the word aligner: numbering pairs of words, and one pass of training.

A *cell* is a source token with a target token of the same sentence pair. A pair's cells lie row by
row from ``cell_starts[n]``. Tokens of both languages share one array: the source's come first, and
``starts[side, n]`` is where a sentence begins. Arrays that end in a *level* hold one value for each
grain at which words are counted, from the coarsest.
"""

from typing import NamedTuple

import numpy as np

from corpusmith.core.kernels import vectorised
from corpusmith.parallel.word_alignment.word_forms import Array

FARTHEST_JUMP = 8
"""Longer jumps share one probability in each direction."""
_LEAST_LINK = 0.002


class Bitext(NamedTuple):
    starts: Array
    cell_starts: Array
    units: Array
    """By token and level: its word class, stem or word."""
    cell_pairs: Array
    """By cell: the number of its pair of words."""
    pair_units: Array
    """By pair of words and level: the number of its pair of units."""
    pair_odds: Array
    """By pair of words: how much likelier a link is for the way they are spelled."""
    unit_shares: Array
    """By unit: its share of its language's tokens."""
    jump_classes: Array
    """By token: which table the jump after it follows."""


class Counts(NamedTuple):
    links: Array
    """By cell: the probability of a link. The next two arrays are always sums of these."""
    of_pairs: Array
    of_units: Array


@vectorised
def number_pairs(
    order: Array, words: Array, sentences: Array, starts: Array, cell_starts: Array, pairs: Array
) -> Array:
    """Fill ``pairs``, and return the two words of each. ``order`` sorts source tokens by word."""
    members = np.empty((len(pairs), 2), np.int32)
    latest = np.empty(len(words), np.int32)
    for word in range(len(latest)):
        latest[word] = -1
    count = 0
    for token in order:
        n = sentences[token]
        width = starts[1, n + 1] - starts[1, n]
        cell = cell_starts[n] + (token - starts[0, n]) * width
        for j in range(width):
            other = words[starts[1, n] + j]
            if latest[other] < 0 or members[latest[other], 0] != words[token]:
                members[count, 0], members[count, 1] = words[token], other
                latest[other] = count
                count += 1
            pairs[cell + j] = latest[other]
    return members[:count]


@vectorised
def train_pass(
    text: Bitext,
    counts: Counts,
    smoothing: Array,
    unlinked: Array,
    jumps: Array,
    jump_counts: Array,
    by_order: bool,
    flatness: float,
    posteriors: Array,
) -> None:
    """Link each sentence pair anew, by the counts of all the others.

    ``unlinked`` gives each token's odds of having no partner. Without ``by_order``, position counts
    only by nearness to the diagonal, and the less the greater ``flatness`` is. ``posteriors``,
    unless it is empty, gets the mean of both directions.
    """
    for n in range(len(text.cell_starts) - 1):
        own, other, first = text.starts[0, n], text.starts[1, n], text.cell_starts[n]
        height, width = text.starts[0, n + 1] - own, text.starts[1, n + 1] - other
        _count(text, counts, n, -1.0)
        # Each direction has a row for each word that it explains.
        of_source, of_target = np.empty((height, width)), np.empty((width, height))
        _translation_odds(text, counts, smoothing, n, of_source, of_target)
        for start, odds in ((own, of_source), (other, of_target)):
            if by_order:
                _follow_jumps(odds, unlinked[start:], text.jump_classes[start:], jumps, jump_counts)
            else:
                _prefer_diagonal(odds, unlinked[start:], flatness)
        for i in range(height):
            for j in range(width):
                link = of_source[i, j] * of_target[j, i]
                # Early links are so unsure that their product would count for nothing.
                link = link if by_order else np.sqrt(link)
                counts.links[first + i * width + j] = link if link > _LEAST_LINK else 0
                if len(posteriors):
                    posteriors[first + i * width + j] = (of_source[i, j] + of_target[j, i]) / 2
        _count(text, counts, n, 1.0)


@vectorised
def _count(text: Bitext, counts: Counts, n: int, sign: float) -> None:
    cell = text.cell_starts[n]
    for own in range(text.starts[0, n], text.starts[0, n + 1]):
        for other in range(text.starts[1, n], text.starts[1, n + 1]):
            if counts.links[cell]:
                link = sign * counts.links[cell]
                for level in range(text.units.shape[1]):
                    counts.of_pairs[text.pair_units[text.cell_pairs[cell], level]] += link
                    counts.of_units[text.units[own, level]] += link
                    counts.of_units[text.units[other, level]] += link
            cell += 1


@vectorised
def _translation_odds(
    text: Bitext, counts: Counts, smoothing: Array, n: int, of_source: Array, of_target: Array
) -> None:
    """How much likelier each word is as a translation of each other word than by chance."""
    height, width = of_source.shape
    for i in range(height):
        for j in range(width):
            pair = text.cell_pairs[text.cell_starts[n] + i * width + j]
            source_odds = target_odds = 1.0
            for level in range(len(smoothing)):
                own = text.units[text.starts[0, n] + i, level]
                other = text.units[text.starts[1, n] + j, level]
                links = max(counts.of_pairs[text.pair_units[pair, level]], 0.0)
                prior = smoothing[level]
                source_odds = links / text.unit_shares[own] + prior * source_odds
                source_odds /= counts.of_units[other] + prior
                target_odds = links / text.unit_shares[other] + prior * target_odds
                target_odds /= counts.of_units[own] + prior
                if level == 0:
                    source_odds *= text.pair_odds[pair]
                    target_odds *= text.pair_odds[pair]
            of_source[i, j], of_target[j, i] = source_odds + 1e-4, target_odds + 1e-4


@vectorised
def _prefer_diagonal(odds: Array, unlinked: Array, flatness: float) -> None:
    """Turn each row of odds into the probabilities of its links."""
    length, places = odds.shape
    for j in range(length):
        total = weights = 0.0
        for i in range(places):
            weight = 1 / (flatness + abs((i + 0.5) / places - (j + 0.5) / length))
            odds[j, i] *= weight
            total += odds[j, i]
            weights += weight
        for i in range(places):
            odds[j, i] /= total + weights * unlinked[j]


@vectorised
def _follow_jumps(
    odds: Array, unlinked: Array, classes: Array, jumps: Array, jump_counts: Array
) -> None:
    """Turn odds into probabilities by the forward-backward algorithm, and count the jumps.

    State ``k`` says that the last link went to place ``k - 1``; a word without a link keeps the
    state. After the last word comes a jump to the place past the end. The even tables of ``jumps``
    are the source's and the odd ones the target's; 0 and 1 are for a sentence's first jump.
    """
    length, places = odds.shape
    states = places + 1
    moves, scales, before, arrived = _forward(odds, unlinked, classes, jumps)
    after, taken, gains = np.empty(states), np.empty(2 * states), np.empty(places)
    for k in range(states):
        after[k] = moves[length, states - k + places] / scales[length, k]
    for j in range(length - 1, -1, -1):
        total = 0.0
        for k in range(states):
            total += before[j, k] * unlinked[j] * after[k]
            taken[k] = taken[states + k] = 0.0
        for i in range(places):
            total += arrived[j, i] * odds[j, i] * after[i + 1]
        for i in range(places):
            gains[i] = odds[j, i] * after[i + 1] / total
            odds[j, i] = arrived[j, i] * gains[i]
        for k in range(states):
            weight, onward, used = (
                before[j, k] / scales[j, k],
                moves[j, states - k :],
                taken[states - k :],
            )
            reached = 0.0
            for i in range(places):
                reached += onward[i] * gains[i]
                used[i] += weight * gains[i]
            after[k] = reached / scales[j, k] + after[k] * unlinked[j] / total
        table = jump_counts[classes[j - 1] if j else classes[0] % 2]
        for move in range(2 * states):
            jump = min(max(move - places, -FARTHEST_JUMP), FARTHEST_JUMP)
            table[jump + FARTHEST_JUMP] += taken[move] * moves[j, move]


@vectorised
def _forward(
    odds: Array, unlinked: Array, classes: Array, jumps: Array
) -> tuple[Array, Array, Array, Array]:
    """For each word: its jumps, their sums, the state before it, and where it may be linked."""
    length, places = odds.shape
    states = places + 1
    # moves[j, places + d] weighs a jump of d before word j, and scales[j, k] is their sum from k.
    moves, scales = np.empty((length + 1, 2 * states)), np.empty((length + 1, states))
    before, arrived = np.zeros((length + 1, states)), np.zeros((length, places))
    before[0, 0] = 1.0
    for j in range(length + 1):
        _weigh_jumps(jumps[classes[j - 1] if j else classes[0] % 2], moves[j], scales[j])
        if j == length:
            break
        for k in range(states):
            weight, onward = before[j, k] / scales[j, k], moves[j, states - k :]
            for i in range(places):
                arrived[j, i] += weight * onward[i]
        total = unlinked[j]
        for i in range(places):
            total += arrived[j, i] * odds[j, i]
        for k in range(states):
            linked = arrived[j, k - 1] * odds[j, k - 1] if k else 0.0
            before[j + 1, k] = (before[j, k] * unlinked[j] + linked) / total
    return moves, scales, before, arrived


@vectorised
def _weigh_jumps(table: Array, moves: Array, scales: Array) -> None:
    places = len(scales) - 1
    for move in range(len(moves)):
        jump = min(max(move - places, -FARTHEST_JUMP), FARTHEST_JUMP)
        moves[move] = table[jump + FARTHEST_JUMP]
        if abs(jump) == FARTHEST_JUMP:
            moves[move] *= FARTHEST_JUMP / (move - places) ** 2 * 1.5
    total = 0.0
    for i in range(places + 1):
        total += moves[places + 1 + i]
    for k in range(places + 1):
        scales[k] = total
        total += moves[places - k] - moves[2 * places + 1 - k]
