"""The parser's mathematics, against slow and obvious references."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

from corpusmith.tagging.model.feature_keys import ragged
from corpusmith.tagging.parsing.model import DISTANCES, ParserModel, Sizes, matrices, weight_count
from corpusmith.tagging.parsing.network import Batch, Dropout, Network
from corpusmith.tagging.parsing.spanning_tree import best_tree
from corpusmith.text.trees import depths, is_tree

SIZES = Sizes(embedding=3, state=4, layers=2, arc=5, relation=4)
BAGS = [[number % 7, (3 * number + 1) % 7] for number in range(20)]
STARTS, HEADS = [0, 5, 8, 10], [0, 3, 4, 0, 3, 5, 5, 6, 8, 8]
RELATIONS = [0, 1, 2, 0, 1, 0, 0, 2, 0, 0]


@pytest.mark.parametrize("words", range(1, 6))
def test_the_tree_is_the_best_of_all_with_one_root(words):
    chance, rows = np.random.default_rng(words), np.arange(1, words + 1)
    trees = np.array([each for each in product(range(words + 1), repeat=words) if is_tree(each)])
    assert len(trees) == words ** (words - 1)  # Cayley's formula
    for _ in range(60):
        scores = chance.integers(-5, 6, (words + 1, words + 1)).astype(float)
        heads = best_tree(scores)[1:]
        assert is_tree(heads.tolist())
        assert scores[rows, heads].sum() == scores[rows, trees].sum(axis=1).max()


@pytest.mark.parametrize("score", [0.0, np.nan, np.inf, -np.inf])
def test_any_scores_give_a_tree(score):
    assert is_tree(best_tree(np.full((40, 40), score))[1:].tolist())


def test_depths_count_steps_and_mark_what_never_reaches_a_root():
    assert depths([2, 0, 1, 5, 4, 5, 99]) == [1, 0, 2, None, None, None, None]


def read(words, inputs, recurrent, bias):
    state = cell = np.zeros(SIZES.state)
    for word in words:
        *gates, new = np.split(word @ inputs + state @ recurrent + bias[0], 4)
        let_in, keep, let_out = (1 / (1 + np.exp(-gate)) for gate in gates)
        cell = keep * cell + let_in * np.tanh(new)
        state = let_out * np.tanh(cell)
        yield state


def loss(values):
    """One sentence and one word at a time, in double precision."""
    embeddings, weights = values[:21].reshape(7, 3), matrices(values[21:], SIZES, 3)
    words, total = np.array([embeddings[bag].sum(0) for bag in BAGS]).reshape(10, 6), 0.0
    for start, end in pairwise(STARTS):
        states = words[start:end]
        for layer in range(SIZES.layers):
            both = [weights[f"{name} {layer}"] for name in ("input", "recurrent", "bias")]
            ahead, back = zip(*both, strict=True)
            states = np.hstack([[*read(states, *ahead)], [*read(states[::-1], *back)][::-1]])
        roles = states @ weights["roles"] + weights["bias roles"]
        dependent, head, lower, upper = np.split(roles, [5, 10, 14], axis=1)
        dependent = dependent.clip(0) @ weights["dependent"] + weights["bias dependent"]
        head = head.clip(0)
        for word in range(1, end - start):
            right, scores = HEADS[start + word] - start, {}
            for other in set(range(end - start)) - {word}:
                distance = other and 2 * abs(word - other) - 1 + (other > word)
                by_distance = dependent[word, -DISTANCES:] + head[other] @ weights["head"]
                scores[other] = dependent[word, :5] @ head[other] + by_distance[distance]
            total += np.logaddexp.reduce([*scores.values()]) - scores[right]
            hidden = (lower[word] + upper[right]).clip(0)
            named = hidden @ weights["relations"] + weights["bias relations"][0]
            total += np.logaddexp.reduce(named) - named[RELATIONS[start + word]]
    return total


def test_gradients_are_the_slopes_of_the_loss():
    chance = np.random.default_rng(0)
    values = chance.normal(0, 0.5, 21 + weight_count(SIZES, 3))
    single, found = values.astype(np.float32), np.zeros(len(values), np.float32)
    model = ParserModel(SIZES, list("abcdefg"), ["root", "a", "b"], 1, single[:21], single[21:])
    into = Network(replace(model, embeddings=found[:21], weights=found[21:]))
    batch, right = Batch(ragged(BAGS), np.array(STARTS)), (np.array(HEADS), np.array(RELATIONS))
    Network(model).find_gradients(batch, *right, Dropout(chance, 0, 0, 0), into)
    for at in range(0, len(values), 7):
        step = 1e-5 * (np.arange(len(values)) == at)
        slope = (loss(values + step) - loss(values)) / 1e-5
        assert found[at] == pytest.approx(slope, abs=2e-3)
