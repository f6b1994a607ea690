"""Where the rules hold, whatever was learned: addresses, numbers, U+200B, own rules."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import accumulate

import numpy as np
import regex

from corpusmith.core.language import SHIPPED, Language
from corpusmith.tagging.model.feature_keys import Array
from corpusmith.tagging.segmentation.batch import Batch
from corpusmith.text.normalise import ZERO_WIDTH_SPACE
from corpusmith.text.tokens.patterns import ADDRESS, APOSTROPHE
from corpusmith.text.tokens.rules import RULES_FILE, TokenRules, load_rules
from corpusmith.text.tokens.sentences import SPACE

_CACHED_TOKENS = 1 << 17
_IN_ADDRESS = re.compile(r"[@#]|://|www\.")
_INNER_STOP = re.compile(r"[.,](?:(?<=\d.)(?=\d)|(?<=[^\W\d]\.)(?=[^\W\d]))")
"""As in 1,234.50 and U.S."""
_APOSTROPHE = regex.compile(APOSTROPHE)


class FixedGaps:
    """The rules that ship for a language are only features; those that the user wrote are kept."""

    def __init__(self, language: Language, rules: TokenRules) -> None:
        own = _own_rules(language, rules)
        self._lower = language.lower
        stopped = [entry.removesuffix(".") + "." for entry in (*own.titles, *own.abbreviations)]
        self._abbreviations, self._sentence_ends = self._keys(stopped), set(own.sentence_ends)
        self._listed = self._keys(
            [*stopped, *own.words, *own.proclitics, *own.enclitics, *own.sentence_ends]
        )
        self._letters = self._keys(own.letters)
        self._patterns = list(map(regex.compile, own.patterns))
        self._is_named = lru_cache(_CACHED_TOKENS)(self._is_named_token)

    def between_characters(self, batch: Batch, texts: Sequence[str]) -> Array:
        """Whether each gap is at U+200B, at a token that a rule names, or at an inner stop."""
        is_fixed = np.zeros(len(batch.is_edge), bool)
        has_rules = self._listed or self._letters or self._patterns
        named = _places(batch.words, self._is_named) if has_rules else []
        for token in [*named, *_addresses(batch)]:
            is_fixed[batch.edges[token] : batch.edges[token + 1] + 1] = True
        stops = np.array([found.start() for found in _INNER_STOP.finditer(batch.text)], np.int64)
        stops = stops[~(batch.is_edge[stops] | batch.is_edge[stops + 1])]
        is_fixed[stops] = is_fixed[stops + 1] = True
        for start, text in zip(batch.paragraph_starts(), texts, strict=False):
            if ZERO_WIDTH_SPACE in text:
                pieces = "".join(text.split()).split(ZERO_WIDTH_SPACE)
                is_fixed[start + np.array(list(accumulate(map(len, pieces))))] = True
        return is_fixed

    def between_tokens(self, batch: Batch, by_rules: Array) -> Array:
        """Whether the gap before each token follows an abbreviation, or is a named sentence end."""
        is_fixed = np.zeros(len(batch.edges), bool)
        if self._abbreviations:
            found = _places(batch.words, lambda word: self._key(word) in self._abbreviations)
            is_fixed[[place + 1 for place in found]] = True
        if SPACE in self._sentence_ends:
            is_fixed |= by_rules
        if self._sentence_ends:
            ends = np.flatnonzero(by_rules)
            for place in _places(batch.words, self._sentence_ends.__contains__):
                is_fixed[place + 1 : ends[np.searchsorted(ends, place + 1)] + 1] = True
        return is_fixed

    def _is_named_token(self, token: str) -> bool:
        key = self._key(token)
        is_listed = key in self._listed or any(letter in key for letter in self._letters)
        return is_listed or any(pattern.fullmatch(token) for pattern in self._patterns)

    def _key(self, token: str) -> str:
        return _APOSTROPHE.sub("'", self._lower(token))

    def _keys(self, entries: Iterable[str]) -> frozenset[str]:
        return frozenset(map(self._key, filter(None, entries)))


def _addresses(batch: Batch) -> list[int]:
    signs = [found.start() for found in _IN_ADDRESS.finditer(batch.text)]
    tokens = np.unique(np.searchsorted(batch.edges, signs, "right") - 1).tolist()
    return [token for token in tokens if ADDRESS.fullmatch(batch.words[token])]


def _places(words: Sequence[str], is_wanted: Callable[[str], bool]) -> list[int]:
    wanted = set(filter(is_wanted, set(words)))
    return [place for place, word in enumerate(words) if word in wanted] if wanted else []


def _own_rules(language: Language, rules: TokenRules) -> TokenRules:
    """All of a corpus's tokens.toml, or else what its list of abbreviations adds."""
    file = language.data_file(RULES_FILE)
    if file and not file.is_relative_to(SHIPPED):
        return rules
    shipped = load_rules(Language(language.code))
    added = {*rules.titles, *rules.abbreviations} - {*shipped.titles, *shipped.abbreviations}
    return TokenRules(abbreviations=tuple(added))
