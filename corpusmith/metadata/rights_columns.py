"""The columns of a table of texts that say who holds a text, and what may be done with it.

A table shows the rights in force, which come from a text's own cells, its holders, its originals
and the calendar. So the log of edits cannot tell what was exported, and each exported row carries
that in the column ``rights_as_of``. A cell that still has this value changes nothing. In a row
without it, an empty cell says nothing, and no cell can reinstate a text: the row may be older than
the refusal.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from datetime import date

from corpusmith.core.errors import UsageError
from corpusmith.metadata.cells import Cell
from corpusmith.metadata.fields import Field
from corpusmith.metadata.history import Change, changes_to
from corpusmith.metadata.reader import OwnerMetadata
from corpusmith.metadata.values import checked_value
from corpusmith.rights import edits
from corpusmith.rights.status import (
    BARRED,
    CLEARED,
    TERMS,
    Rights,
    Status,
    decide,
    from_cells,
    parse_share,
    parse_status,
    to_cells,
)
from corpusmith.text.approximate_dates import is_reformatted
from corpusmith.text.column_conventions import column_day_order
from corpusmith.text.dates import DayOrder
from corpusmith.text.tables import Row, Table

CONDITIONS = ("share", "concordance_only", "anonymous", "until")
COLUMNS = ("rights", "holder", *CONDITIONS)
EXPORTED = "rights_as_of"

Fault = Callable[[Row, str, str], None]


def shown_rights(rights: Rights) -> dict[str, str]:
    """Rights as the cells of a table."""
    cells = to_cells(rights)
    return {
        "rights": rights.status.value,
        "holder": rights.holder,
        **{name: cells[name] or "" for name in CONDITIONS},
        "share": f"{rights.share * 100:g}%" if rights.share < 1 else "",
    }


def exported_rights(
    rights: Rights, fields: Mapping[str, str], taken: Collection[str]
) -> dict[str, str]:
    """A row's cells. A column whose name a field has ``taken`` shows that field."""
    cells = shown_rights(rights) | {name: fields.get(name, "") for name in COLUMNS if name in taken}
    return {**cells, EXPORTED: json.dumps(list(cells.values()), ensure_ascii=False)}


