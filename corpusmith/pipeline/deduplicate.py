"""The deduplicate stage: signs new texts, settles them in order of rank, and sifts each."""

from __future__ import annotations

import json
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from time import monotonic
from typing import TYPE_CHECKING

from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.serialisation import unpack_document
from corpusmith.pipeline.run import Run
from corpusmith.rights.service.views import barred_texts
from corpusmith.storage.batching import batches
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.workers.executor import WorkerFailure

if TYPE_CHECKING:
    from corpusmith.cleaning.dedup.signatures import Signature
    from corpusmith.cleaning.service.signature_index import SignatureIndex

_REVISION = 1
_ID_BITS = 40
_RETIRED_AT_ONCE = 500
_SITE = r"""coalesce(
    (SELECT value FROM fields WHERE name = 'site' AND text = id),
    CASE WHEN key LIKE '%.htm%' THEN rtrim(key, replace(replace(key, '/', ''), '\', '')) END,
    '')"""
"""Saved pages that do not name their site belong to their folder."""


@dataclass(frozen=True, slots=True)
class _Unsigned:
    rank: int
    text: int
    source: str
    site: str
    digest: str


def deduplicate(run: Run) -> None:
    workspace = run.workspace
    cleaning = workspace.settings.cleaning
    kinds = cleaning.duplicate_texts, cleaning.duplicate_paragraphs, cleaning.recurring_paragraphs
    settings = fingerprint(_REVISION, kinds, cleaning.similarity)

    @cache
    def ledger() -> SignatureIndex:
        from corpusmith.cleaning.service.signature_index import SignatureIndex

        return SignatureIndex(workspace.texts, cleaning)

    if unsigned := _retire_outdated(workspace, settings, is_wanted=any(kinds)):
        _sign(run, ledger(), unsigned)
    if workspace.store.scalar("SELECT 1 FROM unsettled"):
        _settle(workspace, ledger(), sys.maxsize)
    run.apply(Stage.DEDUPLICATE, "Dropping duplicates", settings, lambda t: ledger().findings(t))


def _retire_outdated(workspace: Workspace, settings: str, is_wanted: bool) -> list[_Unsigned]:
    """Delete the signatures of texts that changed or left, and return the texts that need one."""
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
    return [_Unsigned(*row) for row in store.execute(unsigned, values)]


def _compared(workspace: Workspace, settings: str, is_wanted: bool) -> tuple[str, list[object]]:
    """SQL for the texts that take part, with the columns of _Unsigned, and its values."""
    cleaning = workspace.settings.cleaning
    tier, tier_values = _tier(cleaning.prefer)
    site = _SITE if cleaning.recurring_paragraphs else "''"
    sql = f"""SELECT rank, text, ? || digest || site AS input, site, digest FROM (
        SELECT ({tier} << {_ID_BITS}) + id AS rank, id AS text, digest, {site} AS site
        FROM texts JOIN results ON results.text = id AND stage = {Stage.CLEAN:d}
        WHERE ? AND digest IS NOT NULL AND (stages >> {Stage.DEDUPLICATE:d}) & 1
        AND id NOT IN (SELECT value FROM json_each(?)))"""
    barred = json.dumps(sorted(barred_texts(workspace)))
    return sql, [settings[:8], *tier_values, is_wanted, barred]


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


def _sign(run: Run, ledger: SignatureIndex, unsigned: list[_Unsigned]) -> None:
    texts = run.workspace.texts
    contents = (texts.packed(item.text, item.digest) or b"" for item in unsigned)
    signed = zip(unsigned, run.executor.map(_signature, contents), strict=True)
    with run.progress.task("Comparing", len(unsigned)) as advance:
        for batch in batches(signed, _size):
            with texts.store.transaction():
                for item, signature in batch:
                    # A text that is too large to sign is kept, and tried again by the next build.
                    if not isinstance(signature, WorkerFailure):
                        ledger.enter(item.rank, item.text, item.source, item.site, signature)
            _settle(run.workspace, ledger, batch[-1][0].rank)
            advance(len(batch))


def _signature(data: bytes) -> Signature:
    from corpusmith.cleaning.dedup.signatures import sign

    return sign(unpack_document(data))


def _size(pair: tuple[_Unsigned, Signature | WorkerFailure]) -> int:
    return 0 if isinstance(pair[1], WorkerFailure) else 2 * len(pair[1].words)


def _settle(workspace: Workspace, ledger: SignatureIndex, up_to: int) -> None:
    """A second's work to a transaction, so that editors are not locked out."""
    has_more = True
    while has_more:
        due = monotonic() + 1
        with workspace.store.transaction():
            while has_more and monotonic() < due:
                has_more = ledger.settle_next(up_to)
