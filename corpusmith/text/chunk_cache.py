"""Does work once for each distinct chunk, which is a stretch of text between white space.

Most of a text's chunks have been met before, so whatever depends on a chunk alone is looked up:
its words for the language filter, its hashes for duplicates, and its tokens' ids for the tagger.

No string is made of a known chunk. A batch of texts is one array of UTF-8, cut at its spaces, and
each piece is known by a 64-bit hash. The hash's top bits name a slot of a table, which holds the
hash and the place of the piece's value in a heap of bytes. A new piece takes over its slot, and the
one that it displaces is worked on again when it returns. Two pieces are confused only if all 64
bits agree: about once in 10^13 new ones.
"""

import threading
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, islice, pairwise
from typing import TypeVar

import numpy as np
import xxhash
from numpy.typing import NDArray

Places = NDArray[np.intp]
Item = TypeVar("Item", bound=np.generic)

_SLOT_BITS = 20
_HEAP_BYTES = 16 << 20
_LONG = 64
"""Bytes, above which a piece is hashed by itself."""
_MASKS = np.array([(1 << 8 * min(size, 8)) - 1 for size in range(_LONG + 1)], np.uint64)
_MIX, _REMIX = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xD6E8FEB86659FD93)


class ChunkCache:
    """Remembers what ``work`` made of chunks, and gives it the new ones of a batch at once.

    When the heap is full it starts afresh. Threads may share one.
    """

    def __init__(self, work: Callable[[list[str]], Iterable[bytes]]) -> None:
        self._work, self._lock = work, threading.Lock()
        self._clear()

    def __call__(self, texts: Sequence[str]) -> list[bytes]:
        """For each text, the values of its chunks, joined."""
        encoded = [text.encode(errors="surrogatepass") for text in texts]
        # Eight bytes can be read from the start of any piece.
        data = b" ".join([*encoded, bytes(8)])
        ends = np.flatnonzero(np.frombuffer(data, np.uint8) == ord(" "))
        sizes = np.diff(ends, prepend=-1) - 1
        with self._lock:
            if len(self._heap) > _HEAP_BYTES:
                self._clear()
            places, lengths = self._look_up(data, ends - sizes, sizes)
            values = gathered(np.frombuffer(self._heap, np.uint8), places, lengths).tobytes()
        offsets = np.append(0, lengths.cumsum())
        firsts = np.searchsorted(ends, np.cumsum([0, *(len(text) + 1 for text in encoded)]))
        return [values[start:end] for start, end in pairwise(offsets[firsts].tolist())]

    def _clear(self) -> None:
        # Only the empty piece has the hash 0, and it has no value.
        self._slots = np.zeros(1 << _SLOT_BITS, [("hash", "u8"), ("place", "u4"), ("size", "u4")])
        self._heap = bytearray()

    def _look_up(self, data: bytes, starts: Places, sizes: Places) -> tuple[Places, Places]:
        """Where each piece's value lies in the heap, and its length."""
        hashes = _hashes(data, starts, sizes)
        slots = (hashes >> np.uint64(64 - _SLOT_BITS)).astype(np.intp)
        found = self._slots.take(slots)
        missing = np.flatnonzero(found["hash"] != hashes)
        if len(missing):
            distinct, first, which = np.unique(hashes[missing], True, True)
            new = missing[first]
            values = self._values(_pieces(data, starts[new], sizes[new]))
            rows = np.empty(len(new), found.dtype)
            rows["hash"], rows["size"] = distinct, list(map(len, values))
            rows["place"] = len(self._heap) + np.cumsum(rows["size"]) - rows["size"]
            self._heap += b"".join(values)
            self._slots[slots[new]] = rows
            found[missing] = rows[which]
        return found["place"].astype(np.intp), found["size"].astype(np.intp)

    def _values(self, pieces: list[bytes]) -> list[bytes]:
        """A piece may hold other white space, and so be any number of chunks."""
        joined = b" ".join(pieces).decode(errors="surrogatepass")
        texts = joined.split(" ")
        if texts == joined.split():
            return list(self._work(texts))
        chunks = list(map(str.split, texts))
        values = iter(self._work(list(chain.from_iterable(chunks))))
        return [b"".join(islice(values, len(own))) for own in chunks]


def gathered(heap: NDArray[Item], starts: Places, sizes: Places) -> NDArray[Item]:
    """So many items from each start, in a row."""
    sources: Places = (starts + sizes - sizes.cumsum()).repeat(sizes)
    sources += np.arange(len(sources))
    items: NDArray[Item] = heap.take(sources)
    return items


def _pieces(data: bytes, starts: Places, sizes: Places) -> list[bytes]:
    bounds = zip(starts.tolist(), (starts + sizes).tolist(), strict=True)
    return [data[start:end] for start, end in bounds]


def _hashes(data: bytes, starts: Places, sizes: Places) -> NDArray[np.uint64]:
    """Each round mixes in eight more bytes of the pieces that have them."""
    blocks: NDArray[np.uint64] = np.ndarray(len(data) - 7, "<u8", data, strides=(1,))
    hashes = sizes.astype(np.uint64) * _MIX
    waiting = np.flatnonzero(sizes <= _LONG)
    for done in range(0, _LONG, 8):
        left = sizes[waiting] - done
        mixed = (hashes[waiting] ^ blocks[starts[waiting] + done] & _MASKS[left]) * _MIX
        mixed = (mixed ^ mixed >> np.uint64(32)) * _REMIX
        hashes[waiting] = mixed ^ mixed >> np.uint64(32)
        if not len(waiting := waiting[left > 8]):
            break
    long = np.flatnonzero(sizes > _LONG)
    hashes[long] = list(map(xxhash.xxh3_64_intdigest, _pieces(data, starts[long], sizes[long])))
    return hashes
