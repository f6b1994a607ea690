"""Dictionary entries as the stems that an analyser takes."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from corpusmith.core.errors import InputError, UsageError
from corpusmith.lexicography.dictionary.entries import DictionaryEntry
from corpusmith.morphology.analysis import LONGEST_WORD
from corpusmith.morphology.grammar.alternation import Alternator
from corpusmith.morphology.grammar.clauses import Place
from corpusmith.morphology.grammar.parser import read_description
from corpusmith.morphology.grammar.phonology import Phonology
from corpusmith.morphology.grammar.stems import Stem
from corpusmith.morphology.grammar.validation import LISTED
from corpusmith.morphology.load import BARE_GRAMMAR
from corpusmith.text.words import WORD


def stems_of(entries: Iterable[DictionaryEntry], grammar: Path | None) -> Iterator[Stem]:
    """Phrases and affixes stay in the dictionary alone, since an analyser is given single words."""
    citations = read_description(grammar).citations if grammar else {}
    for entry in entries:
        if not WORD.fullmatch(entry.lemma):
            continue
        stem = Stem(entry.lemma, entry.word_class, entry.marks)
        yield stem
        for variant in filter(WORD.fullmatch, entry.variants):
            shape = variant.removesuffix(citations.get(stem.upos, "")) or variant
            yield stem._replace(marks=(*entry.marks, f"stem={shape}"))
        for form in filter(WORD.fullmatch, entry.forms):
            yield Stem(entry.lemma, stem.upos + LISTED, (f"stem={form}",))


def check_entries(entries: Sequence[DictionaryEntry], grammar: Path | None) -> None:
    """Refuse now what the grammar would refuse in the next build."""
    description = read_description(grammar or BARE_GRAMMAR)
    alternator = Alternator(description, Phonology(description))
    for entry in entries:
        longest = max(map(len, (entry.lemma, *entry.variants, *entry.forms)))
        if not entry.lemma or longest > LONGEST_WORD:
            cause = f"a lemma or a form has from 1 to {LONGEST_WORD} characters."
            raise UsageError(f'"{entry.lemma[:40]}": {cause}')
        if any(len(mark.split()) != 1 for mark in entry.marks):
            raise UsageError(f'"{entry.lemma}": each mark is one word, such as +NoVoicing.')
        try:
            stem = Stem(entry.lemma, entry.word_class, entry.marks)
            alternator.clauses(stem, Place(f'"{entry.lemma}"'))
        except InputError as error:
            raise UsageError(str(error)) from None
