"""Turns a document's paragraphs into columns and spans."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, chain, pairwise

from corpusmith.core.columns import CodedColumn
from corpusmith.core.document import Document, Paragraph, Region, Span
from corpusmith.text.tokens.originals import align_originals
from corpusmith.text.tokens.tokeniser import Tokeniser, Tokens
from corpusmith.text.zawgyi import zawgyi_originals

FRAGMENT = "fragment"
LANGUAGE = "lang"
"""A mark that becomes the attribute ``lang`` of sentences, and no span. One without width gives its
paragraph's language, and one with width that of a stretch in another language."""
VERSE = "verse"
"""A mark that may go on in the next paragraph, under the same attributes."""


_Divided = tuple[Tokens, dict[int, int]]
"""A paragraph's tokens, and the token position of each character at which a mark has an edge."""


def tokenise_document(document: Document, tokeniser: Tokeniser) -> Document:
    (tokenised,) = _tokenised([document], tokeniser)
    return tokenised


def tokenise_documents(documents: Sequence[Document], tokeniser: Tokeniser) -> list[Document]:
    """Their words are ``CodedColumn``s that share one list of the batch's distinct words."""
    tokenised = _tokenised(documents, tokeniser)
    words = CodedColumn.of(chain.from_iterable(document.words for document in tokenised))
    bounds = pairwise(accumulate((len(document.words) for document in tokenised), initial=0))
    return [
        replace(document, columns={**document.columns, "word": words.part(start, end)})
        for document, (start, end) in zip(tokenised, bounds, strict=True)
    ]


def _tokenised(documents: Sequence[Document], tokeniser: Tokeniser) -> list[Document]:
    divided = _tokenise_paragraphs([p for each in documents for p in each.paragraphs], tokeniser)
    ends = tokeniser.all_sentence_ends([tokens for tokens, _ in divided])
    bounds = pairwise(accumulate((len(each.paragraphs) for each in documents), initial=0))
    return [
        _assembled(document, divided[first:last], ends[first:last], tokeniser)
        for document, (first, last) in zip(documents, bounds, strict=True)
    ]


def _assembled(
    document: Document, divided: list[_Divided], all_ends: list[list[int]], tokeniser: Tokeniser
) -> Document:
    words: list[str] = []
    originals: list[str] = []
    glued: list[int] = []
    spans: dict[str, list[Span]] = defaultdict(list)
    extents = []
    for paragraph, (tokens, edges), ends in zip(
        document.paragraphs, divided, all_ends, strict=True
    ):
        start = len(words)
        words += tokens.words
        glued += [start + position for position in tokens.glued]
        originals += _originals(paragraph, tokens, tokeniser)
        extents.append((paragraph.within, start, len(words)))
        if tokens.words:
            kind: dict[str, str] = {"type": paragraph.kind} if paragraph.kind else {}
            spans["p"].append(Span(start, len(words), kind))
            # A file that has its own sentences marks them.
            if all(mark.name != "s" for mark in paragraph.marks):
                spans["s"] += _sentence_spans(paragraph, edges, ends, start)
        for mark in (mark for mark in paragraph.marks if mark.name != LANGUAGE):
            first, end = start + edges[mark.start], start + edges[mark.end]
            spans[mark.name].append(Span(first, end, dict(mark.attributes)))
    if VERSE in spans:
        spans[VERSE] = _joined(spans[VERSE])
    columns = {"word": words}
    if originals != words:
        columns["orig"] = originals
    ordered = _region_spans(extents)
    for name in sorted(spans, key=lambda name: (name != "p", name != "s")):
        ordered[name] = sorted([*ordered.get(name, ()), *spans[name]], key=lambda span: span.start)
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


def _tokenise_paragraphs(paragraphs: Sequence[Paragraph], tokeniser: Tokeniser) -> list[_Divided]:
    unmarked = iter(tokeniser.tokenise_all([each.text for each in paragraphs if not each.marks]))
    return [
        _tokenise_marked(paragraph, tokeniser) if paragraph.marks else (next(unmarked), {})
        for paragraph in paragraphs
    ]


def _tokenise_marked(paragraph: Paragraph, tokeniser: Tokeniser) -> _Divided:
    text, marks = paragraph.text, paragraph.marks
    cuts = sorted({0, len(text), *(edge for mark in marks for edge in (mark.start, mark.end))})
    fragments = {(mark.start, mark.end) for mark in marks if mark.name == FRAGMENT}
    tokens, edges = Tokens(), {0: 0}
    for start, end in pairwise(cuts):
        piece = text[start:end]
        # A broken-off word keeps its hyphen.
        found = Tokens(piece.split()) if (start, end) in fragments else tokeniser.tokenise(piece)
        count = len(tokens.words)
        if count and found.words and not (text[start - 1].isspace() or piece[0].isspace()):
            tokens.glued.append(count - 1)
        tokens.words += found.words
        tokens.glued += [count + position for position in found.glued]
        edges[end] = len(tokens.words)
    return tokens, edges


def _originals(paragraph: Paragraph, tokens: Tokens, tokeniser: Tokeniser) -> list[str]:
    if paragraph.orig is None:
        return tokens.words
    converted = zawgyi_originals(tokens.words, paragraph.orig)
    return converted or align_originals(tokens.words, tokeniser.tokenise(paragraph.orig).words)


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
