"""The [metadata] and [rights] sections of corpus.toml."""

from dataclasses import dataclass


@dataclass(frozen=True)
class MetadataSettings:
    """The fields that describe texts and speakers, and the design of the corpus."""


@dataclass(frozen=True)
class RightsSettings:
    """How permissions are asked for, and the licence of a release."""
