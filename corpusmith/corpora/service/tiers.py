"""Tells the user which role each tier was given, while files are added."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from operator import attrgetter

from corpusmith.core.errors import suggest
from corpusmith.core.progress import Progress
from corpusmith.corpora.interlinear.tiers import Role, TierChoice, is_named

_MOST_TOLD = 20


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
