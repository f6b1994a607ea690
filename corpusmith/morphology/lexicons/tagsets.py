"""Other people's tags, as Universal Dependencies parts of speech and features.

A tagset is a TOML table. A key is a tag, or several joined by " + " that must all be there. Its
value is a part of speech, features, or both, separated by spaces.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from corpusmith.core.document import MISSING
from corpusmith.core.errors import InputError, suggest
from corpusmith.core.language import Language
from corpusmith.core.settings.toml import read_toml
from corpusmith.morphology.analysis import format_feats
from corpusmith.text.conllu import UPOS

LANGUAGE_FILE = "lexicon-tags.toml"
_SHIPPED = Path(__file__).parent / "tagsets"


@dataclass(frozen=True)
class _TagFile:
    tags: dict[str, str] = field(default_factory=dict)


class Tagset:
    """Tags are matched whatever their case. Those that it does not know say nothing."""

    def __init__(self, meanings: Mapping[str, str]) -> None:
        self._single: dict[str, list[str]] = {}
        self._combined: list[tuple[set[str], list[str]]] = []
        for key, meaning in meanings.items():
            first, *others = key.casefold().split(" + ")
            if others:
                self._combined.append(({first, *others}, meaning.split()))
            else:
                self._single[first] = meaning.split()
        longest_first = sorted(self._single, key=len, reverse=True)
        self._any_tag = re.compile("|".join(map(re.escape, longest_first)))
        self._known: dict[tuple[str, ...], tuple[str, str]] = {}

    def __contains__(self, tag: str) -> bool:
        return tag.casefold() in self._single

    def universal(self, tags: Sequence[str]) -> tuple[str, str]:
        """UPOS and features. The first part of speech counts; a combination overrules the rest."""
        key = tuple(tags)
        if key not in self._known:
            self._known[key] = self._translate([tag.casefold() for tag in tags])
        return self._known[key]

    def split(self, run_together: str) -> list[str]:
        """The tags in a string that has no separators, such as ``ÞGFETgr``."""
        return self._any_tag.findall(run_together.casefold())

    def _translate(self, tags: list[str]) -> tuple[str, str]:
        parts = [part for tag in tags for part in self._single.get(tag, ())]
        upos = next((part for part in parts if part in UPOS), MISSING)
        for needed, meaning in self._combined:
            if needed.issubset(tags):
                parts += meaning
                upos = next((part for part in meaning if part in UPOS), upos)
        features = dict(part.split("=", 1) for part in parts if "=" in part)
        return upos, format_feats({name: value for name, value in features.items() if value})


def tagset(name: str, language: Language | None = None) -> Tagset:
    """A shipped tagset, with the language's own lexicon-tags.toml laid over it."""
    own = language.data_file(LANGUAGE_FILE) if language else None
    return Tagset({**_shipped(name), **(_read(own) if own else {})})


@cache
def _shipped(name: str) -> dict[str, str]:
    return _read(_SHIPPED / f"{name}.toml")


def _read(path: Path) -> dict[str, str]:
    meanings = read_toml(path, _TagFile).tags
    for tag, meaning in meanings.items():
        for part in meaning.split():
            if "=" not in part and part not in UPOS:
                cause = f'"{part}" is not a part of speech or a feature. {suggest(part, UPOS)}'
                raise InputError(path, cause, f'tag "{tag}"')
    return meanings
