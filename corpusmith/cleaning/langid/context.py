"""The verdict on a paragraph, and how the paragraphs around it settle a doubtful one."""

from collections.abc import Sequence
from dataclasses import dataclass

SHORT = 20
"""In bytes of UTF-8, which count a syllable or an ideograph for more than a letter."""
SURE = 0.75
"""The margin from which a verdict stands by itself."""

_LONG_HEADING = 40


@dataclass(frozen=True)
class LanguageVerdict:
    """Whether one paragraph is in the corpus language, and how clearly."""

    margin: float
    """Positive for the corpus language. It grows slowly with the length of the text."""
    rival: str
    """The code of the likeliest other language; empty if it is not known."""
    is_short: bool
    is_wrong_script: bool = False
    """Nothing overrules such a verdict."""
    has_foreign_markers: bool = False

    @property
    def is_own(self) -> bool:
        return self.margin >= 0


def with_neighbours(
    alone: Sequence[LanguageVerdict], kinds: Sequence[str], paragraphs: Sequence[str]
) -> list[LanguageVerdict] | None:
    """Each doubtful verdict replaced by that of the nearest reliable ones; None if none is."""
    sure = list(map(_if_reliable, alone, kinds, paragraphs))
    if not any(sure):
        return None
    before, after = _fill_forward(sure), _fill_forward(sure[::-1])[::-1]
    return [_between(*found) for found in zip(alone, kinds, before, after, strict=True)]


def _if_reliable(verdict: LanguageVerdict, kind: str, paragraph: str) -> LanguageVerdict | None:
    """The verdict, if it is firm enough to be lent to doubtful paragraphs beside it."""
    if verdict.is_wrong_script:
        # It says nothing of a neighbour in another script.
        return None
    if verdict.margin >= 2 * SURE and len(paragraph.encode()) >= SHORT:
        # Names make a line look foreign by chance, but hardly ever this native.
        return verdict
    if kind == "head":
        is_sure = abs(verdict.margin) >= 2 * SURE and len(paragraph) >= _LONG_HEADING
    else:
        is_sure = abs(verdict.margin) >= SURE and kind != "table"
    return verdict if is_sure and not verdict.is_short else None


def _fill_forward(verdicts: Sequence[LanguageVerdict | None]) -> list[LanguageVerdict | None]:
    """Each gap takes the last verdict before it."""
    last = None
    return [last := verdict or last for verdict in verdicts]


def _between(
    own: LanguageVerdict, kind: str, before: LanguageVerdict | None, after: LanguageVerdict | None
) -> LanguageVerdict:
    if own.is_wrong_script:
        return own
    if before and after and before.is_own != after.is_own and kind != "head":
        return before if own.is_own == before.is_own else after
    return after or before or own
