"""A dictionary as TEI or LIFT, or as a table that can be edited and read in again."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from lxml import etree
from lxml.builder import ElementMaker

from corpusmith.core.errors import UsageError
from corpusmith.core.files import write_atomically
from corpusmith.core.language import Language
from corpusmith.lexicography.dictionary.entries import (
    DictionaryEntry,
    EntryNote,
    Etymology,
    Multilingual,
    Sense,
)
from corpusmith.lexicography.dictionary.lift_export import add_text, lift_document
from corpusmith.text.tables import write_table

_NAMESPACE = "http://www.tei-c.org/ns/1.0"
_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_TEI_SUFFIXES = (".xml", ".tei")


def check_destination(path: Path) -> None:
    if path.suffix.lower() not in (*_TEI_SUFFIXES, ".lift", ".csv", ".tsv", ".xlsx"):
        endings = ".xml for TEI, .lift, .csv, .tsv or .xlsx"
        raise UsageError(f"{path}: a dictionary's name ends in {endings}.")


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
    if path.suffix.lower() == ".lift":
        write_atomically(path, lift_document(ordered, language))
        return
    codes = sorted({code for e in entries for sense in e.senses for code, _ in sense.translations})
    translations = [f"translation {code}".strip() for code in codes]
    columns = ["lemma", "class", "marks", "variants", "forms", "sense", *translations]
    rows = (row for entry in ordered for row in _rows(entry, codes))
    write_table(path, [*columns, "domain", "source", "examples"], rows)


def _rows(entry: DictionaryEntry, codes: Sequence[str]) -> Iterator[list[str]]:
    """A row for each sense."""
    for sense in entry.senses or [Sense()]:
        examples = dict.fromkeys((*(each.text for each in sense.examples), *entry.examples))
        definitions = " | ".join(text for _, text in sense.all_definitions)
        yield [
            *(entry.lemma, entry.word_class, " ".join(entry.marks)),
            *("; ".join(entry.variants), "; ".join(entry.forms), definitions),
            *("; ".join(t for c, t in sense.translations if c == code) for code in codes),
            *(sense.domain, " | ".join(entry.sources), " | ".join(examples)),
        ]


_TEI = ElementMaker(namespace=_NAMESPACE, nsmap={None: _NAMESPACE}, typemap={str: add_text})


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
        *map(_etymology, entry.etymologies),
        *(_sense(number, sense) for number, sense in enumerate(entry.senses, 1)),
        *(_TEI.cit({"type": "example"}, _TEI.quote(text)) for text in entry.examples),
        *_notes(entry.notes),
        *(_TEI.note({"type": "source"}, source) for source in entry.sources),
    )
    return element


def _sense(number: int, sense: Sense) -> etree._Element:
    element: etree._Element = _TEI.sense({"n": str(number)})
    if sense.category:
        element.append(_TEI.gramGrp(_TEI.subc(sense.category)))
    if sense.domain:
        element.append(_TEI.usg({"type": "domain"}, sense.domain))
    element.extend(_TEI("def", _language(code), text) for code, text in sense.all_definitions)
    element.extend(_translations(sense.translations))
    for example in sense.examples:
        source = [_TEI.bibl(example.source)] if example.source else []
        quoted = _TEI.quote(example.text), *_translations(example.translations), *source
        element.append(_TEI.cit({"type": "example"}, *quoted, *_notes(example.notes)))
    element.extend(_notes(sense.notes))
    return element


def _etymology(etymology: Etymology) -> etree._Element:
    element: etree._Element = _TEI.etym(
        _kind(etymology.kind),
        *map(_TEI.lang, filter(None, (*etymology.languages, etymology.source))),
        *(_TEI.mentioned(_language(code), text) for code, text in etymology.forms),
        *(_TEI.gloss(_language(code), text) for code, text in etymology.glosses),
        *_notes(etymology.notes),
    )
    return element


def _notes(notes: Sequence[EntryNote]) -> Iterator[etree._Element]:
    for note in notes:
        for code, text in note.texts:
            yield _TEI.note(_kind(note.kind) | _language(code), text)


def _kind(name: str) -> dict[str, str]:
    """TEI allows no space in a type."""
    words = "".join(each if each.isprintable() else " " for each in name).split()
    return {"type": "_".join(words)} if words else {}


def _translations(texts: Multilingual) -> Iterator[etree._Element]:
    for code, text in texts:
        yield _TEI.cit({"type": "translation", **_language(code)}, _TEI.quote(text))


def _language(code: str) -> dict[str, str]:
    return {_LANG: code} if code else {}
