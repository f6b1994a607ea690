"""Translating a sentence piece by piece, in the source's order, when nothing covers it whole.

Dynamic programming divides the sentence into the phrases with the best total score. A word that no
phrase holds is looked for in the lexicon, then among the memory's words with another ending. If it
has a capital it is respelled as a name, and else it stays as it is.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from corpusmith.parallel.translation.lexicon.lexicon import Lexicon
from corpusmith.parallel.translation.memory import Memory
from corpusmith.parallel.translation.phrases import LONGEST_PHRASE, Phrase, PhraseTable

Origin = Literal["corpus", "lexicon", "similar word", "respelled", "copied", "unknown"]
"""From the surest to the least sure."""

_DOUBT = 1.0
"""Examples that are supposed to disagree with those seen, so that one alone counts for little."""
_DOUBTFUL = 0.15
_PHRASE_BONUS = 0.1


@dataclass(frozen=True)
class DraftPiece:
    """Some words of the source, their translation, and where that came from."""

    source: str
    text: str
    origin: Origin


class PiecewiseTranslator:
    """Joins a memory's phrases, and what the two lexicons can add."""

    def __init__(self, memory: Memory, source: Lexicon, target: Lexicon) -> None:
        self._memory = memory
        self._table = PhraseTable(memory)
        self._source = source
        self._target = target

    def translate(self, words: Sequence[str]) -> list[DraftPiece]:
        keys = self._memory.keys(words)
        # For each position, the best score up to it, and where the last phrase starts.
        best = [(0.0, 0)]
        for end in range(1, len(words) + 1):
            starts = range(max(0, end - LONGEST_PHRASE), end)
            scores = ((self._score(keys[start:end]), start) for start in starts)
            best.append(max((best[at][0] + score, at) for score, at in scores if score is not None))
        pieces, end = [], len(words)
        while end:
            start = best[end][1]
            pieces.append(self._piece(words[start:end], keys[start:end]))
            end = start
        return pieces[::-1]

    def _score(self, keys: tuple[str, ...]) -> float | None:
        phrase = self._table.translate(keys)
        if len(keys) == 1:
            return _confidence(phrase) if phrase and phrase.words else 0
        if phrase is None or not all(any(map(str.isalpha, key)) for key in keys):
            return None
        translated = sum(bool(self._score((key,))) for key in keys)
        return _confidence(phrase) * max(translated, 1) + _PHRASE_BONUS * (len(keys) - 1)

    def _piece(self, words: Sequence[str], keys: tuple[str, ...]) -> DraftPiece:
        written = " ".join(words)
        if any(map(str.isdigit, written)):
            return DraftPiece(written, written, "copied")
        if phrase := self._table.translate(keys):
            is_doubtful = len(keys) == 1 and phrase.words and _confidence(phrase) < _DOUBTFUL
            if is_doubtful and (lemma := self._lemma(written)):
                return DraftPiece(written, lemma, "lexicon")
            return DraftPiece(written, " ".join(phrase.words), "corpus")
        if not any(map(str.isalpha, written)):
            return DraftPiece(written, written, "copied")
        parts = self._source.orthography.words(written)
        if len(parts) == 1:
            parts = [part for part in written.split("-") if part]
        if len(parts) > 1:
            inner = [self._piece([part], self._memory.keys([part])) for part in parts]
            inner = [piece for piece in inner if piece.source.isalnum()] or inner
            origin = max((each.origin for each in inner), key=get_args(Origin).index)
            return DraftPiece(written, " ".join(piece.text for piece in inner), origin)
        return self._unseen(written, keys[0])

    def _lemma(self, word: str) -> str | None:
        """The lexicon's translation, uninflected."""
        meanings = [
            each for reading in self._source.analyse(word) for each in reading.word.meanings
        ]
        others = [each for each in self._target.words_meaning(meanings) if not each.is_silent]
        # Words that share a meaning and differ in features, as pronouns do, cannot be chosen among.
        return others[0].lemma if others and not (others[0].features and others[1:]) else None

    def _unseen(self, word: str, key: str) -> DraftPiece:
        if lemma := self._lemma(word):
            return DraftPiece(word, lemma, "lexicon")
        name = self._target.orthography.foreign_name(word) if word[0].isupper() else None
        if not name and (phrase := self._table.translate_relative(key)):
            return DraftPiece(word, " ".join(phrase.words), "similar word")
        return DraftPiece(word, name, "respelled") if name else DraftPiece(word, word, "unknown")


def _confidence(phrase: Phrase) -> float:
    return phrase.agreement * phrase.examples / (phrase.examples + _DOUBT)
