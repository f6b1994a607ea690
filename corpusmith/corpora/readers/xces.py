"""XCES: cesDoc, which is prose, and cesAna, which is annotated."""

from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from corpusmith.core.document import Document, Drop, Incoming
from corpusmith.corpora.attribute_names import plain_name
from corpusmith.corpora.key_values import decode_value
from corpusmith.corpora.readers.tei import with_speakers
from corpusmith.corpora.readers.tei_header import TeiHeader
from corpusmith.corpora.readers.token_assembler import TokenAssembler, in_parts
from corpusmith.corpora.readers.xml_prose import ProseReader
from corpusmith.corpora.source import Source, TextKeys
from corpusmith.corpora.writers.xces import TAG_COLUMNS
from corpusmith.corpora.xml_events import (
    End,
    Event,
    Start,
    first_text,
    inside,
    read_events,
    subtree,
    text_of,
)


def read_xces(source: Source) -> Iterator[Incoming]:
    keys = TextKeys(source)
    events = read_events(source)
    fields: dict[str, str] = {}
    for event in events:
        if not isinstance(event, Start):
            continue
        if event.tag in ("cesDoc", "cesAna"):
            fields = {"id": name} if (name := event.attributes.get("id")) else {}
            fields.update(_fields_beside(source, event.attributes.get("doc", "")))
        elif event.tag == "cesHeader":
            header = subtree(event, events)
            fields.update(_fields(header))
            if annotated := _annotated_twin(source, header):
                yield source.whole(Drop("read with its annotation", annotated))
                return
        elif event.tag == "chunkList":
            yield from keys.all(_annotated(inside(events), fields))
        elif event.tag == "text":
            for document in in_parts(fields, ProseReader(TeiHeader()).read(inside(events))):
                yield with_speakers(keys, document, {})


def _beside(source: Source, name: str) -> Source | None:
    """A file in the same folder. A file never makes Corpusmith read one that lies elsewhere."""
    if not name or "/" in name or "\\" in name or name == source.path.name:
        return None
    path = source.path.parent / name
    return replace(source, path=path) if path.is_file() else None


def _annotated_twin(source: Source, header: Element) -> str:
    """The cesAna that an export has written beside this cesDoc, and that has all its words."""
    name = f"{source.stem}.ana.xml"
    is_named = any(found.get("ann.loc") == name for found in header.iter("annotation"))
    return name if is_named and _beside(source, name) else ""


def _fields_beside(source: Source, name: str) -> dict[str, str]:
    if name.endswith(".xml") and (described := _beside(source, name)):
        events = read_events(described)
        for event in events:
            if isinstance(event, Start) and event.tag == "cesHeader":
                return _fields(subtree(event, events))
    return {}


def _fields(header: Element) -> dict[str, str]:
    if notes := header.findall(".//biblNote[@type='field']"):
        return {decode_value(note.get("n", "")): note.text or "" for note in notes}
    licence = first_text(header, ".//license", ".//licence")
    fields = {
        "title": first_text(header, ".//titleStmt/title", ".//title", ".//h.title"),
        "author": first_text(header, ".//author", ".//h.author"),
        "publisher": first_text(header, ".//sourceDesc//publisher"),
        "date": first_text(header, ".//sourceDesc//pubDate"),
        "url": first_text(header, ".//sourceDesc//eAddress"),
        "licence_url" if licence.startswith("http") else "licence": licence,
    }
    return {name: value for name, value in fields.items() if value}


def _annotated(events: Iterator[Event], fields: dict[str, str]) -> Iterator[Document]:
    text = TokenAssembler(fields)
    opened: list[str] = []
    for event in events:
        if isinstance(event, End):
            text.end(opened.pop())
        elif isinstance(event, Start):
            yield from text.cut_if_long(within_sentence=event.tag in ("tok", "ns"))
            if event.tag == "tok":
                text.add(_token(subtree(event, events)))
            elif event.tag == "ns":
                subtree(event, events)
                text.glue()
            else:
                name, values = _span(event)
                opened.append(name)
                text.start(name, values)
    yield from text.finish()


def _span(start: Start) -> tuple[str, dict[str, str]]:
    values = {plain_name(name): value for name, value in start.attributes.items()}
    name = values.pop("type", "p") if start.tag == "chunk" else start.tag
    name = {"sentence": "s", "par": "p", "text": "div", "g": "div"}.get(name, plain_name(name))
    if name == "u" and "n" in values:
        values["who"] = values.pop("n")
    return name, values


def _token(token: Element) -> dict[str, str]:
    """Of several analyses, the one that was chosen."""
    choices = (token.find(path) for path in ("lex[@disamb='1']", "disamb", "lex"))
    analysis = next((found for found in choices if found is not None), token)
    values = {"word": first_text(token, "orth"), "lemma": first_text(analysis, "base")}
    for tag in analysis.iterfind("ctag"):
        column = tag.get("type", "")
        values.setdefault(column if column in TAG_COLUMNS else "xpos", text_of(tag))
    return {**values, "msd": first_text(analysis, "msd")}
