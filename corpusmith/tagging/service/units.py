"""Tells when a corpus of written tokens would be better served by syntactic words."""

from collections.abc import Iterator
from itertools import islice

from corpusmith.core.document import MISSING
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.service.annotator import AnnotatorSpec

_SAMPLE = 10_000
_FROM_A_TEXT = 2_000
_LEAST_SHARE = 0.05


def unit_note(workspace: Workspace, spec: AnnotatorSpec) -> str:
    """Empty unless many of the first texts' tokens are divided, by the tagger or their treebank."""
    if spec.settings.unit == "words":
        return ""
    sample = list(islice(_are_divided(workspace, spec), _SAMPLE))
    if not sample or (share := sum(sample) / len(sample)) < _LEAST_SHARE:
        return ""
    return (
        f"About {share:.0%} of the tokens are several words, and have the tags of only one. To "
        'search each word, set unit = "words" under [tagging] in corpus.toml, add any CoNLL-U '
        'files again, and build; or start with "corpusmith new --unit words".'
    )


def _are_divided(workspace: Workspace, spec: AnnotatorSpec) -> Iterator[bool]:
    for text, _, _ in list(islice(workspace.texts.kept(), _SAMPLE // 100)):
        if not (document := workspace.texts.document(text)):
            continue
        words = document.words[:_FROM_A_TEXT]
        if "parts" in document.columns:
            yield from (parts != MISSING for parts in document.columns["parts"][:_FROM_A_TEXT])
        else:
            # Without a parser, dependencies are those of a treebank, which divides its own words.
            is_tagged = spec.model and ("head" not in document.columns or spec.load().parses)
            parts = spec.load().parts(words) if is_tagged else {}
            yield from (position in parts for position in range(len(words)))
