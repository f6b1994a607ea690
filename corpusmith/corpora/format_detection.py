"""Tells a file's format by its first bytes. Its name only settles what they leave open."""

import re
import zipfile
from enum import Enum, auto
from statistics import median
from typing import IO

from corpusmith.core.document import Drop
from corpusmith.core.errors import InputError
from corpusmith.corpora.desktop_files import desktop_refusal
from corpusmith.corpora.foreign_markup import declared_markup, is_toolbox_text, prevailing_markup
from corpusmith.corpora.readers.vertical_layout import is_registry, is_tagged_with_spaces
from corpusmith.corpora.readers.vertical_tags import TagKind, parse_tag
from corpusmith.corpora.source import TEXT_NAMES, Source
from corpusmith.text.charsets import wide_or_marked
from corpusmith.text.decoding import decode, open_binary


class FileFormat(Enum):
    """The formats that can be told apart. ``read_files`` says what is done with each."""

    ARCHIVE = auto()
    BINARY = auto()
    CES_ALIGN = auto()
    CHAT = auto()
    CLDF = auto()
    CONLLU = auto()
    DOCX = auto()
    ELAN = auto()
    EMPTY = auto()
    EPUB = auto()
    FLEXTEXT = auto()
    HTML = auto()
    JSON = auto()
    MEDIAWIKI = auto()
    MHTML = auto()
    ODT = auto()
    OLD_OFFICE = auto()
    PARALLEL_TABLE = auto()
    PDF = auto()
    PREVERTICAL = auto()
    RTF = auto()
    SIDECAR = auto()
    """A registry, a manifest or the like, which describes other files."""
    SUBTITLES = auto()
    TABLE = auto()
    TEI = auto()
    TEXT = auto()
    TEXTGRID = auto()
    TMX = auto()
    TOOLBOX = auto()
    TRANSCRIBER = auto()
    USFM = auto()
    USX = auto()
    VERTICAL = auto()
    WARC = auto()
    XCES = auto()
    XLIFF = auto()
    XML = auto()


_START = 1 << 16
_MAGIC = (
    (rb"\s*(WARC/\d|filedesc://)", FileFormat.WARC),
    (rb"\s*%PDF-", FileFormat.PDF),
    (rb"Rar!\x1a\x07|7z\xbc\xaf\x27\x1c|(?s:.{257})ustar(\x00| {2}\x00)", FileFormat.ARCHIVE),
    # Viewers pass over what a server or a printer driver has put before the header.
    (rb"(?s:.{1,1024}?)%PDF-\d\.\d\s+%[\x80-\xff]", FileFormat.PDF),
    (rb"\xd0\xcf\x11\xe0", FileFormat.OLD_OFFICE),
    (rb"(\xef\xbb\xbf)?\s*\{\\rtf", FileFormat.RTF),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF(?s:.{4})(WAVE|WEBP|AVI )|OggS\x00", FileFormat.BINARY),
)
_SIGNATURES = (
    (r"\{\\rtf", FileFormat.RTF),
    (r"WEBVTT(?!\S)", FileFormat.SUBTITLES),
    (r"(?:\d+\s++)?\d+:\d\d:\d\d[.,]\d+(?: *-+> *|,)\d+:\d\d:\d\d[.,]\d", FileFormat.SUBTITLES),
    (r"<!--\s*#vrt ", FileFormat.VERTICAL),
    (r'(File\s+type\s*=\s*)?"(ooTextFile|Praat\s+chronological\s+TextGrid)', FileFormat.TEXTGRID),
    (
        r"\\id +[1-4A-Za-z][A-Za-z0-9]{2}\b(?s:.*?)\\(?:[cv] +\d|i?mt\d? |toc\d |h |periph )",
        FileFormat.USFM,
    ),
    (r"(?:\\.*\s+){0,20}?\\c +\d+\s(?s:.*?)\\v +\d", FileFormat.USFM),
    (r"\\\+(?:DatabaseType|LanguageEncoding|ShProjectSettings)\b", FileFormat.SIDECAR),
    (r"(?:@.*\s+){0,8}@(Begin|Participants:)", FileFormat.CHAT),
    (r'\{\s*"generator": "corpusmith"|[0-9a-f]{64}  \S|Terms of use: ', FileFormat.SIDECAR),
    (r"# Datasheet of the release: |<\?xml [^>]*>\s*<olac:olac\s", FileFormat.SIDECAR),
    (r'\[?\s*\{\s*"', FileFormat.JSON),
    (r"(?:#.*\n\s*)*+[0-9]+([-.][0-9]+)?(\t[^\t\n]*){9}", FileFormat.CONLLU),
)
_ROOTS = {
    "annotation_document": FileFormat.ELAN,
    "cesalign": FileFormat.CES_ALIGN,
    "cesana": FileFormat.XCES,
    "cescorpus": FileFormat.XCES,
    "cesdoc": FileFormat.XCES,
    "chunklist": FileFormat.XCES,
    "html": FileFormat.HTML,
    "mediawiki": FileFormat.MEDIAWIKI,
    "svg": FileFormat.BINARY,
    "tei": FileFormat.TEI,
    "tei.2": FileFormat.TEI,
    "teicorpus": FileFormat.TEI,
    "teicorpus.2": FileFormat.TEI,
    "tmx": FileFormat.TMX,
    "trans": FileFormat.TRANSCRIBER,
    "usx": FileFormat.USX,
    "xliff": FileFormat.XLIFF,
}
_SUFFIXES = {
    ".conllu": FileFormat.CONLLU,
    ".csv": FileFormat.TABLE,
    ".htm": FileFormat.HTML,
    ".html": FileFormat.HTML,
    ".jsonl": FileFormat.JSON,
    ".vert": FileFormat.VERTICAL,
    ".vrt": FileFormat.VERTICAL,
    ".xhtml": FileFormat.HTML,
}
_NO_PROSE = frozenset({".css", ".dtd", ".js", ".pfsx", ".rng", ".xsd", ".xsl"})
_MUST_HAVE_MAGIC = frozenset(
    {".docx", ".epub", ".ods", ".odt", ".pdf", ".rar", ".warc", ".xlsx", ".zip"}
)
_ROOT = re.compile(
    r"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>)*+<(?:[\w.-]+:)?([\w.-]+)",
    re.DOTALL | re.IGNORECASE,
)
_CLDF = re.compile(
    r'(?:.*\n){0,3}?(?=.*[,;\t])(?:.*[,;\t])?[" ]*Primary_Text[" ]*(?:[,;\t]|\n)', re.IGNORECASE
)
_USFM_AFTER_NOTICE = re.compile(r"[^\\]*\n\\id +\w{3}\b(?s:.*?)\\v +\d")
_PAGE = re.compile(r"<!doctype\s+html|<(html|body|script|meta)[\s>]", re.IGNORECASE)
_CUE = re.compile(r"^ *[\d:]+:\d\d[.,]\d+ *--> *\d+:\d\d", re.MULTILINE)
_MARKUP = re.compile(r"</|^<\w+$|=[\"']")
_NO_VERTICAL = frozenset({"body", "br", "feed", "html", "rdf_rdf", "rss"})
_FRAGMENT_ROOTS = frozenset({"a", "article", "div", "h1", "h2", "main", "p", "section", "table"})


