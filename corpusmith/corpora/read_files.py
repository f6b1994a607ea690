"""Reads files, folders and archives, whatever they hold. A bad file never stops the others."""

import logging
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from corpusmith.core.document import Drop, Incoming
from corpusmith.core.errors import InputError, LimitError, VersionError
from corpusmith.core.reasons import NOT_TEXT, UNREADABLE
from corpusmith.corpora.archives import UnpackLimit, check_compression, is_system_file, members
from corpusmith.corpora.desktop_files import absent_file, is_placeholder
from corpusmith.corpora.foreign_markup import FOR_DICTIONARIES
from corpusmith.corpora.format_detection import FileFormat, detect_format
from corpusmith.corpora.source import (
    EMPTY,
    ReadOptions,
    Source,
    file_key,
    readable_name,
    with_code_page,
)

logger = logging.getLogger(__name__)

Reader = Callable[[Source], Iterator[Incoming]]

# By name, so that a reader's libraries load only when a file needs them.
_READERS = {
    FileFormat.CES_ALIGN: "translations.ces_align:read_ces_align",
    FileFormat.CHAT: "transcripts.chat:read_chat",
    FileFormat.CLDF: "interlinear.cldf:read_cldf",
    FileFormat.CONLLU: "readers.conllu:read_conllu",
    FileFormat.DOCX: "readers.stored_files:read_docx",
    FileFormat.ELAN: "transcripts.elan:read_elan",
    FileFormat.EPUB: "readers.stored_files:read_epub",
    FileFormat.FLEXTEXT: "interlinear.flextext:read_flextext",
    FileFormat.HTML: "readers.stored_files:read_html",
    FileFormat.JSON: "readers.records:read_json",
    FileFormat.MEDIAWIKI: "readers.mediawiki:read_mediawiki",
    FileFormat.MHTML: "readers.stored_files:read_mhtml",
    FileFormat.ODT: "readers.stored_files:read_odt",
    FileFormat.OLD_OFFICE: "readers.stored_files:read_old_office",
    FileFormat.PARALLEL_TABLE: "translations.tables:read_parallel_table",
    FileFormat.PDF: "readers.stored_files:read_pdf",
    FileFormat.PREVERTICAL: "readers.generic_xml:read_prevertical",
    FileFormat.RTF: "readers.stored_files:read_rtf",
    FileFormat.SUBTITLES: "transcripts.subtitles:read_subtitles",
    FileFormat.TABLE: "readers.table_texts:read_table",
    FileFormat.TEI: "readers.tei:read_tei",
    FileFormat.TEXT: "readers.stored_files:read_plain_text",
    FileFormat.TEXTGRID: "transcripts.textgrid:read_textgrid",
    FileFormat.TMX: "translations.tmx:read_tmx",
    FileFormat.TOOLBOX: "interlinear.toolbox:read_toolbox",
    FileFormat.TRANSCRIBER: "transcripts.transcriber:read_transcriber",
    FileFormat.USFM: "scripture.usfm:read_usfm",
    FileFormat.USX: "scripture.usx:read_usx",
    FileFormat.VERTICAL: "readers.vertical:read_vertical",
    FileFormat.WARC: "warc:read_warc",
    FileFormat.XCES: "readers.xces:read_xces",
    FileFormat.XLIFF: "translations.xliff:read_xliff",
    FileFormat.XML: "readers.generic_xml:read_xml",
}
_WITHOUT_TEXT = {
    FileFormat.BINARY: Drop(NOT_TEXT),
    FileFormat.EMPTY: Drop(EMPTY),
    FileFormat.SIDECAR: Drop(NOT_TEXT, "It describes other files."),
}
_UNDECLARED = frozenset(
    {
        FileFormat.CHAT,
        FileFormat.PARALLEL_TABLE,
        FileFormat.JSON,
        FileFormat.TABLE,
        FileFormat.TEXTGRID,
        FileFormat.USFM,
    }
    | {FileFormat.CLDF, FileFormat.TOOLBOX}
)
"""The formats that are decoded as they are added, and that may not name their encoding."""
_CORPUS_MARKS = frozenset({"corpus.toml", "corpus.db"})
_CORPUS_FOLDERS = frozenset({"crawl", "index", "language", "models", "translations"})


def read_paths(paths: Iterable[Path], options: ReadOptions | None = None) -> Iterator[Incoming]:
    """The texts of each path in turn; those of a folder in the order of their names."""
    seen: set[str] = set()
    for path in paths:
        sources = [source_of(file, options or ReadOptions()) for file in files_in(path)]
        if len(sources) > 1:
            seen.update(_read_through_others(sources))
        for source in sources:
            if source.key not in seen:
                seen.add(source.key)
                yield from _read(source, None)


