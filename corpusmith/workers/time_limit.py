"""Lets work on a long item show that it is not hanging, and have its time limit start again."""

import pickle
from typing import BinaryIO

from corpusmith.core.progress import Progress

RENEWED, COMPILING = "renewed", "compiling"
"""What a worker sends ahead of its answer. Either starts the item's time again."""

_to_parent: BinaryIO | None = None


def report_to(pipe: BinaryIO) -> None:
    """Called once in a worker process."""
    global _to_parent
    _to_parent = pipe


def renew() -> None:
    """Start the present item's time again. Outside a worker there is no limit to renew."""
    _send(RENEWED)


class CompilingRelay(Progress):
    """Hands the note that kernels are being compiled to the parent, which has the display."""

    def note(self, message: str) -> None:
        _send(COMPILING)


def _send(sign: str) -> None:
    if _to_parent is not None:
        _to_parent.write(pickle.dumps(sign))
        _to_parent.flush()
