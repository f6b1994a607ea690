"""Tells the user which role each tier was given, before or while files are added."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from operator import attrgetter
from pathlib import Path

from corpusmith.core.errors import InputError, suggest
from corpusmith.core.language import Language
from corpusmith.core.progress import Progress
from corpusmith.corpora.interlinear.tiers import Role, TierChoice, check_roles, is_named
from corpusmith.corpora.read_files import read_paths
from corpusmith.corpora.source import ReadOptions
from corpusmith.text.charsets import check_encoding

_MOST_TOLD = 20


def preview_tiers(
    paths: Sequence[Path],
    language: Language | None = None,
    tiers: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> list[TierChoice]:
    """What adding the paths with these roles would make of each tier. Nothing is stored."""
    for path in paths:
        if not path.exists():
            raise InputError(path, "there is no such file or folder.")
    choices: list[TierChoice] = []
    options = ReadOptions(
        encoding and check_encoding(encoding),
        language=language,
        tiers=check_roles(tiers or {}),
        chosen=choices.extend,
    )
    for _ in read_paths(paths, options):
        pass
    return choices


class TierNotes:
    """Tells each different choice once, and at the end which given names no file had."""

    def __init__(self, given: Mapping[str, str], progress: Progress) -> None:
        self._given, self._progress = given, progress
        self._names: dict[str, None] = {}
        self._told: set[frozenset[tuple[str, str]]] = set()

    def tell(self, choices: Sequence[TierChoice]) -> None:
        self._names.update(dict.fromkeys(choice.name for choice in choices))
        kind = frozenset((choice.name.partition("@")[0], choice.role) for choice in choices)
        if not choices or kind in self._told:
            return
        self._told.add(kind)
        if len(self._told) <= _MOST_TOLD:
            advice = " --tier NAME=ROLE changes that." if len(self._told) == 1 else ""
            self._progress.note(f"{choices[0].file}: tiers are read as {_listed(choices)}.{advice}")

    def finish(self) -> None:
        if (more := len(self._told) - _MOST_TOLD) > 0:
            self._progress.note(
                f"Files with yet other tiers: {more}. Add one alone to see its tiers."
            )
        for pattern in self._given:
            if not any(is_named(name, pattern) for name in self._names):
                hint = suggest(pattern, list(self._names)) if self._names else ""
                self._progress.note(f'No file has a tier "{pattern}" with values. {hint}'.strip())


def _listed(choices: Sequence[TierChoice]) -> str:
    ordered = sorted(choices, key=lambda choice: list(Role).index(Role(choice.role)))
    return "; ".join(
        f"{role}: " + ", ".join(f'"{choice.name}"' for choice in same)
        for role, same in groupby(ordered, attrgetter("role"))
    )
