"""Opens a model's file as a labeller and a tokeniser. The public front is ``service.tagger``."""

import gc
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from corpusmith.core.gc import collector_paused
from corpusmith.core.language import UNDETERMINED, Language
from corpusmith.morphology.analyser import Analyser
from corpusmith.tagging.model.labeller import ModelLabeller
from corpusmith.tagging.model.model_file import load_model
from corpusmith.tagging.segmentation.tokeniser import LearnedTokeniser
from corpusmith.tagging.training_config import recorded_analyser
from corpusmith.text.tokens.tokeniser import Tokeniser


def tokeniser_of(labeller: ModelLabeller, language: Language | None = None) -> Tokeniser:
    """The model's learned tokeniser, or else the rules. ``language`` is that of a corpus."""
    language, learned = language or labeller.language, labeller.model.segmentation
    if learned is None:
        return Tokeniser(language)
    if language.code == UNDETERMINED:
        language = replace(language, code=labeller.language.code)
    return LearnedTokeniser(language, learned, labeller.know)


@collector_paused()
def open_labeller(path: Path, analyser: Analyser | Sequence[str] | None = None) -> ModelLabeller:
    """``analyser`` may be given by its sources' names. By default, it is the model's own."""
    model = load_model(path)
    if analyser is None:
        analyser = recorded_analyser(model, path)
    elif not isinstance(analyser, Analyser):
        analyser = Analyser(*analyser, language=model.language) if analyser else None
    labeller = ModelLabeller(model, analyser)
    # All that was loaded is here to stay. One look moves it among the old objects.
    gc.collect(1)
    return labeller
