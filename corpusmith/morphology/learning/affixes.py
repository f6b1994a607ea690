"""Finds the affixes of examples that have the same features, and with them each one's stem."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from corpusmith.morphology.learning.templates import aligned_consonants
from corpusmith.morphology.lexicons.lemma_edits import edit_between

_COMMON = 0.4


class Example(NamedTuple):
    """An inflected word to learn from. The stem and the root may be left empty."""

    word: str
    lemma: str
    upos: str
    feats: str
    stem: str = ""
    root: str = ""


class Division(NamedTuple):
    """A word as a prefix, an underlying stem and a suffix."""

    prefix: str
    stem: str
    suffix: str
    alternation: tuple[str, str] | None = None
    """How the stem ends in the word, and how it ends underneath, if these differ."""


def divide_alike(examples: Sequence[Example], vowels: str) -> list[Division]:
    """An affix is the longest that most of the examples share outside their lemma's consonants."""
    margins = [_margins(example, vowels) for example in examples]
    prefixes = _shared_starts([before for before, _ in margins], [e.word for e in examples])
    rests = [each.word[len(prefix) :] for each, prefix in zip(examples, prefixes, strict=True)]
    reversed_suffixes = _shared_starts(
        [after[::-1] for _, after in margins], [rest[::-1] for rest in rests]
    )
    return [
        _by_given_stem(example)
        if example.stem
        else _division(prefix, rest[: len(rest) - len(suffix)], suffix[::-1], example.lemma, vowels)
        for example, prefix, rest, suffix in zip(
            examples, prefixes, rests, reversed_suffixes, strict=True
        )
    ]


def _margins(example: Example, vowels: str) -> tuple[str, str]:
    word = example.word
    pairs = aligned_consonants(word, example.lemma, vowels)
    if not pairs:
        return "", ""
    end = pairs[-1][0] + 1
    if any(letter not in vowels for letter in example.lemma[pairs[-1][1] + 1 :]):
        # The lemma's last consonant may be there in another shape.
        end = next((at + 1 for at in range(end, len(word)) if word[at] not in vowels), end)
    before, lemmas_own = word[: pairs[0][0]], example.lemma[: pairs[0][1]]
    if before and before[-1] in vowels and lemmas_own.endswith(before[-1]):
        before = before[:-1]
    return before, word[end:]


def _shared_starts(margins: Sequence[str], words: Sequence[str]) -> list[str]:
    """For each word, the start that its margin shares with most others; then so for the rest."""
    chosen = [""] * len(words)
    waiting = list(range(len(words)))
    while waiting:
        start = _commonest_start([margins[at] for at in waiting])
        fitting = {at for at in waiting if words[at].startswith(start) and words[at] != start}
        for at in fitting:
            chosen[at] = start
        waiting = [at for at in waiting if at not in fitting] if fitting else []
    return chosen


def _commonest_start(margins: Sequence[str]) -> str:
    start = ""
    while True:
        fitting = [margin for margin in margins if margin.startswith(start)]
        following = Counter(margin[len(start) : len(start) + 1] for margin in fitting)
        letter = max(following, key=lambda each: (following[each] * bool(each), each))
        count = following[letter]
        is_common = count >= max(2, _COMMON * len(fitting)) or count == len(fitting)
        if not letter or not (is_common or (not start and "" not in following)):
            return start
        start += letter


def _division(prefix: str, stem: str, suffix: str, lemma: str, vowels: str) -> Division:
    pairs = aligned_consonants(stem, lemma, vowels)
    if pairs:
        ours = stem[pairs[-1][0] + 1 :].lstrip(vowels)
        theirs = lemma[pairs[-1][1] + 1 :].strip(vowels)
        if len(ours) == len(theirs) == 1:
            return Division(prefix, stem[:-1] + theirs, suffix, (ours, theirs))
    return Division(prefix, stem, suffix)


def _by_given_stem(example: Example) -> Division:
    """Where the word lacks the end of the given stem, as many of its own letters stand for it."""
    prefix, after, stem_start, stem_end = edit_between(example.word, example.stem)
    stem = example.stem[len(stem_start) :]
    if stem_end and len(after) >= len(stem_end):
        surface, suffix = after[: len(stem_end)], after[len(stem_end) :]
        return Division(prefix, stem, suffix, (surface, stem_end))
    return Division(prefix, stem.removesuffix(stem_end), after)
