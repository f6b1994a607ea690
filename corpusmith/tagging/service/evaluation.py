"""Measures a tagger on files of tagged text, and a glosser on glossed text."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from corpusmith.core.errors import InputError
from corpusmith.core.progress import SILENT, Progress
from corpusmith.tagging.glossing.evaluation import (
    GlossScores,
    cross_validate_glosser,
    score_glosser,
)
from corpusmith.tagging.gold.evaluation import (
    Scores,
    cross_validate,
    learning_curve,
    make_folds,
    score,
)
from corpusmith.tagging.model.model_file import load_model
from corpusmith.tagging.service.glossing import read_glossed
from corpusmith.tagging.service.training import with_raw_sources
from corpusmith.tagging.tagger import open_labeller
from corpusmith.tagging.training_config import default_config
from corpusmith.text.conllu import Sentence


def score_model(
    model: Path,
    gold: Sequence[Sentence],
    analysers: Sequence[str] | None,
    layer: str | None,
    parse: bool = False,
) -> Scores:
    labeller = open_labeller(model, analysers)
    if not labeller.model.has_tagger:
        raise InputError(model, "has learned only glosses, so it is scored on glossed text.")
    if parse and not labeller.parser:
        raise InputError(model, "has no parser. Train it with --parse.")
    return score(labeller, gold, layer)


def score_glosses(
    sources: Sequence[Path],
    *,
    model: Path | None,
    folds: int,
    language: str | None,
    progress: Progress = SILENT,
) -> GlossScores:
    """Of the model's glosser, or without a model by cross-validation."""
    glosser = None
    if model:
        loaded = load_model(model)
        if not (glosser := loaded.glosser):
            raise InputError(model, "has no glosser. Train it on interlinear texts.")
        language = loaded.language
    own = default_config(language, (), ()).language
    gold = [s for path in sources for s in read_glossed(path, own, progress, is_for_model=False)]
    if glosser:
        return score_glosser(glosser, gold, own.lower)
    return cross_validate_glosser(make_folds(gold, folds), own.lower, progress)


def score_folds(
    gold: Sequence[Sentence],
    files: Sequence[Path],
    *,
    folds: int,
    language: str | None,
    analysers: Sequence[str] | None,
    raw: Sequence[Path],
    layer: str | None,
    with_curve: bool,
    parse: bool = False,
    progress: Progress = SILENT,
) -> tuple[list[Scores], list[Scores]]:
    """The scores of each fold, and those of a learning curve that is tested on the last fold.

    The names of the ``files`` that ``gold`` came from may give the language.
    """
    config, parts = default_config(language, files, analysers), make_folds(gold, folds)
    config = replace(with_raw_sources(config, raw, gold), parse=parse)
    runs = cross_validate(parts, config.train, layer, progress)
    if not with_curve:
        return runs, []
    return runs, learning_curve(parts[:-1], parts[-1], config.train, layer, progress)
