"""Chooses links from their probabilities.

A link is kept if the two directions believe it enough between them. A common word that the other
language mostly does without, such as an article or a preposition that becomes a case ending, then
joins the word that it leans on and shares its link, as people who align words have it.
"""

import numpy as np

from corpusmith.parallel.word_alignment.kernels import Bitext
from corpusmith.parallel.word_alignment.word_forms import Array

THRESHOLD = 0.45
SELDOM_LINKED = 0.0
REACH = 1
_LEAST_FREQUENCY = 20


def choose_links(text: Bitext, probabilities: Array, is_word: Array) -> Array:
    """A row for each link, in order, with its source token and its target token."""
    cells = np.flatnonzero(probabilities[:, 0] + probabilities[:, 1] > 2 * THRESHOLD)
    pairs = np.searchsorted(text.cell_starts, cells, "right") - 1
    places = np.divmod(cells - text.cell_starts[pairs], np.diff(text.starts[1])[pairs])
    links = (text.starts[:, pairs] + places).T
    partners = np.full(len(text.units), -1)
    for side in (0, 1):
        linked, first = np.unique(links[:, side], return_index=True)
        partners[linked] = links[first, 1 - side]
    leaning, hosts = _leaning_words(text, partners >= 0, is_word)
    links = np.vstack([links, np.sort(np.column_stack([leaning, partners[hosts]]))])
    return links[np.lexsort(links.T[::-1])]


def _leaning_words(text: Bitext, is_linked: Array, is_word: Array) -> tuple[Array, Array]:
    """The tokens that lean on a linked neighbour, and those neighbours.

    A word leans forward if it hardly ever ends a clause, and back if it hardly ever begins one.
    """
    words = text.units[:, -1]
    frequencies = np.bincount(words)[words]

    def share(holds: Array) -> Array:
        return np.asarray(np.bincount(words, holds)[words] / frequencies)

    begins, ends = ~np.roll(is_word, 1), ~np.roll(is_word, -1)
    begins[text.starts[:, :-1]] = ends[text.starts[:, 1:] - 1] = True
    is_loose = is_word & ~is_linked & (frequencies >= _LEAST_FREQUENCY)
    is_loose &= share(is_linked) < SELDOM_LINKED
    steps = np.where(share(ends) <= share(begins), 1, -1)
    leaning = hosts = np.flatnonzero(is_loose)
    found = []
    for _ in range(REACH):
        goes_on = ~np.where(steps[leaning] > 0, ends[hosts], begins[hosts])
        leaning = leaning[goes_on]
        hosts = hosts[goes_on] + steps[leaning]
        found.append([leaning[is_linked[hosts]], hosts[is_linked[hosts]]])
        leaning, hosts = leaning[is_loose[hosts]], hosts[is_loose[hosts]]
    leaning, hosts = np.hstack(found)
    return leaning, hosts
