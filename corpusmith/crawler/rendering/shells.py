"""Tells a page that leaves its text to scripts."""

from lxml import etree

from corpusmith.cleaning.extraction.blocks import Element

_MOST_CHARACTERS = 80
_HAS_SCRIPT = etree.XPath("boolean(//script[not(contains(@type, 'json'))])")
_TEXT = etree.XPath(
    """//body//text()[normalize-space()][not(ancestor::*[self::script or self::style
    or self::noscript or self::template or self::nav or self::footer])]""",
    smart_strings=False,
)


def is_shell(tree: Element) -> bool:
    """Whether the page has scripts, and apart from its menus no more text than "Loading…"."""
    if not _HAS_SCRIPT(tree):
        return False
    texts: list[str] = _TEXT(tree)  # type: ignore[assignment]
    return sum(len(text.strip()) for text in texts) <= _MOST_CHARACTERS
