"""Where the permissions stand, in words."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.core.plural import counted
from corpusmith.core.shell import quoted

if TYPE_CHECKING:
    from corpusmith.rights.board import Board, HolderStatus, TextCounts
    from corpusmith.rights.service.permissions import Decided
    from corpusmith.rights.status import Rights

HOLDER_COLUMNS = (
    "holder",
    "status",
    "texts",
    "words",
    "unanswered",
    "answer_by",
    "due",
    "conditions",
    "email",
)
_MOST_SHOWN = 10


def describe_board(board: Board, folder: Path) -> str:
    lines = [
        f"  {status:<9} {stake.texts:>9,} texts {stake.words:>13,} words"
        for status, stake in reversed(list(board.statuses.items()))
    ]
    return "\n".join([*lines, *_next_steps(board, quoted(folder))])


def describe_decision(decided: Decided, status: str) -> str:
    lines = [
        f"{counted(count, 'text')}: {_terms(rights)}"
        for rights, count in islice(decided.in_force.items(), _MOST_SHOWN)
    ]
    if len(decided.in_force) > _MOST_SHOWN:
        lines.append(f"In all: {counted(sum(decided.in_force.values()), 'text')}.")
    if any(rights.status != status for rights in decided.in_force):
        lines.append(
            f'Not all are "{status}": a withdrawal wins, a text\'s own status comes before its '
            "holder's, a grant past its end date counts as unknown, and a translation is barred "
            "with its original."
        )
    if decided.reinstated:
        lines.append(
            f"This brings back {counted(decided.reinstated, 'refused or withdrawn text')}."
        )
    if decided.copies:
        from corpusmith.rights.service.copies import describe_copies

        lines.append(describe_copies(decided.copies))
    return "\n".join(lines) or "No kept text is affected yet."


def describe_holder(entry: HolderStatus) -> str:
    holder = entry.holder
    facts = [*holder.details.items(), ("status", _status(entry))]
    facts += [("conditions", words) for words in holder.rights.conditions]
    facts += [("licence", holder.rights.licence)] if holder.rights.licence else []
    facts += [("covers", f"{name}={value}") for name, value in holder.covers]
    facts.append(("holds", _size(entry.stake)))
    for contact in holder.contacts:
        kind = "answered" if contact.reply else "letter" if contact.letter else "contacted"
        facts.append((kind, f"{contact.date} {contact.note}".strip()))
    facts += [("declaration", name) for name in holder.declarations]
    facts += [("due", entry.due)] if entry.due else []
    return "\n".join([holder.name, *(f"  {label:<12}{value}" for label, value in facts)])


def holder_row(entry: HolderStatus) -> list[object]:
    """The values for ``HOLDER_COLUMNS``."""
    holder, stake = entry.holder, entry.stake
    return [
        holder.name,
        _status(entry),
        stake.texts,
        stake.words,
        holder.unanswered,
        str(holder.answer_by or ""),
        entry.due or "",
        ", ".join(holder.rights.conditions),
        holder.details.get("email", ""),
    ]


def _next_steps(board: Board, folder: str) -> Iterator[str]:
    if board.suggested:
        yield "Licences were detected. Check each on its site, and confirm it:"
    for (name, value), stake in islice(board.suggested.items(), _MOST_SHOWN):
        where = quoted(f"{name}={value}")
        yield f"  corpusmith rights set {folder} open --where {where}  # {_size(stake)}"
    if board.unheld:
        yield "These texts have no holder:"
    for (name, value), stake in islice(board.unheld.items(), _MOST_SHOWN):
        choice = f"--cover {quoted(f'{name}={value}')}" if name else "--where FIELD=VALUE"
        yield f"  corpusmith rights holder {folder} NAME {choice}  # {_size(stake)}"
    if len(board.unheld) > _MOST_SHOWN:
        yield f"  and those of {len(board.unheld) - _MOST_SHOWN:,} more sources."
    if due := [one for one in board.holders if one.due]:
        yield f"{counted(len(due), 'letter')} to write:"
        yield f"  corpusmith rights letters {folder} --out letters"
    for one in board.holders:
        if one.holder.lapsed or one.status != one.holder.rights.status:
            yield f"{one.holder.name}: {_status(one)}; {_size(one.stake)}."


def _status(entry: HolderStatus) -> str:
    if entry.holder.lapsed:
        return "refused (no answer)"
    ended = entry.status != entry.holder.rights.status
    return f"{entry.status} (grant ended)" if ended else entry.status.value


def _terms(rights: Rights) -> str:
    terms = [rights.licence, *rights.conditions] if rights.cleared else []
    return ", ".join(
        filter(None, [rights.status, *terms, rights.holder and f"held by {rights.holder}"])
    )


def _size(stake: TextCounts) -> str:
    return f"{counted(stake.texts, 'text')}, {counted(stake.words, 'word')}"
