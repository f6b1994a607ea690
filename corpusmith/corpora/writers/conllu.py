"""CoNLL-U. Other token attributes go into MISC, and fields and structures into comments.

A divided written token is a multiword token.
"""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from corpusmith.core.document import MISSING, Document, Span
from corpusmith.core.written_tokens import FORM, WRITTEN
from corpusmith.corpora.attribute_names import one_line
from corpusmith.corpora.key_values import (
    RANGES_VERSION,
    VERSION,
    encode_name,
    encode_pairs,
    encode_text,
    encode_value,
)
from corpusmith.corpora.writers.export_set import ExportSet
from corpusmith.text.conllu import ConlluRow

_STANDARD = ConlluRow._fields[2:-1]
_SET = re.compile(r"\|(?!_\|\Z)(.+\|)?", re.DOTALL)
_HEAD = re.compile(r"[0-9]+|_")
_CELL = re.compile(r"\S([^\t\n\r]*\S)?")


def write_conllu(export_set: ExportSet) -> Iterator[str]:
    for number, entry in enumerate(export_set.entries, 1):
        yield _text(entry.document, number)


def _text(document: Document, number: int) -> str:
    sets = [name for name in ("feats",) if _is_set(document.columns.get(name, ()))]
    bounds, glued = list(document.sentences()), set(document.glued)
    ranges = _ranges(document, bounds, glued)
    in_ranges = {at for span in ranges.values() for at in range(span.start, span.end)}
    rows = _rows(replace(document, glued=sorted(glued - in_ranges)), sets)
    sentences, comments = _spans(document, bounds, ranges)
    paragraphs = {span.start for span in document.spans.get("p", ())}
    lines = _text_comments(document, sets, RANGES_VERSION if ranges else VERSION)
    for index, (start, end) in enumerate(bounds):
        sentence = sentences.get(start)
        name = one_line(sentence.attributes.get("id", "")) if sentence else ""
        lines += ["# newpar"] if start in paragraphs else []
        lines.append(f"# sent_id = {name or f't{number}-s{index + 1}'}")
        lines.append(f"# text = {one_line(document.text_between(start, end))}")
        if sentence is None:
            lines.append("# corpusmith::unsegmented")
        elif sentence.attributes:
            lines.append(f"# corpusmith::s = {encode_pairs(sentence.attributes)}")
        lines += comments.get(start, ())
        for word, position in enumerate(range(start, end), 1):
            if position in ranges:
                lines.append(_range_row(ranges[position], word, glued))
            lines.append(f"{word}\t{rows[position]}")
        lines.append("")
    return "\n".join(lines) + "\n"


def _ranges(document: Document, bounds: list[tuple[int, int]], glued: set[int]) -> dict[int, Span]:
    """By their starts, the written tokens that a range gives in full. Others become comments."""
    ranges: dict[int, Span] = {}
    ends, reached = {end for _, end in bounds}, 0
    for span in document.spans.get(WRITTEN, ()):
        inner = range(span.start + 1, span.end)
        is_one_token = inner and all(at - 1 in glued and at not in ends for at in inner)
        fits = span.attributes.keys() - {"misc"} == {FORM}
        has_cells = all(map(_CELL.fullmatch, span.attributes.values()))
        if is_one_token and fits and has_cells and span.start >= reached:
            ranges[span.start], reached = span, span.end
    return ranges


def _range_row(span: Span, first: int, glued: set[int]) -> str:
    items = [span.attributes.get("misc"), "SpaceAfter=No" if span.end - 1 in glued else None]
    misc = "|".join(filter(None, items)) or MISSING
    last = first + span.end - span.start - 1
    return "\t".join(ConlluRow(f"{first}-{last}", span.attributes[FORM], misc=misc))


def _is_set(values: Sequence[str]) -> bool:
    """Whether the values are written ``|a|b|``, as CWB has them and CoNLL-U does not."""
    return bool(values) and all(map(_SET.fullmatch, values))


def _text_comments(document: Document, sets: list[str], version: int) -> list[str]:
    fields = dict(document.fields)
    name = encode_text(fields.pop("id", ""))
    columns = (encode_name(column) + "|" * (column in sets) for column in document.columns)
    return [
        f"# newdoc id = {name}" if name else "# newdoc",
        f"# corpusmith::version = {version}",
        f"# corpusmith::columns = {' '.join(columns)}",
        *(f"# meta::{encode_name(key)} = {encode_text(value)}" for key, value in fields.items()),
    ]


def _rows(document: Document, sets: list[str]) -> list[str]:
    """Each token's line without its number."""
    rest = {name: values for name, values in document.columns.items() if name != "word"}
    absent = [MISSING] * len(document.words)
    for name in sets:
        rest[name] = [value[1:-1] or MISSING for value in rest[name]]
    # An imported column that is called "head" may hold anything.
    has_heads = all(map(_HEAD.fullmatch, set(rest.get("head", ()))))
    cells = [
        rest.pop(name, absent) if name != "head" or has_heads else absent for name in _STANDARD
    ]
    items = [_items(name, values) for name, values in rest.items()]
    spaces = [""] * len(absent)
    for position in document.glued:
        spaces[position] = "|SpaceAfter=No"
    misc = ["".join(found)[1:] or MISSING for found in zip(*items, spaces, strict=True)]
    return list(map("\t".join, zip(document.words, *cells, misc, strict=True)))


def _items(column: str, values: Sequence[str]) -> list[str]:
    label = encode_name(column)
    items = {value: f"|{label}={encode_value(value)}" for value in set(values)}
    if column == "misc":
        items.update({value: f"|{value}" for value in items if _is_ordinary_misc(value)})
    items[MISSING] = ""
    return [items[value] for value in values]


def _is_ordinary_misc(value: str) -> bool:
    """Whether it can stand as it is, and be told from the columns, whose names are lower-case."""
    return all(item[:1].isupper() and item != "SpaceAfter=No" for item in value.split("|"))


def _spans(
    document: Document, bounds: list[tuple[int, int]], ranges: dict[int, Span]
) -> tuple[dict[int, Span], dict[int, list[str]]]:
    """By a sentence's start: the span that it is, and comments for the others that start in it."""
    starts = [start for start, _ in bounds]
    exact = set(bounds)
    sentences: dict[int, Span] = {}
    comments: dict[int, list[str]] = defaultdict(list)
    for name, spans in document.spans.items():
        for span in spans:
            if name == "s" and (span.start, span.end) in exact and span.start not in sentences:
                sentences[span.start] = span
                continue
            if name == WRITTEN and ranges.get(span.start) is span:
                continue
            start = starts[bisect_right(starts, span.start) - 1]
            place = f"{encode_name(name)} {span.start - start} {span.end - span.start}"
            comment = f"# corpusmith::span = {place} {encode_pairs(span.attributes)}"
            comments[start].append(comment.rstrip())
    return sentences, comments
