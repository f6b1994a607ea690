"""The body of a TEI text: spans that nest as TEI allows become elements, the others milestones."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from heapq import heappop, heappush

from corpusmith.core.document import Document, Span
from corpusmith.corpora.key_values import encode_ascii_name, encode_pairs
from corpusmith.corpora.readers.span_collector import RANKS
from corpusmith.corpora.writers.tei_standoff import Standoff
from corpusmith.corpora.writers.tei_tokens import token_elements
from corpusmith.corpora.writers.xml import attributes, element, escape

FILLER = "urn:corpusmith:filler"
EVENTS = frozenset({"pause", "vocal", "incident", "kinesic", "gap"})
SECONDS = re.compile(r"[0-9]{1,9}(\.[0-9]{1,20})?")

_PHRASE = 4
_IN_LAST, _BETWEEN, _IN_NEXT = range(3)
_TYPE = re.compile(r"[A-Za-z0-9_.:-]+")
_OPEN_FILLER = f' resp="{FILLER}">\n'


@dataclass(frozen=True)
class Targets:
    """What a text's header and timeline have declared, for its body to point at."""

    prefix: str
    persons: Mapping[str, str]
    times: Mapping[str, str]
    speakers: Mapping[str, Mapping[str, str]]


@dataclass(slots=True)
class _Element:
    tag: str
    rank: int
    end: int
    is_filler: bool = False
    has_divs: bool = False
    last: str = ""
    """What stands just before its end tag."""


def body(standoff: Standoff, targets: Targets) -> str:
    document = standoff.document
    tokens = token_elements(document, targets.prefix if standoff.has_groups else "")
    writer = _Writer(tokens, targets, standoff)
    edges = sorted(
        {edge for name in RANKS for span in document.spans.get(name, ()) for edge in _ends(span)}
    )
    placed = sorted(_placed(document))
    next_starts = [*(place[0] for place in placed), len(document.words)][1:]
    for (_, _, _, rank, _, name, span), following in zip(placed, next_starts, strict=True):
        if name == "s" and span.end <= following and writer.write_whole_sentence(span):
            continue
        # Sentences and what holds them come first: a lesser span that crosses them gives way.
        crosses = rank == _PHRASE and _has_edge_inside(edges, span)
        writer.write(name, span, rank, crosses)
    return writer.finish()


def _ends(span: Span) -> tuple[int, int]:
    return span.start, span.end


def _has_edge_inside(edges: list[int], span: Span) -> bool:
    following = bisect_right(edges, span.start)
    return following < len(edges) and edges[following] < span.end


def _placed(document: Document) -> Iterator[tuple[int, int, int, int, int, str, Span]]:
    """Spans with sort keys. Between two turns, an event goes into the one of its speaker."""
    turns = [turn for turn in document.spans.get("u", ()) if turn.start < turn.end]
    starting = {turn.start: turn.attributes.get("who") for turn in turns}
    ending = {turn.end: turn.attributes.get("who") for turn in turns}
    for name, spans in document.spans.items():
        rank = RANKS.get(name, _PHRASE)
        for number, span in enumerate(spans):
            order = _IN_NEXT
            if span.start == span.end:
                who = span.attributes.get("who")
                if rank < _PHRASE:
                    order = _BETWEEN
                elif starting.get(span.start, who) != who:
                    order = _IN_LAST if who and ending.get(span.start) == who else _BETWEEN
            yield span.start, order, -span.end, rank, number, name, span


