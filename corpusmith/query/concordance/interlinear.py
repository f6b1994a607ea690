"""A hit's sentence as interlinear lines: words, morphs, glosses and the free translation.

An example is made from the hit's concordance line, so it has no word that the line may not have.
Where that line is shorter than the sentence, so is the example.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.core.errors import UsageError
from corpusmith.query.concordance import leipzig
from corpusmith.query.concordance.formats import one_line, reference
from corpusmith.query.concordance.lines import (
    WIDEST_CONTEXT,
    Line,
    concordance,
    narrowed,
    sentence_context,
)
from corpusmith.query.index.heads import SENTENCE
from corpusmith.query.match_set import MatchSet
from corpusmith.query.matching.matches import Matches
from corpusmith.query.translations.free import translation_attributes
from corpusmith.query.visible.search_context import SearchContext
from corpusmith.query.visible.segment import VisibleSegment
from corpusmith.text.morphemes import (
    ANALYSIS,
    GLOSS,
    GUESS,
    MORPHS,
    PROPOSED,
    as_written,
    is_analysis,
)

UNKNOWN = "***"
"""What FLEx and Toolbox print for a morpheme that has no gloss."""


@dataclass(frozen=True, slots=True)
class InterlinearWord:
    """A word with the punctuation that clings to it."""

    word: str
    morphs: str
    gloss: str
    is_matched: bool
    is_proposed: bool
    """A program gave its glossing, and nobody has approved it."""

    @property
    def gloss_parts(self) -> list[tuple[str, bool]]:
        """The stretches of the gloss, each with whether it is a category label such as 3SG."""
        return leipzig.gloss_parts(self.gloss)


@dataclass(frozen=True)
class Interlinear:
    """The sentence of a hit. ``str`` gives its lines, aligned for a font of fixed width."""

    words: tuple[InterlinearWord, ...]
    translations: Mapping[str, str]
    """By attribute of ``s``, the main one first."""
    reference: str
    is_partial: bool
    """Some words of the sentence are not shown."""
    direction: str = "ltr"

    @property
    def translation(self) -> str:
        return next(iter(self.translations.values()), "")

    @property
    def tiers(self) -> tuple[str, ...]:
        """The fields of the words that make a line each. Morphs that only repeat words do not."""
        has_morphs = any(word.morphs and word.morphs not in word.word for word in self.words)
        has_glosses = any(word.gloss for word in self.words)
        return ("word", *[MORPHS] * has_morphs, *[GLOSS] * has_glosses)

    @property
    def has_proposals(self) -> bool:
        return any(word.is_proposed for word in self.words)

    def to_text(self, width: int = 80, *, tabs: bool = False) -> str:
        """Lines of about this width, with spaces between the columns, or else tabs."""
        return leipzig.as_text(self, width, tabs=tabs)

    def to_html(self) -> str:
        """Tables without borders, which a word processor takes with their small capitals."""
        return leipzig.as_html(self)

    def to_latex(self) -> str:
        """An example for the package gb4e or langsci-gb4e."""
        return leipzig.as_latex(self)

    def _repr_html_(self) -> str:
        return self.to_html()

    def __str__(self) -> str:
        return self.to_text()


def is_interlinear(attributes: Sequence[str], structures: Mapping[str, Sequence[str]]) -> bool:
    """Whether a corpus has glosses or free translations."""
    return GLOSS in attributes or bool(translation_attributes(structures))


def interlinear_of(found: MatchSet, number: int, widest: int = WIDEST_CONTEXT) -> Interlinear:
    """Of the hit that has this place in the order, with at most so many tokens on each side."""
    catalogue, total = found.context.catalogue, int(found.bounds[-1])
    if not is_interlinear(catalogue.attributes, catalogue.structures):
        raise UsageError("This corpus has no glosses and no translations of sentences.")
    if not 0 <= number < total:
        raise UsageError(f"There is no hit {number:,}: the {total:,} hits are numbered from 0.")
    names = [name for name in (MORPHS, GLOSS, ANALYSIS) if name in catalogue.attributes]
    examples: list[Interlinear] = []
    around, finish = sentence_context(catalogue.structures), partial(_collect, examples, widest)
    next(concordance(found, range(number, number + 1), around, names, finish=finish))
    return examples[0]


def _collect(
    examples: list[Interlinear],
    widest: int,
    context: SearchContext,
    lines: Iterator[Line],
    visible: VisibleSegment,
    matches: Matches,
) -> Iterator[Line]:
    for line, first in zip(lines, matches.firsts.tolist(), strict=True):
        examples.append(_example(context, visible, narrowed(line, widest), first))
        yield line


def _example(
    context: SearchContext, visible: VisibleSegment, line: Line, first: int
) -> Interlinear:
    start, end = first - len(line.left), first + len(line.node) + len(line.right)
    regions = visible.spans(SENTENCE).regions
    spans = sorted(set(regions.holder(np.arange(start, end)).tolist()) - {-1})
    is_cut = bool(spans and (regions.starts[spans[0]] < start or regions.ends[spans[-1]] > end))
    # A translation retells its sentence, and so would get round a short context.
    sentences = [visible.span_attributes(SENTENCE, n) for n in spans if not line.is_restricted]
    translations = {
        name: one_line(" ".join(own[name] for own in sentences if name in own))
        for name in translation_attributes(context.catalogue.structures)
        if any(name in own for own in sentences)
    }
    source = [reference(line), *(own["ref"] for own in sentences[:1] if "ref" in own)]
    return Interlinear(
        tuple(_words(line)),
        translations,
        one_line(": ".join(dict.fromkeys(source))),
        is_partial=is_cut or start == end,
        direction=context.language.direction,
    )


def _words(line: Line) -> list[InterlinearWord]:
    words: list[InterlinearWord] = []
    is_glued = False
    for side in (line.left, line.node, line.right):
        morphs, glosses, marks = (
            side.columns.get(name, [MISSING] * len(side)) for name in (MORPHS, GLOSS, ANALYSIS)
        )
        for at, written in enumerate(side.shown):
            word = InterlinearWord(
                one_line(written),
                "" if is_analysis(morphs[at]) else one_line(as_written(morphs[at], UNKNOWN)),
                one_line(as_written(glosses[at], UNKNOWN)),
                is_matched=side is line.node,
                is_proposed=marks[at] in (PROPOSED, GUESS),
            )
            if is_glued and (_is_punctuation(word) or _is_punctuation(words[-1])):
                last = words.pop()
                word = replace(last if _is_punctuation(word) else word, word=last.word + word.word)
            words.append(word)
            is_glued = not side.spaces[at]
    return words


def _is_punctuation(word: InterlinearWord) -> bool:
    return not any(map(str.isalnum, word.word + word.gloss))
