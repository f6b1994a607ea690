"""Aligns two texts by sentence, and says whether they are translations of each other.

A first pass goes by lengths and cognates, between anchors. Each later pass learns from the
stretches that fit well (the length ratio, the shapes of beads, a lexicon) and searches again: close
to those stretches, and widely between them. The outline is that of Moore (2002) and of hunalign
(Varga and others 2005).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import log

import numpy as np

from corpusmith.core.errors import LimitError, UsageError
from corpusmith.parallel.sentence_alignment.anchors import find_anchors
from corpusmith.parallel.sentence_alignment.band import Band, straight_path
from corpusmith.parallel.sentence_alignment.bead_scores import SHAPES, USUAL_SHARES, BeadModel, Side
from corpusmith.parallel.sentence_alignment.lengths import LengthModel
from corpusmith.parallel.sentence_alignment.lexicon import cognate_lexicon
from corpusmith.parallel.sentence_alignment.search import GAP_GOES_ON, bead_probabilities, best_path
from corpusmith.parallel.word_alignment.word_forms import Array

MOST_SENTENCES = 200_000
_MOST_PASSES = 4
_SETTLED = 0.02
"""A pass that changes less than this share of the beads is the last."""
_WIDE = 150
_AROUND_ANCHORS = 15
_NARROW = 3
_STRETCH = 11
_SMALL_SHAPES = SHAPES[:3]
_LEAST_MATCHED = 0.5
_CLEARLY_MATCHED = 0.8
_LONG_TEXT = 50
_ENOUGH_EVIDENCE = 10
_HOPELESS = 0.1


@dataclass(frozen=True)
class Bead:
    """Sentences that translate each other, by their places from 0. One side may be empty."""

    source: range
    target: range
    confidence: float
    """From 0 to 1: the probability that exactly these sentences belong together."""


@dataclass(frozen=True)
class SentenceAlignment:
    """The beads in order. Every sentence of both texts is in exactly one."""

    beads: list[Bead]
    is_translation: bool
    """If not, the beads are guesses, and those of sentences have the confidence 0."""
    matched: float
    """The share of the shorter text that lies in stretches which fit the other."""
    is_too_short: bool = False
    """To tell: the texts have passed for translations, but unrelated ones of this size may too."""


@dataclass(frozen=True)
class _Pass:
    model: BeadModel
    path: Array
    scores: Array

    @classmethod
    def search(cls, model: BeadModel, band: Band, shapes: Array) -> "_Pass":
        return cls(model, *best_path(band, shapes, model.scores(band, shapes)))

    def fitting(self) -> tuple[Array, Array]:
        """Ends and shapes of the two-sided beads in stretches likelier translated than not."""
        shapes = np.diff(self.path, axis=0)
        nearby = np.convolve(np.clip(self.scores, -5, 5), np.ones(_STRETCH))
        fits = shapes.all(axis=1) & (nearby[_STRETCH // 2 :][: len(shapes)] > 0)
        return self.path[1:][fits], shapes[fits]

    def matched(self) -> float:
        return float((self.fitting()[1].sum(axis=0) / self.path[-1]).max())

    def evidence(self) -> float:
        """The log odds of a translation, with nothing counted for the length of its gaps."""
        is_pair = np.diff(self.path, axis=0).all(axis=1)
        return float(self.scores.sum() - GAP_GOES_ON * np.count_nonzero(~is_pair))


def align_sentences(source: Sequence[str], target: Sequence[str]) -> SentenceAlignment:
    """Align two texts, given as their sentences, in any languages and scripts."""
    if isinstance(source, str) or isinstance(target, str):
        raise UsageError("Give each text as a list of its sentences, not as one string.")
    if max(len(source), len(target)) > MOST_SENTENCES:
        raise LimitError(
            f"A text of over {MOST_SENTENCES:,} sentences cannot be aligned. Divide it into parts."
        )
    own, other = ([at for at, line in enumerate(text) if line.strip()] for text in (source, target))
    if not (own and other):
        lone = [*_pair_off(range(len(source)), range(0)), *_pair_off(range(0), range(len(target)))]
        return SentenceAlignment(lone, False, 0.0)
    first = _first_pass(Side([source[at] for at in own]), Side([target[at] for at in other]))
    last = _refined(first) if first.matched() > _HOPELESS else first
    evidence, matched, size = first.evidence(), last.matched(), min(len(own), len(other))
    is_translation = _is_translation(evidence, matched, size)
    confidences = np.zeros(len(last.scores))
    if is_translation:
        band = Band.around(last.path, _NARROW)
        scores = list(last.model.scores(band, SHAPES))
        confidences = bead_probabilities(band, SHAPES, scores, last.path)
    beads = _with_blank_lines(last.path, confidences, [*own, len(source)], [*other, len(target)])
    is_too_short = is_translation and size < _LONG_TEXT and evidence <= _ENOUGH_EVIDENCE
    return SentenceAlignment(list(beads), is_translation, matched, is_too_short)


def _is_translation(evidence: float, matched: float, sentences: int) -> bool:
    """Learning flatters any two texts a little, so the first pass's evidence must bear it out.

    A few sentences cannot give much evidence, and have the benefit of the doubt.
    """
    if sentences >= _LONG_TEXT and matched >= _CLEARLY_MATCHED:
        return True
    return matched >= _LEAST_MATCHED and evidence > min(sentences - 3, _ENOUGH_EVIDENCE)


def _first_pass(source: Side, target: Side) -> _Pass:
    cognates = cognate_lexicon(source.text, target.text, source.stems, target.stems)
    own, other = source.runs, target.runs
    anchors = find_anchors(source, target, cognates)
    corners = np.vstack([(0, 0), anchors, (own.count, other.count)])
    band = Band.around(corners, _AROUND_ANCHORS).within(Band.around(straight_path(corners), _WIDE))
    ratios = [log(other.total / own.total)]
    # One text may be only a part of the other. Then its sentences tell the ratio, not its size.
    if abs(surplus := log(other.count / own.count)) > 0.15:
        ratios.append(ratios[0] - surplus)
    models = (
        BeadModel(source, target, LengthModel(own, other, ratio), cognates, cognates, USUAL_SHARES)
        for ratio in ratios
    )
    passes = (_Pass.search(model, band, _SMALL_SHAPES) for model in models)
    return max(passes, key=lambda each: each.scores.sum())


def _refined(latest: _Pass) -> _Pass:
    for _ in range(_MOST_PASSES):
        path, (ends, shapes) = latest.path, latest.fitting()
        band = Band.around(np.vstack([path[0], ends, path[-1]]), _NARROW)
        model = latest.model.fitted(ends, shapes)
        latest = _Pass.search(model, band.within(Band.around(path, _WIDE)), SHAPES)
        cells = [set(map(tuple, each.tolist())) for each in (path, latest.path)]
        if len(cells[0] ^ cells[1]) <= _SETTLED * len(path):
            break
    return latest


def _with_blank_lines(
    path: Array, confidences: Array, own: list[int], other: list[int]
) -> Iterator[Bead]:
    """``own`` and ``other`` give the line of each sentence, and then the number of lines."""
    row = column = 0
    steps = zip(pairwise(path.tolist()), confidences.tolist(), strict=True)
    for ((top, left), (bottom, right)), confidence in steps:
        source = range(own[top], own[bottom - 1] + 1) if bottom > top else range(row, row)
        target = range(other[left], other[right - 1] + 1) if right > left else range(column, column)
        yield from _pair_off(range(row, source.start), range(column, target.start))
        yield Bead(source, target, confidence)
        row, column = source.stop, target.stop
    yield from _pair_off(range(row, own[-1]), range(column, other[-1]))


def _pair_off(source: range, target: range) -> Iterator[Bead]:
    """Line with line, and those that are left over alone."""
    for at in range(max(len(source), len(target))):
        yield Bead(source[at : at + 1], target[at : at + 1], 1.0)
