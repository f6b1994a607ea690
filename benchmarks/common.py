"""What the benchmark scripts share: the data folder and a way to time a process."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

SHARED = Path(__file__).resolve().parents[2] / "shared"
CORPUSMITH = [sys.executable, "-m", "corpusmith"]


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_mib: float
    """The largest resident size of the process or of any one child that it waited for."""


def measure(*command: object, output: Path | None = None) -> Cost:
    """Run a command to its end, discarding its standard output unless a file is named."""
    started = time.perf_counter()
    with (output or Path(os.devnull)).open("wb") as stream:
        process = subprocess.Popen([str(word) for word in command], stdout=stream)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    if status:
        sys.exit(f"Failed: {' '.join(map(str, command))}")
    unit = 1 << 20 if sys.platform == "darwin" else 1 << 10
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit)


def folder_bytes(folder: Path) -> int:
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())


def take_in(workspace, incoming, origin: str) -> None:
    """Store ready-made texts. The imports are here, so that a peer's process is spared them."""
    from corpusmith.core.progress import SILENT
    from corpusmith.corpora.service.intake import TextIntake
    from corpusmith.rights.service.copies import contents_of

    intake = TextIntake(contents_of(workspace), workspace.settings.rights, origin, {})
    intake.run(incoming, frozenset(), SILENT)
