"""Chooses the blocks that are a page's main text.

Unless the page has but one run of paragraphs, trafilatura says where the text is. Its choice is
laid over the page's own blocks, and corrected by their shape and place.
Nothing here depends on the words of a language.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise

from corpusmith.cleaning.extraction.blocks import HEADINGS, Block, Element
from corpusmith.cleaning.extraction.boilerplate import (
    LONGEST_NOTICE,
    Boilerplate,
    boilerplate_reason,
    in_landmark,
    prose_in_elements,
)
from corpusmith.cleaning.extraction.plain_text import ends_sentence
from corpusmith.cleaning.extraction.trafilatura_blocks import proposed_blocks, without_spaces
from corpusmith.core.reasons import REPEATED
from corpusmith.text.normalise import tidy
from corpusmith.text.running_text import running_text

_BODY_SHARE = 0.8
LINK_SHARE = 0.7
_LEAD_BLOCKS = 8
_LONGEST_COPYRIGHT = 200
_LONGEST_LABEL = 4
"""The words that a notice may have before its sign, as in "All text and pictures ©"."""
_CLAUSE_END = re.compile(r"[.!?:|(。।–—]|\s-\s")
_RUNS_ON = re.compile(r",?\s*[^\s.\d]+\s+[^\s\d]+\s|\s*[\u0e00-\uffff]{8}")
"""Words follow the sign, and no year or host name."""
_PARAGRAPHS = frozenset({"p", "ul", "ol", "li", "blockquote", "pre"})
_TEXT_TAGS = _PARAGRAPHS | HEADINGS | {"table", "dl"}
_ONLY_RUN_SHARE = 0.75


def main_blocks(
    boilerplate: Boilerplate,
    every_block: Sequence[Block],
    title: str,
    reasons: dict[Block, str],
    keeps_repeats: bool,
) -> list[Block]:
    """The main text in the page's order, under its headline.

    ``reasons`` has the blocks that are already removed, and gains those that are repeats.
    """
    tree, blocks = boilerplate.tree, [block for block in every_block if block not in reasons]
    proposed = _only_run(blocks)
    if not proposed:
        boilerplate.remove()
        proposed = proposed_blocks(tree, blocks)
        proposed |= _missed_paragraphs(blocks, proposed)
    proposed |= _refrains(blocks, proposed)
    chosen = list(_fill_gaps(tree, blocks, proposed, title))
    repeats = dict.fromkeys(_repeats(chosen, keeps_repeats), REPEATED)
    reasons |= repeats
    chosen = [block for block in chosen if block not in repeats]
    if any(block.prose for block in chosen):
        chosen = _without_labels(_without_notices(chosen), every_block)
    if sum(block.prose for block in chosen) < LONGEST_NOTICE and all(map(in_landmark, chosen)):
        return []
    return _under_headline(chosen, every_block, title)


def _under_headline(chosen: list[Block], every_block: Sequence[Block], title: str) -> list[Block]:
    """The headline comes first and once, wherever the layout has it."""
    heads = (block for block in every_block if block.kind == "head")
    headline = next((block for block in heads if is_headline(block, title)), None)
    if headline is None:
        return chosen
    return [headline, *(block for block in chosen if not is_headline(block, title))]


def is_headline(block: Block, title: str) -> bool:
    return abs(len(block.text) - len(title)) < 10 and tidy(block.text) == title


def longest_run(blocks: Iterable[Block]) -> tuple[Element | None, int]:
    """The element whose children have the most running text, and how much that is."""
    runs: Counter[Element] = Counter()
    for block in blocks:
        if block.prose:
            runs[block.element.getparent()] += block.prose
    return runs.most_common(1)[0] if runs else (None, 0)


def _only_run(blocks: Sequence[Block]) -> set[Block]:
    """The text of a page that has hardly any but one run of paragraphs, and needs no search."""
    holder, size = longest_run(block for block in blocks if block.element.tag == "p")
    if holder is None or size < LONGEST_NOTICE:
        return set()
    parts = {inner for child in holder if child.tag in _TEXT_TAGS for inner in child.iter()}
    run = [number for number, block in enumerate(blocks) if block.element in parts]
    if sum(blocks[n].prose for n in run) < _ONLY_RUN_SHARE * sum(b.prose for b in blocks):
        return set()
    above = range(max(run[0] - _LEAD_BLOCKS, 0), run[0])
    headline = next((n for n in reversed(above) if blocks[n].element.tag == "h1"), run[0])
    lead = [block for block in blocks[headline + 1 : run[0]] if _is_lead(block)]
    within = [block for block in blocks[run[0] : run[-1]] if block.kind in ("code", "table")]
    return {*lead, *within, *(blocks[number] for number in run)}


def _is_lead(block: Block) -> bool:
    """A subheading that continues the headline. Leads in sentences are found with the gaps."""
    is_long = block.kind == "head" and running_text(block.text) > 0
    return is_long and not ends_sentence(block.text) and not block.linked


def _missed_paragraphs(blocks: Sequence[Block], proposed: set[Block]) -> set[Block]:
    """The page's longest run of paragraphs, if it far outweighs what was proposed."""
    holder, size = longest_run(blocks)
    if holder is None or size < 2 * sum(block.prose for block in proposed):
        return set()
    for outer in (holder, *holder.iterancestors()):
        if boilerplate_reason(outer) and outer.find(".//h1") is None:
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
        unlinked = [block for block in blocks if block.linked < LINK_SHARE]
        unlinked = [block for block in unlinked if block.prose or not in_landmark(block)]
        yield from [block for block in unlinked if block in proposed] or unlinked
        return
    first, last = core[0], core[-1]
    above = range(max(first - _LEAD_BLOCKS, 0), first)
    headline = next((n for n in reversed(above) if is_headline(blocks[n], title)), first)
    for number, block in enumerate(blocks):
        is_sentence = block.prose > 0 and ends_sentence(block.text)
        if number > last:
            is_text = block in proposed and block.element in body
        elif number >= first:
            is_text = block in proposed or is_sentence or block.kind == "quote"
        else:
            is_text = block in proposed or (is_sentence and number > headline)
        if is_text and (block.linked < LINK_SHARE or block.kind == "table"):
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


