"""Commands for the web application: serving it, its editors' accounts, and who has registered."""

import getpass
import sys
import webbrowser
from contextlib import suppress
from dataclasses import astuple, fields
from pathlib import Path
from threading import Thread
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import Folder, command_group, open_workspace, tell
from corpusmith.core.errors import UsageError
from corpusmith.core.shell import quoted
from corpusmith.core.terminal import printable

if TYPE_CHECKING:
    from corpusmith.library.folder import Library
    from corpusmith.storage.workspace import Workspace

app = command_group()
accounts = command_group('The editors who may sign in to "serve --public".')

_Served = Annotated[Path, typer.Argument(metavar="DIR", help="The corpus or library folder.")]
_Name = Annotated[str, typer.Argument(metavar="NAME", help="The account's name.")]


@app.command()
def serve(
    context: typer.Context,
    folder: Annotated[
        Path | None,
        typer.Argument(
            metavar="[DIR]",
            help="A corpus, or a library: a folder that is empty or holds corpora. "
            "Default: open the library ~/Corpusmith, or $CORPUSMITH_LIBRARY, in the browser.",
        ),
    ] = None,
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
    """Make, search and edit corpora in a web browser."""
    from corpusmith.library.folder import Library
    from corpusmith.web.server import address_of, listen, make_server

    served = _corpus_or_library(folder) if folder else Library.of_user()
    what = f"the library {served.folder}" if isinstance(served, Library) else f'"{served.title}"'
    opens_browser = not (folder or public)
    is_usual_port = getattr(context.get_parameter_source("port"), "name", "") == "DEFAULT"
    with listen(host, port, public=public, or_any=opens_browser and is_usual_port) as listener:
        server = make_server(served, public=public)
        whom = "to the public, cleared texts only" if public else "to this computer only"
        tell(f"Serving {what} {whom}. Ctrl-C stops it.")
        print(address_of(listener), flush=True)
        if opens_browser:
            # In a thread, because some browsers return only when they are closed.
            Thread(target=webbrowser.open, args=(address_of(listener),), daemon=True).start()
        with suppress(KeyboardInterrupt):
            server.run([listener])


@accounts.command()
def add(folder: _Served, name: _Name) -> None:
    """Make an account, or give it a new password.

    The password is asked for, or is the first line of standard input.
    """
    from corpusmith.rights.service.accounts import save_account

    save_account(_corpus_or_library(folder), name, _password())
    tell(f'"{name}" can sign in to: corpusmith serve {quoted(folder)} --public')


@accounts.command()
def remove(folder: _Served, name: _Name) -> None:
    """Remove an account, and sign it out everywhere."""
    from corpusmith.rights.service.accounts import remove_account

    remove_account(_corpus_or_library(folder), name)
    tell(f'"{name}" is removed.')


@accounts.command("list")
def list_accounts(folder: _Served) -> None:
    """Print the names of the accounts."""
    from corpusmith.rights.service.accounts import account_names

    for name in account_names(_corpus_or_library(folder)):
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


def _corpus_or_library(folder: Path) -> "Workspace | Library":
    from corpusmith.library.folder import Library, is_library

    return Library(folder) if is_library(folder.expanduser()) else open_workspace(folder)


def _password() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    password = getpass.getpass("Password: ")
    if getpass.getpass("Once more: ") != password:
        raise UsageError("The two passwords differ. Nothing was changed.")
    return password
