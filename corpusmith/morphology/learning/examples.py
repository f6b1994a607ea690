"""Examples to learn rules from: a table of word, lemma or stem, root and features, or a lexicon."""

from collections.abc import Iterator
from pathlib import Path

from corpusmith.core.language import Language
from corpusmith.morphology.learning.affixes import Example
from corpusmith.morphology.lexicons.reading import kind_of, read_entries
from corpusmith.morphology.lexicons.wordlists import entry_maker, read_records


def read_examples(path: Path, language: Language | None = None) -> Iterator[Example]:
    """Without a lemma, the rules lead to the stem, or else to the root."""
    if kind_of(path) != "table":
        yield from (Example(*entry[:4]) for entry in read_entries(path, language))
        return
    entry_of = entry_maker(language)
    for _, record in read_records(path, language):
        entry, stem, root = entry_of(record), record.get("stem", ""), record.get("root", "")
        lemma = record.get("lemma") or stem or root or entry.lemma
        yield Example(entry.form, lemma, entry.upos, entry.feats, stem, root)
