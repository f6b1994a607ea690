"""A language's cleaning.toml: its marker letters and words, and its substitute letters."""

from dataclasses import dataclass, field

from corpusmith.core.language import Language
from corpusmith.core.settings.toml import read_toml

DATA_FILES = ("alphabet.toml", "cleaning.toml", "repair.rules", "standard.rules", "sample.txt")
"""The files of a language on which cleaning depends."""


@dataclass(frozen=True)
class SpecialLetters:
    """The keys of cleaning.toml. Each is optional."""

    own_letters: str = ""
    """Letters that the neighbouring languages do not use."""
    foreign_letters: str = ""
    """Letters that only the neighbours use."""
    own_words: list[str] = field(default_factory=list)
    foreign_words: list[str] = field(default_factory=list)
    confused_with: list[str] = field(default_factory=list)
    """The names of languages that py3langid takes for this one."""
    stand_ins: dict[str, str] = field(default_factory=dict)
    """For each special letter, the ordinary one that is typed when a keyboard lacks it."""


def special_letters_of(language: Language) -> SpecialLetters:
    path = language.data_file("cleaning.toml")
    return read_toml(path, SpecialLetters) if path else SpecialLetters()
