"""Apertium's monolingual dictionaries (.dix), and the way that its tools write a reading."""

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import regex
from lxml import etree

from corpusmith.core.errors import InputError, suggest
from corpusmith.core.language import Language
from corpusmith.morphology.lexicons.entries import SLOT, Clitic, Direction, LexiconEntry
from corpusmith.morphology.lexicons.markup import line_of, read_xml
from corpusmith.morphology.lexicons.tagsets import lexicon_tagset
from corpusmith.morphology.tagset import Tagset

MOST_PATHS = 2_000_000
"""The most forms that one entry or one paradigm may stand for."""

_DIRECTIONS = {None: Direction.BOTH, "LR": Direction.ANALYSIS, "RL": Direction.GENERATION}
_CLITICS = {"postblank": Clitic.BEFORE, "preblank": Clitic.AFTER}
# <a/> and <d/> only wake the post-generator, and <m/> is a morpheme boundary.
_SYMBOLS = {"b": " ", "j": "+", "g": "#", "a": "", "d": "", "m": ""}
_TAGS = re.compile(r"<([^<>]+)>")
_READING = re.compile(r"(.[^<]*)((?:<[^<>]+>)*)", re.DOTALL)
_QUEUE = re.compile(r"#([^<+]*)")


class _Path(NamedTuple):
    surface: str
    lexical: str
    direction: Direction
    patterns: tuple[str, ...] = ()
    weight: float = 0.0


def read_dix(path: Path, language: Language | None = None) -> Iterator[LexiconEntry]:
    """Every form of every section, with its paradigms expanded, and the lightest first."""
    root = read_xml(path)
    if root.find("section") is None:
        raise InputError(path, "an Apertium dictionary has a <section>; this file has none.")
    tags = lexicon_tagset("apertium", language)
    expander = _Expander(path)
    # In the file's order: a paradigm may use only those above it, so none can contain itself.
    for paradigm in root.iterfind("pardefs/pardef"):
        expander.define(paradigm)
    paths: Iterable[tuple[_Path, Clitic]] = (
        (each, _CLITICS.get(section.get("type", ""), Clitic.NO))
        for section in root.iterfind("section")
        for element in section.iterfind("e")
        for each in expander.paths(element)
    )
    if root.find(".//e[@w]") is not None:
        paths = sorted(paths, key=lambda pair: pair[0].weight)
    for (surface, lexical, direction, patterns, _), clitic in paths:
        if surface and lexical:
            yield LexiconEntry(surface, *parse_reading(lexical, tags), direction, patterns, clitic)


def parse_reading(reading: str, tags: Tagset) -> tuple[str, str, str, str]:
    """The lemma, UPOS, features and gloss of a reading such as ``take<vblex><inf># out``.

    Of words joined by ``+``, the first gives the lemma and the features.
    """
    parsed = _READING.match(reading)
    assert parsed
    lemma, own, rest = parsed[1], parsed[2], reading[parsed.end() :]
    if "#" in lemma[1:]:
        lemma = lemma[0] + lemma[1:].replace("#", "")
    if queue := _QUEUE.search(rest):
        lemma, rest = lemma + queue[1], rest.replace(queue[0], "")
    gloss = (own + rest).replace("><", ".").replace("<", "/").replace(">", "")
    return lemma, *tags.universal(_TAGS.findall(own)), gloss.removeprefix("/")


def read_equivalents(dictionary: Path) -> dict[str, str]:
    """From the .acx file beside a dictionary: the letters that each letter may stand for."""
    stem = dictionary.name.partition(".dix")[0]
    beside = (dictionary.with_name(stem + ending) for ending in (".acx", ".acx.gz"))
    equivalents: dict[str, str] = {}
    if path := next((path for path in beside if path.is_file()), None):
        for letter in read_xml(path).iterfind("char"):
            for other in letter.iterfind("equiv-char"):
                written = other.get("value", "")
                equivalents[written] = equivalents.get(written, "") + letter.get("value", "")
    return equivalents


