"""Finding listed names in running text, and inflecting each one's pseudonym to match.

Every mutated and case form of every word of a name is generated beforehand, and kept in lower case
with its analysis. A word of the text is looked up whole, and as such a form followed by suffixes.
The longest name that fits at a place wins, and its analysis is applied to the pseudonym. The
replacements that are found are in text order, and never overlap.

A run of digits is a word of its own, so "marek77" is a name of two. In a script without spaces, a
name is also found inside a run of letters, and across the tokens that it was divided into.
"""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import regex

from corpusmith.core.language import Language
from corpusmith.rights.pseudonyms.inflection import Form, NameGrammar
from corpusmith.text.tokens.unspaced import UNSPACED

_WORD = regex.compile(r"[\p{L}\p{M}]+")
_WORD_OR_NUMBER = regex.compile(r"[\p{L}\p{M}]+|\d+")
_FOUND_INSIDE = regex.compile(r"\p{Han}.+|.{4,}")
"""In a script without spaces, a shorter name is too often a part of another word."""
_WITHIN_NAME = regex.compile(r"[\s'’‘.+_-]{0,3}")
_APOSTROPHES = ("'", "’", "‘", "`")
_PLAIN = Form(())


@dataclass(frozen=True)
class Alias:
    """A real name, and what stands in its place."""

    name: str
    pseudonym: str
    inflects: bool = True
    """False for a stand-in that is no word of the language, such as a speaker's code."""


@dataclass(frozen=True)
class Replacement:
    """What is put in the place of the characters from ``start`` to ``end``."""

    start: int
    end: int
    text: str


@dataclass(frozen=True)
class _Analysis:
    """A written word as a form of one word of a name."""

    word: str
    initial: Form = _PLAIN
    final: Form = _PLAIN
    suffixes: tuple[str, ...] = ()


def words_in(text: str) -> list[str]:
    return _WORD.findall(text)


def name_parts(name: str) -> list[str]:
    """The words of a full name that may stand for the person alone: not "de" or "Ó"."""
    words = words_in(name)
    return [word for word in words if len(words) == 1 or (len(word) > 2 and not word.islower())]


def stand_ins(names: Mapping[str, str]) -> list[Alias]:
    """Aliases that put a fixed word in the place of each name, and of each part of it."""
    return [
        Alias(part, word, inflects=False)
        for name, word in names.items()
        for part in dict.fromkeys(_with_parts(name.title() if name.islower() else name))
        if len(part) > 1
    ]


def _with_parts(name: str) -> list[str]:
    return [name, *name_parts(name)]


def _word_pattern(listed: Iterable[str]) -> regex.Pattern[str]:
    """Divides a text into words. A line break stands between two tokens."""
    inside = [word for word in listed if UNSPACED.match(word) and _FOUND_INSIDE.fullmatch(word)]
    if not inside:
        return _WORD_OR_NUMBER
    names = "|".join("\n?".join(word) for word in sorted(inside, key=len, reverse=True))
    return regex.compile(rf"{names}|(?:(?!{names})[\p{{L}}\p{{M}}])+|\d+")


