"""Vertical files (VRT): a token a line with its attributes after tabs, and a tag a line.

Python sees neither tokens nor plain sentence breaks one by one. The lines between two other tags
stay one string of UTF-8, and a whole text's tokens are split into columns at once. In a large file
``vertical_kernel`` splits each block in another thread, and the parser sees only what it leaves.
"""

import codecs
import re
from collections.abc import Iterator, Sequence
from functools import partial
from io import BufferedReader
from itertools import accumulate, chain, pairwise, repeat
from typing import cast

import numpy as np

from corpusmith.core.columns import EncodedColumn
from corpusmith.core.document import Document, Incoming, Span
from corpusmith.core.errors import InputError
from corpusmith.core.gc import keep_freed_memory
from corpusmith.core.lookahead import map_ahead
from corpusmith.corpora.readers.span_collector import (
    TOKENS_IN_A_SENTENCE,
    TOKENS_IN_A_TEXT,
    SpanCollector,
    in_order,
)
from corpusmith.corpora.readers.vertical_columns import (
    SplitBlock,
    TokenLines,
    rows_of,
    split_ragged,
    unescaped,
)
from corpusmith.corpora.readers.vertical_layout import (
    VerticalLayout,
    find_layout,
    is_tagged_with_spaces,
)
from corpusmith.corpora.readers.vertical_tags import Tag, TagKind, parse_tag
from corpusmith.corpora.source import Source, TextKeys
from corpusmith.text.decoding import open_text

LONGEST_LINE = 1 << 20
BYTES_BEFORE_COMPILING = 32 << 20
"""Loading Numba takes as long as splitting this much without it."""

_BLOCK = 1 << 17
_BLOCKS_AHEAD = 8
_INDENT = re.compile(rb"\n[ \t]+(?=<)")
_SENTENCE_END = re.compile(r"\n(?:(?:[.!?]|…|።|؟|।)[^\n]*)?(?=\n)".encode())
_KNOWN_TAGS = 10_000
_SENTENCE_TAGS = b"\n</s>\n<s>\n"
_BREAK = b"\n\0"
"""Stands for those two tags. Decoding has refused any file with a zero byte of its own."""
_START, _END, _EMPTY = TagKind.START, TagKind.END, TagKind.EMPTY
_SENTENCE = Tag(_START, "s", {})


def read_vertical(source: Source) -> Iterator[Incoming]:
    keep_freed_memory()
    blocks = _blocks(source)
    first = next(blocks, b"")
    if is_tagged_with_spaces(first.decode().split("\n", 400)[:400]):
        first, blocks = first.replace(b" ", b"\t"), (each.replace(b" ", b"\t") for each in blocks)
    layout = find_layout(source, first.decode())
    parser, keys = _Parser(source, layout), TextKeys(source)
    for block in _split_if_large(chain([first], blocks), source, layout):
        yield from keys.all(parser.feed(block))
    parser.end_text()
    yield from keys.all(parser.finished)


def _split_if_large(
    blocks: Iterator[bytes], source: Source, layout: VerticalLayout
) -> Iterator[bytes | SplitBlock]:
    """A compressed file may turn out to be large only while it is read."""
    stored, read = source.path.stat().st_size, 0
    while max(stored, read) <= BYTES_BEFORE_COMPILING or "s" in layout.text_names:
        if (block := next(blocks, None)) is None:
            return
        read += len(block)
        yield block
    from corpusmith.corpora.readers.vertical_kernel import split_block

    yield from map_ahead(partial(split_block, width=len(layout.columns)), blocks, _BLOCKS_AHEAD)


def _blocks(source: Source) -> Iterator[bytes]:
    """Whole lines in UTF-8, each after a line feed and with none after it."""
    with open_text(source.path, source.options.encoding) as file:
        rest = b"\n" + file.buffer.read(len(codecs.BOM_UTF8)).removeprefix(codecs.BOM_UTF8)
        for more in _pieces(cast(BufferedReader, file.buffer)):
            block = rest + more
            # A carriage return at the very end may yet be followed by a line feed.
            end = block.rfind(b"\n", 1) if b"\n" in more else block.rfind(b"\r", 1, -1)
            end = max(end - (block[end - 1 : end + 1] == b"\r\n"), 0)
            rest = block[end:]
            if len(rest) > LONGEST_LINE:
                cause = f"has a line of over {LONGEST_LINE:,} bytes: it is no vertical file."
                raise InputError(source.name, cause)
            if end:
                yield _tidy(block[:end])
        yield _tidy(rest).removesuffix(b"\n")


