"""Concordance lines: a hit with its context, its text and its speaker's turn."""

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

import numpy as np

from corpusmith.core.errors import UsageError
from corpusmith.query.concordance.written_forms import as_written
from corpusmith.query.cqp.syntax import MARKS, TARGET, TEXT, TURN, Attribute
from corpusmith.query.match_set import MatchSet
from corpusmith.query.matching.matches import Matches
from corpusmith.query.positions import Ints, bounds_of, rank
from corpusmith.query.regions import Regions
from corpusmith.query.visible.search_context import SearchContext
from corpusmith.query.visible.segment import VisibleSegment

DEFAULT_CONTEXT = 8
WIDEST_CONTEXT = 1000
_LINES_AT_ONCE = 5000
_TOKENS_AT_ONCE = 100_000


@dataclass(frozen=True, slots=True)
class Passage:
    """Some tokens in a row. ``str`` gives them as they were written."""

    columns: Mapping[str, Sequence[str]]
    """The tokens' values, by attribute."""
    spaces: Sequence[bool]
    """Whether a space follows each token."""
    written: Sequence[str] | None = None
    """What stands in the text for each token, where that is not its ``word``."""

    @property
    def shown(self) -> Sequence[str]:
        """Each token as the text has it; empty for a part of a word that a neighbour shows."""
        return self.columns["word"] if self.written is None else self.written

    def __len__(self) -> int:
        return len(self.spaces)

    def __str__(self) -> str:
        pairs = zip(self.shown, self.spaces, strict=True)
        pieces = [f"{word} " if spaced else word for word, spaced in pairs if word]
        return "".join(pieces).removesuffix(" ")


@dataclass(frozen=True, slots=True)
class Translation:
    """What translates the sentences of a hit. ``str`` gives it as it was written."""

    passage: Passage
    marked: tuple[int, ...]
    """The places in the passage of the words that are linked to the hit."""
    text: int
    """The number of the translated text in the corpus of its language."""

    def __str__(self) -> str:
        return str(self.passage)


@dataclass(frozen=True, slots=True)
class Line:
    """One hit with the context on either side of it."""

    left: Passage
    node: Passage
    right: Passage
    first: int
    last: int
    """The corpus positions of the hit's first and last token."""
    target: int | None
    """The corpus position of the token marked ``@``."""
    text: int
    """The text's number in the store."""
    offset: int
    """The position of the hit's first token in its text."""
    fields: Mapping[str, str]
    """The text's fields, always with ``id``."""
    turn: Mapping[str, str]
    """``who``, ``start``, ``end`` and the speaker's fields; empty outside a transcript."""
    is_restricted: bool
    """The text is cleared for concordances only, so context and node have been kept short."""
    labels: tuple[str, ...] = ()
    """The labels that editors have given to this line."""
    references: Mapping[str, str] = field(default_factory=dict)
    """The reference fields that were asked for, with their values at the hit's first token."""
    nodes: Mapping[int, str] = field(default_factory=dict)
    """Of a tree query: the places in ``node`` of the words that it names, with their labels."""
    translations: Mapping[str, Translation] = field(default_factory=dict)
    """By language."""


Finish = Callable[[SearchContext, Iterator[Line], VisibleSegment, Matches], Iterator[Line]]
"""Adds to the lines of some matches in one segment."""


def sentence_context(structures: Container[str]) -> int | str:
    """The context of a sentence view; in a corpus without sentences, the next best."""
    return next((name for name in ("s", TURN, "p") if name in structures), 4 * DEFAULT_CONTEXT)


def narrowed(line: Line, tokens: int) -> Line:
    """With at most so many tokens on each side."""
    if line.translations:
        cut = {code: _around_mark(own, tokens) for code, own in line.translations.items()}
        line = replace(line, translations=cut)
    if max(len(line.left), len(line.right)) <= tokens:
        return line
    left = _part(line.left, slice(max(len(line.left) - tokens, 0), None))
    return replace(line, left=left, right=_part(line.right, slice(tokens)))


