"""The annotator that a corpus's settings ask for."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.core.document import Document, Paragraph
from corpusmith.core.errors import InputError
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.gc import collector_paused
from corpusmith.core.language import Language
from corpusmith.core.settings.tagging import TaggingSettings
from corpusmith.morphology.service.analysers import AnalyserSpec, corpus_analyser
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.constraints.includes import included_files
from corpusmith.text.tokens.rules import rule_files

if TYPE_CHECKING:
    from corpusmith.tagging.annotator import Annotator

_REVISION = 8


@dataclass(frozen=True)
class AnnotatorSpec:
    """What a worker needs to load a corpus's annotator. Small enough to send with every text.

    ``fingerprint`` covers the files and settings that affect the result. A process keeps the
    annotators that it has loaded.
    """

    language: Language
    settings: TaggingSettings
    model: Path | None
    analyser: AnalyserSpec | None
    grammar: Path | None
    fingerprint: str

    def load(self) -> Annotator:
        return _load(self)

    def prepare(self) -> None:
        """Fill the caches on disk that workers will read."""
        if self.model or self.analyser:
            annotator = self.load()
            annotator.parsed(annotator(Document(paragraphs=[Paragraph("Corpusmith")])))

    def prepare_for_much(self) -> None:
        """Also compile what pays only for a large corpus."""
        self.prepare()
        self.load().prepare_for_much()

    def has_dictionary(self) -> bool:
        from corpusmith.tagging.labellers import DictionaryLemmas

        return self.settings.dictionary_lemmas and DictionaryLemmas.knows(self.language)


def corpus_annotator(workspace: Workspace) -> AnnotatorSpec:
    settings, language = workspace.settings.tagging, workspace.language
    model = _named_file(workspace, settings.model, "tagger")
    grammar = _named_file(workspace, settings.constraint_grammar, "Constraint Grammar")
    analyser = corpus_analyser(workspace)
    if grammar and not analyser:
        cause = (
            "a Constraint Grammar chooses among an analyser's readings, and there is no analyser."
        )
        raise InputError(workspace.settings_path, cause)
    files = [model, grammar, *rule_files(language), language.data_file("alphabet.toml")]
    files += included_files(grammar) if grammar else []
    choices = (settings.dictionary_lemmas, settings.confidence, settings.unit)
    stamp = fingerprint(_REVISION, language.code, files, choices, analyser and analyser.fingerprint)
    bare = Language(language.code, language.own_folder)
    return AnnotatorSpec(bare, settings, model, analyser, grammar, stamp)


def _named_file(workspace: Workspace, name: str, what: str) -> Path | None:
    if name and not workspace.resolve(name).is_file():
        raise InputError(workspace.settings_path, f'the {what} "{name}" is not there.')
    return workspace.resolve(name) if name else None


@lru_cache(maxsize=2)
@collector_paused()
def _load(spec: AnnotatorSpec) -> Annotator:
    from corpusmith.tagging.annotator import Annotator
    from corpusmith.text.tokens.tokeniser import Tokeniser

    analyser = spec.analyser.load() if spec.analyser else None
    model, tokeniser = None, Tokeniser(spec.language)
    if spec.model:
        from corpusmith.tagging.tagger import open_labeller, tokeniser_of

        model = open_labeller(spec.model, analyser)
        tokeniser = tokeniser_of(model, spec.language)
    return Annotator(
        tokeniser,
        model=model if model and model.model.has_tagger else None,
        glosser=model.glosser if model else None,
        analyser=analyser,
        grammar=spec.grammar,
        dictionary=spec.language if not analyser and spec.has_dictionary() else None,
        confidence=spec.settings.confidence,
        unit=spec.settings.unit,
    )
