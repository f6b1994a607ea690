"""When a job is due, and the crontab line, systemd units or Windows task that run due jobs."""

import re
import shlex
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from croniter import CroniterError, croniter

from corpusmith.core.errors import InputError
from corpusmith.crawler.report import CrawlReport

CHECK_MINUTES = 10


def next_run(name: str, cron: str, last: CrawlReport | None, now: datetime) -> datetime:
    """By the local clock. A job that never ran, or whose last run was cut short, is due now."""
    is_owed = last is None or last.ending in ("unfinished", "interrupted")
    coming = following(name, cron, local_start(last) if last else now)
    return now if is_owed else coming


def local_start(run: CrawlReport) -> datetime:
    return datetime.fromisoformat(run.started).astimezone().replace(tzinfo=None)


def following(name: str, cron: str, since: datetime) -> datetime:
    """The first of a job's times after ``since``."""
    try:
        coming: datetime = croniter(cron, since).get_next(datetime)
    except (CroniterError, ValueError):
        cause = f'"{cron}" is not a cron expression that comes due. "30 2 * * *" is 02:30 daily.'
        raise InputError("corpus.toml", cause, f"job {name}") from None
    return coming


def crontab_line(command: Sequence[str], log: Path) -> str:
    line = f"{shlex.join(command)} >> {shlex.quote(str(log))} 2>&1"
    # To cron, a bare percent sign ends the command.
    return f"*/{CHECK_MINUTES} * * * * " + line.replace("%", r"\%")


def windows_task(command: Sequence[str], name: str, log: Path) -> str:
    """A command for PowerShell. The task runs on battery too, which by default it would not."""
    words = " ".join(f'"{word}"' for word in command)
    arguments = f'/s /c "{words} >> "{log}" 2>&1"'
    return (
        f"Register-ScheduledTask -TaskName {_powershell_word(name)} -Force "
        f"-Action (New-ScheduledTaskAction -Execute cmd -Argument {_powershell_word(arguments)}) "
        "-Trigger (New-ScheduledTaskTrigger -Once -At (Get-Date) "
        f"-RepetitionInterval (New-TimeSpan -Minutes {CHECK_MINUTES})) "
        "-Settings (New-ScheduledTaskSettingsSet "
        "-AllowStartIfOnBatteries -DontStopIfGoingOnBatteries)"
    )


def _powershell_word(word: str) -> str:
    """PowerShell takes typographic quotes for plain ones."""
    return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"


def systemd_units(command: Sequence[str], name: str) -> str:
    return f"""\
# ~/.config/systemd/user/{name}.service
[Service]
Type=oneshot
ExecStart={" ".join(map(_systemd_word, command))}

# ~/.config/systemd/user/{name}.timer
[Timer]
OnCalendar=*:0/{CHECK_MINUTES}
Persistent=true

[Install]
WantedBy=timers.target

# Then: systemctl --user enable --now {name}.timer"""


def _systemd_word(word: str) -> str:
    for plain, escaped in (("\\", "\\\\"), ('"', '\\"'), ("%", "%%"), ("$", "$$"), ("\n", "\\n")):
        word = word.replace(plain, escaped)
    return f'"{word}"'
