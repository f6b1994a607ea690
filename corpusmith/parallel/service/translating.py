"""A translator that has a corpus's own lexicons, and its aligned sentences to fall back on."""

import warnings
from collections.abc import Iterator, Sequence
from os import PathLike

from corpusmith.core.errors import CorpusmithWarning, UsageError
from corpusmith.core.language import Language, canonical_code
from corpusmith.core.view import Audience
from corpusmith.parallel.service.pairs import sentence_pairs
from corpusmith.parallel.translation.lexicon.load import FOLDER
from corpusmith.parallel.translation.memory import Example
from corpusmith.parallel.translation.translator import Translator, with_memory
from corpusmith.storage.workspace import Workspace

_LEAST_CONFIDENCE = 0.5


def corpus_translator(
    workspace: Workspace,
    source: str,
    target: str,
    audience: Audience,
    lexicons: Sequence[str | PathLike[str]] = (),
) -> Translator:
    """It holds the pairs that the audience may have now, and stores nothing."""
    own = workspace.language
    is_forwards = Language(canonical_code(source)).base == own.base
    if not is_forwards and Language(canonical_code(target)).base != own.base:
        raise UsageError(f'The corpus is in {own.name}, so translate from or to "{own.code}".')
    folder = own.own_folder / FOLDER if own.own_folder else None
    in_corpus = [folder] if folder and folder.is_dir() else []
    translator = Translator(source, target, lexicons=[*lexicons, *in_corpus])
    examples = list(_examples(workspace, target if is_forwards else source, audience))
    if not examples:
        message = "The corpus has no aligned sentences that may be used. Is it built, and cleared?"
        warnings.warn(message, CorpusmithWarning, stacklevel=2)
        return translator
    return with_memory(translator, examples if is_forwards else map(Example.reversed, examples))


def _examples(workspace: Workspace, language: str, audience: Audience) -> Iterator[Example]:
    for pair in sentence_pairs(workspace, language, audience):
        if pair.confidence >= _LEAST_CONFIDENCE:
            ours, theirs = pair.original, pair.translation
            yield Example(ours.words, theirs.words, pair.links, str(ours), str(theirs))
