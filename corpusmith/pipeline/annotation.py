"""The annotate stage: tokens, sentences, tags and lemmas."""

from dataclasses import dataclass
from functools import lru_cache

from corpusmith.core.document import Document, Outcome
from corpusmith.core.language import Language
from corpusmith.core.packing import fingerprint
from corpusmith.core.texts import Stage
from corpusmith.pipeline.run import Run
from corpusmith.tagging.tokens.rules import rule_files

_REVISION = 1


def annotate(run: Run) -> None:
    language = run.workspace.language
    settings = fingerprint(_REVISION, language.code, rule_files(language))
    work = _Annotate(language, settings)
    run.apply(Stage.ANNOTATE, "Tagging", settings, lambda _text: work)


@dataclass(frozen=True)
class _Annotate:
    language: Language
    settings: str

    def __call__(self, document: Document) -> Outcome:
        from corpusmith.tagging.annotating import label_document
        from corpusmith.tagging.tokens.layout import tokenise_document

        tokeniser, labeller = _tools(self)
        if not document.columns:
            document = tokenise_document(document, tokeniser)
        if not document.words:
            return Outcome.dropped("no text")
        return Outcome(label_document(document, labeller) if labeller else document)


@lru_cache(2)
def _tools(work: _Annotate):
    from corpusmith.tagging.labelling import DictionaryLemmas
    from corpusmith.tagging.tokens.tokeniser import Tokeniser

    known = DictionaryLemmas.knows(work.language)
    return Tokeniser(work.language), DictionaryLemmas(work.language) if known else None
