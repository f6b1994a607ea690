"""The corrections that were made last, for a history."""

import json
from collections.abc import Mapping
from typing import NamedTuple

from corpusmith.rights.service.views import barred_texts
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.service.corrections.store import pending_texts


class LoggedCorrection(NamedTuple):
    text: int
    position: int
    """Where the token stood when it was corrected."""
    word: str
    values: Mapping[str, str]
    editor: str
    made: str
    is_waiting: bool
    """Its text has corrections that no build has taken up."""


def latest_corrections(workspace: Workspace, limit: int) -> list[LoggedCorrection]:
    """The latest first, without those of refused and withdrawn texts."""
    pending, barred = pending_texts(workspace.store), json.dumps(list(barred_texts(workspace)))
    rows = workspace.store.execute(
        """SELECT text, position, word, analysis, editor, made FROM corrections
        WHERE text NOT IN (SELECT value FROM json_each(?)) ORDER BY id DESC LIMIT ?""",
        (barred, limit),
    )
    return [
        LoggedCorrection(text, position, word, json.loads(values), editor, made, text in pending)
        for text, position, word, values, editor, made in rows
    ]
