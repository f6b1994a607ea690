"""Removes from one text the paragraphs that other texts have, and those that it repeats."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from corpusmith.cleaning.dedup.signatures import GRAM, HashedWords, contained, paragraph_texts
from corpusmith.core.document import Document, Drop, Outcome, Paragraph
from corpusmith.core.reasons import DUPLICATE, DUPLICATE_PARAGRAPH, RECURRING

_SPEECH = ("-", "–", "—", '"', "'", "«", "„", "“")


@dataclass(frozen=True)
class DuplicateFindings:
    """What the search for duplicates found for one text. Call it with the text to apply that.

    It holds all that a worker needs, so workers never read the store. A paragraph goes if over half
    of its 7-grams came earlier, in this text or another, or if it recurs across the site. The whole
    text goes if it is a copy, or if at most half of its words remain, and those are short headings
    and under seven other words. Annotated texts lose no paragraphs.
    """

    copy: Drop | None = None
    """Set if the whole text is a copy."""
    seen: bytes | None = None
    """Its 7-grams that earlier texts have; None if paragraphs are not to be compared."""
    recurring: frozenset[int] = frozenset()
    """The numbers of its paragraphs that recur across its site."""
    first_to_have: frozenset[int] = frozenset()
    """Those of them that no earlier page has."""
    signs: tuple[str, ...] = ()
    """The letters that are written with a sign."""

    def __call__(self, document: Document) -> Outcome:
        return apply_findings([self], [document])[0]

    def _outcome(self, document: Document, words: HashedWords) -> Outcome:
        if self.copy:
            return Outcome(None, (self.copy,))
        if not self._concerns_paragraphs(document):
            return Outcome(document)
        paragraphs = document.paragraphs
        reasons = dict.fromkeys(self._repeated(words), DUPLICATE_PARAGRAPH)
        reasons |= dict.fromkeys(self._boilerplate(document, words), RECURRING)
        if not reasons:
            return Outcome(document)
        kept = [number for number in range(len(paragraphs)) if number not in reasons]
        sizes = words.sizes
        body = [number for number in kept if paragraphs[number].kind != "head"]
        is_stub = (sizes[kept] < GRAM).all() and sizes[body].sum() < GRAM
        if is_stub and sizes[kept].sum() * 2 <= sizes.sum():
            reason = DUPLICATE if DUPLICATE_PARAGRAPH in reasons.values() else RECURRING
            return Outcome.dropped(reason, "its paragraphs are all in other texts")
        drops = (Drop(reasons[n], paragraph=paragraphs[n].text) for n in sorted(reasons))
        return Outcome(replace(document, paragraphs=[paragraphs[n] for n in kept]), tuple(drops))

    def _concerns_paragraphs(self, document: Document) -> bool:
        return not (self.copy or document.columns) and (
            self.seen is not None or bool(self.recurring)
        )

    def _repeated(self, words: HashedWords) -> list[int]:
        """onion's rule: over half of a paragraph's 7-grams were seen before."""
        if self.seen is None:
            return []
        grams, paragraph = words.grams()
        _, first, place = np.unique(grams, return_index=True, return_inverse=True)
        seen = contained(grams, np.sort(np.frombuffer(self.seen, np.uint64)))
        seen |= paragraph[first][place] < paragraph
        repeated: list[int]
        repeated = np.flatnonzero(
            np.bincount(paragraph, seen) * 2 > np.bincount(paragraph)
        ).tolist()
        return repeated

    def _boilerplate(self, document: Document, words: HashedWords) -> set[int]:
        paragraphs, sizes = document.paragraphs, words.sizes
        found = {n for n in self.recurring if not _is_short_speech(paragraphs[n], sizes[n])}
        # A blog shows one article on many pages. The first is mostly that article, and keeps it.
        if sizes[list(self.first_to_have)].sum() * 2 > sizes.sum():
            found -= self.first_to_have
        for number in sorted(found, reverse=True):
            # "Ingredients" heads something new on each page; "Share this" does not.
            leads_on = number + 1 < len(paragraphs) and number + 1 not in found
            if paragraphs[number].kind == "head" and leads_on:
                found.remove(number)
        return found


def apply_findings(
    all_findings: Sequence[DuplicateFindings], documents: Sequence[Document]
) -> list[Outcome]:
    """For texts of one corpus, whose words are hashed together."""
    texts = [
        paragraph_texts(document) if findings._concerns_paragraphs(document) else []
        for findings, document in zip(all_findings, documents, strict=True)
    ]
    words = HashedWords.of_each(texts, all_findings[0].signs)
    return list(map(DuplicateFindings._outcome, all_findings, documents, words))


def _is_short_speech(paragraph: Paragraph, words: int) -> bool:
    return paragraph.text.startswith(_SPEECH) and words < GRAM
