"""Documents and pages as the bytes that the store keeps and that workers are sent.

The first byte names the layout. The rest is one Zstandard frame of MessagePack:

    P   a page
    D   a document; each column is one string, joined by line feeds
    R   a document; all values are one string, token by token, joined by line feeds

``R`` is for the tagger's output. A lemma that stands beside its word, and tags beside the ending
that they follow from, take a quarter less room. No text needs another, or a shared dictionary, to
be read, so deleting its row leaves nothing of it. The digest is the 128-bit XXH3 hash of the
MessagePack. These layouts are stored, and must stay readable.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import starmap
from typing import NamedTuple

import msgspec
import xxhash

from corpusmith.core.columns import EncodedColumn, JoinedColumn
from corpusmith.core.compression import ZstdError, compress, decompress
from corpusmith.core.document import Document, Page

_PAGE, _DOCUMENT, _ROWS = b"P", b"D", b"R"
_SPELLED_ALIKE = ("word", "orig", "lemma", "morphs")
_LEVELS = {_PAGE: 1, _DOCUMENT: 1, _ROWS: 3}
_STRING_8, _STRING_16, _STRING_32 = 0xD9, 0xDA, 0xDB
_SIZE_BYTES = {_STRING_8: 1, _STRING_16: 2, _STRING_32: 4}
"""How many bytes give the size of a MessagePack string after each mark. A short one has none."""


@dataclass(frozen=True)
class Packed:
    """Compressed content, with what the store needs to know without unpacking it."""

    data: bytes
    digest: str
    """Covers the content before compression, so a new compressor changes no fingerprint."""
    tokens: int = 0


class Uncompressed(NamedTuple):
    """A layout's letter, the MessagePack, and the number of tokens."""

    kind: bytes
    plain: bytes
    tokens: int = 0


@dataclass(frozen=True)
class _Layout:
    """A document with each column as one string: far quicker to pack than a list of tokens."""

    document: Document
    columns: dict[str, str]


@dataclass(frozen=True)
class _EncodedLayout:
    """The same bytes, with each column left as a MessagePack string."""

    document: Document
    columns: dict[str, msgspec.Raw]


@dataclass(frozen=True)
class _Rows:
    document: Document
    places: dict[str, int]
    """Each column's place among a token's values."""
    cells: msgspec.Raw


_PAGES = msgspec.msgpack.Decoder(Page)
_LAYOUTS = msgspec.msgpack.Decoder(_Layout)
_ENCODED_LAYOUTS = msgspec.msgpack.Decoder(_EncodedLayout)
_ROW_LAYOUTS = msgspec.msgpack.Decoder(_Rows)


def pack(content: Document | Page) -> Packed:
    """Equal content in the same order gives an equal digest."""
    return _compress(*encode(content))


def encode(content: Document | Page) -> Uncompressed:
    """The first half of ``pack``; ``compress_all`` is the second."""
    if isinstance(content, Page):
        return Uncompressed(_PAGE, msgspec.msgpack.encode(content))
    document = replace(content, columns={})
    if isinstance(content.words, EncodedColumn):
        strings = {name: _as_string(values) for name, values in content.columns.items()}
        plain = msgspec.msgpack.encode(_EncodedLayout(document, strings))
        return Uncompressed(_DOCUMENT, plain, len(content.words))
    joined = {
        name: values.joined if isinstance(values, JoinedColumn) else "\n".join(values)
        for name, values in content.columns.items()
    }
    tokens = joined["word"].count("\n") + 1 if joined.get("word") else 0
    plain = msgspec.msgpack.encode(_Layout(document, joined if tokens else {}))
    return Uncompressed(_DOCUMENT, plain, tokens)


def compress_all(contents: Sequence[Uncompressed]) -> list[Packed]:
    return list(starmap(_compress, contents))


def _as_string(values: Sequence[str]) -> msgspec.Raw:
    """With the shortest header, as msgspec writes it, so that the digest is the same."""
    if not isinstance(values, EncodedColumn) or len(values.encoded) < 1 << 8:
        return msgspec.Raw(msgspec.msgpack.encode("\n".join(values)))
    size = len(values.encoded)
    mark = _STRING_16 if size < 1 << 16 else _STRING_32
    return msgspec.Raw(bytes([mark]) + size.to_bytes(_SIZE_BYTES[mark]) + values.encoded)


