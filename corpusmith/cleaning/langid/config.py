"""What a language filter is made from: light to import, and small enough to send to a worker."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from corpusmith.cleaning.special_letters import DATA_FILES
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.language import UNDETERMINED, Language
from corpusmith.core.settings.cleaning import CleaningSettings


@dataclass(frozen=True)
class LanguageFilterConfig:
    """All that a filter depends on. Equal configurations give the same verdicts."""

    language: Language
    wanted: bool
    neighbours: tuple[Path, ...]
    foreign_letters: str
    transliterate: tuple[str, ...]
    data: str
    """A digest of the files, so that a cached filter is never out of date."""

    @classmethod
    def of(cls, language: Language, settings: CleaningSettings) -> LanguageFilterConfig:
        folder = language.data_file("neighbours")
        neighbours = tuple(sorted(folder.glob("[!.]*.*"))) if folder else ()
        files = [language.data_file(name) for name in DATA_FILES]
        return cls(
            language,
            settings.filter_language and language.code != UNDETERMINED,
            neighbours,
            settings.foreign_letters,
            tuple(settings.transliterate),
            fingerprint(files, neighbours, [path.name for path in neighbours]),
        )
