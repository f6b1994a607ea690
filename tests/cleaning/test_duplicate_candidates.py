import random
from collections import defaultdict

import numpy as np
import pytest

from corpusmith.cleaning.dedup.candidates import Candidates
from corpusmith.cleaning.dedup.comparison import Likeness
from corpusmith.cleaning.dedup.shared_hashes import shared_hashes


def entries(bands):
    for text, own in enumerate(bands):
        yield np.array(own, np.uint64), np.full(len(own), text)


def originals_of(bands, alike, folder, window=1000):
    def compare(pairs):
        return {pair: Likeness.NEAR if alike(*pair) else Likeness.UNLIKE for pair in pairs}

    candidates, found = Candidates(shared_hashes(entries(bands), folder)), {}
    for start in range(0, len(bands), window):
        found |= candidates.settle(range(start, start + window), {}, compare)
    return {text: own.original for text, own in found.items() if own.original is not None}


@pytest.mark.parametrize("run", [7, 100, 10_000])
def test_shared_hashes_are_those_that_a_dictionary_finds(tmp_path, monkeypatch, run):
    monkeypatch.setattr("corpusmith.cleaning.dedup.shared_hashes._RUN", run)
    chance = random.Random(1)
    pool = [chance.getrandbits(64) for _ in range(300)]
    bands = [chance.sample(pool, chance.randrange(8)) for _ in range(100)]
    expected = defaultdict(list)
    for text, own in enumerate(bands):
        for band in own:
            expected[band].append(text)
    found = [
        part.owners[part.group == group].tolist()
        for part in shared_hashes(entries(bands), tmp_path)
        for group in set(part.group.tolist())
    ]
    assert sorted(found) == sorted(texts for texts in expected.values() if len(texts) > 1)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("original", "is_found"), [(7, True), (8, False)])
def test_only_the_first_eight_originals_of_a_band_are_candidates(tmp_path, original, is_found):
    def alike(*pair):
        return pair == (12, original)

    bands = [[1] for _ in range(13)]
    assert originals_of(bands, alike, tmp_path) == ({12: original} if is_found else {})
    bands[original] = bands[12] = [1, 2]
    assert originals_of(bands, alike, tmp_path) == {12: original}


@pytest.mark.parametrize("window", [1, 17, 1000])
def test_the_result_is_that_of_one_pass_in_order(tmp_path, window):
    chance = random.Random(2)
    bands = [chance.sample(range(12), 2) for _ in range(200)]
    places = [chance.randrange(150) for _ in bands]

    def alike(one, other):
        return abs(places[one] - places[other]) < 3

    expected, originals = {}, defaultdict(list)
    for text, own in enumerate(bands):
        candidates = sorted({other for band in own for other in originals[band][:8]})
        if like := [other for other in candidates if alike(text, other)]:
            expected[text] = like[0]
        else:
            for band in own:
                originals[band].append(text)
    assert len(expected) > 40
    assert originals_of(bands, alike, tmp_path, window) == expected
