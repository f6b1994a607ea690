"""Writes a paragraph piece by piece, with single spaces, and keeps its marks in their places."""

import unicodedata
from collections.abc import Mapping

from corpusmith.core.document import Mark, Paragraph, ParagraphKind, Region


class ParagraphBuilder:
    """One paragraph's text and marks, while a reader finds them; ``take`` starts the next.

    Positions count the characters of the finished text, which is NFC and has single spaces and none
    at either end. A space is written only when a word follows it, so no mark ends with one.
    """

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._marks: list[Mark] = []
        self._open: dict[str, tuple[int, Mapping[str, str]]] = {}
        self._length = 0
        self._owes_space = False
        self._rejoining = False

    @property
    def position(self) -> int:
        """Where the next word will start."""
        return self._length + self._owes_space

    def write(self, text: str) -> None:
        if text[:1].isspace() and self._length and not self._rejoining:
            self._owes_space = True
        if words := unicodedata.normalize("NFC", text).split():
            piece = " " * self._owes_space + " ".join(words)
            self._pieces.append(piece)
            self._length += len(piece)
            self._owes_space, self._rejoining = text[-1].isspace(), False

    def rejoin(self) -> None:
        """Let the next word go on from the last, whatever space stands between them."""
        self._owes_space, self._rejoining = False, True

    def point(self, name: str, attributes: Mapping[str, str], at: int | None = None) -> None:
        """Something that happens between words: here, unless an earlier position is given."""
        at = self._length if at is None else min(at, self._length)
        self._marks.append(Mark(name, at, at, attributes))

    def mark(self, name: str, start: int, attributes: Mapping[str, str] | None = None) -> None:
        """Mark all that has been written since ``start``."""
        if start < self._length:
            self._marks.append(Mark(name, start, self._length, attributes or {}))

    def last_word(self) -> int:
        """Where the last word starts."""
        return "".join(self._pieces).rfind(" ") + 1

    def begin(self, name: str, attributes: Mapping[str, str] | None = None) -> None:
        self.end(name)
        self._open[name] = self.position, attributes or {}

    def end(self, name: str) -> None:
        if found := self._open.pop(name, None):
            self.mark(name, *found)

    def take(self, kind: ParagraphKind = "", within: tuple[Region, ...] = ()) -> Paragraph | None:
        """The paragraph so far, unless nothing has been written. Open marks end with it."""
        for name in list(self._open):
            self.end(name)
        marks = tuple(sorted(self._marks, key=lambda mark: mark.start))
        text = "".join(self._pieces)
        self._pieces, self._marks, self._length, self._owes_space = [], [], 0, False
        return Paragraph(text, kind, within, marks) if text or marks else None
