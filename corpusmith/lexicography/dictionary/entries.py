"""Dictionary entries, and how those of several word lists become one dictionary."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from corpusmith.core.document import MISSING
from corpusmith.core.language import Language
from corpusmith.morphology.lexicons.formats.detect import lexicon_format, read_entries
from corpusmith.morphology.lexicons.formats.wordlists import Record, entry_maker, read_records
from corpusmith.text.alphabets import code_page
from corpusmith.text.conllu import UPOS

UNCLASSIFIED = "X"
_ITEMS = re.compile(r"\s*[;,|]\s*")
_LONG_ITEMS = re.compile(r"\s*(?:\n| \| )\s*")


@dataclass(frozen=True)
class Sense:
    """One meaning of an entry."""

    definition: str = ""
    translations: tuple[tuple[str, str], ...] = ()
    """Each with the code of its language, which may be empty."""
    domain: str = ""


@dataclass(frozen=True)
class DictionaryEntry:
    """A headword. A dictionary has one for a lemma and a class, and stores it as JSON."""

    lemma: str
    word_class: str = UNCLASSIFIED
    """A part of speech, or a class of the grammar such as ``NOUN.foreign``."""
    marks: tuple[str, ...] = ()
    """What the grammar needs to inflect it, such as ``+NoVoicing``."""
    variants: tuple[str, ...] = ()
    """Other spellings of the lemma."""
    forms: tuple[str, ...] = ()
    """Inflected forms, for an analyser that cannot make them."""
    senses: tuple[Sense, ...] = ()
    sources: tuple[str, ...] = ()
    examples: tuple[str, ...] = ()

    @property
    def spellings(self) -> tuple[str, ...]:
        return self.lemma, *self.variants, *self.forms

    def with_translations(self, translations: Iterable[tuple[str, str]]) -> "DictionaryEntry":
        """With a sense for each language and translation that it lacks."""
        lacking = (each for each in dict.fromkeys(translations) if not self.has_translation(*each))
        senses = (Sense(translations=(each,)) for each in lacking if each[1].strip())
        return replace(self, senses=(*self.senses, *senses))

    def has_translation(self, language: str, text: str) -> bool:
        given = {translation for sense in self.senses for translation in sense.translations}
        return (language, text) in given or ("", text) in given

    def joined(self, other: "DictionaryEntry") -> "DictionaryEntry":
        """This entry with all that the other adds; the other's lemma becomes a variant."""
        united: dict[str, Any] = {
            each.name: tuple(dict.fromkeys(getattr(self, each.name) + getattr(other, each.name)))
            for each in fields(self)[3:]
        }
        variants = dict.fromkeys((*united.pop("variants"), other.lemma))
        return replace(
            self,
            marks=self.marks or other.marks,
            variants=tuple(variant for variant in variants if variant != self.lemma),
            **united,
        )


def read_word_list(
    path: Path, language: Language | None = None, encoding: str | None = None
) -> Iterator[DictionaryEntry]:
    """A table's rows, or another lexicon's lemmas. A row's source is by default its file."""
    encoding = encoding or code_page(path, language)
    if lexicon_format(path, encoding) != "table":
        for lemma, upos in dict.fromkeys(e[1:3] for e in read_entries(path, language, encoding)):
            yield DictionaryEntry(lemma, _classified(upos), sources=(path.name,))
        return
    entry_of = entry_maker(language)
    for _, record in read_records(path, language, encoding):
        entry, given = entry_of(record), record.get("class", "")
        yield DictionaryEntry(
            " ".join(entry.lemma.split()),
            given if given.partition(".")[0] in UPOS else _classified(entry.upos),
            tuple(record.get("marks", "").split()),
            _items(record.get("variants", ""), _ITEMS),
            _items(record.get("forms", ""), _ITEMS),
            tuple(filter(lambda sense: sense != Sense(), [_sense(record)])),
            _items(record.get("source", ""), _LONG_ITEMS) or (path.name,),
            _items(record.get("examples", ""), _LONG_ITEMS),
        )


def merge(entries: Iterable[DictionaryEntry]) -> list[DictionaryEntry]:
    """One entry for a lemma and class.

    An entry joins an earlier one of its class that has it as a variant, or that it has as one.
    An entry without a class joins the one classified entry of its lemma, if there is just one.
    """
    merged: dict[tuple[str, str], DictionaryEntry] = {}
    keys_by_spelling: dict[str, dict[str, tuple[str, str]]] = {}
    for entry in sorted(entries, key=lambda each: each.word_class == UNCLASSIFIED):
        key = entry.lemma, entry.word_class
        for spelling in (entry.lemma, *entry.variants):
            classes = keys_by_spelling.get(spelling, {})
            is_sole = entry.word_class == UNCLASSIFIED and len(classes) == 1
            existing = next(iter(classes.values())) if is_sole else classes.get(entry.word_class)
            # Two words may share a variant without being one word.
            if existing and spelling in (entry.lemma, existing[0]):
                key = existing
                break
        merged[key] = merged[key].joined(entry) if key in merged else entry
        for spelling in (entry.lemma, *entry.variants):
            keys_by_spelling.setdefault(spelling, {}).setdefault(key[1], key)
    return list(merged.values())


def _classified(upos: str) -> str:
    return UNCLASSIFIED if upos == MISSING else upos


def _items(cell: str, separator: re.Pattern[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, separator.split(cell))))


def _sense(record: Record) -> Sense:
    translations = tuple(
        (role.partition(" ")[2], text)
        for role, text in record.items()
        if role.startswith("translations") and text
    )
    return Sense(record.get("senses", ""), tuple(sorted(translations)), record.get("domain", ""))
