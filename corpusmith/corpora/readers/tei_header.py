"""What a TEI header and timeline say: a text's fields, its speakers and its times."""

import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from corpusmith.core.errors import check_version
from corpusmith.corpora.attribute_names import one_line
from corpusmith.corpora.key_values import STANDOFF_VERSION, decode_value
from corpusmith.corpora.transcripts.turns import seconds
from corpusmith.corpora.xml_events import first_text, text_of

_SOURCE = "fileDesc/sourceDesc/"
_PUBLICATION = "fileDesc/publicationStmt/"
_SECONDS_IN = {"ms": 0.001, "s": 1.0, "min": 60.0, "h": 3600.0}
_CLOCK = re.compile(r"(\d\d):(\d\d):(\d\d(?:\.\d+)?)")
_TRAITS = ("sex", "age", "birth", "occupation", "residence", "education", "nationality")


@dataclass
class TeiHeader:
    """A text's fields, and what is needed to resolve its body's pointers to speakers and times."""

    fields: dict[str, str] = field(default_factory=dict)
    columns: list[str] = field(default_factory=list)
    """Declared only by Corpusmith's own exports, which are read by their own conventions."""
    whos: dict[str, str] = field(default_factory=dict)
    """By a person's xml:id, what turns call them, where that differs."""
    speakers: dict[str, dict[str, str]] = field(default_factory=dict)
    times: dict[str, str] = field(default_factory=dict)
    """By xml:id, in seconds."""

    def who(self, pointers: str) -> str:
        names = (pointer.removeprefix("#") for pointer in pointers.split())
        return " ".join(self.whos.get(name, name) for name in names)

    def read_timeline(self, timeline: Element) -> None:
        for when in timeline.iter("when"):
            name, interval = when.get("id", ""), when.get("interval", "0")
            if self.columns:
                self.times[name] = interval
            elif clock := _CLOCK.match(when.get("absolute", "")):
                hours, minutes, rest = map(float, clock.groups())
                self.times[name] = seconds(hours * 3600 + minutes * 60 + rest)
            elif re.fullmatch(r"\d{1,12}(\.\d+)?", interval):
                unit = _SECONDS_IN.get(when.get("unit") or timeline.get("unit", "s"), 1.0)
                since = float(self.times.get(when.get("since", "").removeprefix("#"), 0))
                self.times[name] = seconds(since + float(interval) * unit)


def read_header(element: Element, name: str, file: str) -> TeiHeader:
    """``name`` is the xml:id of the text that the header belongs to."""
    software = element.find("encodingDesc/appInfo/application[@ident='corpusmith']")
    columns = element.findtext("fileDesc/notesStmt/note[@type='columns']")
    if software is not None and (version := software.get("version", "")).isdecimal():
        check_version(file, int(version), STANDOFF_VERSION)
    if software is None or not columns:
        return TeiHeader(_fields(element, name), speakers=_speakers(element))
    header = TeiHeader(
        _noted(element, "fileDesc/notesStmt/"), list(map(decode_value, columns.split()))
    )
    for person in element.iter("person"):
        who = header.whos[person.get("id", "")] = decode_value(person.get("n", ""))
        header.speakers[who] = _noted(person, "")
    return header


def _noted(element: Element, path: str) -> dict[str, str]:
    notes = element.iterfind(f"{path}note[@type='field']")
    return {decode_value(note.get("n", "")): note.text or "" for note in notes}


def _fields(header: Element, name: str) -> dict[str, str]:
    licence = header.find(f"{_PUBLICATION}availability/licence")
    terms = text_of(licence)
    target = "" if licence is None else licence.get("target", "")
    addresses = map(text_of, header.iterfind(f"{_SOURCE}/idno"))
    authors = header.findall("fileDesc/titleStmt/author") or header.findall(f"{_SOURCE}/author")[:1]
    titles = ("fileDesc/titleStmt/title[@type='main']", "fileDesc/titleStmt/title")
    fields = {
        "id": name,
        "title": first_text(header, *titles),
        "author": "; ".join(one_line(" ".join(author.itertext())) for author in authors),
        "date": _date(header),
        "publisher": first_text(header, f"{_SOURCE}/publisher"),
        "url": next((text for text in addresses if text.startswith("http")), ""),
        "licence": "" if terms.startswith("http") else terms,
        "licence_url": target or (terms if terms.startswith("http") else ""),
        "genre": first_text(header, ".//keywords/term[@type='genre']"),
    }
    return {key: value for key, value in fields.items() if value}


def _date(header: Element) -> str:
    """When the text was made; failing that, the earliest date of a source. Never the file's."""
    for path in ("profileDesc/creation//date", "profileDesc//setting/date", f"{_SOURCE}/date"):
        values = (date.get("when") or text_of(date) for date in header.iterfind(path))
        matches = (re.search(r"\d{4}(-\d\d(?!\d)){0,2}", value) for value in values)
        if dates := [match[0] for match in matches if match]:
            return min(dates)
    return ""


def _speakers(header: Element) -> dict[str, dict[str, str]]:
    speakers = {}
    for person in header.iter("person"):
        fields = {key: person.get(key, "") for key in ("sex", "age", "role")}
        for trait in person:
            if trait.tag == "persName":
                fields.setdefault("name", one_line(" ".join(trait.itertext())))
            elif trait.tag in _TRAITS:
                fields[trait.tag] = trait.get("value") or trait.get("when") or text_of(trait)
        speakers[person.get("id", "")] = {key: value for key, value in fields.items() if value}
    return speakers
