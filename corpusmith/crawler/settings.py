"""The [crawl] section of corpus.toml."""

from dataclasses import dataclass


@dataclass(frozen=True)
class CrawlSettings:
    """What is crawled, and how politely."""
