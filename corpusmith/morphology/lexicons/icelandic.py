"""The Database of Icelandic Morphology, through the islenska package."""

import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from corpusmith.core.errors import missing_extra
from corpusmith.core.language import Language
from corpusmith.core.settings.toml import read_toml
from corpusmith.morphology.analysis import Analysis
from corpusmith.morphology.lexicons.formats.bin_tags import database_entry
from corpusmith.morphology.lexicons.tagsets import lexicon_tagset

PREFERENCES_FILE = "islenska.toml"
_CORE_VOCABULARY = "K"
_OBSOLETE = 0


@dataclass(frozen=True)
class _Preferences:
    classes: list[str]
    frequent: str
    rare_marks: list[str]
    upos: dict[str, str]
    preferred: dict[str, str]


class Islenska:
    """Compounds that the database lacks are split by islenska, and count as guessed."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self._tags = lexicon_tagset("bin", language)
        path = language.data_file(PREFERENCES_FILE)
        assert path, "the package ships this file"
        self._preferences = read_toml(path, _Preferences)
        self._frequent = frozenset(self._preferences.frequent.split())
        self._upos = {
            word: upos for upos, words in self._preferences.upos.items() for word in words.split()
        }
        self._lock = threading.Lock()

    def lookup(self, word: str) -> Sequence[Analysis]:
        return [self._analysis(row) for row in self._rows(word, self._databases[0])]

    def guess(self, word: str) -> Sequence[Analysis]:
        readings = map(self._analysis, self._rows(word, self._databases[1]))
        # islenska marks the joints of a compound with hyphens.
        return [
            reading._replace(lemma=_without_joints(reading.lemma, word), guessed=True)
            for reading in readings
        ]

    def forms(self, lemma: str, upos: str, feats: str) -> Iterable[tuple[str, Analysis]]:
        database = self._databases[0]
        numbers = {row.bin_id for row in self._rows(lemma, database) if row.ord == lemma}
        with self._lock:
            rows = [row for number in sorted(numbers) for row in database.lookup_id(number)]
        return [(row.bmynd, self._analysis(row)) for row in rows]

    @cached_property
    def _databases(self) -> tuple[Any, Any]:
        """The database alone, and with its compound splitter."""
        try:
            from islenska import Bin
        except ImportError:
            raise missing_extra("The Icelandic analyser", "icelandic") from None
        return Bin(only_bin=True), Bin()

    def _rows(self, word: str, database: Any) -> list[Any]:
        if not word.isprintable() or max(word, default="Ā") > "ÿ":
            return []  # The database is in Latin-1.
        with self._lock:
            spelling, rows = database.lookup_ksnid(word)
        # The analyser tries the lower-case spelling itself.
        return sorted(rows, key=self._unlikeliness) if spelling[:1] == word[:1] else []

    def _unlikeliness(self, row: Any) -> tuple[int, ...]:
        preferences = self._preferences
        key = f"{row.ord}/{row.ofl}"
        classes = preferences.classes
        marks = row.mark.split("-")
        rarity = [place for place, mark in enumerate(preferences.rare_marks, 1) if mark in marks]
        return (
            preferences.preferred.get(row.bmynd) != key,
            _OBSOLETE in (row.einkunn, row.beinkunn),
            row.ofl not in classes,
            classes.index(row.ofl) if row.ofl in classes else 0,
            row.ord not in self._frequent or "BH" in marks,
            row.birting != _CORE_VOCABULARY,
            max(rarity, default=0),
        )

    def _analysis(self, row: Any) -> Analysis:
        reading = database_entry(row.bmynd, row.ord, row.ofl, row.mark, self._tags).analysis
        return reading._replace(upos=self._upos.get(f"{row.ord}/{row.ofl}", reading.upos))


def _without_joints(lemma: str, word: str) -> str:
    kept: list[str] = []
    for letter in lemma:
        if letter != "-" or word[len(kept) : len(kept) + 1] == "-":
            kept.append(letter)
    return "".join(kept)
