"""The rights in force for each text, on one day."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Set
from dataclasses import replace
from datetime import date
from functools import cache, cached_property
from typing import NamedTuple

from corpusmith.core.reasons import REMOVED
from corpusmith.core.settings.metadata import RightsSettings
from corpusmith.metadata.store import field_values, texts_with
from corpusmith.rights.copies.links import is_current, stored_links
from corpusmith.rights.covers import comparable, erased_form, is_erased
from corpusmith.rights.holders import Holder, read_holders
from corpusmith.rights.rewritten import cleared_since, unconfirmed
from corpusmith.rights.status import (
    BARRED,
    DESPITE,
    TERMS,
    UNKNOWN,
    Rights,
    Status,
    decide,
    from_cells,
)
from corpusmith.storage.pairings import Pairings
from corpusmith.storage.store import Store


class Translated(NamedTuple):
    """For a corpus of translations: its originals' rights, and which text translates which."""

    clearance: "Clearance"
    pairings: Pairings


class Clearance:
    """Applies ``status.decide`` to the texts of a store, with their holders as of ``today``.

    A text's holder is the one named in its own cell, or else each one that covers a value of its
    fields. A site covers its subdomains. The store is read only as far as is needed, and what is
    read is kept: most queries need nothing but ``barred``.

    Two things then overrule a grant. A copy of a barred or erased text is barred, unless it was
    cleared on its own grounds: its cell ``despite`` names the originals that were known then.
    And a grant does not hold for content other than what it was given for; see ``rewritten``.

    In a corpus of translations, a text is also barred or anonymous if its original is.
    """

    def __init__(
        self,
        store: Store,
        settings: RightsSettings,
        today: date,
        translated: Translated | None = None,
    ) -> None:
        self._store = store
        self.translated = translated
        self.today = today
        self.holders = read_holders(store, settings, today)

    def of(self, text: int) -> Rights:
        """The rights in force for a text; ``unknown`` if nothing is recorded of it."""
        return self.known.get(text, UNKNOWN)

    @cached_property
    def barred(self) -> frozenset[int]:
        """The refused and withdrawn texts, with their translations, and the copies of any."""
        others = [*self.copies, *self._barred_translations]
        return self.barred_directly.union(others) if others else self.barred_directly

    @cached_property
    def _barred_translations(self) -> Mapping[int, Status]:
        if self.translated is None or not (barred := self.translated.clearance.barred):
            return {}
        originals, pairings = self.translated
        refused = [text for text in barred if originals.of(text).status is Status.REFUSED]
        statuses = dict.fromkeys(pairings.going_with(barred), Status.WITHDRAWN)
        return statuses | dict.fromkeys(pairings.going_with(refused), Status.REFUSED)

    @cached_property
    def originals(self) -> Mapping[int, Set[int]]:
        """For each copy, barred or not, the barred and erased texts that it is a copy of."""
        with self._store.snapshot():
            if is_current(self._store, self.barred_directly):
                links: Collection[tuple[int, int]] = stored_links(self._store)
            else:
                from corpusmith.rights.copies.contents import Contents
                from corpusmith.rights.copies.search import search

                links = search(Contents(self._store), self.barred_directly).links
        originals = defaultdict(set)
        for copy, original in links:
            originals[copy].add(original)
        return dict(originals)

    @cached_property
    def copies(self) -> Mapping[int, Set[int]]:
        """The texts that are barred only as copies, each with the originals that bar it."""
        copies = {
            text: of for text, of in self.originals.items() if text not in self.barred_directly
        }
        for text, despite in self.own_cell(DESPITE, copies).items() if copies else ():
            if self._uncopied.get(text, UNKNOWN).cleared:
                copies[text] = copies[text] - {int(number) for number in despite.split()}
        return {text: of for text, of in copies.items() if of}

    @cached_property
    def suspended(self) -> frozenset[int]:
        """The texts that would be cleared if they still had the content that was cleared."""
        return frozenset(text for text, rights in self._rewritten.items() if not rights.cleared)

    @cached_property
    def awaiting_build(self) -> frozenset[int]:
        """The texts that are cleared for their new content, while the old is still served."""
        return cleared_since(self._store, self.of)

    @cached_property
    def barred_directly(self) -> frozenset[int]:
        """The texts that are refused or withdrawn by their own status or their holders'."""
        own = self._texts_with_cell("status", BARRED)
        barring = [holder for holder in self.holders.values() if holder.rights.status in BARRED]
        if not barring:
            return frozenset(own)
        # The other holders cannot lift a bar, so what they cover need not be looked up.
        covered = self._covering(barring)
        named = self._texts_with_cell("holder", [holder.key for holder in barring])
        decided = self._decide({*covered, *named}, covered)
        return frozenset([*own, *(text for text in decided if decided[text].status in BARRED)])

    @cached_property
    def known(self) -> Mapping[int, Rights]:
        """The rights of every text that has a status or a holder, or takes rights from another."""
        with self._store.snapshot():
            known = dict(self._uncopied)
            for text, originals in self.copies.items():
                statuses = {self._decided.get(one, UNKNOWN).status for one in originals}
                status = Status.REFUSED if statuses == {Status.REFUSED} else Status.WITHDRAWN
                known[text] = Rights(status, holder=known.get(text, UNKNOWN).holder)
            if self.translated:
                for original, text in self.translated.pairings.ever():
                    if self.translated.clearance.of(original).anonymous:
                        known[text] = replace(known.get(text, UNKNOWN), anonymous=True)
            for text, status in self._barred_translations.items():
                if text not in self.barred_directly:
                    known[text] = Rights(status, holder=known.get(text, UNKNOWN).holder)
        return known

    @cached_property
    def _uncopied(self) -> Mapping[int, Rights]:
        """The rights that texts have if they are not copies."""
        rights = {**self._decided, **self._rewritten}
        # The index serves these until the next build, but the store cannot compare them any more.
        sql = "SELECT text FROM drops WHERE stage = 0 AND reason = ?"
        removed = [text for (text,) in self._store.execute(sql, (REMOVED,))]
        for text in removed:
            if rights.get(text, UNKNOWN).cleared:
                rights[text] = replace(rights[text], status=Status.UNKNOWN)
        return rights

    @cached_property
    def _rewritten(self) -> Mapping[int, Rights]:
        """The rights of texts that were cleared for other content. Their conditions stay."""
        changed = unconfirmed(self._store)
        granted = [text for text in changed if self._decided.get(text, UNKNOWN).cleared]
        named = self.own_cell("holder", granted)
        rights = {}
        for text in granted:
            own = replace(self._decided[text], status=Status.UNKNOWN)
            keys = () if text in named or changed[text] else self.covering.get(text, ())
            covered = decide(own, None, [self.holders[key].rights for key in keys], self.today)
            rights[text] = covered if covered.cleared else own
        return rights

    @cached_property
    def _decided(self) -> Mapping[int, Rights]:
        """The rights by statuses and holders alone."""
        with self._store.snapshot():
            return self._decide(None, self.covering)

    @cached_property
    def covering(self) -> Mapping[int, tuple[str, ...]]:
        """The keys of the holders that cover each text by one of its fields."""
        return self._covering(self.holders.values())

    @cached_property
    def held(self) -> Mapping[str, list[int]]:
        """Each holder's texts in corpus order, by the holder's key."""
        named = self.own_cell("holder")
        held: dict[str, list[int]] = {key: [] for key in self.holders}
        for text in sorted({*named, *self.covering}):
            for key in (named[text],) if text in named else self.covering[text]:
                held[key].append(text)
        return held

    def own_cell(self, name: str, among: Collection[int] | None = None) -> dict[int, str]:
        """One of the cells that texts have themselves: ``holder``, or one of ``TERMS``."""
        sql = "SELECT text, value FROM text_cells WHERE kind = 'rights' AND name = ?"
        if among is None:
            return dict(self._store.execute(sql, (name,)))
        sql += " AND text IN (SELECT value FROM json_each(?))"
        return dict(self._store.execute(sql, (name, json.dumps(list(among)))))

    def _decide(
        self, texts: set[int] | None, covering: Mapping[int, tuple[str, ...]]
    ) -> dict[int, Rights]:
        # Texts are many and their combinations of terms are few.
        @cache
        def rights_for(keys: tuple[str, ...], named: str | None, *terms: str | None) -> Rights:
            own = from_cells(dict(zip(TERMS, terms, strict=True)))
            holder = self.holders[named].rights if named else None
            return decide(own, holder, [self.holders[key].rights for key in keys], self.today)

        cells = [self.own_cell(name, texts) for name in ("holder", *TERMS)]
        order = list({*covering}.union(*cells) if texts is None else texts)
        keys = (covering.get(text, ()) for text in order)
        decided = map(rights_for, keys, *(map(cell.get, order) for cell in cells))
        return dict(zip(order, decided, strict=True))

    def _texts_with_cell(self, name: str, values: Iterable[str]) -> list[int]:
        found: list[int] = json.loads(
            self._store.scalar(
                """SELECT json_group_array(text) FROM text_cells WHERE kind = 'rights' AND name = ?
                AND value IN (SELECT value FROM json_each(?))""",
                (name, json.dumps(list(values))),
            )
        )
        return found

    def _covering(self, holders: Iterable[Holder]) -> dict[int, tuple[str, ...]]:
        claims: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for holder in holders:
            for name, value in holder.covers:
                claims[name][comparable(name, value)[0]].append(holder.key)
        covering: dict[int, tuple[str, ...]] = {}
        for name, claimed in claims.items():
            has_digests, keys_of = any(map(is_erased, claimed)), {}
            for value in field_values(self._store, name):
                forms = comparable(name, value)
                forms += [erased_form(form) for form in forms if has_digests]
                keys_of[value] = tuple(key for form in forms for key in claimed[form])
            wanted = [value for value, keys in keys_of.items() if keys]
            for text, value in texts_with(self._store, name, wanted).items():
                keys = keys_of[value]
                if text in covering or len(keys) > 1:
                    keys = tuple(dict.fromkeys(covering.get(text, ()) + keys))
                covering[text] = keys
        return covering
