"""Turns a document's paragraphs into columns and spans."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, islice, pairwise, starmap
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from corpusmith.core.document import Document, Paragraph, Region, Span
from corpusmith.text.tokens.batch import TokenBatch, Tokens
from corpusmith.text.tokens.originals import align_originals
from corpusmith.text.tokens.tokeniser import Tokeniser
from corpusmith.text.zawgyi import zawgyi_originals

FRAGMENT = "fragment"
LANGUAGE = "lang"
"""A mark that becomes the attribute ``lang`` of sentences, and no span. One without width gives its
paragraph's language, and one with width that of a stretch in another language."""
VERSE = "verse"
"""A mark that may go on in the next paragraph, under the same attributes."""


class _Divided(NamedTuple):
    """A paragraph, with its tokens counted from its own start."""

    paragraph: Paragraph
    size: int
    edges: dict[int, int]
    """The token position of each character at which a mark has an edge."""
    sentence_ends: list[int]
    originals: list[str] | None
    """Each token before it was respelled, if the paragraph was."""


def tokenise_document(document: Document, tokeniser: Tokeniser) -> Document:
    (tokenised,) = tokenise_documents([document], tokeniser)
    return replace(tokenised, columns={**tokenised.columns, "word": list(tokenised.words)})


def tokenise_documents(documents: Sequence[Document], tokeniser: Tokeniser) -> list[Document]:
    """Their words are ``CodedColumn``s that share the tokeniser's vocabulary."""
    paragraphs = [paragraph for document in documents for paragraph in document.paragraphs]
    batch, edges = _tokenise_paragraphs(paragraphs, tokeniser)
    sizes, ends = np.diff(batch.bounds).tolist(), tokeniser.all_sentence_ends(batch)
    originals = _originals(paragraphs, batch, tokeniser)
    divided = map(_Divided, paragraphs, sizes, edges, ends, originals)
    firsts = list(accumulate((len(document.paragraphs) for document in documents), initial=0))
    texts = replace(batch, bounds=batch.bounds[firsts])
    words = starmap(texts.words.part, pairwise(texts.bounds.tolist()))
    return [
        _assembled(document, own, glued, list(islice(divided, len(document.paragraphs))))
        for document, own, glued in zip(
            documents, words, texts.by_paragraph(texts.is_glued), strict=True
        )
    ]


def _assembled(
    document: Document, words: Sequence[str], glued: list[int], divided: list[_Divided]
) -> Document:
    spans: dict[str, list[Span]] = defaultdict(list)
    originals: list[str] = []
    extents, start = [], 0
    for paragraph, size, edges, ends, spelled in divided:
        extents.append((paragraph.within, start, start + size))
        if spelled:
            originals = originals or list(words)
            originals[start : start + size] = spelled
        if size:
            kind: dict[str, str] = {"type": paragraph.kind} if paragraph.kind else {}
            spans["p"].append(Span(start, start + size, kind))
            # A file that has its own sentences marks them.
            if all(mark.name != "s" for mark in paragraph.marks):
                spans["s"] += _sentence_spans(paragraph, edges, ends, start)
        for mark in paragraph.marks:
            if mark.name != LANGUAGE:
                first, end = start + edges[mark.start], start + edges[mark.end]
                spans[mark.name].append(Span(first, end, dict(mark.attributes)))
        start += size
    if VERSE in spans:
        spans[VERSE] = _joined(spans[VERSE])
    columns = {"word": words}
    if originals and words != originals:
        columns["orig"] = originals
    ordered = _region_spans(extents)
    for name in sorted(spans, key=lambda name: (name != "p", name != "s")):
        ordered[name] = sorted([*ordered.get(name, ()), *spans[name]], key=attrgetter("start"))
    return Document(document.fields, [], columns, glued, ordered)


def _joined(spans: list[Span]) -> list[Span]:
    joined = spans[:1]
    for span in spans[1:]:
        if (joined[-1].end, joined[-1].attributes) == (span.start, span.attributes):
            joined[-1] = Span(joined[-1].start, span.end, span.attributes)
        else:
            joined.append(span)
    return joined


