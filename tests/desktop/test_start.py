"""start.py, as far as it goes without installing anything."""

import runpy
import shutil
import sys
from pathlib import Path

import pytest

START = Path(__file__).parents[2] / "start.py"


def test_a_start_from_inside_an_archive_is_told_to_unpack_it(tmp_path, capsys):
    assert runpy.run_path(shutil.copy(START, tmp_path))["start"](["serve"]) == 1
    assert "Unpack the whole" in capsys.readouterr().err


@pytest.mark.usefixtures("posix")
def test_a_python_that_is_too_new_hands_on_to_one_that_fits(tmp_path, monkeypatch, capfd):
    start = runpy.run_path(START)["start"]
    monkeypatch.setenv("PATH", str(tmp_path))
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", (3, 99, 0))
        assert start(["demo"]) == 1
        (tmp_path / "python3.12").write_text('#!/bin/sh\necho "$@"\n')
        (tmp_path / "python3.12").chmod(0o755)
        assert start(["demo"]) == 0
    out, err = capfd.readouterr()
    assert "Install Python 3.13" in err
    assert out == f"{START} demo\n"
