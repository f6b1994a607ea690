"""Languages learned from samples, and how well a text fits each of them and each known one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import regex

from corpusmith.cleaning.langid.py3langid_model import known_languages
from corpusmith.text.char_ngrams import CharacterModel, Floats, Grams

_WORD = regex.compile(r"[\p{L}\p{M}][\p{L}\p{M}']*")
_APOSTROPHE = regex.compile("[’‘ʻʼ`]")
_ADDRESS = regex.compile(r"(?:https?://|www\.|[@#])\S+")
_CHARACTER_WEIGHT = 0.6
"""Of the character models, beside py3langid's features."""


def normalise_for_langid(text: str) -> str:
    """A text's words in small letters, without names and addresses, which are in no language."""
    words = _WORD.findall(_APOSTROPHE.sub("'", _ADDRESS.sub(" ", text)))
    common = words[:1] + [word for word in words[1:] if not word[0].isupper()]
    return " ".join(common if len(common) * 2 >= len(words) else words).replace("İ", "i").lower()


@dataclass(frozen=True)
class Sample:
    """Running text in one language, with that language's code."""

    code: str
    lines: Sequence[str]


@dataclass(frozen=True)
class Likelihoods:
    """Log-likelihoods, with a row for each text."""

    known: Floats
    """A column for each of py3langid's languages."""
    sampled: Floats
    """A column for each sample, on the same scale."""
    refined: Floats
    """A column for each sample, comparable only among themselves."""
    gain: Floats
    """How much better than letter frequencies each sample's sequences predict the text."""


class LanguageProfiles:
    """Scores texts in py3langid's languages and in those of the samples.

    Each sample gives two models: a column of weights for py3langid's features, which can be
    compared with the built-in languages, and a character n-gram model, which tells samples of close
    languages apart. Columns of the results are in the order of the samples.
    """

    def __init__(self, samples: Sequence[Sample]) -> None:
        self.known = known_languages()
        self._models, self._columns, learned = [], [], []
        for sample in samples:
            lines = [normalise_for_langid(line) for line in sample.lines]
            base = sample.code.partition("-")[0]
            self._models.append(CharacterModel(lines))
            self._columns.append(self.known.columns_of(base))
            learned.append(self.known.learn([f" {line} " for line in lines], base))
        self._learned = np.stack(learned, axis=1) if learned else None

    def likelihoods(self, texts: Sequence[str]) -> Likelihoods:
        """``texts`` come from ``normalise_for_langid``."""
        scores = np.array([self.known.scores(f" {text} ", self._learned) for text in texts], float)
        known, sampled = np.split(scores, [len(self.known.codes)], axis=1)
        refined, gain = np.empty_like(sampled), np.empty_like(sampled)
        grams = Grams(texts if self._models else [""])
        for number, (model, columns) in enumerate(zip(self._models, self._columns, strict=True)):
            sampled[:, number] = np.c_[sampled[:, number], known[:, columns]].max(axis=1)
            by_sequences, by_letters = model.log_probabilities(grams)
            refined[:, number] = sampled[:, number] + _CHARACTER_WEIGHT * by_sequences
            gain[:, number] = by_sequences - by_letters
        return Likelihoods(known, sampled, refined, gain)
