"""Commands for the user to paste, as this system's shell reads them."""

import re
import shlex
import sys
from collections.abc import Iterable
from os import PathLike

_PLAIN_ON_WINDOWS = re.compile(r"[\w.:/\\=+-]+")


def quoted(word: str | PathLike[str]) -> str:
    """On Windows in double quotes, the only kind that both cmd and PowerShell know."""
    text = str(word)
    if sys.platform != "win32":
        return shlex.quote(text)
    if _PLAIN_ON_WINDOWS.fullmatch(text):
        return text
    # Backslashes are doubled only before a quote, and so at the end.
    text = re.sub(r'(\\+)("|$)', r"\1\1\2", text).replace('"', '""')
    return f'"{text}"'


def command_line(words: Iterable[str]) -> str:
    return " ".join(map(quoted, words))
