"""A corpus's list of names, with the rule for which texts it applies to."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from corpusmith.core.document import Document
from corpusmith.core.language import Language
from corpusmith.rights.pseudonyms.inflection import NameGrammar

if TYPE_CHECKING:
    from corpusmith.rights.pseudonyms.name_matcher import Alias, NameMatcher


@dataclass(frozen=True)
class Pseudonymiser:
    """Replaces the listed names. It can be sent to a worker, and is compared by its fingerprint."""

    aliases: tuple[Alias, ...] = field(compare=False)
    grammar: NameGrammar = field(compare=False)
    language: Language = field(compare=False)
    only_spoken: bool = field(compare=False)
    exempt: frozenset[int] = field(compare=False)
    """The texts that keep their names, such as broadcasts."""
    fingerprint: str

    def for_text(self, text: int) -> Pseudonymiser | None:
        return None if text in self.exempt else replace(self, exempt=frozenset())

    def __call__(self, document: Document) -> Document:
        from corpusmith.rights.pseudonyms.documents import is_spoken, replace_names

        if self.only_spoken and not is_spoken(document):
            return document
        return replace_names(document, _matcher(self))

    @property
    def matcher(self) -> NameMatcher:
        return _matcher(self)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(alias.name for alias in self.aliases)


@lru_cache(maxsize=2)
def _matcher(pseudonymiser: Pseudonymiser) -> NameMatcher:
    from corpusmith.rights.pseudonyms.name_matcher import NameMatcher

    return NameMatcher(pseudonymiser.aliases, pseudonymiser.grammar, pseudonymiser.language)
