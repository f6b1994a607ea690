"""Lays a labeller's attributes on a tokenised document."""

from dataclasses import replace

from corpusmith.core.document import MISSING, Document
from corpusmith.tagging.labelling import Labeller
from corpusmith.tagging.tokens.layout import FRAGMENT

_ORDER = ("word", "lemma", "upos", "xpos", "feats", "morphs", "orig")


def label_document(document: Document, labeller: Labeller, confidence: bool = True) -> Document:
    """Attributes that the labeller does not give are kept. Fragments get none."""
    fragments = document.spans.get(FRAGMENT, ())
    skipped = {position for span in fragments for position in range(span.start, span.end)}
    words: list[str] = []
    ends: list[int] = []
    for start, end in document.sentences():
        if skipped:
            words += [document.words[at] for at in range(start, end) if at not in skipped]
        else:
            words += document.words[start:end]
        if len(words) > (ends[-1] if ends else 0):
            ends.append(len(words))
    found = labeller.label(words, ends) if words else {}
    if not confidence:
        found.pop("confidence", None)
    if skipped:
        size = len(document.words)
        found = {name: _spread(values, skipped, size) for name, values in found.items()}
    columns = {**document.columns, **found}
    ordered = {name: columns[name] for name in _ORDER if name in columns}
    return replace(document, columns=ordered | columns)


def _spread(values: list[str], skipped: set[int], size: int) -> list[str]:
    remaining = iter(values)
    return [MISSING if position in skipped else next(remaining) for position in range(size)]
