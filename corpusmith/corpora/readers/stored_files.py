"""Files that are stored as they are. ``build`` extracts their text, in its workers."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from corpusmith.core.document import Drop, Incoming, Page
from corpusmith.core.errors import InputError, LimitError
from corpusmith.core.reasons import UNSUPPORTED
from corpusmith.corpora.extractors.dispatch import DOC, DOCX, EPUB, ODT, PDF, RTF
from corpusmith.corpora.extractors.doc import NEEDS_LIBREOFFICE, is_word_file, libreoffice
from corpusmith.corpora.source import Source
from corpusmith.text.charsets import wide_or_marked
from corpusmith.text.decoding import open_binary

LARGEST_FILE = 256 << 20
BYTES_IN_A_TEXT = 2 << 20
"""Longer plain text is cut at the last paragraph or line end before this."""
_OLD_OFFICE = "Save it as .docx, .odt or .xlsx."
_OLD_EXCEL = "It is an old or locked Excel file. Save it as .xlsx or .csv, with no password."


def whole_file(source: Source) -> bytes:
    with open_binary(source.path) as file:
        data = file.read(LARGEST_FILE + 1)
    if len(data) > LARGEST_FILE:
        raise LimitError(f"it is larger than {LARGEST_FILE >> 20} MiB. Split it.")
    return data


def _read_whole(media_type: str, source: Source) -> Iterator[Incoming]:
    charset = source.options.encoding if media_type.startswith("text/") else None
    yield source.whole(Page(whole_file(source), media_type, charset, _fields(source)))


read_html = partial(_read_whole, "text/html")
read_pdf = partial(_read_whole, PDF)
read_docx = partial(_read_whole, DOCX)
read_odt = partial(_read_whole, ODT)
read_epub = partial(_read_whole, EPUB)
read_rtf = partial(_read_whole, RTF)


def read_old_office(source: Source) -> Iterator[Incoming]:
    """Of presentations and Office's binary formats, only Word's is read."""
    if is_word_file(data := whole_file(source)):
        page = Page(data, DOC, None, _fields(source))
        yield source.whole(page if libreoffice() else NEEDS_LIBREOFFICE)
    elif source.suffix in (".doc", ".docx"):
        raise InputError(source.name, "is damaged or cut short, or needs a password.")
    else:
        advice = _OLD_EXCEL if source.suffix.startswith(".xl") else _OLD_OFFICE
        source.note(f"is not read. {advice}")
        yield source.whole(Drop(UNSUPPORTED, advice))


def read_mhtml(source: Source) -> Iterator[Incoming]:
    from corpusmith.corpora.mime_pages import archived_pages

    data = whole_file(source)
    if wide := _wide_encoding(data):
        data = data.decode(wide, "replace").encode()
    page, *frames = archived_pages(data, source.name)
    charset = source.options.encoding or page.charset
    yield source.whole(replace(page, charset=charset, fields={**_fields(source), **page.fields}))
    if b"<frameset" in page.data.lower():
        for number, frame in enumerate(frames, 2):
            fields = {**_fields(source), **frame.fields, "part": str(number)}
            yield Incoming(f"{source.key}#{number}", replace(frame, fields=fields), source.key)
    elif frames:
        source.note(f"pages that are embedded in this one are not read: {len(frames)}.")


def read_plain_text(source: Source) -> Iterator[Incoming]:
    if (paired := source.options.as_paired(source)) is not None:
        return paired
    return plain_parts(source, source.options.bytes_in_a_text or BYTES_IN_A_TEXT)


def plain_parts(source: Source, most: int) -> Iterator[Incoming]:
    """The bytes stay undecoded, so that the corpus language can judge between code pages."""
    with open_binary(source.path) as file:
        data = file.read(most + 1)
        wide = _wide_encoding(data)
        part, charset = 1, source.options.encoding
        while data:
            end = _cut(data, wide or "ascii", most) if len(data) > most else len(data)
            if part == 1:
                yield source.whole(Page(data[:end], "text/plain", charset, _fields(source)))
            else:
                fields = {**_fields(source), "part": str(part)}
                page = Page(data[:end], "text/plain", wide or charset, fields)
                yield Incoming(f"{source.key}#{part}", page, source.key)
            data = data[end:] + file.read(end)
            part += 1


def _fields(source: Source) -> dict[str, str]:
    return {"id": source.stem}


def _wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32 with its byte order, since later parts have no mark to tell it."""
    encoding = wide_or_marked(start)
    if encoding in ("utf-16", "utf-32"):
        return f"{encoding}-{'le' if start.startswith(bytes([0xFF])) else 'be'}"
    return None if encoding is None or encoding.startswith("utf-8") else encoding


def _cut(data: bytes, encoding: str, most: int) -> int:
    unit = len(" ".encode(encoding))
    for gap in ("\n\n", "\r\n\r\n", "\n", "\r", ". ", " "):
        mark = gap.encode(encoding)
        found = data.rfind(mark, most // 2, most)
        if found >= 0 and found % unit == 0:
            return found + len(mark)
    end = most
    while unit == 1 and end > most - 3 and data[end] & 0xC0 == 0x80:
        end -= 1
    return end
