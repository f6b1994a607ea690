"""Divides text into tokens and sentences.

Text is cut at white space into chunks, and each distinct chunk is divided once. Two marks need
their neighbours: a full stop may belong to an abbreviation, an initial or an ordinal, and an
apostrophe at a word's edge may be a letter or a quotation mark.

A batch of texts is divided into integer ids, and strings are looked at only where one of those two
marks is in doubt.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, pairwise

import numpy as np
import regex

from corpusmith.core.language import Language
from corpusmith.text.normalise import ZERO_WIDTH_SPACE
from corpusmith.text.tokens.apostrophes import LONE_APOSTROPHES, unpaired_apostrophes
from corpusmith.text.tokens.batch import TokenBatch, Tokens
from corpusmith.text.tokens.defaults import (
    FIRST_CASELESS,
    URDU_STOP,
    defaults_for,
    is_initial,
    is_small,
)
from corpusmith.text.tokens.patterns import ADDRESS, token_pattern
from corpusmith.text.tokens.rules import TokenRules, load_rules
from corpusmith.text.tokens.sentences import SentenceFinder
from corpusmith.text.tokens.unspaced import dictionary_words, has_unspaced
from corpusmith.text.tokens.vocabulary import ChunkVocabulary

__all__ = ["Tokeniser", "Tokens"]

_CACHED_CHUNKS = 1 << 17
_MOST_WORDS = 1 << 18
"""Beyond so many, the vocabulary starts afresh."""
_UNSPACED_LETTERS = regex.compile(r"(?V1)[\p{Line_Break=SA}&&[\p{L}\p{M}]]++")
_LETTERS = regex.compile(r"[\p{L}\p{M}]+")
_STOPS = (".", URDU_STOP)
_ROMAN = regex.compile(r"(?=[IVX])X{0,3}(IX|IV|V?I{0,3})")


_PLAIN, _STOP, _COMMA, _APOSTROPHE, _OTHER = range(5)
"""The kinds of token. A plain word keeps a stop only if a comma follows that."""


class Tokeniser:
    """Divides one language's text by its ``TokenRules``.

    Only white space and zero-width spaces are lost: the tokens, with a space after each that is not
    glued, give the text back. Scripts without spaces are divided by ICU's dictionaries. Making a
    tokeniser compiles its pattern, and it caches the chunks that it has divided, so keep it.
    """

    def __init__(self, language: Language, rules: TokenRules | None = None) -> None:
        self._language = language
        self.rules = rules or load_rules(language)
        self._defaults = defaults_for(language, self.rules)
        self._pattern = token_pattern(self.rules, self._defaults)
        titles = self._spellings(self.rules.titles)
        self._abbreviations = self._spellings(self.rules.abbreviations) | titles
        self._unstopped = frozenset(entry[:-1] for entry in self._abbreviations)
        self._sentences = SentenceFinder(titles, self._abbreviations, self.rules.sentence_ends)
        cutting = (*self.rules.proclitics, *self.rules.enclitics, *self.rules.words)
        self._keeps_letters = not (self.rules.patterns or any(map(_LETTERS.fullmatch, cutting)))
        entries = "".join((*cutting, *self.rules.letters, *self._defaults.letters))
        self._loose_marks = frozenset(mark for mark in ",." if mark not in entries)
        self._divide = lru_cache(_CACHED_CHUNKS)(self._divide_chunk)
        self._vocabulary: ChunkVocabulary | None = None

    def tokenise(self, text: str) -> Tokens:
        chunks = text.split()
        if ZERO_WIDTH_SPACE in text:
            chunks = [chunk for chunk in chunks if chunk.strip(ZERO_WIDTH_SPACE)]
        divided = list(map(self._divide, chunks))
        words: list[str] = []
        glued: list[int] = []
        done = 0
        # Most chunks are one token, and pass without a step of Python.
        for at in [at for at, tokens in enumerate(divided) if len(tokens) > 1]:
            words += chain.from_iterable(divided[done:at])
            tokens, done = divided[at], at + 1
            if "." in tokens or URDU_STOP in tokens:
                following = "".join(divided[done]) if done < len(chunks) else ""
                tokens = self._attach_stops(tokens, words[-1] if words else "", following)
            glued += range(len(words), len(words) + len(tokens) - 1)
            words += tokens
        words += chain.from_iterable(divided[done:])
        if LONE_APOSTROPHES.isdisjoint(words):
            return Tokens(words, glued)
        return self._attach_apostrophes(words, glued)

    def tokenise_all(self, texts: Sequence[str]) -> TokenBatch:
        """The same tokens, several times as fast if the texts are many."""
        vocabulary = self._vocabulary
        if not vocabulary or len(vocabulary.words) > _MOST_WORDS:
            vocabulary = self._vocabulary = ChunkVocabulary(self._divide_chunk)
        ids, is_glued, sizes = vocabulary.tokens(texts)
        batch = self._with_stops(TokenBatch(vocabulary, ids, is_glued, np.cumsum([0, *sizes])))
        changes = {}
        for number in np.flatnonzero(batch.has(batch.answers(self._kinds) == _APOSTROPHE)).tolist():
            tokens = batch[number]
            if (attached := self._attach_apostrophes(tokens.words, tokens.glued)) != tokens:
                changes[number] = attached
        return batch.with_paragraphs(changes)

    def all_sentence_ends(self, paragraphs: TokenBatch) -> list[list[int]]:
        return self._sentences.all_ends(paragraphs)

    def sentence_ends(self, tokens: Tokens) -> list[int]:
        """The position after each sentence of a paragraph."""
        return self._sentences.ends(tokens.words, set(tokens.glued))

    def sentences(self, text: str) -> Iterator[Tokens]:
        """A paragraph's sentences."""
        tokens = self.tokenise(text)
        glued = set(tokens.glued)
        for start, end in pairwise([0, *self.sentence_ends(tokens)]):
            inner = [position - start for position in range(start, end) if position in glued]
            yield Tokens(tokens.words[start:end], inner)

    def _spellings(self, abbreviations: tuple[str, ...]) -> frozenset[str]:
        """An entry in small letters also stands for its capitalised form, but not the reverse."""
        entries = [entry.removesuffix(".") + "." for entry in abbreviations]
        cases = (str, self._language.capitalise, self._language.upper)
        return frozenset(case(entry) for entry in entries for case in cases)

    def _divide_chunk(self, chunk: str) -> tuple[str, ...]:
        word = chunk[:-1] if chunk[-1] in self._loose_marks else chunk
        if self._keeps_letters and word.isalpha() and not _may_divide(word):
            return (chunk,) if word is chunk else (word, chunk[-1])
        if self._keeps_letters and _UNSPACED_LETTERS.fullmatch(chunk):
            return tuple(dictionary_words(chunk))
        pieces = chunk.split(ZERO_WIDTH_SPACE)
        tokens = [match[0] for piece in pieces for match in self._pattern.finditer(piece)]
        if has_unspaced(chunk):
            return tuple(word for token in tokens if token for word in _words_in(token))
        return tuple(filter(None, tokens))

    def _kinds(self, words: list[str]) -> Iterator[int]:
        return map(self._kind, words)

    def _kind(self, word: str) -> int:
        if word.isalpha() and word[0] < FIRST_CASELESS and word not in LONE_APOSTROPHES:
            is_plain = not word.isupper() and word not in self._unstopped
            return _PLAIN if is_plain else _OTHER
        if word in _STOPS:
            return _STOP
        return _COMMA if word[0] == "," else _APOSTROPHE if word in LONE_APOSTROPHES else _OTHER

    def _with_stops(self, batch: TokenBatch) -> TokenBatch:
        """Attaches the stops of each chunk in which a word may keep one."""
        kinds = np.append(batch.answers(self._kinds), _OTHER)
        hosts = np.flatnonzero(batch.is_glued & (kinds[1:] == _STOP))
        hosts = hosts[(kinds[hosts] != _PLAIN) | (kinds[hosts + 2] == _COMMA)]
        edges = np.flatnonzero(np.append(True, ~batch.is_glued))
        chunks = np.unique(np.searchsorted(edges, hosts, "right") - 1)
        extents = edges.take(chunks[:, None] + [0, 1, 2], mode="clip").tolist()
        bounds, last_words, changes = set(batch.bounds.tolist()), dict[int, str](), {}
        for start, end, next_end in extents:
            before = "" if start in bounds else last_words.get(start, batch.word(start - 1))
            following = "" if end in bounds else "".join(batch.between(end, next_end))
            words = self._attach_stops(tuple(batch.between(start, end)), before, following)
            if len(words) < end - start:
                changes[start, end] = Tokens(list(words), list(range(len(words) - 1)))
                last_words[end] = words[-1]
        return batch.with_stretches(changes)

    def _attach_stops(
        self, tokens: tuple[str, ...], before: str, following: str
    ) -> tuple[str, ...]:
        if len(tokens) == 2 and tokens[1] in _STOPS:
            is_kept = self._keeps_stop(before, tokens[0], tokens[1], following)
            return (tokens[0] + tokens[1],) if is_kept else tokens
        joined = [before, tokens[0]]
        for token, after in pairwise([*tokens[1:], following]):
            if token in _STOPS and self._keeps_stop(joined[-2], joined[-1], token, after):
                joined[-1] += token
            else:
                joined.append(token)
        return tuple(joined[1:])

    def _keeps_stop(self, before: str, word: str, stop: str, after: str) -> bool:
        if word + stop in self._abbreviations:
            return True
        if after and is_initial(word, before, after, self._language.code):
            return True
        if not (after and stop == "." and word.isalnum()):
            return False
        if after[0] == "," or (len(word) == 1 and word.isupper()):
            return True
        if word.isdigit() or (word.isupper() and _ROMAN.fullmatch(word)):
            is_short = len(word) <= 2 or not word.isdigit()
            return is_small(after[0]) or (self.rules.ordinals and is_short)
        return False

    def _attach_apostrophes(self, words: list[str], glued: list[int]) -> Tokens:
        """One that pairs with no other is a letter, where the language may have such a letter."""
        is_glued, defaults = set(glued), self._defaults
        hosts = unpaired_apostrophes(words, is_glued)

        def is_letter(at: int, host: int) -> bool:
            if defaults.has_apostrophe or (host < at and "א" <= words[host][-1] <= "ת"):
                return True
            # Alone before a capital, it opens a quotation that goes on in the next paragraph.
            may_open = len(hosts) == 1 and host > at and not words[host][0].islower()
            return defaults.is_unknown and not may_open

        joints = {min(at, host) for at, host in hosts.items() if is_letter(at, host)}
        tokens = Tokens()
        for at, word in enumerate(words):
            if at - 1 in joints:
                tokens.words[-1] += word
            else:
                tokens.words.append(word)
            if at in is_glued and at not in joints:
                tokens.glued.append(len(tokens.words) - 1)
        return tokens


def _may_divide(letters: str) -> bool:
    return "ʼ" in letters or "ʻ" in letters or has_unspaced(letters)


def _words_in(token: str) -> list[str]:
    """An address stays whole, and so does an abbreviation with full stops inside."""
    is_address = (token[0].isascii() or "@" in token) and ADDRESS.fullmatch(token)
    is_dotted = token.endswith(".") and token[0].isalpha()
    return [token] if is_dotted or is_address else dictionary_words(token)
