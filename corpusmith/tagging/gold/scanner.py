"""Reads tagged text as it stands, faults and all, for training and verifying alike."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import regex

from corpusmith.core.document import MISSING
from corpusmith.tagging.gold.notations import MARKUP, Layout, Notation, split_cells

_STOP = regex.compile(r"\p{Sentence_Terminal}+|::|፡፡")
_SENTENCE_MARKUP = re.compile(r"</?(s|p|u|text|doc|sentence)\b")
_BRACKET_PIECE = re.compile(
    r"(?P<markup></[^<>]{1,80}>|<[a-z][^<>=]{0,80}=[^<>]{1,500}>)"
    r"|<(?P<tag>[^<>\s]{1,40})>"
    r"|<\s?(?P<open>[A-Z][A-Z0-9:]{0,20})(?:\s?>|(?!\S))"
    r"|(?<!\S)(?P<close>[A-Z][A-Z0-9:]{0,20})>"
    r"|(?P<word>[^\s<]+|<)"
)


class ScannedToken(NamedTuple):
    """What should be one word and one tag."""

    line: int
    words: tuple[str, ...]
    tags: tuple[str, ...]
    tag_span: tuple[int, int] = (0, 0)
    """In running text, the characters from the word's end to the last tag's end."""
    malformed: str = ""
    """What is wrong with the way that it is written."""
    cells: Sequence[str] = ()


def scan(lines: Sequence[str], layout: Layout) -> list[list[ScannedToken]]:
    """The sentences. Where a file marks none, they end at line ends and full stops."""
    if layout.notation in (Notation.CONLLU, Notation.COLUMNS):
        items = _scan_columns(lines, layout)
        sentences = [list(filter(None, group)) for found, group in groupby(items, bool) if found]
        return list(_cut_at_stops(sentences[0])) if len(sentences) == 1 else sentences
    content = [(at, line) for at, line in enumerate(lines, 1) if not MARKUP.fullmatch(line)]
    if layout.notation is Notation.SLASHES:
        tags = _common(piece.rpartition("/")[2] for line in lines for piece in line.split())
        by_line = [list(_scan_slashes(at, line, tags)) for at, line in content]
    else:
        by_line = [_scan_brackets(at, line) for at, line in content]
    if all(len(items) <= 1 for items in by_line):
        blocks = (group for found, group in groupby(by_line, bool) if found)
        by_line = [[items[0] for items in block] for block in blocks]
    return [sentence for items in by_line for sentence in _cut_at_stops(items)]


def _cut_at_stops(items: list[ScannedToken]) -> Iterator[list[ScannedToken]]:
    start = 0
    for end, item in enumerate(items, 1):
        if end == len(items) or (item.words and _STOP.fullmatch(item.words[-1])):
            yield items[start:end]
            start = end


def _common(tags: Iterator[str]) -> set[str]:
    """What is surely a tag: it recurs in a tag's place, and has no lower-case letter."""
    return {tag for tag, count in Counter(tags).items() if count > 1 and tag.isupper()}


def _alternatives(tag: str, common: set[str]) -> tuple[str, ...]:
    """``N|V`` and the like are two tags, unless the tagset itself has such tags."""
    pieces = tuple(re.split(r"[|/,+ ]+", tag))
    if len(pieces) > 1 and common.issuperset(pieces):
        return pieces
    return () if tag in ("", MISSING) else (tag,)


def _scan_slashes(number: int, line: str, common: set[str]) -> Iterator[ScannedToken]:
    for piece in re.finditer(r"\S+", line):
        word, slash, tag = piece[0].rpartition("/")
        if not slash or piece[0] == "/":
            word, tag = piece[0], ""
        tags = _alternatives(tag, common)
        while (before := word.rpartition("/"))[0] and before[2] in common:
            word, tags = before[0], (before[2], *tags)
        span = (piece.start() + len(word), piece.end())
        malformed = "" if word else f'"{piece[0]}" is a tag without a word'
        yield ScannedToken(number, (word,) if word else (), tags, span, malformed)


def _scan_brackets(number: int, line: str) -> list[ScannedToken]:
    items: list[ScannedToken] = []
    words: list[re.Match[str]] = []
    for piece in _BRACKET_PIECE.finditer(line):
        if piece["word"]:
            words.append(piece)
        elif tag := piece["tag"] or piece["open"] or piece["close"]:
            if words:
                forms = tuple(word[0] for word in words)
                items.append(ScannedToken(number, forms, (), (words[-1].end(), 0)))
                words = []
            elif not items:
                continue
            last = items[-1]
            items[-1] = last._replace(
                tags=(*last.tags, tag),
                tag_span=(last.tag_span[0], piece.end()),
                malformed=last.malformed or _bracket_fault(piece, line),
            )
    return items + [
        ScannedToken(number, (word[0],), (), (word.end(), word.end())) for word in words
    ]


def _bracket_fault(piece: re.Match[str], line: str) -> str:
    if not piece["tag"]:
        return f'"{piece[0]}" is not written as <TAG>'
    following = line[piece.end() : piece.end() + 1].strip()
    return f"no space follows {piece[0]}" if following not in ("", "<") else ""


def _scan_columns(lines: Sequence[str], layout: Layout) -> Iterator[ScannedToken | None]:
    """None stands for the edge of a sentence."""
    is_conllu = layout.notation is Notation.CONLLU
    rows: list[tuple[int, list[str]]] = []
    for number, line in enumerate(lines[layout.header :], layout.header + 1):
        if MARKUP.fullmatch(line):
            rows += [(number, [])] if _SENTENCE_MARKUP.search(line) else []
        elif not _is_comment(line, layout):
            rows.append((number, split_cells(line, layout.separator)))
    column = layout.tag_column
    common = _common(cells[column] for _, cells in rows if len(cells) > column)
    for number, cells in rows:
        if not any(cells):
            yield None
        elif not (is_conllu and re.fullmatch(r"\d+[-.]\d+", cells[0])):
            yield _column_item(number, cells, layout, common)


def _is_comment(line: str, layout: Layout) -> bool:
    if layout.notation is Notation.CONLLU:
        return line.lstrip().startswith("#")
    return line.startswith("# ") and len(split_cells(line, layout.separator)) != len(layout.columns)


def _column_item(number: int, cells: list[str], layout: Layout, common: set[str]) -> ScannedToken:
    width, column = len(layout.columns), layout.tag_column
    while len(cells) > width and not cells[-1]:
        cells.pop()
    if width == 2 and column == 1 and len(cells) > 2:
        first_tag = len(cells) - 1
        while first_tag > 1 and cells[first_tag - 1] in common:
            first_tag -= 1
        cells = [" ".join(cells[:first_tag]), " ".join(cells[first_tag:])]
    malformed = ""
    if len(cells) != width and not len(cells) == column == width - 1:
        malformed = f"the line has {len(cells)} columns, not {width}"
    cells = (cells + [""] * width)[:width]
    word = cells[layout.columns.index("word")]
    words = (word,) if layout.notation is Notation.CONLLU else tuple(word.split())
    malformed = malformed or ("" if word else "the word is missing")
    return ScannedToken(
        number, words, _alternatives(cells[column], common), (0, 0), malformed, cells
    )
