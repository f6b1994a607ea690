"""Proposes rules for tokens.toml from the way in which a text was divided without them.

Each rule has a sign that ordinary punctuation does not give: apostrophes that pair with no other,
a mark that mostly stands inside words, a mark that closes many paragraphs, a short prefix before
many words that also stand alone.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import regex

from corpusmith.text.normalise import search_key
from corpusmith.text.tokens.apostrophes import edge_apostrophes, unpaired_apostrophes
from corpusmith.text.tokens.defaults import TYPED_CLICKS

_LEAST_CASES = 3
_LEAST_RATE = 1 / 400
"""Of all tokens. English has fewer plural possessives than this."""
_LEAST_HOSTS = 10
_MOST_ENTRIES = 8
_EXAMPLES = 3
_IS_MARK = regex.compile(r"[\p{P}\p{Sm}\p{Sk}]")
_ENDS_NO_SENTENCE = regex.compile(r"""[\p{Sentence_Terminal}\p{Pe}\p{Pf}\p{Pi}"',…%*]""")
_CLICK_WORD = regex.compile(rf"[{TYPED_CLICKS}]{{1,2}}[\p{{L}}\p{{M}}]+")
_PREFIXED = regex.compile(r"(\p{L}{1,5}['-])(\p{L}[\p{L}\p{M}]{2,})")


@dataclass(frozen=True)
class DividedParagraph:
    """Positions count from the paragraph's first token."""

    words: Sequence[str]
    glued: frozenset[int]
    sentence_ends: frozenset[int]

    def written(self, start: int, end: int) -> str:
        places = range(max(start, 0), min(end, len(self.words)))
        return "".join(self.words[at] + " " * (at not in self.glued) for at in places).strip()


@dataclass(frozen=True)
class Proposal:
    """A key of tokens.toml with its entries, what suggests it, and examples from the text."""

    key: str
    entries: tuple[str, ...]
    reason: str
    examples: tuple[str, ...]

    @property
    def line(self) -> str:
        return f"{self.key} = {json.dumps(self.entries, ensure_ascii=False)}"


def propose_rules(paragraphs: Sequence[DividedParagraph]) -> list[Proposal]:
    """At most one for each key."""
    counts = Counter(search_key(word).lower() for each in paragraphs for word in each.words)
    least = max(_LEAST_CASES, _LEAST_RATE * counts.total())
    letters = _apostrophes(paragraphs, counts, least) + _inner_marks(paragraphs, counts, least)
    letters += _clicks(paragraphs, least)
    found = [
        _proposal("letters", "Marks that seem to be letters are cut off their words", letters),
        _proposal("sentence_ends", "A mark seems to end sentences", _closing_marks(paragraphs)),
        _proposal(
            "proclitics", "Some short words seem joined to the next", _clitics(counts, least)
        ),
    ]
    return [proposal for proposal in found if proposal.entries]


Cases = list[tuple[str, str]]
"""Each occurrence of a sign: the entry that it calls for, and the example."""


def _proposal(key: str, reason: str, cases: Cases) -> Proposal:
    entries = _commonest((entry for entry, _ in cases), _MOST_ENTRIES)
    examples = _commonest((example for entry, example in cases if entry in entries), _EXAMPLES)
    return Proposal(key, entries, reason, examples)


def _commonest(items: Iterable[str], most: int) -> tuple[str, ...]:
    return tuple(item for item, _ in Counter(items).most_common(most))


def _apostrophes(
    paragraphs: Sequence[DividedParagraph], counts: Counter[str], least: float
) -> Cases:
    """Those that pair with no other, and those of words that elsewhere kept theirs."""
    cases, edges = [], 0
    for each in paragraphs:
        unpaired = unpaired_apostrophes(each.words, each.glued)
        for at, host in edge_apostrophes(each.words, each.glued).items():
            edges += 1
            word = search_key(each.written(min(at, host), max(at, host) + 1)).lower()
            if at in unpaired or word in counts:
                cases.append((word[-2:] if host < at else word[:2], word))
    if len(cases) < max(least, edges / 3):
        return []
    is_free = len({entry for entry, _ in cases}) > _MOST_ENTRIES
    return [("'", word) for _, word in cases] if is_free else cases


def _inner_marks(
    paragraphs: Sequence[DividedParagraph], counts: Counter[str], least: float
) -> Cases:
    """Marks that have a letter before them and a small one after, more often than not."""
    by_mark = defaultdict(list)
    for each in paragraphs:
        words = each.words
        for at in sorted(each.glued):
            if at - 1 in each.glued and at + 1 < len(words) and _IS_MARK.fullmatch(words[at]):
                is_inside = words[at - 1][-1].isalpha() and words[at + 1][0].islower()
                if is_inside and words[at] not in ".,/—–…(":
                    by_mark[words[at]].append((words[at], each.written(at - 1, at + 2)))
    return [
        case
        for mark, cases in by_mark.items()
        if len(cases) >= max(least, counts[mark] / 2)
        for case in cases
    ]


def _clicks(paragraphs: Sequence[DividedParagraph], least: float) -> Cases:
    """Marks that are typed for clicks, at the start of words. One kind alone may be markup."""
    cases = [
        (mark, found[0])
        for each in paragraphs
        for at, mark in enumerate(each.words)
        if mark in TYPED_CLICKS and at - 1 not in each.glued
        if (found := _CLICK_WORD.match(each.written(at, at + 3)))
    ]
    return cases if len(cases) >= least and len({mark for mark, _ in cases}) > 1 else []


def _closing_marks(paragraphs: Sequence[DividedParagraph]) -> Cases:
    """Marks that close a third of the paragraphs, and inside them end no sentence."""
    closing: Counter[str] = Counter()
    inside = defaultdict(list)
    for each in paragraphs:
        for mark, end in _runs_of_marks(each):
            if end == len(each.words):
                closing[mark] += 1
            elif end not in each.sentence_ends and end - 1 not in each.glued:
                inside[mark].append((mark, each.written(end - 4, end + 2)))
    return [
        case
        for mark, count in closing.items()
        if 3 * count >= len(paragraphs) and len(inside[mark]) >= _LEAST_CASES
        for case in inside[mark]
    ]


def _runs_of_marks(paragraph: DividedParagraph) -> Iterator[tuple[str, int]]:
    """Each mark or repeated mark, with the position after it."""
    end = 0
    for word, run in groupby(paragraph.words):
        length = len(list(run))
        end += length
        if _IS_MARK.fullmatch(word) and not _ENDS_NO_SENTENCE.match(word):
            yield word * length, end


def _clitics(counts: Counter[str], least: float) -> Cases:
    """Prefixes that end in an apostrophe or a hyphen, before many words that also stand alone."""
    hosts = defaultdict(list)
    for word in counts:
        if found := _PREFIXED.fullmatch(word):
            hosts[found[1]].append(found[2])
    cases = []
    for prefix, own in hosts.items():
        free = [host for host in own if host in counts]
        words = [prefix + host for host in own for _ in range(counts[prefix + host])]
        if len(free) >= max(_LEAST_HOSTS, len(own) / 5) and len(words) >= least:
            cases += [(prefix, word) for word in words]
    return cases
