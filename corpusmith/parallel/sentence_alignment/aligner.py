"""Aligns two texts by sentence, and says whether they are translations of each other.

A first pass goes by lengths and cognates in a wide band. Each later pass learns from the stretches
that fit well (the length ratio, the shapes of beads, a lexicon) and searches again: close to those
stretches, and widely between them. The outline is that of Moore (2002) and of hunalign (Varga and
others 2005).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import log

import numpy as np

from corpusmith.parallel.sentence_alignment.band import Band, straight_path
from corpusmith.parallel.sentence_alignment.bead_scores import SHAPES, USUAL_SHARES, BeadModel, Side
from corpusmith.parallel.sentence_alignment.lengths import LengthModel
from corpusmith.parallel.sentence_alignment.lexicon import cognate_lexicon
from corpusmith.parallel.sentence_alignment.search import bead_probabilities, best_path
from corpusmith.parallel.word_alignment.word_forms import Array

PASSES = 3
_WIDE = 150
_NARROW = 4
_STRETCH = 11
_SMALL_SHAPES = SHAPES[:3]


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
    """If not, the beads mean nothing, and those with two sides have no confidence."""
    matched: float
    """The share of the shorter text that lies in stretches which fit the other."""


def align_sentences(source: Sequence[str], target: Sequence[str]) -> SentenceAlignment:
    """Align two texts, given as their sentences, in any languages and scripts."""
    own, other = ([at for at, line in enumerate(text) if line.strip()] for text in (source, target))
    if not (own and other):
        lone = _lone_beads(range(len(source)), range(0)) + _lone_beads(range(0), range(len(target)))
        return SentenceAlignment(lone, False, 0.0)
    model, path, scores = _first_pass(
        Side([source[at] for at in own]), Side([target[at] for at in other])
    )
    matched = _matched_share(path, scores)
    for _ in range(PASSES):
        fits = _fitting(path, scores)
        model = model.fitted(path[1:][fits], np.diff(path, axis=0)[fits])
        corners = np.vstack([path[:1], path[1:][fits], path[-1:]])
        band = Band.around(corners, _NARROW).within(Band.around(path, _WIDE))
        path, scores = best_path(band, SHAPES, model.scores(band, SHAPES))
    band = Band.around(path, _NARROW)
    confidences = bead_probabilities(band, SHAPES, list(model.scores(band, SHAPES)), path)
    beads = _with_blank_lines(path, confidences, [*own, len(source)], [*other, len(target)])
    return SentenceAlignment(list(beads), matched >= 0.5, matched)


def _first_pass(source: Side, target: Side) -> tuple[BeadModel, Array, Array]:
    cognates = cognate_lexicon(source.text, target.text, source.stems, target.stems)
    own, other = source.runs, target.runs
    corners = np.array([(0, 0), (own.count, other.count)])
    band = Band.around(straight_path(corners), _WIDE)
    ratios = [log(other.total / own.total)]
    # One text may be only a part of the other. Then its sentences tell the ratio, not its size.
    if abs(surplus := log(other.count / own.count)) > 0.15:
        ratios.append(ratios[0] - surplus)
    tries = []
    for ratio in ratios:
        lengths = LengthModel(own, other, ratio)
        model = BeadModel(source, target, lengths, cognates, cognates, USUAL_SHARES)
        tries.append((model, *best_path(band, _SMALL_SHAPES, model.scores(band, _SMALL_SHAPES))))
    return max(tries, key=lambda each: each[2].sum())


def _fitting(path: Array, scores: Array) -> Array:
    """Which beads have two sides, and lie in a stretch that is likelier a translation than not."""
    is_pair = np.diff(path, axis=0).all(axis=1)
    nearby = np.convolve(np.clip(scores, -5, 5), np.ones(_STRETCH))
    fits: Array = is_pair & (nearby[_STRETCH // 2 :][: len(scores)] > 0)
    return fits


def _matched_share(path: Array, scores: Array) -> float:
    return float((np.diff(path, axis=0)[_fitting(path, scores)].sum(axis=0) / path[-1]).max())


def _with_blank_lines(
    path: Array, confidences: Array, own: list[int], other: list[int]
) -> Iterator[Bead]:
    """``own`` and ``other`` give the line of each sentence, and then the number of lines."""
    row = column = 0
    steps = zip(pairwise(path.tolist()), confidences.tolist(), strict=True)
    for ((top, left), (bottom, right)), confidence in steps:
        source = range(own[top], own[bottom - 1] + 1) if bottom > top else range(row, row)
        target = range(other[left], other[right - 1] + 1) if right > left else range(column, column)
        yield from _blank_beads(range(row, source.start), range(column, target.start))
        yield Bead(source, target, confidence)
        row, column = source.stop, target.stop
    yield from _blank_beads(range(row, own[-1]), range(column, other[-1]))


def _blank_beads(source: range, target: range) -> Iterator[Bead]:
    for at in range(max(len(source), len(target))):
        yield Bead(source[at : at + 1], target[at : at + 1], 1.0)


def _lone_beads(source: range, target: range) -> list[Bead]:
    return list(_blank_beads(source, target))
