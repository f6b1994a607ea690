"""Entries to a compiled lexicon, and the file that holds one.

Each entry becomes a rule: an edit and tags. One automaton takes a form to its set of rules, another
takes a lemma to its paradigm, which is a set of the same rules.
"""

import heapq
import io
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter
from pathlib import Path

import msgspec

from corpusmith.core.compression import (
    ZstdError,
    ZstdFile,
    compress,
    compress_with_checksum,
    decompress,
)
from corpusmith.core.errors import InputError, LimitError, check_version
from corpusmith.core.files import write_atomically
from corpusmith.morphology.lexicons import automaton
from corpusmith.morphology.lexicons.entries import LONGEST_FORM, Clitic, Direction, LexiconEntry
from corpusmith.morphology.lexicons.lemma_edits import edit_between
from corpusmith.text.decoding import open_binary

MAGIC = b"corpusmith lexicon\n"
VERSION = 2
_RUN = 500_000
"""How many entries are held uncompressed while they wait to be sorted."""

Rule = tuple[str, str, str, str, int]
"""The fields of an ``Edit``, and the number of its tags."""


@dataclass(frozen=True)
class RuleIndex:
    """One direction: the automaton's value n stands for ``rule_sets[n]``."""

    tables: automaton.Tables
    rule_sets: list[tuple[int, ...]]


@dataclass(frozen=True)
class CompiledLexicon:
    """It is stored as ``MAGIC``, a two-byte version, then MessagePack under Zstandard."""

    entries: int
    tags: list[tuple[str, str, str]]
    """UPOS, features and gloss."""
    rules: list[Rule]
    analysis: RuleIndex
    generation: RuleIndex
    patterned: list[LexiconEntry]
    equivalents: dict[str, str] = field(default_factory=dict)
    """For a letter in a text, the letters of the lexicon that it may also stand for."""
    clitics: dict[str, Clitic] = field(default_factory=dict)
    """By form. Version 1 had none."""


def compile_entries(
    entries: Iterable[LexiconEntry], equivalents: Mapping[str, str] | None = None
) -> CompiledLexicon:
    """Entries may come in any order; a form's readings keep theirs."""
    tags: dict[tuple[str, str, str], int] = {}
    rules: dict[Rule, int] = {}
    patterned: dict[LexiconEntry, None] = {}
    by_form, by_lemma = _Sorter(), _Sorter()
    clitics: dict[str, Clitic] = {}
    count = 0
    for count, entry in enumerate(entries, 1):  # noqa: B007
        form, lemma, upos, feats, gloss, direction, patterns, clitic = entry
        if len(form) > LONGEST_FORM or len(lemma) > LONGEST_FORM:
            raise LimitError(f'"{form[:40]}" or its lemma has over {LONGEST_FORM} characters.')
        if patterns:
            patterned[entry] = None
            continue
        tag = tags.setdefault((upos, feats, gloss), len(tags))
        rule = rules.setdefault((*edit_between(form, lemma), tag), len(rules))
        if direction is not Direction.GENERATION:
            by_form.add(form, rule)
            if clitic:
                clitics[form] = clitics.get(form, clitic) | clitic
        if direction is not Direction.ANALYSIS:
            by_lemma.add(lemma, rule)
    sides = _side(by_form), _side(by_lemma)
    letters = dict(equivalents or {})
    return CompiledLexicon(count, [*tags], [*rules], *sides, [*patterned], letters, clitics)


def save_compiled(compiled: CompiledLexicon, path: Path) -> None:
    body = compress_with_checksum(msgspec.msgpack.encode(compiled), 15)
    write_atomically(path, MAGIC + VERSION.to_bytes(2, "little") + body)


def load_compiled(path: Path) -> CompiledLexicon:
    with open_binary(path) as file:
        content = file.read().removeprefix(MAGIC)
    check_version(path, int.from_bytes(content[:2], "little"), VERSION)
    try:
        return msgspec.msgpack.decode(decompress(content[2:]), type=CompiledLexicon)
    except (ZstdError, msgspec.DecodeError):
        raise InputError(path, "this compiled lexicon is damaged. Compile it again.") from None


class _Sorter:
    """Groups rules by key in little memory: sorted runs are kept compressed, and then merged."""

    def __init__(self) -> None:
        self._waiting: dict[str, list[int]] = {}
        self._count = 0
        self._runs: list[bytes] = []

    def add(self, key: str, rule: int) -> None:
        self._waiting.setdefault(key, []).append(rule)
        self._count += 1
        if self._count % _RUN == 0:
            lines = msgspec.json.Encoder().encode_lines(sorted(self._waiting.items()))
            self._runs.append(compress(lines, 1))
            self._waiting = {}

    def groups(self) -> Iterator[tuple[str, tuple[int, ...]]]:
        runs = [*map(_read_run, self._runs), sorted(self._waiting.items())]
        for key, parts in groupby(heapq.merge(*runs, key=itemgetter(0)), itemgetter(0)):
            yield key, tuple({rule: None for _, rules in parts for rule in rules})


def _read_run(run: bytes) -> Iterator[tuple[str, list[int]]]:
    lines = ZstdFile(io.BytesIO(run))
    return map(msgspec.json.Decoder(tuple[str, list[int]]).decode, lines)


def _side(sorter: _Sorter) -> RuleIndex:
    sets: dict[tuple[int, ...], int] = {(): automaton.ABSENT}
    tables = automaton.build(
        (key, sets.setdefault(rules, len(sets))) for key, rules in sorter.groups()
    )
    return RuleIndex(tables, [*sets])
