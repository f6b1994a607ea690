"""The [query] section of corpus.toml."""

from dataclasses import dataclass

from corpusmith.core.settings.toml import Positive, Seconds, setting


@dataclass(frozen=True)
class QuerySettings:
    """Limits on queries and statistics."""

    seconds: Seconds = setting(60.0, "A query or a statistic is stopped after this long; 0: never.")
    megabytes: Positive = setting(2048, "The memory that one query or statistic may take.")
    short_context: Positive = setting(
        10, "The most tokens shown on each side of a hit in a text cleared for concordances only."
    )