class RightsColumns:
    """Gathers what the rows of one import say about rights, and works out the changes."""

    def __init__(self, metadata: OwnerMetadata) -> None:
        self._metadata, self._clearance = metadata, metadata.clearance
        self._own = {name: self._clearance.own_cell(name) for name in ("holder", *TERMS)}
        self._keys = {one.name.casefold(): one.key for one in self._clearance.holders.values()}
        self._taken = {*metadata.names, *metadata.fields}.intersection(COLUMNS)
        self._values: edits.Values = {}
        self._decided: dict[tuple[Rights, bool], list[int]] = defaultdict(list)
        self._stated: dict[tuple[int, str], tuple[Row, str]] = {}
        self.barred: set[int] = set()
        """The texts that the import would refuse or withdraw."""
        self.notes: list[str] = []

    def read(self, table: Table, rows: Collection[tuple[Row, int]], fault: Fault) -> None:
        """Take in rows, each with its text."""
        names = [name for name in COLUMNS if name in table.columns]
        if "rights" not in names:
            for name in self._taken.intersection(names):
                self.notes.append(f'The column "{name}" is a field here, and sets no rights.')
                names.remove(name)
        order = column_day_order(row.cells.get("until", "") for row in table.rows)
        for row, text in rows if names else ():
            exported = _exported(row, fault)
            if stated := self._edited(row, text, names, exported, order, fault):
                self._decide(row, text, stated, exported, fault)

    def changes(self) -> list[Change]:
        values: edits.Values = {}
        for (rights, singly), texts in self._decided.items():
            values |= edits.for_texts(self._metadata, texts, edits.Decision(rights), singly)
        named = [cell.text for cell in self._values if cell.text and cell.name == "holder"]
        values |= edits.confirm_held(self._metadata, named)
        return changes_to(self._metadata.store, values | self._values)

    def check_covers(self, changes: Iterable[Change]) -> None:
        """Note the edits of a field by which a holder who has said no covers a text."""
        for cell in (change.cell for change in changes if change.cell.kind == "text"):
            for key in self._clearance.covering.get(cell.text or 0, ()):
                holder = self._clearance.holders[key]
                if holder.rights.status in BARRED and cell.name in dict(holder.covers):
                    self.notes.append(
                        f"Text {cell.text} is {holder.rights.status} by {holder.name}, who covers "
                        f"its {cell.name}. Changing that may reinstate it."
                    )

    def _edited(
        self,
        row: Row,
        text: int,
        names: Collection[str],
        exported: Mapping[str, str],
        order: DayOrder | None,
        fault: Fault,
    ) -> dict[str, str]:
        """The cells that someone has filled in or changed, in the form of ``shown_rights``."""
        current, stated = shown_rights(self._clearance.of(text)), {}
        for name in names:
            written, before = row.cells[name], exported.get(name, "")
            if written.split() == before.split() or is_reformatted(written, before, order):
                continue
            try:
                value = _checked(name, written, order)
            except (UsageError, ValueError) as error:
                # A field of this name may hold anything, such as a copyright line.
                if name not in self._taken:
                    fault(row, name, str(error))
                elif written != self._metadata.column(name).get(text):
                    self.notes.append(f"{error} It goes into the field, and sets no rights.")
                continue
            first, earlier = self._stated.setdefault((text, name), (row, value))
            if earlier != value:
                fault(row, name, f"row {first.number} gives another value.")
            elif (
                not exported
                or name in self._taken
                or (value != before and current[name] in (before, value))
            ):
                stated[name] = value
            elif value != before:
                cause = f'it was "{before}" at the export, and has since become "{current[name]}".'
                fault(row, name, f"{cause} Export the table again.")
        return stated

    def _decide(
        self,
        row: Row,
        text: int,
        stated: Mapping[str, str],
        exported: Mapping[str, str],
        fault: Fault,
    ) -> None:
        before = self._clearance.of(text)
        current = shown_rights(before)
        own: dict[str, str | None] = {name: cell.get(text) for name, cell in self._own.items()}
        new: dict[str, str | None] = {}
        if stated.get("holder", before.holder).casefold() != before.holder.casefold():
            new["holder"] = self._holder_key(stated["holder"])
        for name in CONDITIONS:
            # With another holder, a condition that the row states must not go with the old one.
            if name in stated and (stated[name] != current[name] or "holder" in new):
                is_share = name == "share" and stated[name]
                new[name] = str(parse_share(stated[name])) if is_share else stated[name] or None
        status = Status(stated["rights"]) if "rights" in stated else None
        if status and (status != before.status or self._after(text, own | new).status != status):
            kept = {} if status is not Status.UNKNOWN else dict.fromkeys(TERMS)
            new = {**kept, **new, "status": to_cells(Rights(status))["status"]}
        after = self._after(text, own | new)
        imposed = [name for name in CONDITIONS if new.get(name) and stated[name] != current[name]]
        if imposed and (status or after.status) not in CLEARED:
            cause = f'conditions go with "granted" or "open", not "{status or after.status}".'
            fault(row, imposed[0], cause)
        knows_status = exported.get("rights") == before.status
        is_revived = text in self._clearance.barred_directly and after.status not in BARRED
        is_changed = text in self._clearance.suspended and after.cleared
        if not knows_status and (is_revived or (is_changed and new.keys() - set(CONDITIONS))):
            state = before.status if is_revived else "changed since it was cleared"
            advice = f'"corpusmith rights set DIR {after.status} --where text={text}"'
            cause = f"text {text} is {state}, and this row may be older than that."
            fault(row, "rights" if status else "holder", f"{cause} Mend the row, or run {advice}.")
        if "status" in new:
            licence = row.cells.get("licence", "") if status is Status.OPEN else ""
            decided = Rights(Status(new.pop("status") or Status.UNKNOWN), licence=licence)
            self._decided[decided, knows_status].append(text)
        self._values |= {Cell("rights", text, "", name): value for name, value in new.items()}
        is_cleared_singly = knows_status and status in CLEARED
        if text in self._clearance.copies and not (is_cleared_singly or after.status in BARRED):
            after = replace(after, status=before.status)
        self._tell(text, stated, before, after)

    def _after(self, text: int, own: Mapping[str, str | None]) -> Rights:
        """The rights that a text would have with these cells, were it no copy."""
        holders, key = self._clearance.holders, own["holder"]
        named = holders[key].rights if key in holders else Rights() if key else None
        covering = [holders[one].rights for one in self._clearance.covering.get(text, ())]
        return decide(from_cells(own), named, covering, self._clearance.today)

    def _tell(self, text: int, stated: Mapping[str, str], before: Rights, after: Rights) -> None:
        if after.status in BARRED and text not in self._clearance.barred:
            self.barred.add(text)
        if before.status in BARRED and after.status not in BARRED:
            self.notes.append(f"Text {text} is {before.status}, and this reinstates it.")
        result = shown_rights(after)
        for name, value in stated.items():
            if value != result[name] and (name != "holder" or not value):
                is_copy = name == "rights" and text in self._clearance.copies
                cause = "as a copy" if is_copy else "by its holder or the end of its grant"
                self.notes.append(
                    f'Text {text} will have {name} "{result[name]}", not "{value}", {cause}.'
                )

    def _holder_key(self, name: str) -> str | None:
        if name and name.casefold() not in self._keys:
            key, _ = edits.holder_key(self._metadata, name)
            key = str(int(key) + len(self._keys) - len(self._clearance.holders))
            self._keys[name.casefold()] = key
            self._values[Cell("holder", None, key, "name")] = name
        return self._keys.get(name.casefold())


def _exported(row: Row, fault: Fault) -> dict[str, str]:
    if not (written := row.cells.get(EXPORTED)):
        return {}
    try:
        return dict(zip(COLUMNS, map(str, json.loads(written)), strict=True))
    except (ValueError, TypeError, RecursionError):
        fault(row, EXPORTED, "this is not what was exported. Empty the cell, or export again.")
        return {}


def _checked(name: str, written: str, order: DayOrder | None) -> str:
    if name == "rights":
        return parse_status(written or Status.UNKNOWN).value
    if name == "holder" or not written:
        return " ".join(checked_value(Field(name), written).split())
    if name == "share":
        decision = edits.Decision(Rights(Status.GRANTED, parse_share(written)))
        return shown_rights(decision.rights)[name]
    if name == "until":
        day = checked_value(Field(name, "date"), written, order)
        if len(day) != len(date.min.isoformat()):
            raise ValueError(f'"{written}" is not a day, such as 2030-12-31.')
        return day
    return "yes" if checked_value(Field(name, "boolean"), written) == "yes" else ""
