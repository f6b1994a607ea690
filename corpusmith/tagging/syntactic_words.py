"""Turns a document's written tokens into syntactic words."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, chain

from corpusmith.core.document import Document, Span
from corpusmith.core.written_tokens import FORM, WRITTEN


def is_divided(document: Document) -> bool:
    """Whether its tokens are to stay: it has divided some, or its dependencies count them."""
    return WRITTEN in document.spans or "head" in document.columns


def divided(document: Document, parts: Mapping[int, Sequence[str]]) -> Document:
    """The document with these ``parts`` in place of the tokens at their positions.

    Each part has its token's other attributes, and every span keeps its text.
    """
    if not parts:
        return document
    words = [parts.get(position, (word,)) for position, word in enumerate(document.words)]
    starts = list(accumulate(map(len, words), initial=0))
    columns = {
        name: [value for value, own in zip(values, words, strict=True) for _ in own]
        for name, values in document.columns.items()
    }
    old, columns["word"] = columns["word"], list(chain.from_iterable(words))
    if "orig" in columns:
        triples = zip(columns["orig"], old, columns["word"], strict=True)
        columns["orig"] = [part if orig == word else orig for orig, word, part in triples]
    spans = {
        name: [Span(starts[span.start], starts[span.end], span.attributes) for span in found]
        for name, found in document.spans.items()
    }
    spans[WRITTEN] = [
        Span(starts[at], starts[at + 1], {FORM: document.words[at]}) for at in sorted(parts)
    ]
    glued = [starts[position + 1] - 1 for position in document.glued]
    glued += [position for span in spans[WRITTEN] for position in range(span.start, span.end - 1)]
    return replace(document, columns=columns, glued=sorted(glued), spans=spans)
