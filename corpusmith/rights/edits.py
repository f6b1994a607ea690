"""Working out the changes that record a holder, a status, a contact or a declaration.

The functions check what was given, and return the new value of each cell for ``history.commit``.
Only ``attach`` writes: files are kept under their SHA-256, and outlast an undo.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from urllib.parse import urlsplit

from corpusmith.core.errors import LimitError, UsageError, suggest
from corpusmith.metadata.cells import Cell
from corpusmith.metadata.fields import Field
from corpusmith.metadata.reader import OwnerMetadata
from corpusmith.metadata.values import checked_value
from corpusmith.rights.holders import DETAILS, Holder
from corpusmith.rights.resolution import Clearance
from corpusmith.rights.rewritten import confirmations
from corpusmith.rights.status import CLEARED, DESPITE, Rights, Status, to_cells
from corpusmith.storage.store import Store

MAX_ATTACHMENT_BYTES = 25 << 20
Values = dict[Cell, str | None]


@dataclass(frozen=True)
class Decision:
    """A status and its terms. Earlier terms stay unless ``unconditional``."""

    rights: Rights
    unconditional: bool = False

    def __post_init__(self) -> None:
        rights = self.rights
        if not 0 < rights.share <= 1:
            raise UsageError("A share is more than 0% and at most 100%.")
        if (rights.conditions or rights.licence) and rights.status not in CLEARED:
            raise UsageError(
                f'Conditions and licences go with "granted" or "open", not "{rights.status}".'
            )

    def cells(self) -> dict[str, str | None]:
        cells = to_cells(self.rights)
        if self.rights.status is Status.UNKNOWN:
            return cells
        stated: dict[str, str | None] = {
            name: value for name, value in cells.items() if value is not None
        }
        if self.unconditional:
            return {**{name: None for name in cells if name != "licence"}, **stated}
        return stated


def for_texts(
    metadata: OwnerMetadata, texts: Sequence[int], decision: Decision, singly: bool = True
) -> Values:
    """Only texts that were chosen ``singly`` are cleared despite being copies of barred ones."""
    cells = decision.cells()
    values = {Cell("rights", text, "", name): cells[name] for name in cells for text in texts}
    if decision.rights.status is Status.OPEN and not decision.rights.licence:
        # Calling a text open confirms the licence that was detected in it.
        confirmed = metadata.clearance.own_cell("licence")
        for text in texts:
            if text not in confirmed and (detected := metadata.detected_licence(text)):
                values[Cell("rights", text, "", "licence")] = detected
    if decision.rights.status not in CLEARED:
        cleared = metadata.clearance.own_cell(DESPITE, texts)
        return values | {Cell("rights", text, "", DESPITE): None for text in cleared}
    if singly:
        values |= _despite(metadata.clearance, texts)
    return values | confirmations(metadata.store, texts)


def confirm_held(metadata: OwnerMetadata, texts: Sequence[int]) -> Values:
    """What is said of a holder goes for the present content, but renews no text's own grant."""
    own = metadata.clearance.own_cell("status", texts)
    return confirmations(metadata.store, (text for text in texts if own.get(text) not in CLEARED))


def _despite(clearance: Clearance, texts: Sequence[int]) -> Values:
    values: Values = {}
    # An original that is cleared along with its copy may be barred again, and the copy with it.
    chosen = set(texts)
    for text in texts:
        if originals := clearance.originals.get(text, frozenset()) - chosen:
            values[Cell("rights", text, "", DESPITE)] = " ".join(map(str, sorted(originals)))
    return values


def for_holder(holder: Holder, decision: Decision, today: date) -> Values:
    values: Values = {}
    status = decision.rights.status
    waiting = holder.contacts and not holder.contacts[-1].reply
    if waiting and (status is not Status.REQUESTED or holder.lapsed):
        # Or else the old silence would turn a later "unknown" or "requested" into a refusal.
        values = contact(holder, today, today, reply=True, note=f"status set to {status}")
    for name, value in decision.cells().items():
        values[Cell("holder", None, holder.key, name)] = value
    return values


