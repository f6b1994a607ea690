"""Word's binary format, which LibreOffice turns into docx where it is installed."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from corpusmith.core.document import Drop, Outcome
from corpusmith.core.errors import InputError
from corpusmith.core.programs import find_program
from corpusmith.core.reasons import UNSUPPORTED

NEEDS_LIBREOFFICE = Drop(
    UNSUPPORTED, "A .doc file needs LibreOffice. Install it, or save the file as .docx."
)
_SECONDS = 25
# A document must neither run macros nor fetch what it links to.
_SETTINGS = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Common/Security/Scripting">
<prop oor:name="BlockUntrustedRefererLinks"><value>true</value></prop>
<prop oor:name="DisableMacrosExecution"><value>true</value></prop>
</item></oor:items>"""


def libreoffice() -> str | None:
    """The program's path, if it is installed."""
    return find_program("soffice", "libreoffice")


def is_word_file(data: bytes) -> bool:
    """Whether this is a compound file with Word's stream, as against Excel's or PowerPoint's."""
    return data.startswith(b"\xd0\xcf\x11\xe0") and _has_stream(data, "WordDocument")


def _has_stream(data: bytes, name: str) -> bool:
    return f"{name}\0".encode("utf-16-le") in data


def extract(data: bytes) -> Outcome:
    from corpusmith.corpora.extractors import docx

    if not (program := libreoffice()):
        return Outcome(None, (NEEDS_LIBREOFFICE,))
    # With no filter named, LibreOffice would read a damaged file as plain text.
    version = 97 if _has_stream(data, "0Table") or _has_stream(data, "1Table") else 95
    with TemporaryDirectory(prefix="corpusmith-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        (folder / "text.doc").write_bytes(data)
        # A profile of its own lets it run beside other workers, and beside the user's windows.
        (folder / "user").mkdir()
        (folder / "user/registrymodifications.xcu").write_text(_SETTINGS, encoding="utf-8")
        options = [f"-env:UserInstallation={folder.as_uri()}", f"--infilter=MS Word {version}"]
        _run([program, *options, "--headless", "--convert-to", "docx", "text.doc"], folder)
        if not (folder / "text.docx").exists():
            raise InputError("the document", "is damaged, or needs a password.")
        return docx.extract((folder / "text.docx").read_bytes())


def _run(command: list[str], folder: Path) -> None:
    quiet = subprocess.DEVNULL
    with subprocess.Popen(
        command, cwd=folder, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True
    ) as process:
        try:
            process.wait(_SECONDS)
        except subprocess.TimeoutExpired:
            raise InputError("the document", f"took LibreOffice over {_SECONDS} seconds.") from None
        finally:
            if process.poll() is None:
                _end_with_children(process.pid)
            process.kill()


def _end_with_children(pid: int) -> None:
    """The program is only a launcher."""
    with suppress(OSError):
        if sys.platform == "win32":
            command = ["taskkill", "/F", "/T", "/PID", str(pid)]
            subprocess.run(command, capture_output=True, check=False)
        else:
            os.killpg(pid, signal.SIGKILL)
