"""Vertical files: for CWB, for Sketch Engine, or in the form that ``add`` reads back whole."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from corpusmith.core.document import MISSING, Document, Span
from corpusmith.corpora.readers.span_collector import RANKS
from corpusmith.corpora.writers.export_set import ExportSet
from corpusmith.corpora.writers.nesting import innermost, with_depths
from corpusmith.corpora.writers.registries import cwb_registry, manatee_registry
from corpusmith.corpora.writers.rewordings import as_comments, rewordings
from corpusmith.corpora.writers.tei_body import EVENTS
from corpusmith.corpora.writers.vertical_dialects import CWB, OWN, SKETCH, Dialect, on_one_line
from corpusmith.corpora.writers.vertical_names import Structure, VerticalNames

_CLOSE, _GLUE, _EMPTY_BLOCK, _OPEN, _EMPTY = range(5)
_MOST_BYTES_A_CHARACTER = 6
"""Of ``&quot;``."""

_FOR_A_PROGRAM = (
    "Some searches of this vertical would go wrong in CWB or Sketch Engine. To index it there, "
    "export it with --for cwb or --for sketch."
)

_Tag = tuple[int, int, int, int, int, str]
"""A position, four more sort keys, and the line."""


class VerticalWriter:
    """Remembers the structures that it has written, which the registries must then declare."""

    def __init__(self, export_set: ExportSet, dialect: Dialect = OWN) -> None:
        self._export_set, self._dialect = export_set, dialect
        self._columns = list(export_set.columns())
        self._names = VerticalNames(dialect)
        for name in self._columns:
            self._names.add_column(name)
        self._nested = export_set.nested() if dialect is CWB else ()
        self._shortened: Counter[str] = Counter()
        self._left_out: Counter[str] = Counter()
        self._events: dict[str, None] = {}
        """The structures with events, which for CWB are given a token."""
        self._has_empty = False

    def write(self) -> Iterator[str]:
        if self._dialect is not SKETCH:
            yield f"<!-- #vrt positional-attributes: {' '.join(self._names.columns)} -->\n"
        for entry in self._export_set.entries:
            yield self._text(entry.document)
        self._tell_changes()

    def registries(self, file_name: str) -> dict[str, str]:
        """Each registry's suffix and content, once the vertical has been written."""
        dialect = self._dialect
        advice = list(as_comments(rewordings(dialect, self._names, self._events), dialect.program))
        given = self._export_set, self._names, file_name, advice
        found = {".registry": cwb_registry(*given)} if dialect is not SKETCH else {}
        if dialect is not CWB:
            found[".regi"] = manatee_registry(*given, has_entities=dialect is OWN)
        return found

    def _text(self, document: Document) -> str:
        rows = zip(*(self._column(document, name) for name in self._columns), strict=True)
        lines = self._dialect.lines("\n".join(map("\t".join, rows))).split("\n")
        out = [f"<text{self._attributes(self._names.text, document.fields)}>"]
        done = 0
        for position, *_, tag in sorted(self._tags(document)):
            out += lines[done:position]
            out.append(tag)
            done = position
        return "\n".join([*out, *lines[done:], "</text>\n"])

    def _column(self, document: Document, name: str) -> Sequence[str]:
        values = document.columns.get(name) or [MISSING] * len(document.words)
        if self._dialect is OWN:
            return values
        changed = {}
        for value in set(values):
            new = _as_set(value) if name == "feats" and self._dialect is CWB else value
            if (new := self._fitted(name, new, len(self._columns))) != value:
                changed[value] = new
        return [changed.get(value, value) for value in values] if changed else values

    def _tags(self, document: Document) -> Iterator[_Tag]:
        """At each position, inner spans close first and open last."""
        for position in document.glued:
            self._names.has_glue = True
            yield position + 1, _GLUE, 0, 0, 0, "<g/>"
        for rank, (given, spans) in enumerate(document.spans.items()):
            structure = self._names.structure(given)
            if self._dialect is not OWN:
                spans = self._regions(given, spans, len(document.words))
            if self._dialect is SKETCH and len({span.start for span in spans}) < len(spans):
                # Of two events in one place, Manatee keeps both only if they may nest.
                structure.depth = max(structure.depth, 1)
            if given in self._nested:
                yield from self._layer_tags(structure, spans, rank)
                spans = [Span(span.start, span.end) for span in spans]
            yield from self._span_tags(structure, spans, rank, is_block=given in RANKS)

    def _span_tags(
        self, structure: Structure, spans: Sequence[Span], rank: int, is_block: bool
    ) -> Iterator[_Tag]:
        name, empty = structure.name, _EMPTY_BLOCK if is_block else _EMPTY
        for number, (span, depth) in enumerate(with_depths(spans, is_block)):
            structure.depth = max(structure.depth, depth)
            start = f"<{name}{self._attributes(structure, span.attributes)}"
            if span.start < span.end:
                yield span.start, _OPEN, -span.end, rank, number, f"{start}>"
                yield span.end, _CLOSE, -span.start, -rank, -number, f"</{name}>"
                continue
            self._has_empty = True
            # CWB takes <pause/> for a start tag. But in a turn, <u> would end that turn.
            is_one_tag = self._dialect is SKETCH or (depth and is_block)
            end = "/>" if is_one_tag else f">\n</{name}>"
            yield span.start, empty, 0, rank, number, start + end

    def _layer_tags(self, structure: Structure, spans: Sequence[Span], rank: int) -> Iterator[_Tag]:
        """The attributes of a nested structure for CWB, each as structures of its own.

        Left to itself, CWB has the outermost value in ``div_type``. Here that is ``div_type0``, and
        ``div_type`` is the innermost, as in a query of the corpus.
        """
        structure.layered.update((name, None) for span in spans for name in span.attributes)
        levels = [(span, str(depth)) for span, depth in with_depths(spans, is_block=True)]
        for span, level in [*levels, *((span, "") for span in innermost(spans))]:
            for attribute in structure.layered:
                name = self._names.layer(structure, attribute, level)
                value = on_one_line(self._fitted(name, span.attributes.get(attribute, ""), 1))
                # The space keeps a last slash from being taken for that of an empty tag.
                yield span.start, _OPEN, -span.end, rank, len(spans), f"<{name} {value} >"
                yield span.end, _CLOSE, -span.start, -rank, -len(spans), f"</{name}>"

    def _regions(self, name: str, spans: Sequence[Span], length: int) -> Sequence[Span]:
        """The spans as the program can hold them.

        A turn or paragraph with no words is left out: CWB ignores it, and Manatee would give its
        attributes to the token before. CWB has no events either, so each is given the token after
        it, and ``<pause> []`` finds what it does here.
        """
        regions = [span for span in spans if span.start < span.end]
        if len(regions) == len(spans):
            return spans
        if self._dialect is SKETCH and name not in RANKS:
            self._events[name] = None
            return spans
        if name in EVENTS or not (regions or name in RANKS):
            events = (span for span in spans if span.start == span.end < length)
            regions += [Span(span.start, span.start + 1, span.attributes) for span in events]
            self._events[name] = None
        self._left_out[name] += len(spans) - len(regions)
        return sorted(regions, key=lambda span: (span.start, -span.end))

    def _attributes(self, structure: Structure, values: Mapping[str, str]) -> str:
        pairs = []
        for name, value in values.items():
            fitted = self._fitted(f"{structure.name}_{name}", value, len(values))
            spelled = self._names.attribute(structure, name)
            pairs.append(f' {spelled}="{self._dialect.value(fitted)}"')
        return "".join(pairs)

    def _fitted(self, name: str, value: str, on_line: int) -> str:
        """The value, or as much of it as fits when its line has ``on_line`` values."""
        dialect = self._dialect
        limit = dialect.longest_value
        share = dialect.longest_line // on_line - len(name) if dialect.longest_line else 0
        if not limit or len(value) * _MOST_BYTES_A_CHARACTER <= min(limit, share or limit):
            return value
        fitted = value.encode()[:limit].decode(errors="ignore")
        while share > 0 and (excess := len(dialect.value(fitted).encode()) - share) > 0:
            fitted = fitted[: -(excess // _MOST_BYTES_A_CHARACTER + 1)]
        if fitted != value:
            self._shortened[name] += 1
        return fitted

    def _needs_a_dialect(self) -> bool:
        names = self._names
        structures = [names.text, *names.structures.values()]
        used = [*names.columns, *(each.name for each in structures)]
        attributes = [name for each in structures for name in each.attributes.values()]
        is_reserved = any(name.lower() in CWB.keywords | SKETCH.keywords for name in used)
        is_foreign = any(SKETCH.name(name) != name for name in (*used, *attributes))
        is_nested = any(each.depth for each in structures)
        return self._has_empty or is_nested or is_reserved or is_foreign or "feats" in used

    def _tell_changes(self) -> None:
        program, names, note = self._dialect.program, self._names, self._export_set.note
        if not program:
            if self._needs_a_dialect():
                note(_FOR_A_PROGRAM)
            return
        if names.renamed:
            pairs = ", ".join(f"{old} is {new}" for old, new in names.renamed.items())
            note(f"Names that {program} cannot take were changed: {pairs}.")
        if self._shortened:
            note(f"Values too long for {program} were cut short in: {', '.join(self._shortened)}.")
        if left_out := +self._left_out:
            counts = ", ".join(f"{count:,} of <{name}>" for name, count in left_out.items())
            note(f"Structures with no words, which {program} cannot hold, were left out: {counts}.")
        if self._dialect is CWB:
            for remark in self._how_to_ask_cwb():
                note(remark)
        note(f"Some queries need other words in {program}. The registry file lists them.")

    def _how_to_ask_cwb(self) -> Iterator[str]:
        """What CWB cannot hold as the corpus does, and how queries are then to be worded."""
        structures = self._names.structures
        if events := [structures[name].name for name in self._events]:
            yield (
                f"CWB has no empty regions, so an event covers the token after it: "
                f"{', '.join(events)}. Search by the start tag, as in [] <{events[0]}> []."
            )
        for name in (each.name for each in structures.values() if each.depth):
            yield (
                f"In CWB, a <{name}> that lies in another is <{name}1>, and so on. "
                f"Search for (<{name}> | <{name}1>) []."
            )
        if "feats" in self._columns:
            yield (
                'In CWB, feats is a set between bars, so [feats="Case=Nom"] finds nothing. '
                'Search it as [feats contains "Case=Nom"].'
            )


def _as_set(features: str) -> str:
    """CQP's ``contains`` and ``matches`` need a bar at either end."""
    if features.startswith("|"):
        return features
    return "|" if features == MISSING else f"|{features}|"
