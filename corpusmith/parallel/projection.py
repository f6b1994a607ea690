"""Carries parts of speech across word links, to a language that has no tagged text.

Single links are often wrong, so they are pooled: a word's links all over the text, and those of the
words that end like it, say which tags it can have (Yarowsky and Ngai 2001). A token keeps its own
link's tag if that is one of them (Täckström and others 2013). A token in doubt stays untagged, and
serves the tagger only as context.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from corpusmith.core.document import MISSING
from corpusmith.tagging.labellers import fallback_reading
from corpusmith.text.conllu import UPOS, ConlluRow, Sentence

MOST_WORDS = 100_000
"""More, and so worse linked, sentences only make training slower."""

_CONTENT = ("VERB", "NOUN", "PROPN", "ADJ", "NUM", "ADV")
_FOR_WORDS = frozenset(UPOS) - {"PUNCT", "SYM", "X"}
_ENDINGS = (2, 3, 4)
_SMOOTHING = 2.5
_RIVAL = 0.6
"""A token keeps its link's tag if that is at least so likely, beside the word's likeliest."""
_SURE = 0.5
_SHORTEST_NAME = 4


class TaggedPair(NamedTuple):
    """A sentence, its tagged translation, and the links from the first to the second."""

    words: Sequence[str]
    translation: Sequence[str]
    tags: Sequence[str]
    links: Sequence[tuple[int, int]]


def project_tags(pairs: Sequence[TaggedPair], lower: Callable[[str], str]) -> list[Sentence]:
    """The sentences that get any tag, the best linked first."""
    is_lowered = sum(" ".join(pair.words).islower() for pair in pairs) > 0.95 * len(pairs)
    linked = [_linked_tags(pair, is_lowered) for pair in pairs]
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for pair, tags in zip(pairs, linked, strict=True):
        for word, tag in zip(pair.words, tags, strict=True):
            votes[lower(word)][tag] += 1
    shares = _tag_shares(votes)
    sentences, size = [], 0
    for pair, tags in sorted(zip(pairs, linked, strict=True), key=lambda each: _unlinked(each[1])):
        if size >= MOST_WORDS or _unlinked(tags) == 1:
            break
        tokens = zip(pair.words, tags, strict=True)
        kept = [_chosen(word, tag, shares[lower(word)]) for word, tag in tokens]
        words = _capitalised(pair.words, kept) if is_lowered else pair.words
        rows = [ConlluRow(str(at + 1), word, upos=kept[at]) for at, word in enumerate(words)]
        sentences.append(Sentence(0, [], rows))
        size += len(rows)
    return sentences


def overruled(
    projected: Sequence[Sentence], corrected: Sequence[Sentence], lower: Callable[[str], str]
) -> list[Sentence]:
    """A corrected word takes its editors' tags everywhere, or its many projections would win."""
    given: dict[str, Counter[str]] = defaultdict(Counter)
    for row in (row for sentence in corrected for row in sentence.words if row.upos != MISSING):
        given[lower(row.form)][row.upos] += 1

    def mended(row: ConlluRow) -> ConlluRow:
        tags = given.get(lower(row.form))
        return row._replace(upos=tags.most_common()[0][0]) if tags and row.upos not in tags else row

    return [replace(sentence, rows=list(map(mended, sentence.rows))) for sentence in projected]


def _linked_tags(pair: TaggedPair, is_lowered: bool) -> list[str]:
    """A word that translates several takes the tag of the content word among them."""
    partners = defaultdict(list)
    for own, other in pair.links:
        if pair.tags[other] in _FOR_WORDS:
            partners[own].append(other)
    tags = [MISSING] * len(pair.words)
    for own, others in partners.items():
        head = min(others, key=lambda other: _rank(pair.tags[other]))
        tags[own], partner = pair.tags[head], pair.translation[head]
        # Without capitals the translation's tagger misses names, but they are spelled alike.
        is_copied = len(partner) >= _SHORTEST_NAME and pair.words[own].startswith(partner)
        if is_copied and is_lowered and tags[own] != "NUM":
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
            total = sum(counts.values()) + _SMOOTHING
            smoothed = {
                tag: (counts.get(tag, 0) + _SMOOTHING * smoothed.get(tag, 0)) / total
                for tag in smoothed | counts
            }
        shares[word] = smoothed
    return shares


def _without_missing(tags: Counter[str]) -> dict[str, float]:
    return {tag: count for tag, count in tags.items() if tag != MISSING}


def _endings(word: str) -> Iterable[str]:
    return (word[-size:] for size in _ENDINGS if len(word) > size + 1)


def _chosen(word: str, linked: str, shares: dict[str, float]) -> str:
    if (plain := fallback_reading(word).upos) != MISSING:
        return plain
    best = max(shares, key=shares.__getitem__, default=None)
    if best is None:
        return MISSING
    if shares.get(linked, 0) >= _RIVAL * shares[best]:
        return linked
    return best if shares[best] >= _SURE else MISSING


def _capitalised(words: Sequence[str], tags: Sequence[str]) -> list[str]:
    """Text that was put in lower case gets its capitals back, since running text will have them."""
    return [
        word.capitalize() if at == 0 or tag == "PROPN" else word
        for at, (word, tag) in enumerate(zip(words, tags, strict=True))
    ]
