"""Chooses the blocks that are a page's main text."""

import warnings

from corpusmith.cleaning.extraction.blocks import Block, Element, blocks_of

with warnings.catch_warnings():
    # Its downloader, which is not used here, asks for SOCKS support.
    warnings.filterwarnings("ignore", "SOCKS support")
    import trafilatura


def main_blocks(tree: Element, title: str) -> list[Block]:
    found = trafilatura.bare_extraction(tree, include_comments=False, fast=True)
    chosen = "".join("".join(found.body.itertext()).split()) if found else ""
    return [block for block in blocks_of(tree) if "".join(block.text.split()) in chosen]