def pack_by_token(documents: Sequence[Document]) -> list[Packed]:
    """Smaller than ``pack`` where there are several columns, and slower to unpack."""
    from corpusmith.core.token_rows import token_rows

    orders = [_order(each.columns) if each.words else [] for each in documents]
    pairs = list(zip(documents, orders, strict=True))
    rows = iter(token_rows([[each.columns[name] for name in own] for each, own in pairs if own]))
    return [_pack_rows(each, own, next(rows)) if own else pack(each) for each, own in pairs]


def _order(names: Collection[str]) -> list[str]:
    """Of a token's values; nothing if it has only one."""
    order = [name for name in _SPELLED_ALIKE if name in names]
    return order + [name for name in names if name not in order] if len(names) > 1 else []


def _pack_rows(document: Document, order: list[str], cells: bytes) -> Packed:
    places, tokens = {name: order.index(name) for name in document.columns}, len(document.words)
    string = _as_string(EncodedColumn(cells, tokens * len(order)))
    rows = _Rows(replace(document, columns={}), places, string)
    return _compress(_ROWS, msgspec.msgpack.encode(rows), tokens)


def unpack(data: bytes) -> Document | Page:
    """The inverse of ``pack``. It trusts its input; ``is_intact`` checks it."""
    if data.startswith(_PAGE):
        return _PAGES.decode(decompress(data[1:]))
    return unpack_document(data)


def is_page(data: bytes) -> bool:
    """Whether packed content is a page, as against a document."""
    return data.startswith(_PAGE)


def unpack_document(data: bytes) -> Document:
    if data.startswith(_ROWS):
        document, places, encoded = unpack_cells(data)
        cells = encoded.decode().split("\n")
        by_name = {name: cells[place :: len(places)] for name, place in places.items()}
        return replace(document, columns=by_name)
    document, columns = unpack_joined(data)
    return replace(document, columns={name: text.split("\n") for name, text in columns.items()})


def unpack_joined(data: bytes) -> tuple[Document, dict[str, str]]:
    """A document without its columns, and each column as its values joined by line feeds."""
    if data.startswith(_ROWS):
        document = unpack_document(data)
        joined = {name: "\n".join(values) for name, values in document.columns.items()}
        return replace(document, columns={}), joined
    layout = _LAYOUTS.decode(decompress(data[1:]))
    return layout.document, layout.columns


def unpack_encoded(data: bytes) -> tuple[Document, dict[str, bytes]]:
    """As ``unpack_joined``, with the columns in UTF-8."""
    if data.startswith(_ROWS):
        document, columns = unpack_joined(data)
        return document, {name: joined.encode() for name, joined in columns.items()}
    layout = _ENCODED_LAYOUTS.decode(decompress(data[1:]))
    return layout.document, {name: _content(string) for name, string in layout.columns.items()}


def is_by_token(data: bytes) -> bool:
    return data.startswith(_ROWS)


def unpack_cells(data: bytes) -> tuple[Document, dict[str, int], bytes]:
    """Of one packed by token: the rest, each column's place among a token's values, and those."""
    rows = _ROW_LAYOUTS.decode(decompress(data[1:]))
    return rows.document, rows.places, _content(rows.cells)


def _content(string: msgspec.Raw) -> bytes:
    encoded = memoryview(string)
    return bytes(encoded[1 + _SIZE_BYTES.get(encoded[0], 0) :])


def is_intact(data: bytes, digest: str) -> bool:
    """Whether packed content still has the digest that it was stored under."""
    try:
        plain = decompress(data[1:])
    except (ZstdError, MemoryError):
        return False
    return data[:1] in _LEVELS and xxhash.xxh3_128_hexdigest(plain) == digest


def _compress(kind: bytes, plain: bytes, tokens: int = 0) -> Packed:
    return Packed(kind + compress(plain, _LEVELS[kind]), xxhash.xxh3_128_hexdigest(plain), tokens)
