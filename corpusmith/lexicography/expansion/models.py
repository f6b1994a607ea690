"""Ways to put morphs together into words, each as a weighted graph.

The trigraph, fixed-affix and bigram-affix models are those of Rasooli and others (2014).
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from math import log

from corpusmith.lexicography.expansion.graphs import BOUNDARY, END, START, Graph
from corpusmith.lexicography.expansion.segmentation import Segmented
from corpusmith.text.char_ngrams import EDGE


def trigraph_model(words: Iterable[str]) -> Graph:
    """The baseline, which knows letters and no morphs."""

    def steps(word: str) -> Iterable[tuple[Hashable, str, Hashable]]:
        contexts = [(EDGE * 2 + word)[at : at + 2] for at in range(1, len(word) + 1)]
        nodes = [START, *contexts, END]
        return zip(nodes, [*word, ""], nodes[1:], strict=False)

    return _counted(step for word in words for step in steps(word))


def fixed_affix_model(words: Sequence[Segmented]) -> Graph:
    """Any whole run of prefixes that was seen, any stem, and any whole run of suffixes."""
    return _counted(
        step
        for word in words
        for step in (
            (START, "".join(word.prefixes), "stem"),
            ("stem", word.stem, "after stem"),
            ("after stem", "".join(word.suffixes), END),
        )
    )


def bigram_affix_model(words: Sequence[Segmented]) -> Graph:
    """An affix may follow any affix that it was seen to follow, so new runs arise."""
    steps: list[tuple[Hashable, str, Hashable]] = []
    for word in words:
        nodes: list[Hashable] = [START, *(("prefix", morph) for morph in word.prefixes)]
        nodes += ["stem", "after stem", *(("suffix", morph) for morph in word.suffixes), END]
        texts = [*word.prefixes, "", word.stem, *word.suffixes, ""]
        steps += ((at, text, to) for (at, to), text in zip(pairwise(nodes), texts, strict=True))
    return _counted(steps)


def _counted(steps: Iterable[tuple[Hashable, str, Hashable]]) -> Graph:
    counts = Counter(steps)
    totals: Counter[Hashable] = Counter()
    for (node, _, _), count in counts.items():
        totals[node] += count
    graph: Graph = {}
    for (node, text, target), count in counts.items():
        marked = text + BOUNDARY if target in ("stem", "after stem") else text
        graph.setdefault(node, []).append((log(totals[node] / count), marked, target))
    return graph
