"""The log odds that each possible bead is a translation.

Four things are added: how common the bead's shape is, how its lengths fit, how its words fit, and
whether its inner sentence ends are of a kind that beads often run over, such as a semicolon.

Words are scored as in IBM model 1 (Moore 2002), in both directions. A word whose translation
stands on the other side gains by how rare that is, and a word that lacks its usual one loses.
Rows are scored in blocks, so that NumPy does the loops and memory stays small.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import regex
from scipy.sparse import csr_array

from corpusmith.parallel.sentence_alignment.band import Band
from corpusmith.parallel.sentence_alignment.lengths import LONGEST_RUN, LengthModel, Runs, run_sums
from corpusmith.parallel.sentence_alignment.lexicon import (
    Lexicon,
    Stems,
    joined_ranges,
    learned_lexicon,
)
from corpusmith.parallel.word_alignment.word_forms import (
    Array,
    NumberedText,
    numbered,
    rough_spelling,
)
from corpusmith.text.tokens.unspaced import find_words

_SHAPES = {(1, 1): 0.86, (1, 2): 0.05, (1, 3): 0.006, (2, 2): 0.01, (2, 3): 0.002, (1, 4): 0.0015}
_SHAPES |= {(3, 3): 0.0005, (1, 5): 0.0004, (2, 4): 0.0003, (3, 4): 0.0001}
_SHAPES |= {(right, down): share for (down, right), share in _SHAPES.items()}
SHAPES = np.array(sorted(_SHAPES, key=sum))
"""The numbers of source and target sentences that a bead may have, the smallest first."""
USUAL_SHARES = np.array([_SHAPES[down, right] for down, right in SHAPES])
_WORD_WEIGHT = 0.4

_PRIOR_BEADS = 30
_BLOCK = 32
_MOST_WORDS = 400
_MARK = regex.compile(r"[^\w\s]")


class Side:
    """One of the two texts, which has no blank sentence."""

    def __init__(self, sentences: Sequence[str]) -> None:
        words = [(find_words(each) + _MARK.findall(each) or [each]) for each in sentences]
        self.text = NumberedText.of([each[:_MOST_WORDS] for each in words])
        self.stems = Stems(self.text)
        self.lengths = np.array([sum(map(len, each)) for each in words])
        self.runs = Runs(self.lengths)
        self.run_words = np.maximum(run_sums(np.diff(self.text.starts)), 1).astype(np.float32)
        self.endings = numbered(map(_ending, sentences, [*sentences[1:], ""]))[1]

    def join_scores(self, ends: Array, sizes: Array) -> Array:
        """By a run's size and end, the log odds of its inner sentence ends, as in these runs."""
        closed = np.bincount(self.endings[ends - 1], minlength=self.endings.max() + 1)
        joined = np.zeros(len(closed))
        for back in range(2, LONGEST_RUN + 1):
            np.add.at(joined, self.endings[ends[sizes >= back] - back], 1)
        usual = (joined.sum() + 1) / (joined.sum() + closed.sum() + 2)
        share = (joined + 5 * usual) / (joined + closed + 5)
        inner, last = np.log(share / usual), np.log((1 - share) / (1 - usual))
        scores: Array = run_sums(inner[self.endings])
        scores[:, 1:] += (last - inner)[self.endings]
        return scores.astype(np.float32)


@dataclass(frozen=True)
class BeadModel:
    """What is known of two texts, by which a possible bead of theirs is scored."""

    source: Side
    target: Side
    lengths: LengthModel
    cognates: Lexicon
    lexicon: Lexicon
    shares: Array
    """Of each of ``SHAPES``."""
    joins: tuple[Array, Array] | None = None

    def fitted(self, ends: Array, shapes: Array) -> "BeadModel":
        """The model that these beads teach."""
        if not len(ends):
            return self
        seen = (shapes[:, None] == SHAPES).all(axis=2).sum(axis=0)
        return replace(
            self.with_words_of(ends, shapes),
            lengths=self.lengths.fitted(ends, shapes),
            shares=(seen + _PRIOR_BEADS * USUAL_SHARES) / (len(ends) + _PRIOR_BEADS),
            joins=(
                self.source.join_scores(ends[:, 0], shapes[:, 0]),
                self.target.join_scores(ends[:, 1], shapes[:, 1]),
            ),
        )

    def with_words_of(self, ends: Array, shapes: Array) -> "BeadModel":
        own, other = self.source.stems, self.target.stems
        return replace(self, lexicon=learned_lexicon(own, other, ends, shapes, self.cognates))

    def scores(self, band: Band, shapes: Array) -> Iterator[Array]:
        """Each row's scores, for the first few of ``SHAPES`` or for all."""
        down, right = shapes.T
        of_target = _WordScores(self.source, self.target, self.lexicon.of_target)
        of_source = _WordScores(self.target, self.source, self.lexicon.of_source)
        priors = np.log(self.shares[: len(shapes), None], dtype=np.float32)
        for first in range(0, len(band.low), _BLOCK):
            rows = slice(first, min(first + _BLOCK, len(band.low)))
            columns = slice(band.low[first], band.high[rows.stop - 1])
            block = self.lengths.scores(shapes, rows, columns) + priors
            block += _WORD_WEIGHT * of_target.block(down, right, rows, columns).transpose(1, 0, 2)
            block += _WORD_WEIGHT * of_source.block(right, down, columns, rows).transpose(2, 0, 1)
            if self.joins:
                block += self.joins[0][down, rows].T[:, :, None] + self.joins[1][right, columns]
            for row, scores in enumerate(block, first):
                yield scores[
                    :, band.low[row] - columns.start : band.high[row] - columns.start
                ].copy()


