"""The deduplicate stage: makes signatures, compares them in order of rank, and drops repeats."""

from __future__ import annotations

import logging
import sys
from functools import cache
from time import monotonic
from typing import TYPE_CHECKING

from corpusmith.cleaning.keeping import Sparing
from corpusmith.cleaning.service.compared_texts import UnsignedText, has_unsettled, retire_outdated
from corpusmith.cleaning.service.review import decisions
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.serialisation import unpack_document
from corpusmith.pipeline.run import Run, Work
from corpusmith.storage.batching import batches
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.workers.executor import WorkerFailure

if TYPE_CHECKING:
    from corpusmith.cleaning.dedup.signatures import Signature
    from corpusmith.cleaning.service.signature_index import SignatureIndex

logger = logging.getLogger(__name__)

_REVISION = 2


def deduplicate(run: Run) -> None:
    workspace = run.workspace
    cleaning = workspace.settings.cleaning
    kinds = cleaning.duplicate_texts, cleaning.duplicate_paragraphs, cleaning.recurring_paragraphs
    settings = fingerprint(_REVISION, kinds, cleaning.similarity)

    @cache
    def index() -> SignatureIndex:
        from corpusmith.cleaning.service.signature_index import SignatureIndex

        return SignatureIndex(workspace.texts, cleaning)

    if unsigned := retire_outdated(workspace, settings, is_wanted=any(kinds)):
        _sign(run, index(), unsigned)
    if has_unsettled(workspace):
        _settle(workspace, index(), sys.maxsize)
    by_hand = decisions(workspace.store)

    def work_for(text: int) -> Work:
        findings = index().findings(text)
        return Sparing(findings, by_hand[text]) if text in by_hand else findings

    run.apply(Stage.DEDUPLICATE, "Dropping duplicates", settings, work_for)


def _sign(run: Run, index: SignatureIndex, unsigned: list[UnsignedText]) -> None:
    texts = run.workspace.texts
    contents = (texts.packed(item.text, item.digest) or b"" for item in unsigned)
    signed = zip(unsigned, run.executor.map(_signature, contents), strict=True)
    with run.progress.task("Comparing", len(unsigned)) as advance:
        for batch in batches(signed, _size):
            with texts.store.transaction():
                for item, signature in batch:
                    # A text that is too large to sign is kept, and tried again by the next build.
                    if not isinstance(signature, WorkerFailure):
                        index.add(item.rank, item.text, item.source, item.site, signature)
                    else:
                        logger.info("Text %d is kept uncompared: %s", item.text, signature.cause)
            _settle(run.workspace, index, batch[-1][0].rank)
            advance(len(batch))


def _signature(data: bytes) -> Signature:
    from corpusmith.cleaning.dedup.signatures import sign

    return sign(unpack_document(data))


def _size(pair: tuple[UnsignedText, Signature | WorkerFailure]) -> int:
    return 0 if isinstance(pair[1], WorkerFailure) else 2 * len(pair[1].words)


def _settle(workspace: Workspace, index: SignatureIndex, up_to: int) -> None:
    """A second's work to a transaction, so that editors are not locked out."""
    has_more = True
    while has_more:
        due = monotonic() + 1
        with workspace.store.transaction():
            while has_more and monotonic() < due:
                has_more = index.settle_next(up_to)
