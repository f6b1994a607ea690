"""The aligned texts of a language, with how much of each an editor should look at."""

from dataclasses import dataclass

from corpusmith.core.view import Audience
from corpusmith.parallel.service.mending import DOUBTFUL_BELOW
from corpusmith.parallel.service.pairs import side_named
from corpusmith.rights.service.views import view_of
from corpusmith.storage.alignments import CERTAIN, CONFIDENCE, END, START, Alignments
from corpusmith.storage.workspace import Workspace


@dataclass(frozen=True)
class AlignmentSummary:
    text: int
    name: str
    method: str
    pairs: int
    doubtful: int
    coverage: float
    """The share of the text's tokens that have a counterpart."""
    rights: str
    """The status of the translation."""


def alignment_summaries(workspace: Workspace, language: str) -> list[AlignmentSummary]:
    """The least covered first, and of those the most doubtful. Barred texts are left out."""
    side = side_named(workspace, language)
    ours, theirs = (view_of(each, Audience.OWNER) for each in (workspace, side))
    ids, titles, shown = ours.text_field("id"), ours.text_field("title"), set(theirs.texts())
    sizes = {text: tokens for text, _, tokens in workspace.texts.kept()}
    summaries = [
        AlignmentSummary(
            each.original,
            titles.get(each.original) or ids[each.original],
            each.method,
            len(each.beads),
            int((each.beads[:, CONFIDENCE] < CERTAIN * DOUBTFUL_BELOW).sum()),
            int((each.beads[:, END] - each.beads[:, START]).sum()) / sizes[each.original],
            theirs.rights_of(each.text).status.value,
        )
        for each in Alignments(side.store)
        if each.original in ids and sizes.get(each.original) and each.text in shown
    ]
    return sorted(summaries, key=lambda each: (round(each.coverage, 1), -each.doubtful))
