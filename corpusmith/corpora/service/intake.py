"""Takes texts into the store: each as the stored text that it is, or as a new one.

A page from the web is known by its URL, and is stored at once. The texts of files wait in a
temporary file until all have been read, because only then can ``matching`` tell what has moved.
Those that are unchanged under their own ids need not wait, nor do the first of an empty corpus.
"""

import logging
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import cast

from corpusmith.core.document import Drop, Incoming
from corpusmith.core.progress import Progress
from corpusmith.core.reasons import UNREADABLE
from corpusmith.core.serialisation import Packed
from corpusmith.core.settings.metadata import RightsSettings
from corpusmith.corpora.service.arrivals import Arrival, Spool, prepared
from corpusmith.corpora.service.erased_keys import follow_erased_keys
from corpusmith.corpora.service.matching import Matching
from corpusmith.corpora.service.other_sheets import of_other_sheets, with_free_keys
from corpusmith.corpora.service.replacing import before_replacing
from corpusmith.metadata.transcript_speakers import record_voices
from corpusmith.rights.copies.contents import Contents
from corpusmith.rights.resolution import Clearance
from corpusmith.rights.rewritten import record_rewriting
from corpusmith.rights.status import UNKNOWN, Rights
from corpusmith.storage.batching import batches, write_behind
from corpusmith.storage.keys import is_positional, nameless_count
from corpusmith.storage.texts import Intake, Stage, Texts

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class AddReport:
    """What adding did, in numbers of texts."""

    new: int = 0
    changed: int = 0
    unchanged: int = 0
    removed: int = 0
    """Texts that a file held when it was last added, and holds no longer."""
    skipped: Mapping[str, int] = field(default_factory=dict)
    """By reason."""
    errors: tuple[str, ...] = ()
    """A message for each file that is broken."""
    moved: int = 0
    """Those of the changed and unchanged texts that were found in another place."""
    translations: Mapping[str, "AddReport"] = field(default_factory=dict)
    """The same of their translations, by language."""


@dataclass
class Arrived:
    """Which texts an intake concerned, for the owner to be told about their rights."""

    texts: set[int] = field(default_factory=set)
    """The new, changed and moved ones."""
    erased: list[str] = field(default_factory=list)
    """The keys of those that were refused as erased."""
    removed: list[int] = field(default_factory=list)
    doubtful: set[int] = field(default_factory=set)
    """New rows, of which one may have been erased when only its number was kept."""


