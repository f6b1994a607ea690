"""The one set-up of libxml2, for every XML file or response that Corpusmith reads.

No parser made here opens another file or an address: DTDs are not loaded, and external entities
are not resolved. libxml2's limits on depth, text size and entity expansion stay in force.
"""

from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import Any

from lxml import etree

_SAFE: dict[str, Any] = {"no_network": True, "load_dtd": False, "resolve_entities": False}


def parse_xml(
    data: bytes | str,
    *,
    encoding: str | None = None,
    recover: bool = False,
    remove_comments: bool = False,
    remove_pis: bool = False,
) -> etree._Element:
    """The root of a whole document. Raises ``etree.XMLSyntaxError`` if it has none.

    ``encoding`` overrides the document's declaration. With ``recover``, what is not well-formed is
    passed over; without, it is an error too. ``remove_pis`` drops processing instructions.
    """
    parser = etree.XMLParser(
        encoding=encoding,
        recover=recover,
        remove_comments=remove_comments,
        remove_pis=remove_pis,
        **_SAFE,
    )
    root: etree._Element | None = etree.fromstring(data, parser)
    if root is None:
        # lxml-stubs gives this constructor the arguments of its base class.
        raise etree.XMLSyntaxError("no element", 0, 1, 1)  # type: ignore[call-arg, arg-type]
    return root


def recover_elements(data: bytes, tags: Sequence[str]) -> Iterator[etree._Element]:
    """The elements with these tags, each as it ends, in a document that need not be well-formed.

    An element is emptied when the next is asked for. Raises ``etree.XMLSyntaxError`` where nothing
    more can be recovered.
    """
    for _, element in etree.iterparse(BytesIO(data), tag=tags, recover=True, **_SAFE):
        yield element
        element.clear()


def event_parser(target: Any, encoding: str | None) -> etree.XMLParser:
    """A parser that is fed blocks, builds no tree, and calls the methods of an lxml ``target``.

    Entities that the document itself defines are resolved, as events have no place for them.
    """
    options = {**_SAFE, "resolve_entities": "internal"}
    return etree.XMLParser(target=target, encoding=encoding, **options)
