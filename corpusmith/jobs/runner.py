"""A job's process: waits for the jobs before it, runs the steps, and records how that ended.

A second thread writes the record a few times a second, and looks for a request to cancel. It then
interrupts the work as Ctrl-C would, and ends the process if that has no effect. Either is safe,
since any work on a corpus may be killed at any time.
"""

import errno
import os
import shutil
import signal
import sys
import threading
import time
import warnings
from contextlib import suppress
from functools import partial
from pathlib import Path

from filelock import FileLock

from corpusmith.core.compiling import announced_on
from corpusmith.core.errors import BusyError, CorpusmithError, CorpusmithWarning, explain_os_error
from corpusmith.jobs.records import Job, JobFiles, Remedy, State, job_files
from corpusmith.jobs.reporter import Reporter
from corpusmith.jobs.steps import Work, without_folder
from corpusmith.storage.errors import DatabaseError, explain_database_error
from corpusmith.storage.workspace import JOBS_FOLDER, Workspace

_BEAT_SECONDS = 0.25
_STOP_SECONDS = 15


class _Watcher(threading.Thread):
    """Keeps the record up to date, and stops a job that is cancelled or removed."""

    def __init__(self, files: JobFiles, job: Job) -> None:
        super().__init__(daemon=True)
        self._files, self._job = files, job
        self._is_over = threading.Event()

    def run(self) -> None:
        while self._files.record.exists() and not self._files.cancel.exists():
            with suppress(OSError):
                self._files.write(self._job)
            if self._is_over.wait(_BEAT_SECONDS):
                return
        _interrupt()
        if not self._is_over.wait(_STOP_SECONDS):
            os._exit(1)

    def finish(self) -> None:
        self._is_over.set()
        self.join()


def run_job(folder: Path, id: int) -> None:
    files = JobFiles(folder / JOBS_FOLDER, id)
    with FileLock(files.lock):
        if (job := files.read()) is None or not job.is_active:
            return
        job.has_process = True
        watcher = _Watcher(files, job)
        ending: State
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            try:
                watcher.start()
                _wait_for_turn(files)
                _run_steps(folder, files, job)
            finally:
                signal.signal(signal.SIGINT, signal.SIG_IGN)
        except KeyboardInterrupt:
            ending = "cancelled"
        except Exception as error:
            job.failure, job.remedy = _explain(error)
            ending = "failed"
        else:
            ending = "done"
        watcher.finish()
        if not files.record.exists():
            shutil.rmtree(files.folder, ignore_errors=True)
            return
        job.state, job.ended = ending, time.time()
        files.write(job)


def _wait_for_turn(files: JobFiles) -> None:
    for earlier in job_files(files.folder.parent):
        while earlier.id < files.id and (job := earlier.read()) and job.is_active:
            time.sleep(_BEAT_SECONDS)


def _run_steps(folder: Path, files: JobFiles, job: Job) -> None:
    job.state = "running"
    workspace = Workspace(folder)
    shorten = partial(without_folder, workspace)
    work = Work(workspace, Reporter(job, shorten), files.folder, job.is_public)
    warnings.simplefilter("ignore")
    warnings.simplefilter("always", CorpusmithWarning)
    warnings.showwarning = lambda message, *_place: work.progress.note(str(message))
    # A job that is tried again starts with the results of the steps that it had done.
    with announced_on(work.progress):
        for step in job.steps[len(job.results) :]:
            job.results.append(step.run(work))


def _interrupt() -> None:
    if sys.platform == "win32":
        signal.raise_signal(signal.SIGINT)
    else:
        # Sent to that thread, the signal also ends its wait for a child process.
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)


def _explain(error: Exception) -> tuple[str, Remedy]:
    if isinstance(error, BusyError):
        return str(error), "wait"
    if isinstance(error, CorpusmithError):
        return str(error), ""
    if isinstance(error, DatabaseError):
        is_full = getattr(error, "sqlite_errorname", "") == "SQLITE_FULL"
        return explain_database_error(error), "space" if is_full else ""
    if isinstance(error, OSError):
        return explain_os_error(error), "space" if error.errno == errno.ENOSPC else "retry"
    if isinstance(error, MemoryError):
        return "There is not enough memory for this.", "memory"
    return f"{type(error).__name__}: {error}", "report"


if __name__ == "__main__":
    run_job(Path(sys.argv[1]), int(sys.argv[2]))
