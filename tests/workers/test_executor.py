import operator
import os
import subprocess
import sys
import time
from contextlib import closing

import pytest

from corpusmith.core import compiling
from corpusmith.core.progress import Progress
from corpusmith.workers.executor import LocalWorkers, WorkerFailure, local_executor


@pytest.fixture
def workers():
    with closing(LocalWorkers(2)) as executor:
        yield executor


def test_results_come_in_the_order_of_the_items(workers):
    assert list(workers.map(abs, range(0, -100, -1))) == list(range(100))


def test_a_restart_gives_new_processes(workers):
    before = set(workers.map(operator.call, [os.getpid] * 4))
    workers.restart()
    after = set(workers.map(operator.call, [os.getpid] * 4))
    assert before.isdisjoint(after) and all(isinstance(each, int) for each in after)


def test_an_item_that_hangs_is_given_up_and_the_others_are_done(workers):
    first, hung, last = workers.map(time.sleep, [0, 600, 0], seconds=3)
    assert (first, last) == (None, None)
    assert hung == WorkerFailure("it took over 3 seconds")


def test_an_item_that_kills_its_worker_is_a_casualty(workers):
    assert list(workers.map(os._exit, [1])) == [WorkerFailure("its worker process died twice")]
    assert list(workers.map(abs, [-1, -2, -3])) == [1, 2, 3]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_an_item_that_exhausts_memory_is_a_casualty(workers):
    assert list(workers.map(bytearray, [5 << 30, 1])) == [
        WorkerFailure("it ran out of memory"),
        b"\0",
    ]


def test_an_exception_reaches_the_caller(workers):
    with pytest.raises(ValueError, match="invalid literal"):
        list(workers.map(int, ["one"]))


def test_what_a_library_prints_does_not_corrupt_the_answers(workers):
    assert list(workers.map(print, ["noise"] * 3)) == [None] * 3


def test_an_item_that_renews_its_time_may_outlast_the_limit_but_not_hang(workers):
    steps = "from corpusmith.workers.time_limit import renew; import time\n"
    steps += "for _ in range(8): renew(); time.sleep(0.5)\n"
    done, hung = workers.map(exec, [steps, f"{steps.replace('8', '1')}time.sleep(600)"], seconds=3)
    assert (done, hung) == (None, WorkerFailure("it took over 3 seconds"))


def test_a_worker_that_compiles_has_its_parent_say_so(monkeypatch):
    monkeypatch.delenv(compiling.ANNOUNCED_VARIABLE)
    notes = []
    display = Progress()
    display.note = notes.append
    with closing(local_executor(1)) as executor, compiling.announced_on(display):
        code = "from corpusmith.core.compiling import announce; announce()"
        assert executor.start(exec, code).result() is None
    assert notes == [compiling.NOTE]


TWO_WORKERS = """
from contextlib import closing
from corpusmith.workers.executor import Worker, local_executor

ask = "str(__import__('corpusmith.core.compiling').core.compiling.kernel_folder())"
with closing(local_executor(1)) as executor, closing(Worker()) as other:
    print(executor.start(eval, ask).result() == other.call(eval, ask, None))
"""


def test_where_no_cache_can_be_written_workers_share_kernels_and_leave_none_behind(tmp_path):
    (script := tmp_path / "script.py").write_text(TWO_WORKERS)
    places = {compiling.CACHE_VARIABLE: str(script / "cache"), "TMPDIR": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, script], env=os.environ | places, text=True)
    assert printed == "True\n"
    assert list(tmp_path.iterdir()) == [script]
