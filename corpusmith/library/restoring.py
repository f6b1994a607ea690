"""Takes a backup into a library as a further corpus. Nothing that is there is replaced.

A backup has settings and grammars, and these can name files and programs. On a public server it
must not be a way to name the server's: the browser and the proxy are forgotten, and a backup that
names a file outside itself is refused.
"""

import re
import sysconfig
from collections.abc import Iterator
from pathlib import Path

from corpusmith.core.errors import CorpusmithError, InputError, UsageError
from corpusmith.core.files import remove
from corpusmith.core.language import SHIPPED
from corpusmith.jobs.uploads import Uploads
from corpusmith.library.folder import Library
from corpusmith.storage.errors import DatabaseError
from corpusmith.storage.service.backup_archive import unpack_archive
from corpusmith.storage.workspace import SETTINGS_FILE, Workspace
from corpusmith.text.decoding import read_text

_CG_INCLUDE = re.compile(r"\bINCLUDE\b", re.IGNORECASE)
_CG_COMMENT = re.compile(r"^\s*#.*", re.MULTILINE)


def restore(library: Library, draft: Uploads, name: str, *, is_public: bool) -> str:
    """Restore the uploaded archive, unpublished, and return the corpus's name."""
    unpacked = draft.folder / ".unpacked"
    try:
        former = unpack_archive(draft.existing(name), unpacked, name)
        _prepare(unpacked, name, is_public)
        with library.new_folder(former or Path(name).stem) as folder:
            # The settings go last, because they make the folder a corpus.
            for entry in sorted(unpacked.iterdir(), key=lambda path: path.name == SETTINGS_FILE):
                entry.rename(folder / entry.name)
    finally:
        remove(draft.folder)
    return folder.name


def _prepare(folder: Path, name: str, is_public: bool) -> None:
    try:
        workspace = Workspace(folder)
    except (CorpusmithError, DatabaseError) as error:
        cause = str(error).replace(str(folder / "_")[:-1], "")
        raise InputError(name, f"cannot be restored. {cause}") from None
    try:
        if workspace.settings.web.published:
            workspace.change_setting(("web", "published"), False)
        if is_public:
            _confine(workspace, name)
    finally:
        workspace.store.close()


def _confine(workspace: Workspace, name: str) -> None:
    for key in ("chromium", "proxy"):
        if getattr(workspace.settings.crawl, key):
            workspace.change_setting(("crawl", key), "")
    for translation in workspace.folder.glob(f"*/**/{SETTINGS_FILE}"):
        _prepare(translation.parent, name, is_public=True)
    # Lazily, so that no grammar is read before the setting that names it has been checked.
    if place := next(_leading_outside(workspace), None):
        raise UsageError(
            f"{name} is not restored: {place} may name a file outside the corpus, which a public "
            "server does not allow. Move that file into the corpus, and back it up again."
        )


def _leading_outside(workspace: Workspace) -> Iterator[str]:
    settings = workspace.settings
    paths = {
        "cleaning.transliterate": settings.cleaning.transliterate,
        "metadata.pseudonyms": [settings.metadata.pseudonyms],
        "morphology.analysers": settings.morphology.analysers,
        "rights.letter": [settings.rights.letter],
        "rights.licence_file": [settings.rights.licence_file],
        "rights.reminder": [settings.rights.reminder],
        "tagging.constraint_grammar": [settings.tagging.constraint_grammar],
        "tagging.model": [settings.tagging.model],
        "web.audio_folder": [settings.web.audio_folder],
    }
    for key, names in paths.items():
        if any(Path(name).anchor or name[:1] == "~" or ".." in Path(name).parts for name in names):
            yield f"the setting {key}"
    own = [path for path in workspace.folder.glob("language/**/*") if path.is_file()]
    rules = workspace.resolve(settings.tagging.constraint_grammar)
    for path in {*own, *map(workspace.resolve, settings.morphology.analysers), rules}:
        if path == rules or path.suffix == ".cg3":
            if path.is_file() and _CG_INCLUDE.search(_CG_COMMENT.sub("", read_text(path))):
                yield path.name
        elif not _is_closed_grammar(path, workspace.folder):
            yield path.name


def _is_closed_grammar(path: Path, folder: Path) -> bool:
    """Whether it is no grammar, or one that reads only its corpus's and installed files."""
    from corpusmith.morphology.grammar.parser import read_description
    from corpusmith.morphology.load import grammar_path

    if not (path.exists() and (grammar := grammar_path(path))):
        return True
    try:
        description = read_description(grammar)
    except CorpusmithError:
        # Its message could quote a file of the server.
        return False
    read = [Path(statement.head.place.file) for statement in description.statements]
    read += [each.path for each in description.imports]
    read += filter(None, [description.frequencies])
    allowed = [place.resolve() for place in (folder, SHIPPED, Path(sysconfig.get_path("purelib")))]
    return all(any(map(file.resolve().is_relative_to, allowed)) for file in read)
