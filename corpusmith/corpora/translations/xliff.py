"""XLIFF 1.2 and 2: the bilingual files of translation tools. Each <file> is a text."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from corpusmith.core.document import Incoming
from corpusmith.core.errors import InputError
from corpusmith.core.language import UNDETERMINED
from corpusmith.corpora.source import Source
from corpusmith.corpora.translations.inline_codes import segment_text
from corpusmith.corpora.translations.units import Run, Unit, language_code, unit_texts
from corpusmith.corpora.xml_events import Event, Start, inside, read_events, subtree

_UNTRANSLATED = frozenset({"new", "needs-translation", "initial"})


def read_xliff(source: Source) -> Iterator[Incoming]:
    return unit_texts(source, _files(source))


def _files(source: Source) -> Iterator[Run]:
    events = read_events(source)
    root: dict[str, str] = {}
    count = 0
    for event in events:
        if isinstance(event, Start) and event.tag == "xliff":
            root = event.attributes
        elif isinstance(event, Start) and event.tag == "file":
            count += 1
            about = {**root, **event.attributes}
            languages = (
                about.get("source-language") or about.get("srcLang", ""),
                about.get("target-language") or about.get("trgLang", ""),
            )
            name = source.stem if count == 1 else f"{source.stem}.{count}"
            yield Run(name, _units(source, inside(events), *languages))


def _units(source: Source, events: Iterator[Event], first: str, second: str) -> Iterator[Unit]:
    if not first:
        raise InputError(source.name, "names no source language.")
    first = language_code(source, first)
    for event in events:
        if isinstance(event, Start) and event.tag in ("trans-unit", "unit"):
            unit = subtree(event, events)
            attributes = {"id": name} if (name := unit.get("id")) else {}
            for original, target, state in _segments(unit):
                texts = {first: segment_text(original)}
                translated = segment_text(target)
                # Tools fill an untranslated target with a copy of its source.
                is_copy = state in _UNTRANSLATED and translated == texts[first]
                if target is not None and translated.strip() and not is_copy:
                    texts[_target_language(source, first, second or target.get("lang"))] = (
                        translated
                    )
                yield Unit(texts, attributes)


def _segments(unit: Element) -> Iterator[tuple[Element | None, Element | None, str]]:
    """Source, target and state. Suggestions from a memory lie deeper, and are no translations."""
    if unit.tag == "unit":
        for each in unit.iterfind("segment"):
            yield each.find("source"), each.find("target"), each.get("state", "")
        return
    target = unit.find("target")
    state = "" if target is None else target.get("state", "")
    marked = unit.findall("seg-source//mrk[@mtype='seg']")
    targets = {mark.get("mid"): mark for mark in unit.iterfind("target//mrk[@mtype='seg']")}
    if marked and targets:
        yield from ((mark, targets.pop(mark.get("mid"), None), state) for mark in marked)
        yield from ((None, mark, state) for mark in targets.values())
    else:
        yield unit.find("source"), target, state


def _target_language(source: Source, first: str, written: str | None) -> str:
    language, named = source.options.language, list(source.options.translations)
    if written:
        code = language_code(source, written)
    elif language and language.base not in (first.partition("-")[0], UNDETERMINED):
        code = language.code
    elif len(named) == 1:
        code = named[0]
    else:
        raise InputError(source.name, "names no target language. Give it as --translation CODE.")
    if code == first:
        raise InputError(source.name, f"has {code} as both its source and its target language.")
    return code
