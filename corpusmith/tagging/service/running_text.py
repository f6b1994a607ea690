"""Tokenises, tags and checks lines of text outside any corpus.

``file`` names the lines in error messages. ``analysers`` are language codes and paths; None leaves
the choice to the model or the language. Models are imported on use, since tokenising needs none.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.core.errors import UsageError
from corpusmith.core.language import Language, languages_with
from corpusmith.tagging.tag_file import annotated, read_sentences, tokenised, with_parts
from corpusmith.text.conllu import Sentence
from corpusmith.text.tokens.tokeniser import Tokeniser

if TYPE_CHECKING:
    from corpusmith.storage.workspace import Workspace
    from corpusmith.tagging.constraints.check_file import PlacedFinding
    from corpusmith.tagging.constraints.grammar_checker import GrammarChecker
    from corpusmith.tagging.model.labeller import ModelLabeller


def tokenise_lines(lines: Iterable[str], language: Language) -> Iterator[Sentence]:
    return tokenised(lines, Tokeniser(language))


def tokenise_as_built(lines: Iterable[str], workspace: Workspace) -> Iterator[Sentence]:
    """By the corpus's language files and its tagger, as ``build`` divides a cleaned text."""
    from corpusmith.tagging.service.annotator import corpus_annotator

    if not workspace.settings.tagging.model:
        return tokenise_lines(lines, workspace.language)
    annotator = corpus_annotator(workspace).load()
    sentences = tokenised(lines, annotator.tokeniser)
    if workspace.settings.tagging.unit == "written":
        return sentences
    return (with_parts(one, annotator.parts([row.form for row in one.rows])) for one in sentences)


def open_tagger(model: Path, analysers: Sequence[str] | None = None) -> ModelLabeller:
    from corpusmith.tagging.tagger import open_labeller

    return open_labeller(model, analysers)


def tag_lines(
    labeller: ModelLabeller, lines: Iterable[str], file: str, *, details: bool = False
) -> Iterator[Sentence]:
    """CoNLL-U keeps its tokens and comments; running text is tokenised."""
    from corpusmith.tagging.parsing.tokens import tagged_and_parsed
    from corpusmith.tagging.tagger import tokeniser_of

    sentences, is_divided = read_sentences(lines, file, tokeniser_of(labeller))
    if labeller.model.has_tagger:
        label = partial(tagged_and_parsed, labeller, divide=not is_divided)
        sentences = annotated(sentences, label, details)
    return map(labeller.glosser.in_conllu, sentences) if labeller.glosser else sentences


def open_checker(
    code: str | None, rules: Path | None, model: Path | None, analysers: Sequence[str] | None
) -> GrammarChecker:
    """By default the language is the model's, and the rules are the language's own."""
    from corpusmith.morphology.analyser import Analyser
    from corpusmith.tagging.constraints.grammar_checker import RULES_FILE, GrammarChecker
    from corpusmith.tagging.training_config import default_config

    labeller = open_tagger(model, analysers) if model else None
    if labeller and analysers is None:
        analysers = labeller.model.analysers or None
    config = default_config(code or (labeller.language.code if labeller else None), (), analysers)
    language = config.language
    if not (grammar := rules or language.data_file(RULES_FILE)):
        shipped = ", ".join(languages_with(RULES_FILE))
        raise UsageError(
            f'There are no rules for the language "{language.code}". Give --lang one that has '
            f"them ({shipped}), or name your own with --rules."
        )
    analyser = Analyser(*config.analysers, language=language) if config.analysers else None
    return GrammarChecker(grammar, language, labeller, analyser)


def check_lines(
    checker: GrammarChecker, lines: Iterable[str], file: str
) -> Iterator[PlacedFinding]:
    from corpusmith.tagging.constraints.check_file import proofread
    from corpusmith.tagging.tagger import tokeniser_of

    model, language = checker.model, checker.language
    tokeniser = tokeniser_of(model, language) if model else Tokeniser(language)
    return proofread(lines, file, checker, tokeniser)
