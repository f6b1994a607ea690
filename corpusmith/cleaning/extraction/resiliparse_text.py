"""The main text by Resiliparse: far quicker than the careful way, and less exact."""

import html
import re
from collections.abc import Iterator
from typing import Any

from corpusmith.cleaning.extraction.blocks import CONTROLS
from corpusmith.cleaning.extraction.plain_text import ends_sentence
from corpusmith.core.document import Drop, Paragraph, ParagraphKind
from corpusmith.core.reasons import CAPTION, OUTSIDE_MAIN_TEXT

_TAG = re.compile(r"<(/?)(\w+)[^>]*>")
_KINDS: dict[str, ParagraphKind] = {"li": "item", **{f"h{level}": "head" for level in range(1, 7)}}


def fast_paragraphs(page: str) -> list[Paragraph]:
    from resiliparse.parse.html import HTMLTree

    tree = HTMLTree.parse(page)
    return _extract(tree, main_content=True) or _extract(tree, main_content=False)


def fast_text(page: str) -> tuple[list[Paragraph], list[Drop]]:
    """The main text, and the page's other lines. Resiliparse gives no reasons.

    The page is parsed once and walked twice, as only the whole text shows what the main one lacks.
    """
    from resiliparse.parse.html import HTMLTree

    tree: Any = HTMLTree.parse(page)
    everything = _extract(tree, main_content=False)
    main = list(_uncut(_extract(tree, main_content=True), everything)) or everything
    kept = {paragraph.text for paragraph in main}
    removed = [Drop(OUTSIDE_MAIN_TEXT, "", p.text) for p in everything if p.text not in kept]
    # It leaves figures out of both.
    figures = tree.document.query_selector_all("figure")
    captions = (" ".join(figure.text.split()) for figure in figures)
    removed += [Drop(CAPTION, "", caption) for caption in captions if caption]
    return main, removed + list(_in_controls(tree, {paragraph.text for paragraph in everything}))


def _in_controls(tree: Any, shown: set[str]) -> Iterator[Drop]:
    """The words in form controls and embedded media, which Resiliparse passes over."""
    for code in tree.document.query_selector_all("script, style"):
        code.decompose()
    for element in tree.document.query_selector_all(", ".join(CONTROLS)):
        text = " ".join(element.text.split())
        if text and text not in shown:
            shown.add(text)
            yield Drop(CONTROLS[element.tag], "", text)


def _uncut(main: list[Paragraph], everything: list[Paragraph]) -> Iterator[Paragraph]:
    """The main text, with the words that a class name cost its sentences."""
    whole, kept = ({paragraph.text for paragraph in each} for each in (everything, main))
    by_ends = {_ends(it.text): it for it in everything if it.text not in kept}
    for paragraph in main:
        is_cut = paragraph.text not in whole and ends_sentence(paragraph.text)
        source = by_ends.get(_ends(paragraph.text), paragraph) if is_cut else paragraph
        letters = iter(source.text)
        yield source if is_cut and all(it in letters for it in paragraph.text) else paragraph


def _ends(text: str) -> tuple[str, str]:
    return text.partition(" ")[0], text.rpartition(" ")[2]


def _extract(tree: Any, main_content: bool) -> list[Paragraph]:
    from resiliparse.extract.html2text import extract_plain_text

    marked_up = extract_plain_text(
        tree,
        preserve_formatting="minimal_html",
        main_content=main_content,
        list_bullets=False,
        alt_texts=False,
        comments=False,
    )
    return _paragraphs(marked_up)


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
