"""The extract stage: from a page's bytes to its paragraphs and fields."""

from dataclasses import dataclass

from corpusmith.cleaning.alphabets import letters_of
from corpusmith.core.document import Outcome, Page
from corpusmith.core.language import Language
from corpusmith.core.packing import fingerprint
from corpusmith.core.texts import Stage
from corpusmith.corpora import documents
from corpusmith.pipeline.run import Run

_REVISION = 1


def extract(run: Run) -> None:
    workspace = run.workspace
    cleaning = workspace.settings.cleaning
    work = Extraction.of(workspace.language, fast=cleaning.extraction == "fast")
    settings = fingerprint(_REVISION, documents.REVISION, work)
    run.apply(Stage.EXTRACT, "Extracting", settings, lambda _text: work, cleaning.page_seconds)


@dataclass(frozen=True)
class Extraction:
    """Extracts a page of any format."""

    fast: bool
    letters: str

    @classmethod
    def of(cls, language: Language, fast: bool) -> "Extraction":
        return cls(fast, letters_of(language))

    def __call__(self, page: Page) -> Outcome:
        from corpusmith.cleaning.extraction.pages import extract_page, finished

        if page.media_type not in documents.MEDIA_TYPES:
            return extract_page(page, self.fast, self.letters)
        outcome = documents.extract_document(page)
        if outcome.document is None:
            return outcome
        done = finished(outcome.document.paragraphs, {**page.fields, **outcome.document.fields})
        return Outcome(done.document, outcome.drops + done.drops)
