"""Reads the tagsets of gold data: tables of tags, descriptions and equivalents."""

from collections.abc import Iterable
from pathlib import Path

from corpusmith.core.errors import UsageError, suggest
from corpusmith.core.language import SHIPPED
from corpusmith.morphology.tagset import Tagset
from corpusmith.text.conllu import UPOS
from corpusmith.text.tables import read_table


def shipped_tagsets() -> dict[str, Path]:
    return {path.stem: path for path in sorted(SHIPPED.glob("*/tagsets/[!.]*.tsv"))}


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
    """Whether these are UPOS tags, allowing for a few mistakes."""
    known = [tag in UPOS for tag in tags]
    return sum(known) >= 0.9 * len(known)
