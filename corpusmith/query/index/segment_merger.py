"""The second half of indexing: drafts and older segments become one searchable segment.

Only the values that the remaining texts use are carried over, so a removed text leaves no trace.
One attribute is in memory at a time, beside the tokens' types.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np

from corpusmith.core.gc import keep_freed_memory
from corpusmith.core.language import Language
from corpusmith.core.portions import filled
from corpusmith.query.index.arrays import ArrayWriter, Key, writing_arrays
from corpusmith.query.index.column import Column
from corpusmith.query.index.heads import DISTANCES, HEAD, SENTENCE, head_distances
from corpusmith.query.index.lexicon import Lexicon, narrowest
from corpusmith.query.index.ordering import code_point_order
from corpusmith.query.index.segment import (
    SPAN_VALUES,
    TOKENS,
    TYPE_IDS,
    TYPES,
    Segment,
)
from corpusmith.query.index.segment_writer import write_spans, write_texts
from corpusmith.query.index.spellings import spellings
from corpusmith.query.index.token_types import TokenTypes
from corpusmith.query.index.variants import joined_ids
from corpusmith.query.positions import (
    POSITION,
    Ints,
    Mask,
    bounds_of,
    joined,
    run_starts,
    stable_order,
    windows,
)
from corpusmith.query.regions import Regions
from corpusmith.query.threads import in_threads

Pieces = list[tuple[int, Ints]]
"""Stretches of a source's ids or types, each with its place in the result."""

_PIECE = 1 << 22
"""Tokens that are worked on at a time."""
_TOKENS_BEFORE_COMPILING = 1_000_000


@dataclass(frozen=True)
class MergeJob:
    """The files that are to be merged into one segment at ``path``."""

    path: Path
    sources: Sequence[tuple[Path, Sequence[int]]]
    """Each file, with the ids of the texts to leave out."""
    language: Language


@dataclass(frozen=True)
class _Run:
    """Texts that are neighbours both in their source and in the result."""

    source: Segment
    first: int
    end: int

    def of(self, bounds: Ints) -> slice:
        return slice(int(bounds[self.first]), int(bounds[self.end]))


def merge(job: MergeJob) -> None:
    keep_freed_memory()
    runs = _runs([(Segment(path), removed) for path, removed in job.sources])
    sources = list(dict.fromkeys(run.source for run in runs))
    with writing_arrays(job.path, compresses=True) as writer:
        _write_texts(writer, runs)
        names = dict.fromkeys(name for source in sources for name in source.attributes)
        lexicons, types = _write_attributes(writer, runs, names)
        if types:
            types.sort()
        # Listing the positions needs no interpreter, and spelling the values needs little else.
        with ThreadPoolExecutor(1) as thread:
            spelt = thread.submit(spellings, lexicons, job.language)
            if types:
                _write_types(writer, types)
            for key, array in spelt.result().items():
                writer.add(key, array)
        del types, spelt
        for name in dict.fromkeys(name for source in sources for name in source.structures):
            _write_structure(writer, runs, name)


def _runs(sources: Sequence[tuple[Segment, Sequence[int]]]) -> list[_Run]:
    kept = [np.flatnonzero(~np.isin(source.texts, removed)) for source, removed in sources]
    texts = joined([source.texts[rows] for (source, _), rows in zip(sources, kept, strict=True)])
    order = np.argsort(texts)
    owners = np.repeat(np.arange(len(sources)), [len(rows) for rows in kept])[order]
    rows = joined(kept)[order]
    firsts = run_starts(owners, rows - np.arange(len(rows))).tolist()
    return [
        _Run(sources[owners[first]][0], int(rows[first]), int(rows[end - 1]) + 1)
        for first, end in pairwise([*firsts, len(rows)])
    ]


