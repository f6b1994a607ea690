"""A corpus folder, opened: its paths, settings, language and store."""

import warnings
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from os import PathLike
from pathlib import Path
from typing import get_args

from corpusmith.core.errors import CorpusmithError, CorpusmithWarning, InputError, UsageError
from corpusmith.core.file_names import real_path
from corpusmith.core.files import patiently, write_atomically
from corpusmith.core.language import Language, canonical_code
from corpusmith.core.settings.corpus_toml import Settings, load_settings, settings_template
from corpusmith.core.settings.toml import edit_toml
from corpusmith.core.written_tokens import Unit
from corpusmith.storage.locks import exclusive
from corpusmith.storage.mounts import network_file_system
from corpusmith.storage.store import Store
from corpusmith.storage.texts import Texts
from corpusmith.text.decoding import read_text

SETTINGS_FILE = "corpus.toml"
STORE_FILE = "corpus.db"
SAMPLE_FILE = "language/sample.txt"
TRANSLATIONS_FOLDER = "translations"
JOBS_FOLDER = ".jobs"
UPLOADS_FOLDER = ".uploads"


class Workspace:
    """An open corpus folder, as services and the pipeline take it. Threads may share one.

    ``settings`` and ``language`` follow corpus.toml as it is edited. Short writes need only a
    transaction of ``store``; long ones, such as a build, also hold ``writing``.
    """

    def __init__(self, folder: str | PathLike[str]) -> None:
        self.folder = real_path(Path(folder).expanduser())
        self.settings_path = self.folder / SETTINGS_FILE
        self.crawl_folder = self.folder / "crawl"
        self.models_folder = self.folder / "models"
        self.index_folder = self.folder / "index"
        self.jobs_folder = self.folder / JOBS_FOLDER
        self.uploads_folder = self.folder / UPLOADS_FOLDER
        if not self.settings_path.is_file():
            raise CorpusmithError(
                f"{folder} is not a corpus: it has no {SETTINGS_FILE}. "
                'Make one with "corpusmith new".'
            )
        self._loaded: tuple[bytes, Settings, Language] | None = None
        self._translations: dict[Path, Workspace] = {}
        self._translated: Workspace | None = None
        self._load()
        if not (self.folder / STORE_FILE).is_file():
            raise CorpusmithError(f"{folder} has lost its {STORE_FILE}. Restore it from a backup.")
        self.store = Store(self.folder / STORE_FILE)
        self.texts = Texts(self.store)
        if not self.store.is_read_only:
            _warn_of_network(self.folder)

    @classmethod
    def create(
        cls,
        folder: Path,
        language: str,
        sample: Path | None = None,
        title: str = "",
        unit: str = "written",
    ) -> "Workspace":
        """Make an empty corpus. If that is cut short, the folder is not yet a corpus."""
        code = canonical_code(language)
        if unit not in get_args(Unit):
            raise UsageError(f'The unit is "written" or "words", not "{unit}".')
        sample_text = read_text(sample) if sample else None
        if sample and not (sample_text or "").strip():
            raise InputError(sample, "is empty. A sample is a page or more of running text.")
        if (folder / SETTINGS_FILE).exists():
            raise CorpusmithError(
                f'{folder} is a corpus already. Use "corpusmith add" or "corpusmith crawl" on it.'
            )
        folder.mkdir(parents=True, exist_ok=True)
        Store(folder / STORE_FILE, is_new=True).close()
        if sample_text:
            write_atomically(folder / SAMPLE_FILE, sample_text)
        # Last, because this file is what makes the folder a corpus.
        template = settings_template(code, title or folder.resolve().name)
        write_atomically(folder / SETTINGS_FILE, template)
        workspace = cls(folder)
        if unit != workspace.settings.tagging.unit:
            workspace.change_setting(("tagging", "unit"), unit)
        return workspace

    @property
    def settings(self) -> Settings:
        """The settings as the file has them now."""
        return self._load()[0]

    @property
    def language(self) -> Language:
        return self._load()[1]

    @property
    def title(self) -> str:
        return self.settings.title or self.folder.name

    def translations(self) -> dict[str, "Workspace"]:
        """The corpora of this one's translations as they are now, by language."""
        paths = sorted((self.folder / TRANSLATIONS_FOLDER).glob(f"*/{SETTINGS_FILE}"))
        known = self._translations
        self._translations = known = {
            path: known.get(path) or Workspace(path.parent) for path in paths
        }
        return {path.parent.name: side for path, side in known.items()}

    def translated(self) -> "Workspace | None":
        """If this corpus holds translations, the corpus that they translate."""
        above = self.folder.parent
        is_held = above.name == TRANSLATIONS_FOLDER and (above.parent / SETTINGS_FILE).is_file()
        self._translated = (self._translated or Workspace(above.parent)) if is_held else None
        return self._translated

    def resolve(self, path: str) -> Path:
        """A path in the settings is relative to the corpus folder."""
        return self.folder / Path(path).expanduser()

    def change_setting(self, keys: tuple[str, ...], value: object) -> None:
        self.store.check_writable()
        edit_toml(self.settings_path, keys, value)

    def writing(self, purpose: str) -> AbstractContextManager[None]:
        """Keep other long writers out. Queries and metadata edits go on meanwhile."""
        self.store.check_writable()
        return exclusive(self.folder / "corpus.lock", purpose)

    def reading(self, purpose: str) -> AbstractContextManager[None]:
        """Keep long writers out while all is read. A read-only corpus can have no lock."""
        return nullcontext() if self.store.is_read_only else self.writing(purpose)

    def _load(self) -> tuple[Settings, Language]:
        content = patiently(self.settings_path.read_bytes)
        if self._loaded is None or self._loaded[0] != content:
            settings = load_settings(self.settings_path)
            try:
                language = Language(_stored_code(settings.language), self.folder / "language")
            except UsageError as error:
                raise InputError(self.settings_path, str(error), "language") from None
            self._loaded = content, settings, language
        return self._loaded[1:]


@cache
def _warn_of_network(folder: Path) -> None:
    if kind := network_file_system(folder):
        message = (
            f"{folder} is on a network mount ({kind}), where SQLite's locks may fail and damage "
            "the corpus. Work on a local disk, and keep only backups or a read-only copy here."
        )
        warnings.warn(message, CorpusmithWarning, stacklevel=3)


def _stored_code(code: str) -> str:
    # The usual case needs no look-up, which spares every query the loading of ICU.
    is_short = len(code) == 2 and code.isascii() and code.isalpha() and code.islower()
    return code if is_short or code == "und" else canonical_code(code)
