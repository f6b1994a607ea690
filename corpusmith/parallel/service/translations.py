"""``corpus.translations``: the class is public."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.core.progress import SILENT, Progress
from corpusmith.core.view import Audience, Where
from corpusmith.corpora.service.source_texts import warn_of_uncleared
from corpusmith.metadata.history import default_editor
from corpusmith.parallel.service.mending import AlignmentEditor, TextAlignment
from corpusmith.parallel.service.pairs import SentencePair, sentence_pairs, side_named
from corpusmith.storage.workspace import Workspace

if TYPE_CHECKING:
    from corpusmith.parallel.equivalents import ProposedTranslation
    from corpusmith.parallel.translation.translator import Translator


class Translations:
    """A corpus's translations, by language. Mends are recorded under ``editor``."""

    def __init__(
        self, workspace: Workspace, editor: str | None = None, progress: Progress = SILENT
    ) -> None:
        self._workspace, self._progress = workspace, progress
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
        from corpusmith.parallel.service.translating import corpus_translator, other_language

        audience = Audience.RELEASE if cleared else Audience.OWNER
        workspace = self._workspace
        translator = corpus_translator(workspace, source, target, audience, lexicons)
        if not cleared:
            side = side_named(workspace, other_language(workspace, source, target))
            for each in (workspace, side):
                warn_of_uncleared(each, f'translation memory, in "{each.language.code}",')
        return translator

    def proposals(
        self, *words: str, where: Where | None = None, cleared: bool = False
    ) -> dict[str, list[ProposedTranslation]]:
        """For each word its translations by the word links, language by language, the best first.

        With no words, those that the entries of the corpus's dictionary lack.
        """
        from corpusmith.parallel.service.proposals import propose_translations

        return propose_translations(self._workspace, words, where, cleared)

    def train_tagger(self, language: str, *, cleared: bool = False) -> None:
        """Give the corpus a tagger that is projected from the tags of these translations.

        It learns from the corpus's corrections too. The next build tags with it.
        """
        from corpusmith.tagging.service.projected import train_projected
        from corpusmith.tagging.service.training import config_for

        workspace = self._workspace
        config = config_for(workspace, None, ())
        train_projected(workspace, config, language, self._progress, cleared).install(workspace)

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
