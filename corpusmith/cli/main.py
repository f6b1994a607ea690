"""The ``corpusmith`` command: gathers the commands, and turns errors into messages."""

import errno
import io
import logging
import os
import re
import stat
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup
from typer.main import get_group

from corpusmith import __version__
from corpusmith.cli.common import command_group, tell
from corpusmith.cli.help import command_summaries, narrowed, raise_verbosity
from corpusmith.core.compiling import announced_on
from corpusmith.core.errors import CorpusmithError, CorpusmithWarning, UsageError, explain_os_error
from corpusmith.core.gc import spare_start_and_exit
from corpusmith.core.logs import configure_logging
from corpusmith.core.terminal import TerminalProgress
from corpusmith.storage.errors import DatabaseError, explain_database_error

logger = logging.getLogger(__name__)

_SECTIONS = {
    "Make a corpus": ("demo", "build", "review"),
    "Search it": ("query.commands", "serve"),
    "Crawl": ("crawler.commands",),
    "Describe, clear and export it": ("metadata.commands", "rights.commands", "export"),
    "Work with a language": ("extract", "morphology", "tagging.commands", "lexicography.commands"),
    "Work with translations": ("align", "translate"),
    "Look after it": ("maintenance",),
}
"""The headings of the help, each with the modules whose commands stand under it."""

_MODULES = [module for modules in _SECTIONS.values() for module in modules]
_LONE_SURROGATE = re.compile(r"[\udc80-\udcff]")


def _app_of(module: str) -> typer.Typer:
    module_app: typer.Typer = import_module(f"corpusmith.cli.{module}").app
    return module_app


class _Commands(TyperGroup):
    """Loads modules only until it has found the command, and makes no other command."""

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        for module in _MODULES:
            if cmd_name not in self.commands:
                self.commands.update(get_group(narrowed(_app_of(module), cmd_name)).commands)
        if cmd_name not in self.commands:
            # For the suggestion in the error.
            self.list_commands(ctx)
        return self.commands.get(cmd_name)

    def list_commands(self, ctx: Any) -> list[str]:
        return [name for module in _MODULES for name in self._load(module)]

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for heading, modules in _SECTIONS.items():
            rows = [row for module in modules for row in command_summaries(_app_of(module))]
            with formatter.section(heading):
                formatter.write_dl([(f"{name:13}", summary) for name, summary in rows])

    def _load(self, module: str) -> dict[str, Any]:
        commands = dict(get_group(_app_of(module)).commands)
        self.commands.update(commands)
        return commands


app = command_group(
    "From URLs and files to a cleaned, tagged, rights-cleared and searchable corpus.\n\n"
    'New here? Try "corpusmith demo".',
    _Commands,
)


def _show_version(given: bool) -> None:
    if given:
        print(f"corpusmith {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
    verbose: Annotated[
        int,
        typer.Option(
            "--verbose",
            "-v",
            count=True,
            show_default=False,
            help="Log each step; twice, each item. It may also follow the command.",
        ),
    ] = 0,
) -> None:
    raise_verbosity(context, verbose)


def main(arguments: list[str] | None = None) -> None:
    """Run one command. The exit code is 0 when done, 1 after a failure and 2 for bad usage."""
    if arguments is None:
        spare_start_and_exit()
        # Or else NumPy's idle threads spin for a tenth of a second, also when it is imported.
        os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")
    try:
        with _plain_warnings(), announced_on(TerminalProgress()):
            app(arguments, prog_name="corpusmith", windows_expand_args=False)
    except UnicodeEncodeError:
        # Python keeps such bytes as lone surrogates, which nothing can store.
        if not any(map(_LONE_SURROGATE.search, sys.argv if arguments is None else arguments)):
            raise
        tell("Error: an argument is not UTF-8. Set the terminal to UTF-8, and type it again.")
        sys.exit(2)
    except (CorpusmithError, OSError, DatabaseError, MemoryError) as error:
        if _is_closed_pipe(error):
            # The reader, such as `head`, has had enough. Python would complain once more on exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return
        logger.info("The command failed", exc_info=True)
        tell(f"Error: {_explain(error)}")
        sys.exit(2 if isinstance(error, UsageError) else 1)
    finally:
        configure_logging(0)


@contextmanager
def _plain_warnings() -> Iterator[None]:
    """Print the package's own warnings as messages, without Python's file and line."""
    show_other = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any) -> None:
        if issubclass(category, CorpusmithWarning):
            tell(f"Warning: {message}")
        else:
            show_other(message, category, *place)

    with warnings.catch_warnings(action="always", category=CorpusmithWarning):
        warnings.showwarning = show  # type: ignore[assignment]
        yield


def _is_closed_pipe(error: Exception) -> bool:
    """Windows calls writing to one an invalid argument."""
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None and stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return isinstance(error, BrokenPipeError)


def _explain(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return explain_os_error(error)
    if isinstance(error, DatabaseError):
        return explain_database_error(error)
    if isinstance(error, MemoryError):
        return "there is not enough memory for this."
    return str(error)
