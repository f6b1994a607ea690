import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("speakers", "pseudonyms", "DIR", "Se\udce1n"), "not UTF-8"),
        (("registrations", "DIR", "--forget", "se\udce1n@example.org"), "not UTF-8"),
        (("dropped", "DIR", "--limit", "9" * 25), "--limit"),
        (("crawls", "DIR", "--limit", "9" * 25), "--limit"),
    ],
)
def test_an_impossible_argument_is_bad_usage(cli, workspace, arguments, message):
    given = [workspace.folder if argument == "DIR" else argument for argument in arguments]
    assert message in cli(*given, expect=2).err


def test_the_help_lists_every_command_with_its_summary(cli):
    from typer.main import get_command

    from corpusmith.cli.main import app

    shown, group = " ".join(cli("--help").out.split()), get_command(app)
    for name in group.list_commands(None):
        assert f" {name} {group.get_command(None, name).get_short_help_str(200)}" in shown


def test_a_misspelt_command_gets_a_suggestion():
    finished = subprocess.run([sys.executable, "-m", "corpusmith", "qury"], capture_output=True)
    assert b"Did you mean 'query'" in finished.stderr


def test_a_command_leaves_no_log_beside_the_store(tmp_path):
    command = [sys.executable, "-m", "corpusmith"]
    subprocess.run([*command, "new", tmp_path / "c", "--lang", "und"], check=True)
    subprocess.run([*command, "status", tmp_path / "c"], check=True)
    assert [path.name for path in (tmp_path / "c").glob("corpus.db*")] == ["corpus.db"]
