"""The extract stage: from a page's bytes to its paragraphs and fields."""

from corpusmith.cleaning.service.review import decisions
from corpusmith.core.fingerprint import fingerprint
from corpusmith.corpora.extractors import dispatch
from corpusmith.corpora.extractors.doc import libreoffice
from corpusmith.corpora.extractors.pdf.ocr import Ocr
from corpusmith.corpora.extractors.wiki_rules import wiki_rules
from corpusmith.corpora.service.extraction import Extraction
from corpusmith.crawler.recipes import RecipeExtractor
from corpusmith.pipeline.run import Run, Work
from corpusmith.storage.texts import Stage
from corpusmith.text.alphabets import letters_of

_REVISION = 6


def extract(run: Run) -> None:
    workspace = run.workspace
    cleaning = workspace.settings.cleaning
    recipes = RecipeExtractor(workspace.settings.crawl.recipes, workspace.language.code)
    ocr = Ocr(workspace.language.code, cleaning.page_seconds)
    keeps = cleaning.comments == "keep", not cleaning.duplicate_paragraphs
    letters = letters_of(workspace.language)
    wiki = wiki_rules(workspace.language)
    work = Extraction(cleaning.extraction == "fast", letters, recipes, ocr, *keeps, wiki)
    revisions = _REVISION, dispatch.REVISION, ocr.fingerprint(), bool(libreoffice()), repr(wiki)
    settings = fingerprint(revisions, work.fast, letters, keeps, recipes.fingerprint)
    by_hand = decisions(workspace.store)

    def work_for(text: int) -> Work:
        if text not in by_hand:
            return work
        from corpusmith.cleaning.extraction.restoring import Restoring

        return Restoring(work, by_hand[text], letters)

    run.apply(Stage.EXTRACT, "Extracting", settings, work_for, cleaning.page_seconds)