def detect_format(source: Source) -> FileFormat | Drop:
    """The format, or the refusal of a file that is recognised and has no reader."""
    with open_binary(source.path) as file:
        start = file.read(_START)
    if refusal := desktop_refusal(source, start):
        return refusal
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_format(source)
    for magic, found in _MAGIC:
        if re.match(magic, start):
            return found
    is_binary = not wide_or_marked(start) and start.count(0) > 1 + len(start) // 500
    text = "" if is_binary else decode(start, source.options.encoding).replace("\r\n", "\n")
    text = text.replace("\r", "\n").lstrip()
    kind = FileFormat.BINARY if is_binary else _text_format(text, source)
    if source.suffix in _MUST_HAVE_MAGIC and kind in (FileFormat.BINARY, FileFormat.TEXT):
        cause = f"is damaged: it does not start as a {source.suffix} file does."
        raise InputError(source.name, cause)
    return FileFormat.TEXT if kind is FileFormat.EMPTY and len(start) == _START else kind


def _zip_format(source: Source) -> FileFormat:
    with open_binary(source.path) as file:
        if found := package_format(file):
            return found
    raise InputError(source.name, "is damaged or cut short: its list of contents cannot be read.")


def package_format(file: IO[bytes]) -> FileFormat | None:
    """What a zip file is; None if it is damaged."""
    try:
        with zipfile.ZipFile(file) as archive:
            names = set(archive.namelist())
            if {"content.xml", "mimetype"} <= names:
                with archive.open("mimetype") as media_type:
                    if b"opendocument.spreadsheet" in media_type.read(100):
                        return FileFormat.TABLE
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return None
    if "[Content_Types].xml" in names:
        folders = {name.replace("\\", "/").partition("/")[0] for name in names}
        if "word" in folders:
            return FileFormat.DOCX
        return FileFormat.TABLE if "xl" in folders else FileFormat.OLD_OFFICE
    if "META-INF/container.xml" in names:
        return FileFormat.EPUB
    return FileFormat.ODT if {"content.xml", "mimetype"} <= names else FileFormat.ARCHIVE


