"""A concordance line as a record of FCS: its text with the hits marked, and its layers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from corpusmith.core.document import MISSING
from corpusmith.corpora.writers.xml import attributes, escape, escape_all
from corpusmith.federated.layers import result_id
from corpusmith.federated.requests import RECORD_SCHEMA
from corpusmith.query.concordance.lines import Line

DATA_VIEWS = {
    "hits": "application/x-clarin-fcs-hits+xml",
    "adv": "application/x-clarin-fcs-adv+xml",
}


@dataclass(frozen=True)
class Hit:
    """A line, and where it can be seen."""

    pid: str
    url: str
    line: Line
    marked: Sequence[range] = ()
    """Further stretches to mark, counted from the line's first token. They may reach beyond it."""


def record(hit: Hit, layers: Mapping[str, str] | None) -> str:
    """Without ``layers``, which give each one's attribute, there is no advanced view."""
    line = hit.line
    passages = line.left, line.node, line.right
    shown = [word for passage in passages for word in passage.shown]
    spaces = [space for passage in passages for space in passage.spaces]
    marks = [0] * len(shown)
    node = range(len(line.left), len(line.left) + len(line.node))
    for number, places in enumerate([*hit.marked, node], 1):
        for at in range(max(places.start, 0), min(places.stop, len(marks))):
            marks[at] = number
    text, extents = _running_text(shown, spaces)
    views = {"hits": _hits_view(text, extents, marks)}
    if layers:
        columns = {
            layer: [value for passage in passages for value in passage.columns[attribute]]
            for layer, attribute in layers.items()
        }
        views["adv"] = _advanced_view(extents, marks, columns)
    wrapped = "".join(
        f'<fcs:DataView type="{DATA_VIEWS[name]}">{view}</fcs:DataView>\n'
        for name, view in views.items()
    )
    return (
        f'<fcs:Resource xmlns:fcs="{RECORD_SCHEMA}"{attributes(pid=hit.pid)}>\n'
        f"<fcs:ResourceFragment{attributes(ref=hit.url)}>\n{wrapped}</fcs:ResourceFragment>\n"
        "</fcs:Resource>"
    )


def _running_text(shown: Sequence[str], spaces: Sequence[bool]) -> tuple[str, list[range]]:
    """With each token's characters. One that its neighbour shows shares that one's."""
    text = ""
    extents: list[range] = []
    for word, is_spaced in zip(shown, spaces, strict=True):
        if word:
            extents.append(range(len(text), len(text) + len(word)))
            text += word + " " * is_spaced
        else:
            extents.append(extents[-1] if extents else range(0))
    first = next(filter(None, extents), range(0))
    return text.removesuffix(" "), [extent or first for extent in extents]


def _hits_view(text: str, extents: Sequence[range], marks: Sequence[int]) -> str:
    parts: list[str] = []
    done = 0
    for mark, group in groupby(zip(marks, extents, strict=True), key=lambda pair: pair[0]):
        own = [extent for _, extent in group]
        start, stop = max(own[0].start, done), own[-1].stop
        if mark and (start < stop or not parts):
            parts += [escape(text[done:start]), f"<hits:Hit>{escape(text[start:stop])}</hits:Hit>"]
            done = stop
    namespace = 'xmlns:hits="http://clarin.eu/fcs/dataview/hits"'
    return f"<hits:Result {namespace}>{''.join(parts)}{escape(text[done:])}</hits:Result>"


def _advanced_view(
    extents: Sequence[range], marks: Sequence[int], columns: Mapping[str, Sequence[str]]
) -> str:
    """A segment's offsets count characters from 1, and include its last."""
    segments = "".join(
        f'<adv:Segment id="s{at}" start="{extent.start + 1}" end="{extent.stop}"/>'
        for at, extent in enumerate(extents, 1)
    )
    starts = [
        f'<adv:Span ref="s{at}"' + ' highlight="h1"' * bool(mark)
        for at, mark in enumerate(marks, 1)
    ]
    layers = ""
    for layer, values in columns.items():
        known = values if layer == "text" else ["" if own == MISSING else own for own in values]
        pairs = zip(starts, escape_all(known), strict=True)
        spans = "".join(f"{start}>{value}</adv:Span>" for start, value in pairs)
        layers += f'<adv:Layer id="{result_id(layer)}">{spans}</adv:Layer>\n'
    return (
        '<adv:Advanced xmlns:adv="http://clarin.eu/fcs/dataview/advanced">\n'
        f'<adv:Segments unit="item">{segments}</adv:Segments>\n'
        f"<adv:Layers>\n{layers}</adv:Layers>\n</adv:Advanced>"
    )
