"""Removes texts for good: from the store, the index, the crawl and all that quotes them.

The texts leave the store in one transaction, which also notes what is still to be cleared away.
If the process is then killed, the next erase or build finishes the work.
"""

import json
import logging
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass

from corpusmith.cleaning.service.spellings import spellings_path
from corpusmith.core.errors import BusyError, UsageError
from corpusmith.core.files import remove, wipe
from corpusmith.core.progress import Progress
from corpusmith.core.view import Where
from corpusmith.crawler.service.crawl import erase_from_crawl
from corpusmith.lexicography.service.spelling import renew_counts
from corpusmith.metadata.records import choose_texts
from corpusmith.query.service.index import purge_index
from corpusmith.rights.service.copies import copies_of, keep_digests
from corpusmith.rights.service.views import owner_metadata
from corpusmith.storage.pairings import Pairings
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

_UNFINISHED = "erasing"
"""In the store's state: a JSON list of URLs while an erasure is under way, and else empty."""


@dataclass(frozen=True)
class Erasure:
    """The texts of one erasure, each by its URL, or its file and its place there."""

    texts: tuple[str, ...] = ()
    duplicates: tuple[str, ...] = ()
    """Copies of the texts that stay in the store, barred."""
    subcorpora: tuple[str, ...] = ()
    """The subcorpora that go too, because their conditions name only these texts."""
    remains: tuple[str, ...] = ()
    """What stays in the folder although it tells of the texts, in words."""
    translations: tuple[str, ...] = ()
    """The translations that go with the texts."""


def erase_matching(
    workspace: Workspace,
    where: Where,
    with_duplicates: bool,
    confirm: Callable[[Erasure], bool] | None,
    progress: Progress,
) -> Erasure:
    """Erase exactly the texts that ``confirm`` was shown. No lock is held while it decides."""
    from corpusmith.storage.service.traces import Traces

    workspace.store.check_writable()
    if is_erasing(workspace):
        erase(workspace, ())
        progress.note("Finished an erasure that had been cut short.")
    texts = texts_to_erase(workspace, where)
    if not texts:
        return Erasure()
    duplicates = duplicates_of(workspace, texts)
    if with_duplicates:
        texts, duplicates = texts | duplicates, {}
    translations, pages = _translations_of(workspace, texts)
    texts |= _keys(workspace, pages)
    traces = Traces(workspace, texts)
    erasure = Erasure(
        tuple(texts.values()),
        tuple(duplicates.values()),
        tuple(traces.lost_subcorpora()),
        (*traces.remains(), *_pages_left(workspace, texts)),
        tuple(translations),
    )
    if confirm is not None and not confirm(erasure):
        return Erasure()
    erase(workspace, texts)
    return erasure


def texts_to_erase(workspace: Workspace, where: Where) -> dict[int, str]:
    """The id and key of each text that meets the conditions, refused and withdrawn ones too."""
    if not where:
        raise UsageError("Say which texts to erase, such as --where rights=withdrawn.")
    return _keys(workspace, choose_texts(owner_metadata(workspace), where, None))


def duplicates_of(workspace: Workspace, texts: Collection[int]) -> dict[int, str]:
    """The other texts that are exact or near copies of these, or hold one."""
    return _keys(workspace, copies_of(workspace, texts))


def erase(workspace: Workspace, texts: Collection[int]) -> None:
    # It knows every subject, and each build imports this module.
    from corpusmith.storage.service.traces import Traces

    store = workspace.store
    with workspace.writing("erase"):
        logger.info("Erasing %d texts", len(texts))
        _clear_jobs(workspace)
        # Otherwise the originals' own erasure has cleared them, and a job may be finishing it.
        if (originals := workspace.translated()) and not is_erasing(originals):
            _clear_jobs(originals)
        with store.transaction():
            urls = [key for key in _keys(workspace, texts).values() if "://" in key]
            earlier = json.loads(store.recall(_UNFINISHED) or "[]")
            keep_digests(workspace, texts)
            Traces(workspace, texts).remove()
            for text in texts:
                workspace.texts.erase(text)
            store.remember(_UNFINISHED, json.dumps(earlier + urls))
        finish_erasing(workspace)


def is_erasing(workspace: Workspace) -> bool:
    """Whether an erasure has begun and is not finished."""
    return bool(workspace.store.recall(_UNFINISHED))


def finish_erasing(workspace: Workspace) -> None:
    """Clear away what is left of erased texts. The caller holds ``workspace.writing``."""
    store = workspace.store
    if not is_erasing(workspace):
        return
    logger.info("Clearing erased texts from the crawl, the index and the free pages of the store")
    erase_from_crawl(workspace, set(json.loads(store.recall(_UNFINISHED))))
    purge_index(workspace)
    _erase_translations(workspace)
    # Word lists that were drawn from the texts. The next build makes the second again.
    renew_counts(workspace)
    remove(spellings_path(workspace))
    for scratch in workspace.models_folder.glob(".*.part"):
        remove(scratch)
    store.remember(_UNFINISHED, "[]")
    store.clear_deleted('run "corpusmith build"')
    store.remember(_UNFINISHED, "")


def _clear_jobs(workspace: Workspace) -> None:
    """Uploads, and jobs' notes and files, may quote any text. A job stops without its record."""
    for record in workspace.jobs_folder.glob("*/job.json"):
        with suppress(PermissionError):
            remove(record)
    for folder in (*workspace.jobs_folder.glob("*/"), workspace.uploads_folder):
        # A job that is still stopping removes what it writes after this.
        if kept := wipe(folder):
            raise BusyError(
                f"{kept[0]} could not be deleted, and may quote the texts. "
                "Close the program that has it open, and erase again."
            )


def _translations_of(workspace: Workspace, texts: Collection[int]) -> tuple[list[str], set[int]]:
    """The keys of the translations that go with texts, and the crawled pages that they copy."""
    keys: list[str] = []
    pages: set[int] = set()
    for side in workspace.translations().values():
        going = Pairings(workspace.store, side.store).going_with(texts)
        keys += _keys(side, going).values()
        pages.update(filter(None, going.values()))
    return keys, pages


def _erase_translations(workspace: Workspace) -> None:
    """A translation tells all that its original did."""
    for side in workspace.translations().values():
        pairings = Pairings(workspace.store, side.store)
        lost = pairings.lost_originals()
        if (going := pairings.going_with(lost)) or is_erasing(side):
            erase(side, going)
        pairings.forget(lost)


def _pages_left(workspace: Workspace, texts: Mapping[int, str]) -> list[str]:
    """Of translations that are erased by themselves, the pages that the crawl has stored."""
    originals = workspace.translated()
    return [
        f"the crawled page {key} in {originals.folder}: erase it there"
        for key in texts.values()
        if originals and "://" in key and originals.texts.original(key)[0]
    ]


def _keys(workspace: Workspace, texts: Collection[int]) -> dict[int, str]:
    sql = "SELECT id, key FROM texts WHERE id IN (SELECT value FROM json_each(?)) ORDER BY id"
    return dict(workspace.store.execute(sql, (json.dumps(list(texts)),)))
