"""A segment: one immutable file with some texts in id order, their tokens and their spans.

The file is a set of named arrays (see ``arrays``). Tokens are numbered from 0 through its texts,
in 32 bits, and a text's row is its place among them. The keys of the arrays are:

    texts, ids          for each row, the text's id in the store
    texts, digests      for each row, the digest of the version that was indexed
    texts, bounds       each row's first token; last, the number of tokens
    texts, glued        a bit a token, lowest first: set if no space follows

    tokens, ATTRIBUTE, ...
        values          the lexicon: distinct values in code point order (see ``lexicon``)
        bounds, tails   of a large lexicon: where each value starts, and its last four bytes
        type ids        for each type, its value's place there; or else the next three
        ids             for each token, its value's place there, in 1, 2 or 4 bytes
        totals          for each id, the number of tokens with a smaller one; last, all tokens
        postings        positions by id: those of id n are postings[totals[n]:totals[n + 1]]
        folded, ...     the values without case and diacritics, as a second lexicon
        folded ids      for each of those, the id of the value that it came from
        ranks           for each id, its place in the language's alphabetical order
        joined ids      of ``word``: the ids that are somewhere glued to a word, letter to letter
        distances       of ``head``: how far each token's head is from it (see ``heads``)
        KIND, ...       other spellings of a few values, as a column (see ``variants``)

    types, ...          the combinations of the attributes that have ``type ids`` (see ``column``),
                        sorted by the first of those attributes
        ids, totals, postings    as for an attribute, with types for values

    spans, STRUCTURE, ...
        starts, ends    half-open, text by text and sorted by start
        firsts          each row's first span; last, the number of spans

    span values, STRUCTURE, ATTRIBUTE, ...
        values, ids     as for tokens, with one id a span

An attribute's arrays from ``totals`` on only speed a search up, and may be absent. No span
crosses a text. Ids mean nothing outside their segment. A changed or dropped text stays in the
file, masked by the manifest, until the segment is merged again. Fields and rights are not stored
here, so an edit of them needs no indexing.
"""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.query.index.arrays import ArrayFile, Key
from corpusmith.query.index.column import Column, Occurrences
from corpusmith.query.index.heads import DISTANCES, HEAD, SENTENCE, head_distances
from corpusmith.query.index.lexicon import StoredLexicon
from corpusmith.query.positions import Ints, Mask, no_positions
from corpusmith.query.regions import Regions

TOKENS, SPANS, SPAN_VALUES = "tokens", "spans", "span values"
TYPES, TYPE_IDS = "types", "type ids"
ORIG = "orig"
"""A text that lacks this attribute was never respelt, so its words stand in for it."""
VARIANT_KINDS = COMPOSED, KEYS, SPACED = "composed", "keys", "spaced"
_LISTS = ("totals", "postings")


@dataclass(frozen=True, eq=False)
class Structure:
    """Half-open spans, text by text and sorted by start. They may nest, overlap or be empty."""

    starts: Ints
    ends: Ints
    firsts: Ints
    """For each text the number of its first span; last, the number of spans."""


class Segment:
    """Positions count from the segment's own first token. A draft is read as a segment too."""

    def __init__(self, path: Path) -> None:
        self.file = file = ArrayFile(path)
        self.texts = file["texts", "ids"]
        self.digests = file["texts", "digests"]
        self.bounds = file["texts", "bounds"]
        self.size = int(self.bounds[-1])
        self.attributes = file.names(TOKENS)
        self.structures = {name: file.names(SPAN_VALUES, name) for name in file.names(SPANS)}
        self._columns: dict[Key, Column] = {}

    @cached_property
    def lengths(self) -> Ints:
        return np.diff(self.bounds)

    @cached_property
    def head_distances(self) -> Ints:
        """For each token, its head's position less its own; 0 if it has none."""
        if (stored := self.file.get((TOKENS, HEAD, DISTANCES))) is not None:
            return stored
        heads, sentences = self.column(HEAD), self.structure(SENTENCE)
        regions = Regions(sentences.starts, sentences.ends)
        return head_distances(heads.lexicon.values(), heads.ids, regions)

    def column(self, attribute: str) -> Column:
        if attribute in self.attributes:
            return self._column((TOKENS, attribute))
        is_word = attribute == ORIG and self.attributes
        return self.column("word") if is_word else Column.constant(MISSING, self.size)

    def structure(self, name: str) -> Structure:
        if name not in self.structures:
            return Structure(no_positions(), no_positions(), np.zeros_like(self.bounds))
        return Structure(*(self.file[SPANS, name, part] for part in ("starts", "ends", "firsts")))

    def span_column(self, structure: str, attribute: str) -> Column:
        if attribute not in self.structures.get(structure, ()):
            return Column.constant("", len(self.structure(structure).starts))
        return self._column((SPAN_VALUES, structure, attribute))

    def glued(self, positions: Ints) -> Mask:
        """Whether no space follows each of these tokens."""
        bits = self.file["texts", "glued"][positions >> 3] >> (positions & 7)
        return np.asarray(bits & 1, bool)

    @cached_property
    def _types(self) -> Occurrences:
        numbers, totals, postings = (self.file[TYPES, part] for part in ("ids", *_LISTS))
        return Occurrences(numbers, len(totals) - 1, totals, postings)

    def _column(self, key: Key) -> Column:
        if key not in self._columns:
            self._columns[key] = self._read_column(key)
        return self._columns[key]

    def _read_column(self, key: Key) -> Column:
        file, lexicon = self.file, StoredLexicon(self.file, key)
        parts = (*_LISTS, TYPE_IDS, "folded ids", "ranks", "joined ids")
        totals, postings, type_ids, folded_ids, ranks, joined_ids = (
            file.get((*key, part)) for part in parts
        )
        if type_ids is None:
            occurrences = Occurrences(file[*key, "ids"], len(lexicon), totals, postings)
        else:
            occurrences = self._types
        typed = (name for name in self.attributes if (TOKENS, name, TYPE_IDS) in file)
        return Column(
            lexicon,
            occurrences,
            type_ids,
            is_sorted_by_id=key == (TOKENS, next(typed, None)),
            folded=None if folded_ids is None else StoredLexicon(file, (*key, "folded")),
            folded_ids=folded_ids,
            ranks=ranks,
            joined_ids=joined_ids,
            variants={
                kind: self._column((*key, kind))
                for kind in VARIANT_KINDS
                if (*key, kind, "ids") in file
            },
        )
