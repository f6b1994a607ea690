"""The summaries with which long work ends."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.core.plural import counted
from corpusmith.core.reasons import REMOVED_BLOCKS
from corpusmith.core.shell import quoted
from corpusmith.core.terminal import printable

if TYPE_CHECKING:
    from corpusmith.cleaning.service.site_losses import SiteLoss
    from corpusmith.corpora.service.intake import AddReport
    from corpusmith.parallel.service.status import TranslationStatus
    from corpusmith.pipeline.status import Dropped, Status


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
        lines.append(f"See what was dropped: corpusmith dropped {quoted(folder)}")
    lines += [_describe_translations(*pair, folder) for pair in status.translations.items()]
    return "\n".join(lines)


def _describe_translations(code: str, status: TranslationStatus, folder: Path) -> str:
    line = (
        f"Translations in {code}: {counted(status.aligned, 'text')} aligned in "
        f"{counted(status.pairs, 'pair')}"
    )
    if not status.unaligned:
        return f"{line}."
    own = quoted(folder / "translations" / code)
    return f"{line}; {status.unaligned:,} unaligned or not built. See: corpusmith status {own}"


def describe_losses(losses: Sequence[SiteLoss]) -> str:
    """A line for each site that lost most of its running text."""
    lines = [
        f"  {printable(loss.site) or 'files of no site'}: {loss.share:.0%}, most as "
        f'"{loss.reason}" (pages: {loss.pages:,})'
        for loss in losses
    ]
    advice = 'Read it with "dropped --text". A recipe or comments = "keep" can bring it back.'
    heading = "Extraction removed most of the running text of these sites:"
    return "\n".join([heading, *lines, advice]) if lines else ""


def with_blocks_counted(drops: Iterable[Dropped]) -> Iterator[Dropped]:
    """The drops, with one entry for all the blocks that were removed from a page."""
    for page, run in groupby(drops, _page_of_block):
        if page is None:
            yield from run
            continue
        blocks = list(run)
        counts = Counter(block.reason for block in blocks).most_common()
        detail = ", ".join(f"{count:,} {reason}" for reason, count in counts)
        yield replace(blocks[0], reason="blocks removed", detail=detail, paragraph="")


def without_blocks(drops: Iterable[Dropped]) -> Iterator[Dropped]:
    """The drops other than the blocks that were removed from pages."""
    return (drop for drop in drops if _page_of_block(drop) is None)


def _page_of_block(drop: Dropped) -> int | None:
    return drop.text if drop.reason in REMOVED_BLOCKS and drop.paragraph is not None else None


def describe_adding(report: AddReport, what: str = "Texts") -> str:
    """A line for each unreadable file, one that counts the texts, and one for each translation."""
    counts = [
        (report.changed, "changed"),
        (report.unchanged, "unchanged"),
        (report.moved, "of these in another place"),
        (report.removed, "no longer in their files"),
        *((count, f"skipped ({reason})") for reason, count in report.skipped.items()),
        (len(report.errors), "unreadable"),
    ]
    parts = [f"{report.new:,} new", *(f"{count:,} {label}" for count, label in counts if count)]
    lines = [*(f"Error: {error}" for error in report.errors), f"{what}: {', '.join(parts)}."]
    for code, own in report.translations.items():
        lines.append(describe_adding(own, f"Translations in {code}"))
    return "\n".join(lines)
