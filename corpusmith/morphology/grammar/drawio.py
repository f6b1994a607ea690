"""Morphotactics as a draw.io diagram: vertices are states, and edges are arcs.

A note holds any other statements, so a diagram can be a whole grammar.
"""

import base64
import html
import re
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote

from lxml import etree

from corpusmith.core.errors import InputError
from corpusmith.morphology.grammar.ast import Description, Line, Statement
from corpusmith.morphology.grammar.clauses import Place
from corpusmith.morphology.grammar.statements import split_statements
from corpusmith.text.decoding import open_binary
from corpusmith.text.xml import parse_xml

LARGEST_DIAGRAM = 16 << 20
_RAW_DEFLATE = -15
_BREAK = re.compile(r"<(?:br|div|p)\b[^<>]*>|</(?:div|p)>", re.IGNORECASE)
_TAG = re.compile(r"<[^<>]*>")
_COLUMN, _ROW = 420, 170

Element = etree._Element


class _Cell(NamedTuple):
    id: str
    text: str
    attributes: dict[str, str]

    def has_style(self, word: str) -> bool:
        return word in re.split("[;=]", self.attributes.get("style", ""))


def read_diagram(path: Path) -> list[Statement]:
    """States of the same name, on one page or on several, are one state."""
    notes: list[Statement] = []
    states: list[Statement] = []
    for page in _pages(path):
        cells = list(_cells(page))
        vertices = [cell for cell in cells if cell.attributes.get("vertex") == "1"]
        for cell in vertices:
            if cell.has_style("note"):
                lines = enumerate(cell.text.split("\n"), 1)
                notes += split_statements(
                    (line, Place(str(path), f"line {at} of the note")) for at, line in lines
                )
        states += _states(cells, vertices, path)
    if not states:
        raise InputError(path, "this diagram has no states.")
    return [*notes, *_start_first(states)]


def draw(grammar: Description, compressed: bool = False) -> bytes:
    """The diagram, laid out in columns by distance from the start."""
    model = etree.Element("mxGraphModel")
    root = etree.SubElement(model, "root")
    etree.SubElement(root, "mxCell", id="0")
    etree.SubElement(root, "mxCell", id="1", parent="0")
    labels: dict[tuple[str, str], list[str]] = {}
    notes, names = [], []
    for head, body in grammar.statements:
        if head.words[0] != "state":
            notes.append(_note(head, body))
            continue
        names.append(head.words[1])
        for words, _ in body:
            arrow = words.index("->")
            label = " ".join((words[0] if arrow else "0:0", *words[arrow + 2 :]))
            labels.setdefault((head.words[1], words[arrow + 1]), []).append(label)
    for name, (column, row) in _layout(
        sorted(names, key=lambda name: name != grammar.start), list(labels)
    ).items():
        shape = "ellipse;shape=doubleEllipse;" if name in grammar.finals else "ellipse;"
        box = {"x": column * _COLUMN, "y": row * _ROW, "width": 130, "height": 60}
        _add(root, f"state-{name}", name, shape, box, vertex="1")
    for number, ((source, target), options) in enumerate(labels.items()):
        ends = {"source": f"state-{source}", "target": f"state-{target}"}
        _add(
            root,
            f"arc-{number}",
            ";\n".join(options),
            "curved=1;",
            {"relative": 1},
            edge="1",
            **ends,
        )
    box = {"x": -2 * _COLUMN, "y": 0, "width": 700, "height": 40 + 16 * len(notes)}
    style = "shape=note;align=left;verticalAlign=top;overflow=hidden;"
    _add(root, "note", "\n".join(notes), style, box, vertex="1")
    file = etree.Element("mxfile")
    page = etree.SubElement(file, "diagram", name="Morphotactics", id="morphotactics")
    if compressed:
        deflater = zlib.compressobj(wbits=_RAW_DEFLATE)
        packed = deflater.compress(quote(etree.tostring(model, encoding="unicode")).encode())
        page.text = base64.b64encode(packed + deflater.flush()).decode()
    else:
        page.append(model)
    return etree.tostring(file, encoding="utf-8", pretty_print=True)


def _parse(data: bytes, path: Path) -> Element:
    if len(data) > LARGEST_DIAGRAM:
        raise InputError(path, f"a diagram has at most {LARGEST_DIAGRAM >> 20} MiB, unpacked.")
    try:
        return parse_xml(data)
    except etree.XMLSyntaxError as error:
        raise InputError(
            path, f"this is not a draw.io file: {error.msg}.", error.lineno or ""
        ) from None


