"""The [cleaning] section of corpus.toml."""

from dataclasses import dataclass


@dataclass(frozen=True)
class CleaningSettings:
    """How pages become clean text in the corpus language."""
