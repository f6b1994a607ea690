"""Files of spelling rules and exceptions, for standardising, repairing and transliterating.

    {front} = e i          a class of letters
    ch > x                 a rule
    c > s / _ {front}      a rule with a context, in which ^ and $ are the word's edges
    p'inen = pa inen       an exception: a whole word

A word is rewritten once, from left to right. At each place the longest rule that fits is used, and
of equally long ones the first. Contexts refer to the original spelling.
"""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import regex

from corpusmith.core.errors import InputError, check_version, suggest
from corpusmith.core.language import Language
from corpusmith.text.decoding import read_lines

VERSION = 1

_APOSTROPHES = str.maketrans(dict.fromkeys("’‘`´ʻʼ", "'"))
_WORD = regex.compile(r"[\p{L}\p{M}][\p{L}\p{M}'’‘`´]*|[^\w\x00-\x7f]")
_ADDRESS = regex.compile(r"://|^\W*www\.|\w@\w")
_CHUNK = regex.compile(r"\S+")
_CONTEXT_PART = regex.compile(r"\{[^{}\s]+\}|\S")
_VERSION = regex.compile(r"version\s+(\d{1,6})")


def by_word(change: Callable[[str], str]) -> Callable[[str], str]:
    """Apply a change to each word of a text, leaving web and mail addresses alone."""

    @lru_cache(1 << 16)
    def change_chunk(chunk: str) -> str:
        return chunk if _ADDRESS.search(chunk) else _WORD.sub(lambda word: change(word[0]), chunk)

    return lambda text: _CHUNK.sub(lambda chunk: change_chunk(chunk[0]), text)


def recase(spelling: str, model: str, language: Language) -> str:
    """A small-letter spelling with the capitals of the word that it replaces."""
    if model.isupper() and sum(map(str.isupper, model)) > 1:
        return language.upper(spelling)
    return language.capitalise(spelling) if model[:1].isupper() else spelling


@dataclass(frozen=True)
class _Rule:
    source: str
    target: str
    pattern: str


class SpellingRules:
    """Call it with a text to have the text respelled."""

    def __init__(self, path: Path, language: Language) -> None:
        self._path, self._language = path, language
        self._classes: dict[str, list[str]] = {}
        self._exceptions: dict[str, str] = {}
        self._rules: list[_Rule] = []
        for number, line in enumerate(read_lines(path), 1):
            if content := unicodedata.normalize("NFC", line).partition("#")[0].strip():
                self._read_line(content, number)
        if not (self._rules or self._exceptions):
            raise InputError(path, "has no rules or exceptions.")
        self._rules.sort(key=lambda rule: -len(rule.source))
        self._pattern = regex.compile(
            "|".join(f"({rule.pattern})" for rule in self._rules) or "(?!)"
        )
        self._respell = by_word(self._respell_word)

    def __call__(self, text: str) -> str:
        return self._respell(text)

    @property
    def targets(self) -> frozenset[str]:
        """The letters that the rules write."""
        return frozenset("".join(rule.target for rule in self._rules))

    def _respell_word(self, word: str) -> str:
        folded = self._fold(word)
        if len(folded) != len(word):
            return word
        for whole in (folded, folded.rstrip("'")):
            if self._exceptions.get(whole) == whole:
                return word
            if whole in self._exceptions:
                return recase(self._exceptions[whole], word, self._language) + word[len(whole) :]
        is_all_capitals = word.isupper() and sum(map(str.isupper, word)) > 1
        pieces, done = [], 0
        for found in self._pattern.finditer(folded):
            target = self._rules[(found.lastindex or 1) - 1].target
            model = word if is_all_capitals else word[found.start()]
            pieces += [word[done : found.start()], recase(target, model, self._language)]
            done = found.end()
        respelled = unicodedata.normalize("NFC", "".join(pieces) + word[done:]) or word
        return self._language.capitalise(respelled) if word[0].isupper() else respelled

    def _fold(self, text: str) -> str:
        return self._language.lower(text).translate(_APOSTROPHES)

    def _read_line(self, line: str, number: int) -> None:
        if version := _VERSION.fullmatch(line):
            check_version(self._path, int(version[1]), VERSION)
            return
        left, *rest = (part.strip() for part in regex.split(r"(>|→|=)", line, maxsplit=1))
        if not (left and rest) or len(left.split()) > 1 or (rest[0] == "=" and not rest[1]):
            cause = (
                'a line is a rule such as "ch > x", or one word\'s exception such as "cua = kwa".'
            )
            raise InputError(self._path, cause, number)
        sign, right = rest
        if sign != "=":
            self._read_rule(self._fold(left), right, number)
        elif left.startswith("{"):
            self._classes[self._fold(left)] = self._fold(right).split()
        else:
            self._exceptions[self._fold(left)] = " ".join(right.split())

    def _read_rule(self, source: str, right: str, number: int) -> None:
        target, slash, context = right.partition("/")
        if slash and context.count("_") != 1:
            cause = 'a context has one _ for the letters\' place, as in "c > s / _ e".'
            raise InputError(self._path, cause, number)
        before, _, after = self._fold(context).partition("_")
        sides = self._context(before, number), self._context(after, number)
        for letters in self._members(source, number):
            pattern = f"(?<={sides[0]}){regex.escape(letters)}(?={sides[1]})"
            self._rules.append(_Rule(letters, target.strip(), pattern))

    def _context(self, side: str, number: int) -> str:
        edges = {"^": "^", "$": "'*$"}
        return "".join(
            edges.get(part) or f"(?:{'|'.join(map(regex.escape, self._members(part, number)))})"
            for part in _CONTEXT_PART.findall(side)
        )

    def _members(self, name: str, number: int) -> list[str]:
        if not name.startswith("{"):
            return [name]
        if name not in self._classes:
            cause = f"the class {name} is not defined above. {suggest(name, self._classes)}"
            raise InputError(self._path, cause, number)
        return self._classes[name]


def repair_rules(language: Language) -> SpellingRules | None:
    """The language's rules for substitute letters that can mean only one thing, if it has any."""
    path = language.data_file("repair.rules")
    return SpellingRules(path, language) if path else None
