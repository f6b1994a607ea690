"""The extraction of one page, for the build and for single files alike."""

from collections.abc import Callable
from dataclasses import dataclass

from corpusmith.core.document import Outcome, Page
from corpusmith.corpora.extractors import dispatch
from corpusmith.corpora.extractors.pdf.ocr import Ocr
from corpusmith.corpora.extractors.wiki_rules import WikiRules


@dataclass(frozen=True)
class Extraction:
    """Turns a stored page of any format into paragraphs and fields. It is sent to the workers.

    PDF, office, EPUB and wiki pages go to their extractors. HTML and plain text go to
    ``recipes``, if one matches, and else to the search for the main text. ``letters`` are the
    expected language's, and help to choose a code page.
    """

    fast: bool
    letters: str
    recipes: Callable[[Page, str], Outcome | None] | None = None
    ocr: Ocr | None = None
    keeps_comments: bool = False
    keeps_repeats: bool = False
    wiki: WikiRules | None = None

    def __call__(self, page: Page) -> Outcome:
        from corpusmith.cleaning.extraction.pages import extract_page, finish_document

        if page.media_type not in dispatch.MEDIA_TYPES:
            by_recipe = self.recipes(page, self.letters) if self.recipes else None
            return by_recipe or extract_page(
                page,
                self.fast,
                self.letters,
                keeps_comments=self.keeps_comments,
                keeps_repeats=self.keeps_repeats,
            )
        outcome = dispatch.extract_document(page, self.ocr, self.wiki)
        if outcome.document is None:
            return outcome
        done = finish_document(
            outcome.document.paragraphs, {**page.fields, **outcome.document.fields}
        )
        return Outcome(done.document, outcome.drops + done.drops, outcome.removed)
