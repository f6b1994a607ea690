"""The executor for many machines: dask.distributed, over a folder that they all see."""

import logging
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from pathlib import Path
from typing import Any

from corpusmith import __version__
from corpusmith.core.errors import CorpusmithError, missing_extra
from corpusmith.workers.executor import Item, Result, Worker, WorkerFailure, results_in_order

logger = logging.getLogger(__name__)

_WAIT_SECONDS = 15
_THREAD = threading.local()


class Cluster:
    """An executor that hands each item to a dask worker, which runs it in a child process.

    Every worker must have this version of Corpusmith, and the corpus at the same path. When a dask
    worker dies, the scheduler gives its items to another.
    """

    def __init__(self, address: str, folder: Path) -> None:
        try:
            import distributed
        except ImportError:
            raise missing_extra("Building on a cluster", "cluster") from None
        self._address = address
        try:
            self._client = distributed.Client(address, timeout=_WAIT_SECONDS, set_as_default=False)
        except (OSError, ValueError):
            raise CorpusmithError(
                f'No dask scheduler answers at {address}. Start one with "dask scheduler", and '
                "give the address that it prints."
            ) from None
        try:
            self._check_workers(folder)
        except BaseException:
            self.close()
            raise

    def map(
        self,
        function: Callable[[Item], Result],
        items: Iterable[Item],
        seconds: float | None = None,
    ) -> Iterator[Result | WorkerFailure]:
        from distributed import KilledWorker

        futures = (self._submit(_Call(function, item, seconds)) for item in items)
        try:
            yield from results_in_order(futures, sum(self._client.nthreads().values()) or 1)
        except (KilledWorker, CancelledError) as error:
            raise CorpusmithError(
                f"The cluster at {self._address} failed: {error}. Build again to carry on."
            ) from None

    def close(self) -> None:
        self._client.close()

    def _submit(self, call: "_Call") -> Any:
        with warnings.catch_warnings():
            # Texts travel with their task on purpose: data sent ahead would die with its worker.
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(call.run, pure=False)

    def _check_workers(self, folder: Path) -> None:
        try:
            self._client.wait_for_workers(1, timeout=_WAIT_SECONDS)
        except TimeoutError:
            raise CorpusmithError(
                f"The scheduler at {self._address} has no workers. Start one on each machine with "
                f'"dask worker {self._address}".'
            ) from None
        answers = self._client.run(_describe_worker, folder, on_error="return")
        logger.info("The cluster at %s has %d workers", self._address, len(answers))
        for worker, answer in sorted(answers.items()):
            if answer != (__version__, True):
                raise CorpusmithError(
                    f"The worker at {worker} needs Corpusmith {__version__} installed, and the "
                    f"corpus at the same path, {folder}."
                )


class _Call:
    """Opaque to dask, which would take a tuple or a dataclass apart in search of tasks."""

    def __init__(self, function: Callable[[Any], Any], item: object, seconds: float | None) -> None:
        self._arguments = function, item, seconds

    def run(self) -> Any:
        # A child process, as in a local build, so that the limits of time and memory are the same.
        if not hasattr(_THREAD, "worker"):
            _THREAD.worker = Worker()
        return _THREAD.worker.call(*self._arguments)


def _describe_worker(folder: Path) -> tuple[str, bool]:
    return __version__, folder.is_dir()
