"""Named subcorpora: conditions on the fields of texts, divs or speakers' turns."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from corpusmith.core.errors import UsageError
from corpusmith.core.view import Audience, View, Where
from corpusmith.metadata.filters import conditions_of
from corpusmith.query.service.searcher import Searcher, definition, definitions
from corpusmith.storage.workspace import Workspace

LONGEST_NAME = 100


@dataclass(frozen=True)
class Subcorpus:
    """A named set of conditions, with the size of what they choose for one audience."""

    name: str
    where: Mapping[str, Sequence[str]]
    texts: int
    tokens: int


def define_subcorpus(workspace: Workspace, name: str, where: Where) -> Subcorpus:
    """Make a subcorpus, or give one a new definition."""
    if not (0 < len(name) <= LONGEST_NAME and name.isprintable() and name == name.strip()):
        raise UsageError(
            f"A subcorpus's name has 1 to {LONGEST_NAME} printable characters, "
            "and no space at either end."
        )
    conditions = {field: list(values) for field, values in conditions_of(where)}
    if not conditions:
        raise UsageError("A subcorpus needs a condition, such as genre=news or u_dialect=Ulaidh.")
    selection = Searcher(workspace).select(Audience.OWNER, conditions)
    with workspace.store.transaction():
        workspace.store.execute(
            "REPLACE INTO subcorpora VALUES (?, ?)", (name, json.dumps(conditions))
        )
    return Subcorpus(name, conditions, selection.texts, selection.tokens)


def remove_subcorpus(workspace: Workspace, name: str) -> None:
    """Forget the definition; no text is touched."""
    with workspace.store.transaction():
        definition(workspace, name)
        workspace.store.execute("DELETE FROM subcorpora WHERE name = ?", (name,))


def list_subcorpora(
    workspace: Workspace, searcher: Searcher, audience: Audience
) -> list[Subcorpus]:
    """With their sizes for this audience.

    One on a field that is gone or private is listed only for the owner, as empty.
    """
    listed = []
    for name, where in definitions(workspace).items():
        try:
            selection = searcher.select(audience, where)
            listed.append(Subcorpus(name, where, selection.texts, selection.tokens))
        except UsageError:
            if audience is Audience.OWNER:
                listed.append(Subcorpus(name, where, 0, 0))
    return listed


def all_subcorpora(workspace: Workspace) -> list[Subcorpus]:
    """As the owner sees them."""
    return list_subcorpora(workspace, Searcher(workspace), Audience.OWNER)


def coverage(
    workspace: Workspace, name: str, view: View
) -> Mapping[int, list[tuple[int, int]] | None]:
    """The texts of a subcorpus in corpus order, each with its token ranges; None for all of it."""
    context = Searcher(workspace).context(view.audience, subcorpus=name)
    visible = set(view.texts())
    sizes = {text: tokens for text, _, tokens in workspace.texts.kept()}
    return {
        text: None if ranges == [(0, sizes.get(text))] else ranges
        for text, ranges in context.coverage().items()
        if text in visible
    }
