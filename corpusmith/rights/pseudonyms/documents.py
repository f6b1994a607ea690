"""Replacing names throughout a document: its paragraphs or tokens, and its spans' attributes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from corpusmith.core.document import MISSING, Document, Paragraph, Span
from corpusmith.rights.pseudonyms.divided_tokens import with_divided_tokens
from corpusmith.rights.pseudonyms.enhanced_relations import without_named_relations
from corpusmith.rights.pseudonyms.name_matcher import NameMatcher, Replacement, replaced
from corpusmith.rights.pseudonyms.treebank_tokens import (
    renamed_lines,
    renamed_misc,
    with_named_parts,
)
from corpusmith.text.conllu_lines import LINES, PARTS, encode_lines, parts_value
from corpusmith.text.morphemes import GLOSS, is_aligned

TAGS = ("upos", "xpos", "feats")
_LABELS = ("pos", "head", "deprel", "deps", "confidence", "guessed")
_NOT_WORDS = ("who", "speaker", "start", "end", "type")


def is_spoken(document: Document) -> bool:
    regions = (region for paragraph in document.paragraphs for region in paragraph.within)
    return bool(document.spans.get("u")) or any(region.name == "u" for region in regions)


def replace_names(document: Document, matcher: NameMatcher) -> Document:
    """Tokens keep their number and places, so spans stay as they are."""
    texts = document.words or [paragraph.text for paragraph in document.paragraphs]
    # Some transcripts have no capitals at all.
    any_case = "".join(texts).islower()
    changed = replace(
        document,
        fields=_in_attributes(document.fields, matcher),
        paragraphs=[_in_paragraph(one, matcher, any_case) for one in document.paragraphs],
        columns=names_in_columns(document.columns, matcher, any_case) if document.words else {},
        spans={
            name: [_in_span(span, matcher) for span in spans]
            for name, spans in document.spans.items()
        },
    )
    changed = with_divided_tokens(
        document,
        changed,
        lambda words: names_in_columns({"word": words}, matcher, any_case)["word"],
    )
    return without_named_relations(document, changed, lambda text: bool(matcher.find(text, True)))


def _in_span(span: Span, matcher: NameMatcher) -> Span:
    if not span.attributes:
        return span
    return Span(span.start, span.end, _in_attributes(span.attributes, matcher))


def _in_attributes(attributes: Mapping[str, str], matcher: NameMatcher) -> dict[str, str]:
    return {
        name: value if name in _NOT_WORDS else matcher.replace(value)
        for name, value in attributes.items()
    }


def _in_paragraph(paragraph: Paragraph, matcher: NameMatcher, any_case: bool) -> Paragraph:
    found = matcher.find(paragraph.text, any_case)
    marks = [
        replace(
            mark,
            start=_moved(mark.start, found),
            end=_moved(mark.end, found),
            attributes=_in_attributes(mark.attributes, matcher),
        )
        for mark in paragraph.marks
    ]
    orig = paragraph.orig and matcher.replace(paragraph.orig, any_case)
    if found and orig == paragraph.orig:
        # The name is in there, in a spelling that the list does not have.
        orig = None
    within = [
        replace(one, attributes=_in_attributes(one.attributes, matcher)) for one in paragraph.within
    ]
    text = replaced(paragraph.text, found)
    return replace(paragraph, text=text, marks=tuple(marks), orig=orig, within=tuple(within))


def _moved(place: int, replacements: Sequence[Replacement]) -> int:
    """Where a place in a text is afterwards. One inside a name goes to the end of the name."""
    shift = 0
    for one in replacements:
        if place <= one.start:
            break
        place = max(place, one.end)
        shift += len(one.text) - (one.end - one.start)
    return place + shift


def names_in_columns(
    columns: Mapping[str, Sequence[str]], matcher: NameMatcher, any_case: bool
) -> Mapping[str, Sequence[str]]:
    joined = "\n".join(columns["word"])
    any_case = any_case or joined.islower()
    found = [_token_for_token(joined, one) for one in matcher.find(joined, any_case)]
    if not found and LINES not in columns:
        return columns
    words = with_named_parts(replaced(joined, found).split("\n"), columns, matcher.replace)
    changed = [place for place, word in enumerate(columns["word"]) if word != words[place]]
    result = {**columns, "word": words}
    rename = partial(matcher.replace, any_case=True)
    for name in columns.keys() - {"word", *TAGS}:
        values = result[name] = list(columns[name])
        for place in changed:
            new = rename(values[place])
            if name == "misc":
                new = renamed_misc(values[place], rename)
            elif name in (LINES, PARTS) and LINES in columns:
                lines = renamed_lines(columns[LINES][place], words[place], rename)
                new = encode_lines(lines) if name == LINES else parts_value(lines)
            # What is unchanged may spell the name in some other way, or translate it.
            elif new == values[place] != MISSING and name in ("lemma", "orig"):
                new = words[place]
            elif new == values[place] and _may_spell(name, columns):
                new = MISSING
            values[place] = new
    return result


def _may_spell(attribute: str, columns: Mapping[str, Sequence[str]]) -> bool:
    """In a glossed text, any tier of the fieldworker's may be another transcription."""
    is_free = GLOSS in columns and attribute not in _LABELS
    return is_free or is_aligned(attribute) or attribute.startswith("word_") or attribute == PARTS


def _token_for_token(joined: str, found: Replacement) -> Replacement:
    count = joined.count("\n", found.start, found.end) + 1
    parts = found.text.split(" ", count - 1)
    return replace(found, text="\n".join([*parts, *["…"] * (count - len(parts))]))
