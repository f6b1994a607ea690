"""The compiled form of a grammar, and the cache that keeps it between runs."""

import logging
import os
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import msgspec
import xxhash

from corpusmith import __version__
from corpusmith.core.compiling import cache_folder
from corpusmith.core.fingerprint import fingerprint
from corpusmith.morphology.grammar.affix_tables import Spellings
from corpusmith.morphology.grammar.alternation import Alternator, StemKind
from corpusmith.morphology.grammar.ast import Description
from corpusmith.morphology.grammar.clauses import Place
from corpusmith.morphology.grammar.ending_tables import PackedTable
from corpusmith.morphology.grammar.network import PackedNetwork
from corpusmith.morphology.grammar.stems import Stem

logger = logging.getLogger(__name__)

REVISION = 4
"""Of the engine and of the cache's format. It is part of every cached file's name."""
_KEPT_FILES = 20
"""Of each suffix."""

_Cached = TypeVar("_Cached")


class StemEntry(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """A stem's alternant in the index. ``kind`` is a place in ``StemIndex.kinds``."""

    lemma: str
    kind: int
    cost: float


class StemIndex(msgspec.Struct):
    """The stems by the spelling of each of their alternants."""

    kinds: list[StemKind] = []
    entries: dict[str, tuple[StemEntry, ...]] = {}

    def add(self, stems: Iterable[tuple[Stem, Place | None]], alternator: Alternator) -> None:
        numbers = {kind: number for number, kind in enumerate(self.kinds)}
        for stem, place in stems:
            for shape in alternator.shapes(stem, place):
                if (number := numbers.get(shape.kind)) is None:
                    number = numbers[shape.kind] = len(self.kinds)
                    self.kinds.append(shape.kind)
                entry = StemEntry(stem.lemma, number, shape.cost)
                if entry not in (known := self.entries.get(shape.text, ())):
                    self.entries[shape.text] = (*known, entry)


class CompiledGrammar(msgspec.Struct):
    """The content of a cache file, which is MessagePack after an 8-byte checksum."""

    spellings: Spellings
    index: StemIndex
    network: PackedNetwork
    endings: list[PackedTable]
    stems: msgspec.Raw
    """The stems as they were listed, left packed since only generation needs them."""


def grammar_fingerprint(grammar: Description, lists: Sequence[Path]) -> str:
    """Changes with all that can change a reading, and not with comments or file names."""
    lines = [[line.words for line in (head, *body)] for head, body in grammar.statements]
    files = [source.path for source in grammar.imports]
    return fingerprint(REVISION, __version__, lines, files, grammar.frequencies, list(lists))


def read_cache(key: str, suffix: str, form: type[_Cached]) -> _Cached | None:
    """None if the file is missing or damaged: the grammar is then compiled again."""
    with suppress(OSError, msgspec.DecodeError):
        data = memoryview(cache_file(key, suffix).read_bytes())
        if xxhash.xxh3_64_digest(content := data[8:]) == data[:8]:
            return msgspec.msgpack.decode(content, type=form)
        logger.info("The cached grammar %s is damaged", cache_file(key, suffix))
    return None


def write_cache(key: str, suffix: str, compiled: msgspec.Struct) -> None:
    """Workers may race, so each writes a file of its own. Failure only costs time."""
    path, content = cache_file(key, suffix), msgspec.msgpack.encode(compiled)
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        handle, name = tempfile.mkstemp(dir=path.parent, suffix=suffix)
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(xxhash.xxh3_64_digest(content) + content)
            Path(name).replace(path)
        finally:
            Path(name).unlink(missing_ok=True)
        files = sorted(path.parent.glob(f"*{suffix}"), key=lambda file: file.stat().st_atime)
        for old in files[:-_KEPT_FILES]:
            old.unlink()


def cache_file(key: str, suffix: str) -> Path:
    return Path(cache_folder(), "grammars", f"{REVISION}-{key}{suffix}")
