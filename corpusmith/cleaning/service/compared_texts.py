"""Which texts take part in duplicate detection, and in what order.

A text's rank is its place in the setting ``prefer``, in the high bits, above its id. Of two copies
the one with the lower rank is kept. This module loads no NumPy, so that a build with nothing new
stays quick.
"""

import json
import logging
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

_ID_BITS = 40
_RETIRED_AT_ONCE = 500
_SITE = r"""coalesce(
    (SELECT value FROM fields WHERE name = 'site' AND text = id),
    CASE WHEN key LIKE '%.htm%' THEN rtrim(key, replace(replace(key, '/', ''), '\', '')) END,
    '')"""
"""Saved pages that do not name their site belong to their folder."""


@dataclass(frozen=True, slots=True)
class UnsignedText:
    """A cleaned text that needs a signature. ``source`` names all that one is made from."""

    rank: int
    text: int
    source: str
    site: str
    digest: str


def has_unsettled(workspace: Workspace) -> bool:
    """Whether any text with a signature is yet to be compared with those of lower rank."""
    return bool(workspace.store.scalar("SELECT 1 FROM unsettled"))


def retire_outdated(
    workspace: Workspace, settings: str, barred: Collection[int], is_wanted: bool
) -> list[UnsignedText]:
    """Delete the signatures of texts that changed or left, and return the texts that need one.

    ``settings`` is the stage's fingerprint. ``barred`` texts take no part, so that a text which may
    not be used never displaces a copy which may.
    """
    store = workspace.store
    compared, values = _compared(workspace, settings, barred, is_wanted)
    outdated = store.execute(
        f"""SELECT text FROM signatures WHERE NOT EXISTS (
            SELECT 1 FROM ({compared}) AS now WHERE now.text = signatures.text
            AND now.rank = signatures.rank AND now.input = signatures.input
        ) ORDER BY rank DESC""",
        values,
    ).fetchall()
    for start in range(0, len(outdated), _RETIRED_AT_ONCE):
        with store.transaction():
            for (text,) in outdated[start : start + _RETIRED_AT_ONCE]:
                store.execute("DELETE FROM signatures WHERE text = ?", (text,))
                workspace.texts.invalidate(text, Stage.DEDUPLICATE)
    unsigned = f"""SELECT * FROM ({compared}) WHERE text NOT IN (SELECT text FROM signatures)
        ORDER BY rank"""
    texts = [UnsignedText(*row) for row in store.execute(unsigned, values)]
    logger.info("Signatures: %d outdated, %d to make", len(outdated), len(texts))
    return texts


def _compared(
    workspace: Workspace, settings: str, barred: Collection[int], is_wanted: bool
) -> tuple[str, list[object]]:
    """SQL for the texts that take part, with the columns of UnsignedText, and its values."""
    cleaning = workspace.settings.cleaning
    tier, tier_values = _tier(cleaning.prefer)
    site = _SITE if cleaning.recurring_paragraphs else "''"
    sql = f"""SELECT rank, text, ? || digest || site AS input, site, digest FROM (
        SELECT ({tier} << {_ID_BITS}) + id AS rank, id AS text, digest, {site} AS site
        FROM texts JOIN results ON results.text = id AND stage = {Stage.CLEAN:d}
        WHERE ? AND digest IS NOT NULL AND (stages >> {Stage.DEDUPLICATE:d}) & 1
        AND id NOT IN (SELECT value FROM json_each(?)))"""
    return sql, [settings[:8], *tier_values, is_wanted, json.dumps(sorted(barred))]


def _tier(preferences: Sequence[str]) -> tuple[str, list[str]]:
    """SQL for the place of a text's first matching preference, and the values that it needs."""
    cases, values = [], []
    for place, preference in enumerate(preferences):
        name, equals, value = (part.strip() for part in preference.partition("="))
        cases.append(
            f"""WHEN EXISTS (SELECT 1 FROM fields WHERE name IN (?, ?) AND text = id
            AND value = ? COLLATE NOCASE) THEN {place}"""
        )
        values += [name, name, value] if equals else ["source", "site", name]
    return (f"(CASE {' '.join(cases)} ELSE {len(cases)} END)" if cases else "0"), values
