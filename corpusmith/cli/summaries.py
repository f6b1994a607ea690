"""The summaries with which long work ends."""

from __future__ import annotations

import shlex
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from corpusmith.corpora.service.intake import AddReport
    from corpusmith.pipeline.status import Status


def describe_funnel(status: Status, folder: Path) -> str:
    """A column of counts, from the texts that came in to the tokens that were kept."""
    rows = [(status.fetched, "fetched"), (status.added, "added from files")]
    rows += [(count, f"dropped: {reason}") for reason, count in status.dropped.items()]
    rows.append((status.waiting, 'waiting for "build"'))
    rows = [row for row in rows if row[0]]
    rows += [(status.kept, "kept"), (status.tokens, "tokens")]
    width = max(len(f"{count:,}") for count, _ in rows)
    lines = [f"  {count:>{width},}  {label}" for count, label in rows]
    if status.dropped_paragraphs:
        counts = (f"{count:,} {reason}" for reason, count in status.dropped_paragraphs.items())
        lines.append(f"Paragraphs dropped: {', '.join(counts)}.")
    if status.dropped or status.dropped_paragraphs:
        lines.append(f"See what was dropped: corpusmith dropped {shlex.quote(str(folder))}")
    return "\n".join(lines)


def describe_adding(report: AddReport) -> str:
    """A line for each unreadable file, and one that counts the texts."""
    counts = [
        (report.changed, "changed"),
        (report.unchanged, "unchanged"),
        (report.moved, "of these in another place"),
        (report.removed, "no longer in their files"),
        *((count, f"skipped ({reason})") for reason, count in report.skipped.items()),
        (len(report.errors), "unreadable"),
    ]
    parts = [f"{report.new:,} new", *(f"{count:,} {label}" for count, label in counts if count)]
    return "\n".join(
        [*(f"Error: {error}" for error in report.errors), f"Texts: {', '.join(parts)}."]
    )
