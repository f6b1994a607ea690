"""How long work tells its caller what it is doing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Progress:
    """Shows nothing. The subclass in ``terminal`` draws bars and prints notes."""

    @contextmanager
    def task(self, label: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
        """Yield a function to call with the number of further units that are done."""
        yield lambda _done: None

    def note(self, message: str) -> None:
        """Tell the user one line."""


SILENT = Progress()
