"""Keeps frequency lists from giving away the running text of concordance-only texts."""

from collections.abc import Sequence
from dataclasses import replace

from corpusmith.query.service.profile import Profile
from corpusmith.query.statistics.frequencies import Frequency
from corpusmith.query.statistics.table import Table

_PASSAGE_WORDS = 3
"""Runs of this many words overlap enough to be chained into the text that they come from."""


def without_passages(
    profile: Profile, table: Table[Frequency], by: Sequence[str]
) -> Table[Frequency]:
    """Where there are concordance-only texts, a run of words must be in two texts to be listed."""

    def is_passage(row: Frequency) -> bool:
        cells = zip(by, row.values, strict=False)
        return row.documents == 1 and any(is_running_text(profile, *cell) for cell in cells)

    rows = tuple(row for row in table if not is_passage(row))
    return replace(table, rows=rows, total=table.total - (len(table) - len(rows)))


def is_running_text(profile: Profile, name: str, value: str) -> bool:
    """Spans can hold running text too, such as a sentence's translation; a text's fields do not."""
    if not profile.has_restricted or len(value.split()) < _PASSAGE_WORDS:
        return False
    return name in profile.whole.attributes or name not in profile.whole.structures["text"]
