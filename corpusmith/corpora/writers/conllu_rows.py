"""The token lines of a text in CoNLL-U. Attributes that have no column there go into MISC."""

import re
from collections.abc import Iterator, Sequence

from corpusmith.core.document import MISSING, Document, Span
from corpusmith.core.written_tokens import FORM, WRITTEN
from corpusmith.corpora.conllu_tokens import (
    NO_SPACE,
    STANDARD_COLUMNS,
    Position,
    as_lines,
    misc_cell,
    misc_key,
    stored_misc,
)
from corpusmith.corpora.key_values import decode_value, encode_name, encode_value
from corpusmith.text.conllu import ConlluRow
from corpusmith.text.conllu_lines import LINES, PARTS, decode_lines

_SET = re.compile(r"\|(?!_\|\Z)(.+\|)?", re.DOTALL)
_HEAD = re.compile(r"[0-9]+|_")
_CELL = re.compile(r"\S([^\t\n\r]*\S)?")


class TokenLines:
    """Lays out one text's tokens a column at a time; each distinct value is rendered once.

    Only in a text that ``declares_columns`` does a key in MISC name a column, so only there must
    a treebank's own item with such a key be escaped.
    """

    def __init__(
        self, document: Document, bounds: Sequence[tuple[int, int]], declares_columns: bool = True
    ) -> None:
        self._document, self._glued = document, set(document.glued)
        self._declares_columns = declares_columns
        self.sets = [name for name in ("feats",) if _is_set(document.columns.get(name, ()))]
        """The columns whose values are written ``|a|b|``, as CWB has them and CoNLL-U does not."""
        self._kept = _kept_lines(document.columns.get(LINES, ()))
        self.has_divided_positions = any(
            "-" in line.id for lines in self._kept.values() for line in lines
        )
        self.ranges = {} if self.has_divided_positions else _ranges(document, bounds, self._glued)
        """By their starts, the written tokens that a range over their words gives in full."""
        self.in_misc: list[str] = []
        """The columns that have values there."""
        self._rows = self._without_numbers()

    @property
    def has_empty_nodes_or_parts(self) -> bool:
        return bool(self._kept)

    def sentence(self, start: int, end: int) -> Iterator[str]:
        rows = [f"{number}\t{row}" for number, row in enumerate(self._rows[start:end], 1)]
        if not self._kept and not self.ranges:
            yield from rows
            return
        groups = [[row] for row in rows]
        if not self._kept.keys().isdisjoint(range(start, end)):
            positions = [
                Position(ConlluRow._make(row.split("\t")), self._kept.get(at, ()))
                for at, row in enumerate(rows, start)
            ]
            groups = [list(map("\t".join, lines)) for lines in as_lines(positions)]
        for at, lines in enumerate(groups, start):
            if span := self.ranges.get(at):
                # Only the empty nodes 0.1, 0.2 and so on come before a range and its first word.
                leading = sum(line.startswith("0.") for line in lines)
                lines.insert(leading, self._range_line(span, at - start + 1))
            yield from lines

    def _range_line(self, span: Span, first: int) -> str:
        values = span.attributes
        row = ConlluRow(
            f"{first}-{first + span.end - span.start - 1}",
            values[FORM],
            feats=values.get("feats", MISSING),
            misc=misc_cell(values.get("misc", MISSING), span.end - 1 in self._glued),
        )
        return "\t".join(row)

    def _without_numbers(self) -> list[str]:
        document = self._document
        rest = {name: values for name, values in document.columns.items() if name != "word"}
        absent = [MISSING] * len(document.words)
        for name in self.sets:
            rest[name] = [value[1:-1] or MISSING for value in rest[name]]
        for name in rest.keys() & {LINES, PARTS} if self._kept else ():
            rest[name] = [MISSING if at in self._kept else v for at, v in enumerate(rest[name])]
        # An imported column that is called "head" may hold anything.
        has_heads = all(map(_HEAD.fullmatch, set(rest.get("head", ()))))
        cells = [
            rest.pop(name, absent) if name != "head" or has_heads else absent
            for name in STANDARD_COLUMNS
        ]
        return list(map("\t".join, zip(document.words, *cells, self._misc(rest), strict=True)))

    def _misc(self, columns: dict[str, Sequence[str]]) -> list[str]:
        length = len(self._document.words)
        inner = {at for span in self.ranges.values() for at in range(span.start, span.end)}
        glued = self._glued - inner
        own = list(columns.pop("misc", [MISSING] * length))
        if unfit := self._unfit(own, glued, inner, has_others=bool(self._filled(columns))):
            columns["misc"] = [value if at in unfit else MISSING for at, value in enumerate(own)]
            own = [MISSING if at in unfit else value for at, value in enumerate(own)]
        self.in_misc = self._filled(columns)
        if not self.in_misc:
            cells = {value: misc_cell(value, is_glued=True) for value in {own[at] for at in glued}}
            return [cells[value] if at in glued else value for at, value in enumerate(own)]
        items = [self._items(name, columns[name]) for name in self.in_misc]
        misc = ["".join(found)[1:] for found in zip(*items, strict=True)]
        for at, value in enumerate(own):
            if not misc[at]:
                misc[at] = misc_cell(value, is_glued=True) if at in glued else value
            elif value != MISSING or at in glued:
                misc[at] += f"|{value}" * (value != MISSING) + f"|{NO_SPACE}" * (at in glued)
        return misc

    @staticmethod
    def _filled(columns: dict[str, Sequence[str]]) -> list[str]:
        return [name for name, values in columns.items() if any(v != MISSING for v in values)]

    def _unfit(
        self, own: list[str], glued: set[int], inner: set[int], has_others: bool
    ) -> set[int]:
        """The positions whose ``misc`` would not read back as it is, and has to be escaped."""
        columns = self._document.columns if self._declares_columns else {}
        keys = {*columns, *(misc_key(name, columns) for name in columns)}
        clashing, spacing = set(), set()
        for value in set(own) - {MISSING}:
            items = value.split("|")
            if any(decode_value(item.partition("=")[0]) in keys for item in items):
                clashing.add(value)
            elif NO_SPACE in items:
                spacing.add(value)
        if not clashing and not spacing:
            return set()
        unfit = {at for at, value in enumerate(own) if value in clashing}
        for at in (at for at, value in enumerate(own) if value in spacing):
            if has_others or not (at in inner or (at in glued and stored_misc(own[at]) == own[at])):
                unfit.add(at)
        return unfit

    def _items(self, column: str, values: Sequence[str]) -> list[str]:
        label = encode_name(misc_key(column, self._document.columns))
        items = {value: f"|{label}={encode_value(value)}" for value in set(values)}
        items[MISSING] = ""
        return [items[value] for value in values]


def _kept_lines(values: Sequence[str]) -> dict[int, list[ConlluRow]]:
    found = ((at, decode_lines(value)) for at, value in enumerate(values) if value != MISSING)
    return {at: lines for at, lines in found if lines}


def _ranges(
    document: Document, bounds: Sequence[tuple[int, int]], glued: set[int]
) -> dict[int, Span]:
    ranges: dict[int, Span] = {}
    ends, reached = {end for _, end in bounds}, 0
    for span in document.spans.get(WRITTEN, ()):
        inner = range(span.start + 1, span.end)
        is_one_token = inner and all(at - 1 in glued and at not in ends for at in inner)
        fits = span.attributes.keys() - {"feats", "misc"} == {FORM}
        has_cells = all(map(_CELL.fullmatch, span.attributes.values()))
        if is_one_token and fits and has_cells and span.start >= reached:
            ranges[span.start], reached = span, span.end
    return ranges


def _is_set(values: Sequence[str]) -> bool:
    return bool(values) and all(map(_SET.fullmatch, values))
