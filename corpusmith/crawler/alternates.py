"""A page's versions in other languages, as its ``hreflang`` links name them."""

from collections.abc import Mapping

from corpusmith.cleaning.extraction.blocks import Element
from corpusmith.crawler.links import base_of
from corpusmith.crawler.urls import resolve


def alternates(tree: Element, url: str) -> dict[str, str]:
    """Canonical URLs by language tag, in small letters.

    Only links with ``rel="alternate"`` count: a switch of language often leads to a home page.
    """
    base, found = base_of(tree, url), dict[str, str]()
    for element in tree.iter("link", "a"):
        tag = element.get("hreflang", "").strip().lower().replace("_", "-")
        relations, target = element.get("rel", "").lower().split(), element.get("href")
        is_page = "html" in element.get("type", "html").lower()
        is_alternate = "alternate" in relations and "nofollow" not in relations and is_page
        if tag and is_alternate and target is not None and (address := resolve(base, target)):
            found.setdefault(tag, address)
    return found


def version_in(versions: Mapping[str, str], code: str) -> str | None:
    """The URL for a language. ``en`` takes ``en-GB`` too, if nothing is marked ``en``."""
    wanted = code.lower()
    narrower = (url for tag, url in versions.items() if tag.startswith(f"{wanted}-"))
    return versions.get(wanted) or next(narrower, None)
