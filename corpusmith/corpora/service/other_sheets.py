"""When only some sheets of a workbook are added, the texts of its other sheets stay as they are."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from corpusmith.corpora.service.matching import Placed
from corpusmith.storage.keys import free_key
from corpusmith.storage.store import Store

_STORED = """SELECT id, key, digest, coalesce(found, '') FROM texts
    JOIN results ON results.text = id AND stage = 0 AND digest IS NOT NULL
    LEFT JOIN fields ON fields.text = id AND name = 'sheet' WHERE file = ?"""


def of_other_sheets(store: Store, file: str, arrivals: Sequence[Placed]) -> dict[int, str]:
    """The id and key of each stored text of a file whose sheet is not being read.

    A sheet is being read if its name arrives, or else half of its texts: it may have been renamed,
    and the only sheet of a workbook has no name.
    """
    own = [one for one in arrivals if one.file == file]
    names, digests = {one.fields.get("sheet", "") for one in own}, {one.digest for one in own}
    sheets = defaultdict(list)
    for text, key, digest, sheet in store.execute(_STORED, (file,)):
        sheets[sheet].append((text, key, digest))
    others = {}
    for sheet, texts in sheets.items():
        arriving = sum(digest in digests for _, _, digest in texts)
        if sheet not in names and 2 * arriving < len(texts):
            others.update({text: key for text, key, _ in texts})
    return others


def with_free_keys(arrivals: Sequence[Placed], held: Collection[str]) -> list[Placed]:
    """Each sheet may count its rows from 1, so an arrival gives way to a key that is ``held``."""
    taken = {*held, *(one.key for one in arrivals)}
    placed = []
    for one in arrivals:
        key = free_key(one.key, one.file, taken, len(held)) if one.key in held else one.key
        taken.add(key)
        placed.append(replace(one, key=key))
    return placed
