"""Follows a page's steps in the current folder, with a loopback site for the example addresses."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import fields
from itertools import chain
from pathlib import Path

from typer.main import get_command

from corpusmith.cli.main import app
from corpusmith.core.settings.corpus_toml import Settings
from corpusmith.core.settings.toml import edit_toml
from tests.docs.manual import Step, words_of

# These install, need the network or other machines, or never end.
NOT_RUN = re.compile(
    r"(make|pipx|uv|dask|source|docker) |python3? (benchmarks/|start.py)"
    r"|corpusmith (serve\b|tagger fetch |seeds .*--searxng|build .*--scheduler)"
)

_EXAMPLE_URL = re.compile(r"https://(news\.example|corpus\.example\.org)\b")
_EXAMPLE_SITE = re.compile(r"(?<=site=)(news\.example|example\.org)\b")
_HOST = re.compile(
    r"(?<=://)[^/\s\"']*"
    r"|(?<![@\w.-])[\w.-]+\.(?:example|org|com|net|edu|gov|io)\b"
    r"|(?<![\w.])\d+(?:\.\d+){3}(?::\d+)?"
)


class Reader:
    def __init__(self, cli, port):
        self._cli = cli
        self._host = f"127.0.0.1:{port}"
        self._names = {}

    def follow(self, step: Step):
        if step.kind == "command" and NOT_RUN.match(step.text):
            if step.text.startswith("corpusmith "):
                parse(words_of(step.text.partition(" > ")[0])[1:])
        elif step.kind == "command":
            printed = self._run(words_of(self.localised(step.text)))
            assert not step.shown or printed.split() == step.shown.split(), f"{step}\n{printed}"
        elif step.kind == "python":
            exec(self.localised(step.text), self._names)
        elif step.kind == "toml" and _are_settings(step.text):
            for keys, value in _leaves(tomllib.loads(self.localised(step.text))):
                edit_toml(Path("news/corpus.toml"), keys, value)
        elif step.file:
            with Path(step.file).open("a", encoding="utf-8") as file:
                file.write(self.localised(step.text))

    def localised(self, text):
        text = _EXAMPLE_SITE.sub("127.0.0.1", _EXAMPLE_URL.sub(f"http://{self._host}", text))
        if others := set(_HOST.findall(text)) - {self._host, "127.0.0.1"}:
            raise ValueError(f"Not run, since it names {', '.join(sorted(others))}: {text}")
        return text

    def _run(self, words, piped=""):
        """The little of a shell that the manual uses: echo, printf, ``|``, ``>`` and ``/*``."""
        if words[-2:-1] == [">"]:
            Path(words[-1]).write_text(self._run(words[:-2]), encoding="utf-8")
            return ""
        if "|" in words:
            pipe = words.index("|")
            return self._run(words[pipe + 1 :], self._run(words[:pipe]))
        program, *arguments = words
        if program == "echo":
            return " ".join(arguments) + "\n"
        if program == "printf":
            return arguments[0].replace(r"\n", "\n").replace(r"\t", "\t")
        assert program == "corpusmith", f"{program} is neither run nor listed in NOT_RUN"
        expanded = [sorted(Path().glob(word)) if "/*" in word else [word] for word in arguments]
        return self._cli(*chain(*expanded), stdin=piped).out


def find_command(words):
    """The command that the first words name, and the words after them."""
    command = get_command(app)
    while words and hasattr(command, "list_commands") and not words[0].startswith("-"):
        name, *words = words
        command = command.get_command(None, name)
        assert command, f'there is no command "{name}"'
    return command, words


def parse(words):
    command, arguments = find_command(words)
    command.make_context("corpusmith", arguments)


def _are_settings(text):
    sections = {field.name for field in fields(Settings)}
    return text.startswith("[") and set(tomllib.loads(text)) <= sections


def _leaves(table, keys=()) -> Iterator[tuple[tuple[str, ...], object]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _leaves(value, (*keys, key))
        else:
            yield (*keys, key), value
