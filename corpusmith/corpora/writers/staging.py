"""A folder for files that are made on disk before they are written out.

It lies where ``erase`` clears everything away, so that a killed export keeps no text out of its
reach. The price is that an erasure may empty the files of an export that is still at work.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.files import wipe

_PREFIX = "corpusmith-export-"
_ABANDONED_SECONDS = 24 * 60 * 60


@contextmanager
def staging_folder(parent: Path | None) -> Iterator[Path]:
    """A new folder in ``parent``, or else in the system's. It goes with the context."""
    if parent:
        parent.mkdir(exist_ok=True)
        _clear_abandoned(parent)
    with TemporaryDirectory(prefix=_PREFIX, dir=parent, ignore_cleanup_errors=True) as folder:
        (witness := Path(folder, "witness")).touch()
        try:
            yield Path(folder)
        except Exception:
            _check_not_erased(witness)
            raise
        _check_not_erased(witness)


def _check_not_erased(witness: Path) -> None:
    if not witness.exists():
        raise CorpusmithError("Texts were erased while this export was being made. Run it again.")


def _clear_abandoned(parent: Path) -> None:
    for folder in parent.glob(f"{_PREFIX}*"):
        # Another export may be ending just now.
        with suppress(FileNotFoundError):
            if time.time() - folder.stat().st_mtime > _ABANDONED_SECONDS:
                wipe(folder)
