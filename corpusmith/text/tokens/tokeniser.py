"""Divides text into tokens and sentences.

Text is cut at white space into chunks, and each distinct chunk is divided once. Only a full stop
needs its neighbours: it may belong to an abbreviation or an ordinal, or end a sentence.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

import regex

from corpusmith.core.language import Language
from corpusmith.text.normalise import ZERO_WIDTH_SPACE
from corpusmith.text.tokens.patterns import ADDRESS, token_pattern
from corpusmith.text.tokens.rules import TokenRules, load_rules
from corpusmith.text.tokens.unspaced import UNSPACED, dictionary_words

_CACHED_CHUNKS = 1 << 17
_ROMAN = regex.compile(r"(?=[IVX])X{0,3}(IX|IV|V?I{0,3})")
_LAST_CHARACTER = regex.compile(r"[\p{Sentence_Terminal}…:፡།]")
_STOP = regex.compile(r"[\p{Sentence_Terminal}…།]+|::|፡፡")
_CLOSER = regex.compile(r"[\p{Pe}\p{Pf}\p{Pi}\"']|''|[\p{Sentence_Terminal}…]+")
_LONE_CLOSER = regex.compile(r"[\p{Pe}\p{Pf}]|[\p{Sentence_Terminal}…]+")
_OPENER = regex.compile(r"[\p{Ps}\p{Pi}\p{Pf}\p{Pd}\"'¿¡]+")
_CONTINUATION = frozenset(",;:،፣፤")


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
        self._pattern = token_pattern(self.rules)
        self._titles = self._spellings(self.rules.titles)
        self._abbreviations = self._spellings(self.rules.abbreviations) | self._titles
        self._divide = lru_cache(_CACHED_CHUNKS)(self._divide_chunk)

    def tokenise(self, text: str) -> Tokens:
        words: list[str] = []
        glued: list[int] = []
        chunks = text.split()
        if ZERO_WIDTH_SPACE in text:
            chunks = [chunk for chunk in chunks if chunk.strip(ZERO_WIDTH_SPACE)]
        for chunk, following in pairwise([*chunks, ""]):
            tokens = self._divide(chunk)
            if len(tokens) > 1:
                if "." in tokens:
                    tokens = self._attach_stops(tokens, following)
                glued.extend(range(len(words), len(words) + len(tokens) - 1))
            words.extend(tokens)
        return Tokens(words, glued)

    def tokenise_all(self, texts: Sequence[str]) -> list[Tokens]:
        """The tokens of each text. A subclass may find a batch quicker than its texts."""
        return [self.tokenise(text) for text in texts]

    def all_sentence_ends(self, paragraphs: Sequence[Tokens]) -> list[list[int]]:
        return [self.sentence_ends(tokens) for tokens in paragraphs]

    def sentence_ends(self, tokens: Tokens) -> list[int]:
        """The position after each sentence of a paragraph."""
        words, glued = tokens.words, set(tokens.glued)
        # In a paragraph with no capital at all, a small letter says nothing.
        cased = not "".join(words).islower()
        ends = [0]
        for position, word in enumerate(words):
            if word[-1].isalnum() or position < ends[-1] or not self._may_end(words, position):
                continue
            end = _after_closers(words, glued, position + 1)
            if end < len(words) and _starts_sentence(words, glued, position, end, cased):
                ends.append(end)
        return [*ends[1:], len(words)] if words else []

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
        pieces = chunk.split(ZERO_WIDTH_SPACE)
        tokens = [match[0] for piece in pieces for match in self._pattern.finditer(piece)]
        if UNSPACED.search(chunk):
            return tuple(word for token in tokens for word in _words_in(token))
        return tuple(filter(None, tokens))

    def _attach_stops(self, tokens: tuple[str, ...], following: str) -> tuple[str, ...]:
        joined = [tokens[0]]
        for token, after in pairwise([*tokens[1:], following]):
            if token == "." and self._keeps_stop(joined[-1], after):
                joined[-1] += token
            else:
                joined.append(token)
        return tuple(joined)

    def _keeps_stop(self, word: str, after: str) -> bool:
        if f"{word}." in self._abbreviations:
            return True
        if not (after and word.isalnum()):
            return False
        if after[0] == "," or (len(word) == 1 and word.isupper()):
            return True
        if word.isdigit() or _ROMAN.fullmatch(word):
            is_short = len(word) <= 2 or not word.isdigit()
            return after[0].islower() or (self.rules.ordinals and is_short)
        return False

    def _may_end(self, words: list[str], position: int) -> bool:
        word = words[position]
        if not _LAST_CHARACTER.match(word[-1]):
            return False
        if _STOP.fullmatch(word):
            # Not the "(!)" of irony.
            return position > 0 and words[position - 1] not in ("(", "[")
        # Of the words with a full stop, not titles, initials and ordinals.
        if word in self._titles or position + 1 == len(words):
            return False
        is_abbreviation = word in self._abbreviations or (word.count(".") > 1 and word.islower())
        return is_abbreviation and words[position + 1][0].isupper()


def _after_closers(words: list[str], glued: set[int], end: int) -> int:
    """Closing quotes and brackets after a stop belong to its sentence."""
    while end < len(words):
        if end - 1 in glued:
            closes = bool(_CLOSER.fullmatch(words[end]))
        else:
            closes = end not in glued and bool(_LONE_CLOSER.fullmatch(words[end]))
        if not closes:
            break
        end += 1
    return end


def _starts_sentence(words: list[str], glued: set[int], stop: int, start: int, cased: bool) -> bool:
    first = next((word for word in words[start : start + 3] if not _OPENER.fullmatch(word)), "")
    if not first or first in _CONTINUATION:
        return False
    if start - 1 in glued and words[stop] in (".", "?", "!", "::") and first.isascii():
        # A forgotten space, as against a name such as "node.Js".
        return first.istitle() and len(first) > 2 and len(words[stop - 1]) > 2
    return not first[0].islower() or (not cased and start == stop + 1)


def _words_in(token: str) -> list[str]:
    """An address stays whole, and so does an abbreviation with full stops inside."""
    is_dotted = token.endswith(".") and token[0].isalpha()
    return [token] if is_dotted or ADDRESS.fullmatch(token) else dictionary_words(token)
