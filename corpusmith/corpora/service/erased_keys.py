"""Follows the keys of erased texts when files move or rows are sorted.

Only a digest of each key is stored, so it is found by asking what an added text's key was before
the move. For an erasure of store version 1 that digest is all there is.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import PurePath

from corpusmith.corpora.service.matching import Placed
from corpusmith.storage.texts import Texts

_MOST_MOVES = 20


def follow_erased_keys(
    texts: Texts, arrivals: Sequence[Placed], matches: Mapping[int, Placed]
) -> set[int]:
    """Refuse erased keys in their new places, and return the arrivals that may be erased rows.

    Those are the new rows of a file in which a row was erased by its number, and rows have moved.
    """
    if not texts.store.scalar("SELECT 1 FROM erased"):
        return set()
    pairs = [(stored, arrivals[number]) for number, stored in matches.items()]
    files = {(old.file, new.file) for old, new in pairs if old.file != new.file}
    moves = Counter(_differing_starts(old, new) for old, new in sorted(files))
    for (old, new), _ in moves.most_common(_MOST_MOVES):
        for arrival in arrivals:
            if arrival.key.startswith(new) and texts.is_erased(old + arrival.key[len(new) :]):
                texts.refuse(arrival.key)
    rows = [arrival for arrival in arrivals if not arrival.own_key]
    doubtful = {row.file for row in rows if texts.is_erased(row.key)} & {
        new.file for old, new in pairs if old.key[len(old.file) :] != new.key[len(new.file) :]
    }
    return {row.number for row in rows if row.file in doubtful and row.number not in matches}


def _differing_starts(old: str, new: str) -> tuple[str, str]:
    """Two paths without the folders and the file name that both end in."""
    before, after = PurePath(old), PurePath(new)
    while before.name and before.name == after.name:
        before, after = before.parent, after.parent
    return str(before), str(after)
