"""A page's boilerplate: menus, notices, comments and the like, as its own markup names them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from lxml import etree

from corpusmith.cleaning.extraction.blocks import UNSEEN, Block, Element

_LANDMARKS = ("nav", "aside", "footer", "noscript")
LONGEST_NOTICE = 600
"""A landmark that holds the page's text and more than this was probably never closed."""
_TAGS = frozenset({*_LANDMARKS, "form", "figcaption", "dialog", "menu"})
_ROLES = frozenset(
    {"navigation", "complementary", "contentinfo", "banner", "dialog", "alertdialog", "search"}
)
_NAMES = re.compile(
    r"""(?x) (?<![a-z]) (
      nav | navbar | navigation | menu | breadcrumbs? | pagination | pager | footer | sidebar
    | comments? | commentlist | respond | disqus
    | related | relatedposts | recommend\w* | popular | trending | more.?(stories|articles|news)
    | shar(e|ing)\w* | social | follow | newsletter | subscri\w+ | signup | login | donat\w+ | cta
    | cookies? | consent | gdpr | modal | popup | paywall
    | ads? | advert\w* | sponsor\w* | promo\w* | banner
    | caption | credits? | copyright | disclaimer | gallery | slideshow | carousel
    | author | byline | bio | meta | metadata | postmeta\w* | dateline | timestamp | date | tags
    | rating | toolbar | screen.reader\w* | sr.only | visually.?hidden
    ) (?![a-z])"""
)
# These name a state or a subject, as in "has-sidebar" and "tag-social-media", not the element.
_MODIFIER = re.compile(r"(?:has|with|no|is|tag|category|show|hide|enable)[-_]")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_INLINE_NAMES = re.compile(
    r"caption|credit|screen.reader|sr.only|visually.?hidden|(tooltip|popover|rollover)\S*(text|content|block)",
    re.I,
)
_MENU_ENTRIES: Any = etree.XPath(
    """//li[position() > 2][a/@href][not(text()[normalize-space()])]
    [not(*[not(self::a or self::ul)] | .//p)]"""
)
"""A list's first entries stay, to show that links were there."""
_TEXTLESS = ("meta", "link", "img", "input")
_BOXES = ("div", "section", "figure", "ul", "li", "header", "form", "aside", "nav")
_GONE = "corpusmith-gone"
_MOST_BOILERPLATE_SHARE = 0.35
"""An element with this share of the running text is not boilerplate, whatever it is called."""
_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden")


def strip_non_text(tree: Element) -> None:
    """Remove what is plainly no text, which is most of a page, before anything slow sees it."""
    etree.strip_elements(tree, *_TEXTLESS, *UNSEEN, with_tail=False)
    for entry in _MENU_ENTRIES(tree):
        entry.tag = _GONE
    etree.strip_elements(tree, _GONE, with_tail=False)
    # Such as a picture's credit, or a hint for screen readers, inside a paragraph.
    for span in list(tree.iter("span")):
        names = span.get("class")
        if (names and _INLINE_NAMES.search(names)) or _HIDDEN.search(span.get("style", "")):
            span.drop_tree()


def prose_in_elements(blocks: Iterable[Block]) -> Counter[Element]:
    """For each element, the amount of running text in it."""
    totals: Counter[Element] = Counter()
    for block in blocks:
        if prose := block.prose:
            totals[block.element] += prose
            for outer in block.element.iterancestors():
                totals[outer] += prose
    return totals


def remove_boilerplate(tree: Element, blocks: Sequence[Block]) -> list[Block]:
    """Take boilerplate and empty boxes out of the tree, and return the blocks that remain."""
    prose = prose_in_elements(blocks)
    spared = {
        element for element, size in prose.items() if size > _MOST_BOILERPLATE_SHARE * prose[tree]
    }
    spared -= {e for e in spared if e.tag in _LANDMARKS and prose[e] < LONGEST_NOTICE}
    for quotation in tree.iter("blockquote"):
        # A quoted post is wrapped in something "social".
        spared.add(quotation.getparent())
    for headline in tree.iter("h1"):
        spared.update(outer for outer in headline.iterancestors() if prose[outer])
    is_gone: dict[Element, bool] = {tree: False}
    boilerplate, remaining = [], []
    for block in blocks:
        path, element = [], block.element
        while element not in is_gone:
            path.append(element)
            element = element.getparent()
        gone = is_gone[element]
        for element in reversed(path):
            if not gone and element not in spared and is_boilerplate(element):
                boilerplate.append(element)
                gone = True
            is_gone[element] = gone
        if not gone:
            remaining.append(block)
    if not any(block.linked < 0.5 for block in remaining):
        return list(blocks)
    holders = [element for element, gone in is_gone.items() if not gone and element.tag != "tr"]
    empty = [e for holder in holders for e in holder.iterchildren(*_BOXES) if e not in is_gone]
    for element in boilerplate + empty:
        element.tag = _GONE
    etree.strip_elements(tree, _GONE, with_tail=False)
    return remaining


def in_landmark(block: Block) -> bool:
    """In the page's own header, menus, margin or footer."""
    tags = {block.element.tag, *(outer.tag for outer in block.element.iterancestors())}
    is_masthead = "header" in tags and tags.isdisjoint(("article", "main"))
    return is_masthead or not tags.isdisjoint(_LANDMARKS)


def is_boilerplate(element: Element) -> bool:
    get = element.get
    return (
        element.tag in _TAGS
        or _has_boilerplate_name(f"{get('class', '')} {get('id', '')} {get('itemprop', '')}")
        or get("role") in _ROLES
        or get("hidden") is not None
        or bool(_HIDDEN.search(get("style", "")))
    )


@lru_cache(4096)
def _has_boilerplate_name(names: str) -> bool:
    words = _CAMEL.sub("-", names).lower().split()
    return any(_NAMES.search(word) and not _MODIFIER.match(word) for word in words)