class _WordScores:
    """How well runs of the ``given`` text account for the words of the other."""

    def __init__(self, given: Side, other: Side, translations: csr_array) -> None:
        self._given = given
        translated = translations.sum(axis=0)
        is_known = translated[other.stems.tokens] > 0.02
        self._tokens = other.stems.tokens[is_known]
        self._starts = np.cumsum(np.append(0, is_known))[other.stems.starts]
        self._untranslated = 1 - translated
        # Short texts make every word look common, so they are taken for parts of longer ones.
        rarity = (len(given.stems.tokens) + 300) / given.stems.frequencies
        gains = csr_array(translations * rarity[:, None], dtype=np.float32)
        self._partners, self._gains, self._rows = gains.indices, gains.data, gains.indptr
        self._places = np.full(gains.shape[1], -1)

    def block(self, own_sizes: Array, other_sizes: Array, own: slice, other: slice) -> Array:
        """Indexed by shape, by the end of the given run, and by the end of the other run."""
        reach = int(own_sizes.max())
        starts = self._starts[np.maximum(np.arange(other.start - reach, other.stop), 0)]
        tokens = self._tokens[starts[0] : starts[-1]]
        stems, places = np.unique(tokens, return_inverse=True)
        gains = self._sentence_gains(range(own.start - reach, own.stop - 1), stems)
        height, width = own.stop - own.start, other.stop - other.start
        entries = np.ones(len(tokens), np.float32), places, np.append(0, starts - starts[0])
        words = csr_array(entries, shape=(len(starts), len(stems)))
        run = np.zeros((height, len(stems)), np.float32)
        totals = []
        for size in range(1, reach + 1):
            run += gains[reach - size : reach - size + height]
            odds = run / self._given.run_words[size, own, None] + self._untranslated[stems]
            totals.append((words @ np.log(odds).T).T.cumsum(axis=1))
        return np.array(
            [
                totals[size - 1][:, reach:] - totals[size - 1][:, reach - back :][:, :width]
                for size, back in zip(own_sizes.tolist(), other_sizes.tolist(), strict=True)
            ]
        )

    def _sentence_gains(self, sentences: range, stems: Array) -> Array:
        """How much each given sentence speaks for each of these stems of the other text."""
        given = self._given.stems
        starts = given.starts[np.maximum(np.arange(sentences.start, sentences.stop + 1), 0)]
        tokens = given.tokens[starts[0] : starts[-1]]
        sizes = self._rows[tokens + 1] - self._rows[tokens]
        entries = joined_ranges(self._rows[tokens], sizes)
        rows = np.repeat(np.repeat(np.arange(len(sentences)), np.diff(starts)), sizes)
        # Stems that are not asked for go to a spare column.
        self._places[stems] = np.arange(len(stems))
        cells = rows * (len(stems) + 1) + self._places[self._partners[entries]] + 1
        self._places[stems] = -1
        sums = np.bincount(cells, self._gains[entries], len(sentences) * (len(stems) + 1))
        return sums.reshape(len(sentences), -1)[:, 1:].astype(np.float32)


def _ending(sentence: str, following: str) -> tuple[str, bool]:
    """The last mark of a sentence, and whether the next begins with a small letter."""
    last = sentence.rstrip()[-1]
    return "" if last.isalnum() else rough_spelling(last), following.lstrip()[:1].islower()
