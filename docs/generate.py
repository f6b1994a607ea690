"""Writes the reference pages that are made from the code: commands, settings and Python."""

import runpy
from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from typing import Any

from typer.main import get_command

from corpusmith.cli.main import app
from corpusmith.core.settings.corpus_toml import settings_template

COMMANDS_HEAD = """\
# Commands

Made from the program by `make docs`; `corpusmith COMMAND --help` says the same. Results go to
standard output, progress and messages to standard error. The exit code is 0 when the work is
done, 1 when it failed, and 2 for bad usage or a bad query.
"""

SETTINGS_HEAD = """\
# Settings

Made from the program by `make docs`. A new corpus starts with this `corpus.toml`, in which each
setting stands as a comment with its default, or with an example where the default is empty.
Paths are relative to the corpus folder. An unknown key is an error.
"""


def pages() -> dict[str, str]:
    commands = list(leaves(get_command(app), "corpusmith"))
    contents = ["| command | what it does |", "|---|---|"]
    for name, command in commands:
        summary = cell(command.help.split("\n\n")[0])
        contents.append(f"| [{name.partition(' ')[2]}](#{name.replace(' ', '-')}) | {summary} |")
    sections = [section(name, command) for name, command in commands]
    template = settings_template("tr", "My corpus")
    python_page = runpy.run_path(str(Path(__file__).with_name("python_reference.py")))["page"]
    return {
        "commands.md": "\n".join([COMMANDS_HEAD, *contents, "", *sections]),
        "settings.md": f"{SETTINGS_HEAD}\n```toml\n{template}```\n",
        "python-reference.md": python_page(),
    }


def leaves(command: Any, name: str) -> Iterator[tuple[str, Any]]:
    """Every command that can be run, with its full name."""
    if not hasattr(command, "list_commands"):
        yield name, command
        return
    for word in command.list_commands(None):
        yield from leaves(command.get_command(None, word), f"{name} {word}")


def section(name: str, command: Any) -> str:
    context = command.context_class(command, info_name=name)
    usage = " ".join([name, *command.collect_usage_pieces(context)])
    lines = [f"## {name}", "", command.help, "", f"    {usage}", ""]
    if command.params:
        lines += ["| argument or option | meaning |", "|---|---|"]
        lines += [f"| `{cell(name)}` | {cell(text)} |" for name, text in command.argument_rows()]
        options = [each for each in command.params if each.param_type_name == "option"]
        lines += [row(option, context) for option in options]
    return "\n".join([*lines, ""])


def row(parameter: Any, context: Any) -> str:
    spelling, _ = parameter.get_help_record(context)
    default = parameter.default.value if isinstance(parameter.default, Enum) else parameter.default
    meaning = parameter.help or ""
    if parameter.required:
        meaning += " Required."
    elif default not in (None, "", ()) and not isinstance(default, bool):
        meaning += f" Default: `{default}`."
    return f"| `{cell(spelling)}` | {cell(meaning)} |"


def cell(text: str) -> str:
    return " ".join(text.split()).replace("|", "\\|")


if __name__ == "__main__":
    for name, content in pages().items():
        (Path(__file__).parent / name).write_text(content, encoding="utf-8")
