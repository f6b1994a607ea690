"""Works out which indexed tokens a visitor must see replaced, as a release would have them."""

from __future__ import annotations

from collections.abc import Callable, Hashable

from corpusmith.core.document import MISSING, Document
from corpusmith.query.index.segment import ORIG
from corpusmith.query.visible.redaction import Redactor, Replacements
from corpusmith.rights.visibility import CorpusView
from corpusmith.storage.workspace import Workspace


class Redactions:
    """Reads a text again only when it has changed, or what is to be kept out of it."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._known: dict[int, tuple[Hashable, Replacements]] = {}

    def for_view(self, view: CorpusView) -> Redactor | None:
        if (redaction := view.redaction) is None:
            return None

        def replacements(text: int, digest: str, has_turns: bool) -> Replacements | None:
            if (key := redaction.key(text, has_turns)) is None:
                return {}
            return self._replacements(text, digest, (digest, key), redaction.tokens)

        return replacements

    def _replacements(
        self, text: int, digest: str, key: Hashable, redact: Callable[[int, Document], Document]
    ) -> Replacements | None:
        from corpusmith.core.serialisation import unpack_document

        if text not in self._known or self._known[text][0] != key:
            packed = self._workspace.texts.packed(text, digest)
            if packed is None:
                return None
            document = unpack_document(packed)
            self._known[text] = key, _differences(document, redact(text, document))
        return self._known[text][1]


def _differences(before: Document, after: Document) -> Replacements:
    changed = {}
    for name, values in before.columns.items():
        shown = after.columns.get(name) or [MISSING] * len(values)
        pairs = enumerate(zip(values, shown, strict=True))
        changed[name] = {position: new for position, (old, new) in pairs if old != new}
    # In the index, the words stand in for this attribute where a text lacks it.
    changed.setdefault(ORIG, changed.get("word", {}))
    return {name: values for name, values in changed.items() if values}
