"""Brings the links between copies and originals up to date.

Every text is compared with the newly barred ones, and the texts that have come or changed with all
barred and erased ones. So a corpus in which nothing is barred pays nothing. A changed text is
served as it was until the next build, so that content is compared too.
"""

import json
import logging
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass

from corpusmith.rights.copies.contents import Contents, Form
from corpusmith.rights.copies.finder import Finder
from corpusmith.rights.copies.links import watched
from corpusmith.rights.copies.sketch import Sketch, decode, sketch_of
from corpusmith.storage.store import Store
from corpusmith.storage.texts import Stage

logger = logging.getLogger(__name__)

Links = dict[tuple[int, int], bool]
"""A copy and its original, and whether that holds only of the copy's former content."""

_OUTDATED = """SELECT own.text FROM results AS own
    JOIN results AS before ON before.text = own.text AND before.stage = own.stage - 1
    WHERE own.input IS NOT before.digest"""


@dataclass(frozen=True)
class Findings:
    """All links, and the sketches that were made of newly barred texts."""

    barred: Set[int]
    links: Links
    sketches: Sequence[tuple[int, Sketch]]


def search(contents: Contents, barred: Set[int]) -> Findings:
    """The links for these barred texts and the erased ones. Nothing is written."""
    store = contents.store
    known, erased = watched(store), watched(store, is_erased=True)
    originals = {*barred, *erased}
    uncompared = {text for (text,) in store.execute("SELECT text FROM uncompared")}
    stored = _stored_links(store)
    # A link to an erased text was perhaps found by its fine sketch, and cannot be found again.
    links = {
        (copy, original): is_former
        for (copy, original), is_former in stored.items()
        if original in erased or (original in barred and (is_former or copy not in uncompared))
    }
    fresh = set(barred - known)
    made = [
        (text, sketch_of(form, is_coarse=False))
        for text in sorted(fresh)
        for form in contents.forms(text, extract=True)
    ]
    if any(original not in originals for _, original in stored):
        # The finder names only some of many like originals, and those may be the ones that left.
        fresh = originals
    if fresh:
        others = [
            text for (text,) in store.execute("SELECT id FROM texts") if text not in uncompared
        ]
        _compare(contents, others, made + _stored_sketches(store, fresh), links)
    if uncompared:
        _compare(contents, sorted(uncompared), made + _stored_sketches(store, originals), links)
    logger.info("%d texts are barred, with %d links from copies", len(barred), len(links))
    return Findings(barred, links, made)


def save(contents: Contents, findings: Findings) -> None:
    """Store findings, in a transaction, if the store is as it was when they were made."""
    store = contents.store
    known, stored = watched(store), _stored_links(store)
    for text in known - findings.barred:
        store.execute("DELETE FROM watched WHERE text = ?", (text,))
        store.execute("DELETE FROM sketches WHERE text = ? AND NOT is_coarse", (text,))
    store.execute_many(
        "INSERT INTO watched VALUES (?, FALSE)", [(text,) for text in findings.barred - known]
    )
    for text, sketch in findings.sketches:
        contents.keep_sketch(text, sketch)
    store.execute("DELETE FROM uncompared")
    store.execute_many(
        "DELETE FROM copy_links WHERE copy = ? AND original = ?", stored.keys() - findings.links
    )
    store.execute_many(
        "REPLACE INTO copy_links VALUES (?, ?, ?)",
        [(*pair, is_former) for pair, is_former in findings.links.items() - stored.items()],
    )


def _compare(
    contents: Contents, texts: Iterable[int], sketches: Sequence[tuple[int, Sketch]], links: Links
) -> None:
    if not sketches:
        return
    finder = Finder([sketch for _, sketch in sketches])
    for (copy, is_former), numbers in finder.search(_forms(contents, texts)):
        for original in {sketches[number][0] for number in numbers} - {copy}:
            links[copy, original] = is_former and links.get((copy, original), True)


def _forms(contents: Contents, texts: Iterable[int]) -> Iterator[tuple[tuple[int, bool], Form]]:
    outdated = {text for (text,) in contents.store.execute(_OUTDATED)}
    for text in texts:
        for form in contents.forms(text):
            yield (text, False), form
        if text in outdated and (served := contents.packed(text, Stage.ANNOTATE)):
            yield (text, True), contents.forms_in(served)[0]


def _stored_links(store: Store) -> Mapping[tuple[int, int], bool]:
    rows = store.execute("SELECT copy, original, is_former FROM copy_links")
    return {(copy, original): bool(is_former) for copy, original, is_former in rows}


def _stored_sketches(store: Store, texts: Collection[int]) -> list[tuple[int, Sketch]]:
    sql = "SELECT text, data FROM sketches WHERE text IN (SELECT value FROM json_each(?))"
    return [(text, decode(data)) for text, data in store.execute(sql, (json.dumps(list(texts)),))]
