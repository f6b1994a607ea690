"""How the words of a text or a corpus are used, and how many of them an analyser knows."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from corpusmith.core.language import Language
from corpusmith.text.words import WORD


@dataclass
class WordUsage:
    """Words as they are written. Numbers and punctuation are not among them."""

    counts: Counter[str] = field(default_factory=Counter)
    initial: Counter[str] = field(default_factory=Counter)
    """How often each starts a sentence, where a capital says nothing."""
    first_seen: dict[str, str] = field(default_factory=dict)
    """The earliest date of a corpus's texts, or the first line of a file."""

    @classmethod
    def of(cls, passages: Iterable[tuple[str, Sequence[str], Iterable[str]]]) -> "WordUsage":
        """From passages, the earliest first: when each is, its tokens, and its sentences' first."""
        usage = cls()
        for when, tokens, starts in passages:
            usage.first_seen.update(dict.fromkeys(set(tokens).difference(usage.counts), when))
            usage.counts.update(tokens)
            usage.initial.update(starts)
        return usage.words_only()

    def words_only(self) -> "WordUsage":
        words = Counter({word: n for word, n in self.counts.items() if WORD.fullmatch(word)})
        return WordUsage(words, self.initial, self.first_seen)

    def spellings(self, language: Language) -> dict[str, list[str]]:
        """For each word in lower case, the ways in which it is written, the commonest first."""
        grouped: dict[str, list[str]] = {}
        for word, _ in self.counts.most_common():
            grouped.setdefault(language.lower(word), []).append(word)
        return grouped


@dataclass(frozen=True)
class Coverage:
    """How many of a text's tokens and types an analyser knows without guessing."""

    tokens: int
    known_tokens: int
    types: int
    known_types: int
    to_reach: dict[int, int]
    """For a percentage of the tokens, how many of the commonest unknown forms it would take."""


def coverage(usage: WordUsage, knows: Callable[[str], bool]) -> Coverage:
    unknown = [count for word, count in usage.counts.most_common() if not knows(word)]
    tokens, types = usage.counts.total(), len(usage.counts)
    covered = known = tokens - sum(unknown)
    to_reach: dict[int, int] = {}
    for added, count in enumerate(unknown, 1):
        covered += count
        for goal in (90, 95, 98, 99):
            if 100 * known < goal * tokens <= 100 * covered:
                to_reach.setdefault(goal, added)
    return Coverage(tokens, known, types, types - len(unknown), to_reach)