def _around_mark(translation: Translation, tokens: int) -> Translation:
    """As long as a line may be, and about its first marked word."""
    length, centre = 2 * tokens + 1, next(iter(translation.marked), 0)
    start = max(min(centre - tokens, len(translation.passage) - length), 0)
    marked = tuple(at - start for at in translation.marked if at < start + length)
    passage = _part(translation.passage, slice(start, start + length))
    return replace(translation, passage=passage, marked=marked)


def _part(passage: Passage, part: slice) -> Passage:
    columns = {name: values[part] for name, values in passage.columns.items()}
    return Passage(columns, passage.spaces[part], passage.written and passage.written[part])


def concordance(
    found: MatchSet,
    wanted: range,
    context: int | str,
    attributes: Sequence[str] | None,
    references: Sequence[str] = (),
    finish: Finish | None = None,
) -> Iterator[Line]:
    """Checks its arguments at once, and makes the lines as they are drawn."""
    catalogue = found.context.catalogue
    if isinstance(context, str):
        context = catalogue.structure(context)
    elif not 0 <= context <= WIDEST_CONTEXT:
        raise UsageError(f"A context has from 0 to {WIDEST_CONTEXT:,} tokens on each side.")
    names = catalogue.attributes if attributes is None else dict.fromkeys(["word", *attributes])
    columns = {name: catalogue.token_attribute(name) for name in names}
    fields = {name: catalogue.find_field(name) or catalogue.resolve(name) for name in references}
    if tokens := [name for name, attribute in fields.items() if attribute.structure is None]:
        raise UsageError(f'"{tokens[0]}" is an attribute of tokens. A reference is a field.')
    return _lines(found, wanted, context, columns, fields, finish)


def _lines(
    found: MatchSet,
    wanted: range,
    context: int | str,
    attributes: Mapping[str, Attribute],
    references: Mapping[str, Attribute],
    finish: Finish | None,
) -> Iterator[Line]:
    for low in wanted[::_LINES_AT_ONCE]:
        numbers = np.arange(low, min(low + _LINES_AT_ONCE, wanted.stop))
        numbers = numbers if found.order is None else found.order[numbers]
        owners = rank(found.bounds, numbers) - 1
        sources = {}
        for owner in set(owners.tolist()):
            matches = found.parts[owner].only(numbers[owners == owner] - found.bounds[owner])
            visible = found.context.scopes[owner].visible
            lines = _segment_lines(found.context, visible, matches, context, attributes)
            lines = finish(found.context, lines, visible, matches) if finish else lines
            sources[owner] = (
                _referenced(lines, visible, matches, references) if references else lines
            )
        yield from (next(sources[owner]) for owner in owners.tolist())


def _referenced(
    lines: Iterator[Line],
    visible: VisibleSegment,
    matches: Matches,
    references: Mapping[str, Attribute],
) -> Iterator[Line]:
    structures = {attribute.structure or TEXT for attribute in references.values()} - {TEXT, TURN}
    holders = {name: visible.spans(name).regions.holder(matches.firsts) for name in structures}
    for number, line in enumerate(lines):
        known = {TEXT: line.fields, TURN: line.turn}
        for structure, spans in holders.items():
            # A span's attributes may hold running text, such as a sentence's translation.
            if spans[number] >= 0 and not line.is_restricted:
                known[structure] = visible.span_attributes(structure, int(spans[number]))
        values = {
            name: known.get(attribute.structure or TEXT, {}).get(attribute.name, "")
            for name, attribute in references.items()
        }
        yield replace(line, references=values)


