"""The arrays by which a segment's values are found in other spellings, and sorted for reading."""

from collections.abc import Mapping

from corpusmith.core.language import Language
from corpusmith.query.folding import Folding
from corpusmith.query.index.arrays import Key
from corpusmith.query.index.lexicon import Lexicon
from corpusmith.query.index.ordering import alphabetical_ranks
from corpusmith.query.index.segment import TOKENS, VARIANT_KINDS
from corpusmith.query.index.variants import folded_lexicon, variant_column
from corpusmith.query.positions import Ints

_RANKED_FROM = 200_000
"""A smaller lexicon is put in alphabetical order when a concordance is sorted."""


def spellings(lexicons: Mapping[str, Lexicon], language: Language) -> dict[Key, Ints]:
    arrays: dict[Key, Ints] = {}
    folding = Folding(language.alphabet.lower)
    for name, lexicon in lexicons.items():
        key = (TOKENS, name)
        arrays |= _folded(key, *folded_lexicon(lexicon, folding))
        for kind in VARIANT_KINDS:
            column = variant_column(lexicon, kind, folding)
            assert column.folded is not None and column.folded_ids is not None
            arrays |= column.lexicon.arrays((*key, kind)) | {(*key, kind, "ids"): column.ids}
            arrays |= _folded((*key, kind), column.folded, column.folded_ids)
        if name == "word" and len(lexicon) >= _RANKED_FROM:
            arrays[*key, "ranks"] = alphabetical_ranks(lexicon.batches(), language)
    return arrays


def _folded(key: Key, folded: Lexicon, ids: Ints) -> dict[Key, Ints]:
    return folded.arrays((*key, "folded")) | {(*key, "folded ids"): ids}
