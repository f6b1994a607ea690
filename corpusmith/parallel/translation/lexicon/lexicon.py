"""One language's lexicon, looked up by form for parsing and by meaning for generation."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path

from corpusmith.core.errors import InputError, suggest
from corpusmith.core.language import Language
from corpusmith.morphology.analysis import LONGEST_WORD, spellings
from corpusmith.parallel.translation.lexicon.class_files import (
    Classes,
    ClassFile,
    Script,
    parse_features,
)
from corpusmith.parallel.translation.lexicon.entries import Features, Reading, Word, unify
from corpusmith.parallel.translation.lexicon.inflection import Inflector
from corpusmith.parallel.translation.lexicon.orthography import Orthography
from corpusmith.parallel.translation.lexicon.word_tables import WordRow


class Lexicon:
    """The classes of a language's files, and the words of its tables, the preferred ones first."""

    def __init__(
        self, language: Language, files: Sequence[tuple[Path, ClassFile]], rows: Sequence[WordRow]
    ) -> None:
        self.language = language
        self.features: dict[str, frozenset[str]] = {}
        self._values: dict[str, list[str]] = {}
        self.ends: dict[str, Features] = {}
        """Each mark that may end a sentence, with the features that it asks of its head."""
        self._grammar: Path | None = None
        self._script = Script()
        self._irregular: dict[tuple[str, str], tuple[tuple[str, Features], ...]] = {}
        for path, file in files:
            self._take_settings(path, file)
        self.orthography = Orthography(language, files)
        self._classes = Classes(files, self.features)
        self._by_meaning: dict[str, list[Word]] = {}
        self._by_class: dict[str, list[Word]] = {}
        self._readings: dict[Word, list[Reading]] = {}
        merged: dict[tuple[str, str, str], Word] = {}
        for row in rows:
            if row.class_name not in self._classes:
                row = row._replace(class_name=row.class_name.lower())
            new = self._word(row)
            word = merged.setdefault((row.lemma, row.class_name, row.features), new)
            word.forms, word.marks = word.forms or new.forms, word.marks or new.marks
            if word is new:
                self._by_class.setdefault(row.class_name, []).append(word)
            if row.meaning and row.meaning not in word.meanings:
                word.meanings.append(row.meaning)
                self._by_meaning.setdefault(row.meaning, []).append(word)
        self.longest_lemma = max((len(lemma.split()) for lemma, _, _ in merged), default=1)
        """In words."""
        self.is_empty = not merged

    def analyse(self, text: str) -> list[Reading]:
        """The readings of a word as it stands in a sentence."""
        for variant in self.spellings(text) if len(text) <= LONGEST_WORD else ():
            cased = [*spellings(variant, self.language), self.language.capitalise(variant)]
            found = [
                reading
                for spelling in dict.fromkeys(cased)
                for word in self._inflector.words(spelling)
                for reading in self._readings_of(word)
                if reading.text == spelling
            ]
            if found:
                return sorted(found, key=lambda reading: reading.cost)
        return []

    def spellings(self, text: str) -> Iterator[str]:
        return self._inflector.spellings(text)

    def words_meaning(self, meanings: Sequence[str]) -> list[Word]:
        words = (word for meaning in meanings for word in self._by_meaning.get(meaning, ()))
        return list(dict.fromkeys(words))

    def expressing(self, meanings: Sequence[str]) -> Iterator[Reading]:
        """Every form that can be generated for one of the meanings, the preferred word first."""
        for word in self.words_meaning(meanings):
            yield from self._generable(word)

    def markedness(self, features: Features) -> int:
        """How far the values stand from the start of their lists under ``[features]``."""
        return sum(min(map(self._values[name].index, each)) for name, each in features.items())

    def silent_words(self, class_name: str) -> list[Reading]:
        """What an empty node of the class can be in the source."""
        words = (word for word in self._by_class.get(class_name, ()) if word.is_silent)
        return [reading for word in words for reading in self._readings_of(word)]

    def function_words(self, class_name: str) -> list[Reading]:
        """What an empty node of the class can be in the target."""
        words = (word for word in self._by_class.get(class_name, ()) if not word.meanings)
        return [reading for word in words for reading in self._generable(word)]

    def _generable(self, word: Word) -> list[Reading]:
        return [each for each in self._readings_of(word) if not each.word_class.tolerated]

    def _readings_of(self, word: Word) -> list[Reading]:
        if word not in self._readings:
            try:
                forms = self._inflector.forms(word, self.features)
            except ValueError as error:
                raise InputError(
                    self._grammar or "", f'inflecting "{word.lemma}": {error}'
                ) from None
            self._readings[word] = [
                Reading(word, use, text, features, use.cost)
                for use in self._classes.uses(word.class_name)
                for bundle in use.features
                if (lexical := unify(bundle, word.features)) is not None
                for text, inflected in forms
                if (features := unify(lexical, inflected)) is not None
            ]
        return self._readings[word]

    @cached_property
    def _inflector(self) -> Inflector:
        words = (
            (word, self._classes.uses(name)[0].stems)
            for name, members in self._by_class.items()
            for word in members
        )
        return Inflector(self._grammar, self._script, words)

    def _take_settings(self, path: Path, file: ClassFile) -> None:
        for name, values in file.features.items():
            self._values.setdefault(name, []).extend(values.split())
            self.features[name] = frozenset(self._values[name])
        place = "[ends]"
        try:
            for mark, text in file.ends.items():
                self.ends[mark] = parse_features(text, self.features)
            for stem_class, lemmas in file.forms.items():
                for lemma, text in lemmas.items():
                    place = f"[forms.{stem_class}], {lemma}"
                    self._irregular[stem_class, lemma] = self._forms(text)
        except ValueError as error:
            raise InputError(path, str(error), place) from None
        if file.morphology:
            self._grammar = path.parent / file.morphology
        self._script = file.script or self._script

    def _word(self, row: WordRow) -> Word:
        if row.class_name not in self._classes:
            hint = suggest(row.class_name, self._classes)
            cause = f'{self.language.name} has no class "{row.class_name}". {hint}'
            raise InputError(row.file, cause, row.place)
        if not row.meaning and any(use.transfer for use in self._classes.uses(row.class_name)):
            cause = f'"{row.lemma}" needs a meaning, or a word of the other language beside it.'
            raise InputError(row.file, cause, row.place)
        try:
            features = parse_features(row.features, self.features)
            forms = self._forms(row.forms)
        except ValueError as error:
            raise InputError(row.file, str(error), row.place) from None
        for stem_class in self._classes.uses(row.class_name)[0].stems:
            forms = forms or self._irregular.get((stem_class, row.lemma), ())
        marks = tuple(f"+{mark.lstrip('+')}" for mark in row.marks.split())
        return Word(row.lemma, row.class_name, [], features, forms, marks)

    def _forms(self, written: str) -> tuple[tuple[str, Features], ...]:
        forms = []
        for form in filter(None, map(str.strip, written.split(";"))):
            text, colon, features = form.partition(":")
            if not (colon and text):
                raise ValueError(f'a form is written as "saw: Form=Past", not "{form}".')
            forms.append((text.strip(), parse_features(features, self.features)))
        return tuple(forms)
