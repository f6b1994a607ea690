"""Vertical files (VRT): a token a line with its attributes after tabs, and a tag a line.

Python sees each tag but no token: the lines between two tags stay one string, and a whole text's
tokens are split into columns at once.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, pairwise, zip_longest

from corpusmith.core.decoding import open_text
from corpusmith.core.document import MISSING, Document, Incoming, Span
from corpusmith.core.errors import InputError
from corpusmith.corpora.names import distinct
from corpusmith.corpora.readers.vertical_layout import Layout, find_layout
from corpusmith.corpora.readers.vertical_tags import Kind, Tag, parse_tag, unescape
from corpusmith.corpora.source import Source, TextKeys
from corpusmith.corpora.spans import (
    TOKENS_IN_A_SENTENCE,
    TOKENS_IN_A_TEXT,
    SpanCollector,
    in_order,
)

LONGEST_LINE = 1 << 20
MOST_COLUMNS = 100

_BLOCK = 1 << 18
_INDENT = re.compile(r"\n[ \t]+(?=<)")
_BREAKS = str.maketrans("\t\n\r", "   ")
_SENTENCE_END = re.compile(r"\n(?:[.!?…።؟।][^\n]*)?(?=\n)")
_KNOWN_TAGS = 10_000


def read_vertical(source: Source) -> Iterator[Incoming]:
    blocks = _blocks(source)
    first = next(blocks, "")
    parser = _Parser(source, find_layout(source, first))
    keys = TextKeys(source)
    for block in chain([first], blocks):
        yield from keys.all(parser.feed(block))
    parser.end_text()
    yield from keys.all(parser.finished)


def _blocks(source: Source) -> Iterator[str]:
    """Whole lines, each after a line feed and with none after it."""
    with open_text(source.path, source.options.encoding) as file:
        while block := file.read(_BLOCK):
            if not block.endswith("\n"):
                rest = file.readline(LONGEST_LINE)
                if len(rest) == LONGEST_LINE:
                    cause = f"has a line of over {LONGEST_LINE:,} characters: it is no vertical."
                    raise InputError(source.name, cause)
                block += rest
            block = "\n" + block.removesuffix("\n")
            yield _INDENT.sub("\n", block) if " <" in block else block


class _Parser:
    """Positions count lines, blank ones too, until a text is finished."""

    def __init__(self, source: Source, layout: Layout) -> None:
        self.source = source
        self.layout = layout
        self.finished: list[Document] = []
        self.runs: list[str] = []
        self.position = 0
        self.glued: list[int] = []
        self.spans = SpanCollector()
        self.holders: dict[str, dict[str, str]] = {}
        """The open text structures, with their attributes."""
        self.around: set[str] = set()
        """The structures that were open before the text was."""
        self.part = 1
        self.known: dict[str, Tag] = {}

    def feed(self, block: str) -> list[Document]:
        """Take whole lines, and return the texts that they complete."""
        untagged, *pieces = block.split("\n<")
        if untagged:
            self._add_lines(untagged[1:])
        known = self.known
        for piece in pieces:
            line, newline, lines = piece.partition("\n")
            tag = known.get(line) or self._parse(line)
            if tag is None:
                self._add_lines(f"<{piece}")
                continue
            self._apply(tag)
            if newline:
                self._add_lines(lines)
        finished, self.finished = self.finished, []
        return finished

    def _parse(self, line: str) -> Tag | None:
        tag = parse_tag(line)
        if tag and not tag.attributes and len(self.known) < _KNOWN_TAGS:
            self.known[line] = tag
        return tag

    def _add_lines(self, lines: str) -> None:
        is_long = self.position >= TOKENS_IN_A_TEXT
        if is_long and (rest := self._cut_between_tags(lines)) is not None:
            lines = rest
        self.runs.append(lines)
        self.position += lines.count("\n") + 1

    def _cut_between_tags(self, lines: str) -> str | None:
        """Cut a long text that has no tags to cut it at, and return the lines after the cut."""
        if self.position >= TOKENS_IN_A_TEXT + TOKENS_IN_A_SENTENCE:
            self._cut()
        elif not self.layout.has_sentences and (end := _SENTENCE_END.search(lines)):
            self.runs.append(lines[: end.end()])
            self.position += self.runs[-1].count("\n") + 1
            self._cut()
            return lines[end.end() + 1 :]
        return None

    def _apply(self, tag: Tag) -> None:
        kind, name, attributes = tag
        if name in self.layout.text_names and self._bounds_text(tag):
            self.end_text()
            self.holders.pop(name, None)
            if kind is Kind.START:
                self.holders[name] = attributes
            self.around = set(self.spans.open)
        elif name == "g":
            if self.position and kind is not Kind.END:
                self.glued.append(self.position - 1)
        elif kind is Kind.START:
            if self.position >= TOKENS_IN_A_TEXT and name in ("s", "p", "u", "sentence"):
                self.spans.end(name, self.position)
                self._cut()
            self.spans.start(name, self.position, attributes)
        elif kind is Kind.END:
            self.spans.end(name, self.position)
        elif kind is Kind.EMPTY:
            self.spans.add(name, Span(self.position, self.position, attributes))

    def _bounds_text(self, tag: Tag) -> bool:
        return tag.name == "text" or not self.holders or tag.name in self.holders

    def end_text(self) -> None:
        if self.holders:
            for name in self.spans.open.keys() - self.around:
                while self.spans.open[name]:
                    self.spans.end(name, self.position)
        self._cut()
        self.part = 1

    def _cut(self) -> None:
        body, length, glued = "\n".join(self.runs), self.position, self.glued
        self.runs, self.position, self.glued = [], 0, []
        spans = self.spans.take(length)
        if not body or body.isspace():
            return
        columns = _split_regular(body, length, self.layout.columns)
        if columns is None:
            rows = [[cell.strip(" ") for cell in line.split("\t")] for line in body.split("\n")]
            columns = self._split_ragged([row for row in rows if any(row)])
            spans, glued = self._without_blank_lines(rows, spans, glued)
        if "&" in body:
            columns = {name: _unescaped(values) for name, values in columns.items()}
        if "sentence" in spans and "s" not in spans:
            sentences = [Span(span.start, span.end) for span in spans["sentence"]]
            spans = in_order({**spans, "s": [span for span in sentences if span.end > span.start]})
        fields = {name: value for each in self.holders.values() for name, value in each.items()}
        if self.part > 1:
            fields["part"] = str(self.part)
        self.part += 1
        columns = {"word": columns["word"], **columns}
        self.finished.append(Document(fields, [], columns, sorted(set(glued)), spans))

    def _split_ragged(self, rows: list[list[str]]) -> dict[str, list[str]]:
        named = self.layout.columns
        if max(map(len, rows)) > MOST_COLUMNS:
            word = max(rows, key=len)[0][:40]
            cause = f"a line has over {MOST_COLUMNS} columns."
            raise InputError(self.source.name, cause, f'at the token "{word}"')
        values = list(zip_longest(*rows, fillvalue=""))
        while len(values) > len(named) and not any(values[-1]):
            values.pop()
        values += [("",) * len(rows)] * (len(named) - len(values))
        names = distinct([*named, *(f"col{n + 1}" for n in range(len(named), len(values)))])
        return {
            name: [cell or MISSING for cell in cells]
            for name, cells in zip(names, values, strict=True)
        }

    def _without_blank_lines(
        self, rows: list[list[str]], spans: dict[str, list[Span]], glued: list[int]
    ) -> tuple[dict[str, list[Span]], list[int]]:
        """Turn line numbers into token positions. With no tags, blank lines end sentences."""
        before = [0, *accumulate(any(row) for row in rows)]
        moved = {
            name: [Span(before[span.start], before[span.end], span.attributes) for span in found]
            for name, found in spans.items()
        }
        gaps = {before[line] for line, row in enumerate(rows) if not any(row)} - {0, before[-1]}
        if gaps and not self.layout.has_sentences and "s" not in moved:
            moved["s"] = [Span(*bounds) for bounds in pairwise([0, *sorted(gaps), before[-1]])]
        return in_order(moved), [before[line + 1] - 1 for line in glued if before[line + 1]]


def _split_regular(body: str, length: int, names: Sequence[str]) -> dict[str, list[str]] | None:
    """The columns, if every line has every cell and nothing to trim."""
    if " " in body and _has_loose_spaces(body):
        return None
    # With each line end made a cell of its own, one slice shows that all lines are equally long.
    stride = len(names) + 1
    cells = body.replace("\n", "\t\n\t").split("\t")
    is_regular = len(cells) == length * stride - 1 and all(cells)
    if not is_regular or cells[stride - 1 :: stride].count("\n") != length - 1:
        return None
    return {name: cells[number::stride] for number, name in enumerate(names)}


def _has_loose_spaces(body: str) -> bool:
    edges = (" \t", "\t ", " \n", "\n ")
    return body.startswith(" ") or body.endswith(" ") or any(edge in body for edge in edges)


def _unescaped(values: list[str]) -> list[str]:
    return [unescape(value).translate(_BREAKS) if "&" in value else value for value in values]
