"""Dictionary entries, and how those of several word lists become one dictionary."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

UNCLASSIFIED = "X"

Multilingual = tuple[tuple[str, str], ...]
"""Texts, each after the code of its language, which may be empty."""

_LISTS = ("variants", "forms", "senses", "sources", "examples", "notes", "etymologies")


@dataclass(frozen=True)
class EntryNote:
    """A lexicographer's note on an entry, a sense, an example or an etymology."""

    kind: str
    """Such as ``grammar`` or ``anthropology``. A general note has none."""
    texts: Multilingual


@dataclass(frozen=True)
class Etymology:
    """Where a word comes from."""

    kind: str = ""
    """Such as ``proto`` or ``borrowed``."""
    source: str = ""
    forms: Multilingual = ()
    glosses: Multilingual = ()
    languages: tuple[str, ...] = ()
    """By their names."""
    notes: tuple[EntryNote, ...] = ()


@dataclass(frozen=True)
class Example:
    """A sentence that shows one sense."""

    text: str
    translations: Multilingual = ()
    source: str = ""
    notes: tuple[EntryNote, ...] = ()


@dataclass(frozen=True)
class Sense:
    """One meaning of an entry."""

    definition: str = ""
    """One whose language is not stated."""
    translations: Multilingual = ()
    domain: str = ""
    definitions: Multilingual = ()
    """Those whose language is stated."""
    examples: tuple[Example, ...] = ()
    category: str = ""
    """The source's own name for the part of speech, such as ``Transitive verb``."""
    notes: tuple[EntryNote, ...] = ()

    @property
    def all_definitions(self) -> Multilingual:
        return (("", self.definition), *self.definitions) if self.definition else self.definitions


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
    """Sentences that belong to no one sense."""
    is_headword: bool = False
    """A dictionary gives it an entry of its own, so it is not merged with another headword."""
    notes: tuple[EntryNote, ...] = ()
    etymologies: tuple[Etymology, ...] = ()

    @property
    def spellings(self) -> tuple[str, ...]:
        return self.lemma, *self.variants, *self.forms

    @property
    def all_examples(self) -> tuple[str, ...]:
        of_senses = (example.text for sense in self.senses for example in sense.examples)
        return tuple(dict.fromkeys((*of_senses, *self.examples)))

    def keeping_examples(self, is_kept: Callable[[str], bool]) -> "DictionaryEntry":
        """Without the other examples, of the entry or of a sense, and their translations."""
        senses = tuple(
            replace(sense, examples=tuple(each for each in sense.examples if is_kept(each.text)))
            for sense in self.senses
        )
        return replace(self, senses=senses, examples=tuple(filter(is_kept, self.examples)))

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
            name: tuple(dict.fromkeys(getattr(self, name) + getattr(other, name)))
            for name in _LISTS
        }
        variants = dict.fromkeys((*united.pop("variants"), other.lemma))
        return replace(
            self,
            marks=self.marks or other.marks,
            variants=tuple(variant for variant in variants if variant != self.lemma),
            senses=_distinct_senses(united.pop("senses")),
            is_headword=self.is_headword or other.is_headword,
            **united,
        )


def merge(entries: Iterable[DictionaryEntry]) -> list[DictionaryEntry]:
    """One entry for a lemma and class.

    An entry joins an earlier one of its class that has it as a variant, or that it has as one,
    unless both are headwords.
    An entry without a class joins the one classified entry of its lemma, if there is just one.
    """
    merged: dict[tuple[str, str], DictionaryEntry] = {}
    keys_by_spelling: dict[str, dict[str, tuple[str, str]]] = {}
    for entry in sorted(entries, key=lambda each: each.word_class == UNCLASSIFIED):
        key = entry.lemma, entry.word_class
        is_settled = entry.is_headword and key in merged
        for spelling in () if is_settled else (entry.lemma, *entry.variants):
            classes = keys_by_spelling.get(spelling, {})
            is_sole = entry.word_class == UNCLASSIFIED and len(classes) == 1
            existing = next(iter(classes.values())) if is_sole else classes.get(entry.word_class)
            # Two words may share a variant without being one word.
            if not existing or spelling not in (entry.lemma, existing[0]):
                continue
            are_headwords = entry.is_headword and merged[existing].is_headword
            if existing[0] == entry.lemma or not are_headwords:
                key = existing
                break
        merged[key] = merged[key].joined(entry) if key in merged else entry
        for spelling in (entry.lemma, *entry.variants):
            keys_by_spelling.setdefault(spelling, {}).setdefault(key[1], key)
    return list(merged.values())


def _distinct_senses(senses: Iterable[Sense]) -> tuple[Sense, ...]:
    """Senses that differ only in their examples and notes are one."""
    alike: dict[Sense, list[Sense]] = {}
    for sense in senses:
        alike.setdefault(replace(sense, examples=(), notes=()), []).append(sense)
    return tuple(
        replace(
            bare,
            examples=_distinct_examples(each for sense in own for each in sense.examples),
            notes=tuple(dict.fromkeys(note for sense in own for note in sense.notes)),
        )
        for bare, own in alike.items()
    )


def _distinct_examples(examples: Iterable[Example]) -> tuple[Example, ...]:
    """Examples that differ only in their notes are one."""
    notes: dict[Example, dict[EntryNote, None]] = {}
    for example in examples:
        notes.setdefault(replace(example, notes=()), {}).update(dict.fromkeys(example.notes))
    return tuple(replace(example, notes=tuple(own)) for example, own in notes.items())
