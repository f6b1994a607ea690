"""The same texts in other languages: a corpus's translations, or the originals of translations.

Each language is a corpus with its own grants. But a translation tells what its original does, so
it is barred and anonymous where that is, and whoever must not be named in one language is named
in none. ``resolution`` and ``public_metadata`` apply this.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from corpusmith.core.language import Language
from corpusmith.core.settings.corpus_toml import Settings
from corpusmith.rights.resolution import Clearance, Translated
from corpusmith.storage.pairings import Pairings
from corpusmith.storage.store import Store


@dataclass(frozen=True, eq=False)
class Counterpart:
    """The corpus of one other language."""

    store: Store
    settings: Settings
    language: Language


@dataclass(frozen=True)
class Counterparts:
    """Those of the corpus whose store is ``own``."""

    own: Store
    originals: Counterpart | None = None
    """None unless the corpus holds translations."""
    translations: Sequence[Counterpart] = ()
    """In the languages other than its own."""

    @property
    def corpora(self) -> list[Counterpart]:
        return [*filter(None, [self.originals]), *self.translations]

    def revision(self) -> Hashable:
        return tuple(
            (each.store.revision, repr((each.settings.metadata, each.settings.rights)))
            for each in self.corpora
        )

    def translated(self, today: date) -> Translated | None:
        """What the corpus's own ``Clearance`` must know of its originals."""
        if (originals := self.originals) is None:
            return None
        clearance = Clearance(originals.store, originals.settings.rights, today)
        return Translated(clearance, Pairings(originals.store, self.own))

    def clearances(self, own: Clearance) -> dict[Counterpart, Clearance]:
        """The rights in force in each of the other corpora, given those in the corpus itself."""
        of_originals = own.translated.clearance if own.translated else own
        found = {self.originals: of_originals} if self.originals else {}
        for each in self.translations:
            translated = Translated(of_originals, self._pairings(each.store))
            found[each] = Clearance(each.store, each.settings.rights, own.today, translated)
        return found

    def texts(self) -> Mapping[int, Sequence[tuple[Counterpart, int]]]:
        """For each text of the corpus, the same text in the others. Replaced ones count too."""
        translations = defaultdict(list)
        for each in self.translations:
            for original, text in self._pairings(each.store).ever():
                translations[original].append((each, text))
        if self.originals is None:
            return dict(translations)
        found: dict[int, list[tuple[Counterpart, int]]] = defaultdict(list)
        for original, text in self._pairings(self.own).ever():
            found[text] += [(self.originals, original), *translations[original]]
        return dict(found)

    def _pairings(self, translations: Store) -> Pairings:
        return Pairings(self.originals.store if self.originals else self.own, translations)
