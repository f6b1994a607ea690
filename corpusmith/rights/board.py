"""The clearance board: where the permissions stand, what is at stake, and what to do next."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal, TypeVar

from corpusmith.metadata.history import latest_edit
from corpusmith.metadata.reader import OwnerMetadata
from corpusmith.metadata.records import undropped
from corpusmith.metadata.word_counts import words_by_text
from corpusmith.rights.holders import Holder
from corpusmith.rights.status import Status, in_force

Due = Literal["request", "reminder"]
Key = TypeVar("Key")
_UNDECIDED = (Status.UNKNOWN, Status.REQUESTED)


@dataclass(frozen=True)
class TextCounts:
    """A number of texts that are not dropped, and their words."""

    texts: int
    words: int


@dataclass(frozen=True)
class HolderStatus:
    """A holder, with the texts that depend on the answer and the next letter to write."""

    holder: Holder
    status: Status
    """As it is today: a grant that has ended is ``unknown``."""
    stake: TextCounts
    """The holder's texts."""
    due: Due | None
    """The letter that it is time to write."""


@dataclass(frozen=True)
class Board:
    """Texts and words by status and by holder, and the texts that nobody is asked about yet."""

    statuses: Mapping[Status, TextCounts]
    holders: Sequence[HolderStatus]
    """The most words first."""
    unheld: Mapping[tuple[str, str], TextCounts]
    """Undecided texts with no holder, by field and value: their site, or else their publisher."""
    suggested: Mapping[tuple[str, str], TextCounts]
    """Undecided texts by the field and value in which a licence was detected."""
    seen: int


def clearance_board(metadata: OwnerMetadata) -> Board:
    clearance, seen = metadata.clearance, latest_edit(metadata.store)
    words = words_by_text(metadata.store)
    kept = set(undropped(metadata, metadata.texts))

    def count(texts: Iterable[int]) -> TextCounts:
        counted = kept.intersection(texts)
        return TextCounts(len(counted), sum(words.get(text, 0) for text in counted))

    by_status: dict[Status, list[int]] = {status: [] for status in Status}
    unheld, suggested = defaultdict(list), defaultdict(list)
    for text in sorted(kept):
        rights = clearance.of(text)
        by_status[rights.status].append(text)
        if rights.status in _UNDECIDED and not rights.holder:
            unheld[_first_of(metadata, text, "site", "publisher", "source")].append(text)
        if rights.status in _UNDECIDED and metadata.detected_licence(text):
            suggested[_first_of(metadata, text, "licence", "licence_url")].append(text)
    holders = [
        HolderStatus(
            holder,
            in_force(holder.rights, clearance.today).status,
            count(clearance.held[key]),
            letter_due(holder, clearance.today),
        )
        for key, holder in clearance.holders.items()
    ]
    return Board(
        {status: count(texts) for status, texts in by_status.items()},
        sorted(holders, key=lambda entry: -entry.stake.words),
        _largest_first({origin: count(texts) for origin, texts in unheld.items()}),
        _largest_first({licence: count(texts) for licence, texts in suggested.items()}),
        seen,
    )


def letter_due(holder: Holder, today: date) -> Due | None:
    if holder.rights.status is Status.UNKNOWN and not holder.contacts:
        return "request"
    is_late = holder.answer_by is not None and holder.answer_by <= today
    return "reminder" if is_late and not holder.lapsed else None


def _first_of(metadata: OwnerMetadata, text: int, *names: str) -> tuple[str, str]:
    values = ((name, metadata.column(name).get(text, "")) for name in names)
    return next((pair for pair in values if pair[1]), ("", ""))


def _largest_first(counts: Mapping[Key, TextCounts]) -> dict[Key, TextCounts]:
    return dict(sorted(counts.items(), key=lambda pair: -pair[1].words))