class _Writer:
    """Takes spans in the order of their starts, and writes the tokens between them."""

    def __init__(self, tokens: list[str], targets: Targets, standoff: Standoff) -> None:
        self.tokens = tokens
        self.standoff = standoff
        self.targets = targets
        self.out = ["<body>\n"]
        self.stack = [_Element("body", 0, len(tokens))]
        self.position = 0
        self.anchors: list[tuple[int, int]] = []
        self.milestones = 0
        self.speaking: str | None = None

    def write(self, name: str, span: Span, rank: int, crosses: bool) -> None:
        is_empty = span.start == span.end
        self._advance(span.start, stays=is_empty and rank == _PHRASE and self._is_own(span))
        for parent in reversed(self.stack):
            if not parent.is_filler:
                break
        may_nest = rank > parent.rank or rank == parent.rank in (0, _PHRASE)
        if is_empty and name in EVENTS:
            self.out.append(self._event(name, span))
        elif crosses or span.end > parent.end or not may_nest or (is_empty and rank == _PHRASE):
            self._milestone(name, span)
        elif name == "s":
            self._make_room(rank)
            start_tag, last = self._sentence(span)
            self.out.append(start_tag)
            self.stack.append(_Element("s", rank, span.end, last=last))
        else:
            self._make_room(rank)
            tag, values = self._describe(name, span, parent)
            self.out.append(f"<{tag}{values}>" if rank == _PHRASE else f"<{tag}{values}>\n")
            self.stack.append(_Element(tag, rank, span.end))

    def write_whole_sentence(self, span: Span) -> bool:
        """A short cut for the commonest span: a sentence in a block, with only tokens in it."""
        parent = self.stack[-1]
        in_block = 0 < parent.rank < RANKS["s"] and self.position == span.start < span.end
        if not in_block or span.end > parent.end or self.anchors:
            return False
        start_tag, last = self._sentence(span)
        self.out += [start_tag, *self.tokens[span.start : span.end], last, "</s>\n"]
        self.position = span.end
        return True

    def finish(self) -> str:
        self._advance(len(self.tokens))
        while self.stack:
            self._close()
        return "".join(self.out)

    def _is_own(self, span: Span) -> bool:
        """Whether an event between two turns is the first one's, by its speaker."""
        who = self.targets.persons.get(span.attributes.get("who", ""))
        return who is not None and who == self.speaking

    def _advance(self, target: int, stays: bool = False) -> None:
        """Write up to a position, and close what ends there unless the writer ``stays`` in it."""
        while True:
            while self.anchors and self.anchors[0][0] <= self.position:
                self.out.append(f'<anchor xml:id="{self._anchor(heappop(self.anchors)[1])}"/>')
            if stays and self.position == target:
                return
            while len(self.stack) > 1 and self.stack[-1].end <= self.position:
                self._close()
            if self.position == target:
                return
            self._make_room(_PHRASE)
            stop = min(target, self.stack[-1].end, self.anchors[0][0] if self.anchors else target)
            self.out += self.tokens[self.position : stop]
            self.position = stop

    def _close(self) -> None:
        closed = self.stack.pop()
        self.out.append(closed.last)
        self.out.append(f"</{closed.tag}>" if closed.rank == _PHRASE else f"</{closed.tag}>\n")

    def _make_room(self, rank: int) -> None:
        """TEI wants words inside a block, and no block after a div unless it has a div too."""
        top = self.stack[-1]
        if top.rank and not top.is_filler:
            return
        while top.is_filler and (rank == 0 or (rank < RANKS["s"] and top.rank)):
            self._close()
            top = self.stack[-1]
        if top.rank:
            return
        if rank == 0:
            top.has_divs = True
            return
        if top.has_divs:
            self._fill("div", 0)
        if rank >= RANKS["s"]:
            self._fill("ab", RANKS["p"])

    def _fill(self, tag: str, rank: int) -> None:
        self.out.append(f"<{tag}{_OPEN_FILLER}")
        self.stack.append(_Element(tag, rank, self.stack[-1].end, is_filler=True))

    def _sentence(self, span: Span) -> tuple[str, str]:
        """Its start tag, and what it says after its words."""
        name, groups = self.standoff.groups(span)
        if not (name or span.attributes):
            return "<s>\n", ""
        rest = dict(span.attributes)
        notes = self.standoff.translations(rest)
        values = attributes(**{"xml:id": name}, type=_taken_type(rest)) + _in_n(rest)
        return f"<s{values}>\n", groups + notes

    def _describe(self, name: str, span: Span, parent: _Element) -> tuple[str, str]:
        rest = dict(span.attributes)
        if name == "u":
            return "u", self._turn(rest) + _in_n(rest)
        kind = _taken_type(rest)
        if name in ("div", "name"):
            return name, attributes(type=kind) + _in_n(rest)
        if name == "p" and parent.tag != "u":
            return "ab" if kind else "p", attributes(type=kind) + _in_n(rest)
        return "seg", attributes(type=_unit(name), subtype=kind) + _in_n(rest)

    def _turn(self, rest: dict[str, str]) -> str:
        for name, value in self.targets.speakers.get(rest.get("who", ""), {}).items():
            if name != "who" and rest.get(name) == value:
                del rest[name]
        self.speaking = self.targets.persons.get(rest.get("who", ""))
        times = self.targets.times
        return self._who(rest) + "".join(
            f' {edge}="#{times[rest.pop(edge)]}"'
            for edge in ("start", "end")
            if rest.get(edge) in times
        )

    def _who(self, rest: dict[str, str]) -> str:
        persons = self.targets.persons
        return f' who="#{persons[rest.pop("who")]}"' if rest.get("who") in persons else ""

    def _event(self, name: str, span: Span) -> str:
        rest = dict(span.attributes)
        values = self._who(rest) if name != "gap" else ""
        if name == "pause" and SECONDS.fullmatch(rest.get("dur", "")):
            values += f' dur="PT{rest.pop("dur")}S"'
        if name != "pause" and rest.get("desc"):
            description = element("desc", rest.pop("desc")).rstrip()
            return f"<{name}{values}{_in_n(rest)}>{description}</{name}>"
        return f"<{name}{values}{_in_n(rest)}/>"

    def _milestone(self, name: str, span: Span) -> None:
        xml_id, groups = self.standoff.groups(span) if name == "s" else ("", "")
        if groups:
            self.tokens[span.end - 1] += groups
        values = attributes(**{"xml:id": xml_id}, unit=_unit(name)) + _in_n(span.attributes)
        if span.end > span.start:
            self.milestones += 1
            heappush(self.anchors, (span.end, self.milestones))
            values += f' spanTo="#{self._anchor(self.milestones)}"'
        self.out.append(f"<milestone{values}/>")

    def _anchor(self, number: int) -> str:
        return f"{self.targets.prefix}.end{number}"


def _taken_type(values: dict[str, str]) -> str | None:
    return values.pop("type") if _TYPE.fullmatch(values.get("type", "")) else None


def _unit(name: str) -> str:
    return encode_ascii_name(name) or "_"


def _in_n(values: Mapping[str, str]) -> str:
    return f' n="{escape(encode_pairs(values))}"' if values else ""
