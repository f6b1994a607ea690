"""Keeps a corpus that was uploaded to a public server from naming what is the server's.

Settings that name a program or an address go back to their defaults, no crawl trusts the corpus's
hosts, and a tagger forgets the files of its analyser. A corpus is refused if a setting, a grammar
or a translation lexicon names a file outside it.
"""

import re
import sysconfig
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from corpusmith.core.errors import CorpusmithError, InputError, UsageError
from corpusmith.core.language import SHIPPED
from corpusmith.core.settings.corpus_toml import settings_naming
from corpusmith.core.settings.editing import Keys, change_settings
from corpusmith.crawler.service.crawl import distrust_hosts
from corpusmith.storage.workspace import Workspace
from corpusmith.text.decoding import read_text

_CG_INCLUDE = re.compile(r"\bINCLUDE\b", re.IGNORECASE)
_CG_COMMENT = re.compile(r"^\s*#.*", re.MULTILINE)


def confine(workspace: Workspace) -> None:
    # Lazily, so that no file is read before the setting that names it has been checked.
    if place := next(_leading_outside(workspace), None):
        raise UsageError(
            f"{place} may name a file outside the corpus, which a public server does not allow. "
            "Move that file into the corpus, and back it up again."
        )
    changes: dict[Keys, object] = dict.fromkeys(settings_naming("program", "address"))
    for name in workspace.settings.crawl.jobs:
        changes["crawl", "jobs", name, "public_only"] = True
    change_settings(workspace.settings_path, changes)
    distrust_hosts(workspace)
    _forget_analyser_files(workspace)


def _forget_analyser_files(workspace: Workspace) -> None:
    """A tagger opens the analyser that it was trained with if its corpus has none."""
    from corpusmith.morphology.load import language_named
    from corpusmith.tagging.model.model_file import load_model, save_model
    from corpusmith.tagging.service.training import MODEL_FILE

    named = map(workspace.resolve, (workspace.settings.tagging.model, MODEL_FILE))
    for path in filter(Path.is_file, set(named)):
        model = load_model(path)
        if not language_named(model.language):
            raise InputError(path, "its language is no language code.")
        codes = [name if language_named(name) else model.language for name in model.analysers]
        if codes != model.analysers:
            save_model(replace(model, analysers=list(dict.fromkeys(codes))), path)


def _leading_outside(workspace: Workspace) -> Iterator[str]:
    settings = workspace.settings
    for section, key in settings_naming("file"):
        value = getattr(getattr(settings, section), key)
        if any(map(_is_outside, [value] if isinstance(value, str) else value)):
            yield f"The setting {section}.{key}"
    own = [path for path in workspace.folder.glob("language/**/*") if path.is_file()]
    rules = workspace.resolve(settings.tagging.constraint_grammar)
    for path in {*own, *map(workspace.resolve, settings.morphology.analysers), rules}:
        if path == rules or path.suffix == ".cg3":
            if path.is_file() and _CG_INCLUDE.search(_CG_COMMENT.sub("", read_text(path))):
                yield path.name
        elif not _is_closed_grammar(path, workspace.folder):
            yield path.name
    for path, grammar in _lexicon_grammars(workspace):
        is_inside = grammar.resolve().is_relative_to(workspace.folder)
        if not (is_inside and _is_closed_grammar(grammar, workspace.folder)):
            yield path.name


def _is_outside(name: str) -> bool:
    return bool(Path(name).anchor) or name.startswith("~") or ".." in Path(name).parts


def _lexicon_grammars(workspace: Workspace) -> Iterator[tuple[Path, Path]]:
    """Each class file of the translator that names a grammar, with that grammar."""
    from corpusmith.parallel.translation.lexicon.class_files import read_class_file
    from corpusmith.parallel.translation.lexicon.load import FOLDER

    for path in workspace.folder.glob(f"language/{FOLDER}/**/[!.~]*"):
        if path.suffix.lower() == ".toml" and (name := read_class_file(path).morphology):
            yield path, path.parent / name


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
