"""Writes interlinear examples as plain text, for a word processor and for LaTeX.

The layout is that of the Leipzig Glossing Rules (Comrie, Haspelmath and Bickel 2015): words are
aligned at their left edges (rule 1), and category labels are in small capitals (rule 3). A gloss
that nobody has approved starts with a question mark, and the example's source says so.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

import regex

from corpusmith.core.files import write_atomically
from corpusmith.core.terminal import display_width
from corpusmith.text.morphemes import as_typed

if TYPE_CHECKING:
    from corpusmith.query.concordance.interlinear import Interlinear

SUFFIXES = (".tex", ".html")

_PAGE_WIDTH = 70
_GAP = 2
_LABEL = regex.compile(r"(?<![\p{L}\p{M}\d])(?!^I$)(\d*[A-Z][A-Z\d]*+)(?![\p{L}\p{M}])")
"""A run of capitals, unless it is the English pronoun."""
_LATEX = str.maketrans(
    {char: f"\\{char}" for char in "&%$#_{}"}
    | {char: f"{{{char}}}" for char in "[]"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\textquotedbl{}",
    }
)
_QUOTED = regex.compile(r"""[‘'`]([^‘’'`]*)[’']""")


def gloss_parts(gloss: str) -> list[tuple[str, bool]]:
    """The stretches of a gloss, each with whether it is a category label such as 3SG."""
    return [(part, at % 2 == 1) for at, part in enumerate(_LABEL.split(gloss)) if part]


def as_text(example: Interlinear, width: int, *, tabs: bool) -> str:
    blocks = []
    for columns in _wrapped(example, width):
        rows = zip(*(column if tabs else _padded(column) for column in columns), strict=True)
        blocks.append("\n".join(("\t" if tabs else "").join(row).rstrip() for row in rows))
    between = "\n\n" if len(example.tiers) > 1 else "\n"
    return "\n".join(filter(None, [between.join(blocks), _last_line(example)]))


def as_html(example: Interlinear) -> str:
    """Styles are written on each element, since nothing else survives a clipboard."""
    tables = []
    for columns in _wrapped(example, _PAGE_WIDTH):
        rows = (
            "".join(_html_cell(tier, cell) for cell in row)
            for tier, row in zip(example.tiers, zip(*columns, strict=True), strict=True)
        )
        body = "".join(f"<tr>{row}</tr>" for row in rows)
        style = "border:none;border-collapse:collapse;margin-bottom:4pt"
        tables.append(f'<table dir="{example.direction}" style="{style}">{body}</table>')
    return "\n".join([*tables, f"<p>{escape(_last_line(example))}</p>"])


def as_latex(example: Interlinear) -> str:
    tiers = example.tiers
    rows = zip(*_columns(example), strict=True)
    lines = [
        " ".join(_latex_cell(tier, cell) for cell in row)
        for tier, row in zip(tiers, rows, strict=False)
    ]
    if len(lines) > 1:
        lines = [rf"{line} \\" for line in lines]
        lines[0] = f"\\g{'l' * len(lines)} {lines[0]}"
    last = rf"\glt {_last_line(example).translate(_LATEX)}"
    return "\n".join([r"\begin{exe}", r"\ex", *lines, last, r"\end{exe}"])


def save_examples(path: Path, examples: Iterable[Interlinear]) -> int:
    """Write them as LaTeX, or numbered in a page that word processors open, and count them."""
    if path.suffix.lower() == ".tex":
        head, parts = "", [example.to_latex() for example in examples]
    else:
        head = f'<!doctype html>\n<meta charset="utf-8">\n<title>{escape(path.stem)}</title>\n'
        parts = [f"<p>({n})</p>\n{example.to_html()}" for n, example in enumerate(examples, 1)]
    write_atomically(path, (head + "\n\n".join(parts) + "\n").encode())
    return len(parts)


def _columns(example: Interlinear) -> Iterator[list[str]]:
    tiers = example.tiers
    for word in example.words:
        gloss = "?" * bool(word.is_proposed and word.gloss) + word.gloss
        cells = {"word": word.word, "morphs": word.morphs, "gloss": gloss}
        yield [cells[tier] for tier in tiers]


def _wrapped(example: Interlinear, width: int) -> list[list[list[str]]]:
    blocks: list[list[list[str]]] = []
    used = 0
    for column in _columns(example):
        size = max(map(display_width, column))
        if not blocks or used + size > width:
            blocks.append([])
            used = 0
        blocks[-1].append(column)
        used += size + _GAP
    return blocks


def _padded(column: list[str]) -> list[str]:
    width = max(map(display_width, column)) + _GAP
    return [cell + " " * (width - display_width(cell)) for cell in column]


def _last_line(example: Interlinear) -> str:
    remarks = [example.reference]
    remarks += ["part of the sentence"] * example.is_partial
    remarks += ["? marks a proposed gloss"] * example.has_proposals
    quoted = _QUOTED.fullmatch(example.translation)
    translation = quoted[1] if quoted else example.translation
    return f"‘{translation}’ " * bool(translation) + f"({'; '.join(remarks)})"


def _html_cell(tier: str, cell: str) -> str:
    if tier == "gloss":
        content = "".join(
            f'<span style="font-variant:small-caps">{escape(part.lower())}</span>'
            if is_label
            else escape(part)
            for part, is_label in gloss_parts(cell)
        )
    else:
        content = f"<i>{escape(cell)}</i>" if tier == "word" else escape(cell)
    return f'<td nowrap style="border:none;padding:0 8pt 0 0;text-align:start">{content}</td>'


def _latex_cell(tier: str, cell: str) -> str:
    """gb4e aligns at spaces, so a cell that has one, or is empty, needs braces."""
    # Few fonts have the look-alikes that stand for marks inside a morpheme.
    cell = cell if tier == "word" else as_typed(cell)
    parts = gloss_parts(cell) if tier == "gloss" else [(cell, False)]
    content = "".join(
        rf"\textsc{{{part.lower()}}}" if is_label else part.translate(_LATEX)
        for part, is_label in parts
    )
    return content if cell and len(cell.split()) == 1 and cell[0] != "*" else f"{{{content}}}"
