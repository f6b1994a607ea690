"""Kernels are cached outside the package, compiled again when a callee changes, and announced."""

import os
import subprocess
import sys

import pytest

from corpusmith.core import compiling, kernels
from corpusmith.core.compiling import ANNOUNCED_VARIABLE, CACHE_VARIABLE, NOTE

SCRIPT = """
from corpusmith.core.compiling import announced_on
from corpusmith.core.kernels import kernel
from corpusmith.core.terminal import TerminalProgress

@kernel
def double(number):
    return 2 * number

with announced_on(TerminalProgress()):
    print(double(21), double(0.5))
"""


def run(tmp_path, cache):
    script = tmp_path / "script.py"
    if not script.exists():
        script.write_text(SCRIPT)
    environment = os.environ | {CACHE_VARIABLE: str(cache), "TMPDIR": str(tmp_path)}
    del environment[ANNOUNCED_VARIABLE]
    done = subprocess.run(
        [sys.executable, script], env=environment, capture_output=True, text=True, check=True
    )
    assert done.stdout == "42 1.0\n"
    return done.stderr


def test_compiling_is_announced_once_and_writes_nothing_beside_the_source(tmp_path):
    assert run(tmp_path, tmp_path / "cache") == f"{NOTE}\n"
    assert run(tmp_path, tmp_path / "cache") == ""
    assert {path.name for path in tmp_path.iterdir()} == {"script.py", "cache"}


def test_kernels_run_where_no_cache_can_be_written(tmp_path):
    cache = tmp_path / "script.py" / "cache"
    (note,) = run(tmp_path, cache).splitlines()
    assert f"cannot be kept in {cache}" in note
    assert [path.name for path in tmp_path.iterdir()] == ["script.py"]


def double(number):
    return 2 * number


@pytest.fixture
def files(tmp_path, monkeypatch):
    """One for each type of argument."""
    monkeypatch.setattr(kernels, "folder_for", lambda _source: tmp_path)
    assert list(map(kernels.kernel(double), (21, 0.5))) == [42, 1.0]
    return sorted(tmp_path.iterdir())


def test_only_a_kernel_that_was_cut_short_is_compiled_and_kept_again(files):
    cut_short, _ = files
    cut_short.write_bytes(cut_short.read_bytes()[:100])
    for loaded in (1, 2):
        kernel = kernels.kernel(double)
        assert list(map(kernel, (21, 0.5))) == [42, 1.0]
        assert kernel.stats.cache_hits.total() == loaded


def test_a_kernel_that_cannot_be_saved_still_runs(files, tmp_path):
    for path in files:
        path.unlink()
        path.mkdir()
    assert kernels.kernel(double)(21) == 42
    assert sorted(tmp_path.iterdir()) == files


def test_a_kernel_depends_on_the_kernels_and_constants_that_it_reaches(tmp_path, monkeypatch):
    monkeypatch.setattr(compiling, "_PACKAGE", tmp_path)
    uses_kernels = "from corpusmith.core.kernels import kernel\n"
    files = {
        "core/kernels.py": "",
        "a/top.py": "from corpusmith.b.middle import f\nfrom corpusmith.a import records\n",
        "a/records.py": "",
        "b/middle.py": f"{uses_kernels}from corpusmith.c.low import g\n",
        "c/low.py": f"{uses_kernels}from corpusmith.d.plain import h\n"
        "from corpusmith.d.sizes import (\n    Shape,\n    WIDTH,\n)\n",
        "d/sizes.py": "from corpusmith.e.limits import MOST\nWIDTH = MOST + 1\n",
        "e/limits.py": "MOST = 2\n",
        "d/plain.py": "",
    }
    for name, source in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(source)
    expected = {tmp_path / name for name in files if name != "d/plain.py"}
    assert compiling._sources(tmp_path / "a/top.py") == expected
