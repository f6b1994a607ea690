"""Prints hits in each of the formats of ``query``."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import tee
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.cli.common import print_json, tell
from corpusmith.cli.tables import print_delimited
from corpusmith.core.plural import counted

if TYPE_CHECKING:
    from corpusmith.corpus import Corpus
    from corpusmith.query.concordance.interlinear import Interlinear
    from corpusmith.query.concordance.lines import Line
    from corpusmith.query.hits import Hits
    from corpusmith.query.selection import Selection

_DUMPED_AT_ONCE = 1 << 16


class Format(StrEnum):
    KWIC = "kwic"
    SENTENCE = "sentence"
    CITE = "cite"
    TSV = "tsv"
    CSV = "csv"
    JSONL = "jsonl"
    DUMP = "dump"
    TREE = "tree"
    INTERLINEAR = "interlinear"
    LATEX = "latex"


FOR_READING = (
    Format.KWIC,
    Format.SENTENCE,
    Format.CITE,
    Format.TREE,
    Format.INTERLINEAR,
    Format.LATEX,
)


@dataclass(frozen=True)
class Layout:
    """Which lines are printed, and what of each."""

    format: Format
    limit: int | None
    context: int | str
    attributes: Sequence[str]
    under_all: bool
    references: Sequence[str]
    is_numbered: bool

    def lines(self, hits: Hits, attributes: Sequence[str]) -> Iterator[Line]:
        return hits.lines(
            0, self.limit, context=self.context, attributes=attributes, references=self.references
        )

    def examples(self, hits: Hits) -> Iterator[Interlinear]:
        return map(hits.interlinear, range(len(hits))[: self.limit])


def print_hits(corpus: Corpus, selection: Selection, hits: Hits, layout: Layout) -> None:
    if layout.format is Format.DUMP:
        _print_dump(hits, layout.limit)
    elif layout.format in FOR_READING:
        has_lines = layout.format in (Format.KWIC, Format.SENTENCE)
        _print_for_reading(corpus, hits, layout, has_lines and bool(selection.translations))
    else:
        _print_records(selection, hits, layout)


def _print_dump(hits: Hits, limit: int | None) -> None:
    firsts, lasts = (side[:limit] for side in hits.positions())
    for start in range(0, len(firsts), _DUMPED_AT_ONCE):
        some = (side[start : start + _DUMPED_AT_ONCE].tolist() for side in (firsts, lasts))
        sys.stdout.write("".join(map("{}\t{}\n".format, *some)))


def _print_for_reading(corpus: Corpus, hits: Hits, layout: Layout, is_parallel: bool) -> None:
    from corpusmith.query.concordance.formats import aligned, one_line, running, summary

    lines = beside = layout.lines(hits, layout.attributes)
    if is_parallel:
        lines, beside = tee(lines)
    if layout.format is Format.KWIC:
        # A sentence is asked for in order to be read whole.
        is_cut = sys.stdout.isatty() and isinstance(layout.context, int)
        columns = shutil.get_terminal_size().columns - 8 * layout.is_numbered if is_cut else None
        printed = aligned(lines, layout.attributes, columns, layout.under_all)
    elif layout.format is Format.TREE:
        trees = map(hits.tree, range(len(hits))[: layout.limit])
        printed = (f"# {one_line(tree.reference)}\n{tree}\n" for tree in trees)
    elif layout.format is Format.INTERLINEAR:
        width = shutil.get_terminal_size().columns
        printed = (f"{example.to_text(width)}\n" for example in layout.examples(hits))
    elif layout.format is Format.LATEX:
        printed = (f"{example.to_latex()}\n" for example in layout.examples(hits))
    elif layout.format is Format.SENTENCE:
        printed = (running(line, layout.attributes, layout.under_all) for line in lines)
    else:
        printed = (one_line(corpus.cite(line)) for line in lines)
    if is_parallel:
        printed = map(_with_translations, printed, beside)
    digits = len(str(min(len(hits), layout.limit or len(hits))))
    for number, line in enumerate(printed, 1):
        apart = "\n" if layout.format is Format.INTERLINEAR else "  "
        print(f"{number:{digits}}{apart}{line}" if layout.is_numbered else line)
    sys.stdout.flush()
    figures = ", ".join(summary(hits))
    is_short = layout.limit is not None and layout.limit < len(hits)
    tell(f"{figures}; the first {layout.limit:,} are shown." if is_short else f"{figures}.")
    if counts := hits.label_counts():
        tell(f"Labels: {', '.join(f'{name} {count:,}' for name, count in counts.items())}.")


def _with_translations(printed: str, line: Line) -> str:
    from corpusmith.query.concordance.formats import marked

    below = (f"    {code}: {marked(own)}" for code, own in line.translations.items())
    return "\n".join([printed, *below])


def save_hits(path: Path, selection: Selection, hits: Hits, layout: Layout) -> None:
    from corpusmith.query.concordance import leipzig
    from corpusmith.query.concordance.formats import save_rows
    from corpusmith.query.concordance.tree_drawing import save_trees

    if path.suffix.lower() == ".svg":
        tell(f"Wrote {counted(save_trees(path, hits, layout.limit), 'tree')} to {path}.")
        return
    if path.suffix.lower() in leipzig.SUFFIXES:
        count = leipzig.save_examples(path, layout.examples(hits))
        tell(f"Wrote {counted(count, 'example')} to {path}.")
        return
    count = len(range(len(hits))[: layout.limit])
    save_rows(path, _rows(selection, hits, layout), count)
    tell(f"Wrote {counted(count, 'hit')} to {path}.")


def _print_records(selection: Selection, hits: Hits, layout: Layout) -> None:
    from corpusmith.query.concordance.formats import as_record

    if layout.format is Format.JSONL:
        for line in layout.lines(hits, _attributes(selection, layout)):
            print_json(as_record(line))
    else:
        print_delimited(_rows(selection, hits, layout), layout.format)


def _rows(selection: Selection, hits: Hits, layout: Layout) -> Iterator[list[object]]:
    from corpusmith.query.concordance.formats import table_rows

    attributes = _attributes(selection, layout)
    columns = attributes, selection.structures, layout.references
    lines = layout.lines(hits, attributes)
    return table_rows(
        lines,
        *columns,
        with_labels=bool(hits.label_counts()),
        translations=list(selection.translations),
    )


def _attributes(selection: Selection, layout: Layout) -> Sequence[str]:
    return layout.attributes or [name for name in selection.attributes if name != "confidence"]
