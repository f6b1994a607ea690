"""A dictionary as LIFT 0.13, the version that FLEx and WeSay read.

What LIFT has no element for is written as a trait, which other programs pass over and
``lift_import`` reads back. A text of no stated language has the language ``und``.
"""

import re
from collections.abc import Iterator, Sequence

from lxml import etree
from lxml.builder import ElementMaker

from corpusmith.core.language import UNDETERMINED, Language
from corpusmith.lexicography.dictionary.entries import (
    UNCLASSIFIED,
    DictionaryEntry,
    EntryNote,
    Etymology,
    Example,
    Multilingual,
    Sense,
)
from corpusmith.lexicography.dictionary.headwords import CLASS_NAMES

CLASS_TRAIT = "corpusmith-class"
MARK_TRAIT = "corpusmith-mark"
SOURCE_TRAIT = "corpusmith-source"
WHOLE_ENTRY_TRAIT = "corpusmith-of-entry"
"""On an example that belongs to no one sense. LIFT has examples only in senses."""
LANGUAGE_TRAIT = "languages"
"""FLEx's, on an etymology."""

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def add_text(element: etree._Element, text: str) -> None:
    element.text = _legal(text)


_LIFT = ElementMaker(typemap={str: add_text})


def lift_document(entries: Sequence[DictionaryEntry], language: Language) -> bytes:
    elements = (_entry(entry, language.code) for entry in entries)
    root = _LIFT.lift({"version": "0.13", "producer": "Corpusmith"}, *elements)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _entry(entry: DictionaryEntry, code: str) -> etree._Element:
    upos = entry.word_class.partition(".")[0]
    category = "" if upos == UNCLASSIFIED else CLASS_NAMES.get(upos, upos)
    senses = [_sense(sense, category, code) for sense in entry.senses or [Sense()]]
    for text in entry.examples:
        senses[0].append(_LIFT.example(_form(code, text), _trait(WHOLE_ENTRY_TRAIT, "true")))
    is_implied = upos == entry.word_class and not any(sense.category for sense in entry.senses)
    element: etree._Element = _LIFT.entry(
        {"id": _legal(f"{entry.lemma}_{entry.word_class}")},
        _LIFT("lexical-unit", _form(code, entry.lemma)),
        *([] if is_implied else [_trait(CLASS_TRAIT, entry.word_class)]),
        *(_trait(MARK_TRAIT, mark) for mark in entry.marks),
        *(_trait(SOURCE_TRAIT, source) for source in entry.sources),
        *(_LIFT.variant(_form(code, text)) for text in entry.variants),
        *(
            _LIFT.variant(_form(code, text), _trait("paradigm", "inflected"))
            for text in entry.forms
        ),
        *map(_etymology, entry.etymologies),
        *_notes(entry.notes),
        *senses,
    )
    return element


def _sense(sense: Sense, category: str, code: str) -> etree._Element:
    element: etree._Element = _LIFT.sense()
    if name := sense.category or category:
        element.append(_LIFT("grammatical-info", {"value": _legal(name)}))
    element.extend(_form(*translation, tag="gloss") for translation in sense.translations)
    if sense.all_definitions:
        element.append(_LIFT.definition(*_forms(sense.all_definitions)))
    for domain in filter(None, sense.domain.split("; ")):
        # FLEx's semantic domains are numbered.
        element.append(
            _trait("semantic-domain-ddp4" if domain[0].isdecimal() else "domain-type", domain)
        )
    element.extend(_example(example, code) for example in sense.examples)
    element.extend(_notes(sense.notes))
    return element


def _example(example: Example, code: str) -> etree._Element:
    source = {"source": _legal(example.source)} if example.source else {}
    element: etree._Element = _LIFT.example(source, _form(code, example.text))
    codes = [code for code, _ in example.translations]
    if len(set(codes)) < len(codes):
        element.extend(_LIFT.translation(_form(*each)) for each in example.translations)
    elif codes:
        element.append(_LIFT.translation(*_forms(example.translations)))
    element.extend(_notes(example.notes))
    return element


def _etymology(etymology: Etymology) -> etree._Element:
    element: etree._Element = _LIFT.etymology(
        {"type": _legal(etymology.kind), "source": _legal(etymology.source)},
        *_forms(etymology.forms),
        *(_form(*gloss, tag="gloss") for gloss in etymology.glosses),
        *_notes(etymology.notes, "field"),
        *(_trait(LANGUAGE_TRAIT, name) for name in etymology.languages),
    )
    return element


def _notes(notes: Sequence[EntryNote], tag: str = "note") -> Iterator[etree._Element]:
    """An element may have only one of each type."""
    for kind in dict.fromkeys(note.kind for note in notes):
        texts = tuple(text for note in notes if note.kind == kind for text in note.texts)
        yield _LIFT(tag, {"type": _legal(kind)} if kind or tag == "field" else {}, *_forms(texts))


def _forms(texts: Multilingual) -> Iterator[etree._Element]:
    """An element may have only one form in each language."""
    for code in dict.fromkeys(code for code, _ in texts):
        yield _form(code, "; ".join(text for own, text in texts if own == code))


def _form(code: str, text: str, tag: str = "form") -> etree._Element:
    element: etree._Element = _LIFT(tag, {"lang": _legal(code) or UNDETERMINED}, _LIFT.text(text))
    return element


def _trait(name: str, value: str) -> etree._Element:
    element: etree._Element = _LIFT.trait({"name": name, "value": _legal(value)})
    return element


def _legal(text: str) -> str:
    return _NOT_XML.sub("\N{REPLACEMENT CHARACTER}", text)
