"""When a job is due, and the crontab line or systemd units that check for due jobs."""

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
