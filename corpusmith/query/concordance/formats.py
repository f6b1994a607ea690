"""Concordance lines as the rows of a table, as JSON, as quotations, and for a terminal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.core.plural import counted
from corpusmith.core.terminal import display_width, printable
from corpusmith.query.concordance.lines import Line, Passage, Translation

if TYPE_CHECKING:
    from corpusmith.query.hits import Hits

_ALIGNED_AT_ONCE = 10_000
_WIDEST_NODE = 24
_NARROWEST_CONTEXT = 12


def summary(hits: Hits) -> tuple[str, str]:
    """The number of the hits in words, and their rate. Both say what a sample has done."""
    samples, rate = hits._found.samples, f"{hits.per_million:,.2f} per million"
    if not samples:
        return counted(len(hits), "hit"), rate
    drawn = f"{samples[-1].size:,} of {samples[0].total:,}"
    if hits._found.unsampled == samples[0].total:
        return f"{drawn} hits", rate
    return f"{counted(len(hits), 'hit')} in a sample of {drawn}", f"about {rate}"


def reference(line: Line) -> str:
    """The chosen reference fields, or else the text's id and the speaker."""
    values = line.references.values() or (line.fields["id"], line.turn.get("who"))
    return " · ".join(filter(None, values))


def citation(line: Line, corpus: str) -> str:
    """A line in quotation marks, with its source and its place in the corpus with this title."""
    fields = line.fields
    source = [fields.get("author"), fields.get("title"), fields.get("date") or fields.get("year")]
    source.append(line.turn.get("who") and f"speaker {line.turn['who']}")
    source += [value for value in line.references.values() if value != fields["id"]]
    place = f"{corpus}, text {fields['id']}, token {line.offset + 1}"
    parts = ", ".join(dict.fromkeys(filter(None, source))), place, fields.get("url")
    quotation = _joined(line, str(line.left), str(line.node), str(line.right))
    return f"“{quotation}” ({'; '.join(filter(None, parts))})"


def table_rows(
    lines: Iterable[Line],
    attributes: Sequence[str],
    structures: Mapping[str, Sequence[str]],
    references: Sequence[str] = (),
    *,
    with_labels: bool = False,
    translations: Sequence[str] = (),
) -> Iterator[list[object]]:
    """A heading, then a row a line, with the node's attributes and the text's and turn's fields."""
    attributes = [name for name in attributes if name != "word"]
    fields, turn = [name for name in structures["text"] if name != "id"], structures.get("u", ())
    heading = ["id", "first", "last", "left", "node", "right", *attributes]
    heading += [f"text_{name}" if name in heading else name for name in fields]
    heading += [f"u_{name}" for name in turn]
    references = [name for name in references if name not in heading]
    yield [
        *heading,
        *references,
        *["line_labels" if "labels" in heading else "labels"] * with_labels,
        *(f"{kind}_{code}" for code in translations for kind in ("translation", "linked")),
    ]
    for line in lines:
        yield [
            *(line.fields["id"], line.first, line.last),
            *map(str, (line.left, line.node, line.right)),
            *(" ".join(line.node.columns[name]) for name in attributes),
            *(line.fields.get(name, "") for name in fields),
            *(line.turn.get(name, "") for name in turn),
            *(line.references[name] for name in references),
            *["; ".join(line.labels)] * with_labels,
            *(cell for code in translations for cell in _translated(line.translations.get(code))),
        ]


def _translated(translation: Translation | None) -> tuple[str, str]:
    return (str(translation), " ".join(linked_words(translation))) if translation else ("", "")


def linked_words(translation: Translation) -> list[str]:
    return [translation.passage.columns["word"][at] for at in translation.marked]


def marked(translation: Translation) -> str:
    """A translation as running text, with the hit's linked words in angle brackets."""
    shown = list(translation.passage.shown)
    for at in translation.marked:
        shown[at] = shown[at] and f"<{shown[at]}>"
    return one_line(str(replace(translation.passage, written=shown)))


def save_rows(path: Path, rows: Iterator[Sequence[object]], count: int) -> None:
    """Write a heading and so many rows after it. What xlsx cannot hold is refused at once."""
    from corpusmith.text.tables import write_table
    from corpusmith.text.workbooks import check_rows

    if path.suffix.lower() == ".xlsx":
        check_rows(count + 1)
    write_table(path, list(map(str, next(rows))), rows)


def as_record(line: Line) -> dict[str, object]:
    """What JSON can hold. ``tokens`` are those of the node."""
    columns = line.node.columns
    nodes = [{"token": place, "label": label} for place, label in sorted(line.nodes.items())]
    translations = {
        code: {"text": str(own), "linked": linked_words(own)}
        for code, own in line.translations.items()
    }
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
        "labels": list(line.labels),
        "references": dict(line.references),
        **({"translations": translations} if translations else {}),
        **({"nodes": nodes} if nodes else {}),
    }


def running(line: Line, shown: Sequence[str], under_all: bool) -> str:
    """A line as running text after its reference, with the hit in angle brackets."""
    start, left, node, right = _cells(line, shown, under_all)
    text = f"{left} <{node}> {right}".strip() if shown else _joined(line, left, f"<{node}>", right)
    return one_line(f"{start}  {text}")


def aligned(
    lines: Iterable[Line], shown: Sequence[str], columns: int | None, under_all: bool = False
) -> Iterator[str]:
    """Lines whose nodes start one under the other; cut to so many columns, if there is a limit."""
    cells = ([one_line(cell) for cell in _cells(line, shown, under_all)] for line in lines)
    label_width = left_width = node_width = 0
    while batch := list(islice(cells, _ALIGNED_AT_ONCE)):
        labels, lefts, nodes, _ = (
            max(map(display_width, side)) for side in zip(*batch, strict=True)
        )
        label_width = max(label_width, labels)
        left_width, node_width = max(left_width, lefts), max(node_width, min(nodes, _WIDEST_NODE))
        if columns is not None:
            room = max(columns - label_width - node_width - 6, 2 * _NARROWEST_CONTEXT)
            left_width = min(left_width, room // 2)
        for label, left, node, right in batch:
            left = _cut(left[::-1], left_width)[::-1]
            start = f"{label}{_gap(label, label_width)}  {_gap(left, left_width)}{left}  "
            start += f"{node}{_gap(node, node_width)}  "
            if columns is not None:
                right = _cut(right, max(columns - display_width(start), _NARROWEST_CONTEXT))
            yield (start + right).rstrip()


def _cells(line: Line, shown: Sequence[str], under_all: bool) -> tuple[str, ...]:
    start = reference(line) + "".join(f" [{label}]" for label in line.labels)
    left, right = (_annotated(side, shown if under_all else ()) for side in (line.left, line.right))
    return start, left, _annotated(line.node, shown), right


def _joined(line: Line, left: str, node: str, right: str) -> str:
    """The three parts of a line, with the spaces that the text has between them."""
    before, after = (" " * any(passage.spaces[-1:]) for passage in (line.left, line.node))
    return f"{left}{before}{node}{after}{right}".strip()


def _annotated(node: Passage, shown: Sequence[str]) -> str:
    if not shown:
        return str(node)
    tokens = zip(*(node.columns[name] for name in dict.fromkeys(["word", *shown])), strict=True)
    return " ".join(map("/".join, tokens))


def one_line(text: str) -> str:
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