def _segment_lines(
    search_context: SearchContext,
    visible: VisibleSegment,
    matches: Matches,
    context: int | str,
    attributes: Mapping[str, Attribute],
) -> Iterator[Line]:
    rows = visible.rows_at(matches.firsts)
    texts, restricted = visible.segment.texts[rows], visible.is_restricted[rows]
    most = np.where(restricted, search_context.settings.short_context, WIDEST_CONTEXT)
    firsts = matches.firsts.astype(np.int64)
    afters = np.where(restricted, np.minimum(matches.lasts + 1, firsts + most), matches.lasts + 1)
    # Of a hit outside the part that may be shown, nothing is left.
    afters = np.minimum(afters, np.maximum(visible.quotable.reach(firsts), firsts))
    starts, ends = _context(visible, firsts, afters, context, most)
    targets = matches.marked(TARGET)
    fields_of, turn_of = (
        cache(search_context.view.fields_of),
        cache(partial(visible.span_attributes, TURN)),
    )
    facts = zip(
        visible.in_corpus(firsts).tolist(),
        visible.in_corpus(matches.lasts).tolist(),
        np.where(targets < 0, -1, visible.in_corpus(targets)).tolist(),
        texts.tolist(),
        (firsts - visible.segment.bounds[rows]).tolist(),
        visible.spans(TURN).regions.holder(firsts).tolist(),
        restricted.tolist(),
        search_context.labels(visible).names_of(matches),
        _tree_nodes(matches, afters),
        strict=True,
    )
    parts = passages(visible, Regions(starts, ends), firsts, afters, attributes)
    for (left, node, right), (
        first,
        last,
        target,
        text,
        offset,
        turn,
        is_restricted,
        labels,
        nodes,
    ) in zip(parts, facts, strict=True):
        yield Line(
            left,
            node,
            right,
            first=first,
            last=last,
            target=target if target >= 0 else None,
            text=text,
            offset=offset,
            fields=fields_of(text),
            turn=turn_of(turn) if turn >= 0 else {},
            is_restricted=is_restricted,
            labels=labels,
            nodes=nodes,
        )


def _tree_nodes(matches: Matches, afters: Ints) -> list[dict[int, str]]:
    nodes: list[dict[int, str]] = [{} for _ in range(len(matches))]
    if matches.marks.keys() - set(MARKS):
        for name, positions in matches.marks.items():
            places = (positions - matches.firsts).tolist()
            for number in np.flatnonzero(positions < afters).tolist():
                nodes[number][places[number]] = "" if name.startswith("#") else name
    return nodes


def _context(
    visible: VisibleSegment, firsts: Ints, afters: Ints, context: int | str, most: Ints
) -> tuple[Ints, Ints]:
    starts, ends = visible.quotable.around(firsts)
    if isinstance(context, str):
        regions = visible.spans(context).regions
        starts = np.maximum(starts, regions.around(firsts)[0])
        ends = np.clip(regions.around(afters - 1)[1], afters, ends)
    else:
        most = np.minimum(most, context)
    return np.maximum(starts, firsts - most), np.minimum(ends, afters + most)


def passages(
    visible: VisibleSegment,
    lines: Regions,
    firsts: Ints,
    afters: Ints,
    attributes: Mapping[str, Attribute],
) -> Iterator[tuple[Passage, Passage, Passage]]:
    """Each of the ``lines``, cut into three at its first token and at the one after its last."""
    cuts = zip((firsts - lines.starts).tolist(), (afters - lines.starts).tolist(), strict=True)
    for batch in lines.batches(_TOKENS_AT_ONCE):
        positions = batch.tokens()
        spaces = (~visible.segment.glued(positions)).tolist()
        columns = {}
        for name, attribute in attributes.items():
            column = visible.lookup(attribute).column
            columns[name] = column.lexicon.values(column.ids_at(positions))
        bounds = bounds_of(batch.ends - batch.starts).tolist()
        extents = zip(bounds, bounds[1:], batch.starts.tolist(), cuts, strict=False)
        for start, end, position, (first, after) in extents:
            words = columns["word"][start:end]
            shown, spaces[start:end] = as_written(
                visible, position, words, spaces[start:end], first
            )
            parts = (
                slice(start, start + first),
                slice(start + first, start + after),
                slice(start + after, end),
            )
            left, node, right = (
                Passage(
                    {name: values[part] for name, values in columns.items()},
                    spaces[part],
                    shown and shown[part.start - start : part.stop - start],
                )
                for part in parts
            )
            yield left, node, right
