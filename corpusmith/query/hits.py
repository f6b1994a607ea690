"""The hits of a query. They stay arrays; only the lines that are asked for become objects."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from corpusmith.core.errors import UsageError
from corpusmith.query.concordance.lines import DEFAULT_CONTEXT, Line, concordance
from corpusmith.query.cqp.query_builder import (
    range_text,
    self_contained,
    subquery,
    written_name,
)
from corpusmith.query.cqp.syntax import TARGET
from corpusmith.query.labels.places import label_counts, quoted_label
from corpusmith.query.limits import Limits
from corpusmith.query.match_set import MatchSet
from corpusmith.query.plain.reading import read_query
from corpusmith.query.positions import NOWHERE, Ints
from corpusmith.query.statistics.hit_methods import CountableHits
from corpusmith.query.translations.free import TRANSLATION, translated_sentences

if TYPE_CHECKING:
    from pandas import DataFrame

    from corpusmith.query.concordance.interlinear import Interlinear
    from corpusmith.query.concordance.trees import Tree


class Hits(CountableHits):
    """In corpus order unless sorted. Every method leaves them as they are and returns new ones."""

    def __init__(self, found: MatchSet) -> None:
        self._context = found.context
        self._found = found

    def __len__(self) -> int:
        return int(self._found.bounds[-1])

    def __iter__(self) -> Iterator[Line]:
        return self.lines()

    def __repr__(self) -> str:
        return f"<{len(self):,} hits of {self.query}>"

    @property
    def query(self) -> str:
        """A query that gives these hits in the same selection, filters and samples included."""
        return self._found.query

    @property
    def notes(self) -> tuple[str, ...]:
        """What the user should know of how the query was read, and of why it has no hits."""
        return self._found.notes if len(self) else self._found.notes + self._reasons

    @cached_property
    def _reasons(self) -> tuple[str, ...]:
        from corpusmith.query.diagnosis.no_hits import reasons

        return reasons(self._context, self.query)

    @property
    def per_million(self) -> float:
        """The rate of all hits, also where these are a sample of them."""
        return 1e6 * self._found.unsampled / max(self._context.tokens, 1)

    @property
    def sampled_from(self) -> int | None:
        """How many hits there were before the first sample was drawn; None if there is none."""
        return self._found.samples[0].total if self._found.samples else None

    def positions(self) -> tuple[Ints, Ints]:
        """Arrays of each hit's first and last token, counted from 0 through the whole corpus."""
        found = self._found
        pairs = list(zip(self._context.scopes, found.parts, strict=True))
        firsts = found.in_order([scope.visible.in_corpus(part.firsts) for scope, part in pairs])
        if all(part.are_tokens for part in found.parts):
            return firsts, firsts
        return firsts, found.in_order(
            [scope.visible.in_corpus(part.lasts) for scope, part in pairs]
        )

    def targets(self) -> Ints:
        """The position of each hit's token marked ``@``, or -1."""
        own = (part.marked(TARGET) for part in self._found.parts)
        return self._found.in_order(
            [
                np.where(targets < 0, NOWHERE, scope.visible.in_corpus(targets))
                for scope, targets in zip(self._context.scopes, own, strict=True)
            ]
        )

    def lines(
        self,
        start: int = 0,
        stop: int | None = None,
        *,
        context: int | str = DEFAULT_CONTEXT,
        attributes: Sequence[str] | None = None,
        references: Sequence[str] = (),
    ) -> Iterator[Line]:
        """Concordance lines, made as they are drawn.

        ``context`` is a number of tokens, or a structure such as ``s``. Without ``attributes``,
        tokens have all of theirs. ``references`` are fields of any structure, such as ``s_id``.
        """
        wanted = range(len(self))[start:stop]
        if not self._context.translations:
            return concordance(self._found, wanted, context, attributes, references)
        from corpusmith.query.translations.lines import with_translations

        return concordance(self._found, wanted, context, attributes, references, with_translations)

    def tree(self, number: int = 0) -> Tree:
        """The dependency tree of a hit's sentence. Hits are numbered from 0, as in ``lines``."""
        from corpusmith.query.concordance.trees import tree_of

        return tree_of(self._found, number)

    def interlinear(self, number: int = 0) -> Interlinear:
        """A hit's sentence with its morphs, glosses and translation. Hits are numbered from 0."""
        from corpusmith.query.concordance.interlinear import interlinear_of

        return interlinear_of(self._found, number)

    def sort(
        self,
        *keys: str,
        attribute: str = "word",
        reverse: bool = False,
        limits: Limits | None = None,
    ) -> Hits:
        """In the language's alphabet, by each key in turn.

        A key is ``left``, ``node``, ``right``, a position such as ``L2`` or ``R1``, or a field. It
        may name an attribute and a direction of its own: ``R1:lemma``, ``date:desc``. The labels of
        a tree query are keys too.
        """
        from corpusmith.query.concordance.sorting import sorting

        order = sorting(
            self._found, keys or ("node",), attribute, reverse, self._context.budget(limits)
        )
        return Hits(replace(self._found, sorting=order))

    def shuffle(self, *, seed: int = 0, limits: Limits | None = None) -> Hits:
        """In a random order. The same seed gives the same one."""
        return self.sort(f"random:{seed}", limits=limits)

    def first_in(self, structure: str = "text", *, limits: Limits | None = None) -> Hits:
        """Of each text, or each span of another structure, the hit that comes first in it."""
        name = written_name(self._context.catalogue.structure(structure))
        return self._filtered(f"first in {name}", limits)

    def labelled(
        self, name: str | None = None, *, exclude: bool = False, limits: Limits | None = None
    ) -> Hits:
        """The hits that have this label, or without a name any label; or those that do not."""
        sign, label = "!" if exclude else "", "" if name is None else f" {quoted_label(name)}"
        return self._filtered(f"{sign}labelled{label}", limits)

    def label_counts(self) -> dict[str, int]:
        """How many of the hits have each label."""
        labels = (self._context.labels(scope.visible) for scope in self._context.scopes)
        return label_counts(zip(labels, self._found.parts, strict=True))

    def sample(self, size: int, *, seed: int = 0, limits: Limits | None = None) -> Hits:
        """So many hits at random. The same seed gives the same ones."""
        if size < 0 or seed < 0:
            raise UsageError("The size of a sample and its seed cannot be negative.")
        return self._filtered(f"sample {size} seed {seed}", limits)

    def filter(
        self,
        query: str,
        *,
        left: int = 5,
        right: int = 5,
        within: str | None = None,
        exclude: bool = False,
        limits: Limits | None = None,
    ) -> Hits:
        """The hits that have a match of another query in their context, or that have none.

        ``within`` names a structure, such as ``s``, that the context does not leave. With
        ``left=-2, right=4`` the context is the second to the fourth token after the hit.
        """
        catalogue = self._context.catalogue
        # Alone first, so that a fault is shown in the text that the user wrote.
        other, _, _ = read_query(self._context, query, "standard", self._context.budget(limits))
        window = range_text(-left, right, within, catalogue)
        sign, operand = "!" if exclude else "", subquery(self_contained(other, "traditional"))
        return self._filtered(f"{sign}near {operand} {window}", limits)

    def aligned(
        self, language: str, query: str, *, exclude: bool = False, limits: Limits | None = None
    ) -> Hits:
        """The hits whose translation holds a match of a query or of plain words, or holds none."""
        code = self._context.catalogue.translation(language)
        side = self._context.translations[code].context
        other, _, _ = read_query(side, query, "standard", side.budget(limits))
        operand = subquery(self_contained(other, "traditional"))
        return self._filtered(f"within{'!' * exclude} {written_name(code)}: {operand}", limits)

    def translated(
        self,
        words: str,
        *,
        attribute: str = TRANSLATION,
        exclude: bool = False,
        limits: Limits | None = None,
    ) -> Hits:
        """The hits in a sentence whose free translation has these words, or the other hits."""
        sentences = translated_sentences(attribute, words, self._context.catalogue.structures)
        return self._filtered(f"{'!' * exclude}overlapping {sentences}", limits)

    def to_pandas(self, *, context: int | str = DEFAULT_CONTEXT) -> DataFrame:
        """A row for each hit, with its context, attributes and fields. It needs pandas."""
        from corpusmith.query.notebooks import data_frame

        rows = self._rows(context)
        return data_frame(next(rows), rows)

    def save(self, path: str | PathLike[str], *, context: int | str = DEFAULT_CONTEXT) -> None:
        """Write a row for each hit as .csv, .tsv or .xlsx, or its tree as .svg.

        A .tex or .html file gets interlinear examples.
        """
        from corpusmith.query.concordance import leipzig
        from corpusmith.query.concordance.formats import save_rows
        from corpusmith.query.concordance.tree_drawing import save_trees

        if Path(path).suffix.lower() == ".svg":
            save_trees(Path(path), self)
        elif Path(path).suffix.lower() in leipzig.SUFFIXES:
            leipzig.save_examples(Path(path), map(self.interlinear, range(len(self))))
        else:
            save_rows(Path(path), self._rows(context), len(self))

    def _rows(self, context: int | str) -> Iterator[list[object]]:
        from corpusmith.query.concordance.formats import table_rows

        catalogue, with_labels = self._context.catalogue, bool(self.label_counts())
        lines = self.lines(context=context)
        return table_rows(
            lines,
            catalogue.attributes,
            catalogue.structures,
            with_labels=with_labels,
            translations=list(catalogue.translations),
        )

    def _repr_html_(self) -> str:
        from corpusmith.query.concordance.formats import summary
        from corpusmith.query.notebooks import SHOWN_ROWS, lines_html

        caption = f"{self.query}: {', '.join(summary(self))}"
        caption += f"; the first {SHOWN_ROWS} are shown" * (len(self) > SHOWN_ROWS)
        return lines_html(caption, self.lines(0, SHOWN_ROWS, attributes=()), self.notes)

    def _filtered(self, step: str, limits: Limits | None) -> Hits:
        return Hits(self._found.filtered(step, self._context.budget(limits)))
