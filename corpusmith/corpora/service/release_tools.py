"""The tools that made a release's texts, and what has been measured of them.

They are read from the settings and the model, which a release has checked to be those of the last
build. A file of the corpus is never named: its path could tell of people and of private texts.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

import corpusmith
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.language import UNDETERMINED
from corpusmith.core.plural import counted
from corpusmith.corpora.deposit.facts import Tool
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.service.annotator import AnnotatorSpec, corpus_annotator

if TYPE_CHECKING:
    from corpusmith.tagging.model.model_file import Accuracy, Model

_DIVIDING = "tokens and sentences"
_OF_A_PARSER = ("UAS", "LAS")
_TREEBANK = re.compile(r"\S*/(UD_[\w-]+)(?:[/\s]|$)")
_PACKAGE = Path(corpusmith.__file__).parent


def tools_of(
    workspace: Workspace, worked_on: Mapping[Stage, int], is_stale: bool, has_divided: bool = True
) -> Iterator[Tool]:
    """``worked_on`` counts the released texts that each stage was applied to.

    ``has_divided`` is whether any of them was divided into tokens here.
    """
    yield from _cleaning(workspace, worked_on)
    if not worked_on[Stage.ANNOTATE]:
        return
    unknown = Tool("annotation", "Not known: the tools of the last build are no longer in place.")
    try:
        tools = [unknown] if is_stale else list(_annotation(corpus_annotator(workspace)))
    except CorpusmithError:
        tools = [unknown]
    yield from (tool for tool in tools if has_divided or tool.step != _DIVIDING)


def _cleaning(workspace: Workspace, worked_on: Mapping[Stage, int]) -> Iterator[Tool]:
    settings = workspace.settings.cleaning
    if texts := worked_on[Stage.EXTRACT]:
        yield Tool("text from pages and documents", f"Corpusmith, for {counted(texts, 'text')}.")
    if texts := worked_on[Stage.CLEAN]:
        if settings.filter_language and workspace.language.code != UNDETERMINED:
            yield Tool("language filter", f"Corpusmith, for {counted(texts, 'text')}.")
        if settings.standardise or settings.transliterate:
            yield Tool("respelling", "Rules changed the spelling; orig has that of the source.")
    if texts := worked_on[Stage.DEDUPLICATE]:
        kinds = {"texts": settings.duplicate_texts, "paragraphs": settings.duplicate_paragraphs}
        for kind in filter(kinds.get, kinds):
            yield Tool(f"duplicate {kind}", f"Corpusmith, for {counted(texts, 'text')}.")


def _annotation(spec: AnnotatorSpec) -> Iterator[Tool]:
    model = None
    if spec.model:
        from corpusmith.tagging.model.model_file import load_model

        model = load_model(spec.model)
    is_learned = model and model.segmentation
    learned = ", revised where its tagger's training data differs" if is_learned else ""
    yield Tool(_DIVIDING, f"Corpusmith's rules{learned}.")
    if spec.analyser:
        is_built_in = all(
            not Path(name).is_absolute() or Path(name).is_relative_to(_PACKAGE)
            for name in spec.analyser.sources
        )
        own = "An analyser with grammars or word lists that the corpus's makers supplied."
        yield Tool("morphology", "The analyser that comes with Corpusmith." if is_built_in else own)
    if spec.grammar:
        yield Tool("disambiguation", "A Constraint Grammar, run by vislcg3.")
    if model and model.has_tagger:
        yield Tool("tags and lemmas", _tagger(model), _accuracy(model.accuracy, of_parser=False))
    elif spec.analyser:
        yield Tool("tags and lemmas", "The analyser's preferred reading, whatever the context.")
    elif spec.has_dictionary():
        yield Tool("lemmas", f"The dictionary of simplemma {version('simplemma')}. No tagger.")
    if model and model.parser:
        yield Tool(
            "dependencies", "Corpusmith's parser.", _accuracy(model.accuracy, of_parser=True)
        )
    if model and model.glosser:
        yield Tool("glosses", "Corpusmith's glosser, where a text had none.")


def _tagger(model: Model) -> str:
    words = counted(sum(entry.times for entry in model.entries), "word")
    if model.projected_from:
        return f"Corpusmith's tagger, trained on {words} whose tags came from their translations."
    treebank = _TREEBANK.match(model.credit)
    data = f"of {treebank[1]}" if treebank else "whose source is not stated"
    return f"Corpusmith's tagger, trained on {words} {data}."


def _accuracy(accuracy: Accuracy | None, of_parser: bool) -> str:
    if accuracy is None:
        return ""
    figures = ", ".join(
        f"{name} {right:.1f}%"
        for name, right in accuracy.of_all.items()
        if (name in _OF_A_PARSER) == of_parser
    )
    data = "the treebank's dev set"
    if not accuracy.is_of_dev_set:
        data = "the last tenth of its data, by a model of the other nine"
    return figures and f"{figures}, on {counted(accuracy.words, 'word')}: {data}."
