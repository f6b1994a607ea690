"""corpus.toml as a whole: every package's section, and the file that a new corpus starts with."""

from dataclasses import dataclass, field, fields, is_dataclass
from pathlib import Path
from typing import Any, get_type_hints

from corpusmith.core.errors import check_version
from corpusmith.core.settings.cleaning import CleaningSettings
from corpusmith.core.settings.crawl import CrawlSettings
from corpusmith.core.settings.metadata import MetadataSettings, RightsSettings
from corpusmith.core.settings.morphology import MorphologySettings
from corpusmith.core.settings.query import QuerySettings
from corpusmith.core.settings.release import ReleaseSettings
from corpusmith.core.settings.tagging import TaggingSettings
from corpusmith.core.settings.toml import (
    Named,
    commented_section,
    convert_toml,
    parse_toml,
    toml_value,
)
from corpusmith.core.settings.web import WebSettings
from corpusmith.text.decoding import read_text

VERSION = 1

_HEAD = """\
## The settings of this corpus. To change one, remove the "# " before it; then run
## "corpusmith build", which does again only what the change affects.

## The version of this file's format. Leave it as it is.
version = {version}

## The corpus language, as an ISO 639 or BCP 47 code. "und" means no language filter.
language = {language}

## The name of the corpus in exports and on its web pages.
title = {title}
"""


@dataclass(frozen=True)
class Settings:
    """The checked content of corpus.toml: a field for each top-level key and section."""

    language: str
    version: int = VERSION
    title: str = ""
    crawl: CrawlSettings = field(default_factory=CrawlSettings)
    cleaning: CleaningSettings = field(default_factory=CleaningSettings)
    morphology: MorphologySettings = field(default_factory=MorphologySettings)
    tagging: TaggingSettings = field(default_factory=TaggingSettings)
    metadata: MetadataSettings = field(default_factory=MetadataSettings)
    rights: RightsSettings = field(default_factory=RightsSettings)
    query: QuerySettings = field(default_factory=QuerySettings)
    web: WebSettings = field(default_factory=WebSettings)
    release: ReleaseSettings = field(default_factory=ReleaseSettings)


def load_settings(path: Path) -> Settings:
    text = read_text(path)
    table = parse_toml(path, text)
    # First, because a newer file's unknown keys are not the user's mistakes.
    if isinstance(version := table.get("version"), int):
        check_version(path, version, VERSION)
    return convert_toml(path, text, table, Settings)


def settings_template(language: str, title: str) -> str:
    head = _HEAD.format(version=VERSION, language=toml_value(language), title=toml_value(title))
    sections = [commented_section(name, shape) for name, shape in _sections().items()]
    return "\n\n".join([head, *sections])


def settings_naming(*kinds: Named) -> list[tuple[str, str]]:
    """The section and key of each setting that is declared to name one of these."""
    return [
        (section, declared.name)
        for section, shape in _sections().items()
        for declared in fields(shape)
        if declared.metadata["names"] in kinds
    ]


def _sections() -> dict[str, type[Any]]:
    return {
        name: shape
        for name, shape in get_type_hints(Settings).items()
        if isinstance(shape, type) and is_dataclass(shape)
    }
