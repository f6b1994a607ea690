"""Rights holders as the store has them, and where the correspondence with each one stands."""

import json
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import takewhile

from corpusmith.core.errors import UsageError, suggest
from corpusmith.core.settings.metadata import RightsSettings
from corpusmith.rights.status import Rights, Status, from_cells
from corpusmith.storage.store import Store

DETAILS = ("person", "email", "phone", "address", "notes")


@dataclass(frozen=True)
class Contact:
    """A letter, a call or an answer, on one day."""

    number: int
    date: date
    reply: bool
    """The holder's answer, as against an approach to the holder."""
    note: str = ""
    letter: str = ""
    """The digest of the letter that was written, if one was."""


@dataclass(frozen=True)
class Holder:
    """A person or body that holds rights, with the correspondence as it stands on one day.

    ``key`` is a number that outlasts a change of name. The last three fields, and a status of
    ``requested`` or ``refused`` that follows from them, are worked out from the contacts.
    """

    key: str
    name: str
    details: Mapping[str, str]
    """Contact details; see ``DETAILS``."""
    covers: tuple[tuple[str, str], ...]
    """Fields and values. The holder covers every text, present or future, with one of them."""
    rights: Rights
    contacts: tuple[Contact, ...]
    declarations: Mapping[str, str]
    """The digest of each attached file, by its name."""
    unanswered: int = 0
    """On how many days the holder was approached since the last answer."""
    answer_by: date | None = None
    """When the wait for an answer ends."""
    lapsed: bool = False
    """The status is ``refused`` because no answer came."""


def read_holders(store: Store, settings: RightsSettings, today: date) -> dict[str, Holder]:
    """Every holder by key, the oldest first."""
    cells: dict[str, dict[str, dict[str, str]]] = defaultdict(lambda: defaultdict(dict))
    for key, kind, name, value in store.execute("SELECT key, kind, name, value FROM holder_cells"):
        cells[key][kind][name] = value
    return {
        key: _follow_up(_holder(key, cells[key]), settings, today) for key in sorted(cells, key=int)
    }


def find_holder(holders: Mapping[str, Holder], name: str) -> Holder:
    for holder in holders.values():
        if (
            holder.name.casefold()
            == " ".join(unicodedata.normalize("NFC", name).split()).casefold()
        ):
            return holder
    hint = suggest(name, [holder.name for holder in holders.values()])
    adding = "corpusmith rights holder DIR NAME --cover site=SITE"
    raise UsageError(f'"{name}" is not a holder. {hint} Add one with: {adding}')


def _holder(key: str, cells: Mapping[str, Mapping[str, str]]) -> Holder:
    own = cells["holder"]
    contacts = [_contact(int(number), value) for number, value in cells["contact"].items()]
    return Holder(
        key,
        own["name"],
        {name: own[name] for name in DETAILS if name in own},
        tuple((cover.partition("=")[0], cover.partition("=")[2]) for cover in cells["cover"]),
        replace(from_cells(own), holder=own["name"]),
        tuple(sorted(contacts, key=lambda contact: (contact.date, contact.number))),
        dict(cells["declaration"]),
    )


def _contact(number: int, value: str) -> Contact:
    stored = json.loads(value)
    return Contact(number, **{**stored, "date": date.fromisoformat(stored["date"])})


def _follow_up(holder: Holder, settings: RightsSettings, today: date) -> Holder:
    """Work the status out from the dates, so that no job has to run for a request to lapse."""
    if not holder.contacts or holder.rights.status not in (Status.UNKNOWN, Status.REQUESTED):
        return holder
    waiting = takewhile(lambda contact: not contact.reply, reversed(holder.contacts))
    days = sorted({contact.date for contact in waiting})
    if not days:
        return holder
    counted = days[: settings.contacts_before_refusal]
    wait = min(settings.wait_days, (date.max - counted[-1]).days)
    answer_by = counted[-1] + timedelta(days=wait)
    lapsed = len(counted) == settings.contacts_before_refusal and answer_by <= today
    rights = replace(holder.rights, status=Status.REFUSED if lapsed else Status.REQUESTED)
    return replace(holder, rights=rights, unanswered=len(days), answer_by=answer_by, lapsed=lapsed)
