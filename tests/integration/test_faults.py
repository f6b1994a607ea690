"""Commands are killed, or run out of disk, at seeded points; the next run must make up for it."""

import os
import random
import shutil
import signal
import sqlite3
import sys
import traceback
from itertools import count

import pytest

from corpusmith.cli.main import main
from corpusmith.storage import batching

pytestmark = pytest.mark.skipif(
    sys.platform != "linux", reason="needs a safe fork for its many runs"
)

KILLS = 20
DISK_SIZES = [0, 600, 5_000, 40_000, 90_000, 200_000, 400_000]
BUILD = ["build", "corpus", "--workers", "0"]

# Each has what is done beforehand, and the command that is disturbed.
SCENARIOS = {
    "add": ([], ["add", "corpus", "../more"]),
    "build": ([["add", "corpus", "../more"]], BUILD),
    "export": ([], ["export", "corpus", "--format", "tei", "--out", "out/corpus.xml"]),
    "export a folder": ([], ["export", "corpus", "--format", "xces", "--out", "out/xces"]),
    "import": ([], ["meta", "import", "corpus", "../sheet.csv", "--yes"]),
    "erase": ([], ["erase", "corpus", "--where", "id=0000", "--where", "id=0003", "--yes"]),
}


def run(folder, arguments, sabotage=None):
    """Run a command in a child process, and return its exit code or the negated signal."""
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    code = 70
    try:
        os.chdir(folder)
        sys.stdout = sys.stderr = open(os.devnull, "w")  # noqa: SIM115, PTH123
        # A transaction for every text, so that a kill can fall between any two.
        batching._SECONDS = 0
        if sabotage:
            sabotage()
        main(arguments)
    except SystemExit as exit:
        code = int(exit.code or 0)
    except BaseException:
        traceback.print_exc(file=sys.__stderr__)
    finally:
        os._exit(code)


def before_each_write(action):
    """Call the action before each SQL statement that writes, and each change to a file."""
    connect = sqlite3.connect

    def on_statement(sql):
        if not sql.lstrip().startswith(("SELECT", "PRAGMA", "--")):
            action()

    def traced(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.set_trace_callback(on_statement)
        return connection

    def on_event(event, arguments):
        is_writing = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
        if is_writing or event in ("os.rename", "os.remove", "os.rmdir", "os.mkdir"):
            action()

    sqlite3.connect = traced
    sys.addaudithook(on_event)


def kill_at(point):
    writes = count()
    return lambda: before_each_write(
        lambda: next(writes) == point and os.kill(os.getpid(), signal.SIGKILL)
    )


def count_writes(folder, command):
    tally = os.open(folder.parent / "tally", os.O_WRONLY | os.O_CREAT | os.O_TRUNC)
    assert run(folder, command, lambda: before_each_write(lambda: os.write(tally, b"."))) == 0
    os.close(tally)
    return (folder.parent / "tally").stat().st_size


def fill_disk_at(size):
    import resource

    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@pytest.fixture(scope="module")
def root(tmp_path_factory, write_texts):
    """Holds a built corpus in start/. Building it here loads every module for the children."""
    import corpusmith

    root = tmp_path_factory.mktemp("faults")
    corpus = corpusmith.Corpus.create(root / "start/corpus", "und")
    corpus.add(write_texts(root / "texts", 5))
    corpus.build(workers=0)
    corpus.export(root / "warm.xml")
    corpus._workspace.store.close()
    write_texts(root / "more", 5, first=3)
    rows = "".join(f"{number:04},Title {number},200{number}\n" for number in range(5))
    (root / "sheet.csv").write_text(f"id,title,date\n{rows}")
    return root


@pytest.fixture(params=SCENARIOS)
def scenario(request, root, contents):
    return Scenario(root, contents, *SCENARIOS[request.param])


class Scenario:
    def __init__(self, root, contents, preparation, command):
        self.root, self.contents, self.command = root, contents, command
        self.work = root / "work"
        self.copy("start", "ready")
        for arguments in preparation:
            assert run(root / "ready", arguments) == 0
        self.copy("ready", "work")
        self.writes = count_writes(self.work, command)
        self.unbroken = self.result()

    def copy(self, source, target):
        shutil.rmtree(self.root / target, ignore_errors=True)
        shutil.copytree(self.root / source, self.root / target)

    def disturb(self, sabotage):
        self.copy("ready", "work")
        code = run(self.work, self.command, sabotage)
        # Whatever was left must be searchable, and hold no half-written export.
        self.contents(self.work / "corpus")
        assert self.exported().items() <= self.unbroken[1].items()
        return code

    def recover(self):
        if self.command[0] != "export" or not self.exported():
            assert run(self.work, self.command) == 0
        assert self.result() == self.unbroken
        assert run(self.work, ["verify", "corpus"]) == 0
        assert not list(self.work.rglob("*.part"))

    def result(self):
        assert run(self.work, BUILD) == 0
        return self.contents(self.work / "corpus"), self.exported()

    def exported(self):
        files = [path.relative_to(self.work) for path in self.work.glob("out/**/*.*")]
        return {
            path: (self.work / path).read_bytes()
            for path in files
            if ".part" not in str(path) and (self.work / path).is_file()
        }


def test_after_a_kill_the_next_run_gives_what_an_unbroken_one_gives(scenario):
    points = range(scenario.writes)
    # The last writes are those that swap files and clear up, so they are always among the points.
    chosen = {*random.Random(7).sample(points, min(KILLS, len(points))), *points[-8:]}
    for point in sorted(chosen):
        assert scenario.disturb(kill_at(point)) == -signal.SIGKILL, point
        scenario.recover()


def test_a_full_disk_is_an_error_and_loses_nothing(scenario):
    codes = []
    for size in DISK_SIZES:
        codes.append(scenario.disturb(fill_disk_at(size)))
        scenario.recover()
    assert 1 in codes
    assert set(codes) <= {0, 1}
