"""Concordance lines as the rows of a table, as JSON, and aligned for a terminal."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from corpusmith.core.terminal import display_width, printable
from corpusmith.query.concordance import Line, Passage

_ALIGNED_AT_ONCE = 10_000
_WIDEST_LABEL = 24
_NARROWEST_CONTEXT = 12


def table_rows(
    lines: Iterable[Line], attributes: Sequence[str], fields: Sequence[str], turn: Sequence[str]
) -> Iterator[list[object]]:
    """A heading, then a row a line, with the node's attributes and the text's and turn's fields."""
    attributes = [name for name in attributes if name != "word"]
    fields = [name for name in fields if name != "id"]
    heading = ["id", "first", "last", "left", "node", "right", *attributes]
    named = [f"text_{name}" if name in heading else name for name in fields]
    yield [*heading, *named, *(f"u_{name}" for name in turn)]
    for line in lines:
        yield [
            *(line.fields["id"], line.first, line.last),
            *map(str, (line.left, line.node, line.right)),
            *(" ".join(line.node.columns[name]) for name in attributes),
            *(line.fields.get(name, "") for name in fields),
            *(line.turn.get(name, "") for name in turn),
        ]


def as_record(line: Line) -> dict[str, object]:
    """What JSON can hold. ``tokens`` are those of the node."""
    columns = line.node.columns
    return {
        "id": line.fields["id"],
        "first": line.first,
        "last": line.last,
        "target": line.target,
        "left": str(line.left),
        "node": str(line.node),
        "right": str(line.right),
        "tokens": [
            dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)
        ],
        "fields": dict(line.fields),
        "turn": dict(line.turn),
    }


def aligned(lines: Iterable[Line], shown: Sequence[str], columns: int | None) -> Iterator[str]:
    """Lines whose nodes start one under the other; cut to so many columns, if there is a limit."""
    cells = ([_one_line(cell) for cell in _cells(line, shown)] for line in lines)
    label_width = left_width = node_width = 0
    while batch := list(islice(cells, _ALIGNED_AT_ONCE)):
        labels, lefts, nodes, _ = (
            max(map(display_width, side)) for side in zip(*batch, strict=True)
        )
        label_width = min(max(label_width, labels), _WIDEST_LABEL)
        left_width, node_width = max(left_width, lefts), max(node_width, min(nodes, _WIDEST_LABEL))
        if columns is not None:
            room = max(columns - label_width - node_width - 6, 2 * _NARROWEST_CONTEXT)
            left_width = min(left_width, room // 2)
        for label, left, node, right in batch:
            label, left = _cut(label, label_width), _cut(left[::-1], left_width)[::-1]
            start = f"{label}{_gap(label, label_width)}  {_gap(left, left_width)}{left}  "
            start += f"{node}{_gap(node, node_width)}  "
            if columns is not None:
                right = _cut(right, max(columns - display_width(start), _NARROWEST_CONTEXT))
            yield (start + right).rstrip()


def _cells(line: Line, shown: Sequence[str]) -> tuple[str, ...]:
    label = " ".join(filter(None, (line.fields["id"], line.turn.get("who"))))
    return label, str(line.left), _annotated(line.node, shown), str(line.right)


def _annotated(node: Passage, shown: Sequence[str]) -> str:
    if not shown:
        return str(node)
    tokens = zip(*(node.columns[name] for name in dict.fromkeys(["word", *shown])), strict=True)
    return " ".join(map("/".join, tokens))


def _one_line(text: str) -> str:
    return printable(text.replace("\n", " ").replace("\t", " "))


def _gap(text: str, width: int) -> str:
    return " " * (width - display_width(text))


def _cut(text: str, width: int) -> str:
    if display_width(text) <= width:
        return text
    end, left = 0, width - 1
    while (left := left - display_width(text[end])) >= 0:
        end += 1
    return f"{text[:end]}…"
