"""TEI headers. Known fields stand where TEI has a place for them; all fields are also notes."""

import re
from collections.abc import Mapping
from datetime import date

from corpusmith.corpora.key_values import VERSION, encode_name
from corpusmith.corpora.writers.export_set import Availability, ExportSet, ExportText
from corpusmith.corpora.writers.tei_standoff import RELATION_PREFIX
from corpusmith.corpora.writers.xml import attributes, element, escape

_DATE = re.compile(r"([0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2}))?)?")
_SAFE_URL = re.compile(r"https?://[a-z0-9.-]+(/([\w.~/-]|%[0-9a-f]{2})*)?", re.ASCII | re.I)
_SOFTWARE = """\
<encodingDesc>
<appInfo><application ident="corpusmith" version="{}"><label>Corpusmith</label>\
</application></appInfo>
"""
_CONVENTIONS = f"""\
<editorialDecl><p>On w and pc, pos holds the universal part of speech and msd the features. \
Annotation for which TEI has no attribute stands in n, as name=value;name=value. A structure that \
crosses others is a milestone with spanTo. An element with resp="urn:corpusmith:filler" is there \
only because TEI requires one.</p></editorialDecl>
<listPrefixDef><prefixDef ident="{RELATION_PREFIX}" matchPattern="([^_]+).*" \
replacementPattern="https://universaldependencies.org/u/dep/$1.html"><p>A dependency relation. \
An underscore stands for the colon before a subtype.</p></prefixDef></listPrefixDef>
"""


def corpus_header(export_set: ExportSet) -> str:
    terms = element("licence", export_set.licence)
    return (
        f"<teiHeader>\n<fileDesc>\n<titleStmt><title>{escape(export_set.title)}</title></titleStmt>\n"
        f"<publicationStmt>\n<authority>{escape(export_set.title)}</authority>\n"
        f"<availability>\n{terms}<p>The header of each text gives its terms of use.</p>\n"
        "</availability>\n</publicationStmt>\n"
        "<sourceDesc><p>The header of each text gives its source.</p></sourceDesc>\n</fileDesc>\n"
        f"{_SOFTWARE.format(VERSION)}{_CONVENTIONS}</encodingDesc>\n"
        f"<profileDesc>\n{_language(export_set)}</profileDesc>\n</teiHeader>\n"
    )


def text_header(
    export_set: ExportSet, entry: ExportText, persons: Mapping[str, str], alone: bool, version: int
) -> str:
    """``persons`` gives each speaker's xml:id. A text that is ``alone`` has no corpus header."""
    fields = entry.document.fields
    columns = " ".join(map(encode_name, entry.document.columns))
    title = escape(fields.get("title") or fields.get("id", ""))
    tokens = len(entry.document.words)
    return "".join(
        [
            f"<teiHeader>\n<fileDesc>\n<titleStmt>\n<title>{title}</title>\n",
            element("author", fields.get("author")),
            f'</titleStmt>\n<extent><measure unit="tokens" quantity="{tokens}"/></extent>\n',
            f"<publicationStmt>\n<authority>{escape(export_set.title)}</authority>\n",
            element("idno", fields.get("id"), type="local"),
            _availability(entry.availability, fields),
            "</publicationStmt>\n<notesStmt>\n",
            element("note", columns, type="columns"),
            _notes(fields),
            f"</notesStmt>\n<sourceDesc>\n{_source(fields)}</sourceDesc>\n</fileDesc>\n",
            f"{_SOFTWARE.format(version)}{_CONVENTIONS if alone else ''}</encodingDesc>\n",
            f"<profileDesc>\n{_language(export_set)}{_text_class(fields)}",
            _participants(entry, persons),
            "</profileDesc>\n</teiHeader>\n",
        ]
    )


def _language(export_set: ExportSet) -> str:
    return f'<langUsage><language ident="{escape(export_set.language)}"/></langUsage>\n'


def _notes(fields: Mapping[str, str]) -> str:
    return "".join(
        element("note", value, type="field", n=encode_name(name)) for name, value in fields.items()
    )


def _availability(availability: Availability, fields: Mapping[str, str]) -> str:
    if not availability.cleared:
        status = "unknown"
        terms = element("p", f"Uncleared (rights: {availability.status}). Not for distribution.")
    else:
        status = "free" if availability.status == "open" else "restricted"
        url = fields.get("licence_url", "")
        target = url if _SAFE_URL.fullmatch(url) else None
        terms = element("licence", availability.licence, target=target)
        terms += element("p", f"Cleared (rights: {availability.status}).")
        terms += "".join(element("p", f"Condition: {each}.") for each in availability.conditions)
    label = "cleared" if availability.cleared else "uncleared"
    return f'<availability status="{status}" n="{label}">\n{terms}</availability>\n'


def _source(fields: Mapping[str, str]) -> str:
    details = [
        element("title", fields.get("title")),
        element("author", fields.get("author")),
        element("title", fields.get("source") or fields.get("site"), level="j"),
        element("publisher", fields.get("publisher")),
        element("date", fields.get("date"), when=_exact(fields.get("date", ""))),
        element("idno", fields.get("url"), type="URI"),
    ]
    source = f"<bibl>\n{''.join(details) or element('note', 'The source is not known.')}</bibl>\n"
    if audio := element("p", fields.get("audio")):
        source += f'<recordingStmt><recording type="audio">{audio}</recording></recordingStmt>\n'
    return source


def _exact(value: str) -> str | None:
    """The value, if it is a year, month or day of the calendar."""
    if not (match := _DATE.fullmatch(value)):
        return None
    try:
        date(*(int(part or 1) for part in match.groups()))
    except ValueError:
        return None
    return value


def _text_class(fields: Mapping[str, str]) -> str:
    terms = "".join(element("term", fields.get(name), type=name) for name in ("genre", "audience"))
    return terms and f"<textClass><keywords>\n{terms}</keywords></textClass>\n"


def _participants(entry: ExportText, persons: Mapping[str, str]) -> str:
    listed = "".join(
        f'<person xml:id="{name}"{attributes(n=encode_name(who))}>\n'
        f"{_person(entry.speakers.get(who, {}))}</person>\n"
        for who, name in persons.items()
    )
    return listed and f"<particDesc><listPerson>\n{listed}</listPerson></particDesc>\n"


def _person(fields: Mapping[str, str]) -> str:
    known = "".join(element(name, fields.get(name)) for name in ("sex", "age", "occupation"))
    return known + _notes(fields)
