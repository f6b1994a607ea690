"""Lets work on a long item show that it is not hanging, and have its time limit start again."""

import pickle
from typing import BinaryIO

RENEWED = "renewed"
"""What a worker sends ahead of its answer."""

_to_parent: BinaryIO | None = None


def report_to(pipe: BinaryIO) -> None:
    """Called once in a worker process."""
    global _to_parent
    _to_parent = pipe


def renew() -> None:
    """Start the present item's time again. Outside a worker there is no limit to renew."""
    if _to_parent is not None:
        _to_parent.write(pickle.dumps(RENEWED))
        _to_parent.flush()
