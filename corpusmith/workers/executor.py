"""Runs one function over many items: here, in worker processes, or on a cluster."""

import logging
import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from queue import LifoQueue
from typing import Any, Protocol, TypeVar

from corpusmith.core.compiling import announce, kernel_folder
from corpusmith.workers.time_limit import COMPILING, RENEWED

logger = logging.getLogger(__name__)

Item = TypeVar("Item")
Result = TypeVar("Result")

_PENDING_PER_WORKER = 8
"""Items that may be under way or waiting; it bounds the memory that results take."""


@dataclass(frozen=True)
class WorkerFailure:
    """Stands in for the result of an item that hung, crashed or exhausted its worker."""

    cause: str


class Executor(Protocol):
    """Where work is done. All executors give the same results; whoever makes one closes it."""

    def map(
        self,
        function: Callable[[Item], Result],
        items: Iterable[Item],
        seconds: float | None = None,
    ) -> Iterator[Result | WorkerFailure]:
        """Results in the order of the items, which are drawn only as they are needed.

        The function is pickled with every item: keep it small, and have it cache what it loads.
        Its exceptions are raised here. ``seconds`` limits the time for one item.
        """

    def close(self) -> None: ...


class InProcess:
    """Works in the calling process, and so has no defence against an item that hangs."""

    def map(
        self,
        function: Callable[[Item], Result],
        items: Iterable[Item],
        seconds: float | None = None,
    ) -> Iterator[Result | WorkerFailure]:
        return map(function, items)

    def close(self) -> None:
        pass


class Worker:
    """One child process, started when it is first needed and again after it dies.

    It is a fresh interpreter: nothing relies on fork, and unlike multiprocessing's children it
    never runs the user's script a second time. A pickled ``(function, item)`` goes to its standard
    input, and a pickled ``(succeeded, result or exception)`` comes back, one call at a time.
    Each ``RENEWED`` that comes before it starts the call's time again.
    """

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._closed = False

    def call(self, function: Callable[[Any], Any], item: object, seconds: float | None) -> Any:
        request = pickle.dumps((function, item))
        result = self._send(request, seconds)
        if result is _DIED and not self._closed:
            # Something outside may have killed it: the item is blamed only for a second death.
            logger.info("A worker process died; its item is tried once more")
            result = self._send(request, seconds)
        return result

    def close(self) -> None:
        self._closed = True
        self.stop()

    def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.kill()
            process.wait()
            for pipe in filter(None, (process.stdin, process.stdout)):
                with suppress(OSError):
                    pipe.close()

    def _send(self, request: bytes, seconds: float | None) -> Any:
        process = self._process = self._process or start_python("corpusmith.workers.worker")
        assert process.stdin and process.stdout
        overdue = threading.Event()

        def time_out() -> None:
            logger.info("Stopping worker process %d after %g seconds", process.pid, seconds)
            overdue.set()
            process.kill()

        timer = _start_timer(seconds, time_out)
        try:
            process.stdin.write(request)
            process.stdin.flush()
            while (answer := pickle.load(process.stdout)) in (RENEWED, COMPILING):
                if answer == COMPILING:
                    announce()
                timer.cancel()
                timer = _start_timer(seconds, time_out)
            succeeded, result = answer
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.stop()
            return WorkerFailure(f"it took over {seconds:g} seconds") if overdue.is_set() else _DIED
        finally:
            timer.cancel()
        if succeeded:
            return result
        if isinstance(result, MemoryError):
            self.stop()
            return WorkerFailure("it ran out of memory")
        raise result


_DIED = WorkerFailure("its worker process died twice")


def _start_timer(seconds: float | None, ring: Callable[[], None]) -> threading.Timer:
    """With no seconds it never rings."""
    timer = threading.Timer(seconds or 0, ring)
    timer.daemon = True
    if seconds:
        timer.start()
    return timer


def start_python(module: str) -> subprocess.Popen[bytes]:
    """Run a module in a fresh interpreter that imports as this one does, with pipes to it."""
    # One thread each: the processes themselves fill the cores.
    single = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | single | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )


class LocalWorkers:
    """Worker processes on this machine, each fed by a thread."""

    def __init__(self, count: int) -> None:
        # If it is temporary, it must be ours: workers share it, and are killed without clearing up.
        with suppress(OSError):
            kernel_folder()
        self._workers = [Worker() for _ in range(count)]
        # The last to finish has its models loaded, and a worker that is never needed never starts.
        self._idle: LifoQueue[Worker] = LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(count)

    def map(
        self,
        function: Callable[[Item], Result],
        items: Iterable[Item],
        seconds: float | None = None,
    ) -> Iterator[Result | WorkerFailure]:
        futures = (self._threads.submit(self._call, function, item, seconds) for item in items)
        return results_in_order(futures, len(self._workers))

    def start(self, function: Callable[[Item], object], item: Item) -> Future[Any]:
        """Set one worker to a call, while the others take further work."""
        return self._threads.submit(self._call, function, item, None)

    def restart(self) -> None:
        """Free all that the workers have loaded. None may be at work."""
        for worker in self._workers:
            worker.stop()

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.close()
        self._threads.shutdown()

    def _call(self, function: Callable[[Any], Any], item: object, seconds: float | None) -> Any:
        worker = self._idle.get()
        try:
            return worker.call(function, item, seconds)
        finally:
            self._idle.put(worker)


def results_in_order(futures: Iterable[Future[Any]], workers: int) -> Iterator[Any]:
    """Draw futures only far enough ahead to keep the workers busy."""
    pending: deque[Future[Any]] = deque()
    for future in futures:
        pending.append(future)
        if len(pending) >= _PENDING_PER_WORKER * workers:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


def local_executor(workers: int | None) -> Executor:
    """By default a worker a core, up to eight. With none, the work is done in this process."""
    if workers is None:
        workers = min(os.cpu_count() or 1, 8)
    logger.info("Worker processes: %d", workers)
    return LocalWorkers(workers) if workers > 0 else InProcess()
