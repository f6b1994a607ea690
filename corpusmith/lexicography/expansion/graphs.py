"""Weighted graphs whose paths spell words, and the lazy search for their cheapest paths."""

import heapq
from collections.abc import Hashable, Iterator
from itertools import count

from corpusmith.text.char_ngrams import EDGE, LetterModel

START, END = "start", "end"
BOUNDARY = "\x1f"
"""Marks, in a path's text, where the stem begins or ends."""

Arc = tuple[float, str, Hashable]
"""Its cost, its text and the node that it leads to."""
Graph = dict[Hashable, list[Arc]]

_Choice = tuple[float, str, "list[_Choice] | None"]
"""How much dearer than the node's best arc, its text, and the choices that follow it."""


def cheapest_paths(graph: Graph) -> Iterator[tuple[float, str]]:
    """Every path's cost and text, cheapest first. Each takes one step of a heap per arc."""
    remaining = _costs_to_end(graph)
    if START not in remaining:
        return
    choices: dict[Hashable, list[_Choice]] = {node: [] for node in remaining if node != END}
    for node, listed in choices.items():
        listed += (
            (cost + remaining[target] - remaining[node], text, choices.get(target))
            for cost, text, target in graph[node]
            if target in remaining
        )
        listed.sort(key=lambda choice: choice[:2])
    ties = count()
    waiting = [(remaining[START], next(ties), "", choices[START], 0)]
    while waiting:
        total, _, text, first, rank = heapq.heappop(waiting)
        here: list[_Choice] | None = first
        while here:
            extra, more, following = here[rank]
            if rank + 1 < len(here):
                next_total = total - extra + here[rank + 1][0]
                heapq.heappush(waiting, (next_total, next(ties), text, here, rank + 1))
            text, here, rank = text + more, following, 0
        yield total, text


def reweighted(graph: Graph, letters: LetterModel) -> Graph:
    """The graph composed with a letter model: each node also remembers the last letters."""
    graph = _sharing_heads(graph, letters.order - 1)
    start = START, EDGE * (letters.order - 1)
    composed: Graph = {START: [(0.0, "", start)]}
    waiting: list[tuple[Hashable, str]] = [start]
    while waiting:
        node, context = state = waiting.pop()
        if state in composed:
            continue
        arcs = composed[state] = []
        for cost, text, target in graph[node]:
            spelt = context + text.replace(BOUNDARY, "") + EDGE * (target == END)
            grams = (spelt[at : at + letters.order] for at in range(len(spelt) - len(context)))
            reached = target, spelt[-len(context) :]
            arcs.append((cost + letters.cost_of(grams), text, END if target == END else reached))
            if target != END and reached not in composed:
                waiting.append(reached)
    return composed


class Recogniser:
    """Says whether some path, however dear, spells a word."""

    def __init__(self, graph: Graph) -> None:
        self._targets: dict[tuple[Hashable, str], list[Hashable]] = {}
        for node, arcs in graph.items():
            for _, text, target in arcs:
                self._targets.setdefault((node, text.replace(BOUNDARY, "")), []).append(target)

    def __contains__(self, word: str) -> bool:
        waiting: list[tuple[Hashable, int]] = [(START, 0)]
        seen = {*waiting}
        while waiting:
            node, start = waiting.pop()
            for end in range(start, len(word) + 1):
                fresh = {(to, end) for to in self._targets.get((node, word[start:end]), ())} - seen
                seen |= fresh
                waiting += fresh
        return (END, len(word)) in seen


def _costs_to_end(graph: Graph) -> dict[Hashable, float]:
    incoming: dict[Hashable, list[tuple[float, Hashable]]] = {}
    for node, arcs in graph.items():
        for cost, _, target in arcs:
            incoming.setdefault(target, []).append((cost, node))
    settled: dict[Hashable, float] = {}
    ties = count()
    waiting: list[tuple[float, int, Hashable]] = [(0.0, next(ties), END)]
    while waiting:
        total, _, node = heapq.heappop(waiting)
        if node not in settled:
            settled[node] = total
            for cost, source in incoming.get(node, ()):
                if source not in settled:
                    heapq.heappush(waiting, (total + cost, next(ties), source))
    return settled


def _sharing_heads(graph: Graph, length: int) -> Graph:
    """Arcs that begin alike share a node there, so that a context is crossed with few arcs."""
    shared: Graph = {}
    for node, arcs in graph.items():
        direct = shared[node] = []
        for cost, text, target in arcs:
            if len(text) <= length:
                direct.append((cost, text, target))
                continue
            middle = "head", node, text[:length]
            if middle not in shared:
                shared[middle] = []
                direct.append((0.0, text[:length], middle))
            shared[middle].append((cost, text[length:], target))
    return shared
