"""The options of every command that lists counts, and how its table is printed or saved."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from corpusmith.cli.common import MOST_ROWS, open_workspace, parse_where, tell
from corpusmith.cli.query.options import select
from corpusmith.cli.tables import Format, print_rows, rows_wanted, tell_if_cut
from corpusmith.core.plural import counted

if TYPE_CHECKING:
    from corpusmith.query.selection import Selection
    from corpusmith.query.statistics.table import Table

Attribute = Annotated[str, typer.Option("--by", metavar="NAME", help="A token attribute.")]
IgnoreCase = Annotated[bool, typer.Option("--ignore-case", help="Count Word and word as one.")]
MinCount = Annotated[int, typer.Option(min=1, metavar="N", help="Leave out what is rarer.")]
Pattern = Annotated[
    str | None, typer.Option(metavar="REGEX", help="Only values that match as a whole: '.*ing'.")
]
Sort = Annotated[
    str | None,
    typer.Option(metavar="COLUMN", help="A figure, highest first; or value, for the alphabet."),
]
Reverse = Annotated[bool, typer.Option("--reverse", help="Sort from last to first.")]
Offset = Annotated[int, typer.Option(min=0, max=MOST_ROWS, metavar="N", help="Skip so many rows.")]
Out = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Write a .csv, .tsv or .xlsx file, or a chart as .svg."),
]


@dataclass(frozen=True)
class Output:
    """Which rows of a list are wanted, and where they go."""

    format: Format
    limit: int | None
    every: bool
    out: Path | None = None
    pattern: str | None = None
    sort: str | None = None
    reverse: bool = False
    offset: int = 0

    def select(
        self, folder: Path, where: Iterable[str] | None, subcorpus: str | None, cleared: bool
    ) -> Selection:
        """With a warning of uncleared texts, if the list is likely to be kept and passed on."""
        selection = select(folder, where, subcorpus, cleared)
        if (self.every or self.out or self.format is not Format.TABLE) and not cleared:
            from corpusmith.corpora.service.source_texts import warn_of_selection

            warn_of_selection(open_workspace(folder), parse_where(where), subcorpus)
        return selection

    def options(self, **more: object) -> dict[str, Any]:
        """The keyword arguments of the statistic."""
        limit = rows_wanted(self.limit, self.every or self.out is not None, self.format)
        order = {"sort": self.sort, "reverse": self.reverse}
        return {"limit": limit, "offset": self.offset, "pattern": self.pattern, **order, **more}

    def show(self, table: Table[Any], if_empty: str = "Nothing was found often enough") -> None:
        from corpusmith.query.statistics.table import heading, records, to_read

        if self.out is not None:
            table.save(self.out)
            is_chart = self.out.suffix.lower() == ".svg"
            tell(f"Wrote {'a chart' if is_chart else counted(len(table), 'row')} to {self.out}.")
        elif self.format is Format.TABLE:
            print_rows(*to_read(table), self.format)
        else:
            print_rows(heading(table), records(table), self.format)
        for note in table.notes:
            tell(f"Note: {note}")
        if not table.total:
            options = "--pattern" if self.pattern else "--min-count"
            tell(f"{if_empty} to be listed; see {options}." if if_empty else "There are no rows.")
        elif self.offset:
            tell(f"{len(table):,} of {table.total:,} rows, after the first {self.offset:,}.")
        else:
            tell_if_cut(len(table), table.total)
