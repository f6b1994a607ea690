"""Finding listed names in running text, and inflecting each one's pseudonym to match."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import regex

from corpusmith.core.language import Language
from corpusmith.rights.pseudonyms.inflection import Form, NameGrammar

_WORD = regex.compile(r"[\p{L}\p{M}]+")
_WITHIN_NAME = regex.compile(r"[\s'’‘.+_-]{1,3}")
_APOSTROPHES = ("'", "’", "‘", "`")
_PLAIN = Form(())


@dataclass(frozen=True)
class Alias:
    name: str
    pseudonym: str
    inflects: bool = True
    """False for a stand-in that is no word of the language, such as a speaker's code."""


@dataclass(frozen=True)
class Replacement:
    start: int
    end: int
    text: str


@dataclass(frozen=True)
class _Reading:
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


class NameMatcher:
    def __init__(self, aliases: Sequence[Alias], grammar: NameGrammar, language: Language) -> None:
        self._grammar = grammar
        self._language = language
        self._by_first: dict[str, list[tuple[list[str], Alias]]] = {}
        # The longest name is tried first; of two equal ones, the one that was listed first.
        for alias in sorted(aliases, key=lambda alias: -len(words_in(alias.name))):
            if words := words_in(alias.name):
                self._by_first.setdefault(words[0], []).append((words, alias))
        listed = dict.fromkeys(word for alias in aliases for word in words_in(alias.name))
        self._forms: dict[str, list[_Reading]] = {}
        for form, reading in [*((word, _Reading(word)) for word in listed), *self._inflect(listed)]:
            self._forms.setdefault(language.lower(form), []).append(reading)
        self._readings: dict[str, list[_Reading]] = {}

    def replace(self, text: str, any_case: bool = False) -> str:
        return replaced(text, self.find(text, any_case))

    def find(self, text: str, any_case: bool = False) -> list[Replacement]:
        """Unless ``any_case``, a word in small letters is no name: "can" is not "Can"."""
        words = list(_WORD.finditer(text))
        found: list[Replacement] = []
        for index, word in enumerate(words):
            if self._read(word[0]) and not (found and word.start() < found[-1].end):
                replacement = self._match(text, words, index, any_case)
                found += [replacement] if replacement else []
        return found

    def _match(
        self, text: str, words: Sequence[regex.Match[str]], index: int, any_case: bool
    ) -> Replacement | None:
        candidates = [
            candidate
            for reading in self._read(words[index][0])
            for candidate in self._by_first.get(reading.word, ())
        ]
        for name, alias in sorted(candidates, key=lambda candidate: -len(candidate[0])):
            written = words[index : index + len(name)]
            readings = self._read_as(text, written, name, any_case)
            if readings is None:
                continue
            start, end = written[0].start(), written[-1].end()
            if not alias.inflects:
                return Replacement(start, end, alias.pseudonym)
            before = self._language.lower(words[index - 1][0]) if index else ""
            new = self._carry_over(readings, alias.pseudonym, before)
            following = words[index + len(name) : index + len(name) + 1]
            if following and text[end : following[0].start()] in _APOSTROPHES:
                new += text[end] + self._harmonise(written[-1][0], following[0][0], new)
                end = following[0].end()
            return Replacement(start, end, self._cased_like(text[start:end], alias.name, new))
        return None

    def _read_as(
        self, text: str, written: Sequence[regex.Match[str]], name: Sequence[str], any_case: bool
    ) -> list[_Reading] | None:
        readings = []
        for place, (word, wanted) in enumerate(zip(written, name, strict=False)):
            reading = next((one for one in self._read(word[0]) if one.word == wanted), None)
            gap = text[written[place - 1].end() : word.start()] if place else " "
            too_small = word[0].islower() and not wanted.islower() and not any_case
            if reading is None or too_small or not _WITHIN_NAME.fullmatch(gap):
                return None
            readings.append(reading)
        return readings if len(readings) == len(name) else None

    def _carry_over(self, readings: Sequence[_Reading], pseudonym: str, before: str) -> str:
        grammar, parts = self._grammar, pseudonym.split(" ")
        first, last = readings[0], readings[-1]
        if len(parts) == len(readings):
            parts = [one.final.make(part) for one, part in zip(readings, parts, strict=True)]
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
        stem, small = lower(name), lower(ending)
        suffixes = split(stem, small, strict=True) or split(stem, small, strict=False)
        return self._grammar.spell_suffixes(lower(pseudonym), suffixes) if suffixes else ending

    def _cased_like(self, written: str, name: str, new: str) -> str:
        if written.isupper() and not name.isupper():
            return self._language.upper(new)
        return self._language.lower(new) if written.islower() and not name.islower() else new

    def _read(self, written: str) -> list[_Reading]:
        if written not in self._readings:
            word = self._language.lower(unicodedata.normalize("NFC", written))
            self._readings[written] = [*self._forms.get(word, ()), *self._with_suffixes(word)]
        return self._readings[written]

    def _with_suffixes(self, word: str) -> Iterator[_Reading]:
        for cut in range(min(len(word) - 1, 40), 1, -1):
            stem, ending = word[:cut], word[cut:]
            for reading in self._forms.get(stem, ()):
                suffixes = self._grammar.split_suffixes(stem, ending, strict=True)
                if not suffixes and cut >= 4 and len(ending) <= self._grammar.any_ending:
                    suffixes = [ending]
                if suffixes:
                    yield _Reading(reading.word, reading.initial, reading.final, tuple(suffixes))

    def _inflect(self, words: dict[str, None]) -> Iterator[tuple[str, _Reading]]:
        grammar = self._grammar
        for word in words:
            yield from ((stem, _Reading(word)) for stem in Form(grammar.stem).variants(word))
            ends = [(word, _PLAIN)]
            ends += [(form, end) for end in grammar.final.values() for form in end.variants(word)]
            for form, final in ends:
                yield form, _Reading(word, _PLAIN, final)
                for initial in grammar.initial.values():
                    for mutated in initial.variants(form):
                        yield mutated, _Reading(word, initial, final)


def replaced(text: str, replacements: Sequence[Replacement]) -> str:
    pieces, done = [], 0
    for replacement in replacements:
        pieces += [text[done : replacement.start], replacement.text]
        done = replacement.end
    return "".join([*pieces, text[done:]])
