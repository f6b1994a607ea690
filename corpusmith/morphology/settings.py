"""The [morphology] section of corpus.toml."""

from dataclasses import dataclass


@dataclass(frozen=True)
class MorphologySettings:
    """Which analyser gives the words their readings."""
