"""Compiled lttoolbox, foma and HFST analysers, asked through their own programs."""

import logging
import re
import subprocess
import threading
import weakref
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from corpusmith.core.errors import CorpusmithError, InputError
from corpusmith.core.language import Language
from corpusmith.core.programs import find_program
from corpusmith.morphology.analysis import Analysis
from corpusmith.morphology.lexicons.clitics import Piece, joined_readings
from corpusmith.morphology.lexicons.entries import LexiconEntry
from corpusmith.morphology.lexicons.formats.apertium import parse_reading
from corpusmith.morphology.lexicons.tagsets import lexicon_tagset
from corpusmith.morphology.tagset import Tagset

logger = logging.getLogger(__name__)

_SECONDS_A_WORD = 2
_RESERVED = re.compile(r"([\\\[\]{}^$/@<>])")
_UNIT = re.compile(r"\^((?:\\.|[^\\$])*)\$")
# lt-proc sets a clitic off by a space that the word did not have.
_UNITS = re.compile(rf"\s*{_UNIT.pattern}(?: +{_UNIT.pattern})*\s*")
_READINGS = re.compile(r"(?:\\.|[^\\/])+")
_FLAG_DIACRITIC = re.compile(r"@[A-Z]\.[^@]*@|@_EPSILON_SYMBOL_@")


class _Program:
    """A process that answers one request at a time, and ends when this object does."""

    def __init__(self, file: Path, package: str, command: Sequence[str], answer_end: bytes) -> None:
        program = find_program(command[0])
        if program is None:
            raise CorpusmithError(f'{file} needs the program {command[0]}. Install "{package}".')
        self._file, self._name, self._answer_end = file, command[0], answer_end
        self._lock = threading.Lock()
        logger.info("Starting %s on %s", program, file)
        self._process = subprocess.Popen(
            [program, *command[1:], str(file.resolve())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            bufsize=0,
        )
        weakref.finalize(self, _end, self._process)

    def exchange(self, request: str) -> str:
        assert self._process.stdin and self._process.stdout
        answer = b""
        with self._lock, suppress(OSError):
            self._process.stdin.write(request.encode(errors="replace"))
            while block := self._process.stdout.read(1 << 16):
                answer += block.replace(b"\r", b"")
                if answer.endswith(self._answer_end):
                    return answer.removesuffix(self._answer_end).decode(errors="replace")
        cause = f"{self._name} stopped on it. It must be an uncompressed, compiled analyser."
        raise InputError(self._file, cause)


class Lttoolbox:
    """An Apertium analyser, run by lt-proc. It neither guesses nor generates."""

    def __init__(self, path: Path, language: Language | None = None) -> None:
        self._tags = lexicon_tagset("apertium", language)
        self._program = _Program(path, "lttoolbox", ["lt-proc", "-z", "-w"], b"\0")

    def lookup(self, word: str) -> Sequence[Analysis]:
        if not word.isprintable():
            return ()
        # Without the line feed, lt-proc loses a word that could have gone on.
        answer = self._program.exchange(_RESERVED.sub(r"\\\1", word) + "\n\0")
        pieces = list(map(self._piece, _UNIT.findall(answer))) if _UNITS.fullmatch(answer) else []
        is_phrase = len(pieces) > 1 and " " in word
        return () if is_phrase else joined_readings(pieces)

    def _piece(self, unit: str) -> Piece:
        text, *readings = (re.sub(r"\\(.)", r"\1", each) for each in _READINGS.findall(unit))
        return text, [_analysis(each, self._tags) for each in readings if not each.startswith("*")]

    def guess(self, word: str) -> Sequence[Analysis]:
        return ()

    def forms(self, lemma: str, upos: str, feats: str) -> Iterable[tuple[str, Analysis]]:
        return ()


class LookupProgram:
    """flookup and hfst-lookup, which both print a reading a line and then an empty line."""

    def __init__(self, program: _Program, language: Language | None) -> None:
        self._tags = lexicon_tagset("apertium", language)
        self._program = program

    @classmethod
    def foma(cls, path: Path, language: Language | None = None) -> "LookupProgram":
        return cls(_Program(path, "foma", ["flookup", "-b"], b"\n\n"), language)

    @classmethod
    def hfst(cls, path: Path, language: Language | None = None) -> "LookupProgram":
        command = ["hfst-lookup", "--quiet", f"--time-cutoff={_SECONDS_A_WORD}"]
        return cls(_Program(path, "hfst", command, b"\n\n"), language)

    def lookup(self, word: str) -> Sequence[Analysis]:
        if not (word.strip() and word.isprintable()):
            return ()
        rows = [line.split("\t") for line in self._program.exchange(f"{word}\n").splitlines()]
        known = [row for row in rows if len(row) > 1 and row[1] and not row[1].endswith("+?")]
        known.sort(key=lambda row: float(row[2].replace(",", ".")) if len(row) > 2 else 0.0)
        return [_analysis(_FLAG_DIACRITIC.sub("", row[1]) or word, self._tags) for row in known]

    def guess(self, word: str) -> Sequence[Analysis]:
        return ()

    def forms(self, lemma: str, upos: str, feats: str) -> Iterable[tuple[str, Analysis]]:
        return ()


def _analysis(reading: str, tags: Tagset) -> Analysis:
    """From ``cat<n><pl>``, ``cat[N][Pl]``, ``cat+N+Pl``, or a compound ``house+N#cat+N+Pl``."""
    reading = re.sub(r"\[([^\[\]]+)\]", r"<\1>", reading)
    if "<" in reading[1:]:
        return LexiconEntry("", *parse_reading(reading, tags)).analysis
    parts = [re.split(r"(?<=.)\+", part) for part in re.split(r"(?<=.)#", reading)]
    own = parts[-1][1:]
    lemma = "".join(part[0] for part in parts)
    return LexiconEntry("", lemma, *tags.universal(own), ".".join(own)).analysis


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with process:
        pass
