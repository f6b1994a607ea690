"""Keeps names out of written tokens that are divided into words.

A name may be one of a token's words, and so stand in its form in a spelling that no list has. Or
it may be the whole token, wrongly divided, so that none of the words looks like a name.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from corpusmith.core.document import MISSING, Document, Span
from corpusmith.core.written_tokens import FORM, WRITTEN
from corpusmith.text.conllu_lines import LINES

_SPELLINGS = ("word", "lemma", "orig")
_NOT_WORDS = ("upos", "xpos", "feats", "head", "deprel", "deps", "confidence", LINES)


def with_divided_tokens(
    old: Document, new: Document, rename: Callable[[Sequence[str]], Sequence[str]]
) -> Document:
    """Finishes ``new``, in whose words the names of ``old`` have been replaced.

    ``rename`` replaces the names in a run of tokens. A token in which any word has changed is
    spelled anew from its words.
    """
    if WRITTEN not in old.spans:
        return new
    inner = {at for span in old.spans[WRITTEN] for at in range(span.start + 1, span.end)}
    bounds = list(pairwise(at for at in range(len(old.words) + 1) if at not in inner))
    forms = {span.start: span.attributes.get(FORM) for span in old.spans[WRITTEN]}
    tokens = [forms.get(start) or "".join(old.words[start:end]) for start, end in bounds]
    columns = {name: list(values) for name, values in new.columns.items()}
    for (start, end), token, name in zip(bounds, tokens, rename(tokens), strict=True):
        if name != token and new.words[start:end] == old.words[start:end]:
            words = [name, *["…"] * (end - start - 1)]
            for column in columns.keys() - _NOT_WORDS:
                columns[column][start:end] = (
                    words if column in _SPELLINGS else [MISSING] * len(words)
                )
    spans = [_respelled(span, old.words, columns["word"]) for span in new.spans[WRITTEN]]
    return replace(new, columns=columns, spans={**new.spans, WRITTEN: spans})


def _respelled(span: Span, old: Sequence[str], new: Sequence[str]) -> Span:
    words = new[span.start : span.end]
    is_same = words == old[span.start : span.end]
    return span if is_same else Span(span.start, span.end, {FORM: "".join(words)})
