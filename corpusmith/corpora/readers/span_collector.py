"""Collects the structures of a text while its tokens are being read."""

from itertools import repeat
from operator import attrgetter, lt

from corpusmith.core.document import Span

TOKENS_IN_A_TEXT = 250_000
"""A longer text is cut at the next sentence or paragraph end, which bounds memory everywhere."""
TOKENS_IN_A_SENTENCE = 50_000
"""How much further a text may run in search of such an end."""

_FLAT = frozenset({"s", "p", "u"})
_DEEPEST = 16
RANKS = {"div": 0, "u": 1, "p": 2, "s": 3}
"""The structures that nest, outermost first."""

Attributes = dict[str, str]


class SpanCollector:
    """Makes spans of start and end tags at token positions; an end position is exclusive.

    As in the Corpus Workbench, tags may cross and end tags may be missing. ``open`` has a stack for
    each structure. Sentences, paragraphs and turns do not nest in themselves: a start tag ends the
    one that is open.
    """

    def __init__(self) -> None:
        self.open: dict[str, list[tuple[int, Attributes]]] = {}
        self.closed: dict[str, list[Span]] = {}
        self._mixed: set[str] = set()
        """The structures whose spans may not have closed in their order."""

    def start(self, name: str, position: int, attributes: Attributes) -> None:
        stack = self.open.get(name)
        if stack is None:
            stack = self.open[name] = []
            self.closed.setdefault(name, [])
        elif stack and (name in _FLAT or len(stack) >= _DEEPEST):
            self.end(name, position)
        stack.append((position, attributes))

    def end(self, name: str, position: int) -> None:
        if stack := self.open.get(name):
            start, attributes = stack.pop()
            self.add(name, Span(start, position, attributes))

    def add(self, name: str, span: Span) -> None:
        self._closed_before(name, span.start).append(span)

    def add_run(self, name: str, edges: list[int]) -> None:
        """Add spans with no attributes, each of which ends where the next starts."""
        # They share one empty dictionary, which halves the time.
        self._closed_before(name, edges[0]).extend(map(Span, edges, edges[1:], repeat({})))

    def take(self, length: int) -> dict[str, list[Span]]:
        """The spans of a text that ends here. Those still open go on into the next text."""
        for name, stack in self.open.items():
            for start, attributes in stack:
                if start < length:
                    self.add(name, Span(start, length, attributes))
        spans = self.closed
        for name in self._mixed:
            spans[name].sort(key=_place)
        self._mixed.clear()
        self.open = {
            name: [(0, attributes) for _, attributes in stack]
            for name, stack in self.open.items()
            if stack
        }
        self.closed = {name: [] for name in self.open}
        return {name: spans[name] for name in _outermost_first(spans)}

    def _closed_before(self, name: str, start: int) -> list[Span]:
        """The list that a span with this start is to join."""
        spans = self.closed.setdefault(name, [])
        if spans and spans[-1].start >= start:
            self._mixed.add(name)
        return spans


def in_order(spans: dict[str, list[Span]]) -> dict[str, list[Span]]:
    """Spans as a Document keeps them: outermost structure first, each sorted by start."""
    return {name: _sorted(spans[name]) for name in _outermost_first(spans)}


def _outermost_first(spans: dict[str, list[Span]]) -> list[str]:
    return sorted(filter(spans.get, spans), key=lambda name: RANKS.get(name, 4))


def _sorted(spans: list[Span]) -> list[Span]:
    starts = list(map(attrgetter("start"), spans))
    return spans if all(map(lt, starts, starts[1:])) else sorted(spans, key=_place)


def _place(span: Span) -> tuple[int, int]:
    # A span with no width ended before the others that start there began.
    return span.start, -span.end if span.end > span.start else -(1 << 62)
