"""A post's own words, without the posts that it quotes, its signature and its buttons."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, takewhile

from corpusmith.cleaning.extraction.blocks import Block, Element
from corpusmith.cleaning.extraction.boilerplate import is_named_by
from corpusmith.cleaning.extraction.element_names import is_hidden, is_signature, names_of
from corpusmith.cleaning.extraction.plain_text import ends_sentence
from corpusmith.cleaning.extraction.posts import Post
from corpusmith.core.reasons import HIDDEN, POST_DETAILS, QUOTED_POST, SIGNATURE

_QUOTE = re.compile(r"quote(?![a-z]*(?:container|able))|(?<![a-z])(?:zitat|citation|cytat)")
_ATTRIBUTION = re.compile(r"head|title|author|citation|attribution|postedby")
_DETAILS = re.compile(
    r"(?<![a-z])(?:meta(?:data)?|byline|author|(?:post)?date|(?:last)?edit(?:ed)?|modified|notice"
    r"|moderatorbar|attach\w*|likes?|reactions?|thanks|shar(?:e|ing)\w*|reply|footer|buttons?"
    r"|actions|controls|tags|onebox|unfurl|ads?)(?![a-z])"
)
_RULE = re.compile(r"_{8,}|--")
_LONGEST_LABEL = 100
_LONGEST_SIGNATURE = 400
_SHORTEST_QUOTATION = 25
_PROBE = 60
_REMEMBERED = 100_000
"""The characters of earlier posts in which a quotation is looked for."""


def removed_from_posts(posts: Sequence[Post], blocks: Sequence[Block]) -> dict[Block, str]:
    """The blocks in the posts' frames that are not their authors' words, with the reasons."""
    bodies = [[blocks[number] for number in post.body_blocks] for post in posts]
    in_posts = Counter(text for body in bodies for text in {block.text for block in body})
    # A post that is sent or shown twice does not make its end a signature.
    distinct = {
        (post.byline.author, tuple(block.text for block in body))
        for post, body in zip(posts, bodies, strict=True)
    }
    endings = Counter((author, text) for author, texts in distinct for text in texts[1:][-3:])
    removed: dict[Block, str] = {}
    earlier = ""
    for post, body in zip(posts, bodies, strict=True):
        for block in blocks[post.frame_blocks.start : post.body_blocks.start]:
            removed[block] = POST_DETAILS
        for block in blocks[post.body_blocks.stop : post.frame_blocks.stop]:
            is_named = any(map(is_signature, _path(block, post.frame[-1])))
            removed[block] = SIGNATURE if is_named or _RULE.match(block.text) else POST_DETAILS
        removed.update(_by_markup(post, body, earlier))
        own = [block for block in body if block not in removed]
        for block in own:
            is_label = len(block.text) < _LONGEST_LABEL and len(own) > 1
            if is_label and in_posts[block.text] > max(len(posts) * 0.7, 2):
                removed[block] = POST_DETAILS
        removed.update(dict.fromkeys(_signature(own, post.byline.author, endings), SIGNATURE))
        earlier = "\n".join([earlier[-_REMEMBERED:], *(block.text for block in own)])
    return removed


def clear_template_kinds(post: Post, blocks: Sequence[Block]) -> None:
    """Make running text of what is an item or a quotation only as the whole post is one."""
    body = [blocks[number] for number in post.body_blocks]
    typed = [block for block in body if block.kind in ("item", "quote")]
    if not typed:
        return
    wrappers = set(_path(body[0], post.body)) & set(_path(body[-1], post.body))
    for block in typed:
        own = (element for element in _path(block, post.body) if element not in wrappers)
        if not any(element.tag in ("li", "dt", "dd", "blockquote") for element in own):
            block.kind = ""


def _by_markup(post: Post, body: Sequence[Block], earlier: str) -> Iterator[tuple[Block, str]]:
    inside: dict[Element, list[Block]] = {}
    for block in body:
        for element in reversed(_path(block, post.body)):
            inside.setdefault(element, []).append(block)
    done: set[Block] = set()
    places = {block: place for place, block in enumerate(body)}
    for element, held in inside.items():
        if held[0] not in done and (reason := _reason(element, held, post, len(body), earlier)):
            done.update(held)
            yield from ((block, reason) for block in held)
            place = places[held[0]]
            if reason == QUOTED_POST and place and _is_quote_label(body[place - 1], post.body):
                yield body[place - 1], reason


def _reason(element: Element, held: list[Block], post: Post, total: int, earlier: str) -> str:
    """Why an element in a body of ``total`` blocks is left out; empty if it stays."""
    names = names_of(element)
    if is_signature(element):
        return SIGNATURE
    is_quotation = _is_quotation(element)
    if is_quotation and len(held) == total and _has_words_beside_quotation(element, held):
        return ""
    if is_quotation or _is_boxed(element, held):
        repeats = any(_repeats(block, earlier) for block in held)
        # Some engines wrap a whole post in a blockquote.
        if repeats or (len(held) < total and _is_attributed(element, held)):
            return QUOTED_POST
    if len(held) == total:
        return ""
    if is_hidden(element) and "spoiler" not in names and not any(block.prose for block in held):
        return HIDDEN
    is_short = all(len(block.text) < 2 * _LONGEST_LABEL for block in held) and len(held) < 12
    if is_short and (element.tag in ("header", "footer") or _names_details(names, held)):
        return POST_DETAILS
    if len(held) == 1 and len(held[0].text) < _LONGEST_LABEL:
        marks = post.byline.elements if post.byline.is_author_marked else ()
        if any(element is mark or element in mark.iterancestors() for mark in marks):
            return POST_DETAILS
    return ""


def _names_details(names: str, held: Sequence[Block]) -> bool:
    """A name that merely contains such a word, as ``notice-board`` does, yields to sentences."""
    if not _DETAILS.search(names):
        return False
    has_sentence = any(not block.linked and ends_sentence(block.text) for block in held)
    return not has_sentence or is_named_by(_DETAILS, names)


def _has_words_beside_quotation(element: Element, held: Sequence[Block]) -> bool:
    """A post's wrapper may be named like a quotation, as ``select-to-quote`` is, and hold one."""
    beside = [block for block in held if not any(map(_is_quotation, _path(block, element)))]
    return len(beside) < len(held) and any(block.text[-1] not in ":：" for block in beside)


