"""The deduplicate stage: makes signatures, searches among them, and drops what is repeated.

Workers do all that needs a text's words. The writing process only sorts hashes.
"""

from __future__ import annotations

import logging
from collections.abc import Sequence
from functools import cache, partial
from typing import TYPE_CHECKING

from corpusmith.cleaning.keeping import Sparing
from corpusmith.cleaning.service.compared_texts import (
    UnsignedText,
    add_signatures,
    is_unsettled,
    letters_with_signs,
    retire_outdated,
    texts_with_findings,
)
from corpusmith.cleaning.service.review import decisions
from corpusmith.core.document import Document, Outcome
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.gc import collector_paused, keep_freed_memory
from corpusmith.core.serialisation import unpack_document
from corpusmith.pipeline.run import Run, Work
from corpusmith.storage.batching import batches
from corpusmith.storage.texts import Stage
from corpusmith.workers.batches import map_in_batches
from corpusmith.workers.executor import WorkerFailure

if TYPE_CHECKING:
    from corpusmith.cleaning.dedup.signatures import Signature
    from corpusmith.cleaning.service.duplicate_findings import StoredFindings

logger = logging.getLogger(__name__)

_REVISION = 2


def deduplicate(run: Run) -> None:
    workspace = run.workspace
    cleaning, signs = workspace.settings.cleaning, letters_with_signs(workspace.language)
    kinds = cleaning.duplicate_texts, cleaning.duplicate_paragraphs, cleaning.recurring_paragraphs
    settings = fingerprint(_REVISION, kinds, cleaning.similarity, *signs)
    if unsigned := retire_outdated(workspace, settings, is_wanted=any(kinds)):
        _sign(run, signs, unsigned)
    if is_unsettled(workspace.store):
        _search(run, signs)
    _drop(run, signs, settings)


def _sign(run: Run, signs: tuple[str, ...], unsigned: list[UnsignedText]) -> None:
    texts = run.workspace.texts
    contents = texts.each_packed([(item.text, item.digest) for item in unsigned])
    work = partial(_signatures, signs)
    signatures = map_in_batches(run.executor, work, contents, len, count=len(unsigned))
    with run.progress.task("Hashing", len(unsigned)) as advance:
        for batch in batches(zip(unsigned, signatures, strict=True), _size):
            signed = []
            for item, signature in batch:
                # A text that is too large to sign is kept, and tried again by the next build.
                if isinstance(signature, WorkerFailure):
                    logger.info("Text %d is kept uncompared: %s", item.text, signature.cause)
                else:
                    signed.append((item, signature))
            add_signatures(texts, signed)
            advance(len(batch))


@collector_paused()
def _signatures(signs: tuple[str, ...], contents: Sequence[bytes]) -> list[Signature]:
    from corpusmith.cleaning.dedup.signatures import sign_all

    keep_freed_memory()
    return sign_all(list(map(unpack_document, contents)), signs)


def _size(pair: tuple[UnsignedText, Signature | WorkerFailure]) -> int:
    return 0 if isinstance(pair[1], WorkerFailure) else len(pair[1].anchors)


def _search(run: Run, signs: tuple[str, ...]) -> None:
    from corpusmith.cleaning.service.duplicate_search import DuplicateSearch
    from corpusmith.cleaning.service.text_pairs import TextPairs

    workspace = run.workspace
    pairs = TextPairs(workspace.store, run.executor, signs)
    search = DuplicateSearch(workspace.texts, workspace.settings.cleaning, pairs)
    with run.progress.task("Comparing", len(search)) as advance:
        search.run(advance)


def _drop(run: Run, signs: tuple[str, ...], settings: str) -> None:
    workspace = run.workspace
    store, by_hand = workspace.store, decisions(workspace.store)
    concerned = cache(partial(texts_with_findings, store))

    @cache
    def findings() -> StoredFindings:
        from corpusmith.cleaning.service.duplicate_findings import StoredFindings
        from corpusmith.cleaning.service.text_pairs import TextPairs

        stale = workspace.texts.stale(Stage.DEDUPLICATE, settings)
        return StoredFindings(
            TextPairs(store, run.executor, signs),
            workspace.settings.cleaning.duplicate_paragraphs,
            [text for text, _ in stale if text in concerned()],
        )

    def work_for(text: int) -> Work:
        found = findings().of(text)
        return Sparing(found, by_hand[text]) if text in by_hand else found

    run.apply(
        Stage.DEDUPLICATE,
        "Dropping duplicates",
        settings,
        work_for,
        together=_drop_all,
        may_change=lambda text: text in concerned(),
    )


def _drop_all(works: Sequence[Work], documents: Sequence[Document]) -> list[Outcome]:
    from corpusmith.cleaning.dedup.paragraphs import DuplicateFindings, apply_findings

    plain = [work for work in works if isinstance(work, DuplicateFindings)]
    if len(plain) < len(works):
        return [work(document) for work, document in zip(works, documents, strict=True)]
    return apply_findings(plain, documents)
