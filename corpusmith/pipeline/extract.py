"""The extract stage: from a page's bytes to its paragraphs and fields."""

from dataclasses import dataclass

from corpusmith.core.document import Outcome, Page
from corpusmith.core.fingerprint import fingerprint
from corpusmith.corpora.extractors import dispatch as documents
from corpusmith.crawler.recipes import RecipeExtractor
from corpusmith.pipeline.run import Run
from corpusmith.storage.texts import Stage
from corpusmith.text.alphabets import letters_of

_REVISION = 1


def extract(run: Run) -> None:
    workspace = run.workspace
    cleaning = workspace.settings.cleaning
    recipes = RecipeExtractor(workspace.settings.crawl.recipes, workspace.language.code)
    work = Extraction(cleaning.extraction == "fast", letters_of(workspace.language), recipes)
    revisions = _REVISION, documents.REVISION
    settings = fingerprint(revisions, work.fast, work.letters, recipes.fingerprint)
    run.apply(Stage.EXTRACT, "Extracting", settings, lambda _text: work, cleaning.page_seconds)


@dataclass(frozen=True)
class Extraction:
    """Extracts a page of any format."""

    fast: bool
    letters: str
    recipes: RecipeExtractor | None = None

    def __call__(self, page: Page) -> Outcome:
        from corpusmith.cleaning.extraction.pages import extract_page, finish_document

        if page.media_type not in documents.MEDIA_TYPES:
            by_recipe = self.recipes(page, self.letters) if self.recipes else None
            return by_recipe or extract_page(page, self.fast, self.letters)
        outcome = documents.extract_document(page)
        if outcome.document is None:
            return outcome
        done = finish_document(
            outcome.document.paragraphs, {**page.fields, **outcome.document.fields}
        )
        return Outcome(done.document, outcome.drops + done.drops)
