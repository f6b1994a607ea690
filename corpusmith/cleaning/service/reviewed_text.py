"""One text for review: all its paragraphs in their order, with what became of each."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from corpusmith.cleaning.extraction.restoring import in_page_order, tree_of
from corpusmith.cleaning.keeping import paragraph_key
from corpusmith.cleaning.service.review import drops_of
from corpusmith.core.document import Document, Drop, Page, Paragraph
from corpusmith.core.reasons import BOILERPLATE, DUPLICATE, LINKS, NEAR_DUPLICATE
from corpusmith.core.serialisation import unpack
from corpusmith.rights.service.views import owner_metadata
from corpusmith.storage.removed_blocks import removed_blocks
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.text.alphabets import letters_of


@dataclass(frozen=True)
class ReviewedParagraph:
    """A paragraph of a text under review, with what the build did to it."""

    words: str
    drop: Drop | None
    """None if it shares the fate of its text."""
    name: str
    """Its words as a drop or a decision has them, which may be respelled."""

    @property
    def key(self) -> str:
        return paragraph_key(self.words)

    @property
    def is_menu(self) -> bool:
        """A page has hundreds of these, and few are worth a look."""
        return self.drop is not None and self.drop.reason in (BOILERPLATE, LINKS)


@dataclass(frozen=True)
class ReviewedText:
    """A text that is refused or withdrawn has no paragraphs here."""

    text: int
    source: str
    is_barred: bool
    drop: Drop | None
    """Why the whole text was dropped, if it was."""
    original: int | None
    """The text of which it is a copy."""
    paragraphs: Sequence[ReviewedParagraph]


def reviewed_text(workspace: Workspace, text: int) -> ReviewedText | None:
    """None if there is no such text."""
    store = workspace.store
    is_barred = text in owner_metadata(workspace).clearance.barred
    with store.snapshot():
        if (source := store.scalar("SELECT key FROM texts WHERE id = ?", (text,))) is None:
            return None
        drops = drops_of(store, text)
        whole = next((drop for drop in drops if drop.paragraph is None), None)
        original = None
        if whole and whole.reason in (DUPLICATE, NEAR_DUPLICATE):
            original, _ = workspace.texts.original(whole.detail.removeprefix("of "))
        paragraphs = [] if is_barred else list(_paragraphs(workspace, text, drops))
    return ReviewedText(text, source, is_barred, whole, original, paragraphs)


def _paragraphs(workspace: Workspace, text: int, drops: list[Drop]) -> Iterator[ReviewedParagraph]:
    extracted, cleaned, final = (
        _paragraphs_of(workspace.texts.document(text, stage))
        for stage in (Stage.EXTRACT, Stage.CLEAN, Stage.DEDUPLICATE)
    )
    blocks = removed_blocks(workspace.store, text)
    originals = {paragraph.text: paragraph for paragraph in cleaned}
    others = drops[: len(drops) - len(blocks)]
    lost = {
        paragraph_key(originals.get(d.paragraph, d.paragraph)): d for d in others if d.paragraph
    }
    left = Counter(map(paragraph_key, final))
    packed = workspace.texts.result(text, Stage.ORIGINAL)
    page = unpack(packed) if packed and blocks else None
    tree = tree_of(page, letters_of(workspace.language)) if isinstance(page, Page) else None
    sql = "SELECT original, paragraph FROM kept_by_hand WHERE text = ? AND paragraph != ''"
    kept = {paragraph_key(old): words for old, words in workspace.store.execute(sql, (text,))}
    placed = set()
    for item in in_page_order(tree, extracted, blocks):
        if isinstance(item, Drop):
            yield _dropped(item)
            continue
        key = paragraph_key(item)
        placed.add(key)
        left[key] -= 1
        drop = lost.get(key) if left[key] < 0 else None
        yield ReviewedParagraph(
            item.text, drop, (drop and drop.paragraph) or kept.get(key, item.text)
        )
    # Such as the running heads of a PDF, which never were among its paragraphs.
    yield from (_dropped(drop) for key, drop in lost.items() if key not in placed)


def _dropped(drop: Drop) -> ReviewedParagraph:
    return ReviewedParagraph(drop.paragraph or "", drop, drop.paragraph or "")


def _paragraphs_of(document: Document | None) -> Sequence[Paragraph]:
    if document and document.columns:
        return [Paragraph(line) for line in document.text.split("\n")]
    return document.paragraphs if document else []
