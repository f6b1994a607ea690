"""The [query] section of corpus.toml."""

from dataclasses import dataclass


@dataclass(frozen=True)
class QuerySettings:
    """Limits on queries."""
