"""Runs ``corpusmith build`` for the server, in a process of its own.

The server keeps answering meanwhile, and a build that fails or runs out of memory cannot take it
down. The corpus's lock keeps out a second writer, and a build may be stopped at any time.
"""

import subprocess
import sys
import threading
from pathlib import Path

import corpusmith
from corpusmith.core.errors import CorpusmithError
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.service.staleness import awaiting_annotation

_SHOWN_CHARACTERS = 2000


class BackgroundBuild:
    """At most one build at a time, and how the last one ended."""

    def __init__(self, workspace: Workspace) -> None:
        self.failure = ""
        """The last build's own message, if it failed."""
        self._workspace = workspace
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None

    @property
    def is_running(self) -> bool:
        return self._process is not None

    def waiting(self) -> int:
        """The number of texts that corrections or dictionary edits have yet to reach."""
        try:
            return len(awaiting_annotation(self._workspace))
        except CorpusmithError:
            # The tagger or the grammar is unreadable. The page that needs it says so.
            return 0

    def start(self) -> None:
        """Does nothing while a build is running."""
        with self._lock:
            if self._process is None:
                self.failure = ""
                self._process = process = subprocess.Popen(
                    [sys.executable, "-m", "corpusmith", "build", str(self._workspace.folder)],
                    # So that "-m" finds this very package, whatever the server's folder holds.
                    cwd=Path(corpusmith.__file__).parents[1],
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.PIPE,
                )
                threading.Thread(target=self._watch, args=(process,), daemon=True).start()

    def close(self) -> None:
        if process := self._process:
            process.terminate()
            process.wait()

    def _watch(self, process: subprocess.Popen[bytes]) -> None:
        said = process.communicate()[1].decode(errors="replace").strip()
        if process.returncode:
            self.failure = said[-_SHOWN_CHARACTERS:] or "The build was stopped."
        self._process = None
