"""The [tagging] section of corpus.toml."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TaggingSettings:
    """How texts are tagged."""
