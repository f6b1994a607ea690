"""Good dictionary examples: a word's sentences, ranked after GDEX (Kilgarriff and others, 2008).

A sentence starts at 1, and each fault multiplies that by its factor in ``FAULTS``. No rule names a
word or a script: what is a capital and what ends a sentence comes from Unicode, and what is rare
from the corpus. Sentences are first ranked as arrays, by length and rare words; only the best are
then read as text. Reading only lowers a score, so it stops when no unread sentence can win.

A sentence is listed whole or not at all, so none comes from a text cleared for concordances only.
"""

from __future__ import annotations

import heapq
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise

import numpy as np
import regex

from corpusmith.core.errors import UsageError
from corpusmith.core.plural import counted
from corpusmith.query.concordance.lines import Line, concordance
from corpusmith.query.cqp.query_builder import as_cqp, equals, plain_query
from corpusmith.query.cqp.syntax import TURN
from corpusmith.query.diagnosis.no_hits import reasons
from corpusmith.query.limits import Budget
from corpusmith.query.match_set import MatchSet, search
from corpusmith.query.positions import Floats, Ints, bounds_of, joined
from corpusmith.query.regions import Regions
from corpusmith.query.statistics.focus import Focus
from corpusmith.query.statistics.sketches import lemmas_of
from corpusmith.query.statistics.vocabulary import BATCH_TOKENS, word_counts
from corpusmith.query.statistics.word_forms import LEMMA, UPOS, WORD
from corpusmith.query.visible.search_context import SearchContext

FAULTS = {
    "short": 0.8,
    "long": 0.95,
    "rare words": 0.8,
    "no capital": 0.5,
    "no final stop": 0.4,
    "stop inside": 0.7,
    "unpaired marks": 0.5,
    "address or markup": 0.2,
    "numbers": 0.8,
    "capitals": 0.85,
    "punctuation": 0.9,
    "repeats the word": 0.8,
    "like a better one": 0.3,
}
"""The first three count once for each token too few, too many or too rare."""
BEST_LENGTHS = 8, 16
LONGEST = 60
MOST_READ = 5000
"""For a limit that is lower; a word may have millions of sentences, all with the same fault."""
_RARE_COUNT, _RARE_SHARE = 2, 2e-6
_COMMONNESS = 0.2
_OVERLAP = 0.7
_ALIKE = "like a better one"

_LOWER_START = regex.compile(r"^[^\p{L}\p{N}]*(?=\p{Changes_When_Titlecased})\p{Ll}")
_FINAL_STOP = regex.compile(r"""(?<!\.)[\p{Sentence_Terminal}\u0f0d][\p{Pe}\p{Pf}\p{Pi}"'\s]*$""")
_MARKUP = regex.compile(r"://|www\.|\w@\w|&\w+;|[<>|\\{}=_*#^~\ufffd]")
_QUOTE = regex.compile(r'["«»„“”「」『』]')
_STOP_INSIDE = regex.compile(r"[\p{Sentence_Terminal}--\.]\P{L}*\s\P{L}*\p{L}", regex.V1)
"""Two sentences, or speech and who said it. A full stop may be that of an abbreviation."""
_SINGLE_QUOTES = frozenset("'‘’‚‹›")
_OUTER_QUOTE = regex.compile(r"^['‘’‚‹›]|\p{P} ?['‘’‹›](?!\w)")
_OPENING, _CLOSING = regex.compile(r"[(\[（]"), regex.compile(r"[)\]）]")
_DIGIT, _CAPITAL = regex.compile(r"\d"), regex.compile(r"\p{Lu}")
_PUNCTUATION = regex.compile(r"[\p{P}\p{S}]+")


@dataclass(frozen=True, slots=True)
class GoodExample:
    """A sentence, cut at the word that it exemplifies."""

    value: str
    """The whole sentence, as it was written."""
    score: float
    """From 0 to 1."""
    faults: tuple[str, ...]
    left: str
    node: str
    right: str
    source: str
    """The ``id`` of its text."""
    text: int
    """The text's number in the store."""
    offset: int
    """The position of the word in its text."""


@dataclass(frozen=True)
class GoodExamples:
    """The best sentences first."""

    rows: tuple[GoodExample, ...]
    total: int
    """The number of sentences that could be examples."""
    query: str
    """Finds every occurrence."""
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[GoodExample]:
        return iter(self.rows)

    def __getitem__(self, number: int) -> GoodExample:
        return self.rows[number]


