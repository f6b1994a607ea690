"""Takes what erased texts leave behind out of the holders' covers, letters and notes.

The log of edits has a copy of each holder's cell, so every change is made there too, and no undo
can bring a value back.
"""

import json
import re
from collections.abc import Callable, Iterator, Mapping, Set
from email import message_from_bytes
from email.policy import SMTP

from corpusmith.metadata.store import field_values
from corpusmith.rights.covers import comparable, erased_form
from corpusmith.rights.edits import attach
from corpusmith.rights.letters import set_body
from corpusmith.rights.person_names import compact
from corpusmith.rights.resolution import Clearance
from corpusmith.storage.store import Store

ERASED = "[erased]"
_NAMING = ("title", "url", "id", "author")
_SHORTEST = 4
"""A shorter value could be any word, and is looked for only as a line of its own."""

Values = Mapping[str, Set[str]]
"""By field, the values that only the erased texts have."""


def clear_holders(store: Store, values: Values) -> None:
    """The caller holds a transaction, in which the texts are not yet deleted."""
    covered = _replace_covers(store, values)
    named = {value for name in _NAMING for value in values.get(name, ())} | covered
    if not named:
        return
    clear = _clearer(named)
    for kind, old in _stored_values(store):
        new = _contact(store, old, clear) if kind == "contact" else clear(old)
        if new != old:
            cells = "(kind = 'contact' OR kind = 'holder' AND name = 'notes')"
            store.execute(
                f"UPDATE holder_cells SET value = ? WHERE value = ? AND {cells}", (new, old)
            )
            for column in ("old", "new", "shown"):
                sql = f"UPDATE changes SET {column} = ? WHERE {column} = ? AND {cells}"
                store.execute(sql, (new, old))


def holders_left(clearance: Clearance, texts: Set[int], values: Values) -> Iterator[str]:
    """What stays with the holders of these texts, in words."""
    authors = set(map(compact, values.get("author", ())))
    for key, holder in clearance.holders.items():
        held = set(clearance.held[key])
        if held & texts and (held <= texts or compact(holder.name) in authors):
            yield f'the holder "{holder.name}", with contact details and correspondence'
        if held & texts and holder.declarations:
            yield f'the declarations of "{holder.name}": {", ".join(holder.declarations)}'


def _replace_covers(store: Store, values: Values) -> set[str]:
    """A cover that only these texts met becomes a digest, which goes on covering later texts."""
    sql = """SELECT name FROM holder_cells WHERE kind = 'cover'
        UNION SELECT name FROM changes WHERE kind = 'cover'"""
    replaced = set()
    for (cover,) in store.execute(sql).fetchall():
        name, _, value = cover.partition("=")
        form, own = comparable(name, value)[0], values.get(name, set())
        met = {
            each for each in {*own, *field_values(store, name)} if form in comparable(name, each)
        }
        if met and met <= own:
            replaced.add(value)
            for table in ("holder_cells", "changes"):
                sql = f"UPDATE OR REPLACE {table} SET name = ? WHERE kind = 'cover' AND name = ?"
                store.execute(sql, (f"{name}={erased_form(form)}", cover))
    return replaced


def _stored_values(store: Store) -> list[tuple[str, str]]:
    """Each distinct contact and note, present or past, with its kind."""
    return store.execute(
        """SELECT DISTINCT kind, value FROM (
            SELECT kind, name, value FROM holder_cells UNION ALL
            SELECT kind, name, said.value FROM changes, json_each(json_array(old, new, shown)) said
            WHERE text IS NULL
        ) WHERE value <> '' AND (kind = 'contact' OR kind = 'holder' AND name = 'notes')"""
    ).fetchall()


def _contact(store: Store, value: str, clear: Callable[[str], str]) -> str:
    contact = json.loads(value)
    contact["note"] = clear(contact["note"])
    contact["letter"] = _letter(store, contact["letter"], clear)
    return json.dumps(contact, ensure_ascii=False)


def _letter(store: Store, digest: str, clear: Callable[[str], str]) -> str:
    """The digest of the letter without the values."""
    data = store.scalar("SELECT data FROM attachments WHERE digest = ?", (digest,))
    if data is None:
        return digest
    message = message_from_bytes(data, policy=SMTP)
    subject, body = str(message["Subject"]), message.get_content().replace("\r\n", "\n")
    if (clear(subject), clear(body)) == (subject, body):
        return digest
    message.replace_header("Subject", clear(subject))
    set_body(message, clear(body))
    store.execute("DELETE FROM attachments WHERE digest = ?", (digest,))
    return attach(store, message.as_bytes())


def _clearer(values: Set[str]) -> Callable[[str], str]:
    longest_first = sorted({" ".join(value.split()) for value in values}, key=len, reverse=True)

    def clear(text: str) -> str:
        for value in (value for value in longest_first if value and value in text):
            if len(value) < _SHORTEST:
                text = re.sub(rf"(?m)(?<=^  ){re.escape(value)}(?=$|, )", ERASED, text)
            else:
                text = re.sub(rf"(?<![\w/]){re.escape(value)}(?![\w/])", ERASED, text)
        return text

    return clear
