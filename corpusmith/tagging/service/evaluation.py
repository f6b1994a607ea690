"""Measures a tagger on files of tagged text."""

from collections.abc import Sequence
from pathlib import Path

from corpusmith.core.progress import SILENT, Progress
from corpusmith.tagging.gold.evaluation import (
    Scores,
    cross_validate,
    learning_curve,
    make_folds,
    score,
)
from corpusmith.tagging.service.training import with_raw_sources
from corpusmith.tagging.tagger import open_labeller
from corpusmith.tagging.training_config import default_config
from corpusmith.text.conllu import Sentence


def score_model(
    model: Path, gold: Sequence[Sentence], analysers: Sequence[str] | None, layer: str | None
) -> Scores:
    return score(open_labeller(model, analysers), gold, layer)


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
    progress: Progress = SILENT,
) -> tuple[list[Scores], list[Scores]]:
    """The scores of each fold, and those of a learning curve that is tested on the last fold.

    The names of the ``files`` that ``gold`` came from may give the language.
    """
    config, parts = default_config(language, files, analysers), make_folds(gold, folds)
    config = with_raw_sources(config, raw, gold)
    runs = cross_validate(parts, config.train, layer, progress)
    if not with_curve:
        return runs, []
    return runs, learning_curve(parts[:-1], parts[-1], config.train, layer, progress)
