"""Finds the sites from which extraction removed most of the running text in the corpus language.

The build stores only each page's amounts, in any language. They pick the sites worth a closer
look, and the language filter then reads a sample of those sites' pages. A paragraph counts once
for its site, so a notice on every page is no great loss.
"""

import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from corpusmith.core.document import Drop, Outcome, Page, site_field
from corpusmith.core.reasons import LINKS, QUOTED_POST, REPEATED, SIGNATURE
from corpusmith.storage.removed_blocks import PackedBlocks, pack_blocks, removed_blocks
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.text.running_text import running_text

_NO_LOSS = frozenset({LINKS, QUOTED_POST, REPEATED, SIGNATURE})
_SAMPLED_PAGES = 20
_MOST_SITES = 50
_LEAST_LOSS = 200


@dataclass(frozen=True)
class SiteLoss:
    """A site that lost most of its running text to extraction, judged on up to 20 pages."""

    site: str
    """Empty for files that do not say where they are from."""
    pages: int
    share: float
    """The part of its running text in the corpus language that was removed."""
    reason: str
    """The reason for which most was removed."""


def account(page: Page, outcome: Outcome) -> PackedBlocks:
    """A page's removed blocks, with the amounts by which its site is judged."""
    document = outcome.document
    site = site_field((document or page).fields.get("url", ""))
    kept = sum(running_text(paragraph.text) for paragraph in document.paragraphs) if document else 0
    return pack_blocks(outcome.removed, site, kept, sum(map(running_text, _lost(outcome.removed))))


def site_losses(workspace: Workspace) -> list[SiteLoss]:
    """The sites that lost over half, the greatest loss first."""
    # Text in other languages may swell what was kept, so a third is enough for a closer look.
    suspects = workspace.store.execute(
        """SELECT site, json_group_array(text) FROM removed_blocks GROUP BY site
        HAVING 2 * sum(lost) > sum(kept) AND sum(lost) >= ?
        ORDER BY sum(lost) - sum(kept) DESC, site LIMIT ?""",
        (_LEAST_LOSS, _MOST_SITES),
    ).fetchall()
    losses = (_judge(workspace, site, sorted(json.loads(texts))) for site, texts in suspects)
    return [loss for loss in losses if loss]


def _judge(workspace: Workspace, site: str, texts: list[int]) -> SiteLoss | None:
    lost: dict[str, str] = {}
    kept: set[str] = set()
    for text in texts[:: -(-len(texts) // _SAMPLED_PAGES)]:
        lost |= _lost(removed_blocks(workspace.store, text))
        document = workspace.texts.document(text, Stage.EXTRACT)
        kept.update(paragraph.text for paragraph in (document.paragraphs if document else ()))
    own = _own_running_text(workspace, kept | lost.keys())
    by_reason: Counter[str] = Counter()
    for block in lost.keys() - kept:
        by_reason[lost[block]] += own[block]
    removed, remaining = by_reason.total(), sum(own[paragraph] for paragraph in kept)
    if removed < _LEAST_LOSS or removed <= remaining:
        return None
    reason = max(sorted(by_reason), key=by_reason.__getitem__)
    return SiteLoss(site, len(texts), round(removed / (removed + remaining), 2), reason)


def _lost(blocks: Iterable[Drop]) -> dict[str, str]:
    return {block.paragraph or "": block.reason for block in blocks if block.reason not in _NO_LOSS}


def _own_running_text(workspace: Workspace, paragraphs: Iterable[str]) -> Counter[str]:
    from corpusmith.cleaning.langid.config import LanguageFilterConfig
    from corpusmith.cleaning.langid.filter import load_filter

    config = LanguageFilterConfig.of(workspace.language, workspace.settings.cleaning)
    running = sorted(filter(running_text, paragraphs))
    verdicts = zip(running, load_filter(config).alone(running), strict=True)
    return Counter({text: running_text(text) for text, verdict in verdicts if verdict.is_own})
