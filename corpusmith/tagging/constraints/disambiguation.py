"""Lets a Constraint Grammar overrule the tagger, or the analyser's preference."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from corpusmith.core.document import MISSING
from corpusmith.morphology.analysis import Analysis
from corpusmith.tagging.constraints.vislcg import Cohort, Reading, apply_grammar, tags_of
from corpusmith.tagging.labellers import (
    Columns,
    Labeller,
    Readings,
    disagreement,
    fallback_reading,
    reading_values,
    split_sentences,
    uniform_confidence,
)


@dataclass(frozen=True)
class ConstrainedLabeller:
    """Where the grammar removes the reading nearest to a choice, the next nearest replaces it."""

    labeller: Labeller
    readings: Readings
    grammar: Path

    def label(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        columns = self.labeller.label(words, ends)
        cohorts = [[self._cohort(word) for word in each] for each in split_sentences(words, ends)]
        for at, remaining in enumerate(apply_grammar(self.grammar, cohorts)):
            readings = self.readings(words[at])
            if 0 < len(remaining) < len(readings):
                _overrule(columns, at, words[at], readings, [readings[each] for each in remaining])
        return columns

    def _cohort(self, word: str) -> Cohort:
        readings = self.readings(word) or [fallback_reading(word)]
        return Cohort(word, [as_reading(each) for each in readings])


def as_reading(analysis: Analysis) -> Reading:
    tags = tags_of(analysis.upos, analysis.feats)
    return Reading(analysis.lemma, [*tags, "<guessed>"] if analysis.guessed else tags)


def _overrule(
    columns: Columns, at: int, word: str, readings: Sequence[Analysis], allowed: list[Analysis]
) -> None:
    chosen = {name: values[at] for name, values in columns.items()}

    def distance(reading: Analysis) -> tuple[object, ...]:
        other_tag, other_lemma = (
            reading.upos != chosen.get("upos"),
            reading.lemma != chosen["lemma"],
        )
        return other_tag, other_lemma, disagreement(reading.feats, chosen["feats"])

    best = min(allowed, key=distance)
    share = f"{uniform_confidence(word, allowed):.2f}"
    if distance(best) == min(map(distance, readings)):
        values = {"confidence": max(share, chosen["confidence"])}
    else:
        values = {**reading_values(best), "confidence": share}
        if best.upos != chosen.get("upos"):
            values["xpos"] = MISSING
    for name in values.keys() & columns.keys():
        columns[name][at] = values[name]
