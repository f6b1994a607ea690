"""Removes the sentences in which something could not be rendered.

A template that nobody has described may be a date, a name or a number, and its sentence is then
not the sentence that was written. In rendered text such a hole is its name between two control
characters. A hole between sentences costs nothing, and one in brackets costs only the brackets.
"""

import re

from corpusmith.core.document import Drop
from corpusmith.core.reasons import HOLE, TEMPLATE

_OPEN, _CLOSE = "\x04", "\x05"
HOLES = re.compile(f"{_OPEN}([^{_CLOSE}]*){_CLOSE}")
_ANY = f"{_OPEN}[^{_CLOSE}]*{_CLOSE}"
_END = r"""[.!?…።፧؟۔।॥։།။។]["'”’»)\]]*"""
_SENTENCE = re.compile(rf"{_END}((?:{_ANY})*)(?:\s+|$)|[。！？]((?:{_ANY})*)|{_ANY}")
_ABBREVIATION = re.compile(r"(?:^|[\s.(])(?:[A-Za-zЀ-ӿ]|[A-ZА-Я][a-zа-я]|\d{1,2})\.$")
_BRACKETS = re.compile(r"\s*[(（][^()（）]*[)）]")


def hole(name: str) -> str:
    words = re.sub(r"[\x00-\x20()（）]+", " ", name).strip()
    return f"{_OPEN}{words[:80]}{_CLOSE}"


def whole_sentences(text: str, drops: list[Drop], removed: list[Drop]) -> str:
    """A paragraph without its holes. What goes with them is added to ``drops``."""
    if _OPEN not in text:
        return text

    def unless_holed(part: str) -> str:
        names = HOLES.findall(part)
        if names and any(map(str.isalnum, HOLES.sub("", part))):
            drops.append(Drop(HOLE, names[0], " ".join(HOLES.sub(r"\1", part).split())))
        else:
            removed.extend(Drop(TEMPLATE, "", name) for name in names)
        return "" if names else part

    text = _BRACKETS.sub(lambda found: unless_holed(found[0]), text)
    return "".join(map(unless_holed, _sentences(text)))


def _sentences(text: str) -> list[str]:
    """The text in pieces. In doubt two sentences are one, since half a sentence must not stay."""
    pieces, start = [], 0
    for end in _SENTENCE.finditer(text):
        if end[0].startswith(_OPEN) or text[end.end() : end.end() + 1].islower():
            continue
        notes = end.span(1) if end[1] is not None else end.span(2)
        if end.end() < len(text) and _ABBREVIATION.search(text[start : notes[0]][-5:]):
            continue
        pieces += [text[start : notes[0]], text[slice(*notes)], text[notes[1] : end.end()]]
        start = end.end()
    return [*pieces, text[start:]]
