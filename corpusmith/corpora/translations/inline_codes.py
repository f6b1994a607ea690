"""The words of a segment in TMX or XLIFF, without the formatting codes among them."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

_PAIRED = frozenset({"bpt", "ept", "bx", "ex", "sc", "ec", "it"})
"""Where formatting starts or ends, which may be within a word."""
_LONE = frozenset({"ph", "x", "ut"})
"""A picture, a variable or a line break, which stands between words."""
_GAP = "\0"
_OMEGAT_LONE = re.compile(r"<(?!t\d)(?:br|[a-z])\d+/>")
_OMEGAT_FORMATTING = re.compile(r"</?[a-z]\d+>|<t\d+/>")
"""OmegaT writes its codes as text. ``<t0/>`` is a change of formatting in a Word file."""


def segment_text(element: Element | None, *, is_omegat: bool = False) -> str:
    text = "" if element is None else "".join(_pieces(element))
    if is_omegat:
        text = _OMEGAT_LONE.sub(_GAP, _OMEGAT_FORMATTING.sub("", text))
    return re.sub(rf"{_GAP}+(?=\w)", " ", text).replace(_GAP, "")


def _pieces(element: Element) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag in _PAIRED | _LONE:
            yield _GAP * (child.tag in _LONE)
            # A footnote or a caption may lie inside a code.
            yield from (f" {segment_text(flow)} " for flow in child.iterfind("sub"))
        elif child.tag == "cp":
            # It stands for a control character.
            yield _GAP
        else:
            yield from _pieces(child)
        yield child.tail or ""