def examples(
    context: SearchContext, word: str, upos: str | None, limit: int, budget: Budget
) -> GoodExamples:
    if limit < 0:
        raise UsageError("The limit is 0 or more.")
    structures = context.catalogue.structures
    if not (structure := next((name for name in ("s", TURN, "p") if name in structures), "")):
        if context.tokens:
            raise UsageError("Examples are sentences, and this corpus has none marked.")
        return GoodExamples((), 0, "")
    found = search(context, _query(context, word, upos, budget), "standard", budget)
    notes = found.notes if found.bounds[-1] else found.notes + reasons(context, found.query)
    numbers, scores, rare = _measured(found, structure, budget)
    if found.bounds[-1] and not len(numbers):
        notes += (
            f"Of {counted(int(found.bounds[-1]), 'hit')}, none is in a sentence of at most "
            f"{LONGEST} tokens that may be shown whole.",
        )
    order = np.argsort(-scores, kind="stable")[: max(MOST_READ, 2 * limit)]
    ranked = replace(found, sorting=numbers[order])
    facts = zip(_lines(ranked, len(order), structure), scores[order], rare[order], strict=True)
    read = ((_example(line, score, count), score) for line, score, count in facts)
    rows = tuple(islice(_best_first(read, budget), limit))
    return GoodExamples(rows, len(numbers), found.query, notes)


def _query(context: SearchContext, word: str, upos: str | None, budget: Budget) -> str:
    """A lemma in all its forms; failing that, plain words or CQP as in any search."""
    if upos:
        context.catalogue.token_attribute(UPOS.name)
    is_plain = as_cqp(word) == plain_query(word, "c")
    tag = f" & {equals(UPOS, upos.upper())}" if upos else ""
    if is_plain and LEMMA.name in context.catalogue.attributes:
        word, fold = unicodedata.normalize("NFC", word.strip()), context.catalogue.folding.fold
        lemmas = lemmas_of(Focus(context.quotable, None), word, upos and upos.upper(), budget)
        lemma = next((own for own in lemmas if fold(own, "c") == fold(word, "c")), None)
        if lemma is not None:
            return f"[({equals(LEMMA, lemma)} | {equals(WORD, word, True)}){tag}]"
    if not upos:
        return word
    if not is_plain or len(word.split()) > 1:
        raise UsageError("A part of speech can be chosen for one word, not for a phrase or query.")
    return f"[{equals(WORD, word.strip(), True)}{tag}]"


def _measured(found: MatchSet, structure: str, budget: Budget) -> tuple[Ints, Floats, Ints]:
    """For each sentence that will do: its first match, its score so far, and its rare words."""
    context = found.context
    words = word_counts(context.quotable, WORD, True, budget)
    rare_count = max(_RARE_COUNT, _RARE_SHARE * context.quotable.tokens)
    # A word counts as wholly common from one token in a thousand.
    logs = np.log1p(words.totals) / np.log1p(max(context.quotable.tokens / 1000, 10))
    commonness, is_rare = np.minimum(logs, 1), words.totals < rare_count
    numbers, scores, rares = [], [], []
    for scope, part, base in zip(context.scopes, found.parts, found.bounds, strict=False):
        spans = scope.visible.spans(structure).regions
        starts, ends = spans.around(part.firsts)
        is_fit = (part.lasts < ends) & (ends - starts <= LONGEST)
        is_fit &= scope.searched.reach(starts) >= ends
        is_fit &= ~scope.visible.is_restricted[scope.visible.rows_at(part.firsts)]
        fit = np.flatnonzero(is_fit)
        fit = fit[np.unique(starts[fit], return_index=True)[1]]
        numbers.append(base + fit)
        done = 0
        for batch in Regions(starts[fit], ends[fit]).batches(BATCH_TOKENS):
            budget.check()
            own, done = fit[done : done + len(batch)], done + len(batch)
            lengths, positions = batch.ends - batch.starts, batch.tokens()
            codes, firsts = words.vocabulary.codes(scope, positions), bounds_of(lengths)[:-1]
            is_other = positions < np.repeat(part.firsts[own], lengths)
            is_other |= positions > np.repeat(part.lasts[own], lengths)
            rare = np.add.reduceat(is_rare.take(codes) & is_other, firsts, dtype=np.int32)
            usual = np.add.reduceat(commonness.take(codes), firsts) / lengths
            score = FAULTS["rare words"] ** rare * (1 - _COMMONNESS * (1 - usual))
            score *= FAULTS["short"] ** np.maximum(BEST_LENGTHS[0] - lengths, 0)
            score *= FAULTS["long"] ** np.maximum(lengths - BEST_LENGTHS[1], 0)
            scores.append(score)
            rares.append(rare)
    return joined(numbers), joined(scores), joined(rares)