def _is_quotation(element: Element) -> bool:
    return element.tag == "blockquote" or bool(_QUOTE.search(names_of(element)))


def _is_boxed(element: Element, held: Sequence[Block]) -> bool:
    """Older engines quote in a table of one cell, under a label and with no telling name."""
    if element.tag not in ("div", "table") or len(held) < 2 or held[0].text[-1] not in ":：":
        return False
    is_short = len(held[0].text) < _LONGEST_LABEL
    return is_short and 0 < len(element.findall(".//td")) <= 2 and element.find(".//pre") is None


def _is_attributed(element: Element, held: Sequence[Block]) -> bool:
    """Whether a quotation names whose post it is, as against one from a book or a paper."""
    first = held[0]
    if len(held) > 1 and len(first.text) < _LONGEST_LABEL and first.text[-1] in ":：":
        return True
    if any(name.startswith("data-") and "quote" in name for name in element.attrib):
        return True
    if len(first.element) and not (first.element.text or "").strip():
        opener = first.element[0]
        if opener.tag == "cite" or "mention" in names_of(opener):
            return True
    before = element.getprevious()
    parts = list(islice(element.iter("div", "cite", "header"), 8))
    parts += [before] if before is not None and _QUOTE.search(names_of(before)) else []
    return any(_ATTRIBUTION.search(names_of(part)) for part in parts)


def _is_quote_label(block: Block, body: Element) -> bool:
    is_named = block.element is not body and _QUOTE.search(names_of(block.element))
    return bool(is_named) and len(block.text) < _LONGEST_LABEL


def _repeats(block: Block, earlier: str) -> bool:
    lines = (line for line in block.text.split("\n")[:3] if len(line) >= _SHORTEST_QUOTATION)
    return any(line[:_PROBE] in earlier for line in lines)


def _signature(own: Sequence[Block], author: str, endings: Counter[tuple[str, str]]) -> list[Block]:
    """What follows a rule near the end, or ends several posts by one author."""
    for place in range(max(len(own) - 5, 1), len(own)):
        is_rule = _RULE.fullmatch(own[place].text.partition("\n")[0])
        if is_rule and sum(len(block.text) for block in own[place:]) < _LONGEST_SIGNATURE:
            return list(own[place:])
    recurring = takewhile(lambda block: endings[author, block.text] > 1, reversed(own[1:]))
    return [block for block in recurring if author and len(block.text) >= _SHORTEST_QUOTATION]


def _path(block: Block, top: Element) -> list[Element]:
    """The elements around a block, from the innermost up to, but without, ``top``."""
    ancestry = (block.element, *block.element.iterancestors())
    return list(takewhile(lambda element: element is not top, ancestry))