class _Expander:
    def __init__(self, file: Path) -> None:
        self._file = file
        self._paradigms: dict[str, list[_Path]] = {}

    def define(self, paradigm: etree._Element) -> None:
        paths: list[_Path] = []
        for entry in paradigm.iterfind("e"):
            paths += self.paths(entry)
            self._check_size(len(paths), paradigm)
        self._paradigms.setdefault(paradigm.get("n", ""), []).extend(paths)

    def paths(self, entry: etree._Element) -> list[_Path]:
        if entry.get("i") == "yes" or entry.get("alt"):
            return []
        direction = _DIRECTIONS.get(entry.get("r"))
        if direction is None:
            raise self._fault(entry, f'r is "LR" or "RL", not "{entry.get("r")}".')
        # As lt-comp does when no variant is chosen. An entry with v serves both ways.
        if entry.get("vl"):
            direction &= Direction.ANALYSIS
        if entry.get("vr"):
            direction &= Direction.GENERATION
        paths = [_Path("", "", direction, (), self._weight(entry))]
        for part in entry:
            endings = self._alternatives(part)
            self._check_size(len(paths) * len(endings), entry)
            paths = [
                _Path(
                    surface + more, lexical + tags, way & other_way, slots + others, weight + added
                )
                for surface, lexical, way, slots, weight in paths
                for more, tags, other_way, others, added in endings
                if way & other_way
            ]
        return paths

    def _weight(self, entry: etree._Element) -> float:
        with suppress(ValueError):
            if math.isfinite(weight := float(entry.get("w") or 0)):
                return weight
        raise self._fault(entry, f'w is a number such as 1.5, not "{entry.get("w")}".')

    def _alternatives(self, part: etree._Element) -> list[_Path]:
        if part.tag == "par":
            name = part.get("n", "")
            if name not in self._paradigms:
                hint = suggest(name, self._paradigms)[:200]
                raise self._fault(part, f'no paradigm "{name}" is defined above. {hint}')
            return self._paradigms[name]
        if part.tag == "re":
            return [_Path(SLOT, SLOT, Direction.BOTH, (self._pattern(part),))]
        if part.tag in ("i", "ig"):
            text = self._text(part)
            return [_Path(text, "#" * (part.tag == "ig") + text, Direction.BOTH)]
        left, right = part.find("l"), part.find("r")
        if part.tag != "p" or left is None or right is None:
            cause = "an entry is made of <i>, <par>, <re>, and <p> with <l> and <r>."
            raise self._fault(part, cause)
        return [_Path(self._text(left), self._text(right), Direction.BOTH)]

    def _text(self, element: etree._Element) -> str:
        pieces = [element.text or ""]
        for child in element:
            if child.tag != "s" and child.tag not in _SYMBOLS:
                raise self._fault(child, f"<{child.tag!s}> cannot stand in <{element.tag!s}>.")
            symbol = _SYMBOLS.get(str(child.tag), f"<{child.get('n')}>")
            pieces += symbol, self._text(child), child.tail or ""
        return "".join(pieces)

    def _pattern(self, element: etree._Element) -> str:
        # To lttoolbox, a backslash only quotes, and . ^ $ { } are ordinary characters.
        pattern = re.sub(
            r"\\(.)|(\[\^)|([.^${}])",
            lambda found: found[2] or re.escape(found[1] or found[3]),
            element.text or "",
        )
        try:
            regex.compile(pattern)
        except regex.error as error:
            raise self._fault(element, f"this is not a regular expression: {error}.") from None
        return pattern

    def _check_size(self, paths: int, element: etree._Element) -> None:
        if paths > MOST_PATHS:
            cause = f"this stands for over {MOST_PATHS:,} forms. Use the file that lt-comp makes."
            raise self._fault(element, cause)

    def _fault(self, element: etree._Element, cause: str) -> InputError:
        return InputError(self._file, cause, line_of(element))