def _refrains(blocks: Sequence[Block], proposed: set[Block]) -> set[Block]:
    """The further copies of a proposed block, in its own stanza or in ones like it."""
    places = {(block.text, _stanza(block)) for block in proposed}
    texts = {text for text, _ in places}
    others = (block for block in blocks if block.text in texts and block not in proposed)
    return {block for block in others if (block.text, _stanza(block)) in places}


def _stanza(block: Block) -> tuple[object, ...]:
    """Equal for blocks whose parents are siblings of one kind."""
    parent = block.element.getparent()
    return () if parent is None else (parent.getparent(), parent.tag, parent.get("class"))


def _repeats(blocks: Sequence[Block], keeps_repeats: bool) -> Iterator[Block]:
    """Pages repeat their text elsewhere, for other screens or for search engines."""
    firsts: dict[str, Block] = {}
    for block in blocks:
        if block.prose:
            place, text = block.element.getparent(), without_spaces(block.text)
            opening = islice(firsts.items(), 8)
            again = sum(t in text for t, at in opening if at.element.getparent() is not place)
            is_elsewhere = _stanza(firsts.setdefault(text, block)) != _stanza(block)
            if again > 2 or (is_elsewhere and not keeps_repeats):
                yield block


def _without_notices(blocks: list[Block]) -> list[Block]:
    """Copyright lines, and last headings whose sections were boilerplate."""
    kept = [block for block in blocks if not _is_copyright_line(block.text)]
    while kept and kept[-1].kind == "head":
        kept.pop()
    return kept or blocks


def _is_copyright_line(text: str) -> bool:
    """As against a sentence that has the sign among its words."""
    if "©" not in text or len(text) > _LONGEST_COPYRIGHT:
        return False
    before, _, after = text.partition("©")
    clause = _CLAUSE_END.split(before)[-1]
    # Scripts without spaces have about two letters to a word.
    words = max(len(clause.split()), sum(letter >= "\u0e00" for letter in clause) // 2)
    runs_on = bool(_RUNS_ON.match(after)) and not after.lstrip(" ,")[0].isupper()
    return not (ends_sentence(text) and (words > _LONGEST_LABEL or (words > 0 and runs_on)))


def _without_labels(chosen: list[Block], every_block: Sequence[Block]) -> list[Block]:
    """A heading or a label such as "Read also:" goes with the links that it led to."""
    kept = set(chosen)
    labels = {
        block
        for block, following in pairwise(every_block)
        if following.linked >= LINK_SHARE
        and following not in kept
        and not block.prose
        and (block.kind == "head" or block.text.endswith(":") or block.text.isupper())
        and len(block.text) < 50
    }
    return [block for block in chosen if block not in labels]
