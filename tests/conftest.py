"""Fixtures for every test, and the rule that under CI nothing is skipped."""

import os
import shutil
import sys
from dataclasses import dataclass
from functools import cache, partialmethod
from io import BytesIO, TextIOWrapper
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from corpusmith.core.compiling import ANNOUNCED_VARIABLE

SHARED = Path(__file__).resolve().parents[2] / "shared"

# What a command prints must not depend on which test happens to compile a kernel.
os.environ[ANNOUNCED_VARIABLE] = "1"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_make_parametrize_id(val, argname):
    # Archives hold the time of their making, and parallel workers must agree on every test's name.
    # The name also goes into an environment variable, which on Windows has a limited length.
    return argname if isinstance(val, bytes) or (isinstance(val, str) and len(val) > 500) else None


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    return _fail_if_skipped(report)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    report = yield
    return _fail_if_skipped(report)


def _fail_if_skipped(report):
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"Under CI nothing may be skipped: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def shared():
    """The folder of real data beside the checkout."""
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the folder ../shared")
    return SHARED


@pytest.fixture(scope="session")
def tool():
    """Finds an installed program, or skips the test."""

    def find(name):
        return shutil.which(name) or pytest.skip(f"needs the program {name}")

    return find


@pytest.fixture(scope="session")
def tei_schema(shared):
    from lxml import etree

    return etree.RelaxNG(etree.parse(shared / "data/schemas/tei/tei_all.rng"))


@pytest.fixture(scope="session")
def xml_schema(shared):
    """Loads XML schemas as one. What they import from the web is read from the local copies."""
    from lxml import etree

    folder = shared / "data/schemas"

    class Local(etree.Resolver):
        def resolve(self, url, _id, context):
            copy = next(folder.rglob(url.rpartition("/")[2])) if url.startswith("http") else None
            return copy and self.resolve_filename(str(copy), context)

    @cache
    def load(*names):
        parser = etree.XMLParser(no_network=True)
        parser.resolvers.add(Local())
        imports = "".join(
            f'<import namespace="{etree.parse(path).getroot().get("targetNamespace")}" '
            f'schemaLocation="{path.as_uri()}"/>'
            for path in map(folder.joinpath, names)
        )
        together = f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{imports}</schema>'
        return etree.XMLSchema(etree.fromstring(together, parser))

    return load


@pytest.fixture
def posix():
    """For a test that sends signals, makes links, sets modes or gives names as only POSIX can."""
    if sys.platform == "win32":
        pytest.skip("needs the signals, links, modes or file names of POSIX")


@pytest.fixture
def windows(monkeypatch):
    """The rules of Windows, here and in child processes. On Windows they hold already."""
    if sys.platform == "win32":
        return
    if sys.platform != "linux":
        pytest.skip("the imitation of Windows needs Linux's /proc")
    from tests.desktop.windows import imitation

    imitation.imitate(monkeypatch.setattr)
    monkeypatch.syspath_prepend(imitation.FOLDER)
    monkeypatch.setenv("PYTHONPATH", imitation.FOLDER, prepend=os.pathsep)


@dataclass(frozen=True)
class Finished:
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs the command line in this process, and checks its exit code."""
    from corpusmith.cli.main import main

    def run(*arguments, expect=0, stdin=""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", TextIOWrapper(BytesIO(data), encoding="utf-8"))
        capsys.readouterr()
        code = 0
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as exit:
            code = int(exit.code or 0)
        finished = Finished(code, *capsys.readouterr())
        assert code == expect, finished
        return finished

    return run


@pytest.fixture
def workspace(tmp_path):
    """An empty corpus with no language."""
    from corpusmith.storage.workspace import Workspace

    return Workspace.create(tmp_path / "corpus", "und")


@pytest.fixture(autouse=True, scope="session")
def _same_bytes_on_windows():
    """A test's input is the same file on every system. One that wants CRLF writes it out."""
    with pytest.MonkeyPatch.context() as patch:
        if sys.platform == "win32":
            patch.setattr(Path, "write_text", partialmethod(Path.write_text, newline="\n"))
        yield


@pytest.fixture(autouse=True, scope="session")
def _no_look_up_of_own_name():
    """Every HTTPServer makes one as it starts, and on a Mac that may be slow."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("socket.getfqdn", lambda name="localhost": name)
        yield


@pytest.fixture(autouse=True, scope="session")
def _no_proxy_variables():
    """Tests reach their own loopback servers directly, whatever proxy the machine has."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
            patch.delenv(name)
        yield
