"""A dictionary as TEI, or as a table that can be edited and read in again."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from lxml import etree
from lxml.builder import ElementMaker

from corpusmith.core.errors import UsageError
from corpusmith.core.files import write_atomically
from corpusmith.core.language import Language
from corpusmith.lexicography.dictionary.entries import DictionaryEntry, Sense
from corpusmith.text.tables import write_table

_NAMESPACE = "http://www.tei-c.org/ns/1.0"
_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_TEI_SUFFIXES = (".xml", ".tei")


def check_destination(path: Path) -> None:
    if path.suffix.lower() not in (*_TEI_SUFFIXES, ".csv", ".tsv", ".xlsx"):
        raise UsageError(f"{path}: a dictionary's name ends in .xml for TEI, .csv, .tsv or .xlsx.")


def write_dictionary(
    path: Path, entries: Sequence[DictionaryEntry], language: Language, title: str
) -> None:
    """In the language's alphabetical order. The path's ending chooses the format."""
    check_destination(path)
    key = language.sort_key()
    ordered = sorted(entries, key=lambda entry: (key(entry.lemma), entry.word_class))
    if path.suffix.lower() in _TEI_SUFFIXES:
        write_atomically(path, _tei(ordered, language, title))
        return
    codes = sorted({code for e in entries for sense in e.senses for code, _ in sense.translations})
    translations = [f"translation {code}".strip() for code in codes]
    columns = ["lemma", "class", "marks", "variants", "forms", "sense", *translations]
    rows = (row for entry in ordered for row in _rows(entry, codes))
    write_table(path, [*columns, "domain", "source", "examples"], rows)


def _rows(entry: DictionaryEntry, codes: Sequence[str]) -> Iterator[list[str]]:
    """A row for each sense."""
    for sense in entry.senses or [Sense()]:
        translations = dict(sense.translations)
        yield [
            *(entry.lemma, entry.word_class, " ".join(entry.marks)),
            *("; ".join(entry.variants), "; ".join(entry.forms), sense.definition),
            *(translations.get(code, "") for code in codes),
            *(sense.domain, " | ".join(entry.sources), " | ".join(entry.examples)),
        ]


def _add_text(element: etree._Element, text: str) -> None:
    element.text = _NOT_XML.sub("\N{REPLACEMENT CHARACTER}", text)


_TEI = ElementMaker(namespace=_NAMESPACE, nsmap={None: _NAMESPACE}, typemap={str: _add_text})


def _tei(entries: Sequence[DictionaryEntry], language: Language, title: str) -> bytes:
    sources = sorted({source for entry in entries for source in entry.sources})
    description = _TEI.fileDesc(
        _TEI.titleStmt(_TEI.title(title)),
        _TEI.publicationStmt(_TEI.p("Unpublished.")),
        _TEI.sourceDesc(*map(_TEI.bibl, sources or [title])),
    )
    body = _TEI.body(*(map(_entry, entries) if entries else [_TEI.p()]))
    root = _TEI.TEI(_TEI.teiHeader(description), _TEI.text({_LANG: language.code}, body))
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _entry(entry: DictionaryEntry) -> etree._Element:
    upos, _, subclass = entry.word_class.partition(".")
    inflection = [_TEI.iType(text) for text in (subclass, " ".join(entry.marks)) if text]
    spellings = (("lemma", [entry.lemma]), ("variant", entry.variants), ("inflected", entry.forms))
    element: etree._Element = _TEI.entry(
        *(
            _TEI.form({"type": kind}, _TEI.orth(text))
            for kind, texts in spellings
            for text in texts
        ),
        _TEI.gramGrp(_TEI.pos(upos), *inflection),
        *(_sense(number, sense) for number, sense in enumerate(entry.senses, 1)),
        *(_TEI.cit({"type": "example"}, _TEI.quote(text)) for text in entry.examples),
        *(_TEI.note({"type": "source"}, source) for source in entry.sources),
    )
    return element


def _sense(number: int, sense: Sense) -> etree._Element:
    element: etree._Element = _TEI.sense({"n": str(number)})
    if sense.domain:
        element.append(_TEI.usg({"type": "domain"}, sense.domain))
    if sense.definition:
        element.append(_TEI("def", sense.definition))
    for code, text in sense.translations:
        language = {_LANG: code} if code else {}
        element.append(_TEI.cit({"type": "translation", **language}, _TEI.quote(text)))
    return element