def contact(
    holder: Holder, day: date, today: date, reply: bool, note: str = "", letter: str = ""
) -> Values:
    if day > today:
        raise UsageError(f"{day} is in the future. Record a contact when it has been made.")
    number = max((earlier.number for earlier in holder.contacts), default=0) + 1
    stored = {
        "date": day.isoformat(),
        "reply": reply,
        "note": _text("note", note),
        "letter": letter,
    }
    values: Values = {
        Cell("contact", None, holder.key, str(number)): json.dumps(stored, ensure_ascii=False)
    }
    if reply and holder.unanswered:
        # An answer that decides nothing leaves the request open.
        values[Cell("holder", None, holder.key, "status")] = Status.REQUESTED.value
    return values


def holder_key(metadata: OwnerMetadata, name: str) -> tuple[str, Values]:
    """The key of the holder of this name, and the cell that makes one if there is none."""
    name = _holder_name(name)
    for holder in metadata.clearance.holders.values():
        if holder.name.casefold() == name.casefold():
            return holder.key, {}
    # From the log, so that a holder whose making was undone does not lend a key to another.
    sql = "SELECT coalesce(max(CAST(key AS INTEGER)), 0) + 1 FROM changes WHERE text IS NULL"
    key = str(metadata.store.scalar(sql))
    return key, {Cell("holder", None, key, "name"): name}


def details(metadata: OwnerMetadata, key: str, given: Mapping[str, str]) -> Values:
    """``name`` among the details renames the holder."""
    holders = metadata.clearance.holders.values()
    others = {holder.name.casefold() for holder in holders if holder.key != key}
    values: Values = {}
    for name, written in given.items():
        if name not in ("name", *DETAILS):
            raise UsageError(f'A holder has no "{name}". {suggest(name, DETAILS)}')
        value = _holder_name(written) if name == "name" else _text(name, written)
        if name == "name" and value.casefold() in others:
            raise UsageError(f'There is a holder "{value}" already.')
        if (
            name == "email"
            and value
            and not re.fullmatch(r"[^\s@<>,;\"()]+@[\w-]+(\.[\w-]+)+", value)
        ):
            raise UsageError(f'"{value}" is not an e-mail address, such as editor@example.org.')
        values[Cell("holder", None, key, name)] = value or None
    return values


def covers(
    metadata: OwnerMetadata, key: str, pairs: Iterable[tuple[str, str]], covered: bool
) -> Values:
    fields = [name for name in metadata.selectable if not metadata.is_pseudo_field(name)]
    holder = metadata.clearance.holders.get(key)
    values: Values = {}
    for name, written in pairs:
        if name not in fields:
            raise UsageError(f'Texts have no field "{name}". {suggest(name, fields)}')
        value = _site(written) if name == "site" else _text(name, written)
        if not value:
            raise UsageError(f"Say which {name} the holder covers.")
        if not covered and (name, value) not in (holder.covers if holder else ()):
            raise UsageError(f"The holder does not cover {name}={value}.")
        values[Cell("cover", None, key, f"{name}={value}")] = "yes" if covered else None
    return values


def attach(store: Store, data: bytes) -> str:
    """Keep a file in the store, and return its digest."""
    if len(data) > MAX_ATTACHMENT_BYTES:
        raise LimitError(
            f"A declaration has at most {MAX_ATTACHMENT_BYTES >> 20} MiB. Scan it smaller."
        )
    digest = hashlib.sha256(data).hexdigest()
    store.execute("INSERT OR IGNORE INTO attachments VALUES (?, ?)", (digest, data))
    return digest


def declaration(store: Store, holder: Holder, name: str, data: bytes) -> Values:
    """Another file of the same name is kept beside the first."""
    if not data:
        raise UsageError(f"{name} is empty.")
    digest = attach(store, data)
    name = (
        re.sub(r'^.*[/\\]|[\x00-\x1f\ud800-\udfff<>:"|?*]', "", name).strip(". ")[-120:]
        or "declaration"
    )
    if holder.declarations.get(name, digest) != digest:
        name = f"{digest[:8]}-{name}"
    return {Cell("declaration", None, holder.key, name): digest}


def _holder_name(written: str) -> str:
    name = " ".join(_text("name", written).split())
    if not name:
        raise UsageError("A holder needs a name.")
    return name


def _site(written: str) -> str:
    """A site may be given as a URL."""
    try:
        host = urlsplit(written if "//" in written else f"//{written}").hostname or ""
    except ValueError:
        raise UsageError(f'"{written}" is not a site, such as example.org.') from None
    return _text("site", host).removeprefix("www.")


def _text(name: str, written: str) -> str:
    try:
        return checked_value(Field(name), written)
    except ValueError as error:
        raise UsageError(f"{name}: {error}") from None
