"""Measures of association and of keyness, over arrays of counts."""

import numpy as np

from corpusmith.query.positions import Floats, Ints


def logdice(together: Ints, node: float, collocate: Ints) -> Floats:
    """Rychlý (2008). It is 14 for words that never occur apart."""
    return np.asarray(14 + np.log2(2 * together / (node + collocate)))


def mutual_information(together: Ints, node: float, collocate: Ints, tokens: float) -> Floats:
    return np.asarray(np.log2(together / expected(node, collocate, tokens)))


def t_score(together: Ints, node: float, collocate: Ints, tokens: float) -> Floats:
    return np.asarray((together - expected(node, collocate, tokens)) / np.sqrt(together))


def log_likelihood(together: Ints, node: float, collocate: Ints, tokens: float) -> Floats:
    """Dunning's (1993) G² on the two-by-two table; negative if the pair is rarer than by chance."""
    # Counted by hits, a pair may be commoner than its collocate: one token can be near two.
    cells = [together, node - together, collocate - together, tokens - node - collocate + together]
    table = np.maximum(np.array(cells, float), 0).reshape(2, 2, -1)
    due = table.sum(1, keepdims=True) * table.sum(0, keepdims=True) / table.sum((0, 1))
    score = 2 * _weighted_log(table, due).sum((0, 1))
    return np.asarray(np.where(table[0, 0] < due[0, 0], -score, score))


def keyness(focus: Ints, focus_size: int, reference: Ints, reference_size: int) -> Floats:
    """The log-likelihood of Rayson and Garside (2000)."""
    rate = (focus + reference) / (focus_size + reference_size)
    own = _weighted_log(focus, rate * focus_size)
    return np.asarray(2 * (own + _weighted_log(reference, rate * reference_size)))


def log_ratio(focus: Ints, focus_size: int, reference: Ints, reference_size: int) -> Floats:
    """Hardie's binary log of the ratio of relative frequencies; a count of 0 is taken as 0.5."""
    return np.asarray(np.log2(focus / focus_size / (np.maximum(reference, 0.5) / reference_size)))


def simple_maths(focus_rate: Floats, reference_rate: Floats, smoothing: float) -> Floats:
    """Kilgarriff (2009), on frequencies per million. More smoothing favours commoner words."""
    return (focus_rate + smoothing) / (reference_rate + smoothing)


def expected(node: float, collocate: Ints, tokens: float) -> Floats:
    return np.asarray(collocate * (node / max(tokens, 1)))


def _weighted_log(observed: Ints, due: Floats) -> Floats:
    ratios = np.divide(observed, due, out=np.ones(observed.shape), where=observed > 0)
    return np.asarray(observed * np.log(ratios))
