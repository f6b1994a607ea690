"""A set of tags, with their descriptions and their equivalents in other tagsets.

Two file formats are read into it: tables for gold data (``tagging.gold.tagsets``), and TOML for the
tags of lexicons (``morphology.lexicons.tagsets``).
"""

import re
from collections.abc import Mapping, Sequence

from corpusmith.core.document import MISSING
from corpusmith.core.errors import UsageError, suggest
from corpusmith.morphology.analysis import format_feats
from corpusmith.text.conllu import UPOS

UNIVERSAL = "upos"
"""The name of the mapping to Universal Dependencies."""

_ANY = "*"


class Tagset:
    """Tags and their mappings. Threads may share one.

    ``descriptions`` has every tag of the set. A tag such as ``RED:*`` stands for its prefix before
    any other tag. ``mappings`` is keyed by the other tagset's name, then by tag; a mapping to ``*``
    is that of the tag after the prefix.

    In the mapping ``UNIVERSAL``, a value is a part of speech, features or both, with spaces between
    them, and a key may be several tags joined by " + " that must all be present.

    With ``ignore_case``, tags are kept and looked up case-folded.
    """

    def __init__(
        self,
        name: str,
        descriptions: Mapping[str, str],
        mappings: Mapping[str, Mapping[str, str]],
        *,
        ignore_case: bool = False,
    ) -> None:
        self.name = name
        self._ignore_case = ignore_case
        self.descriptions = self._keyed(descriptions)
        self.mappings = {target: self._keyed(mapping) for target, mapping in mappings.items()}
        self._combinations = [
            (set(key.split(" + ")), meaning.split())
            for key, meaning in self.mappings.get(UNIVERSAL, {}).items()
            if " + " in key
        ]
        longest_first = sorted(self.descriptions, key=len, reverse=True)
        self._any_tag = re.compile("|".join(map(re.escape, longest_first)))
        self._translated: dict[tuple[str, ...], tuple[str, str]] = {}

    def __contains__(self, tag: str) -> bool:
        return self._entry(self._key(tag)) is not None

    def convert(self, tag: str, target: str) -> str | None:
        """One tag in another tagset; None if it is not in this set, or has no equivalent."""
        if target not in self.mappings:
            hint = suggest(target, self.mappings)
            raise UsageError(f'The tagset {self.name} has no mapping to "{target}". {hint}')
        tag = self._key(tag)
        entry = self._entry(tag)
        mapped = self.mappings[target].get(entry or "")
        if entry and mapped == _ANY:
            return self.mappings[target].get(tag[len(entry) - 1 :])
        return mapped

    def universal(self, tags: Sequence[str]) -> tuple[str, str]:
        """The UPOS and features of a word that has all these tags.

        The first part of speech counts, a combination overrules single tags, and tags that are not
        in the set are passed over.
        """
        key = tuple(tags)
        if key not in self._translated:
            self._translated[key] = self._translate([self._key(tag) for tag in tags])
        return self._translated[key]

    def split(self, run_together: str) -> list[str]:
        """The tags in a string that has no separators, such as ``ÞGFETgr``."""
        return self._any_tag.findall(self._key(run_together))

    def _key(self, tag: str) -> str:
        return tag.casefold() if self._ignore_case else tag

    def _keyed(self, by_tag: Mapping[str, str]) -> dict[str, str]:
        return {self._key(tag): value for tag, value in by_tag.items()}

    def _entry(self, tag: str) -> str | None:
        if tag in self.descriptions:
            return tag
        patterns = (entry for entry in self.descriptions if entry.endswith(_ANY))
        fitting = (entry for entry in patterns if tag.startswith(entry[:-1]))
        return next(
            (entry for entry in fitting if tag[len(entry) - 1 :] in self.descriptions), None
        )

    def _translate(self, tags: list[str]) -> tuple[str, str]:
        parts = [part for tag in tags for part in (self.convert(tag, UNIVERSAL) or "").split()]
        upos = next((part for part in parts if part in UPOS), MISSING)
        for needed, meaning in self._combinations:
            if needed.issubset(tags):
                parts += meaning
                upos = next((part for part in meaning if part in UPOS), upos)
        features = dict(part.split("=", 1) for part in parts if "=" in part)
        return upos, format_feats({name: value for name, value in features.items() if value})
