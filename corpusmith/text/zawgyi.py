"""Zawgyi, a font encoding of Burmese that uses Unicode's Myanmar block with other meanings.

Zawgyi stores a syllable as it is drawn, with the vowel E and the medial R before their consonant,
and writes the asat with Unicode's virama. It is detected by sequences that only one of the two
encodings allows. The letters of Shan, Mon and Karen share their code points with Zawgyi's stacked
consonants, so no code point alone counts as a sign of Zawgyi. ICU's rules convert it.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import compress, pairwise
from typing import Any

import regex

from corpusmith.core.columns import EncodedColumn
from corpusmith.core.document import Document
from corpusmith.text.normalise import ZERO_WIDTH_SPACE, may_have, tidy

_MYANMAR = re.compile("[\u1000-\u109f]")
_CONSONANT = "\u1000-\u1021"
# What Zawgyi puts first in a syllable, and what it takes for a consonant, look-alikes included.
_FRONT = "\u1031\u103b\u107e-\u1084"
_BASE = _CONSONANT + "\u1025\u1029\u1040\u1047\u106a\u106b\u106e\u106f\u1086\u108f-\u1092\u1097"
_BACK = (
    "\u102b-\u1030\u1032-\u103a\u103c-\u103e\u105a\u1060-\u1069\u106c\u106d\u1070-\u107d\u1085"
    "\u1087-\u108e\u1093-\u1096"
)
_ONLY_ZAWGYI = re.compile(
    # E or medial R with no consonant before it.
    "(?:(?<![\u1000-\u109f\ua9e0-\ua9ff\uaa60-\uaa7f\u200b-\u200d\ufe00])"
    f"|(?<=[\u102b-\u1030\u1032\u1036-\u1039\u104a\u104b]))[\u1031\u103b][{_FRONT}]?[{_BASE}]"
    # A virama with no consonant to stack.
    f"|[{_CONSONANT}\u102c\u1025]\u1037?\u1039(?![{_CONSONANT}\u1027\u105a-\u105d\u1075-\u1081])"
)
_ONLY_UNICODE = re.compile(
    # E or medial Y with no consonant after it; medial H, which Zawgyi does not use.
    f"[\u1031\u103b](?![{_BASE}{_FRONT}])|\u103e"
    # An asat where Zawgyi's medial Y cannot stand.
    "|[\u1004\u100a\u101a\u1010\u1014\u102b\u102c\u105a\u1062\u1063\u107c]\u1037?\u103a|\u103a\u1038"
    # A consonant of Shan, Mon or Karen that begins a word, or has the vowel E after it.
    "|(?<![\u1000-\u109f])[\u105a-\u105d\u1061\u1065\u1066\u1075-\u107d]"
    f"|[\u107e-\u1084](?![{_BASE}\u1031])"
)
_SYLLABLE = re.compile(f"[{_FRONT}]*[^ {ZERO_WIDTH_SPACE}][{_BACK}]*")
_UNSTACKED = regex.compile(r"(?<!\u1039)[^\p{M}\s]")
_LEAST_SIGNS = 2
_MAJORITY = 3
"""How many signs of Zawgyi there must be for each sign of Unicode."""


def are_zawgyi(paragraphs: Sequence[str]) -> list[bool]:
    """For each paragraph of a text. One with too few signs of its own goes with the rest."""
    signs = [_signs(text) if _is_myanmar(text) else None for text in paragraphs]
    counted = [each for each in signs if each]
    is_usual = _is_clear(sum(each[0] for each in counted), sum(each[1] for each in counted))
    return [
        each is not None and (_is_clear(*each) or (is_usual and each[0] >= each[1]))
        for each in signs
    ]


def _is_myanmar(text: str) -> bool:
    return may_have(text, "\u1000") and bool(_MYANMAR.search(text))


def _signs(text: str) -> tuple[int, int]:
    return len(_ONLY_ZAWGYI.findall(text)), len(_ONLY_UNICODE.findall(text))


def _is_clear(zawgyi: int, unicode: int) -> bool:
    return zawgyi >= max(_LEAST_SIGNS, _MAJORITY * unicode)


def from_zawgyi(text: str) -> str:
    return tidy(_converter().transliterate(text))


def tokens_from_zawgyi(document: Document) -> Document | None:
    """A text that came as tokens, with each converted alone and kept in ``orig``.

    Its lemmas are judged apart from its words. None if no word is in Zawgyi.
    """
    if not _has_myanmar(document.words):
        return None
    words = _column_from_zawgyi(document, document.words)
    if words == list(document.words):
        return None
    columns: dict[str, Sequence[str]] = {**document.columns, "word": words}
    columns.setdefault("orig", list(document.words))
    if "lemma" in columns:
        columns["lemma"] = _column_from_zawgyi(document, columns["lemma"])
    return replace(document, columns=columns)


def _has_myanmar(values: Sequence[str]) -> bool:
    if isinstance(values, EncodedColumn):
        return b"\xe1" in values.encoded and bool(_MYANMAR.search(values.joined))
    return bool(_MYANMAR.search("".join(values)))


def _column_from_zawgyi(document: Document, values: Sequence[str]) -> list[str]:
    if not _has_myanmar(values):
        return list(values)
    glued, extents = set(document.glued), list(document.sentences())
    spaced = [value + " " * (at not in glued) for at, value in enumerate(values)]
    sentences = ["".join(spaced[start:end]) for start, end in extents]
    converted = list(values)
    for start, end in compress(extents, are_zawgyi(sentences)):
        converted[start:end] = [from_zawgyi(value) or value for value in values[start:end]]
    return converted


def zawgyi_originals(words: Sequence[str], original: str) -> list[str] | None:
    """The stretch of a Zawgyi paragraph that each token was converted from.

    Both encodings have their unstacked letters in the same order, so these are counted off. None
    if the tokens are no conversion of the paragraph.
    """
    if not _MYANMAR.search(original) or not any(map(_MYANMAR.search, words)):
        return None
    syllables = _SYLLABLE.findall(original)[::-1]
    stretches, owed = [], 0
    for before, word in pairwise([" ", *words]):
        owed += len(_UNSTACKED.findall(before[-1] + word, pos=1))
        stretch = ""
        while syllables and (owed > 0 or not _letters(syllables[-1])):
            owed -= _letters(syllables[-1])
            stretch += syllables.pop()
        stretches.append(stretch or word)
    return None if syllables or owed else stretches


@lru_cache(1 << 14)
def _letters(syllable: str) -> int:
    return len(_UNSTACKED.findall(from_zawgyi(syllable)))


@cache
def _converter() -> Any:
    import icu

    return icu.Transliterator.createInstance("Zawgyi-my")
