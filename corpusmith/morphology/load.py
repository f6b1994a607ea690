"""Finds and opens the sources of analyses that language codes and paths name.

The engine and the lexicons' readers are imported only when a source needs them.
"""

from __future__ import annotations

import logging
import re
from collections.abc import Sequence
from importlib.util import find_spec
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.core.errors import CorpusmithError, InputError, UsageError
from corpusmith.core.language import SHIPPED, Language, canonical_code, languages_with
from corpusmith.morphology.analysis import Source
from corpusmith.morphology.grammar.source_files import GRAMMAR_FILE, is_diagram, read_statements
from corpusmith.morphology.grammar.stems import is_stem_list

if TYPE_CHECKING:
    from corpusmith.morphology.grammar.engine import Grammar


logger = logging.getLogger(__name__)

STEMS_FOLDER = "stems"
BARE_GRAMMAR = SHIPPED / "und" / "uninflected.grammar"
_CODE = re.compile(r"[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8})*")

Name = str | PathLike[str]


def open_sources(names: Sequence[Name | Source], language: Language | None = None) -> list[Source]:
    """Open each in turn. A stem list goes to the last grammar that is named before it."""
    groups: list[tuple[Name | Source, list[Path]]] = []
    for name in names:
        if isinstance(name, str | PathLike) and is_stem_list(Path(name)):
            lists = [lists for head, lists in groups if grammar_path(head)]
            if not lists:
                groups.append((BARE_GRAMMAR, []))
            (lists[-1] if lists else groups[-1][1]).append(Path(name))
        else:
            groups.append((name, []))
    sources: list[Source] = []
    for name, stem_lists in groups:
        source = _open(name, stem_lists, language) if isinstance(name, str | PathLike) else name
        language = language or getattr(source, "language", None)
        sources.append(source)
    return sources


def open_grammar(name: Name, stem_lists: Sequence[Path] = ()) -> Grammar:
    """For the work that only a grammar can do."""
    from corpusmith.morphology.grammar.engine import load_grammar

    path = grammar_path(name)
    if path is None and Path(name).exists():
        raise UsageError(f"{name} is not a grammar: its name should end in .grammar or .drawio.")
    if path is None:
        raise _no_analyser(name)
    return load_grammar(path, stem_lists)


def open_lexicon(path: Path, language: Language | None = None) -> Source:
    """Any analyser's file that is not a grammar, told by its first bytes or else by its name.

    A lexicon's source file is compiled in memory each time; compile a large one once.
    """
    from corpusmith.morphology.learning.rule_analyser import RuleAnalyser
    from corpusmith.morphology.learning.rule_files import HEADING, read_rules
    from corpusmith.morphology.lexicons.compiler import MAGIC, load_compiled
    from corpusmith.morphology.lexicons.formats.detect import compile_files
    from corpusmith.morphology.lexicons.formats.rows import first_bytes
    from corpusmith.morphology.lexicons.hunspell import Hunspell
    from corpusmith.morphology.lexicons.lexicon import Lexicon
    from corpusmith.morphology.lexicons.transducers import LookupProgram, Lttoolbox

    start, suffix = first_bytes(path), path.suffix.lower()
    if start.startswith(MAGIC):
        return Lexicon(load_compiled(path))
    if start.startswith(b"HFST\0"):
        return LookupProgram.hfst(path, language)
    if start.startswith(b"##foma-net"):
        return LookupProgram.foma(path, language)
    if start.startswith(b"LTTB"):
        return Lttoolbox(path, language)
    if suffix == ".rules" or start.startswith(HEADING.encode()):
        return RuleAnalyser(read_rules(path))
    if suffix in (".dic", ".aff"):
        return Hunspell(path, language)
    return Lexicon(compile_files([path], language))


def builtin_source(language: Language) -> Source | None:
    """The analyser that an installed package has for a language that lacks a grammar."""
    from corpusmith.morphology.lexicons.icelandic import PREFERENCES_FILE, Islenska

    if language.data_file(PREFERENCES_FILE) and find_spec("islenska"):
        return Islenska(language)
    return None


def has_analyser(language: Language) -> bool:
    """A shipped grammar without stems does not count: it would have to guess nearly every word."""
    if stem_lists_of(language):
        return True
    if path := language.data_file(GRAMMAR_FILE):
        statements = read_statements(path)
        return not path.is_relative_to(SHIPPED) or any(
            h.words[0] == "import" for h, _ in statements
        )

    return builtin_source(language) is not None


def stem_lists_of(language: Language) -> list[Path]:
    folder = language.own_folder
    return sorted((folder / STEMS_FOLDER).glob("[!.]*.tsv")) if folder else []


def is_grammar(path: Path) -> bool:
    return path.suffix.lower() == ".grammar" or is_diagram(path)


def language_named(name: Name) -> Language | None:
    """A file wins over a language of the same name; a folder does not."""
    if isinstance(name, str) and _CODE.fullmatch(name) and not Path(name).is_file():
        return Language(name if len(name) == 2 and name.islower() else canonical_code(name))
    return None


def grammar_path(name: Name | Source) -> Path | None:
    if not isinstance(name, str | PathLike):
        return None
    language = language_named(name)
    if shipped := language and language.data_file(GRAMMAR_FILE):
        return shipped
    path = Path(name)
    if (path / GRAMMAR_FILE).is_file():
        return path / GRAMMAR_FILE
    return path if is_grammar(path) else None


def _open(name: Name, stem_lists: list[Path], language: Language | None) -> Source:
    logger.info("Opening the analyser %s, with %d stem lists", name, len(stem_lists))
    if path := grammar_path(name):
        from corpusmith.morphology.grammar.engine import load_grammar

        return load_grammar(path, stem_lists, None if language_named(name) else language)

    named = language_named(name)
    if source := named and builtin_source(named):
        return source
    if not Path(name).is_file():
        raise _no_analyser(name)
    return open_lexicon(Path(name), language)


def _no_analyser(name: Name) -> CorpusmithError:
    if Path(name).is_dir():
        return InputError(name, f"this folder has no {GRAMMAR_FILE}.")
    if not language_named(name):
        return InputError(name, "there is no such file.")
    shipped = ", ".join(languages_with(GRAMMAR_FILE))
    return UsageError(
        f'No analyser is installed for "{fspath(name)}". There are grammars for {shipped}, and the '
        '"icelandic" extra adds is. For another language, give the path of a grammar or a lexicon.'
    )
