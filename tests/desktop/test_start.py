"""start.py, as far as it goes without installing anything."""

import runpy
import shutil
import sqlite3
import sys
from contextlib import closing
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


@pytest.fixture
def download(tmp_path, monkeypatch):
    """A folder with start.py, whose installing and starting of programs is only pretended."""

    def make_environment(folder, **_):
        for name in ("bin/python", "Scripts/python.exe"):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).touch()

    monkeypatch.setattr("venv.create", make_environment)
    monkeypatch.setattr("subprocess.run", lambda *_, **__: None)
    folder = tmp_path / "İndirilenler (2)"
    folder.mkdir()
    for name in ("start.py", "pyproject.toml", "constraints.txt"):
        shutil.copy(START.with_name(name), folder)
    return folder


def start_in(folder):
    start = runpy.run_path(str(folder / "start.py"))["start"]
    start.__globals__["run"] = lambda *_: 0
    return start(["serve"])


@pytest.mark.parametrize("libraries", ["Lib/site-packages", "lib/python3.13/site-packages"])
def test_only_the_test_suites_of_libraries_are_removed(download, libraries):
    inside = download / ".installed" / libraries
    gone = [inside / "scipy/stats/tests", inside / "twisted/test"]
    kept = [inside / "numpy/testing", inside / "other/tests", download / "tests"]
    for folder in gone + kept:
        folder.mkdir(parents=True)
    assert start_in(download) == 0
    assert [folder for folder in gone + kept if folder.exists()] == kept


def test_a_moved_folder_is_not_installed_again_and_an_updated_one_is(download, capsys):
    assert start_in(download) == 0
    assert "Installing" in capsys.readouterr().out
    moved = download.rename(download.with_name("Programlar"))
    assert start_in(moved) == 0
    assert not capsys.readouterr().out
    (moved / "constraints.txt").write_text("numpy==9\n")
    assert start_in(moved) == 0
    assert "Installing" in capsys.readouterr().out


def test_an_interrupted_installation_is_made_at_the_next_start(download, monkeypatch, capsys):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr("subprocess.run", interrupt)
        assert start_in(download) == 1
    assert "Start this file again" in capsys.readouterr().err
    assert start_in(download) == 0
    assert "Installing" in capsys.readouterr().out


def test_a_second_double_click_does_not_clear_what_the_first_is_installing(download, capsys):
    with closing(sqlite3.connect(download / ".installed.lock")) as first:
        first.execute("BEGIN IMMEDIATE")
        assert start_in(download) == 1
    assert "another window" in capsys.readouterr().err
    assert not (download / ".installed").exists()
