"""A job's record, and the files in which it is kept.

In a corpus's ``.jobs/``, the folder ``ID/`` has ``job.json``, any file to download, and ``cancel``
once that is asked for. The job's process holds ``ID.lock`` beside it, which the system frees when
the process dies. An ID is the microsecond at which the job was made.

Once the process runs, it alone writes the record. It never makes the folder again: an erasure
removes that, because notes and downloads can quote a text, and the process then stops.
"""

import time
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

import msgspec
from filelock import FileLock, Timeout

from corpusmith.core.errors import VersionError, check_version
from corpusmith.core.files import move, patiently
from corpusmith.jobs.steps import AnyStep, Result

VERSION = 1
State = Literal["waiting", "running", "done", "failed", "cancelled"]
Remedy = Literal["", "retry", "wait", "space", "memory", "report"]
"""What to do about a failure whose own message does not say."""

_START_SECONDS = 120
"""How long a new process may take to get hold of its lock."""


class Job(msgspec.Struct, kw_only=True):
    """What is to be done, and how far it has got. Times are seconds since the epoch."""

    version: int = VERSION
    id: int
    steps: list[AnyStep]
    editor: str = ""
    is_public: bool = False
    state: State = "waiting"
    has_process: bool = False
    ended: float | None = None
    results: list[Result] = []
    """Of the steps that are done."""
    task: str = ""
    """The part of the present step that ``done``, ``total`` and ``seconds_left`` tell of."""
    done: int = 0
    total: int | None = None
    seconds_left: float | None = None
    notes: list[str] = []
    further_notes: int = 0
    """How many there were beyond those that are kept."""
    failure: str = ""
    remedy: Remedy = ""

    @property
    def created(self) -> float:
        return self.id / 1e6

    @property
    def started(self) -> str:
        """As the store writes a time."""
        return datetime.fromtimestamp(self.created, UTC).isoformat(timespec="seconds")

    @property
    def is_searchable(self) -> bool:
        """Whether it is done, and its build has left something to search."""
        return self.state == "done" and bool((self.result_of("build") or {}).get("tokens"))

    @property
    def is_active(self) -> bool:
        return self.state in ("waiting", "running")

    @property
    def kinds(self) -> list[str]:
        return [step.kind for step in self.steps]

    @property
    def download(self) -> Result | None:
        """The result that names a file."""
        return next((result for result in self.results if "file" in result), None)

    def result_of(self, kind: str) -> Result | None:
        return dict(zip(self.kinds, self.results, strict=False)).get(kind)


class _Versioned(msgspec.Struct):
    version: int


class JobFiles:
    """The files of one job."""

    def __init__(self, jobs_folder: Path, id: int) -> None:
        self.id = id
        self.folder = jobs_folder / str(id)
        self.record = self.folder / "job.json"
        self.cancel = self.folder / "cancel"
        self.lock = jobs_folder / f"{id}.lock"

    def read(self) -> Job | None:
        """The job as it stands: one whose process has died has failed. None if it is gone."""
        job = self._stored()
        if job is None or not job.is_active or self._is_held():
            return job
        # Again, since the process may have ended in good order meanwhile.
        job = self._stored()
        if job is None or not job.is_active:
            return job
        if not job.has_process and time.time() < job.created + _START_SECONDS:
            return job
        if self.cancel.exists():
            job.state = "cancelled"
        else:
            job.state, job.remedy = "failed", "retry"
            job.failure = "The job's process was ended, as happens when the computer is turned off."
        return job

    def write(self, job: Job) -> None:
        """Raises FileNotFoundError if the job has been removed."""
        scratch = self.folder / ".job.json.part"
        scratch.write_bytes(msgspec.json.encode(job))
        move(scratch, self.record)

    def _stored(self) -> Job | None:
        try:
            content = patiently(self.record.read_bytes)
            check_version(
                self.record, msgspec.json.decode(content, type=_Versioned).version, VERSION
            )
            return msgspec.json.decode(content, type=Job)
        except FileNotFoundError:
            return None
        except VersionError as error:
            return Job(id=self.id, steps=[], state="failed", failure=str(error))
        except msgspec.DecodeError:
            return Job(id=self.id, steps=[], state="failed", failure=f"{self.record} is damaged.")

    def _is_held(self) -> bool:
        try:
            with FileLock(self.lock, timeout=0):
                return False
        except Timeout:
            return True


def job_files(jobs_folder: Path) -> list[JobFiles]:
    """Of every job, the newest first."""
    names = [path.name for path in jobs_folder.glob("[0-9]*") if path.name.isdecimal()]
    return [JobFiles(jobs_folder, id) for id in sorted(map(int, names), reverse=True)]
