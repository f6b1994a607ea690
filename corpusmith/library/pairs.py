"""Turns texts and translations that were sent from a browser into the step that pairs them."""

from collections.abc import Collection, Mapping

from corpusmith.core.errors import BusyError, UsageError
from corpusmith.jobs.steps import Pair
from corpusmith.jobs.uploads import Uploads
from corpusmith.parallel.service.intake import check_takes_translations, translation_code
from corpusmith.storage.workspace import Workspace


def pair_step(
    workspace: Workspace,
    taken: Collection[str],
    language: str,
    originals: Mapping[str, bytes],
    translations: Mapping[str, bytes],
    align: str,
) -> Pair:
    """Files are given by name. With no translations, the originals are tables that hold them.

    A lone original lies where any upload of its name does, and so replaces that text.
    """
    workspace.store.check_writable()
    check_takes_translations(workspace)
    code, uploads = translation_code(workspace, language), Uploads(workspace.uploads_folder)
    if not originals:
        raise UsageError("Choose the texts in the corpus language.")
    folders = ("originals", f"in {code}")
    is_lone = len(originals) == 1 and len(translations) <= 1
    first = uploads.path(next(iter(originals))).name if is_lone else folders[0]
    if first in taken or folders[1] in taken:
        raise BusyError("Other translations are being added. Try again when that job has ended.")
    for name in (first, folders[1]):
        uploads.discard(name)
    for name, content in originals.items():
        uploads.write(first if is_lone else f"{first}/{name}", content)
    for name, content in translations.items():
        uploads.write(f"{folders[1]}/{name}", content)
    return Pair(first, code, folders[1] if translations else "", align)
