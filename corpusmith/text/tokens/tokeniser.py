"""Divides text into tokens and sentences.

Text is cut at white space into chunks, and each distinct chunk is divided once. Two marks need
their neighbours: a full stop may belong to an abbreviation, an initial or an ordinal, and an
apostrophe at a word's edge may be a letter or a quotation mark.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, pairwise

import regex

from corpusmith.core.language import Language
from corpusmith.text.normalise import ZERO_WIDTH_SPACE
from corpusmith.text.tokens.apostrophes import LONE_APOSTROPHES, unpaired_apostrophes
from corpusmith.text.tokens.defaults import URDU_STOP, defaults_for, is_initial, is_small
from corpusmith.text.tokens.patterns import ADDRESS, token_pattern
from corpusmith.text.tokens.rules import TokenRules, load_rules
from corpusmith.text.tokens.sentences import SentenceFinder
from corpusmith.text.tokens.unspaced import dictionary_words, has_unspaced

_CACHED_CHUNKS = 1 << 17
_UNSPACED_LETTERS = regex.compile(r"(?V1)[\p{Line_Break=SA}&&[\p{L}\p{M}]]++")
_LETTERS = regex.compile(r"[\p{L}\p{M}]+")
_STOPS = (".", URDU_STOP)
_ROMAN = regex.compile(r"(?=[IVX])X{0,3}(IX|IV|V?I{0,3})")


@dataclass
class Tokens:
    """Tokens that give their text back, with each run of white space as one space."""

    words: list[str] = field(default_factory=list)
    glued: list[int] = field(default_factory=list)
    """The positions of the tokens that no space follows."""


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
        self._sentences = SentenceFinder(titles, self._abbreviations, self.rules.sentence_ends)
        cutting = (*self.rules.proclitics, *self.rules.enclitics, *self.rules.words)
        self._keeps_letters = not (self.rules.patterns or any(map(_LETTERS.fullmatch, cutting)))
        entries = "".join((*cutting, *self.rules.letters, *self._defaults.letters))
        self._loose_marks = frozenset(mark for mark in ",." if mark not in entries)
        self._divide = lru_cache(_CACHED_CHUNKS)(self._divide_chunk)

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
                following = chunks[done] if done < len(chunks) else ""
                tokens = self._attach_stops(tokens, words[-1] if words else "", following)
            glued += range(len(words), len(words) + len(tokens) - 1)
            words += tokens
        words += chain.from_iterable(divided[done:])
        if LONE_APOSTROPHES.isdisjoint(words):
            return Tokens(words, glued)
        return self._attach_apostrophes(words, glued)

    def tokenise_all(self, texts: Sequence[str]) -> list[Tokens]:
        """The tokens of each text. A subclass may find a batch quicker than its texts."""
        return [self.tokenise(text) for text in texts]

    def all_sentence_ends(self, paragraphs: Sequence[Tokens]) -> list[list[int]]:
        return [self.sentence_ends(tokens) for tokens in paragraphs]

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
