"""What an editor keeps of one text by hand, as the stages of a build are told it.

A paragraph is known by its letters and digits, before any respelling. So every stage finds it,
whatever became of its spaces and quotation marks, and so does a build after a recrawl that moved
it. One whose words have changed is another paragraph.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from unicodedata import category, normalize

from corpusmith.core.document import Document, Drop, Outcome, Paragraph
from corpusmith.text.normalise import mend_mojibake


def letters_and_digits(text: str) -> str:
    """With their combining marks, which many scripts write their vowels with."""
    plain = normalize("NFKC", text)
    return "".join(char for char in plain if category(char)[0] in "LMN")


def paragraph_key(paragraph: Paragraph | str) -> str:
    text = paragraph if isinstance(paragraph, str) else paragraph.orig or paragraph.text
    return letters_and_digits(mend_mojibake(text)) or "".join(text.split())


@dataclass(frozen=True)
class Keeping:
    """The decisions on one text. It is false if there are none."""

    is_whole: bool = False
    paragraphs: Mapping[str, str] = field(default_factory=dict)
    """By its key, the reason for which each kept paragraph had been dropped."""

    def __bool__(self) -> bool:
        return self.is_whole or bool(self.paragraphs)

    def holds(self, paragraph: Paragraph) -> bool:
        return self.is_whole or (bool(self) and paragraph_key(paragraph) in self.paragraphs)


NO_DECISIONS = Keeping()


@dataclass(frozen=True)
class Sparing:
    """Work that only removes paragraphs, or the text, and is to spare what is kept by hand."""

    work: Callable[[Document], Outcome]
    keeping: Keeping

    def __call__(self, document: Document) -> Outcome:
        if self.keeping.is_whole:
            return Outcome(document)
        outcome = self.work(document)
        if not any(map(self.keeping.holds, document.paragraphs)):
            return outcome
        causes = {drop.paragraph: drop for drop in outcome.drops}
        left = Counter(p.text for p in (outcome.document.paragraphs if outcome.document else ()))
        paragraphs, drops = [], list[Drop]()
        for paragraph in document.paragraphs:
            if left[paragraph.text] > 0 or self.keeping.holds(paragraph):
                left[paragraph.text] -= 1
                paragraphs.append(paragraph)
            else:
                cause = causes.get(paragraph.text) or causes[None]
                drops.append(Drop(cause.reason, paragraph=paragraph.text))
        return Outcome(replace(document, paragraphs=paragraphs), tuple(drops))
