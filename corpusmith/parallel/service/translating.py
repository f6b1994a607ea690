"""A translator that has a corpus's own lexicons, and its aligned sentences to fall back on."""

import warnings
from collections.abc import Iterator, Sequence
from itertools import permutations
from os import PathLike
from pathlib import Path

from corpusmith.core.errors import CorpusmithWarning, UsageError
from corpusmith.core.language import Language, canonical_code, languages_with
from corpusmith.core.view import Audience
from corpusmith.parallel.service.pairs import LEAST_CONFIDENCE, sentence_pairs
from corpusmith.parallel.translation.lexicon.load import FOLDER, languages_in
from corpusmith.parallel.translation.memory import Example
from corpusmith.parallel.translation.translator import Translator, with_memory
from corpusmith.storage.workspace import Workspace


def corpus_translator(
    workspace: Workspace,
    source: str,
    target: str,
    audience: Audience,
    lexicons: Sequence[str | PathLike[str]] = (),
) -> Translator:
    """It holds the pairs that the audience may have now, and stores nothing."""
    other = other_language(workspace, source, target)
    translator = Translator(source, target, lexicons=[*lexicons, *_own_lexicons(workspace)])
    examples = list(_examples(workspace, other, audience))
    if not examples:
        message = "The corpus has no aligned sentences that may be used. Is it built, and cleared?"
        warnings.warn(message, CorpusmithWarning, stacklevel=2)
        return translator
    return with_memory(translator, examples if other == target else map(Example.reversed, examples))


def other_language(workspace: Workspace, source: str, target: str) -> str:
    """The one of the two that is not the corpus's own."""
    own = workspace.language
    if Language(canonical_code(source)).base == own.base:
        return target
    if Language(canonical_code(target)).base == own.base:
        return source
    raise UsageError(f'The corpus is in {own.name}, so translate from or to "{own.code}".')


def directions(workspace: Workspace) -> list[tuple[Language, Language]]:
    """The corpus's language pairs both ways, and then those that have lexicons."""
    described = dict.fromkeys([*languages_with(FOLDER), *languages_in(_own_lexicons(workspace))])
    return list(dict.fromkeys([*_aligned(workspace), *permutations(map(Language, described), 2)]))


def translator_for(
    workspace: Workspace, source: Language, target: Language, audience: Audience
) -> Translator:
    """For one of the ``directions``: with a memory, if the corpus has that pair."""
    if (source, target) in _aligned(workspace):
        return corpus_translator(workspace, source.code, target.code, audience)
    return Translator(source.code, target.code, lexicons=_own_lexicons(workspace))


def _aligned(workspace: Workspace) -> list[tuple[Language, Language]]:
    own = Language(workspace.language.code)
    others = map(Language, workspace.translations())
    return [pair for other in others for pair in ((other, own), (own, other))]


def _own_lexicons(workspace: Workspace) -> list[Path]:
    folder = workspace.language.own_folder
    return [folder / FOLDER] if folder and (folder / FOLDER).is_dir() else []


def _examples(workspace: Workspace, language: str, audience: Audience) -> Iterator[Example]:
    for pair in sentence_pairs(workspace, language, audience):
        if pair.confidence >= LEAST_CONFIDENCE:
            ours, theirs = pair.original, pair.translation
            yield Example(ours.words, theirs.words, pair.links, str(ours), str(theirs))
