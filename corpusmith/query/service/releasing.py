"""Has idle searchers let go of an index that has been replaced, on Windows.

No process can delete a segment there while any has it mapped. An idle server would otherwise keep
old segments on the disk, and with them the words of erased texts.
"""

import gc
import sys
import threading
import time
from typing import Protocol
from weakref import WeakSet

_LOOK_SECONDS = 0.5
_COLLECTIONS = 6
"""A mapping ends only when the garbage that refers to it is collected, and searches that are under
way make more of that. So the collector runs after each of so many looks."""


class Holder(Protocol):
    def release_outdated(self) -> bool:
        """Let go of the index if it has been replaced, and say whether it has."""


_holders: WeakSet[Holder] = WeakSet()
_lock = threading.Lock()
_is_watching = False


def watch(holder: Holder) -> None:
    """For as long as the holder lives. Other systems delete mapped files, and need nothing."""
    global _is_watching
    if sys.platform == "win32":
        with _lock:
            _holders.add(holder)
            if not _is_watching:
                threading.Thread(target=_keep_looking, daemon=True).start()
            _is_watching = True


def _keep_looking() -> None:
    collections = 0
    while True:
        time.sleep(_LOOK_SECONDS)
        if _release_outdated():
            collections = _COLLECTIONS
        if collections:
            collections -= 1
            gc.collect()


def _release_outdated() -> int:
    with _lock:
        holders = list(_holders)
    return sum(holder.release_outdated() for holder in holders)
