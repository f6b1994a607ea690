"""XCES: for each text a cesDoc with its header and words, and a cesAna with its annotation."""

from collections.abc import Iterator, Mapping
from itertools import groupby

from corpusmith.core.document import MISSING, Document, Span
from corpusmith.corpora.key_values import encode_name
from corpusmith.corpora.writers.export_set import ExportSet, ExportText
from corpusmith.corpora.writers.xml import DECLARATION, attributes, element, escape

TAG_COLUMNS = ("xpos", "upos", "feats")

_Sentences = list[tuple[int, int]]


def write_ces_doc(export_set: ExportSet, entry: ExportText, annotation_file: str) -> Iterator[str]:
    document = entry.document
    yield f'{DECLARATION}<cesDoc xmlns="http://www.xces.org/schema/2003" version="1.0">\n'
    yield _header(export_set, entry, annotation_file)
    yield "<text>\n<body>\n"
    for number, (paragraph, turn, sentences) in enumerate(_blocks(document), 1):
        kind = paragraph.attributes.get("type") if paragraph else None
        yield f"<sp{attributes(who=turn.attributes.get('who'))}>\n" if turn else ""
        yield f'<p id="p{number}"{attributes(type=kind)}>\n'
        for index, (start, end) in enumerate(sentences, 1):
            yield element("s", document.text_between(start, end), id=f"p{number}s{index}")
        yield "</p>\n</sp>\n" if turn else "</p>\n"
    yield "</body>\n</text>\n</cesDoc>\n"


def write_ces_ana(entry: ExportText, text_file: str) -> Iterator[str]:
    document = entry.document
    tokens = _tokens(document)
    yield f'{DECLARATION}<!DOCTYPE cesAna SYSTEM "xcesAnaIPI.dtd">\n'
    yield f'<cesAna version="1.0" type="lex disamb"{attributes(doc=text_file)}>\n<chunkList>\n'
    for number, (_, turn, sentences) in enumerate(_blocks(document), 1):
        who = turn.attributes.get("who") if turn else None
        yield f'<chunk id="p{number}"{attributes(type="u" if turn else "p", n=who)}>\n'
        for index, (start, end) in enumerate(sentences, 1):
            yield f'<chunk id="p{number}s{index}" type="s">\n{"".join(tokens[start:end])}</chunk>\n'
        yield "</chunk>\n"
    yield "</chunkList>\n</cesAna>\n"


def _blocks(document: Document) -> Iterator[tuple[Span | None, Span | None, _Sentences]]:
    """Runs of sentences that start in the same paragraph and turn."""
    paragraphs, turns = _by_position(document, "p"), _by_position(document, "u")
    for (paragraph, turn), sentences in groupby(
        document.sentences(), key=lambda bounds: (paragraphs[bounds[0]], turns[bounds[0]])
    ):
        yield paragraph, turn, list(sentences)


def _by_position(document: Document, name: str) -> list[Span | None]:
    covering: list[Span | None] = [None] * len(document.words)
    for span in document.spans.get(name, ()):
        covering[span.start : span.end] = [span] * (span.end - span.start)
    return covering


def _tokens(document: Document) -> list[str]:
    absent = [MISSING] * len(document.words)
    names = [name for name in TAG_COLUMNS if name in document.columns]
    lemmas = document.columns.get("lemma", absent)
    tokens = []
    for position, word in enumerate(document.words):
        values = ((name, document.columns[name][position]) for name in names)
        tags = "".join(
            f'<ctag type="{name}">{escape(value)}</ctag>'
            for name, value in values
            if value != MISSING
        )
        analysis = f"<base>{escape(lemmas[position])}</base>{tags or f'<ctag>{MISSING}</ctag>'}"
        tokens.append(f'<tok><orth>{escape(word)}</orth><lex disamb="1">{analysis}</lex></tok>\n')
    for position in document.glued:
        tokens[position] += "<ns/>\n"
    return tokens


def _header(export_set: ExportSet, entry: ExportText, annotation_file: str) -> str:
    fields, availability = entry.document.fields, entry.availability
    title = element("title", fields.get("title") or fields.get("id"))
    state = "Cleared" if availability.cleared else "Uncleared"
    terms = [f"{state} (rights: {availability.status})", availability.licence]
    return "".join(
        [
            f'<cesHeader version="1.0">\n<fileDesc>\n<titleStmt>\n{title}</titleStmt>\n',
            f"<extent><wordCount>{len(entry.document.words)}</wordCount></extent>\n",
            "<publicationStmt>\n",
            element("distributor", export_set.title),
            element("availability", "; ".join(filter(None, [*terms, *availability.conditions]))),
            f"</publicationStmt>\n<sourceDesc>\n<biblStruct>\n<monogr>\n{title}",
            element("author", fields.get("author")),
            "<imprint>\n",
            element("publisher", fields.get("publisher")),
            element("pubDate", fields.get("date")),
            element("eAddress", fields.get("url"), type="web"),
            f"</imprint>\n{_notes(fields)}</monogr>\n</biblStruct>\n</sourceDesc>\n</fileDesc>\n",
            "<profileDesc>\n",
            f'<langUsage><language iso639="{escape(export_set.language)}"/></langUsage>\n',
            f'<annotations><annotation type="lex" ann.loc="{escape(annotation_file)}"/>',
            "</annotations>\n</profileDesc>\n</cesHeader>\n",
        ]
    )


def _notes(fields: Mapping[str, str]) -> str:
    return "".join(
        element("biblNote", value, type="field", n=encode_name(name))
        for name, value in fields.items()
    )
