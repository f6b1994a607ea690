"""A dictionary's import and export for those who have bytes and no paths, as a browser does."""

import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.core.view import Audience
from corpusmith.lexicography.dictionary.word_lists import read_word_list
from corpusmith.lexicography.service.dictionary import DictionaryChanges, accept, export_dictionary
from corpusmith.storage.workspace import Workspace

_LONGEST_NAME = 60


def import_upload(
    workspace: Workspace, name: str, content: BinaryIO
) -> tuple[DictionaryChanges, list[str]]:
    """The changes, and notes on what was left out. The name becomes the entries' source."""
    name = re.sub(r"[^\w .()-]", "_", name)[-_LONGEST_NAME:].strip(". ") or "upload"
    notes: list[str] = []
    with TemporaryDirectory() as folder:
        path = Path(folder, name)
        with path.open("wb") as file:
            shutil.copyfileobj(content, file)
        try:
            entries = list(read_word_list(path, workspace.language, note=notes.append))
        except CorpusmithError as error:
            raise UsageError(str(error).replace(str(path), name)) from None
    return accept(workspace, entries), notes


def exported(workspace: Workspace, name: str, cleared: bool) -> bytes:
    """The name's ending chooses the format."""
    with TemporaryDirectory() as folder:
        path = Path(folder, name)
        export_dictionary(workspace, path, audience=Audience.RELEASE if cleared else Audience.OWNER)
        return path.read_bytes()
