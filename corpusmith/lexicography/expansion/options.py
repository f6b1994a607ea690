"""The ways to expand a vocabulary, apart from their code so that the command line starts fast."""

from enum import StrEnum

MOST_WORDS = 5_000_000


class ExpansionModel(StrEnum):
    """How morphs are put together into words."""

    CLASSES = "classes"
    FIXED = "fixed"
    BIGRAM = "bigram"
    TRIGRAPHS = "trigraphs"


class Ranking(StrEnum):
    """How the words of a model are ordered."""

    MIXED = "mixed"
    NONE = "none"
    REWEIGHTED = "reweighted"
    TRIGRAPHS = "trigraphs"
    BOUNDARIES = "boundaries"