class TextIntake:
    """One run of adding. ``given`` are fields for every text.

    With ``some_sheets``, a workbook is read only in part, and has not lost the rest.
    """

    def __init__(
        self,
        contents: Contents,
        settings: RightsSettings,
        origin: str,
        given: Mapping[str, str],
        some_sheets: bool = False,
    ) -> None:
        self._some_sheets = some_sheets
        self._contents, self._store, self._texts = contents, contents.store, Texts(contents.store)
        self._settings, self._origin, self._given = settings, origin, given
        self._has_erasures = contents.has_erasures()
        self._counts: Counter[Intake] = Counter()
        self._skipped: Counter[str] = Counter()
        self._errors: list[str] = []
        self._present: dict[str, set[int]] = defaultdict(set)
        self._broken_files = {""}
        self._moved = 0
        self.arrived = Arrived()

    def run(
        self, incoming: Iterable[Incoming], asked: frozenset[Stage], progress: Progress
    ) -> AddReport:
        """``asked`` names the stages that are to work on annotated input too."""
        has_files = bool(self._store.scalar("SELECT 1 FROM texts WHERE file > ''"))
        with Spool() as waiting, progress.task("Reading") as advance:

            def put(batch: Sequence[Arrival]) -> None:
                self._put_batch(batch, waiting if has_files else None)

            write_behind(self._store, put, _counted(prepared(incoming, asked), advance))
            if held := self._keep_other_sheets(waiting):
                waiting.places = with_free_keys(waiting.places, held)
            if waiting.places:
                self._put_waiting(waiting)
        for file in sorted(self._present.keys() - self._broken_files):
            self._remove_absent(file)
        counts = (self._counts[kind] for kind in (Intake.NEW, Intake.CHANGED, Intake.UNCHANGED))
        new, changed, same = counts
        removed, skipped = len(self.arrived.removed), dict(self._skipped)
        logger.info(
            "Stored from %s: %d new, %d changed, %d unchanged, %d removed, %d unreadable; "
            "skipped: %s",
            *(self._origin, new, changed, same, removed, len(self._errors), skipped),
        )
        return AddReport(new, changed, same, removed, skipped, tuple(self._errors), self._moved)

    def _put_batch(self, batch: Sequence[Arrival], waiting: Spool | None) -> None:
        """Runs of new texts that need no decision are stored in bulk, and all keep their order."""
        free = set() if self._has_erasures else self._texts.free_keys([one.key for one in batch])
        plain: list[Arrival] = []
        for item in batch:
            self._present.setdefault(item.file, set())
            is_new = item.key in free and isinstance(item.content, Packed)
            free.discard(item.key)
            if not is_new:
                self._put_new(plain)
                plain = []
            if waiting is not None and self._must_wait(item):
                waiting.append(item)
            elif is_new:
                plain.append(item)
            else:
                self._put(item)
        self._put_new(plain)

    def _put_new(self, items: Sequence[Arrival]) -> None:
        if not items:
            return
        rows = [(one.key, one.file, one.stages, cast(Packed, one.content)) for one in items]
        added = dict(zip(self._texts.add_new(self._origin, rows), items, strict=True))
        self._counts[Intake.NEW] += len(added)
        self.arrived.texts.update(added)
        self._texts.set_all_fields("found", {text: one.fields for text, one in added.items()})
        if self._given:
            self._texts.set_all_fields("given", dict.fromkeys(added, self._given))
        for text, item in added.items():
            self._present[item.file].add(text)
            if item.voices:
                record_voices(self._store, text, item.voices)

    def _must_wait(self, item: Arrival) -> bool:
        if isinstance(item.content, Drop) or not item.file or not item.key.startswith(item.file):
            return False
        if self._some_sheets or is_positional(item.key, item.file):
            return True
        return self._texts.original(item.key)[1] != item.content.digest

    def _keep_other_sheets(self, waiting: Spool) -> set[str]:
        """Count the texts of the sheets that are not read as present, and return their keys."""
        keys: set[str] = set()
        for file in self._present.keys() - {""} if self._some_sheets else ():
            others = of_other_sheets(self._store, file, waiting.places)
            self._present[file].update(others)
            keys.update(others.values())
        return keys

    def _put_waiting(self, waiting: Spool) -> None:
        with self._store.transaction():
            clearance = Clearance(self._store, self._settings, date.today())
            matching = Matching(self._contents, clearance, waiting.places, waiting.packed)
            matching.match(self._present.keys() - {""}, set().union(*self._present.values()))
            matching.move()
            # Again, since a workbook that has moved brings its other sheets along.
            self._keep_other_sheets(waiting)
            doubtful = follow_erased_keys(self._texts, waiting.places, matching.matches)
        ids = _MadeIds(self._texts)
        for batch in batches(enumerate(waiting), lambda pair: _size(pair[1])):
            with self._store.transaction():
                for number, item in batch:
                    match = matching.matches.get(number)
                    key = waiting.places[number].key
                    if match and match.key != key:
                        self._moved += 1
                        self.arrived.texts.add(match.number)
                    self._put(replace(ids.assign(item, match.number if match else None), key=key))
                    if number in doubtful and (text := self._texts.original(key)[0]):
                        self._doubt(text)

    def _doubt(self, text: int) -> None:
        """No holder's earlier grant clears a row that may be an erased one."""
        identity = self._contents.identity(text) or b""
        record_rewriting(self._store, text, b"", identity, by_fields=True)
        self.arrived.doubtful.add(text)

    def _put(self, item: Arrival) -> None:
        content = item.content
        known, digest = self._texts.original(item.key)
        text, intake = None, Intake.ERASED
        if isinstance(content, Drop) or content.digest == digest or self._admit(known, content):
            text, intake = self._texts.add(item.key, content, self._origin, item.stages, item.file)
        if text is None:
            self._skipped["erased"] += 1
            self.arrived.erased.append(item.key)
            return
        self._present[item.file].add(text)
        if isinstance(content, Packed):
            self._counts[intake] += 1
            self._put_metadata(text, item, intake)
        elif content.reason == UNREADABLE:
            self._errors.append(content.detail)
            self._broken_files.add(item.file)
        else:
            self._skipped[content.reason] += 1

    def _admit(self, known: int | None, content: Packed) -> bool:
        """Refuse erased content, unless it is a copy that the corpus has kept."""
        if self._has_erasures:
            identity = self._contents.identity_in(content.data)
            is_kept = known is not None and self._contents.identity(known) == identity
            if self._contents.is_erased(identity) and not is_kept:
                return False
        if known is not None:
            before_replacing(self._contents, self._rights_before, known, content.data, self._given)
        return True

    def _rights_before(self, text: int) -> Rights:
        return self._first_rights.get(text, UNKNOWN)

    @cached_property
    def _first_rights(self) -> Mapping[int, Rights]:
        """The rights of all texts when the first was replaced, since they take long to decide."""
        return Clearance(self._store, self._settings, date.today()).known

    def _put_metadata(self, text: int, item: Arrival, intake: Intake) -> None:
        if intake is not Intake.UNCHANGED:
            self.arrived.texts.add(text)
        # An unchanged page keeps the fields that extraction found in it.
        if intake is not Intake.UNCHANGED or Stage.EXTRACT not in item.stages:
            self._texts.set_fields(text, "found", item.fields)
        record_voices(self._store, text, item.voices)
        if self._given:
            self._texts.set_fields(text, "given", self._given)

    def _remove_absent(self, file: str) -> None:
        if absent := self._texts.absent(file, self._present[file]):
            with self._store.transaction():
                for text in absent:
                    self._contents.keep_former(text)
                self.arrived.removed += self._texts.remove(absent, file)


class _MadeIds:
    """The ids of texts that have none of their own. Each keeps its id wherever it moves to."""

    def __init__(self, texts: Texts) -> None:
        self._texts = texts
        self._by_file: dict[str, tuple[dict[int, str], set[str]]] = {}

    def assign(self, item: Arrival, text: int | None) -> Arrival:
        count = nameless_count(item.key)
        if count is None or "id" not in item.fields:
            return item
        if item.file not in self._by_file:
            stored = self._texts.found_ids(item.file)
            self._by_file[item.file] = stored, set(stored.values())
        stored, taken = self._by_file[item.file]
        made = item.fields["id"]
        if text is not None and text in stored:
            made = stored[text]
        elif made in taken:
            stem = made if count == 1 else made.removesuffix(f"-{count}")
            number = len(taken) + 1
            while (made := f"{stem}-{number}") in taken:
                number += 1
        taken.add(made)
        return replace(item, fields={**item.fields, "id": made})


def _counted(
    each: Iterable[list[Arrival]], advance: Callable[[int], None]
) -> Iterator[list[Arrival]]:
    for batch in each:
        yield batch
        advance(len(batch))


def _size(item: Arrival) -> int:
    return len(item.content.data) if isinstance(item.content, Packed) else 0
