"""Puts Indic and South-East Asian syllables from the order of drawing into Unicode's order.

Some vowel signs are drawn to the left of the consonants that they follow, and an initial r (reph)
is drawn over the syllable's end. Files with ActualText have Unicode's order already. A page is
taken to lack it when many such signs follow no consonant.
"""

import regex

REPHS = ("र्", "র্", "ৰ্", "ર્", "ର୍")
LOOSE_REPH = "\ue000"
"""Stands before a reph that was a glyph of its own. No glyph's text has private characters."""

_LEFT = r"[\p{InPC=Left}--\p{L}]"
_CONSONANT = r"\p{InSC=Consonant}\p{InSC=Nukta}?"
_STACKER = r"[\p{InSC=Virama}\p{InSC=Invisible_Stacker}]\u200d?"
_CONJUNCT = rf"{_CONSONANT}(?:{_STACKER}{_CONSONANT})*"
_MEDIALS = r"\p{InSC=Consonant_Medial}*"
_LEFT_R = "\u17d2\u179a|\u103c"
"""Khmer's subscript r and Burmese's medial r, which are drawn to the left too."""

_LEFT_SIGN = regex.compile(rf"(?V1){_LEFT}")
_STRAY_SIGN = regex.compile(
    r"(?V1)(?<![\p{InSC=Consonant}\p{InSC=Nukta}\p{InSC=Consonant_Medial}"
    rf"\p{{InSC=Register_Shifter}}\u200c\u200d]){_LEFT}"
)
_DRAWN_SYLLABLE = regex.compile(rf"(?V1)({_LEFT}+)({_LEFT_R})?({_CONJUNCT})({_MEDIALS})")
_DRAWN_REPH = regex.compile(rf"(?V1)({_CONJUNCT}\p{{M}}*){LOOSE_REPH}(..)")


def is_left_sign(text: str) -> bool:
    return bool(_LEFT_SIGN.fullmatch(text))


def in_spoken_order(lines: list[str]) -> list[str]:
    """The lines of one page."""
    page = "\n".join(lines)
    if page.isascii():
        return lines
    signs = len(_LEFT_SIGN.findall(page))
    if signs and len(_STRAY_SIGN.findall(page)) > 0.15 * signs:
        lines = [_DRAWN_SYLLABLE.sub(r"\3\2\4\1", line) for line in lines]
    if LOOSE_REPH in page:
        lines = [_DRAWN_REPH.sub(r"\2\1", line).replace(LOOSE_REPH, "") for line in lines]
    return lines
