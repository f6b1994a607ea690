"""Statuses, the conditions of a grant, and the rule that gives the rights in force for a text."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from corpusmith.core.errors import UsageError, suggest


class Status(StrEnum):
    """From the most restrictive to the least."""

    WITHDRAWN = "withdrawn"
    REFUSED = "refused"
    UNKNOWN = "unknown"
    REQUESTED = "requested"
    GRANTED = "granted"
    OPEN = "open"


CLEARED = frozenset({Status.GRANTED, Status.OPEN})
BARRED = frozenset({Status.REFUSED, Status.WITHDRAWN})
TERMS = ("status", "share", "concordance_only", "anonymous", "until", "licence")
"""The cells in which a text's or a holder's rights are stored."""
DESPITE = "despite"
"""The cell of a copy that is cleared on its own grounds: the numbers of its barred originals."""


@dataclass(frozen=True)
class Rights:
    """What may be done with a text, or with all of a holder's texts."""

    status: Status = Status.UNKNOWN
    share: float = 1.0
    """How much of a text may be shown, from its start."""
    concordance_only: bool = False
    anonymous: bool = False
    until: date | None = None
    """The last day of the grant. After it the status in force is ``unknown``."""
    licence: str = ""
    """A confirmed licence, or the reason why the text is open."""
    holder: str = ""

    @property
    def cleared(self) -> bool:
        return self.status in CLEARED

    @property
    def conditions(self) -> tuple[str, ...]:
        """The conditions in words."""
        stated = {
            f"{self.share * 100:g}% of each text": self.share < 1,
            "concordances only": self.concordance_only,
            "author anonymous": self.anonymous,
            f"until {self.until}": self.until is not None,
        }
        return tuple(words for words, holds in stated.items() if holds)


UNKNOWN = Rights()


def parse_status(word: str) -> Status:
    try:
        return Status(word.strip().lower())
    except ValueError:
        names = [status.value for status in Status]
        raise UsageError(f'"{word}" is not a rights status. {suggest(word, names)}') from None


def parse_share(written: str) -> float:
    """A share such as 80%, 80 or 0.8, or %80 as in Turkish. A bare 1 could mean either."""
    usual = re.sub(r"^%\s?(.*)", r"\1%", written.strip().replace(",", "."))
    found = re.fullmatch(r"(\d*\.?\d+)\s?(%?)", usual)
    if not found or (float(found[1]) == 1 and not found[2]):
        raise UsageError(f'A share is a percentage, such as 80%; got "{written}".')
    number = float(found[1])
    return number / 100 if found[2] or number > 1 else number


def from_cells(cells: Mapping[str, str | None]) -> Rights:
    until = cells.get("until")
    return Rights(
        Status(cells.get("status") or Status.UNKNOWN),
        float(cells.get("share") or 1),
        bool(cells.get("concordance_only")),
        bool(cells.get("anonymous")),
        date.fromisoformat(until) if until else None,
        cells.get("licence") or "",
    )


def to_cells(rights: Rights) -> dict[str, str | None]:
    return {
        "status": None if rights.status is Status.UNKNOWN else rights.status.value,
        "share": str(rights.share) if rights.share < 1 else None,
        "concordance_only": "yes" if rights.concordance_only else None,
        "anonymous": "yes" if rights.anonymous else None,
        "until": rights.until.isoformat() if rights.until else None,
        "licence": rights.licence or None,
    }


def in_force(rights: Rights, today: date) -> Rights:
    ended = rights.cleared and rights.until is not None and rights.until < today
    return replace(rights, status=Status.UNKNOWN) if ended else rights


def decide(own: Rights, named: Rights | None, covering: Sequence[Rights], today: date) -> Rights:
    """The rights in force for a text, from its own, its named holder's and its covering holders'.

    Anyone's withdrawal wins. Otherwise a decision about the text itself comes first, then the
    named holder, then the most restrictive of the holders that cover it. A grant bears the
    conditions of all of them.
    """
    holders = [named] if named else list(covering)
    for party in (own, *holders, *covering):
        if party.status is Status.WITHDRAWN:
            name = party.holder or next((holder.holder for holder in holders), "")
            return Rights(Status.WITHDRAWN, holder=name)
    strictest = min(holders, key=lambda rights: list(Status).index(rights.status), default=UNKNOWN)
    undecided = own.status in (Status.UNKNOWN, Status.REQUESTED)
    deciding = strictest if undecided and strictest.status is not Status.UNKNOWN else own
    parties = [own] if own.status is Status.OPEN else [own, *holders]
    joined = Rights(
        deciding.status,
        min(party.share for party in parties),
        any(party.concordance_only for party in parties),
        any(party.anonymous for party in (own, *holders)),
        min((party.until for party in parties if party.until), default=None),
        deciding.licence,
        strictest.holder,
    )
    return in_force(joined, today)
