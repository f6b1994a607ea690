"""The files and streams that commands read and write."""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from corpusmith.core.errors import UsageError
from corpusmith.core.file_names import is_same_file
from corpusmith.core.terminal import printable


def input_lines(file: Path | None, encoding: str | None = None) -> tuple[Iterator[str], str]:
    """A file's lines or standard input's, and its name."""
    from corpusmith.text.decoding import read_lines, text_stream

    if file and str(file) != "-":
        return read_lines(file, encoding), str(file)
    name = "standard input"
    return (line.removesuffix("\n") for line in text_stream(sys.stdin.buffer, name, encoding)), name


def print_text(text: str) -> None:
    """Into a file or a pipe, the text goes as it is."""
    sys.stdout.write(printable(text) if sys.stdout.isatty() else text)


def refuse_overwriting(out: Path | None, inputs: Iterable[Path]) -> None:
    if out and out.is_dir():
        raise UsageError(f"{out} is a folder. Name a file to write.")
    if out and any(is_same_file(out, path) for path in inputs):
        raise UsageError(f"{out} is being read. Write to another file.")
