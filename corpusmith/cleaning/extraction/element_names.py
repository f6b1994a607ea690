"""The words in an element's class, id and the like, which hint at its job but prove nothing."""

import re
from functools import lru_cache

from corpusmith.cleaning.extraction.blocks import Element

_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
# These name a state or a subject, as in "has-sidebar" and "tag-social-media", not the element.
_MODIFIER = re.compile(r"(?:has|with|no|is|tag|category|show|hide|enable)[-_]")
_SIGNATURE = re.compile(r"(?<![a-z])(?:\w*signatur\w*|(?:post)?sig)(?![a-z])")
_INVISIBLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden")


def names_of(element: Element) -> str:
    """The element's names in small letters, with a space between two and a hyphen between words."""
    get = element.get
    names = _spelt_alike(get("class", ""))
    for other in (get("id"), get("itemprop")):
        if other:
            names = f"{names} {_spelt_alike(other)}"
    return names


def is_hidden(element: Element) -> bool:
    """Hidden by its own attributes. Style sheets are not read."""
    style = element.get("style")
    return element.get("hidden") is not None or bool(style and _INVISIBLE.search(style))


def is_signature(element: Element) -> bool:
    """Named as the lines that a forum prints under each of a member's posts."""
    names = f"{element.get('class')} {element.get('id')} {element.get('data-role')}"
    return "sig" in names.lower() and bool(_SIGNATURE.search(_spelt_alike(names)))


@lru_cache(8192)
def _spelt_alike(names: str) -> str:
    words = _CAMEL.sub("-", names).lower().replace("_", "-").split()
    return " ".join(word for word in words if not _MODIFIER.match(word))
