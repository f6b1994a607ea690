"""The speakers of each transcript: how they reach the store, and what is known of them."""

import json
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from corpusmith.core.document import Document
from corpusmith.core.settings.metadata import MetadataSettings
from corpusmith.storage.store import Store

Described = Mapping[str, Mapping[str, str]]
"""What a file says about each speaker, by the ``who`` of the speaker's turns."""


@dataclass(frozen=True)
class Voice:
    """One speaker in one text. Voices with the same code are one person."""

    text: int
    who: str
    """The file's label, which may be a real name."""
    code: str
    fields: Mapping[str, str]
    given_code: str
    """The code that the voice has unless it is given another; it tells nothing about anyone."""


def voices_in(document: Document, described: Described) -> Described:
    """Everyone who is described or has a turn."""
    turns: list[Mapping[str, str]] = [span.attributes for span in document.spans.get("u", ())]
    for paragraph in document.paragraphs:
        turns += [region.attributes for region in paragraph.within if region.name == "u"]
    speaking: Described = {turn["who"]: {} for turn in turns if turn.get("who")}
    return {**speaking, **described}


def record_voices(store: Store, text: int, voices: Described) -> None:
    """Replace what a text's file says of its speakers. Codes and edits stay."""
    known = dict(store.execute("SELECT who, found FROM voices WHERE text = ?", (text,)))
    for who, fields in voices.items():
        found = json.dumps({name: value for name, value in fields.items() if value})
        if who not in known:
            store.execute("INSERT INTO voices VALUES (NULL, ?, ?, ?)", (text, who, found))
        elif known[who] != found:
            sql = "UPDATE voices SET found = ? WHERE text = ? AND who = ?"
            store.execute(sql, (found, text, who))
    for who in known.keys() - voices.keys():
        store.execute("DELETE FROM voices WHERE text = ? AND who = ?", (text, who))


def read_voices(store: Store, settings: MetadataSettings) -> list[Voice]:
    """Every voice in corpus order. What one lacks, it takes from another with the same code."""
    edited = span_cells(store, "speaker")
    rows = []
    of_person: dict[str, dict[str, str]] = defaultdict(dict)
    for number, text, who, found in store.execute("SELECT * FROM voices ORDER BY text, id"):
        fields = {**json.loads(found), **edited.get((text, who), {})}
        given = f"S{number}"
        code = fields.pop("code", "") or (who if settings.speaker_codes == "corpus" else given)
        of_person[code].update((name, value) for name, value in fields.items() if value)
        rows.append((text, who, code, fields, given))
    return [
        Voice(text, who, code, {**of_person[code], **fields}, given)
        for text, who, code, fields, given in rows
    ]


def span_cells(store: Store, kind: str) -> dict[tuple[int, str], dict[str, str]]:
    """The edited fields of each ``div`` or ``speaker``, by text and key."""
    cells: dict[tuple[int, str], dict[str, str]] = {}
    sql = "SELECT text, key, name, value FROM text_cells WHERE kind = ?"
    for text, key, name, value in store.execute(sql, (kind,)):
        cells.setdefault((text, key), {})[name] = value
    return cells
