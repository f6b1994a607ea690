"""Sorts the words that an analyser lacks into foreign words, names, misspellings and new words."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from corpusmith.lexicography.dictionary.usage import WordUsage
from corpusmith.lexicography.dictionary.word_kinds import WordKind
from corpusmith.lexicography.spelling.speller import Speller
from corpusmith.text.char_ngrams import LetterModel

_NATIVE_LETTER = 1 / 500
"""A letter is the language's own if it is in this share of the known words."""
_FEWEST_KNOWN = 200
"""With fewer known words, nothing can be told from a word's letters."""
_NOVELTY = 3.0
_TYPOS_A_WORD = 0.2


@dataclass(frozen=True)
class UnknownWord:
    """A word that the analyser lacks, counted over all its casings."""

    word: str
    count: int
    kind: WordKind
    first_seen: str
    suggestion: str = ""
    """The right spelling of a misspelling."""


class UnknownWords:
    """Classifies each unknown word by the first test that it meets.

    A name is mostly capitalised inside sentences. A foreign word is in another language's list, and
    improbable by the letters of the known words. A misspelling has a sure correction, and is rare
    beside it. The rest are new words, unless they have a letter that the language lacks.
    """

    def __init__(
        self,
        usage: WordUsage,
        knows: Callable[[str], bool],
        speller: Speller,
        is_foreign: Callable[[str], bool],
    ) -> None:
        """``is_foreign`` says whether a word is one of a language that texts borrow from."""
        self._usage = usage
        self._speller = speller
        self._is_foreign = is_foreign
        self._spellings = usage.spellings(speller.language)
        self._unknown = {
            lower: unknown
            for lower, written in self._spellings.items()
            if not speller.is_abbreviation(lower)
            if (unknown := [word for word in written if not knows(word)])
        }

    def counts(self) -> Counter[str]:
        """Each word once, with a capital only if it seems to be a name."""
        totals = {lower: self._count(written) for lower, written in self._unknown.items()}
        return Counter({self._headword(lower): total for lower, total in totals.items()})

    def __iter__(self) -> Iterator[UnknownWord]:
        """The most frequent first. Each is sorted only when it is asked for."""
        order = {word: place for place, word in enumerate(self._usage.first_seen)}
        for word, count in self.counts().most_common():
            lower = self._speller.language.lower(word)
            earliest = min(self._unknown[lower], key=lambda written: order.get(written, 0))
            kind, suggestion = self._kind(word, lower, count)
            first_seen = self._usage.first_seen.get(earliest, "")
            yield UnknownWord(word, count, kind, first_seen, suggestion)

    def _count(self, spellings: Iterable[str]) -> int:
        return sum(self._usage.counts[word] for word in spellings)

    def _headword(self, lower: str) -> str:
        counts, initial = self._usage.counts, self._usage.initial
        capitals = [word for word in self._unknown[lower] if word != lower]
        inside_sentences = sum(counts[word] - initial[word] for word in capitals)
        is_name = inside_sentences > counts[lower] or (not counts[lower] and self._mostly_names)
        return capitals[0] if capitals and is_name else lower

    @cached_property
    def _mostly_names(self) -> bool:
        """A word that only ever starts sentences is taken to be what most unknown words are."""
        counts, initial = self._usage.counts, self._usage.initial
        inner = [w for words in self._unknown.values() for w in words if counts[w] > initial[w]]
        return 2 * sum(word[0].isupper() for word in inner) > len(inner)

    def _kind(self, word: str, lower: str, count: int) -> tuple[WordKind, str]:
        if word != lower:
            return WordKind.NAME, ""
        if self._is_foreign(lower) and self._is_improbable(lower):
            return WordKind.FOREIGN, ""
        right = self._speller.sure_suggestion(lower, _NOVELTY)
        if right and count <= max(1, _TYPOS_A_WORD * self._count(self._spellings.get(right, ()))):
            return WordKind.MISSPELLING, right
        has_foreign_letter = len(self._known) >= _FEWEST_KNOWN and not self._native >= set(lower)
        return WordKind.FOREIGN if has_foreign_letter else WordKind.NEW, ""

    def _is_improbable(self, word: str) -> bool:
        if len(self._known) < _FEWEST_KNOWN:
            return True
        model, usual = self._letters
        return model.cost(word) / (len(word) + 1) > usual

    @cached_property
    def _known(self) -> list[str]:
        """Names are left out, since they bring other languages' letters."""
        known = self._spellings.keys() - self._unknown.keys()
        return sorted(word for word in known if word in self._usage.counts)

    @cached_property
    def _native(self) -> set[str]:
        letters = Counter(letter for word in self._known for letter in set(word))
        usual = {each for each, n in letters.items() if n >= _NATIVE_LETTER * len(self._known)}
        return usual | set(self._speller.language.alphabet.letters) | set("'’-")

    @cached_property
    def _letters(self) -> tuple[LetterModel, float]:
        """A model of the known words, and the median cost of a letter in words new to it."""
        model = LetterModel(self._known[::2], 3)
        return model, median(model.cost(word) / (len(word) + 1) for word in self._known[1::2])
