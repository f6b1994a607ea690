"""The main text by Resiliparse: far quicker than the careful way, and less exact."""

import html
import re

from corpusmith.core.document import Paragraph, ParagraphKind

_TAG = re.compile(r"<(/?)(\w+)[^>]*>")
_KINDS: dict[str, ParagraphKind] = {"li": "item", **{f"h{level}": "head" for level in range(1, 7)}}


def fast_paragraphs(page: str) -> list[Paragraph]:
    from resiliparse.extract.html2text import extract_plain_text
    from resiliparse.parse.html import HTMLTree

    tree = HTMLTree.parse(page)
    for main_content in (True, False):
        marked_up = extract_plain_text(
            tree,
            preserve_formatting="minimal_html",
            main_content=main_content,
            list_bullets=False,
            alt_texts=False,
            comments=False,
        )
        if paragraphs := _paragraphs(marked_up):
            return paragraphs
    return []


def _paragraphs(marked_up: str) -> list[Paragraph]:
    pieces = ["/", "", *_TAG.split(marked_up)]
    paragraphs = []
    kind: ParagraphKind = ""
    for closing, tag, text in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
        if tag in _KINDS:
            kind = "" if closing else _KINDS[tag]
        lines = (" ".join(html.unescape(line).split()) for line in text.split("\n"))
        paragraphs += [Paragraph(line, kind) for line in lines if line]
    return paragraphs
