"""A file that is being read, and the names that its texts get."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from corpusmith.core.document import Document, Drop, Incoming, Page
from corpusmith.core.file_names import last_part, real_path
from corpusmith.core.language import Language
from corpusmith.core.written_tokens import Unit
from corpusmith.corpora.interlinear.tiers import TierChoice

EMPTY = "empty"
TEXT_NAMES = ("text", "content", "body", "maintext", "article", "sentence", "paragraphs")
"""What tables and JSON objects call a text's text, the likeliest first."""

_COMPRESSED = (".gz", ".bz2", ".xz")


@dataclass(frozen=True)
class ReadOptions:
    """What the user has said about the files, and whom a reader tells what it found."""

    encoding: str | None = None
    columns: Sequence[str] | None = None
    note: Callable[[str, str], None] = lambda _file, _remark: None
    unit: Unit = "written"
    language: Language | None = None
    """The corpus's, whose letters help to choose a code page."""
    text_column: str | None = None
    sheets: Sequence[str] = ()
    note_each: Callable[[str, str], None] | None = None
    """Like ``note``, for a remark that must be made of every file of which it is true."""
    translations: Mapping[str, str] = field(default_factory=dict)
    """The languages to take from a file that has several, each with its column if one is named."""
    tiers: Mapping[str, str] = field(default_factory=dict)
    """The roles that the user gives to tiers and markers."""
    chosen: Callable[[Sequence[TierChoice]], None] = lambda _choices: None
    """Is told the roles of each file's tiers."""
    bytes_in_a_text: int | None = None
    """Where plain text is cut, if not at the usual length."""
    as_paired: Callable[["Source"], Iterator[Incoming] | None] = lambda _source: None
    """The texts of a plain file that is paired with a translation, divided as they were then."""


@dataclass(frozen=True)
class Source:
    """A user's file, or a scratch copy of one member of an archive."""

    path: Path
    key: str
    """The file's absolute path; for a member, the archive's key, ``!`` and the member's name."""
    name: str
    """What messages call the file."""
    options: ReadOptions = field(default_factory=ReadOptions)

    @property
    def file_name(self) -> PurePosixPath:
        """The last part of the name, composed as typed, without the suffix of a compression."""
        name = PurePosixPath(last_part(self.name))
        return name.with_suffix("") if name.suffix.lower() in _COMPRESSED else name

    @property
    def suffix(self) -> str:
        return self.file_name.suffix.lower()

    @property
    def stem(self) -> str:
        """TextEdit saves a text with pictures as ``TXT.rtf``, in a folder that has its name."""
        folder = self.name.removesuffix("TXT.rtf")[:-1]
        is_bundled = self.file_name.name == "TXT.rtf" and folder.endswith(".rtfd")
        return (PurePosixPath(last_part(folder)) if is_bundled else self.file_name).stem

    @property
    def language_code(self) -> str:
        return self.options.language.base if self.options.language else ""

    def note(self, message: str) -> None:
        self.options.note(self.name, message)

    def note_each(self, message: str) -> None:
        (self.options.note_each or self.options.note)(self.name, message)

    def whole(self, content: Page | Document | Drop, spoken: bool = False) -> Incoming:
        """The file as one text."""
        return Incoming(self.key, content, self.key, spoken)


def file_key(file: Path) -> str:
    return readable_name(str(real_path(file)))


def readable_name(name: str) -> str:
    """A file name that is not UTF-8 could be neither stored nor shown."""
    return os.fsencode(name).decode(errors="backslashreplace")


def with_code_page(source: Source) -> Source:
    """The source with its encoding named, if it is a code page that the language can tell."""
    from corpusmith.text.alphabets import code_page

    options = source.options
    encoding = options.encoding or code_page(source.path, options.language)
    return replace(source, options=replace(options, encoding=encoding))


class TextKeys:
    """Keys for the texts of one file. They follow ids, and so survive a change of order."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._seen: Counter[str] = Counter()

    def incoming(self, content: Page | Document, spoken: bool = False) -> Incoming:
        """A text with no id is named after its file."""
        name = content.fields.get("id", "")
        key, count = self._next(name)
        if not name:
            made = self._source.stem if count == 1 else f"{self._source.stem}-{count}"
            content = replace(content, fields={**content.fields, "id": made})
        return Incoming(key, content, self._source.key, spoken)

    def dropped(self, name: str, drop: Drop) -> Incoming:
        return Incoming(self._next(name)[0], drop, self._source.key)

    def all(self, contents: Iterable[Page | Document]) -> Iterator[Incoming]:
        return map(self.incoming, contents)

    def _next(self, name: str) -> tuple[str, int]:
        self._seen[name] += 1
        count = self._seen[name]
        # With "#" escaped, the second text "a" cannot meet a text whose id is "a#2".
        key = f"{self._source.key}#{name.replace('%', '%25').replace('#', '%23')}"
        return key if count == 1 and name else f"{key}#{count}", count
