"""Entries with regular expressions in them, which no finite automaton of forms can list."""

from collections.abc import Iterable, Iterator

import regex

from corpusmith.core.errors import LimitError
from corpusmith.morphology.analysis import Analysis
from corpusmith.morphology.lexicons.entries import SLOT, Direction, LexiconEntry

_SECONDS = 1.0


class PatternedEntries:
    """Matches words against the entries that have patterns, under a time limit."""

    def __init__(self, entries: Iterable[LexiconEntry]) -> None:
        self._by_first_pattern: dict[str, list[LexiconEntry]] = {}
        for entry in entries:
            self._by_first_pattern.setdefault(entry.patterns[0], []).append(entry)
        self._any = regex.compile("|".join(f"(?:{each})" for each in self._by_first_pattern))

    def lookup(self, word: str) -> list[Analysis]:
        return [entry.analysis for entry in self._filled(word, Direction.ANALYSIS)]

    def forms(self, lemma: str) -> list[tuple[str, Analysis]]:
        return [(entry.form, entry.analysis) for entry in self._filled(lemma, Direction.GENERATION)]

    def _filled(self, text: str, direction: Direction) -> Iterator[LexiconEntry]:
        try:
            # Nearly every word is turned away here, by one search.
            if not self._any.search(text, timeout=_SECONDS):
                return
            for entries in self._by_first_pattern.values():
                for entry in entries:
                    if entry.direction & direction and (filled := _fill(entry, text, direction)):
                        yield filled
        except TimeoutError:
            cause = f'A regular expression of the lexicon took over {_SECONDS:g} s on "{text}".'
            raise LimitError(f"{cause} Simplify it.") from None


def _fill(entry: LexiconEntry, text: str, direction: Direction) -> LexiconEntry | None:
    """The entry with the text's own characters in its slots, if the text fits it."""
    first, *literals = (entry.form if direction is Direction.ANALYSIS else entry.lemma).split(SLOT)
    if not (literals and text.startswith(first) and text.endswith(literals[-1])):
        return None
    pattern = regex.escape(first) + "".join(
        f"(?P<slot>{slot}){regex.escape(literal)}"
        for slot, literal in zip(entry.patterns, literals, strict=False)
    )
    found = regex.fullmatch(pattern, text, timeout=_SECONDS)
    if not found:
        return None
    form, lemma = entry.form, entry.lemma
    for matched in found.captures("slot"):
        form, lemma = form.replace(SLOT, matched, 1), lemma.replace(SLOT, matched, 1)
    return entry._replace(form=form, lemma=lemma, patterns=())
