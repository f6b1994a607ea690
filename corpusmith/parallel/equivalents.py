"""The usual translations of words, counted from word links, for a dictionary's editor.

A token's translation is the run of tokens that it is linked to, as lemmas where there are any. A
proposal must be seen twice, unless the word itself is that rare, and must not be far behind the
best. So a stray link is seldom proposed.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from corpusmith.core.document import MISSING

MOST_PROPOSALS = 4
_LONGEST_PHRASE = 3
_SHARE_OF_BEST = 0.15
_GRAMMATICAL = ("DET", "ADP", "AUX", "PART", "PRON")


@dataclass(frozen=True)
class ProposedTranslation:
    """A proposed translation, and the number of the word's tokens that are translated so."""

    language: str
    translation: str
    count: int


class Equivalents:
    """Counts for one language of translation. Words are looked up in lower case."""

    def __init__(self, language: str, lower: Callable[[str], str]) -> None:
        self._language, self._lower = language, lower
        self._counts: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        """By form and lemma."""
        self._keys: dict[str, set[tuple[str, str]]] = defaultdict(set)

    def add(
        self,
        words: Sequence[str],
        lemmas: Sequence[str],
        translation: Sequence[str],
        tags: Sequence[str],
        links: Iterable[tuple[int, int]],
    ) -> None:
        """One sentence pair. ``tags`` are the translation's parts of speech, which may be blank."""
        partners = defaultdict(list)
        for own, other in links:
            if any(map(str.isalnum, translation[other])):
                partners[own].append(other)
        for own, others in partners.items():
            content = [other for other in others if tags[other] not in _GRAMMATICAL] or others
            if max(content) - min(content) < _LONGEST_PHRASE:
                key = self._lower(words[own]), self._lower(lemmas[own])
                self._counts[key][" ".join(translation[min(content) : max(content) + 1])] += 1
                for spelling in {*key} - {MISSING}:
                    self._keys[spelling].add(key)

    def of(self, *spellings: str) -> list[ProposedTranslation]:
        """For the tokens that have any of these as form or lemma; the commonest first."""
        keys = {key for each in spellings for key in self._keys.get(self._lower(each), ())}
        counts: Counter[str] = Counter()
        for key in sorted(keys):
            counts.update(self._counts[key])
        ranked = _without_case(counts).most_common(MOST_PROPOSALS)
        least = max(min(2, counts.total()), _SHARE_OF_BEST * ranked[0][1]) if ranked else 0
        return [
            ProposedTranslation(self._language, text, count)
            for text, count in ranked
            if count >= least
        ]


def _without_case(counts: Counter[str]) -> Counter[str]:
    """A capital stays only on a word that always has one."""
    joined: Counter[str] = Counter()
    for text, count in counts.items():
        joined[text.lower() if text.lower() in counts else text] += count
    return joined
