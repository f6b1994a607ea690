"""The characters and widths of a font's glyphs. A glyph that names no character is UNKNOWN."""

import re
from statistics import median

from playa.font import CIDFont, Font, SimpleFont, Type3Font
from playa.pdftypes import PSLiteral

UNKNOWN = "\ufffd"
BULLET = "•"

_NO_CHARACTER = re.compile(
    "[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\uf8ff\ufffe\uffff\U000f0000-\U0010ffff]"
)
_LEGACY_FAMILIES = re.compile(
    r"(preeti|kantipur|pcs.?nepali|sagarmatha|kruti.?dev|devlys|(walkman.?)?chanakya|shusha"
    r"|shree.?(dev|guj|tam|tel|kan|mal|ban)|(dv|ml|kn|tl|gj)b?w?-tt|(?-i:\w+[a-z]MJ\b)|bamini|nudi.?(\d|akshar)"
    r"|anmol.?lipi|gurbani.?akhar|fm.?(abhaya|malithi)|limon|zawgyi|win.?innwa|ge.?ez.?[12]\b"
    r"|acad.?(nusx|mtavr)|noorin\d)",
    re.IGNORECASE,
)
"""Fonts from before Unicode, which draw one script's letters at the codes of other characters."""

_PICTURE_FAMILIES = re.compile("wingdings|webdings|dingbats", re.IGNORECASE)
"""Their glyphs have the codes of letters, and nearly always serve as bullets."""
_CORRECTIONS = {"\uf0b7": BULLET, **{alef + "ل": "ل" + alef for alef in "اأإآ"}}
"""The bullet of the font Symbol, and the ligature lam-alef when it is named from left to right."""


class FontTable(dict[tuple[int, str], tuple[str, float]]):
    """From a glyph's code and the parser's reading of it to its text and its advance in ems."""

    def __init__(self, font: Font) -> None:
        self._font = font
        family = font.basefont.rpartition("+")[2]
        self._is_legacy = bool(_LEGACY_FAMILIES.match(family))
        self._has_pictures = bool(_PICTURE_FAMILIES.search(family))
        self.em = _em(font)

    def __missing__(self, glyph: tuple[int, str]) -> tuple[str, float]:
        code, text = glyph
        if text == chr(code):
            text = self._checked(code)
        text = _CORRECTIONS.get(text, text)
        if self._has_pictures and not text.isspace() and not "\u2190" <= text < "\u2c00":
            text = BULLET
        if not text or (self._is_legacy and not text.isspace()):
            text = UNKNOWN
        advance = -self._font.vdisp(code) if self._font.vertical else self._font.hdisp(code)
        self[glyph] = _NO_CHARACTER.sub(UNKNOWN, text), advance
        return self[glyph]

    def _checked(self, code: int) -> str:
        """The parser gives a glyph's own code for its character when the font names none."""
        font = self._font
        if isinstance(font, CIDFont):
            if font.tounicode is None:
                is_identity = isinstance(font.spec.get("ToUnicode"), PSLiteral)
                return chr(code) if is_identity or font.unicode_map else ""
            codes = (code.to_bytes(2), code.to_bytes(2).lstrip(b"\0"))
            return chr(code) if any(each in font.tounicode.bytes2unicode for each in codes) else ""
        if isinstance(font, SimpleFont) and font.tounicode:
            is_named = bytes([code]) in font.tounicode.bytes2unicode or code in font.encoding
            return chr(code) if is_named else ""
        return chr(code)


def _em(font: Font) -> float:
    """Bitmap fonts have units of their own. An ordinary letter is half an em wide."""
    if not isinstance(font, Type3Font):
        return 1
    usual = median([abs(font.hdisp(code)) for code, width in font.widths.items() if width] or [0.5])
    return 1 if 0.25 < usual < 1.2 else 2 * usual
