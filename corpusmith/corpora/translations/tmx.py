"""TMX 1.1 to 1.4: translation memories.

The file is one text, unless its units name theirs in the property ``x-text``.
"""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from operator import itemgetter
from xml.etree.ElementTree import Element

from corpusmith.core.document import Incoming
from corpusmith.core.errors import InputError
from corpusmith.corpora.source import Source
from corpusmith.corpora.translations.inline_codes import segment_text
from corpusmith.corpora.translations.overlaps import joined_sides
from corpusmith.corpora.translations.units import Run, Unit, known_code, language_code, unit_texts
from corpusmith.corpora.xml_events import Start, read_events, subtree, text_of


def read_tmx(source: Source) -> Iterator[Incoming]:
    return unit_texts(source, _runs(source))


def _runs(source: Source) -> Iterator[Run]:
    for name, named in groupby(_units(source), itemgetter(0)):
        sides_of = partial(joined_sides, is_running=bool(name))
        yield Run(name or source.stem, map(itemgetter(1), named), sides_of)


def _units(source: Source) -> Iterator[tuple[str, Unit]]:
    """Each with the id of its text, if it names one."""
    events = read_events(source)
    first, count, has_notes, is_omegat = "", 0, False, False
    for event in events:
        if isinstance(event, Start) and event.tag == "header":
            first = known_code(event.attributes.get("srclang", ""))
            is_omegat = event.attributes.get("creationtool", "").startswith("OmegaT")
        elif isinstance(event, Start) and event.tag == "tu":
            count += 1
            unit = subtree(event, events)
            text = unit.find("prop[@type='x-text']")
            has_notes = has_notes or any(
                each.tag in ("note", "prop") and each is not text for each in unit.iter()
            )
            attributes = {"id": name} if (name := unit.get("tuid")) else {}
            for texts in _variants(source, unit, count, is_omegat):
                ordered = dict(sorted(texts.items(), key=lambda pair: pair[0] != first))
                yield text_of(text), Unit(ordered, attributes)
    if has_notes:
        source.note("the notes and properties of its units are not kept.")


def _variants(source: Source, unit: Element, number: int, is_omegat: bool) -> list[dict[str, str]]:
    """A second wording in one language makes a unit of its own, without a counterpart."""
    found: list[dict[str, str]] = [{}]
    for variant in unit.iterfind("tuv"):
        if not (written := variant.get("lang")):
            raise InputError(source.name, "a <tuv> names no language.", f"unit {number}")
        code = language_code(source, written)
        text = segment_text(variant.find("seg"), is_omegat=is_omegat)
        if code in found[0]:
            found.append({code: text})
        else:
            found[0][code] = text
    return found
