"""Reads the manual's pages as steps that a reader would take."""

import re
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

_BLOCK = re.compile(r"(?:`([\w./]+)`:\n\n)?^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)


@dataclass(frozen=True)
class Step:
    kind: str
    """``command``, or the language of a block."""
    text: str
    shown: str = ""
    """What the page shows under a command."""
    file: str = ""
    """The file that the sentence before a block ends by naming."""


def read(page: Path) -> str:
    return page.read_text(encoding="utf-8")


def prose(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", read(page), flags=re.DOTALL | re.MULTILINE)


def steps(page: Path) -> Iterator[Step]:
    for file, kind, text in _BLOCK.findall(read(page)):
        if kind != "console":
            yield Step(kind, text, file=file)
            continue
        assert text.startswith("$ "), f"{page.name}: a console block starts with no prompt"
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
            yield Step("command", command, shown)


def words_of(line: str) -> list[str]:
    """As a shell divides it, with ``|`` and ``>`` as words."""
    lexer = shlex.shlex(line, posix=True, punctuation_chars=True)
    lexer.whitespace_split = True
    return list(lexer)
