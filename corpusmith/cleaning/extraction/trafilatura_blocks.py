"""Which of a page's blocks trafilatura takes for its main text."""

import warnings
from collections.abc import Iterator, Sequence

from corpusmith.cleaning.extraction.blocks import Block, Element
from corpusmith.cleaning.extraction.plain_text import ends_sentence

with warnings.catch_warnings():
    # Its downloader, which is not used here, asks for SOCKS support.
    warnings.filterwarnings("ignore", "SOCKS support")
    import trafilatura

_PROBE = 30
"""Characters by which a block is recognised, since trafilatura may have cut something from it."""


def proposed_blocks(tree: Element, blocks: Sequence[Block]) -> set[Block]:
    """The tree is changed."""
    for block in blocks:
        if block.element.tag == "p" and ends_sentence(block.text):
            # Or a class such as "share" would cut words out, and the block would not be recognised.
            for span in block.element.iter("span"):
                span.attrib.clear()
    return set(_recognised(blocks, _pieces(tree)))


def without_spaces(text: str) -> str:
    return "".join(text.split())


def _pieces(tree: Element) -> list[str]:
    found = trafilatura.bare_extraction(tree, include_comments=False, fast=True)
    return (
        [*map(str, found.body.itertext())]
        if isinstance(found, trafilatura.settings.Document)
        else []
    )


def _recognised(blocks: Sequence[Block], pieces: Sequence[str]) -> Iterator[Block]:
    lines = [without_spaces(piece) for piece in pieces]
    whole, short_lines = "".join(lines), set(lines)
    place, used = 0, set()
    for block in blocks:
        text = without_spaces(block.text)
        if whole.startswith(text, place):
            place += len(text)
        elif text in used:
            continue
        elif len(text) < _PROBE:
            if text not in short_lines:
                continue
        elif (found := _find(whole, text[-_PROBE:], place)) >= 0:
            place = found + _PROBE
        elif text[:_PROBE] not in whole:
            continue
        used.add(text)
        yield block


def _find(whole: str, probe: str, place: int) -> int:
    found = whole.find(probe, place)
    return found if found >= 0 else whole.find(probe, 0, place + _PROBE)
