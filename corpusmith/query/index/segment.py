"""A segment: one immutable file with some texts in id order, their tokens and their spans.

The file is a set of named arrays (see ``arrays``). Tokens are numbered from 0 through its texts,
in 32 bits, and a text's row is its place among them. The keys of the arrays are:

    texts, ids          for each row, the text's id in the store
    texts, digests      for each row, the digest of the version that was indexed
    texts, bounds       each row's first token; last, the number of tokens
    texts, glued        a bit a token, lowest first: set if no space follows

    tokens, ATTRIBUTE, ...
        values, bounds  the lexicon: distinct values in code point order (see ``lexicon``)
        ids             for each token, its value's place there, in 1, 2 or 4 bytes
        totals          for each id, the number of tokens with a smaller one; last, all tokens
        postings        positions by id: those of id n are postings[totals[n]:totals[n + 1]]
        folded, ...     the values without case and diacritics, as a second lexicon
        folded ids      for each of those, the id of the value that it came from
        ranks           for each id, its place in the language's alphabetical order
        joined ids      of ``word``: the ids that are somewhere glued to a word, letter to letter
        distances       of ``head``: how far each token's head is from it (see ``heads``)
        KIND, ...       other spellings of a few values, as a column (see ``variants``)

    spans, STRUCTURE, ...
        starts, ends    half-open, text by text and sorted by start
        firsts          each row's first span; last, the number of spans

    span values, STRUCTURE, ATTRIBUTE, ...
        values, bounds, ids    as for tokens, with one id a span

The arrays from ``totals`` to KIND only speed a search up, and may be absent. No span crosses
a text. Ids mean nothing outside their segment. A changed or dropped text stays in the file, masked
by the manifest, until the segment is merged again. Fields and rights are not stored here, so an
edit of them needs no indexing.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.query.index.arrays import ArrayFile, Key
from corpusmith.query.index.heads import DISTANCES, HEAD, SENTENCE, head_distances
from corpusmith.query.index.lexicon import Lexicon
from corpusmith.query.positions import POSITION, Ints, Mask, no_positions
from corpusmith.query.regions import Regions

TOKENS, SPANS, SPAN_VALUES = "tokens", "spans", "span values"
ORIG = "orig"
"""A text that lacks this attribute was never respelt, so its words stand in for it."""
VARIANT_KINDS = COMPOSED, KEYS, SPACED = "composed", "keys", "spaced"


@dataclass(frozen=True, eq=False)
class Column:
    """One attribute's value for each token or span, and what helps to search it."""

    lexicon: Lexicon
    ids: Ints
    totals: Ints | None = None
    """For each id, how many tokens have a smaller one; last, the number of tokens."""
    postings: Ints | None = None
    """Every position, sorted by its id. Ids of one byte are quicker to scan, and have none."""
    folded: Lexicon | None = None
    """Each value without case and diacritics, sorted again."""
    folded_ids: Ints | None = None
    ranks: Ints | None = None
    """Each value's place in the language's alphabetical order."""
    joined_ids: Ints | None = None
    """The only values that are ever glued to the next token, letter to letter."""
    variants: Mapping[str, "Column"] = field(default_factory=dict)
    """Those that are stored; ask ``variants.variants`` for them."""

    @classmethod
    def constant(cls, value: str, size: int) -> "Column":
        ids = np.zeros(size, np.uint8)
        return cls(Lexicon.of([value]), ids, np.array([0, size], POSITION))

    @classmethod
    def of(cls, values: list[str]) -> "Column":
        numbers = {value: number for number, value in enumerate(sorted(set(values)))}
        ids = np.fromiter(map(numbers.__getitem__, values), np.int32, len(values))
        return cls(Lexicon.of(list(numbers)), ids)

    def ids_at(self, positions: Ints) -> Ints:
        """A position outside the segment gives some id; the caller discards it."""
        return self.ids.take(positions, mode="clip")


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

    def _column(self, key: Key) -> Column:
        file = self.file
        parts = ("totals", "postings", "folded ids", "ranks", "joined ids")
        totals, postings, folded_ids, ranks, joined_ids = (file.get((*key, part)) for part in parts)
        folded = None if folded_ids is None else Lexicon.read(file, (*key, "folded"))
        lexicon = Lexicon.read(file, key)
        kinds = (kind for kind in VARIANT_KINDS if file.get((*key, kind, "ids")) is not None)
        variants = {kind: self._column((*key, kind)) for kind in kinds}
        aids = totals, postings, folded, folded_ids, ranks, joined_ids, variants
        return Column(lexicon, file[*key, "ids"], *aids)
