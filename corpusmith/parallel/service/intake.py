"""Stores translations in the corpora of their languages, and pairs them with their originals."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import IO, Self

from corpusmith.core.document import Document, Drop, Incoming, is_segmented
from corpusmith.core.errors import UsageError
from corpusmith.core.language import Language, canonical_code
from corpusmith.core.progress import Progress
from corpusmith.corpora.service.intake import AddReport, TextIntake
from corpusmith.corpora.service.rights_notes import note_rights
from corpusmith.rights.service.copies import contents_of
from corpusmith.storage.pairings import Pairing, Pairings
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import TRANSLATIONS_FOLDER, Workspace


def translation_code(workspace: Workspace, written: str) -> str:
    """The canonical code of a language into which the corpus may be translated."""
    code = canonical_code(written)
    if code == workspace.language.code:
        raise UsageError(
            f'"{written}" is the corpus language. A translation is in another; a second version in '
            f"the same language needs a name of its own, such as {code}-x-new."
        )
    return code


def check_takes_translations(workspace: Workspace) -> None:
    if workspace.translated() is not None:
        raise UsageError(
            f"{workspace.folder} holds translations itself. Add to the corpus that they translate."
        )


def translations_in(workspace: Workspace, code: str) -> Workspace:
    """The corpus of the translations into a language, made if there is none yet."""
    check_takes_translations(workspace)
    if code not in workspace.translations():
        folder = workspace.folder / TRANSLATIONS_FOLDER / code
        title = f"{workspace.title} ({Language(code).name})"
        made = Workspace.create(folder, code, title=title)
        # A text that is kept must keep its translation, though another has the same words.
        for name in ("duplicate_texts", "duplicate_paragraphs"):
            made.change_setting(("cleaning", name), False)
        made.store.close()
    return workspace.translations()[code]


@dataclass(frozen=True)
class _Waiting:
    original_key: str
    translation: Incoming
    came_aligned: bool


class TranslationIntake:
    """Holds translations back in temporary files until their originals have been stored.

    So the translation of an erased text is never taken in. ``is_forced`` is as in ``Pairing``.
    """

    def __init__(self, workspace: Workspace, origin: str = "file", is_forced: bool = False) -> None:
        self._workspace, self._origin, self._is_forced = workspace, origin, is_forced
        self._files: dict[str, IO[bytes]] = {}
        self._stack = ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self._stack.close()

    def originals(self, incoming: Iterable[Incoming]) -> Iterator[Incoming]:
        """The texts without their translations, which are kept for ``store``.

        A text that several alignments name comes once.
        """
        seen: set[str] = set()
        for item in incoming:
            for code, translation in item.translations.items():
                self.hold(code, item.key, translation, _has_segments(item))
            if not item.translations:
                yield item
            elif item.key not in seen:
                seen.add(item.key)
                yield replace(item, translations={})

    def hold(
        self, code: str, original_key: str, translation: Incoming, has_segments: bool = False
    ) -> None:
        if code not in self._files:
            self._files[code] = self._stack.enter_context(_scratch())
        came_aligned = has_segments and _has_segments(translation) and not self._is_forced
        pickle.dump(_Waiting(original_key, translation, came_aligned), self._files[code])

    def store(self, asked: frozenset[Stage], progress: Progress) -> dict[str, AddReport]:
        """The caller holds the corpus's ``writing``."""
        return {code: self._store(code, asked, progress) for code in self._files}

    def _store(self, code: str, asked: frozenset[Stage], progress: Progress) -> AddReport:
        workspace, side = self._workspace, translations_in(self._workspace, code)
        found: list[tuple[int, str, bool]] = []

        def wanted() -> Iterator[Incoming]:
            for waiting in _load(self._files[code]):
                original, digest = workspace.texts.original(waiting.original_key)
                if isinstance(waiting.translation.content, Drop):
                    yield waiting.translation
                elif original is not None and digest is not None:
                    found.append((original, waiting.translation.key, waiting.came_aligned))
                    yield waiting.translation

        with side.writing("add"):
            intake = TextIntake(contents_of(side), side.settings.rights, self._origin, {})
            report = intake.run(wanted(), asked, progress)
            note_rights(side, intake.arrived, progress)
            pairings = Pairings(workspace.store, side.store)
            with side.store.transaction():
                for original, key, came_aligned in found:
                    if (text := side.texts.original(key)[0]) is not None:
                        given = pairings.as_they_came(original, text) if came_aligned else ""
                        page = workspace.texts.original(key)[0] if self._origin == "crawl" else None
                        pairings.put(Pairing(original, text, given, self._is_forced, page))
        return report


def _scratch() -> IO[bytes]:
    return tempfile.TemporaryFile()


def _has_segments(item: Incoming) -> bool:
    return isinstance(item.content, Document) and is_segmented(item.content)


def _load(file: IO[bytes]) -> Iterator[_Waiting]:
    end = file.tell()
    file.seek(0)
    while file.tell() < end:
        yield pickle.load(file)