def _lines(found: MatchSet, count: int, structure: str) -> Iterator[Line]:
    """A few at a time, since most are never read."""
    for low in range(0, count, 200):
        yield from concordance(found, range(low, min(low + 200, count)), structure, ())


def _example(line: Line, score: float, rare: int) -> GoodExample:
    passages = line.left, line.node, line.right
    left, node, right = map(str, passages)
    left += " " * bool(left and line.left.spaces[-1])
    right = " " * bool(right and line.node.spaces[-1]) + right
    tokens = [token for passage in passages for token in passage.columns["word"]]
    measured = {
        "short": len(tokens) < BEST_LENGTHS[0],
        "long": len(tokens) > BEST_LENGTHS[1],
        "rare words": bool(rare),
    }
    written = _written_faults(left + node + right, tokens, len(line.left), len(line.node))
    for name in (name for name, is_there in written.items() if is_there):
        score *= FAULTS[name]
    faults = tuple(name for name, is_there in {**measured, **written}.items() if is_there)
    place = line.fields["id"], line.text, line.offset
    return GoodExample(left + node + right, float(score), faults, left, node, right, *place)


def _written_faults(sentence: str, tokens: Sequence[str], at: int, size: int) -> Mapping[str, bool]:
    node, others = tokens[at : at + size], [*tokens[:at], *tokens[at + size :]]
    marks = sum(bool(_PUNCTUATION.fullmatch(token)) for token in tokens)
    first = next((n for n, token in enumerate(others) if not _PUNCTUATION.fullmatch(token)), 0)
    return {
        "no capital": bool(_LOWER_START.match(sentence)),
        "no final stop": not _FINAL_STOP.search(sentence),
        "stop inside": bool(_STOP_INSIDE.search(sentence)),
        "unpaired marks": _has_unpaired_marks(sentence, tokens),
        "address or markup": any(map(_MARKUP.search, [" ".join(others), *node[1:]])),
        "numbers": any(map(_DIGIT.search, others)),
        "capitals": any(map(_CAPITAL.match, others[first + (first < at) :])),
        "punctuation": marks > 3 or bool(_PUNCTUATION.fullmatch(tokens[0])),
        "repeats the word": size == 1 and node[0].casefold() in map(str.casefold, others),
    }


def _has_unpaired_marks(sentence: str, tokens: Sequence[str]) -> bool:
    """A lone single quote may be an apostrophe, unless it is first or follows punctuation."""
    singles = sum(token in _SINGLE_QUOTES for token in tokens)
    return (
        len(_OPENING.findall(sentence)) != len(_CLOSING.findall(sentence))
        or len(_QUOTE.findall(sentence)) % 2 == 1
        or (singles % 2 == 1 and bool(_OUTER_QUOTE.search(sentence)))
    )


def _best_first(read: Iterator[tuple[GoodExample, float]], budget: Budget) -> Iterator[GoodExample]:
    """``read`` gives each example with a ceiling on its score and on those of all that follow.

    A sentence comes once, and one that is much like a better one is put further down.
    """
    waiting: list[tuple[float, int, GoodExample]] = []
    listed: list[set[tuple[str, str]]] = []
    seen: set[str] = set()

    def settled(ceiling: float) -> Iterator[GoodExample]:
        while waiting and -waiting[0][0] >= ceiling:
            budget.check()
            _, number, example = heapq.heappop(waiting)
            pairs = set(pairwise(example.value.casefold().split()))
            if _ALIKE not in example.faults and any(_overlap(pairs, own) for own in listed[:100]):
                score, faults = example.score * FAULTS[_ALIKE], (*example.faults, _ALIKE)
                lowered = replace(example, score=score, faults=faults)
                heapq.heappush(waiting, (-score, number, lowered))
            else:
                listed.append(pairs)
                yield example

    for number, (example, ceiling) in enumerate(read):
        yield from settled(ceiling)
        if example.value not in seen:
            seen.add(example.value)
            heapq.heappush(waiting, (-example.score, number, example))
    yield from settled(0)


def _overlap(pairs: set[tuple[str, str]], others: set[tuple[str, str]]) -> bool:
    return len(pairs & others) >= _OVERLAP * max(len(pairs), len(others), 1)