def files_in(path: Path) -> Iterator[Path]:
    """A file itself, or those in a folder and below it."""
    return _files(path, is_named=True)


def source_of(file: Path, options: ReadOptions) -> Source:
    return Source(file, file_key(file), readable_name(str(file)), options)


def _read_through_others(sources: Iterable[Source]) -> Iterator[str]:
    """The keys of the files that an alignment names, and whose texts come with it."""
    from corpusmith.corpora.translations.ces_align import linked_files

    return (file_key(file) for source in sources for file in linked_files(source))


def _files(path: Path, is_named: bool = False) -> Iterator[Path]:
    try:
        names = sorted(entry.name for entry in path.iterdir())
    except OSError:
        yield path
        return
    if _CORPUS_MARKS.issubset(names):
        if not is_named:
            return
        names = [n for n in names if n not in _CORPUS_FOLDERS and not n.startswith("corpus.")]
    for entry in (path / name for name in names if not is_system_file(name)):
        # A link to a folder may lead in a circle.
        if not (entry.is_symlink() and entry.is_dir()):
            yield from _files(entry)


def _read(source: Source, limit: UnpackLimit | None) -> Iterator[Incoming]:
    is_empty = True
    try:
        for incoming in _texts(source, limit):
            is_empty = False
            yield incoming
    except LimitError as error:
        if limit:
            raise
        yield source.whole(Drop(UNREADABLE, f"{source.name}: {error}"))
    except (ImportError, MemoryError):
        raise
    except Exception as error:
        # The message may quote the file, so the log has only the kind of error.
        logger.info("%s is unreadable: %s", source.name, type(error).__name__)
        yield source.whole(Drop(UNREADABLE, _explain(error, source)))
    else:
        if is_empty:
            yield source.whole(Drop(EMPTY))


def _texts(source: Source, limit: UnpackLimit | None) -> Iterator[Incoming]:
    if source.path.exists() and not (source.path.is_file() or source.path.is_dir()):
        raise InputError(source.name, "is a pipe or a device. Save its content to a file first.")
    if is_placeholder(source.file_name.name):
        yield absent_file(source)
        return
    check_compression(source.path)
    found = detect_format(source)
    if isinstance(found, Drop):
        if found.detail.endswith(FOR_DICTIONARIES):
            source.note_each(f"is not added. {FOR_DICTIONARIES}")
        yield source.whole(found)
        return
    if _is_parallel_table(found, source):
        found = FileFormat.PARALLEL_TABLE
    logger.debug("%s is read as %s", source.name, found.name.lower())
    if found is FileFormat.ARCHIVE:
        inner = limit.deeper() if limit else UnpackLimit.of(source.path)
        for member in members(source, inner):
            for item in [member] if isinstance(member, Incoming) else _read(member, inner):
                yield replace(item, file=item.file and source.key)
    elif found in _WITHOUT_TEXT:
        yield source.whole(_WITHOUT_TEXT[found])
    else:
        module, _, function = _READERS[found].partition(":")
        reader: Reader = getattr(import_module(f"corpusmith.corpora.{module}"), function)
        yield from reader(with_code_page(source) if found in _UNDECLARED else source)


def _is_parallel_table(found: FileFormat, source: Source) -> bool:
    """Only if translations are asked for. Of a table that seems to have some, the user is told."""
    from corpusmith.corpora.translations.tables import translated_into

    if found not in (FileFormat.TABLE, FileFormat.TEXT, FileFormat.VERTICAL):
        return False
    if source.options.translations:
        return True
    is_table = found is FileFormat.TABLE or source.suffix in (".csv", ".tsv")
    if is_table and (codes := translated_into(source)):
        asking = " ".join(f"--translation {code}" for code in codes)
        source.note(f"its headings name languages. To align its columns, add it with {asking}.")
    return False


def _explain(error: Exception, source: Source) -> str:
    if isinstance(error, InputError):
        # The error may name the scratch copy of an archive's member.
        return str(InputError(source.name, error.cause, error.place))
    if isinstance(error, OSError):
        return f"{source.name}: cannot be read: {error.strerror or error}."
    if isinstance(error, RecursionError):
        return f"{source.name}: is nested too deeply."
    if isinstance(error, VersionError):
        return str(error)
    return f"{source.name}: its reader failed ({type(error).__name__}: {error})."