def _sentence_spans(
    paragraph: Paragraph, edges: dict[int, int], ends: list[int], start: int
) -> list[Span]:
    """Where languages are marked, a sentence ends with its language, and so has only one."""
    marks = [mark for mark in paragraph.marks if mark.name == LANGUAGE]
    if not marks:
        return [Span(start + first, start + end) for first, end in pairwise([0, *ends])]
    usual = next((mark.attributes for mark in marks if mark.start == mark.end), {})
    languages = [usual] * ends[-1]
    cuts = {0, *ends}
    for mark in marks:
        first, end = edges[mark.start], edges[mark.end]
        languages[first:end] = [mark.attributes] * (end - first)
        cuts |= {first, end}
    bounds = pairwise(sorted(cuts))
    return [Span(start + first, start + end, dict(languages[first])) for first, end in bounds]


def _tokenise_paragraphs(
    paragraphs: Sequence[Paragraph], tokeniser: Tokeniser
) -> tuple[TokenBatch, list[dict[int, int]]]:
    """The tokens, and for each paragraph the token position at each edge of its marks.

    The pieces between those edges are tokenised apart, and then joined.
    """
    if not any(paragraph.marks for paragraph in paragraphs):
        return tokeniser.tokenise_all([each.text for each in paragraphs]), [{}] * len(paragraphs)
    cuts = [
        sorted({0, len(each.text), *(at for mark in each.marks for at in (mark.start, mark.end))})
        for each in paragraphs
    ]
    pieces = _tokenise_pieces(paragraphs, cuts, tokeniser)
    firsts = list(accumulate((len(own) - 1 for own in cuts), initial=0))
    bounds, is_glued, all_edges = pieces.bounds.tolist(), pieces.is_glued.copy(), []
    for paragraph, own, first in zip(paragraphs, cuts, firsts, strict=False):
        text, places = paragraph.text, bounds[first : first + len(own)]
        for cut, (start, end) in zip(own, pairwise(places), strict=False):
            if places[0] < start < end and not (text[cut - 1].isspace() or text[cut].isspace()):
                is_glued[start - 1] = True
        all_edges.append({cut: at - places[0] for cut, at in zip(own, places, strict=True)})
    return replace(pieces, is_glued=is_glued, bounds=pieces.bounds[firsts]), all_edges


def _tokenise_pieces(
    paragraphs: Sequence[Paragraph], cuts: list[list[int]], tokeniser: Tokeniser
) -> TokenBatch:
    """A broken-off word keeps its hyphen, so a fragment is divided only at white space."""
    pieces: list[str] = []
    fragments = {}
    for paragraph, own in zip(paragraphs, cuts, strict=True):
        broken = {(mark.start, mark.end) for mark in paragraph.marks if mark.name == FRAGMENT}
        for start, end in pairwise(own):
            pieces.append(paragraph.text[start:end])
            if (start, end) in broken:
                fragments[len(pieces) - 1] = Tokens(pieces[-1].split())
    return tokeniser.tokenise_all(pieces).with_paragraphs(fragments)


def _originals(
    paragraphs: Sequence[Paragraph], batch: TokenBatch, tokeniser: Tokeniser
) -> list[list[str] | None]:
    found: list[list[str] | None] = [None] * len(paragraphs)
    spellings = {at: each.orig for at, each in enumerate(paragraphs) if each.orig is not None}
    if spellings:
        new, old = batch.only(list(spellings)), tokeniser.tokenise_all(list(spellings.values()))
        for (at, text), now, before in zip(spellings.items(), new, old, strict=True):
            converted = zawgyi_originals(now.words, text)
            found[at] = converted or align_originals(now.words, before.words)
    return found


def _region_spans(extents: list[tuple[tuple[Region, ...], int, int]]) -> dict[str, list[Span]]:
    """One span for each run of paragraphs that share a region and all the regions around it."""
    opened: list[tuple[int, Region, int]] = []
    ends: list[int] = []
    current: list[int] = []
    for within, start, end in extents:
        for depth, region in enumerate(within):
            if depth >= len(current) or opened[current[depth]][1] != region:
                current[depth:] = [len(opened)]
                opened.append((depth, region, start))
                ends.append(end)
            ends[current[depth]] = end
        del current[len(within) :]
    outermost_first = sorted(opened, key=lambda entry: (entry[1].name != "div", entry[0]))
    spans: dict[str, list[Span]] = {region.name: [] for _, region, _ in outermost_first}
    for (_, region, start), end in zip(opened, ends, strict=True):
        spans[region.name].append(Span(start, end, dict(region.attributes)))
    return spans
