"""The records of crawls, in words."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import TYPE_CHECKING

from corpusmith.core.plural import counted
from corpusmith.core.terminal import printable

if TYPE_CHECKING:
    from corpusmith.crawler.report import CrawlReport, Yield

_SHOWN = 5


def describe_runs(runs: Sequence[CrawlReport]) -> str:
    """The newest run in full, and a line for each of the others."""
    if not runs:
        return ""
    return "\n".join([describe_run(runs[0]), *(printable(_headline(run)) for run in runs[1:])])


def describe_run(run: CrawlReport, shown: int = _SHOWN) -> str:
    counts = {"stored": run.stored, "unchanged": run.unchanged, **run.dropped}
    rows = {
        "Pages": _counts(counts),
        "Not asked for": _counts({"still waiting": run.waiting, **run.left}),
        "Empty without --render": ", ".join(run.shells[:shown]),
        "By host": _yields(run.hosts, shown),
        "By domain": _yields(run.domains, shown),
    }
    lines = [_headline(run), *(f"  {label}: {text}" for label, text in rows.items() if text)]
    lines += [f"  Failed: {error}" for error in run.errors[:shown]]
    return printable("\n".join(lines))


def _headline(run: CrawlReport) -> str:
    started = datetime.fromisoformat(run.started).astimezone()
    name = f"Job {run.job}" if run.job else "Crawl"
    gain = f"{counted(run.pages, 'page')} and {counted(run.words, 'new word')}"
    return f"{name} of {started:%Y-%m-%d %H:%M}: {gain} in {run.seconds:,.0f} s ({run.ending})."


def _counts(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{count:,} {label}" for label, count in counts.items() if count)


def _yields(yields: Sequence[Yield], shown: int) -> str:
    parts = [
        f"{it.name} {it.words:,} words from {counted(it.pages, 'page')}" for it in yields[:shown]
    ]
    return "; ".join(parts) + ("; ..." if len(yields) > shown else "")
