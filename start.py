"""Opens Corpusmith in your browser, and installs it first if need be.

Double-click this file, or run: python3 start.py [COMMAND ...]

All that it installs goes into the folder .installed beside it. It needs only Python itself, and
keeps to syntax that an old Python can read, so that it can ask for a newer one.
"""

import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
INSTALLED = HERE / ".installed"
PYTHON = INSTALLED / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
RECORD = INSTALLED / "made-from.txt"
PYTHONS = ((3, 11), (3, 12), (3, 13))


def ingredients() -> bytes:
    """When one of these changes, the installation is made again."""
    lists = [(HERE / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")]
    return b"\n".join([bytes(HERE), sys.version.encode(), *lists])


def install() -> None:
    print("Installing Corpusmith. This needs the internet, and takes a few minutes, once.")
    venv.create(INSTALLED, clear=True, with_pip=True, symlinks=sys.platform != "win32")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    wanted = ["--only-binary", ":all:", "--constraint", "constraints.txt", "--editable", "."]
    subprocess.run([*pip, *wanted], cwd=HERE, check=True)
    RECORD.write_bytes(ingredients())


def start(arguments: "list[str]") -> int:
    if sys.version_info[:2] not in PYTHONS:
        running = sys.version.split()[0]
        print(f"This is Python {running}. Start with 3.11, 3.12 or 3.13.", file=sys.stderr)
        return 1
    try:
        if not RECORD.is_file() or RECORD.read_bytes() != ingredients():
            install()
    except (OSError, subprocess.CalledProcessError) as error:
        cause = error if isinstance(error, OSError) else "the cause stands above"
        print(f"Corpusmith was not installed: {cause}. See docs/installing.md.", file=sys.stderr)
        return 1
    program = subprocess.Popen([str(PYTHON), "-P", "-m", "corpusmith", *arguments])
    while True:
        try:
            return program.wait()
        except KeyboardInterrupt:
            # Corpusmith gets the same Ctrl-C, and may have work to save.
            continue


if __name__ == "__main__":
    code = start(sys.argv[1:] or ["serve"])
    if code and sys.platform == "win32" and not sys.argv[1:]:
        input("Press Enter to close this window.")
    sys.exit(code)
