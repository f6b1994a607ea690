"""Removes the line breaks that stand for no space.

Scripts without spaces break a line anywhere. Korean has spaces, but is often broken inside words
too. There the text itself is the evidence: within lines, does a space usually part these two
syllables, or else follow the first and precede the second?
"""

from collections import Counter
from dataclasses import replace

import regex

from corpusmith.core.document import Paragraph

_UNSPACED = r"[\p{Line_Break=SA}\p{Han}\p{Hiragana}\p{Katakana}\u0f0b\u3001\u3002\u30fc\uff0c]"
_JOINING_END = r"\S[፡–—\u05be]|[\w/]/|\u0dca\u200d"
"""The Ethiopic word space, dashes, the maqaf, a slash, and the first half of a Sinhala conjunct."""
_BREAK_WITHOUT_SPACE = regex.compile(
    rf"(?<={_UNSPACED})\n(?={_UNSPACED}|\p{{Tibetan}})|(?<={_JOINING_END})\n"
)
_KOREAN_PAIR = regex.compile(r"([가-힣])( ?)(?=([가-힣]))")
_KOREAN_BREAK = regex.compile(r"(?<=([가-힣]))\n(?=([가-힣]))")
_FEWEST_INSIDE_WORDS = 0.25
"""If a smaller share of breaks seems to be inside words, the text is broken at spaces only."""


def close_line_breaks(paragraphs: list[Paragraph]) -> list[Paragraph]:
    texts = [_BREAK_WITHOUT_SPACE.sub("", paragraph.text) for paragraph in paragraphs]
    whole = "\n\n".join(texts)
    if breaks := _KOREAN_BREAK.findall(whole):
        inside = _inside_words(set(breaks), whole)
        if sum(pair in inside for pair in breaks) > _FEWEST_INSIDE_WORDS * len(breaks):
            texts = [
                _KOREAN_BREAK.sub(lambda found: "" if found.groups() in inside else "\n", text)
                for text in texts
            ]
    return [replace(each, text=text) for each, text in zip(paragraphs, texts, strict=True)]


def _inside_words(pairs: set[tuple[str, str]], text: str) -> set[tuple[str, str]]:
    """Naive Bayes on each syllable, unless the pair itself has been seen."""
    seen: Counter[tuple[str, str, str]] = Counter()
    for first, space, second in _KOREAN_PAIR.findall(text):
        seen.update([(first, space, second), (first, space, ""), ("", space, second)])

    def odds(first: str, second: str) -> float:
        return (seen[first, "", second] + 0.5) / (seen[first, " ", second] + 0.5)

    def is_inside(first: str, second: str) -> bool:
        both = odds(first, second)
        return both > 1 if both != 1 else odds(first, "") * odds("", second) > 1

    return {pair for pair in pairs if is_inside(*pair)}
