import logging
import re

import pytest

from corpusmith.core.logs import configure_logging
from corpusmith.corpus import Corpus
from corpusmith.workers.executor import Worker

STEP = re.compile(r"^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d INFO corpusmith\.pipeline\.run: ", re.MULTILINE)


@pytest.fixture
def folder(workspace, tmp_path):
    (tmp_path / "a.txt").write_text("The heron stood in the shallow river all day.\n")
    Corpus(workspace.folder).add(tmp_path / "a.txt")
    return workspace.folder


@pytest.mark.parametrize(
    ("before", "after", "shows_items"),
    [(["--verbose"], [], False), ([], ["--verbose"], False), (["-v"], ["-v"], True)],
)
def test_verbose_logs_steps_and_twice_items(cli, folder, before, after, shows_items):
    finished = cli(*before, "build", folder, "--workers", 0, *after)
    assert STEP.search(finished.err)
    assert ("DEBUG corpusmith.pipeline.run: clean: text 1 " in finished.err) == shows_items
    assert "heron" not in finished.err
    assert finished.out == ""


def test_without_verbose_nothing_is_logged(cli, folder):
    cli("status", folder, "-vv")
    assert "corpusmith.pipeline" not in cli("build", folder, "--workers", 0).err


@pytest.mark.parametrize("words", [("accounts", "-v", "list"), ("accounts", "list", "-v")])
def test_verbose_adds_an_errors_traceback(cli, tmp_path, words):
    assert "Traceback" in cli(*words, tmp_path / "missing", expect=1).err
    assert "Traceback" not in cli("accounts", "list", tmp_path / "missing", expect=1).err


def test_only_the_main_help_describes_verbose(cli):
    assert "--verbose" in cli("--help").out
    assert "--verbose" not in cli("build", "--help").out


def test_a_worker_logs_at_its_parents_level(capfd):
    logger, worker = logging.getLogger("corpusmith.example"), Worker()
    configure_logging(1)
    try:
        worker.call(logger.info, "a step \x1b[2J", None)
        worker.call(logger.debug, "an item", None)
    finally:
        worker.close()
        configure_logging(0)
    logged = capfd.readouterr().err
    assert "INFO corpusmith.example: a step" in logged
    assert "an item" not in logged and "\x1b" not in logged


def test_as_a_library_it_has_only_a_null_handler():
    handlers = logging.getLogger("corpusmith").handlers
    assert [type(handler) for handler in handlers] == [logging.NullHandler]