def _pages(path: Path) -> Iterator[Element]:
    with open_binary(path) as file:
        root = _parse(file.read(LARGEST_DIAGRAM + 1), path)
    room = LARGEST_DIAGRAM
    for number, page in enumerate(list(root.iter("diagram")) or [root], 1):
        if len(page) or not (page.text or "").strip():
            yield page
            continue
        try:
            packed = base64.b64decode(page.text or "")
            text = zlib.decompressobj(_RAW_DEFLATE).decompress(packed, room + 1).decode()
        except (ValueError, zlib.error):
            raise InputError(path, "its compressed text is damaged.", f"page {number}") from None
        if (room := room - len(text)) < 0:
            raise InputError(path, f"a diagram has at most {LARGEST_DIAGRAM >> 20} MiB, unpacked.")
        yield _parse(unquote(text).encode(), path)


def _cells(page: Element) -> Iterator[_Cell]:
    for element in page.iter("mxCell"):
        attributes = {str(key): str(value) for key, value in element.items()}
        # A cell with a link or custom data is wrapped in an element that has its id and label.
        wrapper = element.getparent()
        own = element if "id" in attributes or wrapper is None else wrapper
        text = own.get("value") or own.get("label") or ""
        if "html=1" in attributes.get("style", ""):
            text = html.unescape(_TAG.sub("", _BREAK.sub("\n", text)))
        yield _Cell(own.get("id") or "", text.replace("\N{NO-BREAK SPACE}", " "), attributes)


def _states(cells: list[_Cell], vertices: list[_Cell], path: Path) -> Iterator[Statement]:
    edges = {cell.id: cell for cell in cells if cell.attributes.get("edge") == "1"}
    labels = {edge.id: edge.text for edge in edges.values()}
    joined = {edge.attributes.get(end) for edge in edges.values() for end in ("source", "target")}
    names = {}
    for cell in vertices:
        if (parent := cell.attributes.get("parent", "")) in edges:
            labels[parent] += f"\n{cell.text}"
        elif cell.id in joined or cell.has_style("ellipse") or cell.has_style("doubleEllipse"):
            name = names[cell.id] = "_".join(cell.text.split()) or f"unnamed-{cell.id}"
            final = ("final",) if cell.has_style("doubleEllipse") else ()
            yield Statement(Line(("state", name, *final), Place(str(path), f'state "{name}"')), [])
    for edge in edges.values():
        source, target = (names.get(edge.attributes.get(end, "")) for end in ("source", "target"))
        label = " ".join(labels[edge.id].split())
        if not (source and target):
            where = f'the arrow "{label[:40]}" at "{source or target or "no state"}"'
            raise InputError(path, "drag both its ends onto states.", where)
        place = Place(str(path), f'the arrow from "{source}" to "{target}"')
        options = [option.split() for option in re.split("[;\n]", labels[edge.id])]
        arcs = [(words[0], "->", target, *words[1:]) for words in options if words]
        body = [Line(words, place) for words in arcs or [("->", target)]]
        yield Statement(Line(("state", source), place), body)


def _start_first(states: list[Statement]) -> list[Statement]:
    """The order of cells means nothing, so the start is a state that no arrow enters."""
    entered = {
        target
        for head, body in states
        for words, _ in body
        if (target := words[words.index("->") + 1]) != head.words[1]
    }
    return sorted(states, key=lambda state: state.head.words[1] in entered)


def _note(head: Line, body: list[Line]) -> str:
    words = list(head.words)
    if words[0] in ("import", "frequencies"):
        folder = Path(head.place.file).resolve().parent
        words[1:] = [str(folder / name) if (folder / name).exists() else name for name in words[1:]]
    return "\n  ".join([" ".join(words), *(" ".join(line.words) for line in body)])


def _layout(names: list[str], links: list[tuple[str, str]]) -> dict[str, tuple[int, int]]:
    columns = {names[0]: 0}
    reached = [names[0]]
    for name in reached:
        for source, target in links:
            if source == name and target not in columns:
                columns[target] = columns[name] + 1
                reached.append(target)
    filled: Counter[int] = Counter()
    places = {}
    for name in dict.fromkeys(names):
        column = columns.get(name, 0)
        places[name] = column, filled[column]
        filled[column] += 1
    return places


def _add(
    root: Element, name: str, value: str, style: str, box: dict[str, int], **more: str
) -> None:
    value = "".join(char for char in value if char.isprintable() or char in "\n\u200c\u200d")
    cell = etree.SubElement(root, "mxCell", {"id": name, "value": value, "style": style, **more})
    cell.set("parent", "1")
    geometry = {key: str(number) for key, number in box.items()}
    etree.SubElement(cell, "mxGeometry", {**geometry, "as": "geometry"})
