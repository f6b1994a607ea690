"""Entries from a file of any kind: LIFT, Toolbox, a table, or a full-form lexicon."""

import re
from collections.abc import Iterator
from pathlib import Path

from corpusmith.core.document import MISSING
from corpusmith.core.language import Language
from corpusmith.lexicography.dictionary.entries import UNCLASSIFIED, DictionaryEntry, Sense
from corpusmith.lexicography.dictionary.headwords import Note
from corpusmith.lexicography.dictionary.lift_import import read_lift
from corpusmith.lexicography.dictionary.mdf import read_mdf
from corpusmith.morphology.lexicons.formats.detect import (
    dictionary_format,
    lexicon_format,
    read_entries,
)
from corpusmith.morphology.lexicons.formats.wordlists import Record, entry_maker, read_records
from corpusmith.text.alphabets import code_page
from corpusmith.text.conllu import UPOS

_ITEMS = re.compile(r"\s*[;,|]\s*")
_LONG_ITEMS = re.compile(r"\s*(?:\n| \| )\s*")


def read_word_list(
    path: Path,
    language: Language | None = None,
    encoding: str | None = None,
    note: Note | None = None,
) -> Iterator[DictionaryEntry]:
    """A dictionary's entries, a table's rows or a lexicon's lemmas, each with its source."""
    if kind := dictionary_format(path):
        yield from (read_lift if kind == "LIFT" else read_mdf)(path, language, encoding, note)
        return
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
