"""The jobs of one corpus: starting, listing and cancelling them.

All that is known of a job is in its files, so a server that is started later finds it as it is.
The jobs of a corpus run one at a time, in the order in which they were made.
"""

import os
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from corpusmith.core.errors import CorpusmithError, LimitError, UsageError
from corpusmith.jobs.records import Job, JobFiles, job_files
from corpusmith.jobs.steps import Add, AnyStep, Pair, Result, Train, release_stamp
from corpusmith.jobs.uploads import Uploads
from corpusmith.storage.workspace import Workspace

MOST_ACTIVE = 10
MOST_KEPT = 30
"""Of the jobs that have ended."""
_NEWS_SECONDS = 30 * 60


class Jobs:
    """With ``is_public``, its jobs reach no private address. Threads may share it."""

    def __init__(self, workspace: Workspace, *, is_public: bool = False) -> None:
        self._workspace, self._is_public = workspace, is_public
        self._lock = threading.Lock()

    def start(self, *steps: AnyStep, editor: str = "") -> Job:
        """Have the steps done in order. If the same are waiting already, that job is returned."""
        return self._start(steps, editor, [])

    def try_again(self, job: Job, editor: str = "") -> Job:
        """A new job, which takes up a failed or cancelled one at the step where that stopped."""
        if job.state not in ("failed", "cancelled") or not job.steps:
            raise UsageError("Only a job that has failed or was cancelled can be tried again.")
        return self._start(job.steps, editor, job.results)

    def get(self, id: int) -> Job | None:
        return self._files(id).read()

    def all(self) -> list[Job]:
        """The newest first."""
        found = (files.read() for files in job_files(self._workspace.jobs_folder))
        return [job for job in found if job]

    def active(self) -> list[Job]:
        """The one that is running, and then those that wait."""
        return [job for job in reversed(self.all()) if job.is_active]

    def latest(self, kind: str) -> Job | None:
        """The newest job with a step of this kind."""
        return next((job for job in self.all() if kind in job.kinds), None)

    def just_done(self) -> Job | None:
        """The newest job, if it has brought in and built texts within the last minutes."""
        job = next(iter(self.all()), None)
        if not (job and job.is_searchable and {"add", "crawl"} & set(job.kinds)):
            return None
        return job if time.time() - (job.ended or 0) < _NEWS_SECONDS else None

    def taken(self) -> frozenset[str]:
        """The uploads that a job is about to read."""
        steps = [step for job in self.active() for step in job.steps[len(job.results) :]]
        pairs = ((step.original, step.translation) for step in steps if isinstance(step, Pair))
        return frozenset().union(*pairs, *(step.sources for step in steps if isinstance(step, Add)))

    def cancel(self, id: int) -> None:
        """Ask a job to stop. What it has done so far is kept."""
        if (job := self.get(id)) and job.is_active:
            self._files(id).cancel.touch()

    def is_cancelling(self, job: Job) -> bool:
        return job.is_active and self._files(job.id).cancel.exists()

    def download(self, job: Job) -> Path | None:
        """The file that a job has made, unless a newer one or a change has outdated it."""
        if not (result := job.download):
            return None
        path = self._files(job.id).folder / Path(result["file"]).name
        if not path.is_file():
            return None
        if "stamp" in result and result["stamp"] != release_stamp(self._workspace):
            with suppress(OSError):
                path.unlink()
            return None
        return path

    def _files(self, id: int) -> JobFiles:
        return JobFiles(self._workspace.jobs_folder, id)

    def _start(self, steps: Sequence[AnyStep], editor: str, results: list[Result]) -> Job:
        self._workspace.store.check_writable()
        with self._lock:
            jobs = self.all()
            is_waiting = jobs and jobs[0].state == "waiting" and not self.is_cancelling(jobs[0])
            if is_waiting and jobs[0].steps == list(steps):
                return jobs[0]
            if sum(job.is_active for job in jobs) >= MOST_ACTIVE:
                raise LimitError(f"{MOST_ACTIVE} jobs are waiting. Cancel one, or try again later.")
            # The clock may be coarse, or have been put back.
            id = max([time.time_ns() // 1000, *(job.id + 1 for job in jobs)])
            job = Job(
                id=id, steps=list(steps), editor=editor, is_public=self._is_public, results=results
            )
            self._tidy(jobs, job)
            files = self._files(id)
            files.folder.mkdir(parents=True)
            files.write(job)
            try:
                process = _start_process(self._workspace.folder, id)
            except OSError as error:
                shutil.rmtree(files.folder)
                raise CorpusmithError(f"No process could be started: {error}.") from None
        threading.Thread(target=_reap, args=(process, files), daemon=True).start()
        return job

    def _tidy(self, jobs: Sequence[Job], new: Job) -> None:
        """Forget the oldest jobs, and delete the files that the new one replaces."""
        if "train" in new.kinds:
            # Those of a training that was cut short were kept for trying it again.
            wanted = _training_uploads([new, *(job for job in jobs if job.is_active)])
            for name in _training_uploads(jobs) - wanted:
                Uploads(self._workspace.uploads_folder).discard(name)
        for number, job in enumerate(job for job in jobs if not job.is_active):
            files = self._files(job.id)
            with suppress(OSError):
                files.lock.unlink(missing_ok=True)
                if number >= MOST_KEPT:
                    shutil.rmtree(files.folder)
                elif job.steps == new.steps and (path := self.download(job)):
                    path.unlink()


def _training_uploads(jobs: Sequence[Job]) -> set[str]:
    steps = (step for job in jobs for step in job.steps[len(job.results) :])
    return {name for step in steps if isinstance(step, Train) for name in step.uploads}


def _start_process(folder: Path, id: int) -> subprocess.Popen[bytes]:
    """Apart from this one's terminal, so that Ctrl-C and closing the window do not reach it."""
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "corpusmith.jobs.runner", str(folder), str(id)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        start_new_session=True,
        creationflags=flags,
    )


def _reap(process: subprocess.Popen[bytes], files: JobFiles) -> None:
    """A process that dies before it has its lock would seem to be starting for some time yet."""
    process.wait()
    if (job := files.read()) and not job.has_process:
        job.has_process = True
        with suppress(OSError):
            files.write(job)
