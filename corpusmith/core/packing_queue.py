"""Packs a stream of texts, and has other cores compress them while more are being read."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import Self

from corpusmith.core.document import Document, Page
from corpusmith.core.serialisation import Packed, Uncompressed, compress_all, encode

_GROUP_BYTES = 1 << 20
_THREADS = 3
"""Each needs the interpreter after every text, and they get it only when the reader lets go."""


class PackingQueue:
    """``take`` gives what ``pack`` would give for each content that was put in since the last."""

    def __enter__(self) -> Self:
        self._threads = ThreadPoolExecutor(_THREADS)
        self._started: list[Future[list[Packed]]] = []
        self._group: list[Uncompressed] = []
        self._held = 0
        return self

    def __exit__(self, *_error: object) -> None:
        self._threads.shutdown(cancel_futures=True)

    def put(self, content: Document | Page) -> int:
        """Returns its size before compression."""
        self._group.append(encoded := encode(content))
        self._held += len(encoded.plain)
        if self._held >= _GROUP_BYTES:
            self._started.append(self._threads.submit(compress_all, self._group))
            self._group, self._held = [], 0
        return len(encoded.plain)

    def take(self) -> list[Packed]:
        rest, started = compress_all(self._group), self._started
        self._started, self._group, self._held = [], [], 0
        return [*(packed for group in started for packed in group.result()), *rest]