def _text_format(text: str, source: Source) -> FileFormat | Drop:
    if not text:
        return FileFormat.EMPTY
    if source.suffix in _NO_PROSE or (not text.startswith("<") and is_registry(text)):
        return FileFormat.SIDECAR
    for signature, found in _SIGNATURES:
        if re.match(signature, text):
            return found
    if source.suffix in (".sfm", ".usfm") and _USFM_AFTER_NOTICE.match(text):
        return FileFormat.USFM
    if is_mhtml(text):
        return FileFormat.MHTML
    root = match[1].lower() if (match := _ROOT.match(text)) else ""
    if root == "document" and "<interlinear-text" in text:
        return FileFormat.FLEXTEXT
    if is_toolbox_text(text):
        return FileFormat.TOOLBOX
    if _CLDF.match(text) and not source.options.text_column:
        return FileFormat.CLDF
    if refusal := declared_markup(text, root):
        return refusal
    found = _unsigned_format(text, root, source)
    is_loose = found is FileFormat.TEXT or (
        found is FileFormat.HTML and not root and source.suffix not in _SUFFIXES
    )
    return (is_loose and prevailing_markup(text, source.suffix)) or found


def is_mhtml(text: str) -> bool:
    """Whether the text starts with the MIME headers of a web page, and not those of a letter."""
    headers = re.split(r"\n[ \t]*\n", text[:4096])[0].lower()
    names = set(re.findall(r"^([\w-]+):", headers, re.MULTILINE))
    is_page = re.search(r"^content-type:\s*(multipart/related|text/html)", headers, re.MULTILINE)
    return bool(is_page) and "mime-version" in names and not names & {"to", "received"}


def _unsigned_format(text: str, root: str, source: Source) -> FileFormat:
    lines = [line for line in text.split("\n", 400)[:400] if line.strip()]
    cues = len(_CUE.findall("\n".join(lines)))
    is_named = source.suffix in (".srt", ".vtt") and "-->" in text
    if is_named or cues > max(2, len(lines) / 6):
        return FileFormat.SUBTITLES
    if root in _ROOTS:
        return _ROOTS[root]
    if not (root or source.options.columns) and _has_text_column(lines[:5]):
        return FileFormat.TABLE
    if not (root or source.options.columns) and _is_table_of_texts(lines, source):
        return FileFormat.TABLE
    if _is_vertical(lines, source):
        return FileFormat.VERTICAL
    return _SUFFIXES.get(source.suffix) or _loose_format(text, root, source)


def _loose_format(text: str, root: str, source: Source) -> FileFormat:
    if root in ("doc", "text") and re.match(r"<(doc|text)\b[^>]*>[ \t]*\n", text):
        return FileFormat.PREVERTICAL
    if text.startswith("<?xml") and root not in _FRAGMENT_ROOTS:
        return FileFormat.XML
    may_be_page = text.startswith("<") or source.suffix not in (".txt", ".md")
    if (may_be_page and _PAGE.search(text, 0, 4096)) or root in _FRAGMENT_ROOTS:
        return FileFormat.HTML
    if root and source.suffix == ".xml":
        return FileFormat.XML
    return FileFormat.TABLE if source.suffix == ".tsv" else FileFormat.TEXT


def _has_text_column(lines: list[str]) -> bool:
    """Whether one of the lines is a table's header; a title may stand above it."""
    for number, line in enumerate(lines):
        cells = [cell.strip(' "').lower() for cell in re.split(r"[,;\t]", line)]
        is_header = len(cells) == len(set(cells)) > 1 and all(map(_is_label, cells))
        is_token = "\t" in line and number > 0 and "\t" in lines[number - 1]
        if is_header and not is_token and "text" in cells:
            return True
        if is_header and not is_token and "id" in cells and set(cells) & set(TEXT_NAMES):
            return True
    return False


def _is_table_of_texts(lines: list[str], source: Source) -> bool:
    """Whether a file that is named as a table has sentences in its cells, and not tokens."""
    if source.suffix not in (".csv", ".tsv"):
        return False
    with_prose = sum(any(cell.count(" ") > 2 for cell in line.split("\t")) for line in lines)
    return bool(source.options.text_column) or with_prose > len(lines) / 2


def _is_label(cell: str) -> bool:
    return bool(re.fullmatch(r"[\w:-]*", cell))


def _is_vertical(lines: list[str], source: Source) -> bool:
    tags, rows = [], []
    for line in lines:
        bare = line.strip()
        if bare.startswith("<") and "</" not in bare[1:] and (tag := parse_tag(bare[1:])):
            tags.append(tag)
        else:
            rows.append(bare.split("\t"))
    if is_tagged_with_spaces(lines):
        return True
    words = [row[0].strip() or " " for row in rows]
    single = sum(" " not in word and not _MARKUP.search(word) for word in words)
    if not words or single < 0.8 * len(words) or median(map(len, words)) > 20:
        return False
    if any(tag.name.lower() in _NO_VERTICAL for tag in tags[:5]):
        return False
    if source.options.columns or any(tag.kind is not TagKind.COMMENT for tag in tags):
        return True
    tabbed = [row for row in rows if len(row) > 1 and row[1].strip()]
    is_prose = sum(row[1].count(" ") > 1 for row in tabbed) > len(tabbed) / 2
    return len(tabbed) > 0.8 * len(rows) and not is_prose
