"""Opens Corpusmith in your browser, and installs it first if need be.

Double-click this file, or run: python3 start.py [COMMAND ...]

All that it installs goes into the folder .installed beside it. It needs only Python itself, and
keeps to syntax that an old Python can read, so that it can ask for a newer one.
"""

from __future__ import annotations

import os
import shutil
import sqlite3
import subprocess
import sys
import sysconfig
import venv
from contextlib import closing
from pathlib import Path

HERE = Path(__file__).resolve().parent
INSTALLED = HERE / ".installed"
PYTHON = INSTALLED / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
RECORD = INSTALLED / "made-from.txt"
LOCK = HERE / ".installed.lock"
PYTHONS = ("3.13", "3.12", "3.11")
HANDED_ON = "_CORPUSMITH_OTHER_PYTHON"
"""Set for a Python that this one has started in its place, so that it does not do the same."""
UNUSED = ("nltk", "joblib", "setuptools")
"""zeyrek brings the first two, though only its word lists are read. Python 3.11 adds the third."""
WITH_TEST_SUITES = {"numba": "tests", "numpy": "tests", "scipy": "tests", "twisted": "test"}


def ingredients() -> bytes:
    """When one of these changes, the installation is made again.

    The folder's place is not among them: nothing that is run from here depends on it.
    """
    lists = [(HERE / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")]
    python = f"{sys.base_prefix} {sys.version_info[:2]} {sysconfig.get_platform()}"
    return b"\n".join([os.fsencode(python), *lists])


def is_installed() -> bool:
    return PYTHON.exists() and RECORD.is_file() and RECORD.read_bytes() == ingredients()


def install() -> None:
    # SQLite has the one lock in Python that works on every system, and ends with its process.
    with closing(sqlite3.connect(LOCK, timeout=0)) as lock:
        lock.execute("BEGIN IMMEDIATE")
        print("Installing Corpusmith. This needs the internet, and takes a few minutes, once.")
        venv.create(INSTALLED, clear=True, with_pip=True, symlinks=sys.platform != "win32")
        pip = [str(PYTHON), "-m", "pip", "install", "--no-compile", "--disable-pip-version-check"]
        # Not editable: Python for Windows may misread the path in a .pth file that is not ASCII.
        wanted = ["--only-binary", ":all:", "--constraint", "constraints.txt", "."]
        subprocess.run([*pip, *wanted], cwd=HERE, check=True)
        remove_unused()
        RECORD.write_bytes(ingredients())


def remove_unused() -> None:
    """Saves about 50 MB."""
    uninstall = [str(PYTHON), "-B", "-m", "pip", "uninstall", "--yes", *UNUSED]
    subprocess.run(uninstall, capture_output=True, check=False)
    for library, suite in WITH_TEST_SUITES.items():
        for folder in list(INSTALLED.glob(f"**/site-packages/{library}/**/{suite}")):
            shutil.rmtree(folder, ignore_errors=True)


def explain(error: BaseException) -> str:
    if isinstance(error, KeyboardInterrupt):
        return "you stopped it. Start this file again to install it"
    if isinstance(error, subprocess.CalledProcessError):
        return "the cause stands above"
    if isinstance(error, sqlite3.Error):
        is_locked = "locked" in str(error)
        return "another window is installing it" if is_locked else f"{HERE} cannot be written"
    return str(error).rstrip(".")


def is_suitable() -> bool:
    """Several libraries have no build for Windows' 32-bit and ARM Pythons."""
    is_built_for = sysconfig.get_platform() not in ("win32", "win-arm64")
    return is_built_for and ".".join(map(str, sys.version_info[:2])) in PYTHONS


def other_python() -> list[str] | None:
    """A double click starts the newest Python, and a Mac's python3 may be Apple's old one."""
    for version in PYTHONS:
        command = ["py", f"-{version}"] if sys.platform == "win32" else [f"python{version}"]
        try:
            subprocess.run([*command, "--version"], capture_output=True, check=True)
        except (OSError, subprocess.CalledProcessError):
            continue
        return command
    return None


def run(command: list[str], variables: dict[str, str]) -> int:
    program = subprocess.Popen(command, env={**os.environ, **variables})
    while True:
        try:
            return program.wait()
        except KeyboardInterrupt:
            # Corpusmith gets the same Ctrl-C, and may have work to save.
            continue


def fail(message: str) -> int:
    print(message, file=sys.stderr)
    return 1


def start(arguments: list[str]) -> int:
    if not (HERE / "constraints.txt").is_file():
        return fail("Unpack the whole of Corpusmith's folder first, and start this file there.")
    if not is_suitable():
        other = None if HANDED_ON in os.environ else other_python()
        if other:
            return run([*other, str(HERE / "start.py"), *arguments], {HANDED_ON: "1"})
        return fail(
            f"This is Python {sys.version.split()[0]} for {sysconfig.get_platform()}. Install "
            'Python 3.13 from python.org (for Windows, "64-bit"), and start again. Both can stay.'
        )
    try:
        if not is_installed():
            install()
    except (
        KeyboardInterrupt,
        OSError,
        ValueError,
        sqlite3.Error,
        subprocess.CalledProcessError,
    ) as error:
        return fail(f"Corpusmith was not installed: {explain(error)}. See docs/installing.md.")
    # The code beside this file is run, and not the installed copy, so a change to it takes effect.
    return run([str(PYTHON), "-P", "-m", "corpusmith", *arguments], {"PYTHONPATH": str(HERE)})


if __name__ == "__main__":
    code = start(sys.argv[1:] or ["serve"])
    if code and sys.platform == "win32" and not sys.argv[1:]:
        input("Press Enter to close this window.")
    sys.exit(code)
