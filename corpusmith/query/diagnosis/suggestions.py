"""What a string that matches no value may have been meant as.

A lexicon also holds the values of hidden, removed and withheld texts. So a value is considered
only if one of the context's own tokens or spans has it, and the caller gives a context of which
every token may be shown.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np
import regex

from corpusmith.core.document import MISSING
from corpusmith.query.cqp.strings import compile_string
from corpusmith.query.cqp.syntax import Attribute, Derived, Fits, Value
from corpusmith.query.index.column import Column
from corpusmith.query.index.heads import DEPREL
from corpusmith.query.limits import Budget
from corpusmith.query.matching.values import fitting_ids, fitting_sets, set_members
from corpusmith.query.positions import Ints
from corpusmith.query.visible.search_context import SearchContext
from corpusmith.query.visible.segment import Scope
from corpusmith.query.visible.value_counts import value_counts

_OFFERED = 3
_MOST_LISTED = 25
_LONGEST_RESPELT = 40
_WORDS = ("word", "lemma", "orig")
"""Attributes whose values are not a list to choose from, however few they are."""
_SIGNS = regex.compile(r"[\\.*+?|()\[\]{}^$]")
_WILDCARD = regex.compile(r"(?<=\w)\*")
_IGNORED = {"c": "another case", "d": "other diacritics", "cd": "another case and other diacritics"}


class Suggestions:
    """Proposes what to search for instead of a string or word that found nothing."""

    def __init__(self, context: SearchContext, budget: Budget) -> None:
        self._context, self._budget = context, budget
        self._counts: dict[Attribute, list[tuple[Column, Ints]]] = {}

    def for_string(self, fits: Fits) -> str:
        """The likeliest remedy, as a sentence or two; "" if none is known."""
        assert isinstance(fits.value, Value)
        return next(self._remedies(fits, fits.value.attribute), "")

    def for_word(self, word: str, flags: str) -> str:
        """The same for a plain word, which may be a form or a lemma."""
        attributes = [
            Attribute(name) for name in _WORDS if name in self._context.catalogue.attributes
        ]
        for ignored in ("c", "d", "cd"):
            found = [v for a in attributes for v in self._values(a, regex.escape(word), ignored)]
            if found and not set(ignored) <= set(flags):
                return f"With {_IGNORED[ignored]} there is {_either(found)}."
        near = [value for each in attributes for value in self._near(each, word, False)]
        return f"Did you mean {_either(near)}?" if near else ""

    def _remedies(self, fits: Fits, attribute: Attribute) -> Iterator[str]:
        text, flags, is_set = fits.text, fits.pattern.flags, fits.relation != "="
        escaped = regex.escape(text, literal_spaces=True)
        source = escaped if fits.is_literal else text
        for ignored, difference in _IGNORED.items():
            more = "".join(sorted({*flags, *ignored}))
            if more != flags and (found := self._values(attribute, source, more, is_set)):
                # A relation is mostly written in an arrow, which takes no flag.
                remedy = "" if attribute.name == DEPREL else f": add the flag %{more}"
                yield f"With {difference} there is {_either(found)}{remedy}."
        if source != escaped and self._values(attribute, escaped, flags, is_set):
            yield "To find these very characters, write %l after the string."
        widened = _WILDCARD.sub(".*", source)
        if widened != source and self._values(attribute, widened, flags, is_set):
            yield f'A * repeats the character before it. For any characters, write "{widened}".'
        if not is_set and self._values(attribute, source, flags, is_set=True):
            yield f'It is a member of a set: write {attribute} contains "{text}".'
        if not attribute.structure and not isinstance(attribute, Derived):
            for name in self._context.catalogue.attributes:
                if name != attribute.name and self._values(Attribute(name), source, flags):
                    yield f'It is a value of {name}: write {name}="{text}".'
        yield from self._other_values(fits, attribute)

    def _other_values(self, fits: Fits, attribute: Attribute) -> Iterator[str]:
        """The values that are like the string, or else all of them."""
        text, flags, is_set = fits.text, fits.pattern.flags, fits.relation != "="
        is_fixed = fits.is_literal or not _SIGNS.search(text)
        is_word = attribute.name in _WORDS or isinstance(attribute, Derived)
        if text.isalnum() and not is_word:
            longer = self._values(attribute, f"{text}.+", flags, is_set)
            if len(longer) > 1:
                yield f'A string must match a whole value. For {_either(longer)}, write "{text}.*".'
        if is_fixed and (near := self._near(attribute, text, is_set)):
            yield f"Did you mean {_either(near)}?"
        if is_word:
            if " " in text.strip():
                yield 'A string is one token. Write a phrase like this: "old" "dog".'
        elif listed := self._listed(attribute, text, is_set):
            yield f"The values of {attribute} are: {', '.join(listed)}."

    def _near(self, attribute: Attribute, text: str, is_set: bool) -> list[str]:
        """The values with one character more, fewer or changed, or with two swapped."""
        if not 2 < len(text) <= _LONGEST_RESPELT:
            return []
        chars = [regex.escape(char) for char in text]
        edits = [[*chars, "."]]
        for place, char in enumerate(chars):
            before, after = chars[:place], chars[place + 1 :]
            edits += [[*before, ".?", *after], [*before, ".", char, *after]]
            edits.append([*before, *after[:1], char, *after[1:]])
        return self._values(attribute, "|".join(map("".join, edits)), "cd", is_set)

    def _listed(self, attribute: Attribute, text: str, is_set: bool) -> list[str]:
        """All the values if they are few; for ``Case=x``, those of that feature."""
        feature, sign, _ = text.partition("=")
        values = self._values(attribute, f"{regex.escape(feature)}=.*", "c", True) if sign else []
        values = values or self._values(attribute, ".+", "", is_set)
        is_short = len(values) <= _MOST_LISTED and sum(map(len, values)) <= 20 * _MOST_LISTED
        return sorted(values) if is_short else []

    def _values(
        self, attribute: Attribute, source: str, flags: str, is_set: bool = False
    ) -> list[str]:
        """The values, or the members of sets, that a regex matches, the commonest first."""
        folding, budget = self._context.catalogue.folding, self._budget
        try:
            pattern = compile_string(source, flags, False, folding)
        except ValueError:
            return []
        found: Counter[str] = Counter()
        for column, counts in self._counted(attribute):
            if is_set:
                ids = fitting_sets(column, pattern, False, attribute.name, folding, budget)
            else:
                ids = fitting_ids(column, pattern, folding, budget)
            ids = ids[counts[ids] > 0]
            for value, count in zip(column.lexicon.values(ids), counts[ids].tolist(), strict=True):
                members = set_members(value, attribute.name) if is_set else [(value,)]
                found.update({name: count for names in members for name in names})
        if is_set:
            column = Column.of(list(found))
            fitting = column.lexicon.values(fitting_ids(column, pattern, folding, budget))
            found = Counter({name: found[name] for name in fitting})
        return sorted(found.keys() - {MISSING, ""}, key=lambda value: (-found[value], value))

    def _counted(self, attribute: Attribute) -> list[tuple[Column, Ints]]:
        if attribute not in self._counts:
            scopes = self._context.scopes
            self._counts[attribute] = [self._in_scope(attribute, scope) for scope in scopes]
        return self._counts[attribute]

    def _in_scope(self, attribute: Attribute, scope: Scope) -> tuple[Column, Ints]:
        lookup = scope.visible.lookup(attribute)
        column, spans = lookup.column, lookup.regions
        if spans is None:
            return column, value_counts(column, scope.searched, self._budget)
        is_searched = scope.searched.reach(np.maximum(spans.ends - 1, spans.starts)) > spans.starts
        return column, np.bincount(column.ids[is_searched], minlength=len(column.lexicon))


def _either(values: list[str]) -> str:
    *others, last = (f'"{value}"' for value in list(dict.fromkeys(values))[:_OFFERED])
    return f"{', '.join(others)} or {last}" if others else last
