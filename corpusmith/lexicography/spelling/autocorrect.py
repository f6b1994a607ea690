"""Corrects the sure misspellings of a paragraph, word for word."""

from collections.abc import Callable
from dataclasses import replace

import regex

from corpusmith.core.document import Paragraph
from corpusmith.text.words import WORD

# A word between spaces and punctuation: not a piece of an address, a number or a file name.
_FREE_WORD = regex.compile(
    rf"(?<=(?:^|\s)[\p{{P}}--[@#]]*){WORD.pattern}(?=\p{{P}}*(?:\s|$))", regex.V1
)
_SENTENCE_START = regex.compile(r"(?<=(?:^|\p{STerm}\p{P}*\s+)\p{P}*)")


def correct_paragraph(paragraph: Paragraph, correction: Callable[[str], str | None]) -> Paragraph:
    """A capital inside a sentence is a name's, and what is marked is left as it was written."""
    text = paragraph.text
    changes = [
        (found.start(), found.end(), right)
        for found in _FREE_WORD.finditer(text)
        if not found[0][0].isupper() or _SENTENCE_START.match(text, found.start())
        if not any(
            mark.start < found.end() and found.start() < mark.end for mark in paragraph.marks
        )
        if (right := correction(found[0])) and " " not in right
    ]
    if not changes:
        return paragraph

    def moved(position: int) -> int:
        return position + sum(len(new) - (end - at) for at, end, new in changes if end <= position)

    for start, end, right in reversed(changes):
        text = text[:start] + right + text[end:]
    marks = tuple(
        replace(mark, start=moved(mark.start), end=moved(mark.end)) for mark in paragraph.marks
    )
    return replace(paragraph, text=text, marks=marks, orig=paragraph.orig or paragraph.text)
