"""Tells words from what a faulty text layer makes of them.

A word is broken if it has a glyph that names no character, or is spelt as no script allows: it
starts with a combining mark, or has a vowel sign after a virama or twice over. It is suspect if it
has brackets or signs between its letters, as the text of fonts from before Unicode has. Program
code has those too, so they count only where they are many.
"""

from dataclasses import replace

import regex

from corpusmith.core.document import Drop, Paragraph
from corpusmith.corpora.extractors.pdf.fonts import UNKNOWN
from corpusmith.corpora.extractors.pdf.reasons import ILLEGIBLE

MOST_BROKEN = 0.2
"""The share of broken words above which a page or a paragraph is not kept."""
FEW_BROKEN = 0.02
"""The share above which a text is flagged."""

_BROKEN = regex.compile(
    rf"{UNKNOWN}[\w{UNKNOWN}]|\w{UNKNOWN}|^\p{{M}}"
    r"|\p{InSC=Virama}\p{InSC=Vowel_Dependent}|(?=\p{M})(\p{InSC=Vowel_Dependent})\1"
)
_SUSPECT = regex.compile(r"\p{L}[\]\[{}|;^~¡-¬®-³¶¸-¿×÷†‡‰]+\p{L}|\p{L}[\]}]$(?<![\[{].*)")
_MOST_SUSPECT = 0.25
_UNKNOWN_WORD = regex.compile(rf"[\w{UNKNOWN}]{{0,30}}{UNKNOWN}[\w{UNKNOWN}]{{0,30}}")
_LONGEST_WORD = 24


def broken_share(text: str) -> float:
    """Of the words. In scripts without spaces, a stretch of letters counts as several."""
    words = text.split()
    broken = sum(1 for word in words if not word.isascii() and _BROKEN.search(word))
    count = sum(1 + len(word) // _LONGEST_WORD for word in words)
    unknown = text.count(UNKNOWN) / (len(text) or 1)
    return max(broken / (count or 1), unknown if count > 3 else 0)


def is_legible(page: str) -> bool:
    words = len(page.split())
    is_legacy = words >= 10 and len(_SUSPECT.findall(page)) > _MOST_SUSPECT * words
    return not is_legacy and broken_share(page) <= MOST_BROKEN


def remove_illegible(paragraphs: list[Paragraph]) -> tuple[list[Paragraph], list[Drop]]:
    """Drops broken paragraphs. In the others, U+FFFD stands for each word with an unknown glyph."""
    kept, drops = [], []
    for paragraph in paragraphs:
        text = paragraph.text
        if broken_share(text) > MOST_BROKEN or not text.strip(f"{UNKNOWN} \n"):
            drops.append(Drop(ILLEGIBLE, "its glyphs do not give words", text))
            continue
        if UNKNOWN in text:
            words = _UNKNOWN_WORD.findall(text)
            drops += [Drop(ILLEGIBLE, "a glyph names no character", word) for word in words]
            # An unknown glyph that opens a paragraph is nearly always a bullet.
            text = _UNKNOWN_WORD.sub(UNKNOWN, text.removeprefix(f"{UNKNOWN} "))
        kept.append(replace(paragraph, text=text))
    return kept, drops
