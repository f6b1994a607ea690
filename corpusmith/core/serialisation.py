"""Documents and pages as the bytes that the store keeps and that workers are sent.

The first byte is ``P`` for a page or ``D`` for a document. The rest is one Zstandard frame of
MessagePack, in which a document's columns are each one string, joined by line feeds. The digest is
the 128-bit XXH3 hash of the MessagePack. This layout is stored, and must stay readable.
"""

from dataclasses import dataclass, replace

import msgspec
import xxhash
import zstandard

from corpusmith.core.columns import JoinedColumn
from corpusmith.core.document import Document, Page

_PAGE, _DOCUMENT = b"P", b"D"


@dataclass(frozen=True)
class Packed:
    """Compressed content, with what the store needs to know without unpacking it."""

    data: bytes
    digest: str
    """Covers the content before compression, so a new compressor changes no fingerprint."""
    tokens: int = 0


@dataclass(frozen=True)
class _Layout:
    """A document with each column as one string: far quicker to pack than a list of tokens."""

    document: Document
    columns: dict[str, str]


_PAGES = msgspec.msgpack.Decoder(Page)
_LAYOUTS = msgspec.msgpack.Decoder(_Layout)


def pack(content: Document | Page) -> Packed:
    """Equal content in the same order gives an equal digest."""
    if isinstance(content, Page):
        return _compress(_PAGE, msgspec.msgpack.encode(content))
    joined = {
        name: values.joined if isinstance(values, JoinedColumn) else "\n".join(values)
        for name, values in content.columns.items()
    }
    return pack_joined(replace(content, columns={}), joined)


def pack_joined(document: Document, columns: dict[str, str]) -> Packed:
    """Pack a document whose columns are given apart, each as its values joined by line feeds."""
    tokens = columns["word"].count("\n") + 1 if columns.get("word") else 0
    plain = msgspec.msgpack.encode(_Layout(document, columns if tokens else {}))
    return _compress(_DOCUMENT, plain, tokens)


def unpack(data: bytes) -> Document | Page:
    """The inverse of ``pack``. It trusts its input; ``is_intact`` checks it."""
    if data.startswith(_PAGE):
        return _PAGES.decode(zstandard.decompress(data[1:]))
    return unpack_document(data)


def is_page(data: bytes) -> bool:
    """Whether packed content is a page, as against a document."""
    return data.startswith(_PAGE)


def unpack_document(data: bytes) -> Document:
    document, columns = unpack_joined(data)
    return replace(document, columns={name: text.split("\n") for name, text in columns.items()})


def unpack_joined(data: bytes) -> tuple[Document, dict[str, str]]:
    """A document without its columns, and each column as its values joined by line feeds."""
    layout = _LAYOUTS.decode(zstandard.decompress(data[1:]))
    return layout.document, layout.columns


def is_intact(data: bytes, digest: str) -> bool:
    """Whether packed content still has the digest that it was stored under."""
    try:
        plain = zstandard.decompress(data[1:])
    except (zstandard.ZstdError, MemoryError):
        return False
    return data[:1] in (_PAGE, _DOCUMENT) and xxhash.xxh3_128_hexdigest(plain) == digest


def _compress(kind: bytes, plain: bytes, tokens: int = 0) -> Packed:
    return Packed(kind + zstandard.compress(plain, 1), xxhash.xxh3_128_hexdigest(plain), tokens)
