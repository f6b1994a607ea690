"""Writes small PDFs in which the test decides what each glyph says and where it stands."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Shown:
    """Glyphs from left to right, each half an em wide. A glyph None names no character."""

    glyphs: object
    x: float = 50
    y: float = 100
    """From the top of the page."""
    size: float = 10
    actual: str | None = None
    turn: str = "1 0 0 1"
    mode: int = 0


def _utf16(text):
    return text.encode("utf-16-be").hex()


def _stream(text):
    return f"<< /Length {len(text)} >>\nstream\n{text}\nendstream"


def _content(page, codes):
    for shown in page:
        glyphs = "".join(f"{codes[glyph]:04x}" for glyph in shown.glyphs)
        place = f"{shown.turn} {shown.x} {800 - shown.y} Tm"
        drawn = f"BT /F {shown.size} Tf {shown.mode} Tr {place} <{glyphs}> Tj ET"
        if shown.actual is not None:
            drawn = f"/Span << /ActualText <feff{_utf16(shown.actual)}> >> BDC {drawn} EMC"
        yield drawn


def write_pdf(*pages, font="Plain", no_width=(), encoding="Identity-H"):
    """The file has no table of objects, which readers rebuild."""
    glyphs = dict.fromkeys(glyph for page in pages for shown in page for glyph in shown.glyphs)
    codes = {glyph: code for code, glyph in enumerate(glyphs, 65)}
    named = [f"<{code:04x}> <{_utf16(glyph)}>" for glyph, code in codes.items() if glyph]
    widths = " ".join(f"{codes[glyph]} [0]" for glyph in no_width)
    kids = " ".join(f"{6 + 2 * number} 0 R" for number in range(len(pages)))
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>",
        f"<< /Type /Font /Subtype /Type0 /BaseFont /{font} /Encoding /{encoding} "
        "/DescendantFonts [4 0 R] /ToUnicode 5 0 R >>",
        f"<< /Type /Font /Subtype /CIDFontType2 /BaseFont /{font} /DW 500 /W [{widths}] "
        f"/FontDescriptor << /FontName /{font} >> >>",
        _stream(
            "begincmap 1 begincodespacerange <0000> <ffff> endcodespacerange "
            f"{len(named)} beginbfchar {' '.join(named)} endbfchar endcmap"
        ),
    ]
    for page in pages:
        objects.append(
            "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] "
            f"/Resources << /Font << /F 3 0 R >> >> /Contents {len(objects) + 2} 0 R >>"
        )
        objects.append(_stream("\n".join(_content(page, codes))))
    body = "".join(f"{number} 0 obj\n{text}\nendobj\n" for number, text in enumerate(objects, 1))
    return f"%PDF-1.7\n{body}trailer\n<< /Root 1 0 R >>\n%%EOF\n".encode()
