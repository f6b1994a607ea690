"""Scoring an analyser on a treebank, a tagged text, a frequency list or plain text."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from statistics import fmean

import regex

from corpusmith.core.document import MISSING
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.analysis import Analysis, parse_feats
from corpusmith.morphology.bulk import BulkAnalyser
from corpusmith.morphology.lexicons.formats.wordlists import read_counts
from corpusmith.text.conllu import UPOS, parse_conllu
from corpusmith.text.decoding import read_lines

_WORD = regex.compile(r"\p{L}[\p{L}\p{M}]*(?:['’‘`-][\p{L}\p{M}]+)*")
_SHOWN_UNKNOWN = 20

Sample = Counter[tuple[str, Analysis | None]]
"""How often each word occurs with each right reading, where that is known."""


@dataclass(frozen=True)
class Scores:
    """Shares are from 0 to 1, and None where the sample has nothing to measure them by."""

    tokens: int
    types: int
    coverage: float
    """Tokens that are analysed without guessing."""
    type_coverage: float
    ambiguity: float
    """Readings for each such token."""
    lemma_recall: float | None
    """Tokens whose lemma is among the readings that were not guessed."""
    class_recall: float | None
    first_lemma: float | None
    """Tokens whose preferred reading, guessed or not, has the right lemma."""
    first_class: float | None
    precision: float | None
    """The mean, over distinct words that get readings, of the share of them that is attested."""
    recall: float | None
    """The mean, over distinct words, of the share of their attested readings that is found."""
    unknown: list[tuple[str, int]]
    """The most frequent words that need guessing."""

    def lines(self) -> Iterator[str]:
        yield f"{self.tokens:,} words, {self.types:,} distinct"
        yield f"{self.ambiguity:7.2f}  readings for each known word"
        shares = {
            "coverage without guessing": self.coverage,
            "coverage of distinct words": self.type_coverage,
            "right lemma among the readings": self.lemma_recall,
            "right class among the readings": self.class_recall,
            "right lemma in the first reading": self.first_lemma,
            "right class in the first reading": self.first_class,
            "precision per word": self.precision,
            "recall per word": self.recall,
        }
        yield from (f"{share:7.1%}  {name}" for name, share in shares.items() if share is not None)
        if self.unknown:
            yield f"Unknown: {', '.join(f'{word} ({count})' for word, count in self.unknown)}"


def read_sample(path: Path) -> Sample:
    """The words of a file, without numbers and punctuation. The format is told by the content."""
    rows = (line.split() for line in read_lines(path) if not line.startswith("#"))
    start = list(islice(filter(None, rows), 200))
    tokens: Iterable[tuple[str, Analysis | None]]
    if start and len(start[0]) >= 10 and start[0][0].partition("-")[0] == "1":
        tokens = _treebank_tokens(path)
    elif sum(len(row) == 2 and row[1] in UPOS for row in start) > len(start) / 2:
        pairs = (row for row in map(str.split, read_lines(path)) if len(row) == 2)
        tokens = ((word, Analysis(MISSING, upos)) for word, upos in pairs)
    elif counts := read_counts(path):
        return Counter({(word, None): n for word, n in counts.items() if _is_word(word)})
    else:
        tokens = ((word, None) for line in read_lines(path) for word in _WORD.findall(line))
    return Counter(token for token in tokens if _is_word(token[0]))


def evaluate(
    analyser: Analyser, sample: Sample, upos: str = "", features: Collection[str] = ()
) -> Scores:
    """A reading is right if its lemma, its class and the named features are.

    ``upos`` keeps only the tokens of one class and, for precision, the readings of that class.
    """
    if upos:
        sample = Counter({key: n for key, n in sample.items() if key[1] and key[1].upos == upos})
    counts: Counter[str] = Counter()
    for (word, _), count in sample.items():
        counts[word] += count
    found = dict(BulkAnalyser(analyser).each(counts))
    known = {word: [each for each in found[word] if not each.guessed] for word in counts}
    covered = sum(count for word, count in counts.items() if known[word])
    first = {word: readings[:1] for word, readings in found.items()}
    precision, recall = _per_word(sample, found, upos, features)
    return Scores(
        tokens=counts.total(),
        types=len(counts),
        coverage=covered / (counts.total() or 1),
        type_coverage=sum(map(bool, known.values())) / (len(counts) or 1),
        ambiguity=sum(len(known[word]) * count for word, count in counts.items()) / (covered or 1),
        lemma_recall=_share(sample, known, "lemma"),
        class_recall=_share(sample, known, "upos"),
        first_lemma=_share(sample, first, "lemma"),
        first_class=_share(sample, first, "upos"),
        precision=precision,
        recall=recall,
        unknown=[pair for pair in counts.most_common() if not known[pair[0]]][:_SHOWN_UNKNOWN],
    )


def _is_word(token: str) -> bool:
    return any(map(str.isalpha, token)) and not any(map(str.isdigit, token))


def _treebank_tokens(path: Path) -> Iterator[tuple[str, Analysis]]:
    """Written words, each with the reading of its first part."""
    for sentence in parse_conllu(read_lines(path), str(path)):
        for written, (first, *_) in sentence.written_tokens():
            yield written.form, Analysis(first.lemma, first.upos, first.feats)


def _share(sample: Sample, found: dict[str, list[Analysis]], field: str) -> float | None:
    right = total = 0
    for (word, gold), count in sample.items():
        if (value := getattr(gold, field, MISSING)) != MISSING:
            total += count
            right += count * any(getattr(each, field) == value for each in found[word])
    return right / total if total else None


def _per_word(
    sample: Sample, found: dict[str, list[Analysis]], upos: str, features: Collection[str]
) -> tuple[float | None, float | None]:
    def key(reading: Analysis) -> tuple[str | None, ...]:
        return reading.lemma, reading.upos, *map(parse_feats(reading.feats).get, features)

    attested: defaultdict[str, set[tuple[str | None, ...]]] = defaultdict(set)
    for word, gold in sample:
        if gold and gold.lemma != MISSING:
            attested[word].add(key(gold))
    precisions, recalls = [], []
    for word, right in attested.items():
        given = {key(each) for each in found[word] if upos in ("", each.upos)}
        recalls.append(len(given & right) / len(right))
        if given:
            precisions.append(len(given & right) / len(given))
    return fmean(precisions) if precisions else None, fmean(recalls) if recalls else None
