"""The extract stage: from a page's bytes to its paragraphs and fields."""

from corpusmith.core.fingerprint import fingerprint
from corpusmith.corpora.extractors import dispatch
from corpusmith.corpora.extractors.pdf.ocr import Ocr
from corpusmith.corpora.service.extraction import Extraction
from corpusmith.crawler.recipes import RecipeExtractor
from corpusmith.pipeline.run import Run
from corpusmith.storage.texts import Stage
from corpusmith.text.alphabets import letters_of

_REVISION = 1


def extract(run: Run) -> None:
    workspace = run.workspace
    cleaning = workspace.settings.cleaning
    recipes = RecipeExtractor(workspace.settings.crawl.recipes, workspace.language.code)
    ocr = Ocr(workspace.language.code, cleaning.page_seconds)
    work = Extraction(cleaning.extraction == "fast", letters_of(workspace.language), recipes, ocr)
    revisions = _REVISION, dispatch.REVISION, ocr.fingerprint()
    settings = fingerprint(revisions, work.fast, work.letters, recipes.fingerprint)
    run.apply(Stage.EXTRACT, "Extracting", settings, lambda _text: work, cleaning.page_seconds)
