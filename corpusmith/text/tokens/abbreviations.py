"""Learns abbreviations from text: words that go with a full stop, yet do not end the sentence."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from corpusmith.core.language import Language

_LONGEST = 8
_LEAST_OCCURRENCES = 3
_LEAST_SHARE = 0.8


class Abbreviation(NamedTuple):
    """A proposed abbreviation, and how often it was seen with its full stop."""

    word: str
    """With its full stop."""
    with_stop: int


def find_abbreviations(
    paragraphs: Iterable[Sequence[str]], language: Language
) -> list[Abbreviation]:
    """The commonest first. The paragraphs are given as tokens.

    A verb that stands last also nearly always has a full stop. What tells an abbreviation is that
    the sentence goes on: with a small letter, a comma or a number, or after a title with a name.
    """
    total: Counter[str] = Counter()
    stopped: Counter[str] = Counter()
    goes_on: Counter[str] = Counter()
    capitalised: Counter[str] = Counter()
    for words in paragraphs:
        for word, stop, after in zip(words, [*words[1:], ""], [*words[2:], "", ""], strict=False):
            if len(word) <= _LONGEST and word.isalpha():
                lower = language.lower(word)
                total[lower] += 1
                if stop == ".":
                    stopped[lower] += 1
                    capitalised[lower] += word.istitle() and bool(after)
                    goes_on[lower] += after[:1].islower() or after[:1].isdigit() or after == ","
    found = []
    for word, count in stopped.items():
        is_title = len(word) <= 4 and capitalised[word] == count >= 2 * _LEAST_OCCURRENCES
        is_inside = goes_on[word] >= max(2, count / 4)
        is_bound = count >= max(_LEAST_OCCURRENCES, _LEAST_SHARE * total[word])
        if is_bound and (is_title or is_inside):
            spelling = language.capitalise(word) if capitalised[word] == count else word
            found.append(Abbreviation(f"{spelling}.", count))
    return sorted(found, key=lambda each: (-each.with_stop, each.word))
