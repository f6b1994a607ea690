import os
import subprocess
import sys

import numpy as np
import pytest

from corpusmith.query import positions, threads
from corpusmith.query.threads import in_threads, shares

FORKING = """
import os, sys, threading
from corpusmith.query import threads

def meet():
    barrier = threading.Barrier(2, timeout=20)
    threads.in_threads(lambda _: barrier.wait(), "ab")

threads.THREADS = 2
meet()
if os.fork():
    sys.exit(os.wait()[1] > 0)
meet()
"""


def test_results_keep_their_order_also_in_nested_calls():
    found = in_threads(lambda row: in_threads(lambda own: (row, own), range(9)), range(20))
    assert found == [[(row, own) for own in range(9)] for row in range(20)]


@pytest.mark.parametrize("failing", [0, 1, 7])
def test_a_failure_in_any_thread_reaches_the_caller(failing):
    with pytest.raises(ZeroDivisionError):
        in_threads(lambda number: np.arange(99_999).sum().item() // (number - failing), range(8))


@pytest.mark.parametrize("count", [1, 3])
def test_work_in_shares_gives_what_numpy_gives(monkeypatch, count):
    monkeypatch.setattr(threads, "THREADS", count)
    monkeypatch.setattr(positions, "_LONG_JOIN", 10)
    keys = np.random.default_rng(1).zipf(1.5, 100_001)
    assert len(shares(len(keys))) == count
    assert (positions.stable_order([keys]) == np.argsort(keys, kind="stable")).all()
    pieces = [keys[:0].astype(np.uint8), *np.array_split(keys, 6)]
    assert (positions.joined(pieces) == keys).all()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_process_has_threads_of_its_own():
    subprocess.run([sys.executable, "-c", FORKING], check=True)
