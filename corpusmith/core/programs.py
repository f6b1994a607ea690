"""Finds other programs. The installers for Windows and macOS seldom put theirs on PATH."""

import os
import shutil
import sys
from pathlib import Path

_WINDOWS_ROOTS = ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
_ON_WINDOWS = {
    "chrome": "Google/Chrome/Application/chrome.exe",
    "chromium": "Chromium/Application/chrome.exe",
    "msedge": "Microsoft/Edge/Application/msedge.exe",
    "soffice": "LibreOffice/program/soffice.exe",
    "tesseract": "Tesseract-OCR/tesseract.exe",
}
_MAC_ROOTS = ("/Applications", "~/Applications")
_ON_MAC = {
    "chrome": "Google Chrome.app/Contents/MacOS/Google Chrome",
    "chromium": "Chromium.app/Contents/MacOS/Chromium",
    "msedge": "Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
    "soffice": "LibreOffice.app/Contents/MacOS/soffice",
}
_MAC_PACKAGES = ("/opt/homebrew/bin", "/usr/local/bin", "/opt/local/bin")
"""Homebrew's and MacPorts', which are not on the PATH of a scheduled command."""


def find_program(*names: str) -> str | None:
    """The path of the first that is on PATH, or else of the first that is in its usual place."""
    places = [*names, *(str(place) for name in names for place in _usual_places(name))]
    return next(filter(None, map(shutil.which, places)), None)


def _usual_places(name: str) -> list[Path]:
    places: list[Path] = []
    if sys.platform == "win32" and name in _ON_WINDOWS:
        for root in filter(None, map(os.environ.get, _WINDOWS_ROOTS)):
            places += [Path(root, inner, _ON_WINDOWS[name]) for inner in ("", "Programs")]
    elif sys.platform == "darwin":
        if name in _ON_MAC:
            places += [Path(root, _ON_MAC[name]).expanduser() for root in _MAC_ROOTS]
        places += [Path(root, name) for root in _MAC_PACKAGES]
    return places
