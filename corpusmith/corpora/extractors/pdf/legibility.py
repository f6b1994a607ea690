"""Tells words from what a faulty text layer makes of them.

A word is broken if it has a glyph that names no character, or is spelt as no script allows: it
starts with a combining mark, or has a vowel sign after a virama or twice over. It is suspect if it
has brackets or signs between its letters, as the text of fonts from before Unicode has. Program
code has those too, so they count only where they are many.
"""

from dataclasses import replace

import regex

from corpusmith.core.document import Drop, Paragraph
from corpusmith.core.reasons import ILLEGIBLE
from corpusmith.corpora.extractors.pdf.fonts import UNKNOWN

_MOST_ON_A_PAGE = 0.1
_MOST_IN_A_PARAGRAPH = 0.2
"""The shares of broken words above which these are not kept."""
FEW_BROKEN = 0.02
"""The share of broken words above which a text is flagged."""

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
    return max(broken / (count or 1), unknown)


def is_legible(page: str) -> bool:
    words = len(page.split())
    is_legacy = words >= 10 and len(_SUSPECT.findall(page)) > _MOST_SUSPECT * words
    return not is_legacy and broken_share(page) <= _MOST_ON_A_PAGE


def remove_illegible(paragraphs: list[Paragraph]) -> tuple[list[Paragraph], list[Drop]]:
    """Drops broken paragraphs, and unknown symbols. U+FFFD is left for a word that is lost."""
    kept, drops = [], []
    for paragraph in paragraphs:
        text = paragraph.text
        if broken_share(text) > _MOST_IN_A_PARAGRAPH or not text.strip(f"{UNKNOWN} \n"):
            drops.append(Drop(ILLEGIBLE, "a paragraph's glyphs do not give words", text))
            continue
        if UNKNOWN in text:
            words = _UNKNOWN_WORD.findall(text)
            drops += [Drop(ILLEGIBLE, "a glyph names no character", word) for word in words]
            text = _UNKNOWN_WORD.sub(lambda word: UNKNOWN * bool(word[0].strip(UNKNOWN)), text)
        kept.append(replace(paragraph, text=text))
    return kept, drops
