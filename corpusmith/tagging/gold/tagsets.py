"""Tagsets: tables of tags with their descriptions, and their equivalents in other tagsets."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from corpusmith.core.errors import UsageError, suggest
from corpusmith.core.language import SHIPPED
from corpusmith.text.conllu import UPOS
from corpusmith.text.tables import read_table

_ANY = "*"


@dataclass(frozen=True)
class Tagset:
    """A tag such as ``RED:*`` stands for its prefix before any other tag of the set."""

    name: str
    descriptions: Mapping[str, str]
    mappings: Mapping[str, Mapping[str, str]]
    """By the other tagset's name. A mapping to ``*`` is that of the tag after the prefix."""

    def __contains__(self, tag: str) -> bool:
        return self._entry(tag) is not None

    def convert(self, tag: str, target: str) -> str | None:
        """None if the tag is not in the set, or has no equivalent."""
        if target not in self.mappings:
            hint = suggest(target, self.mappings)
            raise UsageError(f'The tagset {self.name} has no mapping to "{target}". {hint}')
        entry = self._entry(tag)
        mapped = self.mappings[target].get(entry or "")
        if entry and mapped == _ANY:
            return self.mappings[target].get(tag[len(entry) - 1 :])
        return mapped

    def _entry(self, tag: str) -> str | None:
        if tag in self.descriptions:
            return tag
        patterns = (entry for entry in self.descriptions if entry.endswith(_ANY))
        fitting = (entry for entry in patterns if tag.startswith(entry[:-1]))
        return next(
            (entry for entry in fitting if tag[len(entry) - 1 :] in self.descriptions), None
        )


def shipped_tagsets() -> dict[str, Path]:
    return {path.stem: path for path in sorted(SHIPPED.glob("*/tagsets/*.tsv"))}


def load_tagset(name: str) -> Tagset:
    """A shipped tagset by its name, or a table with the columns tag, description and mappings."""
    shipped = shipped_tagsets()
    path = Path(name) if Path(name).is_file() else shipped.get(name.lower())
    if path is None:
        raise UsageError(f'"{name}" is neither a file nor a tagset. {suggest(name, shipped)}')
    table = read_table(path, known=("tag", "description", "upos"), required=("tag",))
    descriptions: dict[str, str] = {}
    targets = [column for column in table.columns if column not in ("tag", "description", "")]
    mappings: dict[str, dict[str, str]] = {target.lower(): {} for target in targets}
    for row in table.rows:
        tag = row.cells.get("tag", "")
        if not tag or tag in descriptions:
            cause = f'"{tag}" is listed twice.' if tag else "the tag is missing."
            raise table.fault(row, "tag", cause)
        descriptions[tag] = row.cells.get("description", "")
        for target in targets:
            if mapped := row.cells.get(target):
                mappings[target.lower()][tag] = mapped
    return Tagset(path.stem, descriptions, mappings)


def are_universal(tags: Iterable[str]) -> bool:
    """Whether these are UPOS tags, allowing for a few slips."""
    known = [tag in UPOS for tag in tags]
    return sum(known) >= 0.9 * len(known)
