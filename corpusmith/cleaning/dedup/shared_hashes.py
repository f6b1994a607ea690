"""Finds the hashes that come more than once among billions, in bounded memory.

It is a partitioned sort. Entries are gathered into runs; each run is sorted by hash and written to
a nameless temporary file. The range of hashes is then cut into parts that fit in memory, and each
part is read from all runs and sorted. Entries that fit in one run never touch the disk.
"""

import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]
Entries = tuple[NDArray[np.uint64], Numbers]
"""Hashes, and for each the number of its owner."""

_RUN = 1 << 21
_CUT_BITS = 14
_SPREAD = np.uint64(0xD6E8FEB86659FD93)
"""Odd, so that unequal hashes stay unequal. Anchors are minima, and would crowd the first parts."""


@dataclass(frozen=True)
class Groups:
    """The owners of shared hashes: group after group, and in ascending order within each."""

    owners: Numbers
    group: Numbers
    """For each owner, the number of its group, counted from 0."""

    @property
    def first_owners(self) -> Numbers:
        """For each owner, the least one of its group."""
        return self.owners[np.diff(self.group, prepend=-1) > 0][self.group]


def shared_hashes(entries: Iterable[Entries], folder: Path) -> Iterator[Groups]:
    """Each hash that has several entries is one group of one part. The file lies in ``folder``."""
    for hashes, owners in _parts(entries, folder):
        order = np.argsort(hashes)
        hashes = hashes[order]
        is_repeat = np.concatenate(([False], hashes[1:] == hashes[:-1]))
        is_shared = is_repeat | np.roll(is_repeat, -1)
        if is_shared.any():
            group, owners = np.cumsum(~is_repeat[is_shared]) - 1, owners[order[is_shared]]
            yield Groups(owners[np.lexsort((owners, group))], group)


def _parts(entries: Iterable[Entries], folder: Path) -> Iterator[Entries]:
    """The entries in portions, with equal hashes in the same one."""
    runs = _runs(entries)
    run = next(runs)
    if len(run[0]) < _RUN:
        yield run
        return
    with tempfile.TemporaryFile(dir=folder) as file:
        offsets = [_write(file, run), *(_write(file, later) for later in runs)]
        count = min(len(offsets), 1 << _CUT_BITS)
        for first, last in pairwise((part << _CUT_BITS) // count for part in range(count + 1)):
            data = b"".join(_read(file, own[first], own[last]) for own in offsets)
            rows = np.frombuffer(data, np.int64).reshape(-1, 2)
            yield rows[:, 0].view(np.uint64), rows[:, 1]


def _runs(entries: Iterable[Entries]) -> Iterator[Entries]:
    """All but the last have at least ``_RUN`` entries, and the last has fewer."""
    held, count = [(np.empty(0, np.uint64), np.empty(0, np.int64))], 0
    for some in entries:
        held.append(some)
        count += len(some[0])
        if count >= _RUN:
            yield _joined(held)
            del held[1:]
            count = 0
    yield _joined(held)


def _joined(held: list[Entries]) -> Entries:
    hashes, owners = zip(*held, strict=True)
    return np.concatenate(hashes) * _SPREAD, np.concatenate(owners)


def _write(file: IO[bytes], run: Entries) -> Numbers:
    """Append a run, and return the offset at which each stretch of the range of hashes begins."""
    cuts = (run[0] >> np.uint64(64 - _CUT_BITS)).astype(np.uint16)
    rows = np.stack((run[0].view(np.int64), run[1]), axis=1)[np.argsort(cuts, kind="stable")]
    sizes = np.bincount(cuts, minlength=1 << _CUT_BITS) * 2 * rows.itemsize
    offsets: Numbers = np.cumsum(np.concatenate(([file.tell()], sizes)))
    file.write(rows.tobytes())
    return offsets


def _read(file: IO[bytes], start: int, end: int) -> bytes:
    file.seek(start)
    return file.read(end - start)
