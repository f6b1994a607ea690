"""Commands for the scheduled crawls of corpus.toml."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path
from time import sleep, time
from typing import Annotated

import typer

from corpusmith.cli.common import Folder, Workers, command_group, open_corpus, open_workspace, tell
from corpusmith.cli.crawler.reports import describe_run
from corpusmith.cli.summaries import describe_funnel
from corpusmith.cli.tables import AsFormat, Format, print_rows
from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.core.terminal import TerminalProgress

app = command_group("Crawl on a schedule.")

_WAKE_SECONDS = 60


@app.command("list")
def list_(folder: Folder, format: AsFormat = Format.TABLE) -> None:
    """Show each job, how its last run ended, and when it is due."""
    from corpusmith.crawler.service.jobs import list_jobs

    rows = []
    for job in list_jobs(open_workspace(folder)):
        when = "due now" if job.due else f"{job.next:%Y-%m-%d %H:%M}"
        rows.append([job.name, job.cron, job.last.ending if job.last else "never run", when])
    print_rows(["job", "cron", "last", "next"], rows, format)


@app.command()
def run(
    folder: Folder,
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME]...", help="Run these jobs now, whether due or not."),
    ] = None,
    forever: Annotated[
        bool, typer.Option("--forever", help="Stay running, and run each job when it is due.")
    ] = False,
    workers: Workers = None,
) -> None:
    """Run the jobs that are due, and then build."""
    if names and forever:
        raise UsageError("--forever runs every job when it is due, so it takes no names.")
    succeeded = _run_and_build(folder, names or (), workers)
    if forever:
        tell("Waiting for the next job. Ctrl-C stops.")
    while forever:
        sleep(_WAKE_SECONDS - time() % _WAKE_SECONDS)
        try:
            _run_and_build(folder, (), workers)
        except CorpusmithError as error:
            # Such as a corpus.toml in mid-edit, or a build by hand: the next minute may be better.
            tell(f"Error: {error}")
    raise typer.Exit(not succeeded)


@app.command()
def timer(
    folder: Folder,
    systemd: Annotated[
        bool, typer.Option("--systemd", help="Print a systemd service and timer instead.")
    ] = False,
) -> None:
    """Print the crontab line, or Windows task, that runs the jobs when they are due."""
    from corpusmith.crawler.service.jobs import timer_definition

    print(timer_definition(open_workspace(folder), systemd))
    if not systemd:
        on_windows = "Paste this line into PowerShell."
        tell(on_windows if sys.platform == "win32" else 'Add this line with "crontab -e".')


def _run_and_build(folder: Path, names: Sequence[str], workers: int | None) -> bool:
    """Says nothing when nothing is due, and returns whether every job succeeded."""
    from corpusmith.crawler.service.jobs import run_jobs

    successes = []
    for name, outcome in run_jobs(open_workspace(folder), names, TerminalProgress()):
        if isinstance(outcome, CorpusmithError):
            tell(f"Error: job {name}: {outcome}")
        else:
            tell(describe_run(outcome))
        successes.append(not isinstance(outcome, CorpusmithError))
    # Also when nothing was due, since the last run may have been killed before its build.
    built = open_corpus(folder).build(workers=workers)
    if successes:
        tell(describe_funnel(built, folder))
    return all(successes)
