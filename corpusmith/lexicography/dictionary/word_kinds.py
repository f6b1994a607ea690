"""The kinds of unknown word, apart from their code so that the command line starts fast."""

from enum import StrEnum


class WordKind(StrEnum):
    """Why an analyser lacks a word."""

    NEW = "new"
    NAME = "name"
    MISSPELLING = "misspelling"
    FOREIGN = "foreign"
