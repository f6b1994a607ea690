"""What the readers of LIFT and Toolbox share: headwords become entries, and losses are counted."""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from corpusmith.core.errors import CorpusmithWarning, InputError
from corpusmith.core.language import Language
from corpusmith.lexicography.dictionary.entries import (
    UNCLASSIFIED,
    DictionaryEntry,
    EntryNote,
    Etymology,
    Sense,
)
from corpusmith.morphology.analysis import LONGEST_WORD
from corpusmith.morphology.lexicons.tagsets import TAGS_FILE, lexicon_tagset
from corpusmith.text.conllu import UPOS

CLASS_NAMES = {
    "ADJ": "Adjective",
    "ADP": "Adposition",
    "ADV": "Adverb",
    "AUX": "Auxiliary verb",
    "CCONJ": "Conjunction",
    "DET": "Determiner",
    "INTJ": "Interjection",
    "NOUN": "Noun",
    "NUM": "Numeral",
    "PART": "Particle",
    "PRON": "Pronoun",
    "PROPN": "Proper noun",
    "SCONJ": "Subordinating conjunction",
    "VERB": "Verb",
}
"""The category of a sense that has none of its own."""

Note = Callable[[str], object]
"""Takes what would otherwise be a warning."""

_MOST_NAMED = 25


@dataclass
class Headword:
    """An entry as its file has it. Its senses may be of several categories."""

    lemma: str = ""
    variants: list[str] = field(default_factory=list)
    forms: list[str] = field(default_factory=list)
    senses: list[Sense] = field(default_factory=list)
    examples: list[str] = field(default_factory=list)
    sources: list[str] = field(default_factory=list)
    marks: list[str] = field(default_factory=list)
    word_class: str = ""
    """If it is given, the categories do not decide."""
    notes: list[EntryNote] = field(default_factory=list)
    etymologies: list[Etymology] = field(default_factory=list)

    def lost_as_variant(self) -> list[str]:
        """A name for each thing that is left out if only its spellings join another entry."""
        return ["notes and etymologies of variants"] * (len(self.notes) + len(self.etymologies))


class DictionaryFile:
    """Makes the entries of one file, and warns once of all that they do not hold."""

    def __init__(self, path: Path, language: Language | None, note: Note | None) -> None:
        self._path, self._note = path, note
        self._tags = lexicon_tagset("words", language)
        self._unclassified: Counter[str] = Counter()
        self.left_out: Counter[str] = Counter()

    def entries(self, headwords: Iterable[Headword]) -> list[DictionaryEntry]:
        """An entry for each part of speech of each headword."""
        entries = [entry for headword in headwords for entry in self._by_class(headword)]
        if not entries:
            raise InputError(self._path, "this dictionary has no entry with a headword.")
        if self.left_out:
            self.warn(f"these are not imported: {_listed(self.left_out)}.")
        if self._unclassified:
            self.warn(
                f"these categories are kept, under the class X: {_listed(self._unclassified)}. "
                f"To give them classes, name them in language/{TAGS_FILE} before importing."
            )
        return entries

    def warn(self, message: str) -> None:
        message = f"{self._path.name}: {message}"
        if self._note:
            self._note(message)
        else:
            warnings.warn(message, CorpusmithWarning, stacklevel=2)

    def _by_class(self, headword: Headword) -> Iterator[DictionaryEntry]:
        lemma = headword.lemma
        if not 0 < len(lemma) <= LONGEST_WORD:
            cause = f"over {LONGEST_WORD} characters" if lemma else "no headword"
            self.left_out[f"entries with {cause}"] += 1
            return
        senses: dict[str, list[Sense]] = {}
        # A sense without a category continues the one before it.
        word_class = next((self._class_of(s.category) for s in headword.senses if s.category), "")
        for sense in headword.senses or [Sense()]:
            word_class = self._class_of(sense.category) if sense.category else word_class
            if word_class == UNCLASSIFIED and sense.category and not headword.word_class:
                self._unclassified[sense.category] += 1
            is_implied = sense.category in (word_class, CLASS_NAMES.get(word_class))
            own = senses.setdefault(headword.word_class or word_class or UNCLASSIFIED, [])
            own.append(replace(sense, category="") if is_implied else sense)
        variants = self._spellings(headword.variants, lemma)
        forms = self._spellings(headword.forms, lemma)
        for word_class, own in senses.items():
            entry = DictionaryEntry(
                lemma,
                word_class,
                tuple(headword.marks),
                variants,
                forms,
                tuple(sense for sense in own if sense != Sense()),
                tuple(headword.sources) or (self._path.name,),
                tuple(headword.examples),
                is_headword=True,
                notes=tuple(headword.notes),
                etymologies=tuple(headword.etymologies),
            )
            # Without what it repeats, as it would be after a second import.
            yield entry.joined(entry)

    def _spellings(self, texts: Iterable[str], lemma: str) -> tuple[str, ...]:
        distinct = [text for text in dict.fromkeys(texts) if text not in ("", lemma)]
        long = [text for text in distinct if len(text) > LONGEST_WORD]
        self.left_out.update(f"forms with over {LONGEST_WORD} characters" for _ in long)
        return tuple(text for text in distinct if text not in long)

    def _class_of(self, category: str) -> str:
        """By the whole name or else by its first known word: ``Transitive verb`` is a verb."""
        words = [word for word in re.findall(r"[^\W\d_]+", category) if word.lower() != "a"]
        classes = (self._tags.universal([name])[0] for name in (category.rstrip("."), *words))
        return next((each for each in classes if each in UPOS), UNCLASSIFIED)


def _listed(counts: Counter[str]) -> str:
    named = [f"{name} ({count:,})" for name, count in counts.most_common(_MOST_NAMED)]
    rest = sum(count for _, count in counts.most_common()[_MOST_NAMED:])
    return ", ".join(named) + (f", and {rest:,} of other kinds" if rest else "")
