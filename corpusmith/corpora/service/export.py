"""Writes out the owner's corpus: every built text that is not refused or withdrawn."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import IO

from corpusmith.core.document import Document
from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.core.file_names import real_path
from corpusmith.core.progress import SILENT, Progress
from corpusmith.core.view import Audience, Where
from corpusmith.corpora.service.export_texts import ExportSource
from corpusmith.corpora.writers.export_set import ExportSet
from corpusmith.corpora.writers.formats import (
    always_splits,
    as_file_per_text,
    as_one_file,
    check_format,
    encoded,
)
from corpusmith.corpora.writers.output import Bundle, bundle_at, write_file, zip_bundle
from corpusmith.parallel.service.export import parallel_texts
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

_OWN_FOLDERS = ("crawl", "index", "language", "models", "translations")
_OWN_FILES = ("corpus.toml", "corpus.db", "corpus.lock")
_LIKE_A_DATABASE = (".db", ".sqlite3", ".sqlite")


@dataclass(frozen=True)
class ExportReport:
    """What was written."""

    texts: int
    tokens: int
    uncleared: int
    """Texts whose rights are neither granted nor open."""
    unbuilt: int
    """Texts that have been added or changed since the last build: absent, or as they were."""
    paths: Sequence[Path] = ()


def documents(
    workspace: Workspace,
    audience: Audience,
    *,
    where: Where | None = None,
    subcorpus: str | None = None,
) -> Iterator[Document]:
    """The built texts in corpus order, as they were when the first one was asked for."""
    # On a connection of its own: what the caller writes meanwhile must not join the snapshot.
    private = Workspace(workspace.folder)
    with closing(private.store), private.store.snapshot():
        for entry in ExportSource(private, audience, where, subcorpus).entries():
            yield entry.document


def export(
    workspace: Workspace,
    out: Path | IO[bytes],
    format: str,
    *,
    where: Where | None = None,
    subcorpus: str | None = None,
    split: bool = False,
    progress: Progress = SILENT,
) -> ExportReport:
    """Write one file, or with ``split`` a file a text: into a folder, or as a zip archive.

    A path is replaced only once all is written. An open file, which need not be seekable, gets
    the one file or the zip archive as it is made.
    """
    check_format(format)
    if isinstance(out, Path):
        out = check_destination(workspace, out)
        split = split or out.is_dir() or out.suffix.lower() == ".zip"
    paths = [out] if isinstance(out, Path) else []
    with workspace.store.snapshot():
        source = ExportSource(workspace, Audience.OWNER, where, subcorpus)
        _check_not_empty(source, is_narrowed=bool(where or subcorpus))
        if format == "eaf" and not split and paths and paths[0].suffix.lower() == ".eaf":
            if split := len(source.built) > 1:
                progress.note(f"EAF has a file for each text, so {paths[0].name} is a folder.")
        else:
            split = split or always_splits(format)
        with open_export_set(source, progress) as export_set:
            if split:
                with open_bundle(out) as bundle:
                    bundle.add(as_file_per_text(export_set, format))
                    bundle.add_manifest(describe(source, format))
            elif isinstance(out, Path):
                paths = write_file(out, as_one_file(export_set, format, out.name))
                if format == "tei" and out.suffix.lower() in _LIKE_A_DATABASE:
                    progress.note(f"{out.name} holds TEI. For a database, give --format sqlite.")
            else:
                _, content = next(as_one_file(export_set, format, ""))
                out.writelines(encoded(content))
        return report(source, paths)


def check_destination(workspace: Workspace, out: Path) -> Path:
    """The path that will really be written, unless the corpus needs what is there."""
    out = out.expanduser()
    if out.is_fifo() or out.is_char_device():
        return out
    out = real_path(out)
    inside = out.relative_to(workspace.folder).parts if workspace.folder in out.parents else ()
    first = inside[0].lower() if inside else ""
    if (
        workspace.folder.is_relative_to(out)
        or first in _OWN_FOLDERS
        or first.startswith(_OWN_FILES)
    ):
        raise UsageError(f"{out} is, or holds, the corpus's own data. Write to another place.")
    if workspace.store.scalar("SELECT 1 FROM texts WHERE file = ?", (str(out),)):
        raise UsageError(f"{out} is a file that was added to this corpus. Write to another place.")
    return out


def open_bundle(out: Path | IO[bytes]) -> AbstractContextManager[Bundle]:
    return bundle_at(out) if isinstance(out, Path) else zip_bundle(out)


@contextmanager
def open_export_set(source: ExportSource, progress: Progress) -> Iterator[ExportSet]:
    with progress.task("Writing", len(source.built)) as advance:
        parallel = parallel_texts(source, advance, progress)
        staging = None if source.workspace.store.is_read_only else source.workspace.jobs_folder
        # With a file a text, a writer says the same of each.
        note_once = cache(progress.note)
        export_set = source.export_set(advance)
        yield replace(export_set, parallel=parallel, note=note_once, staging=staging)


def describe(source: ExportSource, format: str) -> dict[str, object]:
    """What a manifest says of the texts that were written."""
    return {
        "title": source.workspace.title,
        "language": source.workspace.language.code,
        "format": format,
        "texts": source.counts.texts,
        "tokens": source.counts.tokens,
        "uncleared": source.counts.uncleared,
    }


def report(source: ExportSource, paths: Sequence[Path]) -> ExportReport:
    counts = source.counts
    unbuilt = len(source.unbuilt())
    logger.info("Wrote %d texts, %d tokens", counts.texts, counts.tokens)
    return ExportReport(counts.texts, counts.tokens, counts.uncleared, unbuilt, tuple(paths))


def _check_not_empty(source: ExportSource, is_narrowed: bool) -> None:
    if source.built:
        return
    if source.unbuilt():
        cause = 'no text has been built yet. Run "corpusmith build" first.'
    elif is_narrowed:
        cause = "no text is in this selection."
    else:
        cause = 'the corpus has no texts to show. "corpusmith status" says what was dropped.'
    raise CorpusmithError(f"There is nothing to export: {cause}")
