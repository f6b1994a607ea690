"""What the thesaurus, examples and terms ask of single words."""

import numpy as np
import regex

from corpusmith.core.document import MISSING
from corpusmith.query.cqp.syntax import Attribute
from corpusmith.query.limits import Budget
from corpusmith.query.positions import Ints, Mask
from corpusmith.query.statistics.vocabulary import Vocabulary, word_counts
from corpusmith.query.visible.search_context import SearchContext

WORD, LEMMA, UPOS = Attribute("word"), Attribute("lemma"), Attribute("upos")
_LETTER = regex.compile(r"\p{L}")


def is_mostly_given(context: SearchContext, attribute: Attribute, budget: Budget) -> bool:
    """Whether most of the searched tokens have a value: a corpus may be tagged only in part."""
    if attribute.name not in context.catalogue.attributes:
        return False
    counted = word_counts(context, attribute, False, budget)
    [commonest] = counted.vocabulary.values(np.array([counted.totals.argmax()]))
    return commonest not in (MISSING, "") or 2 * int(counted.totals.max()) < context.tokens


def lemma_or_word(context: SearchContext, budget: Budget) -> str:
    return (LEMMA if is_mostly_given(context, LEMMA, budget) else WORD).name


def have_letters(vocabulary: Vocabulary, codes: Ints) -> Mask:
    """For each code of the vocabulary, whether it is one of these and no number or punctuation."""
    is_lettered = np.zeros(len(vocabulary), bool)
    is_lettered[codes] = [bool(_LETTER.search(value)) for value in vocabulary.values(codes)]
    return is_lettered