def _pieces(file: BufferedReader) -> Iterator[bytes]:
    """As reading a block at a time, which would lose the part of a block before a fault."""
    while True:
        parts, wanted = [], _BLOCK
        try:
            while wanted and (part := file.read1(wanted)):
                parts.append(part)
                wanted -= len(part)
        except InputError:
            yield b"".join(parts)
            raise
        if not parts:
            return
        yield b"".join(parts)


def _tidy(block: bytes) -> bytes:
    if b"\r" in block:
        block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return _INDENT.sub(b"\n", block) if _has_indent(block) else block


def _has_indent(block: bytes) -> bool:
    # Several times as fast as searching the bytes for each pair.
    codes = np.frombuffer(block, np.uint8)
    # Control characters and empty lines pass too, which costs only a needless search.
    return bool(((codes[1:] <= ord(" ")) & (codes[:-1] == ord("\n"))).any())


class _Parser:
    """Positions count lines, blank ones too, until a text is finished."""

    def __init__(self, source: Source, layout: VerticalLayout) -> None:
        self.source = source
        self.layout = layout
        self.finished: list[Document] = []
        self.lines = TokenLines()
        self.position = 0
        self.texts = 0
        self.glued: list[int] = []
        self.spans = SpanCollector()
        self.holders: dict[str, dict[str, str]] = {}
        """The open text structures, with their attributes."""
        self.around: set[str] = set()
        """The structures that were open before the text was."""
        self.unended: dict[str, tuple[int, dict[str, str]]] = {}
        """Those that a text's end has cut off, each with that text's number and its attributes."""
        self.crossing: set[str] = set()
        """Those that this file is known to continue from one text into the next."""
        self.part = 1
        self.known: dict[bytes, Tag] = {}

    def feed(self, block: bytes | SplitBlock) -> list[Document]:
        """Take whole lines, and return the texts that they complete."""
        if isinstance(block, bytes):
            self._feed_lines(block)
        elif self.position + len(block.bounds) + len(block.stops) >= TOKENS_IN_A_TEXT:
            # A long text may have to be cut.
            self._feed_lines(block.lines)
        else:
            self._feed_split(block)
        finished, self.finished = self.finished, []
        return finished

    def _feed_split(self, block: SplitBlock) -> None:
        done, broken = 0, 0
        for start, end, tokens, breaks in block.stops:
            if done < tokens or broken < breaks:
                self._add_split(block, done, tokens, block.breaks[broken:breaks])
            done, broken, line = tokens, breaks, block.lines[start:end]
            if line.startswith(b"<") and (tag := self.known.get(line[1:]) or self._parse(line[1:])):
                self._apply(tag)
            else:
                self._add_lines(b"\n" + line)
        self._add_split(block, done, len(block.bounds) - 1, block.breaks[broken:])

    def _add_split(self, block: SplitBlock, first: int, end: int, breaks: list[int]) -> None:
        shift = self.position - first
        if breaks:
            self._add_breaks([tokens + shift for tokens in breaks])
        if first < end:
            self.lines.add_split(block, first, end)
        self.position = end + shift

    def _feed_lines(self, block: bytes) -> None:
        untagged, *pieces = block.replace(_SENTENCE_TAGS, _BREAK + b"\n").split(b"\n<")
        self._add_sentences(untagged)
        for piece in pieces:
            line, newline, lines = piece.partition(b"\n")
            if tag := self.known.get(line) or self._parse(line):
                self._apply(tag)
                if newline:
                    self._add_sentences(newline + lines)
            else:
                self._add_sentences(b"\n<" + piece)

    def _parse(self, line: bytes) -> Tag | None:
        tag = parse_tag(line.decode())
        if tag and not tag.attributes and len(self.known) < _KNOWN_TAGS:
            self.known[line] = tag
        return tag

    def _add_sentences(self, lines: bytes) -> None:
        if b"\0" not in lines:
            self._add_lines(lines)
            return
        first, *whole, last = lines.split(_BREAK)
        self._add_lines(first)
        self.lines.add(*whole)
        lengths = map(bytes.count, whole, repeat(b"\n"))
        self._add_breaks(list(accumulate(lengths, initial=self.position)))
        self._add_lines(last)

    def _add_breaks(self, edges: list[int]) -> None:
        """At each of these positions one sentence ends and the next starts."""
        self.position = edges[0]
        self._end("s")
        self.spans.add_run("s", edges)
        self.position = edges[-1]
        self._apply(_SENTENCE)

    def _add_lines(self, lines: bytes) -> None:
        if self.position >= TOKENS_IN_A_TEXT:
            lines = self._cut_between_tags(lines)
        self.lines.add(lines)
        self.position += lines.count(b"\n")

    def _cut_between_tags(self, lines: bytes) -> bytes:
        """Cut a long text that has no tags to cut it at, and return the lines after the cut."""
        if self.position >= TOKENS_IN_A_TEXT + TOKENS_IN_A_SENTENCE:
            self._cut()
        elif not self.layout.has_sentences and (end := _SENTENCE_END.search(lines)):
            self.lines.add(lines[: end.end()])
            self.position += lines.count(b"\n", 0, end.end())
            self._cut()
            return lines[end.end() :]
        return lines

    def _apply(self, tag: Tag) -> None:
        kind, name, attributes = tag
        if name in self.layout.text_names and self._bounds_text(name):
            self.end_text()
            self.holders.pop(name, None)
            if kind is _START:
                self.holders[name] = attributes
            self.around = {name for name, stack in self.spans.open.items() if stack}
        elif name == "g":
            if self.position and kind is not _END:
                self.glued.append(self.position - 1)
        elif kind is _START:
            if self.position >= TOKENS_IN_A_TEXT and name in ("s", "p", "u", "sentence"):
                self.spans.end(name, self.position)
                self._cut()
            self.unended.pop(name, None)
            self.spans.start(name, self.position, attributes)
        elif kind is _END:
            self._end(name)
        elif kind is _EMPTY:
            self.spans.add(name, Span(self.position, self.position, attributes))

    def _end(self, name: str) -> None:
        """An end tag in a later text shows that it was not missing: the structure went on."""
        if name in self.unended:
            text, attributes = self.unended.pop(name)
            if text < self.texts:
                self.source.note(f"a <{name}> runs through whole texts, and is not kept in those.")
            if self.position and self.holders:
                self.source.note(f"a <{name}> that runs on into the next text is divided there.")
                self.crossing.add(name)
                self.spans.start(name, 0, attributes)
        self.spans.end(name, self.position)

    def _bounds_text(self, name: str) -> bool:
        return name == "text" or not self.holders or name in self.holders

    def end_text(self) -> None:
        if self.holders:
            for name in self.spans.open.keys() - self.around - self.crossing:
                while stack := self.spans.open[name]:
                    self.unended[name] = self.texts + 1, stack[-1][1]
                    self.spans.end(name, self.position)
        if self.position or self.spans.closed:
            self._cut()
        self.part = 1

    def _cut(self) -> None:
        lines, length, glued = self.lines, self.position, self.glued
        spans = self.spans.take(length)
        self.lines, self.position, self.glued = TokenLines(), 0, []
        names = self.layout.columns
        columns: dict[str, Sequence[str]] = {}
        if regular := lines.regular_columns(len(names)):
            for name, joined in zip(names, regular, strict=True):
                column = EncodedColumn(joined, length)
                columns[name] = unescaped(column) if b"&" in joined else column
        elif (body := lines.body()).strip(b" \t\n"):
            rows = rows_of(body)
            filled = [row for row in rows if any(row)]
            for name, values in split_ragged(filled, names, self.source.name).items():
                columns[name] = unescaped(values) if b"&" in body else values
            spans, glued = self._without_blank_lines(rows, spans, glued)
        else:
            return
        if "sentence" in spans and "s" not in spans:
            sentences = [Span(span.start, span.end) for span in spans["sentence"]]
            spans = in_order({**spans, "s": [span for span in sentences if span.end > span.start]})
        fields = {name: value for each in self.holders.values() for name, value in each.items()}
        if self.part > 1:
            fields["part"] = str(self.part)
        self.part += 1
        self.texts += 1
        columns = {"word": columns["word"], **columns}
        self.finished.append(Document(fields, [], columns, sorted(set(glued)), spans))

    def _without_blank_lines(
        self, rows: list[list[str]], spans: dict[str, list[Span]], glued: list[int]
    ) -> tuple[dict[str, list[Span]], list[int]]:
        """Turn line numbers into token positions. With no tags, blank lines end sentences."""
        before = list(accumulate(map(any, rows), initial=0))
        moved = {
            name: [Span(before[span.start], before[span.end], span.attributes) for span in found]
            for name, found in spans.items()
        }
        gaps = {before[line] for line, row in enumerate(rows) if not any(row)} - {0, before[-1]}
        if gaps and not self.layout.has_sentences and "s" not in moved:
            moved["s"] = [Span(*bounds) for bounds in pairwise([0, *sorted(gaps), before[-1]])]
        return in_order(moved), [before[line + 1] - 1 for line in glued if before[line + 1]]
