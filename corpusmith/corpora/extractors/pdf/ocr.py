"""Reads a picture of a page with the program Tesseract, in the corpus language.

The build imports this module for its fingerprint, so what draws pages is imported where it is used.
"""

from __future__ import annotations

import io
import os
import subprocess
import sys
import threading
from collections import defaultdict
from dataclasses import dataclass
from statistics import mean, median
from typing import TYPE_CHECKING

from corpusmith.core.language import UNDETERMINED
from corpusmith.core.programs import find_program

if TYPE_CHECKING:
    from corpusmith.corpora.extractors.pdf.lines import Line

PDFIUM = threading.Lock()
"""PDFium must not be used from two threads at once."""

_DOTS_PER_POINT = 300 / 72
_LONGEST_SIDE = 5000
"""In dots."""
_LEAST_CONFIDENCE = 60
"""Tesseract's mean over a page's words, out of 100."""
_WHERE = {
    "win32": "tick it among the installer's additional language data",
    "darwin": "with Homebrew: tesseract-lang",
}
_MODELS = {
    UNDETERMINED: "eng",
    "az-Cyrl": "aze_cyrl",
    "ku": "kmr",
    "nb": "nor",
    "nn": "nor",
    "sr-Latn": "srp_latn",
    "tl": "fil",
    "uz-Cyrl": "uzb_cyrl",
    "zh": "chi_sim",
    "zh-Hant": "chi_tra",
}
"""Where a model is not named by the language's ISO 639-3 code."""


class OcrError(Exception):
    """Why a page was not read, and what the user can do about it."""


@dataclass(frozen=True)
class Ocr:
    """The language in which pages are read, and the time for one file; 0 is no limit."""

    language: str = UNDETERMINED
    seconds: float = 0

    @property
    def model(self) -> str:
        import icu

        base = self.language.partition("-")[0]
        named = _MODELS.get(self.language) or _MODELS.get(base)
        return named or str(icu.Locale(base).getISO3Language()) or base

    def obstacle(self) -> str:
        """What must be installed first, if anything."""
        package = f"tesseract-ocr-{self.model.replace('_', '-')}"
        where = _WHERE.get(sys.platform, f"on Debian: {package}")
        advice = f'its model "{self.model}" ({where}), and build again.'
        if not (program := find_program("tesseract")):
            return f"Install Tesseract and {advice}"
        listed = subprocess.run([program, "--list-langs"], capture_output=True, check=False)
        if self.model.encode() in listed.stdout.split():
            return ""
        return f"Tesseract lacks the language. Install {advice}"

    def fingerprint(self) -> str:
        """It changes when installing a model may give more pages. More time is for ``--retry``."""
        return "" if self.obstacle() else self.model

    def read(self, data: bytes, page: int, seconds_left: float | None) -> list[Line]:
        """The lines of a page, which is counted from 0."""
        late = OcrError(
            "There was no time for OCR. Raise cleaning.page_seconds, and run build --retry."
        )
        if seconds_left is not None and seconds_left <= 0:
            raise late
        picture, scale = _picture(data, page)
        options = ["-l", self.model, "--dpi", str(round(72 * scale)), "-c", "tessedit_create_tsv=1"]
        try:
            done = subprocess.run(
                [find_program("tesseract") or "tesseract", "stdin", "stdout", *options],
                input=picture,
                capture_output=True,
                timeout=seconds_left,
                env={**os.environ, "OMP_THREAD_LIMIT": "1"},
                check=True,
            )
        except subprocess.TimeoutExpired:
            raise late from None
        except subprocess.CalledProcessError as error:
            cause = " ".join(error.stderr.decode(errors="replace").split())[-200:]
            raise OcrError(f"Tesseract failed: {cause}") from None
        return self._lines(done.stdout.decode(errors="replace"), scale)

    def _lines(self, table: str, scale: float) -> list[Line]:
        """Each row has a level, five numbers for the word's place, a box, confidence and text."""
        from corpusmith.corpora.extractors.pdf.lines import Line

        rows = [row.split("\t") for row in table.splitlines()[1:]]
        words = [row for row in rows if len(row) == 12 and row[11].strip()]
        if not words:
            return []
        if mean(float(word[10]) for word in words) < _LEAST_CONFIDENCE:
            raise OcrError(f'Tesseract could not read it with confidence as "{self.model}".')
        by_line = defaultdict(list)
        for word in words:
            by_line[tuple(word[2:5])].append(word)
        # The heights of words vary with their letters, so one size serves the page.
        size = 1.25 * median(int(word[9]) for word in words) / scale
        return [
            Line(
                " ".join(word[11] for word in line),
                min(int(word[6]) for word in line) / scale,
                max(int(word[6]) + int(word[8]) for word in line) / scale,
                median(int(word[7]) + int(word[9]) for word in line) / scale,
                size,
            )
            for line in by_line.values()
        ]


def _picture(data: bytes, number: int) -> tuple[bytes, float]:
    """The page as a grey PGM image, and its dots per point."""
    import pypdfium2 as pdfium

    with PDFIUM, pdfium.PdfDocument(io.BytesIO(data)) as pdf:
        page = pdf[number]
        scale = min(_DOTS_PER_POINT, _LONGEST_SIDE / max(page.get_size()))
        bitmap = page.render(scale=scale, grayscale=True)
        header = f"P5 {bitmap.width} {bitmap.height} 255\n".encode()
        picture = header + bitmap.to_numpy().tobytes()
        bitmap.close()
    return picture, scale
