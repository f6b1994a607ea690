"""A lexicon's XML file, read without entities or the network."""

import re
import unicodedata
from pathlib import Path
from typing import cast

from lxml import etree

from corpusmith.core.errors import InputError
from corpusmith.text.decoding import read_text
from corpusmith.text.xml import parse_xml

_DECLARATION = re.compile(r"\A(\s*)<\?xml[^>]*\?>")


def read_xml(path: Path, encoding: str | None = None) -> etree._Element:
    text = unicodedata.normalize("NFC", read_text(path, encoding))
    try:
        return parse_xml(_DECLARATION.sub(r"\1", text), remove_comments=True, remove_pis=True)
    except etree.XMLSyntaxError as error:
        raise InputError(
            path, f"this is not well-formed XML: {error.msg}.", error.lineno or ""
        ) from None


def line_of(element: etree._Element) -> int:
    return cast(int, element.sourceline)
