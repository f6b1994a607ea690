"""A page's boilerplate: menus, notices, comments and the like, as its own markup names them.

Tags and roles are believed. So is a class or id that is made of words for boilerplate and for
layout alone, such as ``related-posts``. One that merely contains such a word, as
``social-services`` does, never outweighs running text.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from lxml import etree

from corpusmith.cleaning.extraction.blocks import CONTROLS, HEADINGS, UNSEEN, Block, Element
from corpusmith.cleaning.extraction.element_names import is_hidden, names_of
from corpusmith.cleaning.extraction.inline_marks import (
    keep_buttons_in_sentences,
    remove_asides,
    remove_footnote_marks,
)
from corpusmith.core.document import Drop
from corpusmith.core.reasons import BOILERPLATE, CAPTION, COMMENT, HIDDEN, LINKS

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
_LAYOUT_WORDS = re.compile(
    r"""(?x) (?<![a-z]) (
      [a-z]{1,3} | area | articles? | block | body | bottom | buttons? | cards? | column | container
    | content | description | details | entry | form | global | group | header | holder | image
    | info | inline | inner | items? | label | layer | left | links? | list | main | media | message
    | mobile | module | news | notice | outer | overlay | page | panel | photo | posts? | primary
    | right | secondary | section | single | site | stories | story | teaser | text | title | tools
    | view | widgets? | wrap | wrapper | about | policy | law | embed | figure | picture
    | small | large | rail | lightbox | blurb | disclosure | summary
    ) (?![a-z]) | [^a-z]"""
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


@dataclass(frozen=True)
class Boilerplate:
    """A page's boilerplate, found but not yet removed."""

    tree: Element
    reasons: Mapping[Block, str]
    elements: Sequence[Element] = ()
    """The outermost elements of boilerplate."""
    misnamed: Sequence[Element] = ()
    """Running text under a name that contains a word for boilerplate."""
    verdicts: Mapping[Element, str] = field(default_factory=dict)
    """For each element with text, the reason for which it is boilerplate, if it is."""

    def remove(self) -> None:
        """Take it out of the tree, with empty boxes and names that would mislead trafilatura."""
        holders = (e for e, reason in self.verdicts.items() if not reason and e.tag != "tr")
        boxes = (box for holder in holders for box in holder.iterchildren(*_BOXES))
        for element in [*self.elements, *(box for box in boxes if box not in self.verdicts)]:
            element.tag = _GONE
        etree.strip_elements(self.tree, _GONE, with_tail=False)
        for element in self.misnamed:
            element.attrib.clear()


def strip_non_text(tree: Element) -> list[Drop]:
    """Remove what is plainly no text, which is most of a page, before anything slow sees it."""
    keep_buttons_in_sentences(tree)
    removed = _in_controls(tree)
    etree.strip_elements(tree, *_TEXTLESS, *UNSEEN, with_tail=False)
    for entry in _MENU_ENTRIES(tree):
        if entry.tag == _GONE:
            continue
        entry.tag = _GONE
        if len(entry) == 1 and not len(link := entry[0]):
            text = link.text or ""
        else:
            text = " ".join(entry.itertext())
            for inner in list(entry.iter("li")):
                inner.tag = _GONE
        if words := text.split():
            removed.append(Drop(LINKS, "", " ".join(words)))
    etree.strip_elements(tree, _GONE, with_tail=False)
    return [*removed, *remove_asides(tree), *remove_footnote_marks(tree)]


def _in_controls(tree: Element) -> list[Drop]:
    """The words in form controls, and those that stand in for embedded media."""
    etree.strip_elements(tree, "script", "style", with_tail=False)
    removed = []
    for element in list(tree.iter(*CONTROLS)):
        if words := " ".join(element.itertext()).split():
            removed.append(Drop(CONTROLS[element.tag], "", " ".join(words)))
            # One inside another is recorded once.
            for inner in list(element.iterdescendants(*CONTROLS)):
                inner.clear()
    return removed


