"""The kinds of unknown word, apart from their code so that the command line starts fast."""

from enum import StrEnum


class WordKind(StrEnum):
    NEW = "new"
    NAME = "name"
    MISSPELLING = "misspelling"
    FOREIGN = "foreign"
