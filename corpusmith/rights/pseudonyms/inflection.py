"""How a language inflects names, as its names.toml says: enough to carry a form over to another."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from corpusmith.core.errors import InputError
from corpusmith.core.language import Language
from corpusmith.core.settings.toml import read_toml

Rules = tuple[tuple[str, str], ...]
"""Patterns, each with its replacement."""

_MAX_SUFFIXES = 5


@dataclass(frozen=True)
class Form:
    """One change to a name. Any of its rules recognises it; the first that fits makes it."""

    rules: Rules
    after: tuple[str, ...] = ()
    """Words that call for this form, even of a name that does not show it."""

    def make(self, name: str) -> str:
        return next(self.variants(name), name)

    def variants(self, name: str) -> Iterator[str]:
        for pattern, replacement in self.rules:
            changed, count = re.subn(pattern, replacement, name, count=1)
            if count:
                yield changed


@dataclass(frozen=True)
class NameGrammar:
    """The content of a language's names.toml."""

    pseudonyms: tuple[str, ...] = ()
    initial: dict[str, Form] = field(default_factory=dict)
    """Mutations and prefixes."""
    final: dict[str, Form] = field(default_factory=dict)
    """Cases that change the end of the name."""
    suffixes: tuple[str, ...] = ()
    """They may follow one another. A capital in them is one of ``letters``."""
    letters: dict[str, Rules] = field(default_factory=dict)
    """Each stands for the replacement of the first pattern that is found in what comes before."""
    stem: Rules = ()
    """What a suffix does to the name before it."""
    any_ending: int = 0
    """Up to this many letters after a name of four or more count as an ending."""

    def split_suffixes(self, stem: str, ending: str, strict: bool) -> list[str] | None:
        """The fewest suffixes that spell an ending. Unless ``strict``, harmony may be broken."""
        paths: dict[int, list[str]] = {0: []}
        for _ in range(_MAX_SUFFIXES):
            for done, path in list(paths.items()):
                for suffix in self.suffixes:
                    for end in self._ends(stem + ending[:done], suffix, ending[done:], strict):
                        paths.setdefault(done + end, [*path, suffix])
        return paths.get(len(ending))

    def spell_suffixes(self, stem: str, suffixes: Sequence[str]) -> str:
        spelled = ""
        for letter in "".join(suffixes):
            spelled += self._spell(letter, stem + spelled)
        return spelled

    def _ends(self, before: str, suffix: str, rest: str, strict: bool) -> set[int]:
        """The lengths with which a suffix can begin ``rest``."""
        ends = {0}
        for letter in suffix:
            ends = {
                end + len(spelling)
                for end in ends
                for spelling in self._spellings(letter, before + rest[:end], strict)
                if rest.startswith(spelling, end)
            }
        return ends

    def _spellings(self, letter: str, before: str, strict: bool) -> set[str]:
        spelling = self._spell(letter, before)
        if strict or not spelling:
            return {spelling}
        # Whether a letter is there follows from the spelling of the name; its harmony may not.
        return {spelling, *(other for _, other in self.letters.get(letter, ()) if other)}

    def _spell(self, letter: str, before: str) -> str:
        for pattern, replacement in self.letters.get(letter, ()):
            if found := re.search(pattern, before):
                return found.expand(replacement)
        return "" if letter in self.letters else letter


def name_grammar(language: Language) -> NameGrammar:
    path = language.data_file("names.toml")
    if path is None:
        return NameGrammar(any_ending=3)
    grammar = read_toml(path, NameGrammar)
    forms = [*grammar.initial.values(), *grammar.final.values()]
    for rules in (grammar.stem, *grammar.letters.values(), *(form.rules for form in forms)):
        for pattern, replacement in rules:
            try:
                re.sub(pattern, replacement, "")
            except (re.error, IndexError) as error:
                raise InputError(path, f'the rule for "{pattern}" is wrong: {error}.') from None
    return grammar
