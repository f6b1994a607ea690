"""XML as strings: several times quicker than a tree, and as safe if all text passes here."""

import re
from collections.abc import Sequence

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

_ILLEGAL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SPECIAL = re.compile(r'[&<>"\x00-\x1f\ud800-\udfff\ufffe\uffff]')


def escape_all(values: Sequence[str]) -> Sequence[str]:
    """Escape a column's values, none of which has a tab or a line end."""
    if not _SPECIAL.search("".join(values)):
        return values
    return _escape_markup("\n".join(values)).split("\n")


def _escape_markup(text: str) -> str:
    """What XML cannot hold becomes U+FFFD."""
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _ILLEGAL.sub("\ufffd", text.replace('"', "&quot;"))


def escape(text: str) -> str:
    """Escape content or an attribute's value, so that a parser gives back even its line ends."""
    if not _SPECIAL.search(text):
        return text
    return _escape_markup(text).replace("\n", "&#10;").replace("\r", "&#13;").replace("\t", "&#9;")


def attributes(**values: str | None) -> str:
    """Attributes, each after a space. Those with no value are left out."""
    return "".join(f' {name}="{escape(value)}"' for name, value in values.items() if value)


def element(name: str, text: str | None, /, **values: str | None) -> str:
    """An element on a line of its own; nothing if there is no text."""
    return f"<{name}{attributes(**values)}>{escape(text)}</{name}>\n" if text else ""
