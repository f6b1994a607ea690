"""What someone who is choosing a part of the corpus is told of a field: its values and sizes."""

import re
from dataclasses import dataclass

from corpusmith.core.errors import UsageError
from corpusmith.query.limits import Limits
from corpusmith.query.selection import Selection
from corpusmith.query.statistics.categories import categories_of
from corpusmith.query.statistics.frequencies import token_frequencies
from corpusmith.query.statistics.listing import ALPHABET, Listing
from corpusmith.text.value_ranges import extent


@dataclass(frozen=True)
class TextType:
    value: str
    tokens: int
    texts: int


@dataclass(frozen=True)
class FieldValues:
    total: int
    """How many values were found, listed or not."""
    values: list[TextType]
    range: tuple[str, str] | None
    """Of a field of numbers or dates, the least and the greatest in the whole corpus."""


def field_values(
    whole: Selection, selection: Selection, field: str, find: str, limit: int, limits: Limits
) -> FieldValues:
    """The values that hold ``find``, whatever their case and diacritics, in alphabetical order."""
    context, corpus = selection._context, whole._context
    if (attribute := context.catalogue.find_field(field)) is None:
        raise UsageError(f'There is no field "{field}". {context.catalogue.field_hint(field)}')
    if context.shows_words(str(attribute)):
        context, corpus = context.quotable, corpus.quotable
    budget, pattern = context.budget(limits), find and f"(?s).*{re.escape(find)}.*"
    listing = Listing(True, limit=limit, pattern=pattern, sort=ALPHABET, ignore_diacritics=True)
    table = token_frequencies(context, str(attribute), listing, budget)
    values = [TextType(row.values[0], row.count, row.documents or 0) for row in table]
    ends = extent(categories_of(corpus, attribute, budget).values()[1:])
    return FieldValues(table.total, values, ends)