def prose_in_elements(blocks: Iterable[Block]) -> Counter[Element]:
    """For each element, the amount of running text in it."""
    direct: Counter[Element] = Counter()
    totals: Counter[Element] = Counter()
    for block in blocks:
        if prose := block.prose:
            totals[block.element] += prose
            direct[block.element.getparent()] += prose
    for parent, prose in direct.items():
        for outer in () if parent is None else (parent, *parent.iterancestors()):
            totals[outer] += prose
    return totals


def find_boilerplate(tree: Element, blocks: Sequence[Block]) -> Boilerplate:
    """None is found where that would leave nothing but links."""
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
    verdicts: dict[Element, str] = {tree: ""}
    reasons, elements, misnamed = {}, [], []
    for block in blocks:
        path, element = [], block.element
        while element not in verdicts:
            path.append(element)
            element = element.getparent()
        reason = verdicts[element]
        for element in reversed(path):
            if not reason and element not in spared and (reason := boilerplate_reason(element)):
                if _outweighs_its_name(element, prose):
                    misnamed.append(element)
                    reason = ""
                else:
                    elements.append(element)
            verdicts[element] = reason
        if reason:
            reasons[block] = reason
    if not any(block.linked < 0.5 for block in blocks if block not in reasons):
        return Boilerplate(tree, {})
    return Boilerplate(tree, reasons, elements, misnamed, verdicts)


def in_landmark(block: Block) -> bool:
    """In the page's own header, menus, margin or footer."""
    tags = {block.element.tag, *(outer.tag for outer in block.element.iterancestors())}
    is_masthead = "header" in tags and tags.isdisjoint(("article", "main"))
    return is_masthead or not tags.isdisjoint(_LANDMARKS)


def boilerplate_reason(element: Element) -> str:
    """The kind of boilerplate that the markup suggests; empty if it suggests none."""
    return _stated_reason(element) or _reason_in_names(names_of(element))


def _stated_reason(element: Element) -> str:
    if element.tag in _TAGS or element.get("role") in _ROLES:
        return CAPTION if element.tag == "figcaption" else BOILERPLATE
    return HIDDEN if is_hidden(element) else ""


@lru_cache(4096)
def _reason_in_names(names: str) -> str:
    found = _NAMES.search(names)
    if not found:
        return ""
    if found[0].startswith(("comment", "disqus")):
        return COMMENT
    return CAPTION if found[0].startswith(("caption", "credit")) else BOILERPLATE


def _outweighs_its_name(element: Element, prose: Counter[Element]) -> bool:
    """Whether this is running text that only a doubtful name speaks against."""
    if not prose[element] or _stated_reason(element):
        return False
    if _is_section_among_others(element, prose):
        return True
    if _is_plainly_named(names_of(element)):
        return False
    return 2 * prose[element] > len(" ".join("".join(element.itertext()).split()))


@lru_cache(4096)
def _is_plainly_named(names: str) -> bool:
    return "caption" in re.split("[ -]", names) or is_named_by(_NAMES, names)


def is_named_by(words: re.Pattern[str], names: str) -> bool:
    """Whether one of the names has such words and, apart from words for layout, no others."""
    return any(
        words.search(name) and not _LAYOUT_WORDS.sub("", words.sub("", name))
        # In "story__caption" and "rail--trending", each part is a name.
        for name in names.replace("--", " ").split()
    )


def _is_section_among_others(element: Element, prose: Counter[Element]) -> bool:
    """A section's id names its subject, which may well be "cookies" or "advertising"."""
    if _reason_in_names(element.get("class", "").lower()) or _shape(element)[2] not in HEADINGS:
        return False
    return element.find("p") is not None and any(
        prose[other] and _shape(other) == _shape(element) and not boilerplate_reason(other)
        for other in (element.getprevious(), element.getnext())
        if other is not None
    )


def _shape(element: Element) -> tuple[str, str | None, str]:
    return element.tag, element.get("class"), element[0].tag if len(element) else ""
