"""Tells when a corpus of written tokens would be better served by syntactic words."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice

from corpusmith.core.document import MISSING
from corpusmith.core.serialisation import unpack_document
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.service.annotator import AnnotatorSpec
from corpusmith.workers.executor import Executor, InProcess, WorkerFailure

_SAMPLE = 10_000
_FROM_A_TEXT = 2_000
_LEAST_SHARE = 0.05


def unit_note(workspace: Workspace, spec: AnnotatorSpec, executor: Executor) -> str:
    """Empty unless many of the first texts' tokens are divided, by the tagger or their treebank."""
    if spec.settings.unit == "words":
        return ""
    # Asked of a worker, which has the tagger loaded already.
    executor = executor if spec.model else InProcess()
    (share,) = executor.map(partial(_divided_share, spec), [_first_texts(workspace)])
    if isinstance(share, WorkerFailure) or share < _LEAST_SHARE:
        return ""
    return (
        f"About {share:.0%} of the tokens are several words, and have the tags of only one. To "
        'search each word, set unit = "words" under [tagging] in corpus.toml, add any CoNLL-U '
        'files again, and build; or start with "corpusmith new --unit words".'
    )


def _first_texts(workspace: Workspace) -> list[bytes]:
    texts, held = [], 0
    for text, digest, tokens in list(islice(workspace.texts.kept(), _SAMPLE // 100)):
        if held < _SAMPLE and (data := workspace.texts.packed(text, digest)):
            texts.append(data)
            held += min(tokens, _FROM_A_TEXT)
    return texts


def _divided_share(spec: AnnotatorSpec, texts: Sequence[bytes]) -> float:
    sample = list(islice(_are_divided(spec, texts), _SAMPLE))
    return sum(sample) / max(len(sample), 1)


def _are_divided(spec: AnnotatorSpec, texts: Sequence[bytes]) -> Iterator[bool]:
    for document in map(unpack_document, texts):
        words = document.words[:_FROM_A_TEXT]
        if "parts" in document.columns:
            yield from (parts != MISSING for parts in document.columns["parts"][:_FROM_A_TEXT])
        else:
            # Without a parser, dependencies are those of a treebank, which divides its own words.
            is_tagged = spec.model and ("head" not in document.columns or spec.load().parses)
            parts = spec.load().parts(words) if is_tagged else {}
            yield from (position in parts for position in range(len(words)))
