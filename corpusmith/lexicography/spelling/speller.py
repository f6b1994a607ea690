"""Checks words against an analyser, and ranks what a misspelling may have been meant for."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import log

import regex

from corpusmith.core.language import Language
from corpusmith.lexicography.spelling.candidates import WordList, cheap_edits, single_edits
from corpusmith.lexicography.spelling.error_model import ErrorModel
from corpusmith.morphology.analysis import LONGEST_WORD
from corpusmith.text.char_ngrams import LetterModel
from corpusmith.text.words import WORD

FREQUENT = 5
"""An unknown form is taken for a word when it is this frequent, and also one in a million."""

_LETTER_MODEL_WORDS = 30_000
_ALPHABET = 60
_SHORTEST_CORRECTED = 4
_NOVELTY = 6.0
_LONGEST_ABBREVIATION = 5
_LONGEST_INVENTED = 40
_JOINER = regex.compile(r"\p{P}")


@dataclass(frozen=True)
class RankingWeights:
    """What is set against the cost of the typos. Chosen on the tuning part of the Sami typos."""

    rarity: float = 0.6
    unlicensed: float = 3.0
    """For a frequent form that the analyser does not know."""
    compound: float = 6.0
    """For a compound that the corpus does not have."""
    capital: float = 3.0
    """For a name, when the word has no capital."""
    lead: float = 2.0
    """How far a correction must be ahead of the next suggestion."""


@dataclass(frozen=True)
class Suggestion:
    """A word that may have been meant."""

    word: str
    cost: float
    """The lower, the likelier."""


@dataclass(frozen=True)
class SpellerVocabulary:
    """The words that a speller takes to be right."""

    knows: Callable[[str], bool]
    """Whether the analyser knows a word."""
    listed: Collection[str] = ()
    """The words that it knows, as far as they can be listed."""
    is_complete: bool = False
    """It knows no others, so there is no use in making up spellings to ask about."""
    abbreviations: Collection[str] = ()
    is_compound: Callable[[str], bool] = lambda _word: False
    """The analyser knows the word only by joining two stems, as it may any two."""


class Speller:
    """A noisy-channel speller. Threads may share one.

    Candidates are the listed words within a few edits and, if the vocabulary cannot be listed
    whole, the edited spellings that the analyser accepts. A candidate's cost is that of the typo
    under the ``ErrorModel``, plus its rarity in ``counts`` and the penalties of ``RankingWeights``.
    """

    def __init__(
        self,
        vocabulary: SpellerVocabulary,
        counts: Mapping[str, int],
        language: Language,
        error_model: ErrorModel,
        weights: RankingWeights | None = None,
    ) -> None:
        self.language = language
        self.error_model = error_model
        self._vocabulary = vocabulary
        self._knows = vocabulary.knows
        self._weights = weights or RankingWeights()
        self._written = counts
        self._counts: Counter[str] = Counter()
        for word, count in counts.items():
            self._counts[language.lower(word)] += count
        self._tokens = self._counts.total()
        self._frequent = max(FREQUENT, self._tokens // 1_000_000)
        self._abbreviations = {
            language.lower(each).rstrip(".") for each in vocabulary.abbreviations
        }

    def accepts(self, word: str) -> bool:
        """Numbers, abbreviations and frequent forms pass even if the analyser lacks them."""
        lower = self.language.lower(word)
        return (
            not WORD.fullmatch(word)
            or self.is_abbreviation(lower)
            or (word.isupper() and len(word) <= _LONGEST_ABBREVIATION)
            or self._counts[lower] >= self._frequent
            or self._knows(word)
            or ("-" in word and all(map(self.accepts, word.split("-"))))
        )

    def is_abbreviation(self, lower: str) -> bool:
        return lower in self._abbreviations

    def suggest(self, word: str, limit: int = 5, *, thorough: bool = True) -> list[Suggestion]:
        """The likeliest words, in the word's own casing. A thorough search looks further.

        A compound that the corpus lacks comes last, and only if it is far nearer than any word.
        """
        if len(word) > LONGEST_WORD:
            return []
        lower = self.language.lower(word)
        costs: dict[str, float] = {}
        for candidate in self._candidates(word, lower, thorough):
            cased = self._cased_like(word, candidate)
            if cased != word:
                cost = self._cost(word, lower, candidate)
                costs[cased] = min(cost, costs.get(cased, cost))
        ranked = sorted(costs, key=lambda cased: (costs[cased], cased))
        invented = [cased for cased in ranked if self._is_invented(cased)]
        words = [cased for cased in ranked if cased not in invented]
        if invented and words:
            slips = {
                each: self.error_model.cost(lower, self.language.lower(each)) for each in ranked
            }
            dearest = min(slips[each] for each in words) - self._weights.compound
            invented = [each for each in invented if slips[each] < dearest]
        return [Suggestion(cased, costs[cased]) for cased in (*words, *invented)[:limit]]

    def correction(self, word: str) -> str | None:
        """The right spelling, if the word is surely wrong and it is clear what was meant."""
        if len(word) < _SHORTEST_CORRECTED or self.accepts(word):
            return None
        right = self.sure_suggestion(word, _NOVELTY)
        # Not into a name, nor into a form that passes only because it is frequent.
        if not right or not self._knows(self.language.lower(right)):
            return None
        # Lexicons seldom list all that an apostrophe or a hyphen can join, such as "victim's".
        return right if _JOINER.findall(word) in ([], _JOINER.findall(right)) else None

    def sure_suggestion(self, word: str, novelty: float) -> str | None:
        """The suggestion that is well ahead of the next, if there is one.

        The typo must also cost less, by ``novelty``, than a right word that the analyser lacks.
        """
        found = self.suggest(word, 2, thorough=False)
        if not found or (found[1:] and found[1].cost - found[0].cost < self._weights.lead):
            return None
        if self._is_invented(found[0].word):
            return None
        typed, meant = self.language.lower(word), self.language.lower(found[0].word)
        as_a_new_word = self._letters.cost(typed)
        as_seen = -log(self._counts[meant] / self._tokens) if self._counts[meant] else float("inf")
        as_a_typo = min(as_seen, self._letters.cost(meant)) + self.error_model.cost(typed, meant)
        is_sure = typed != meant and as_a_new_word - as_a_typo > novelty
        return found[0].word if is_sure else None

    @cached_property
    def trusted(self) -> list[str]:
        """The listed words, and those of the corpus that are known or frequent."""
        attested = (
            self._usual_casing(word)
            for word in self._written
            if WORD.fullmatch(word)
            and (self._counts[self.language.lower(word)] >= self._frequent or self._knows(word))
        )
        return list(dict.fromkeys([*attested, *self._vocabulary.listed]))

    @cached_property
    def alphabet(self) -> str:
        """The small letters, the most frequent first."""
        letters = Counter("".join(self._sample))
        letters.update(self.language.alphabet.letters.replace(" ", ""))
        return "".join(letter for letter, _ in letters.most_common(_ALPHABET) if letter != " ")

    @cached_property
    def _sample(self) -> list[str]:
        step = len(self.trusted) // _LETTER_MODEL_WORDS + 1
        return [self.language.lower(word) for word in self.trusted[::step]]

    @cached_property
    def _letters(self) -> LetterModel:
        return LetterModel(self._sample, 4)

    @cached_property
    def _list(self) -> WordList:
        return WordList(self.trusted)

    def _candidates(self, word: str, lower: str, thorough: bool) -> set[str]:
        most_edits = 1 + (len(lower) > 3) + (len(lower) > 8) if thorough else 1
        found = {*self._list.near(lower, most_edits)}
        if not self._vocabulary.is_complete and len(lower) <= _LONGEST_INVENTED:
            invented: Iterable[str] = cheap_edits(lower, self.alphabet, self.error_model)
            if thorough:
                invented = {*invented, *single_edits(lower, self.alphabet)}
            found.update(each for each in invented if self._knows(self._cased_like(word, each)))
        return found

    def _cost(self, word: str, lower: str, candidate: str) -> float:
        weights, meant = self._weights, self.language.lower(candidate)
        cased = self._cased_like(word, candidate)
        return (
            self.error_model.cost(lower, meant)
            + weights.compound * self._is_invented(cased)
            + weights.rarity * log((self._tokens + 1) / (self._counts[meant] + 0.5))
            + weights.unlicensed * (not self._knows(cased))
            + weights.capital * (word == lower and candidate != meant)
        )

    def _is_invented(self, word: str) -> bool:
        return not self._counts[self.language.lower(word)] and self._vocabulary.is_compound(word)

    def _usual_casing(self, word: str) -> str:
        lower = self.language.lower(word)
        return lower if lower in self._written or self._knows(lower) else word

    def _cased_like(self, word: str, candidate: str) -> str:
        if word.isupper() and len(word) > 1:
            return self.language.upper(candidate)
        return self.language.capitalise(candidate) if word[:1].isupper() else candidate
