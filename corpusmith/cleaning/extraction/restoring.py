"""Puts the blocks that extraction removed, and an editor keeps, back among a page's paragraphs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from corpusmith.cleaning.extraction.blocks import Element
from corpusmith.cleaning.extraction.page_metadata import page_fields
from corpusmith.cleaning.extraction.pages import finish_document, parse_html
from corpusmith.cleaning.keeping import Keeping, letters_and_digits, paragraph_key
from corpusmith.core.document import Drop, Outcome, Page, Paragraph
from corpusmith.text.decoding import decode

_OPENING = 60
"""The letters by which a paragraph is looked for. A footnote's mark may be missing further on."""


@dataclass(frozen=True)
class Restoring:
    """Extraction that heeds an editor. A whole text with no main text gets all its blocks."""

    extract: Callable[[Page], Outcome]
    keeping: Keeping
    letters: str

    def __call__(self, page: Page) -> Outcome:
        outcome = self.extract(page)
        document = outcome.document
        paragraphs = document.paragraphs if document else []
        present = set(map(paragraph_key, paragraphs))

        def is_wanted(drop: Drop) -> bool:
            if not drop.paragraph:
                return False
            key = paragraph_key(drop.paragraph)
            if key in self.keeping.paragraphs:
                return key not in present or self.keeping.paragraphs[key] == drop.reason
            return self.keeping.is_whole and document is None

        wanted = [drop for drop in (*outcome.drops, *outcome.removed) if is_wanted(drop)]
        if not wanted:
            return outcome
        tree = tree_of(page, self.letters)
        fields = {} if tree is None else page_fields(tree, page.fields.get("url", ""))
        restored = finish_document(
            _as_paragraphs(in_page_order(tree, paragraphs, wanted)),
            document.fields if document else {**fields, **page.fields},
        )
        if restored.document is None:
            return outcome
        drops = (d for d in outcome.drops if d.paragraph is not None and not is_wanted(d))
        removed = (drop for drop in outcome.removed if not is_wanted(drop))
        return replace(restored, drops=tuple(drops), removed=tuple(removed))


def tree_of(page: Page, letters: str) -> Element | None:
    """None unless it is a web page."""
    is_html = "html" in page.media_type
    return parse_html(decode(page.data, page.charset, letters)) if is_html else None


def in_page_order(
    tree: Element | None, paragraphs: Sequence[Paragraph], blocks: Sequence[Drop]
) -> list[Paragraph | Drop]:
    """Each block where it stands in the page's tree. One that is not found there comes last."""
    shown = [] if tree is None else tree.xpath("//body//text()[not(parent::script|parent::style)]")
    whole = letters_and_digits("".join(shown))
    places = _places(whole, [paragraph.text for paragraph in paragraphs])
    placed: list[tuple[int, Paragraph | Drop]] = []
    reached = 0
    for place, paragraph in zip(places, paragraphs, strict=True):
        # The paragraphs keep their own order, whatever the page's is.
        reached = max(reached, place)
        placed.append((reached, paragraph))
    places = _places(whole, [block.paragraph or "" for block in blocks])
    placed += [(len(whole) if at < 0 else at, b) for at, b in zip(places, blocks, strict=True)]
    return [item for _, item in sorted(placed, key=lambda pair: pair[0])]


def _places(whole: str, texts: Sequence[str]) -> list[int]:
    """Each text is looked for after the one before it, and else anywhere; -1 if it is not there."""
    places, start = [], 0
    for text in texts:
        letters = letters_and_digits(text)
        place = whole.find(letters[:_OPENING], start)
        if place >= 0:
            start = place + len(letters[:_OPENING])
        places.append(place if place >= 0 else whole.find(letters[:_OPENING]))
    return places


def _as_paragraphs(items: Sequence[Paragraph | Drop]) -> list[Paragraph]:
    """A block joins the division of the paragraph before it, and so cuts none in two."""
    paragraphs: list[Paragraph] = []
    for item in items:
        if isinstance(item, Drop):
            within = paragraphs[-1].within if paragraphs else ()
            paragraphs.append(Paragraph(item.paragraph or "", within=within))
        else:
            paragraphs.append(item)
    return paragraphs
