"""``corpus.translations``: the class is public."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.core.view import Audience, Where
from corpusmith.metadata.history import default_editor
from corpusmith.parallel.service.mending import AlignmentEditor, TextAlignment
from corpusmith.parallel.service.pairs import SentencePair, sentence_pairs, side_named
from corpusmith.storage.workspace import Workspace

if TYPE_CHECKING:
    from corpusmith.parallel.translation.translator import Translator


class Translations:
    """A corpus's translations, by language. Mends are recorded under ``editor``."""

    def __init__(self, workspace: Workspace, editor: str | None = None) -> None:
        self._workspace = workspace
        self.editor = editor or default_editor()

    @property
    def languages(self) -> list[str]:
        return list(self._workspace.translations())

    def folder(self, language: str) -> Path:
        """Open it as a ``Corpus`` to tag, clear, search or erase the translations themselves."""
        return side_named(self._workspace, language).folder

    def pairs(
        self,
        language: str,
        *,
        where: Where | None = None,
        subcorpus: str | None = None,
        cleared: bool = False,
    ) -> Iterator[SentencePair]:
        """The aligned sentences. With ``cleared``, those of which a release holds both sides."""
        audience = Audience.RELEASE if cleared else Audience.OWNER
        return sentence_pairs(self._workspace, language, audience, where=where, subcorpus=subcorpus)

    def translator(
        self,
        source: str,
        target: str,
        *,
        lexicons: Sequence[str | PathLike[str]] = (),
        cleared: bool = False,
    ) -> Translator:
        """One that falls back on the aligned sentences as they are now, or on the cleared ones."""
        from corpusmith.parallel.service.translating import corpus_translator

        audience = Audience.RELEASE if cleared else Audience.OWNER
        return corpus_translator(self._workspace, source, target, audience, lexicons)

    def alignment(self, text: int, language: str) -> TextAlignment:
        """The text with this number beside its translation, with their sentences numbered."""
        return AlignmentEditor(self._workspace, text, language).show()

    def mend(
        self,
        text: int,
        language: str,
        original: Sequence[int],
        translation: Sequence[int],
        *,
        stamp: str | None = None,
    ) -> None:
        """Link the sentences with these numbers. If one side has none, the others stand alone."""
        editor = AlignmentEditor(self._workspace, text, language)
        editor.mend(original, translation, self.editor, stamp)

    def undo(self, text: int, language: str, *, stamp: str | None = None) -> None:
        """Take back the latest mend of this alignment."""
        AlignmentEditor(self._workspace, text, language).undo(stamp)
