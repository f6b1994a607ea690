"""The forms of a lexicon's words, by a morphological grammar that is given their stems.

A syllabary hides the vowels at which morphs meet, so the grammar may work on a romanisation.
"""

from collections.abc import Iterable, Iterator
from itertools import islice, product
from pathlib import Path

from corpusmith.morphology.analysis import parse_feats
from corpusmith.morphology.grammar.stems import Stem
from corpusmith.morphology.learning.romanisation import Romanisation
from corpusmith.morphology.load import open_grammar
from corpusmith.parallel.translation.lexicon.class_files import Script, parse_features
from corpusmith.parallel.translation.lexicon.entries import Features, Word, unify

_MOST_SPELLINGS = 200


def romanisation_of(script: Script) -> Romanisation:
    return Romanisation(
        {
            letter: consonant + vowel
            for consonant, letters in script.consonants.items()
            for letter, vowel in zip(letters, script.vowels, strict=False)
        }
    )


class Inflector:
    """Finds the words that a form may belong to, and lists a word's forms.

    ``words`` gives each with its stem classes. A word that has none is not inflected.
    """

    def __init__(
        self, grammar: Path | None, script: Script, words: Iterable[tuple[Word, tuple[str, ...]]]
    ) -> None:
        self._romanisation = romanisation_of(script)
        self._homophones = {
            letter: group for group in script.homophones.split() for letter in group
        }
        self._stems: dict[Word, list[Stem]] = {}
        self._by_lemma: dict[str, list[Word]] = {}
        self._listed: dict[str, list[Word]] = {}
        for word, classes in words:
            lemma = self._romanisation.apply(word.lemma)
            if grammar and classes and not word.is_silent:
                self._stems[word] = [Stem(lemma, name, word.marks) for name in classes]
                self._by_lemma.setdefault(lemma, []).append(word)
            for text in [form for form, _ in word.forms] + [word.lemma] * (not word.is_silent):
                self._listed.setdefault(text, []).append(word)
        stems = dict.fromkeys(stem for each in self._stems.values() for stem in each)
        self._grammar = open_grammar(grammar).edited(add=stems) if grammar else None

    def spellings(self, text: str) -> Iterator[str]:
        """The text, and then its other spellings with letters that sound the same."""
        yield text
        letters = (self._homophones.get(letter, letter) for letter in text)
        yield from map("".join, islice(product(*letters), _MOST_SPELLINGS))

    def words(self, text: str) -> list[Word]:
        """The words that may have this form."""
        found = list(self._listed.get(text, ()))
        for analysis in (
            self._grammar.lookup(self._romanisation.apply(text)) if self._grammar else ()
        ):
            found += self._by_lemma.get(analysis.lemma, ())
        return list(dict.fromkeys(found))

    def forms(self, word: Word, declared: Features) -> list[tuple[str, Features]]:
        """Raises ValueError if the grammar gives a feature that is not declared."""
        if not self._grammar or word not in self._stems:
            return list(word.forms) or [("" if word.is_silent else word.lemma, {})]
        forms = []
        for stem in self._stems[word]:
            for romanised, analysis in self._grammar.inflect(stem):
                pairs = (f"{name}={value}" for name, value in parse_feats(analysis.feats).items())
                features = parse_features(" ".join(pairs), declared)
                listed = [text for text, own in word.forms if unify(own, features) is not None]
                texts = listed or [self._romanisation.undo(romanised) or ""]
                forms += [(text, features) for text in texts if text]
        return forms
