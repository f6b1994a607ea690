"""A grammar writer's work: checking, explaining, drawing, importing stems and scoring."""

import logging
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.core.files import write_atomically
from corpusmith.morphology import evaluation
from corpusmith.morphology.grammar import drawio
from corpusmith.morphology.grammar.explanation import explanation
from corpusmith.morphology.grammar.self_test import (
    failed_examples,
    merging_affixes,
    unused_marks,
    unused_states,
)
from corpusmith.morphology.grammar.stem_import import StemImport, import_stems
from corpusmith.morphology.service.analysers import (
    is_corpus_folder,
    named_analyser,
    named_grammar,
    stem_list_for,
)

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class GrammarCheck:
    """Messages about a grammar's unused parts and failed examples, each with its place."""

    warnings: list[str]
    failures: list[str]
    examples: int


def check_grammar(name: str, stems: Sequence[Path] = ()) -> GrammarCheck:
    grammar = named_grammar(name, stems)
    warnings = [*unused_states(grammar.description), *unused_marks(grammar)]
    warnings += merging_affixes(grammar.description)
    return GrammarCheck(warnings, list(failed_examples(grammar)), len(grammar.description.examples))


def explain_word(name: str, word: str, stems: Sequence[Path] = ()) -> list[str]:
    return list(explanation(named_grammar(name, stems), word))


def draw_grammar(name: str, out: Path, compressed: bool = False) -> None:
    write_atomically(out, drawio.draw(named_grammar(name).description, compressed))


def stem_list_path(name: str, files: Sequence[Path], out: Path | None) -> Path:
    """Where imported stems go: ``out``, or else a corpus's own folder of stem lists."""
    if out is None and is_corpus_folder(name):
        out = stem_list_for(Path(name), files[0])
    if out is None or out.suffix.lower() != ".tsv":
        raise UsageError("Name the stem list to write, as in --out stems.tsv.")
    return out


def write_stem_list(
    name: str, files: Sequence[Path], out: Path, list_forms: bool, encoding: str | None = None
) -> StemImport:
    imported = import_stems(named_grammar(name), files, out, list_forms, encoding)
    logger.info("Wrote %d stems to %s", len(imported.stems), out)
    return imported


def score_analyser(
    name: str,
    file: Path,
    *,
    stems: Sequence[Path] = (),
    then: Sequence[str] = (),
    upos: str = "",
    features: Collection[str] = (),
) -> evaluation.Scores:
    sample = evaluation.read_sample(file)
    scores = evaluation.evaluate(named_analyser(name, stems, then), sample, upos, features)
    if not scores.tokens:
        raise CorpusmithError(f"{file} has no words{f' tagged {upos}' if upos else ''}.")
    return scores
