"""Tiers and their roles, as ELAN, Toolbox and Praat share them.

A tier is a named series of annotations. Each annotation of a dependent tier hangs from one of its
parent tier's, so a file is a forest. A role says what is made of a tier; ``roles`` chooses them.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fnmatch import fnmatchcase
from functools import cached_property

from corpusmith.core.errors import UsageError, suggest

_SAMPLES, _SAMPLE_LENGTH = 3, 60


class Role(StrEnum):
    """What a tier holds. The values are those of ``--tier``."""

    SPEECH = "speech"
    WORDS = "words"
    MORPHS = "morphs"
    GLOSS = "gloss"
    POS = "pos"
    TRANSLATION = "translation"
    LITERAL = "literal"
    NOTE = "note"
    REF = "ref"
    SPEAKER = "speaker"
    START = "start"
    END = "end"
    OTHER = "other"
    """Kept under its own name, as an attribute of what it annotates."""
    IGNORE = "ignore"


@dataclass(frozen=True)
class TierChoice:
    """A tier of a file, or a Toolbox marker, and what is made of it."""

    file: str
    name: str
    role: str
    parent: str
    """The tier that it depends on; empty if there is none."""
    count: int
    """How many of its annotations have a value."""
    sample: tuple[str, ...]
    """Its first few values, shortened."""


@dataclass(eq=False)
class Annotation:
    """One value of a tier. Times are in seconds."""

    tier: Tier
    value: str
    start: float | None = None
    end: float | None = None
    parent: Annotation | None = None
    children: list[Annotation] = field(default_factory=list)
    """Of all dependent tiers; those of one tier are in their order."""

    def adopt(self, child: Annotation) -> None:
        child.parent = self
        self.children.append(child)

    def lineage(self) -> Iterator[Annotation]:
        """Itself, its parent, and so on."""
        annotation: Annotation | None = self
        while annotation:
            yield annotation
            annotation = annotation.parent


@dataclass(eq=False)
class Tier:
    """The cached properties are for use once all annotations have been added."""

    name: str
    parent: Tier | None = None
    kind: str = ""
    """The name of its type, in ELAN."""
    participant: str = ""
    language: str = ""
    annotations: list[Annotation] = field(default_factory=list)
    position: int = 0
    """Its place among the file's tiers."""
    role: Role = Role.IGNORE
    attribute: str = ""
    """What its values are called in the corpus."""

    def add(self, value: str, parent: Annotation | None = None) -> Annotation:
        annotation = Annotation(self, value)
        self.annotations.append(annotation)
        if parent:
            parent.adopt(annotation)
        return annotation

    @cached_property
    def values(self) -> list[str]:
        return [annotation.value for annotation in self.annotations if annotation.value]

    @cached_property
    def divides(self) -> bool:
        """Whether it has several annotations for some annotation of its parent."""
        parents = [each.parent for each in self.annotations if each.parent]
        return len(set(parents)) < len(parents)

    def lineage(self) -> Iterator[Tier]:
        """Itself, its parent, and so on."""
        tier: Tier | None = self
        while tier:
            yield tier
            tier = tier.parent


def check_roles(given: Mapping[str, str]) -> dict[str, Role]:
    """The user's roles by tier. Raises UsageError for one that does not exist."""
    known = [role.value for role in Role]
    for name, role in given.items():
        if role.strip().lower() not in known:
            hint = suggest(role, known)
            raise UsageError(f'"{role}" is no role for the tier "{name}". {hint}')
    return {name: Role(role.strip().lower()) for name, role in given.items()}


def read_roles(pairs: Iterable[str]) -> dict[str, str]:
    """Roles as ``--tier`` takes them. A tier's name may itself have an equals sign."""
    given = {}
    for pair in pairs:
        name, _, role = pair.rpartition("=")
        if not name.strip():
            raise UsageError(f'--tier takes NAME=ROLE, such as ft=translation; got "{pair}".')
        given[name.strip()] = role
    return dict(check_roles(given))


def is_named(tier: str, pattern: str) -> bool:
    """``tx`` names ``tx@A`` and the marker ``\\tx`` too, and ``*`` stands for anything."""
    tier, pattern = (
        unicodedata.normalize("NFC", each).strip().lstrip("\\").casefold()
        for each in (tier, pattern)
    )
    return any(
        fnmatchcase(name, pattern.replace("[", "[[]")) for name in (tier, tier.partition("@")[0])
    )


def given_role(tier: str, given: Mapping[str, str]) -> Role | None:
    """The role that the user gives a tier: by its exact name, or else by the last pattern."""
    roles = [role for pattern, role in given.items() if is_named(tier, pattern)]
    return Role(given.get(tier, roles[-1])) if roles else None


def tier_choices(file: str, tiers: Iterable[Tier]) -> list[TierChoice]:
    return [
        TierChoice(
            file,
            tier.name,
            tier.role.value,
            tier.parent.name if tier.parent else "",
            len(tier.values),
            tuple(value[:_SAMPLE_LENGTH] for value in tier.values[:_SAMPLES]),
        )
        for tier in tiers
        if tier.values
    ]
