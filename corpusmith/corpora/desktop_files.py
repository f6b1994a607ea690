"""Files that look like documents in the Explorer or the Finder, and give no text.

They are shortcuts, stand-ins for files in the cloud, and the formats of Apple's own programs.
"""

import re

from corpusmith.core.document import Drop, Incoming
from corpusmith.core.reasons import NOT_TEXT, UNREADABLE, UNSUPPORTED
from corpusmith.corpora.source import Source
from corpusmith.text.charsets import wide_or_marked

_PLACEHOLDER = re.compile(r"\.(?!_)(.+)\.icloud")
_TO_A_FILE = "It is a shortcut or an alias. Add the file that it leads to."
_TO_A_PAGE = "It is a link to a web page. Crawl its address, or save the page."
_TO_GOOGLE = "It is a link to Google Drive. Download the document as .docx or .xlsx."
_IWORK = "It is a file of Pages, Numbers or Keynote. Export it as Word, Excel or PDF."
_SAFARI = 'It is a web archive of Safari. Save the page as "Page Source".'

_KINDS = (
    (r".*", rb"L\0\0\0\x01\x14\x02\0|book\0\0\0\0mark", Drop(NOT_TEXT, _TO_A_FILE)),
    (r"\.url|\.website", rb"(?s:.*)\[InternetShortcut\]", Drop(NOT_TEXT, _TO_A_PAGE)),
    (r"\.webloc", rb"bplist|<\?xml", Drop(NOT_TEXT, _TO_A_PAGE)),
    (r"\.g(doc|sheet|slides)", rb"\s*\{", Drop(NOT_TEXT, _TO_GOOGLE)),
    (r"\.identifier", rb"\[ZoneTransfer\]", Drop(NOT_TEXT, "It says where a download is from.")),
    (r"\.pages|\.numbers|\.key", rb"PK\x03\x04", Drop(UNSUPPORTED, _IWORK)),
    (r"\.webarchive", rb"bplist|<\?xml", Drop(UNSUPPORTED, _SAFARI)),
)
"""A pattern for the suffix, one for the first bytes, and what is said where both match."""


def is_placeholder(name: str) -> bool:
    """Up to macOS 13, a hidden ``.a.txt.icloud`` stands for an ``a.txt`` that is in iCloud."""
    return bool(_PLACEHOLDER.fullmatch(name))


def absent_file(placeholder: Source) -> Incoming:
    """The file as unreadable, under its own key: so it keeps its texts, and can come later."""
    name = _PLACEHOLDER.sub(r"\1", placeholder.file_name.name)
    cause = f'"{name}" is only in iCloud. Choose "Download Now" for it in the Finder.'
    key = re.sub(r"(?<=[/\\!])\.([^/\\]+)\.icloud$", r"\1", placeholder.key)
    return Incoming(key, Drop(UNREADABLE, f"{placeholder.name}: {cause}"), key)


def desktop_refusal(source: Source, start: bytes) -> Drop | None:
    """Why such a file is left out, which the user is told too; None for any other file."""
    if source.suffix == ".url" and (wide := wide_or_marked(start)):
        start = start.decode(wide, "replace").encode()
    for suffix, magic, drop in _KINDS:
        if re.fullmatch(suffix, source.suffix) and re.match(magic, start):
            source.note(f"is not read. {drop.detail}")
            return drop
    return None
