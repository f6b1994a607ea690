"""Writing to a terminal: text that is safe to show, its width, and progress bars or lines."""

import re
import sys
import time
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from corpusmith.core.progress import Progress

_LINE_SECONDS = 30
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Text from the web or a file, without the control characters that a terminal would obey."""
    return _CONTROLS.sub("\N{REPLACEMENT CHARACTER}", text)


def display_width(text: str) -> int:
    """The columns that a terminal gives it: two for a wide letter, none for a combining mark."""
    return len(text) if text.isascii() else sum(map(_width, text))


def _width(char: str) -> int:
    if unicodedata.category(char) in ("Mn", "Me", "Cf") and char != "\N{SOFT HYPHEN}":
        return 0
    return 2 if unicodedata.east_asian_width(char) in "WF" else 1


class TerminalProgress(Progress):
    """On standard error: a bar if that is a terminal, and else a line every 30 seconds."""

    @contextmanager
    def task(self, label: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
        with (_bar if sys.stderr.isatty() else _lines)(label, total) as advance:
            yield advance

    def note(self, message: str) -> None:
        print(printable(message), file=sys.stderr, flush=True)


@contextmanager
def _bar(label: str, total: int | None) -> Iterator[Callable[[int], None]]:
    from rich import console, progress

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
    )
    screen = console.Console(stderr=True)
    with progress.Progress(*columns, console=screen, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=total)
        yield lambda done: bar.advance(task, done)


@contextmanager
def _lines(label: str, total: int | None) -> Iterator[Callable[[int], None]]:
    count, due = 0, time.monotonic() + _LINE_SECONDS

    def advance(done: int) -> None:
        nonlocal count, due
        count += done
        if time.monotonic() >= due:
            due = time.monotonic() + _LINE_SECONDS
            out_of = f" of {total:,}" if total else ""
            print(f"{label}: {count:,}{out_of}", file=sys.stderr, flush=True)

    yield advance
