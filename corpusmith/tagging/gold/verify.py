"""Finds the faults of a tagged file, and mends those that leave no doubt."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

import regex
from rapidfuzz.distance import DamerauLevenshtein

from corpusmith.core.errors import InputError
from corpusmith.core.progress import SILENT, Progress
from corpusmith.morphology.tagset import Tagset
from corpusmith.tagging.gold.notations import Layout, Notation, recognise
from corpusmith.tagging.gold.scanner import ScannedToken, scan
from corpusmith.tagging.gold.sentences import NOT_TAGGED, gold_lines
from corpusmith.tagging.gold.tagsets import are_universal, load_tagset

_PUNCTUATION = regex.compile(r"\p{P}+")
_SYMBOLS = frozenset("%‰&@#*§/\\_")
_FEATURES = regex.compile(r"_?|[^=|\s]+=[^=|\s]+(\|[^=|\s]+=[^=|\s]+)*")


class FaultKind(StrEnum):
    MALFORMED = "malformed"
    MISSING_TAG = "missing tag"
    DOUBLE_TAG = "double tag"
    UNKNOWN_TAG = "unknown tag"
    MULTIWORD_UNIT = "multiword unit"
    INCONSISTENT = "inconsistent"


@dataclass(frozen=True)
class Fault:
    """Something wrong with one token of a tagged file. Lines are counted from 1."""

    line: int
    kind: FaultKind
    words: str
    detail: str
    fix: str | None = None
    """The one tag that the word should have, where that is certain."""


@dataclass(frozen=True)
class Verification:
    """The number of words in a file, its faults in order of line, and its mended text."""

    words: int
    faults: list[Fault]
    mended: list[str]
    """The file's lines, with every safe fix made."""


def verify(
    path: Path,
    tagset: Tagset | None = None,
    columns: Sequence[str] | None = None,
    progress: Progress = SILENT,
) -> Verification:
    lines = gold_lines(path, progress)
    layout = recognise(lines, columns)
    if layout is None:
        raise InputError(path, NOT_TAGGED)
    sentences = scan(lines, layout)
    items = [item for sentence in sentences for item in sentence]
    checker = _TagChecker(items, tagset, layout)
    faults = list(_inconsistencies(sentences))
    # From the end, so that a fix does not move the places of those still to be made.
    for item in reversed(items):
        fix = checker.safe_tag(item)
        found = [
            Fault(item.line, kind, " ".join(item.words), detail, fix if fixable else None)
            for kind, detail, fixable in checker.faults(item)
        ]
        if fix and any(fault.fix for fault in found):
            lines[item.line - 1] = _with_tag(lines[item.line - 1], item, fix, layout)
        faults += reversed(found)
    faults.reverse()
    return Verification(len(items), sorted(faults, key=lambda fault: fault.line), lines)


