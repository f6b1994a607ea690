"""Finds the analyser or grammar of a corpus, or the one that a user names."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.core.errors import CorpusmithError, InputError
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.language import Language
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.grammar.source_files import GRAMMAR_FILE
from corpusmith.morphology.lexicons.tagsets import TAGS_FILE
from corpusmith.morphology.load import (
    BARE_GRAMMAR,
    STEMS_FOLDER,
    grammar_path,
    has_analyser,
    language_named,
    open_grammar,
    stem_lists_of,
)

if TYPE_CHECKING:
    from corpusmith.morphology.grammar.engine import Grammar
    from corpusmith.storage.workspace import Workspace


@dataclass(frozen=True)
class AnalyserSpec:
    """What a worker needs to open a corpus's analyser; small enough to be sent with every text.

    ``fingerprint`` changes with all that can change a reading. A process opens each spec once.
    """

    sources: tuple[str, ...]
    language: Language
    fingerprint: str

    def load(self) -> Analyser:
        return _load(self)


def corpus_analyser(workspace: Workspace) -> AnalyserSpec | None:
    """None if the corpus has nothing that could analyse its words."""
    settings, language = workspace.settings.morphology, workspace.language
    if not settings.enabled:
        return None
    lists = stem_lists_of(language)
    names = [_resolve(workspace, name) for name in settings.analysers] or _own(language)
    grammars = [at for at, name in enumerate(names) if grammar_path(name)]
    after = grammars[0] + 1 if grammars else len(names)
    sources = (*names[:after], *map(str, lists), *names[after:])
    if not sources:
        return None
    files = [language.data_file(name) for name in ("alphabet.toml", TAGS_FILE)]
    stamp = fingerprint([_stamp(name) for name in sources], files)
    return AnalyserSpec(sources, Language(language.code, language.own_folder), stamp)


def analyser_in(folder: Path, then: Sequence[str] = ()) -> Analyser:
    """The analyser that ``build`` would use, with others after it."""
    workspace = _open_workspace(folder)
    if spec := corpus_analyser(workspace):
        return Analyser(*spec.sources, *then, language=spec.language)
    raise CorpusmithError(
        f'{folder} has no analyser. Give it stems with "corpusmith morph import", or write a '
        f"grammar in its language/{GRAMMAR_FILE}."
    )


def grammar_in(folder: Path, more_stems: Sequence[Path] = ()) -> Grammar:
    """The corpus's first grammar, with its stems; if it has none, one that inflects nothing."""
    from corpusmith.morphology.grammar.engine import load_grammar

    workspace = _open_workspace(folder)
    language = workspace.language
    names = (_resolve(workspace, name) for name in workspace.settings.morphology.analysers)
    path = next(filter(None, map(grammar_path, names)), language.data_file(GRAMMAR_FILE))
    return load_grammar(path or BARE_GRAMMAR, [*stem_lists_of(language), *more_stems], language)


def named_analyser(name: str, stems: Sequence[Path] = (), then: Sequence[str] = ()) -> Analyser:
    """That of a corpus folder, a language or a file. With ``stems``, it must be a grammar."""
    if is_corpus_folder(name) and not stems:
        return analyser_in(Path(name), then)
    return Analyser(named_grammar(name, stems) if stems or grammar_path(name) else name, *then)


def named_grammar(name: str, stems: Sequence[Path] = ()) -> Grammar:
    """That of a corpus folder, a language or a file, with more stem lists."""
    return grammar_in(Path(name), stems) if is_corpus_folder(name) else open_grammar(name, stems)


def is_corpus_folder(name: str) -> bool:
    return Path(name, "corpus.toml").is_file()


def stem_list_for(folder: Path, source: Path) -> Path:
    """Where a corpus keeps the stems that are imported from a file."""
    name = f"{source.resolve().parent.name}-{source.name.partition('.')[0]}".lstrip(".-")
    return folder / "language" / STEMS_FOLDER / f"{name}.tsv"


def _open_workspace(folder: Path) -> Workspace:
    # An analyser that is named by its language or its file starts without the store.
    from corpusmith.storage.workspace import Workspace

    return Workspace(folder)


def _own(language: Language) -> list[str]:
    if path := language.data_file(GRAMMAR_FILE):
        return [str(path)] if has_analyser(language) else []
    # Without a grammar, the corpus's stems do not make a language code name an analyser.
    return [language.code] if has_analyser(Language(language.code)) else []


def _resolve(workspace: Workspace, name: str) -> str:
    path = workspace.resolve(name)
    if path.exists():
        return str(path)
    if not (language := language_named(name)):
        cause = f'the analyser "{name}" is neither a language code nor a file in the corpus folder.'
        raise InputError(workspace.settings_path, cause)
    is_own = language.code == workspace.language.code
    return str((workspace.language if is_own else language).data_file(GRAMMAR_FILE) or name)


def _stamp(name: str) -> object:
    if path := grammar_path(name):
        from corpusmith.morphology.grammar.compiler import grammar_fingerprint
        from corpusmith.morphology.grammar.parser import read_description

        return grammar_fingerprint(read_description(path), ())
    if language_named(name):
        return name
    # Hunspell and Apertium dictionaries come with a second file.
    return [Path(name), *(Path(name).with_suffix(suffix) for suffix in (".aff", ".dic", ".acx"))]


@lru_cache(maxsize=4)
def _load(spec: AnalyserSpec) -> Analyser:
    return Analyser(*spec.sources, language=spec.language)
