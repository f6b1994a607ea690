"""Commands that name parts of a corpus."""

from typing import Annotated

import typer

from corpusmith.cli.common import (
    Folder,
    command_group,
    open_workspace,
    parse_where,
    tell,
)
from corpusmith.cli.tables import AsFormat, Format, print_rows
from corpusmith.core.plural import counted

app = command_group("Name parts of a corpus, to search, count and export them with --subcorpus.")

Name = Annotated[str, typer.Argument(metavar="NAME", help="The name of the subcorpus.")]


@app.command()
def define(
    folder: Folder,
    name: Name,
    where: Annotated[
        list[str],
        typer.Option(
            metavar="FIELD=VALUE",
            help="A field of texts (genre=news), divs (div_type=comments) or turns "
            "(u_dialect=Ulaidh). Repeat it for more fields, or for a choice of values.",
        ),
    ],
) -> None:
    """Make a subcorpus, or change one. It follows later edits and additions."""
    from corpusmith.query.service.subcorpora import define_subcorpus

    made = define_subcorpus(open_workspace(folder), name, parse_where(where))
    tell(f"{made.name}: {counted(made.tokens, 'token')} in {counted(made.texts, 'text')}.")


@app.command("list")
def list_(folder: Folder, format: AsFormat = Format.TABLE) -> None:
    """Show each subcorpus with its size and its conditions."""
    from corpusmith.query.service.subcorpora import all_subcorpora

    rows = []
    for each in all_subcorpora(open_workspace(folder)):
        where = (f"{field}={value}" for field, values in each.where.items() for value in values)
        rows.append((each.name, each.texts, each.tokens, ", ".join(where)))
    print_rows(("name", "texts", "tokens", "where"), rows, format)


@app.command()
def remove(folder: Folder, name: Name) -> None:
    """Forget a subcorpus. Its texts stay in the corpus."""
    from corpusmith.query.service.subcorpora import remove_subcorpus

    remove_subcorpus(open_workspace(folder), name)
