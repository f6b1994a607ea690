"""Choosing texts by their fields: what ``--where FIELD=VALUE`` means."""

import unicodedata
from collections.abc import Container, Sequence
from pathlib import PurePath

from corpusmith.core.errors import UsageError, suggest
from corpusmith.core.view import Where
from corpusmith.metadata.reader import OwnerMetadata
from corpusmith.rights.status import parse_status

Conditions = tuple[tuple[str, tuple[str, ...]], ...]


def conditions_of(where: Where | None) -> Conditions:
    """``where`` in one form, which can be compared and hashed."""
    return tuple(
        (name, tuple(map(str, values if isinstance(values, list | tuple | set) else [values])))
        for name, values in sorted((where or {}).items())
    )


def select(metadata: OwnerMetadata, texts: Sequence[int], conditions: Conditions) -> Sequence[int]:
    """Those of the texts that meet every condition. An empty value asks for texts with none."""
    for name, wanted in conditions:
        if name not in metadata.selectable:
            raise UsageError(f'Texts have no field "{name}". {suggest(name, metadata.selectable)}')
        found = _matching(metadata, name, wanted)
        texts = [text for text in texts if text in found]
    return texts


def _matching(metadata: OwnerMetadata, name: str, wanted: Sequence[str]) -> Container[int]:
    values = {unicodedata.normalize(form, value) for value in wanted for form in ("NFC", "NFD")}
    values.update(wanted)
    if metadata.is_pseudo_field(name) and name in ("rights", "status"):
        values = {parse_status(value).value for value in wanted}
    elif metadata.is_pseudo_field(name) and name == "path":
        paths = set(metadata.column(name).values())
        values.update(path for path in paths for part in wanted if _lies_in(path, part))
    elif name in metadata.fields and metadata.fields[name].type == "date":
        from corpusmith.text.approximate_dates import dates_within

        values.update(dates_within(set(metadata.column(name).values()), wanted))
    elif any(".." in value for value in wanted):
        from corpusmith.text.value_ranges import values_within

        values.update(values_within(set(metadata.column(name).values()), wanted))
    return metadata.having(name, values)


def _lies_in(path: str, part: str) -> bool:
    """Whether ``part`` is the file's name, or one or more of the folders on the way to it."""
    steps = PurePath(part).as_posix().strip("/")
    return bool(part) and f"/{steps}/" in f"/{PurePath(path).as_posix()}/"