def _glued(runs: Sequence[_Run]) -> Ints:
    def glued(run: _Run) -> Ints:
        tokens = run.of(run.source.bounds)
        packed = run.source.file["texts", "glued"][tokens.start // 8 : tokens.stop // 8 + 1]
        bits = np.unpackbits(packed, bitorder="little")
        return bits[tokens.start % 8 :][: tokens.stop - tokens.start]

    return joined([glued(run) for run in runs])


def _write_texts(writer: ArrayWriter, runs: Sequence[_Run]) -> None:
    texts = joined([run.source.texts[run.first : run.end] for run in runs])
    digests = joined([run.source.digests[run.first : run.end] for run in runs])
    lengths = joined([run.source.lengths[run.first : run.end] for run in runs])
    write_texts(writer, texts, digests, lengths, _glued(runs))


def _write_attributes(
    writer: ArrayWriter, runs: Sequence[_Run], names: Iterable[str]
) -> tuple[dict[str, Lexicon], TokenTypes | None]:
    """All but the ids of the attributes that share types."""
    lexicons: dict[str, Lexicon] = {}
    types = None
    for name in names:
        key = (TOKENS, name)
        lexicon, ids = _unite(runs, partial(_token_column, name))
        if not len(lexicon):
            continue
        lexicons[name] = lexicon
        lexicon.write(writer, key)
        if name == "word":
            writer.add((*key, "joined ids"), joined_ids(lexicon, ids, _glued(runs)))
        if name == HEAD:
            sentences, _ = _spans(runs, SENTENCE)
            writer.add((*key, DISTANCES), head_distances(lexicon.values(), ids, sentences))
        if ids.itemsize > 1 and types is None:
            types = TokenTypes(name, ids, len(lexicon))
        elif not (ids.itemsize > 1 and types and types.take_in(name, ids)):
            _write_occurrences(writer, key, ids, len(lexicon))
        del ids
    return lexicons, types


def _token_column(name: str, source: Segment) -> tuple[Column, Ints]:
    return source.column(name), source.bounds


def _write_types(writer: ArrayWriter, types: TokenTypes) -> None:
    if len(types.ids) == 1:
        _write_occurrences(writer, (TOKENS, *types.ids), types.numbers, types.count)
        return
    for name, ids in types.ids.items():
        writer.add((TOKENS, name, TYPE_IDS), ids)
    _write_occurrences(writer, (TYPES,), types.numbers, types.count)


def _write_occurrences(writer: ArrayWriter, key: Key, numbers: Ints, kinds: int) -> None:
    writer.add((*key, "ids"), numbers)
    counts = np.zeros(kinds, np.int64)
    for low, high in windows(len(numbers), _PIECE):
        counts += np.bincount(numbers[low:high], minlength=kinds)
    totals = bounds_of(counts)
    writer.add((*key, "totals"), totals.astype(POSITION))
    if numbers.itemsize > 1:
        writer.add((*key, "postings"), _postings(numbers, totals))


def _spans(runs: Sequence[_Run], name: str) -> tuple[Regions, Ints]:
    """A structure's spans in the result, and how many of them each text has."""
    starts, ends, counts, size = [], [], [], 0
    for run in runs:
        structure, tokens = run.source.structure(name), run.of(run.source.bounds)
        spans = run.of(structure.firsts)
        starts.append(structure.starts[spans] + (size - tokens.start))
        ends.append(structure.ends[spans] + (size - tokens.start))
        counts.append(np.diff(structure.firsts[run.first : run.end + 1]))
        size += tokens.stop - tokens.start
    return Regions(joined(starts), joined(ends)), joined(counts)


def _write_structure(writer: ArrayWriter, runs: Sequence[_Run], name: str) -> None:
    spans, counts = _spans(runs, name)
    if not len(spans):
        return
    write_spans(writer, name, spans.starts, spans.ends, counts)
    for attribute in dict.fromkeys(a for run in runs for a in run.source.structures.get(name, ())):
        _write_span_attribute(writer, runs, name, attribute)


def _write_span_attribute(
    writer: ArrayWriter, runs: Sequence[_Run], name: str, attribute: str
) -> None:
    lexicon, ids = _unite(
        runs, lambda source: (source.span_column(name, attribute), source.structure(name).firsts)
    )
    if len(lexicon) != 1 or lexicon.value(0):
        lexicon.write(writer, (SPAN_VALUES, name, attribute))
        writer.add((SPAN_VALUES, name, attribute, "ids"), ids)


def _unite(
    runs: Sequence[_Run], read: Callable[[Segment], tuple[Column, Ints]]
) -> tuple[Lexicon, Ints]:
    """The sorted values that the runs use, and the runs' ids among those.

    ``read`` gives a source's column, and the row at which each of its texts starts.
    """
    columns = {source: read(source) for source in dict.fromkeys(run.source for run in runs)}
    pieces: dict[Segment, Pieces] = defaultdict(list)
    size = 0
    for run in runs:
        column, bounds = columns[run.source]
        own = column.occurrences.numbers[run.of(bounds)]
        pieces[run.source] += [
            (size + low, own[low:high]) for low, high in windows(len(own), _PIECE // 16)
        ]
        size += len(own)
    in_use = {source: _in_use(columns[source][0], own) for source, own in _releasing(pieces)}
    used = (_used(columns[source][0], in_use[source]) for source, _ in _releasing(pieces))
    lexicon, numbers = _union(used)
    order = code_point_order(lexicon)
    places = np.empty(len(order), narrowest(len(order)))
    places[order] = np.arange(len(order))
    ids = np.empty(size, places.dtype)

    def renumber(pair: tuple[Segment, Ints]) -> None:
        source, own_numbers = pair
        table = np.zeros(len(in_use[source]), places.dtype)
        table[in_use[source]] = places.take(own_numbers)
        if (type_ids := columns[source][0].type_ids) is not None:
            table = table.take(type_ids)
        for offset, piece in pieces[source]:
            ids[offset : offset + len(piece)] = table.take(piece)
        source.file.release()

    in_threads(renumber, list(zip(pieces, numbers, strict=True)))
    return lexicon.only(order), ids


def _releasing(pieces: Mapping[Segment, Pieces]) -> Iterator[tuple[Segment, Pieces]]:
    for source, own in pieces.items():
        yield source, own
        source.file.release()


def _in_use(column: Column, pieces: Pieces) -> Mask:
    if sum(len(piece) for _, piece in pieces) == column.size > 0:
        return np.ones(len(column.lexicon), bool)
    is_used = np.zeros(len(column.lexicon), bool)
    for _, piece in pieces:
        is_used[piece if column.type_ids is None else column.type_ids.take(piece)] = True
    return is_used


def _used(column: Column, is_used: Mask) -> Lexicon:
    """A copy, so that the source's pages can be given back."""
    lexicon = column.lexicon
    return Lexicon(lexicon.data.copy()) if is_used.all() else lexicon.only(np.flatnonzero(is_used))


def _union(lexicons: Iterable[Lexicon]) -> tuple[Lexicon, list[Ints]]:
    """Every value once, and for each lexicon the ids that its values have there."""
    whole, numbers = Lexicon.of([]), []
    for some in filled(lexicons, len, _PIECE // 2):
        bounds = bounds_of([len(whole), *map(len, some)])
        whole, ids = Lexicon.joined([whole, *some]).without_repeats()
        numbers += [ids[first:end].copy() for first, end in pairwise(bounds[1:])]
    return whole, numbers


def _postings(ids: Ints, totals: Ints) -> Ints:
    """The positions in the order of their ids."""
    if len(ids) < _TOKENS_BEFORE_COMPILING:
        return stable_order([ids]).astype(POSITION)
    from corpusmith.query.index.counting_sort import postings_of

    return postings_of(ids, totals)