class _TagChecker:
    def __init__(self, items: list[ScannedToken], tagset: Tagset | None, layout: Layout) -> None:
        self._counts = Counter(tag for item in items for tag in item.tags)
        if tagset is None and self._counts and are_universal(self._counts.elements()):
            tagset = load_tagset("upos")
        self._tagset, self._layout = tagset, layout
        marks = Counter(tag for item in items if _is_punctuation(item) for tag in item.tags)
        usual = marks.most_common(1)
        # Some tagsets have a tag for each mark; then there is no one tag to hold them to.
        has_one_tag = usual and usual[0][1] >= 0.75 * marks.total()
        self._punctuation = usual[0][0] if has_one_tag else None
        self._unknown = {tag: self._nearest(tag) for tag in self._counts if not self._is_known(tag)}

    def faults(self, item: ScannedToken) -> Iterator[tuple[FaultKind, str, bool]]:
        """Each fault's kind and description, and whether the right tag would mend it."""
        if item.malformed:
            yield FaultKind.MALFORMED, item.malformed, not item.cells and bool(item.words)
            if item.cells:
                return
        if "feats" in self._layout.columns:
            feats = item.cells[self._layout.columns.index("feats")]
            if not _FEATURES.fullmatch(feats):
                yield (
                    FaultKind.MALFORMED,
                    f'"{feats}" is not written as Name=Value|Name=Value',
                    False,
                )
        if len(item.words) > 1:
            yield (
                FaultKind.MULTIWORD_UNIT,
                f"{len(item.words)} words have one tag, or some have none",
                False,
            )
        if len(item.tags) != 1:
            kind = FaultKind.DOUBLE_TAG if item.tags else FaultKind.MISSING_TAG
            yield kind, " and ".join(item.tags) or "there is no tag", True
        yield from self._tag_faults(item)

    def _tag_faults(self, item: ScannedToken) -> Iterator[tuple[FaultKind, str, bool]]:
        for tag in dict.fromkeys(item.tags):
            if tag in self._unknown:
                where = f"not in the tagset {self._tagset.name}" if self._tagset else "very rare"
                near = f'; did you mean "{self._unknown[tag]}"?' if self._unknown[tag] else ""
                yield FaultKind.UNKNOWN_TAG, f'"{tag}" is {where}{near}', True
            elif self._punctuation not in (None, tag) and _is_punctuation(item):
                yield FaultKind.INCONSISTENT, f"{tag}, but punctuation is {self._punctuation}", True

    def safe_tag(self, item: ScannedToken) -> str | None:
        if self._punctuation and _is_punctuation(item):
            return self._punctuation
        tags = {self._respelled(tag) for tag in item.tags}
        return tags.pop() if len(tags) == 1 else None

    def _respelled(self, tag: str) -> str | None:
        """A wrong case or a stray mark is safe to mend; a wrong letter is not."""
        if tag not in self._unknown:
            return tag
        near = self._unknown[tag]
        return near if near and _bare(near) == _bare(tag) else None

    def _is_known(self, tag: str) -> bool:
        if self._tagset:
            return tag in self._tagset
        return self._counts[tag] > 2 or not self._nearest(tag)

    def _nearest(self, tag: str) -> str | None:
        if self._tagset:
            known = sorted(self._tagset.descriptions, key=lambda other: -self._counts[other])
        else:
            least = 10 * self._counts[tag]
            known = [other for other, count in self._counts.most_common() if count >= least]
        distances = {
            other: DamerauLevenshtein.distance(_bare(tag), _bare(other)) for other in known
        }
        near = (other for other in known if distances[other] <= 1)
        return min(near, key=distances.__getitem__, default=None)


def _bare(tag: str) -> str:
    return tag.strip("<>[]().,;:'\"").upper()


def _is_punctuation(item: ScannedToken) -> bool:
    word = " ".join(item.words)
    return bool(_PUNCTUATION.fullmatch(word)) and _SYMBOLS.isdisjoint(word)


def _inconsistencies(sentences: list[list[ScannedToken]]) -> Iterator[Fault]:
    """The same word between the same neighbours, with another tag than it has there elsewhere."""
    places: dict[tuple[str, str, str], list[ScannedToken]] = defaultdict(list)
    for sentence in sentences:
        forms = ["", *(" ".join(item.words).casefold() for item in sentence), ""]
        for at, item in enumerate(sentence):
            if len(item.tags) == 1 and len(sentence) > 1 and not _is_punctuation(item):
                places[forms[at], forms[at + 1], forms[at + 2]].append(item)
    for context, items in places.items():
        if len(counts := Counter(item.tags[0] for item in items)) == 1:
            continue
        [(usual, count)] = counts.most_common(1)
        example = next(item.line for item in items if item.tags[0] == usual)
        elsewhere = f"on line {example}" + (f" and {count - 1} more" if count > 1 else "")
        for item in items:
            if item.tags[0] != usual:
                detail = f'{item.tags[0]} in "{" ".join(context).strip()}", but {usual} {elsewhere}'
                yield Fault(item.line, FaultKind.INCONSISTENT, " ".join(item.words), detail)


def _with_tag(line: str, item: ScannedToken, tag: str, layout: Layout) -> str:
    if item.cells:
        cells = list(item.cells)
        cells[layout.tag_column] = tag
        if layout.separator in (",", ";"):
            cells = ['"' + cell.replace('"', '""') + '"' for cell in cells]
        return (layout.separator or " ").join(cells)
    start, end = item.tag_span
    written = f"/{tag}" if layout.notation is Notation.SLASHES else f" <{tag}>"
    return line[:start] + written + (" " if line[end : end + 1].strip() else "") + line[end:]
