"""Which texts take part in duplicate detection, in what order, and their stored signatures.

Of two copies the one with the lower rank is kept. A text's rank has, from its high bits down: how
much of it may be shown, negated; its place in the setting ``prefer``; its id. So no text displaces
one that may be shown more freely, and a grant changes the rank of no other text.

This module loads no NumPy, so that a build with nothing new stays quick.
"""

from __future__ import annotations

import json
import logging
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil
from typing import TYPE_CHECKING
from unicodedata import category

from corpusmith.core.language import Language
from corpusmith.core.reasons import DUPLICATE, DUPLICATE_PARAGRAPH, NEAR_DUPLICATE
from corpusmith.rights.service.views import uncached_metadata
from corpusmith.rights.status import Rights
from corpusmith.storage.store import Store
from corpusmith.storage.texts import Stage, Texts
from corpusmith.storage.workspace import Workspace
from corpusmith.text.normalise import search_key
from corpusmith.text.tokens.rules import load_rules

if TYPE_CHECKING:
    from corpusmith.cleaning.dedup.signatures import Signature

logger = logging.getLogger(__name__)

UNSETTLED = "duplicates unsettled"
"""A name in the store's state, which the trigger signature_gone has too."""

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


def letters_with_signs(language: Language) -> tuple[str, ...]:
    """The letters that the language's files spell with a sign, such as ``o'``; longest first."""
    declared = (*load_rules(language).letters, *language.alphabet.letters.split())
    keys = {search_key(letter).casefold() for letter in declared}
    signed = (key for key in keys if any(category(char)[0] in "PS" for char in key))
    return tuple(sorted(signed, key=lambda key: (-len(key), key)))


def is_unsettled(store: Store) -> bool:
    """Whether a signature has come or gone since the last search that was finished."""
    return bool(store.recall(UNSETTLED))


def add_signatures(texts: Texts, signed: Sequence[tuple[UnsignedText, Signature]]) -> None:
    store = texts.store
    with store.transaction():
        store.execute_many(
            "INSERT INTO signatures VALUES (NULL, ?, ?, ?, ?, ?)",
            [(new.rank, new.text, new.source, new.site, own.may_repeat) for new, own in signed],
        )
        store.execute_many(
            "INSERT INTO signature_hashes SELECT id, ?, ?, ? FROM signatures WHERE text = ?",
            [(own.bands, own.paragraphs, own.anchors, new.text) for new, own in signed],
        )
        texts.invalidate_all([new.text for new, _ in signed], Stage.DEDUPLICATE)
        if signed:
            store.remember(UNSETTLED, True)


def texts_with_findings(store: Store) -> set[int]:
    """The copies, and the texts that may lose a paragraph. All others stay as they are."""
    rows = store.execute(
        """SELECT text FROM signatures WHERE may_repeat
        OR id IN (SELECT signature FROM copies) OR id IN (SELECT signature FROM repeats)"""
    )
    return {text for (text,) in rows}


def displaced_texts(workspace: Workspace) -> set[int]:
    """The cleared texts that have lost words to a text that may now be shown less freely.

    There are none after a build, until rights change. Words lost to a barred text do not count.
    """
    store = workspace.store
    with store.snapshot():
        clearance = uncached_metadata(workspace).clearance
        pairs = store.execute(
            """SELECT own.text, other.text FROM (
                SELECT signature, original FROM copies
                UNION ALL SELECT signature, value FROM repeats, json_each(witnesses)
            ) JOIN signatures AS own ON own.id = signature
            JOIN signatures AS other ON other.id = original WHERE own.text IN (
                SELECT text FROM drops WHERE stage = ? AND reason IN (?, ?, ?))""",
            (Stage.DEDUPLICATE, DUPLICATE, NEAR_DUPLICATE, DUPLICATE_PARAGRAPH),
        )
        return {
            own
            for own, other in pairs
            if _openness(clearance.of(own)) > _openness(clearance.of(other))
            and other not in clearance.barred
        }


def retire_outdated(workspace: Workspace, settings: str, is_wanted: bool) -> list[UnsignedText]:
    """Delete the signatures of texts that changed or left, and return the texts that need one.

    ``settings`` is the stage's fingerprint. Barred texts take no part.
    """
    store = workspace.store
    compared, values = _compared(workspace, settings, is_wanted)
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


def _compared(workspace: Workspace, settings: str, is_wanted: bool) -> tuple[str, list[object]]:
    """SQL for the texts that take part, with the columns of UnsignedText, and its values."""
    cleaning = workspace.settings.cleaning
    with workspace.store.snapshot():
        clearance = uncached_metadata(workspace).clearance
        barred = json.dumps(sorted(clearance.barred))
        openness, cleared = _openness_of_texts(clearance.known)
    place, preferred = _place(cleaning.prefer)
    tier = f"({place} - {openness} * {len(cleaning.prefer) + 1})"
    site = _SITE if cleaning.recurring_paragraphs else "''"
    sql = f"""SELECT rank, text, ? || digest || site AS input, site, digest FROM (
        SELECT ({tier} << {_ID_BITS}) + id AS rank, id AS text, digest, {site} AS site
        FROM texts JOIN results ON results.text = id AND stage = {Stage.CLEAN:d}
        WHERE ? AND digest IS NOT NULL AND (stages >> {Stage.DEDUPLICATE:d}) & 1
        AND id NOT IN (SELECT value FROM json_each(?)))"""
    return sql, [settings[:8], *preferred, *cleared, is_wanted, barred]


def _openness(rights: Rights) -> int:
    """0 for a text that is not cleared. Any that may be released is above any that may not."""
    if not rights.cleared:
        return 0
    return ceil(rights.share * 100) + (0 if rights.concordance_only else 100)


def _openness_of_texts(known: Mapping[int, Rights]) -> tuple[str, list[str]]:
    """SQL for a text's ``_openness``, and the values that it needs."""
    texts = defaultdict(list)
    for text, rights in known.items():
        if openness := _openness(rights):
            texts[openness].append(text)
    cases = " ".join(f"WHEN id IN (SELECT value FROM json_each(?)) THEN {level}" for level in texts)
    return f"(CASE {cases} ELSE 0 END)" if cases else "0", list(map(json.dumps, texts.values()))


def _place(preferences: Sequence[str]) -> tuple[str, list[str]]:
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
