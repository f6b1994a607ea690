"""What one run is to do: all that the crawling process is told."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

import xxhash

from corpusmith.core.errors import UsageError
from corpusmith.core.language import Language
from corpusmith.core.settings.crawl import CrawlSettings

if TYPE_CHECKING:
    from corpusmith.cleaning.langid.config import LanguageFilterConfig

AGENT = "Corpusmith"


@dataclass(frozen=True)
class SitePartition:
    """One share of the world's sites. Every machine and every release deals them alike."""

    number: int = 1
    of: int = 1

    @classmethod
    def parse(cls, text: str) -> "SitePartition":
        found = re.fullmatch(r"(\d{1,6})/(\d{1,6})", text.strip())
        if not (found and 1 <= int(found[1]) <= int(found[2])):
            raise UsageError(f'A part is written as 2/5, the second of five; got "{text}".')
        return cls(int(found[1]), int(found[2]))

    def holds(self, site: str) -> bool:
        return xxhash.xxh64_intdigest(site.encode()) % self.of == self.number - 1


@dataclass(frozen=True)
class CrawlPlan:
    """The settings, starting points and limits of one run. It is pickled for the child process."""

    folder: Path
    """For the WARC files and the frontier."""
    store: Path
    settings: CrawlSettings
    language: Language
    language_filter: "LanguageFilterConfig | None"
    """None counts all text as being in the language."""
    seeds: tuple[str, ...] = ()
    recipes: tuple[str, ...] = ()
    """With neither seeds nor recipes, the run covers every known seed and every recipe."""
    web: bool = False
    part: SitePartition = field(default_factory=SitePartition)
    max_pages: int | None = None
    recrawl: bool = False
    job: str = ""
    recorded: bool = True
    """Whether the run leaves a record in the store."""
    public_only: bool = False
    """Whether even a private host that a seed names is refused."""
    settings_file: Path | None = None
    """It is read again as the run goes on, for the hosts that are barred meanwhile."""


def user_agent(settings: CrawlSettings) -> str:
    from importlib.metadata import version

    contact = quote(settings.contact.strip(), safe="@:/?=&~+ ")
    about = f"language corpus crawler; +{contact}" if contact else "language corpus crawler"
    return f"{AGENT}/{version('corpusmith')} ({about})"
