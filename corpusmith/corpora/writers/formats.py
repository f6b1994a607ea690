"""The files that an export makes in each format."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import PurePath

from corpusmith.core.errors import UsageError, suggest
from corpusmith.core.file_names import folded_name, is_device
from corpusmith.corpora.translations.writers import ces_align_files, moses_files, write_tmx
from corpusmith.corpora.writers.conllu import ConlluWriter, write_conllu
from corpusmith.corpora.writers.eaf import write_eaf
from corpusmith.corpora.writers.export_set import ExportSet
from corpusmith.corpora.writers.flextext import write_flextext
from corpusmith.corpora.writers.parquet import write_parquet
from corpusmith.corpora.writers.plain import write_jsonl, write_text
from corpusmith.corpora.writers.sqlite import write_sqlite
from corpusmith.corpora.writers.tei import write_tei, write_tei_document
from corpusmith.corpora.writers.vertical import VerticalWriter
from corpusmith.corpora.writers.vertical_dialects import DIALECTS, PROGRAMS
from corpusmith.corpora.writers.xces import write_ces_ana, write_ces_doc

SUFFIXES = {
    "tei": ".xml",
    "xces": ".xml",
    "vertical": ".vrt",
    "cwb": ".vrt",
    "sketch": ".vrt",
    "conllu": ".conllu",
    "jsonl": ".jsonl",
    "text": ".txt",
    "flextext": ".flextext",
    "eaf": ".eaf",
    "tmx": ".tmx",
    "moses": ".moses",
    "cesalign": ".xml",
    "sqlite": ".sqlite",
    "parquet": ".parquet",
}

File = tuple[str, Iterable[str | bytes]]
"""A name, and content that must be read to its end before the next file is asked for."""

_WRITERS: dict[str, Callable[[ExportSet], Iterator[str | bytes]]] = {
    "tei": write_tei,
    "vertical": lambda export_set: VerticalWriter(export_set).write(),
    "conllu": write_conllu,
    "jsonl": write_jsonl,
    "text": write_text,
    "flextext": write_flextext,
    "tmx": lambda export_set: write_tmx(export_set.parallel, export_set.language),
    "sqlite": write_sqlite,
    "parquet": write_parquet,
}
_TABLES = ("sqlite", "parquet")
"""These are never split: a table is of use because it has all the texts."""
PARALLEL = ("tmx", "moses", "cesalign")
_NAME_BYTES = 120
_RESERVED = re.compile(r"licence|manifest|datasheet|olac", re.IGNORECASE)


def check_format(format: str) -> None:
    if format not in SUFFIXES:
        raise UsageError(f'"{format}" is not a format. {suggest(format, SUFFIXES)}')


def format_of_file(name: str) -> str:
    """The first format whose files end as this name does, or else TEI."""
    return next((format for format, end in SUFFIXES.items() if name.lower().endswith(end)), "tei")


def encoded(content: Iterable[str | bytes]) -> Iterator[bytes]:
    return (block.encode() if isinstance(block, str) else block for block in content)


def format_for(program: str, format: str | None = None) -> str:
    """The format of a vertical for this program, unless another format has been asked for."""
    if (name := program.lower()) not in PROGRAMS:
        raise UsageError(f'--for takes {" or ".join(PROGRAMS)}; got "{program}".')
    if format is not None and format.lower() not in ("vertical", name):
        raise UsageError(f"--for {name} writes a vertical, so leave out --format {format}.")
    return name


def always_splits(format: str) -> bool:
    """Whether the format has no way to put several texts into one file."""
    return format not in (*_WRITERS, *PROGRAMS)


def as_one_file(export_set: ExportSet, format: str, name: str) -> Iterator[File]:
    """The file of this name, and after it any that describe it. EAF takes a single text."""
    if format == "eaf":
        [entry] = export_set.entries
        yield name, write_eaf(entry.document)
        return
    if format not in DIALECTS:
        yield name, _WRITERS[format](export_set)
        return
    writer = VerticalWriter(export_set, DIALECTS[format])
    yield name, writer.write()
    for suffix, registry in writer.registries(name).items():
        if (other := PurePath(name).stem + suffix) != name:
            yield other, [registry]


def as_file_per_text(export_set: ExportSet, format: str) -> Iterator[File]:
    taken: dict[str, int] = {}
    if format in _TABLES:
        yield from as_one_file(export_set, format, f"corpus{SUFFIXES[format]}")
        return
    if format in PARALLEL:
        yield from _parallel_files(export_set, format, partial(_file_stem, taken=taken))
        return
    if format in PROGRAMS:
        # Both index one file.
        yield from as_one_file(export_set, format, f"corpus{SUFFIXES[format]}")
        return
    conllu = ConlluWriter()
    for entry in export_set.entries:
        stem = _file_stem(entry.document.fields.get("id", ""), taken)
        name = stem + SUFFIXES[format]
        if format == "tei":
            yield name, write_tei_document(export_set, entry)
        elif format == "eaf":
            yield name, write_eaf(entry.document)
        elif format == "conllu":
            yield name, conllu.write([entry])
        elif format == "xces":
            yield name, write_ces_doc(export_set, entry, f"{stem}.ana.xml")
            yield f"{stem}.ana.xml", write_ces_ana(entry, name)
        else:
            yield name, _WRITERS[format](replace(export_set, entries=[entry]))


def _parallel_files(
    export_set: ExportSet, format: str, stem_of: Callable[[str], str]
) -> Iterator[File]:
    texts = export_set.parallel
    if format == "tmx":
        return (
            (f"{stem_of(text.id)}.tmx", write_tmx([text], export_set.language)) for text in texts
        )
    return moses_files(texts) if format == "moses" else ces_align_files(texts, stem_of)


def _file_stem(name: str, taken: dict[str, int]) -> str:
    """The text's id, made safe on every file system, and unique even where case is ignored."""
    stem = re.sub(r"[^\w-]+", "_", name)
    stem = stem.encode()[:_NAME_BYTES].decode(errors="ignore").strip("_-") or "text"
    if _RESERVED.fullmatch(stem) or is_device(stem):
        stem += "_"
    count = taken[folded_name(stem)] = taken.get(folded_name(stem), 0) + 1
    return stem if count == 1 else f"{stem}.{count}"
