"""The zip files of XML that docx, odt and EPUB documents are."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from corpusmith.core.errors import InputError
from corpusmith.corpora.archives import FREE_BYTES, RATIO
from corpusmith.corpora.xml_events import Event, first_text, parse_events, root_of

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, ValueError, OSError)
_BLOCK = 1 << 16
_NAME = "the document"


class ZipPackage:
    """A zip file in memory, read by the names of its parts. All reads share one size limit."""

    def __init__(self, data: bytes) -> None:
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        except (*_DAMAGE, NotImplementedError):
            raise InputError(_NAME, "is damaged or cut short.") from None
        self._names = frozenset(self._archive.namelist())
        self._allowed = FREE_BYTES + RATIO * len(data)

    @property
    def names(self) -> list[str]:
        return sorted(self._names)

    def has(self, name: str) -> bool:
        return name in self._names

    def read(self, name: str) -> bytes:
        if not self.has(name):
            raise InputError(_NAME, f"lacks its part {name}.")
        self._allowed -= self._archive.getinfo(name).file_size
        if self._allowed < 0:
            raise InputError(_NAME, f"it unpacks to over {RATIO} times its size.")
        try:
            return self._archive.read(name)
        except (*_DAMAGE, NotImplementedError, RuntimeError):
            raise InputError(_NAME, "is damaged, or needs a password.", name) from None

    def events(self, name: str) -> Iterator[Event]:
        data = self.read(name)
        blocks = (data[start : start + _BLOCK] for start in range(0, len(data) or 1, _BLOCK))
        try:
            yield from parse_events(blocks, _NAME, encoding=None)
        except InputError as error:
            raise InputError(_NAME, error.cause, f"{name}, {error.place}") from None

    def tree(self, name: str) -> Element:
        return root_of(self.events(name))

    def fields(self, name: str, author: tuple[str, ...] = (".//creator",)) -> dict[str, str]:
        """Title and author, from a part with Dublin Core metadata."""
        if not self.has(name):
            return {}
        root = self.tree(name)
        fields = {"title": first_text(root, ".//title"), "author": first_text(root, *author)}
        return {key: value for key, value in fields.items() if value}
