"""How far a corpus's translations have got."""

from dataclasses import dataclass

from corpusmith.storage.pairings import Pairings
from corpusmith.storage.workspace import Workspace


@dataclass(frozen=True)
class TranslationStatus:
    """The translations into one language."""

    aligned: int
    """Texts that are aligned with their translation."""
    unaligned: int
    """Texts whose translation seems unrelated, or that with it are dropped or not built."""
    pairs: int
    """Pairs of sentences, lines or verses."""


def translation_statuses(workspace: Workspace) -> dict[str, TranslationStatus]:
    return {code: _status(workspace, side) for code, side in workspace.translations().items()}


def _status(workspace: Workspace, side: Workspace) -> TranslationStatus:
    from corpusmith.storage.alignments import Alignments

    with side.store.snapshot():
        paired = len(Pairings(workspace.store, side.store).current())
        sizes = [own for own, _ in Alignments(side.store).sizes().values() if own]
    return TranslationStatus(len(sizes), paired - len(sizes), sum(sizes))