class NameMatcher:
    """Finds the names of a list in one language. It keeps the analyses of each word it meets."""

    def __init__(self, aliases: Sequence[Alias], grammar: NameGrammar, language: Language) -> None:
        self._grammar = grammar
        self._language = language
        self._by_first: dict[str, list[tuple[list[str], Alias]]] = {}
        # The longest name is tried first; of two equal ones, the one that was listed first.
        names = [(_WORD_OR_NUMBER.findall(alias.name), alias) for alias in aliases]
        for words, alias in sorted(names, key=lambda name: -len(name[0])):
            if words_in(alias.name):
                self._by_first.setdefault(words[0], []).append((words, alias))
        listed = dict.fromkeys(word for words, _ in names for word in words)
        self._words = _word_pattern(listed)
        self._forms: dict[str, list[_Analysis]] = {}
        for form, analysis in [
            *((word, _Analysis(word)) for word in listed),
            *self._inflect(listed),
        ]:
            self._forms.setdefault(language.lower(form), []).append(analysis)
        self._analyses: dict[str, list[_Analysis]] = {}

    def replace(self, text: str, any_case: bool = False) -> str:
        return replaced(text, self.find(text, any_case))

    def find(self, text: str, any_case: bool = False) -> list[Replacement]:
        """Unless ``any_case``, a word in small letters is no name: "can" is not "Can"."""
        words = list(self._words.finditer(text))
        found: list[Replacement] = []
        for index, word in enumerate(words):
            if self._analyse(word[0]) and not (found and word.start() < found[-1].end):
                replacement = self._match(text, words, index, any_case)
                found += [replacement] if replacement else []
        return found

    def _match(
        self, text: str, words: Sequence[regex.Match[str]], index: int, any_case: bool
    ) -> Replacement | None:
        candidates = [
            candidate
            for analysis in self._analyse(words[index][0])
            for candidate in self._by_first.get(analysis.word, ())
        ]
        for name, alias in sorted(candidates, key=lambda candidate: -len(candidate[0])):
            written = words[index : index + len(name)]
            analyses = self._analyse_as(text, written, name, any_case)
            if analyses is None:
                continue
            start, end = written[0].start(), written[-1].end()
            if not alias.inflects:
                return Replacement(start, end, alias.pseudonym)
            before = self._language.lower(words[index - 1][0]) if index else ""
            new = self._inflect_like(analyses, alias.pseudonym, before)
            following = words[index + len(name) : index + len(name) + 1]
            if following and text[end : following[0].start()] in _APOSTROPHES:
                new += text[end] + self._harmonise(written[-1][0], following[0][0], new)
                end = following[0].end()
            return Replacement(start, end, self._cased_like(text[start:end], alias.name, new))
        return None

    def _analyse_as(
        self, text: str, written: Sequence[regex.Match[str]], name: Sequence[str], any_case: bool
    ) -> list[_Analysis] | None:
        analyses = []
        for place, (word, wanted) in enumerate(zip(written, name, strict=False)):
            analysis = next((one for one in self._analyse(word[0]) if one.word == wanted), None)
            gap = text[written[place - 1].end() : word.start()] if place else " "
            wrong_case = word[0].islower() and not wanted.islower() and not any_case
            if analysis is None or wrong_case or not _WITHIN_NAME.fullmatch(gap):
                return None
            analyses.append(analysis)
        return analyses if len(analyses) == len(name) else None

    def _inflect_like(self, analyses: Sequence[_Analysis], pseudonym: str, before: str) -> str:
        grammar, parts = self._grammar, pseudonym.split(" ")
        first, last = analyses[0], analyses[-1]
        if len(parts) == len(analyses):
            parts = [one.final.make(part) for one, part in zip(analyses, parts, strict=True)]
        else:
            parts[-1] = last.final.make(parts[-1])
        # Where the real name could not have shown a mutation, the word before it has to tell.
        hidden = (
            form
            for form in grammar.initial.values()
            if before in form.after and form.make(first.word) == first.word
        )
        initial = next(hidden, _PLAIN) if first.initial is _PLAIN else first.initial
        parts[0] = initial.make(parts[0])
        if last.suffixes:
            stem = Form(grammar.stem).make(parts[-1])
            parts[-1] = stem + grammar.spell_suffixes(self._language.lower(stem), last.suffixes)
        return " ".join(parts)

    def _harmonise(self, name: str, ending: str, pseudonym: str) -> str:
        """An ending that follows an apostrophe, as the pseudonym needs it."""
        lower, split = self._language.lower, self._grammar.split_suffixes
        stem, tail = lower(name), lower(ending)
        suffixes = split(stem, tail, strict=True) or split(stem, tail, strict=False)
        return self._grammar.spell_suffixes(lower(pseudonym), suffixes) if suffixes else ending

    def _cased_like(self, written: str, name: str, new: str) -> str:
        if written.isupper() and not name.isupper():
            return self._language.upper(new)
        return self._language.lower(new) if written.islower() and not name.islower() else new

    def _analyse(self, written: str) -> list[_Analysis]:
        if written not in self._analyses:
            word = self._language.lower(unicodedata.normalize("NFC", written.replace("\n", "")))
            suffixed = () if word.isdecimal() else self._with_suffixes(word)
            self._analyses[written] = [*self._forms.get(word, ()), *suffixed]
        return self._analyses[written]

    def _with_suffixes(self, word: str) -> Iterator[_Analysis]:
        for cut in range(min(len(word) - 1, 40), 1, -1):
            stem, ending = word[:cut], word[cut:]
            for analysis in self._forms.get(stem, ()):
                suffixes = self._grammar.split_suffixes(stem, ending, strict=True)
                if not suffixes and cut >= 4 and len(ending) <= self._grammar.any_ending:
                    suffixes = [ending]
                if suffixes:
                    yield _Analysis(
                        analysis.word, analysis.initial, analysis.final, tuple(suffixes)
                    )

    def _inflect(self, words: dict[str, None]) -> Iterator[tuple[str, _Analysis]]:
        grammar = self._grammar
        for word in words:
            yield from ((stem, _Analysis(word)) for stem in Form(grammar.stem).variants(word))
            ends = [(word, _PLAIN)]
            ends += [(form, end) for end in grammar.final.values() for form in end.variants(word)]
            for form, final in ends:
                yield form, _Analysis(word, _PLAIN, final)
                for initial in grammar.initial.values():
                    for mutated in initial.variants(form):
                        yield mutated, _Analysis(word, initial, final)


def replaced(text: str, replacements: Sequence[Replacement]) -> str:
    pieces, done = [], 0
    for replacement in replacements:
        pieces += [text[done : replacement.start], replacement.text]
        done = replacement.end
    return "".join([*pieces, text[done:]])
