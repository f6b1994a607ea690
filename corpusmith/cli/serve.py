"""Commands for the web application: serving it, its editors' accounts, and who has registered."""

import getpass
import shlex
import sys
from contextlib import suppress
from dataclasses import astuple, fields
from typing import Annotated

import typer

from corpusmith.cli.common import Folder, command_group, open_workspace, tell
from corpusmith.core.errors import UsageError
from corpusmith.core.terminal import printable

app = command_group()
accounts = command_group('The editors who may sign in to "serve --public".')

_Name = Annotated[str, typer.Argument(metavar="NAME", help="The account's name.")]


@app.command()
def serve(
    folder: Folder,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="The port; 0 finds a free one.")
    ] = 8000,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen. Any other needs --public.")
    ] = "127.0.0.1",
    public: Annotated[
        bool,
        typer.Option("--public", help="Show visitors only cleared texts; editors must sign in."),
    ] = False,
) -> None:
    """Search and edit a corpus in a web browser."""
    workspace = open_workspace(folder)
    from corpusmith.web.server import address_of, listen, make_server

    with listen(host, port, public=public) as listener:
        server = make_server(workspace, public=public)
        whom = "to the public, cleared texts only" if public else "to this computer only"
        tell(f'Serving "{workspace.title}" {whom}. Ctrl-C stops it.')
        print(address_of(listener), flush=True)
        with suppress(KeyboardInterrupt):
            server.run([listener])


@accounts.command()
def add(folder: Folder, name: _Name) -> None:
    """Make an account, or give it a new password.

    The password is asked for, or is the first line of standard input.
    """
    from corpusmith.rights.service.accounts import save_account

    save_account(open_workspace(folder), name, _password())
    tell(f'"{name}" can sign in to: corpusmith serve {shlex.quote(str(folder))} --public')


@accounts.command()
def remove(folder: Folder, name: _Name) -> None:
    """Remove an account, and sign it out everywhere."""
    from corpusmith.rights.service.accounts import remove_account

    remove_account(open_workspace(folder), name)
    tell(f'"{name}" is removed.')


@accounts.command("list")
def list_accounts(folder: Folder) -> None:
    """Print the names of the accounts."""
    from corpusmith.rights.service.accounts import account_names

    for name in account_names(open_workspace(folder)):
        print(printable(name))


app.add_typer(accounts, name="accounts")


@app.command()
def registrations(
    folder: Folder,
    forget: Annotated[
        str | None, typer.Option(metavar="EMAIL", help="Erase this person's registrations.")
    ] = None,
) -> None:
    """List, as CSV, who has registered to download a release."""
    from corpusmith.cli.tables import print_delimited
    from corpusmith.rights.service.registrations import (
        Registration,
        forget_registrations,
        list_registrations,
    )

    workspace = open_workspace(folder)
    if forget is not None:
        tell(f"Registrations erased: {forget_registrations(workspace, forget):,}.")
        return
    heading = [column.name for column in fields(Registration)]
    print_delimited([heading, *map(astuple, list_registrations(workspace))], "csv")


def _password() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    password = getpass.getpass("Password: ")
    if getpass.getpass("Once more: ") != password:
        raise UsageError("The two passwords differ. Nothing was changed.")
    return password
