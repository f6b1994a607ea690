"""Chooses the blocks that are a page's main text.

trafilatura says where the text is. Its choice is laid over the page's own blocks, and corrected
by their shape and place. Nothing here depends on the words of a language.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from corpusmith.cleaning.extraction.blocks import Block, Element, blocks_of
from corpusmith.cleaning.extraction.boilerplate import (
    LONGEST_NOTICE,
    in_landmark,
    is_boilerplate,
    prose_in_elements,
    remove_boilerplate,
    strip_non_text,
)
from corpusmith.cleaning.extraction.plain_text import ends_sentence
from corpusmith.cleaning.extraction.trafilatura_blocks import proposed_blocks, without_spaces
from corpusmith.text.normalise import tidy

_BODY_SHARE = 0.8
_LINK_SHARE = 0.7
_LEAD_BLOCKS = 8
_LONGEST_COPYRIGHT = 200
_PARAGRAPHS = frozenset({"p", "ul", "ol", "li", "blockquote", "pre"})


def main_blocks(tree: Element, title: str) -> list[Block]:
    """The main text in the page's order, under its headline. The tree is changed."""
    strip_non_text(tree)
    every_block = blocks_of(tree)
    blocks = remove_boilerplate(tree, every_block)
    proposed = proposed_blocks(tree, blocks)
    proposed |= _missed_paragraphs(blocks, proposed)
    chosen = list(_drop_repeated_blocks(_fill_gaps(tree, blocks, proposed, title)))
    if any(block.prose for block in chosen):
        chosen = _without_labels(_without_notices(chosen), every_block)
    if sum(block.prose for block in chosen) < LONGEST_NOTICE and all(map(in_landmark, chosen)):
        return []
    return _under_headline(chosen, every_block, title)


def _under_headline(chosen: list[Block], every_block: Sequence[Block], title: str) -> list[Block]:
    """The headline comes first and once, wherever the layout has it."""
    copies = [block for block in every_block if _is_headline(block, title)]
    headline = next((block for block in copies if block.kind == "head"), None)
    if headline is None:
        return chosen
    return [headline, *(block for block in chosen if block not in copies)]


def _is_headline(block: Block, title: str) -> bool:
    return abs(len(block.text) - len(title)) < 10 and tidy(block.text) == title


def _missed_paragraphs(blocks: Sequence[Block], proposed: set[Block]) -> set[Block]:
    """The page's longest run of paragraphs, if it far outweighs what was proposed."""
    runs: Counter[Element] = Counter()
    for block in blocks:
        if block.prose:
            runs[block.element.getparent()] += block.prose
    holder, size = runs.most_common(1)[0] if runs else (None, 0)
    if holder is None or size < 2 * sum(block.prose for block in proposed):
        return set()
    for outer in (holder, *holder.iterancestors()):
        if is_boilerplate(outer) and outer.find(".//h1") is None:
            return set()
    inside = set(holder.iter())
    return {block for block in blocks if block.element in inside}


def _fill_gaps(
    tree: Element, blocks: Sequence[Block], proposed: set[Block], title: str
) -> Iterator[Block]:
    """Fill the gaps in the body of the text, and cut off what follows it."""
    body = set(_body(tree, proposed).iter())
    core = [n for n, b in enumerate(blocks) if b.prose and b in proposed and b.element in body]
    if not core:
        unlinked = [block for block in blocks if block.linked < _LINK_SHARE]
        unlinked = [block for block in unlinked if block.prose or not in_landmark(block)]
        yield from [block for block in unlinked if block in proposed] or unlinked
        return
    first, last = core[0], core[-1]
    above = range(max(first - _LEAD_BLOCKS, 0), first)
    headline = next((n for n in reversed(above) if _is_headline(blocks[n], title)), first)
    for number, block in enumerate(blocks):
        is_sentence = block.prose > 0 and ends_sentence(block.text)
        if number > last:
            is_text = block in proposed and block.element in body
        elif number >= first:
            is_text = block in proposed or is_sentence or block.kind == "quote"
        else:
            is_text = block in proposed or (is_sentence and number > headline)
        if is_text and (block.linked < _LINK_SHARE or block.kind == "table"):
            yield block


def _body(tree: Element, proposed: set[Block]) -> Element:
    """The innermost element that holds most of the text, and is more than one paragraph."""
    prose = prose_in_elements(proposed)
    holders = (
        element
        for element, size in prose.items()
        if size >= _BODY_SHARE * prose[tree] and element.tag not in _PARAGRAPHS
    )
    return max(holders, key=lambda element: len(list(element.iterancestors())), default=tree)


def _drop_repeated_blocks(blocks: Iterator[Block]) -> Iterator[Block]:
    """Pages repeat their text elsewhere, for other screens or for search engines."""
    places: dict[str, Element] = {}
    for block in blocks:
        if block.prose:
            place, text = block.element.getparent(), without_spaces(block.text)
            opening = (earlier for earlier, at in islice(places.items(), 8) if at is not place)
            is_whole_text_again = sum(earlier in text for earlier in opening) > 2
            if is_whole_text_again or places.setdefault(text, place) is not place:
                continue
        yield block


def _without_notices(blocks: list[Block]) -> list[Block]:
    """Copyright lines, and last headings whose sections were boilerplate."""
    kept = [
        block for block in blocks if "©" not in block.text or len(block.text) > _LONGEST_COPYRIGHT
    ]
    while kept and kept[-1].kind == "head":
        kept.pop()
    return kept or blocks


def _without_labels(chosen: list[Block], every_block: Sequence[Block]) -> list[Block]:
    """A heading or a label such as "Read also:" goes with the links that it led to."""
    kept = set(chosen)
    labels = {
        block
        for block, following in pairwise(every_block)
        if following.linked >= _LINK_SHARE
        and following not in kept
        and not block.prose
        and (block.kind == "head" or block.text.endswith(":") or block.text.isupper())
        and len(block.text) < 50
    }
    return [block for block in chosen if block not in labels]
