"""Carries parts of speech across word links, to a language that has no tagged text.

Single links are often wrong, so they are pooled: a word's links all over the text, and those of the
words that end like it, say which tags it can have (Yarowsky and Ngai 2001). A token keeps its own
link's tag if that is one of them (Täckström and others 2013). A token in doubt stays untagged, and
serves the tagger only as context.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from corpusmith.core.document import MISSING
from corpusmith.tagging.labellers import fallback_reading
from corpusmith.text.conllu import ConlluRow, Sentence

_CONTENT = ("VERB", "NOUN", "PROPN", "ADJ", "NUM", "ADV")
_NOT_FOR_WORDS = ("PUNCT", "SYM", "X", MISSING)
ENDINGS = (2, 3, 4)
SMOOTHING = 1.0
RIVAL = 0.6
SURE = 0.5
LEAST_LINKED = 0.2
_SHORTEST_NAME = 4


class TaggedPair(NamedTuple):
    """A sentence, its tagged translation, and the links from the first to the second."""

    words: Sequence[str]
    translation: Sequence[str]
    tags: Sequence[str]
    links: Sequence[tuple[int, int]]


def project_tags(pairs: Sequence[TaggedPair], lower: Callable[[str], str]) -> list[Sentence]:
    """The sentences that get any tag, the best linked first."""
    has_capitals = any(word != lower(word) for pair in pairs for word in pair.words)
    linked = [_linked_tags(pair, has_capitals) for pair in pairs]
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for pair, tags in zip(pairs, linked, strict=True):
        for word, tag in zip(pair.words, tags, strict=True):
            votes[lower(word)][tag] += 1
    shares = _tag_shares(votes)
    sentences = []
    for pair, tags in sorted(zip(pairs, linked, strict=True), key=lambda each: _unlinked(each[1])):
        kept = [
            _chosen(word, tag, shares[lower(word)])
            for word, tag in zip(pair.words, tags, strict=True)
        ]
        words = pair.words if has_capitals else _capitalised(pair.words, kept)
        rows = [
            ConlluRow(str(number), word, upos=tag)
            for number, (word, tag) in enumerate(zip(words, kept, strict=True), 1)
        ]
        if _unlinked(tags) < 1:
            sentences.append(Sentence(0, [], rows))
    return sentences


def _linked_tags(pair: TaggedPair, has_capitals: bool) -> list[str]:
    """A word that translates several takes the tag of the content word among them."""
    partners = defaultdict(list)
    for own, other in pair.links:
        if pair.tags[other] not in _NOT_FOR_WORDS:
            partners[own].append(other)
    tags = [MISSING] * len(pair.words)
    for own, others in partners.items():
        head = min(others, key=lambda other: _rank(pair.tags[other]))
        tags[own], partner = pair.tags[head], pair.translation[head]
        # Without capitals the translation's tagger misses names, but they are spelled alike.
        is_copied = len(partner) >= _SHORTEST_NAME and pair.words[own].startswith(partner)
        if is_copied and not has_capitals and tags[own] != "NUM":
            tags[own] = "PROPN"
    return tags


def _rank(tag: str) -> int:
    return _CONTENT.index(tag) if tag in _CONTENT else len(_CONTENT)


def _unlinked(tags: Sequence[str]) -> float:
    return (tags.count(MISSING) + 2) / (len(tags) + 2)


def _tag_shares(votes: dict[str, Counter[str]]) -> dict[str, dict[str, float]]:
    """For each word, its links' tags, smoothed towards those of ever shorter endings."""
    by_ending: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    linked = {word: _without_missing(tags) for word, tags in votes.items()}
    for word, tags in linked.items():
        for ending in _endings(word):
            for tag, count in tags.items():
                by_ending[ending][tag] += count / votes[word].total()
    shares = {}
    for word, tags in linked.items():
        smoothed: dict[str, float] = {}
        for counts in (*(by_ending[ending] for ending in _endings(word)), tags):
            total = sum(counts.values()) + SMOOTHING
            smoothed = {
                tag: (counts.get(tag, 0) + SMOOTHING * smoothed.get(tag, 0)) / total
                for tag in smoothed | counts
            }
        shares[word] = smoothed
    return shares


def _without_missing(tags: Counter[str]) -> dict[str, float]:
    return {tag: count for tag, count in tags.items() if tag != MISSING}


def _endings(word: str) -> Iterable[str]:
    return (word[-size:] for size in ENDINGS if len(word) > size + 1)


def _chosen(word: str, linked: str, shares: dict[str, float]) -> str:
    if (plain := fallback_reading(word).upos) != MISSING:
        return plain
    best = max(shares, key=shares.__getitem__, default=None)
    if best is None:
        return MISSING
    if shares.get(linked, 0) >= RIVAL * shares[best]:
        return linked
    return best if shares[best] >= SURE else MISSING


def _capitalised(words: Sequence[str], tags: Sequence[str]) -> list[str]:
    """Text that was put in lower case gets its capitals back, since running text will have them."""
    return [
        word.capitalize() if at == 0 or tag == "PROPN" else word
        for at, (word, tag) in enumerate(zip(words, tags, strict=True))
    ]
