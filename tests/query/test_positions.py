"""The quick ways to list and sort positions, against the obvious ones."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpusmith.query import position_sort
from corpusmith.query.position_sort import by_buckets, sorted_positions
from corpusmith.query.positions import places, stable_order


@given(st.lists(st.tuples(*[st.sampled_from([0, 1, 5, 2**20, 2**40, 2**62])] * 4), min_size=1))
def test_rows_are_sorted_stably_however_wide_their_numbers(rows):
    order = stable_order(list(np.array(rows).T))
    assert order.tolist() == sorted(range(len(rows)), key=rows.__getitem__)


@pytest.mark.parametrize("share", [0, 0.001, 0.09, 0.5])
def test_the_places_of_a_long_mask(share):
    mask = np.random.default_rng(1).random(20_003) < share
    assert places(mask, 7).tolist() == [at for at, is_set in enumerate(mask, 7) if is_set]


def test_positions_are_sorted_even_where_they_crowd(monkeypatch):
    monkeypatch.setattr(position_sort, "_divides_slowly", lambda: True)
    chance = np.random.default_rng(1)
    spread, crowd = chance.integers(40_000_000, 60_000_000, 70_001), np.arange(5_000_000, 5_003_000)
    positions = chance.permutation(np.append(spread, crowd)).astype(np.int32)
    for sort in (by_buckets, sorted_positions):
        assert sort(positions).tolist() == sorted(positions.tolist())
