"""Runs a Constraint Grammar over readings."""

import logging
import re
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from corpusmith.core.document import MISSING
from corpusmith.core.errors import CorpusmithError, InputError, LimitError
from corpusmith.core.programs import find_program

logger = logging.getLogger(__name__)

_SECONDS = 120
_MARKER = re.compile(r" <reading:(\d+):(\d+)>")
_UNSAFE = re.compile(r'["\\]')
_BREAKS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\uffff]")


class Reading(NamedTuple):
    lemma: str
    tags: Sequence[str]
    """Such as ``NOUN`` and ``Case=Gen``."""


class Cohort(NamedTuple):
    """A word and its possible readings, of which a grammar removes some and marks others."""

    word: str
    readings: Sequence[Reading]


def tags_of(*values: str) -> list[str]:
    """Tags and features as a grammar sees them."""
    return [tag for value in values for tag in value.split("|") if tag != MISSING]


def apply_grammar(
    grammar: Path, sentences: Sequence[Sequence[Cohort]]
) -> list[dict[int, list[str]]]:
    """For each word in turn: the numbers of its remaining readings, each with its ``&`` tags."""
    remaining: list[dict[int, list[str]]] = [{} for sentence in sentences for _ in sentence]
    for line in _run(grammar, "".join(_stream(sentences))).split("\n"):
        if line.startswith("\t") and (markers := _MARKER.findall(line)):
            word, reading = map(int, markers[-1])
            tags = line.rpartition('" ')[2].split()
            remaining[word].setdefault(reading, []).extend(tag for tag in tags if tag[0] == "&")
    return remaining


def _stream(sentences: Sequence[Sequence[Cohort]]) -> Iterator[str]:
    """Each reading is numbered, since a grammar may change it, or add and remove cohorts."""
    number = 0
    for sentence in sentences:
        for word, readings in sentence:
            yield f'"<{_escaped(word)}>"\n'
            for place, (lemma, tags) in enumerate(readings):
                plain = " ".join(re.sub(r'[\s"]', "_", tag) for tag in tags)
                yield f'\t"{_escaped(lemma)}" {plain} <reading:{number}:{place}>\n'
            number += 1
        yield "<STREAMCMD:FLUSH>\n"


def _escaped(text: str) -> str:
    return _UNSAFE.sub(r"\\\g<0>", _BREAKS.sub("\N{REPLACEMENT CHARACTER}", text[:200]))


def _run(grammar: Path, stream: str) -> str:
    if not grammar.is_file():
        raise InputError(grammar, "there is no such Constraint Grammar.")
    program = find_program("vislcg3")
    if program is None:
        raise CorpusmithError(
            "Constraint Grammar needs the program vislcg3. Debian's and Ubuntu's package is cg3."
        )
    command = [program, "--grammar", str(grammar.resolve())]
    logger.debug("Running %s with %s", program, grammar)
    try:
        done = subprocess.run(command, input=stream.encode(), capture_output=True, timeout=_SECONDS)
    except subprocess.TimeoutExpired:
        raise LimitError(f"{grammar}: vislcg3 did not finish in {_SECONDS} seconds.") from None
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().splitlines() or ["it gave no reason"]
        cause = next((line for line in said if "Error" in line), said[0]).rpartition("Error: ")[2]
        raise InputError(grammar, f"vislcg3 refuses this grammar: {cause}")
    return done.stdout.decode(errors="replace").replace("\r\n", "\n")
