"""Every way in which the lexicons of one segment can spell a phrase.

The nodes of the lattice are places in the phrase. An edge covers the characters between two of
them, and knows the tokens that are spelled so. From each place that can be reached, the piece
grows for as long as some value begins with it, so the work follows the length of the phrase and
not the size of the corpus. Values are compared by their search keys.

A piece is a word form; a whole word may also be a lemma, or a pattern with wildcards. The phrase
may begin or end at a space inside a token. A *loose* lattice also has the spellings in ``orig``,
leaves out a last token's punctuation, and in scripts without spaces begins and ends anywhere.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from unicodedata import category

import numpy as np
import regex

from corpusmith.core.document import MISSING
from corpusmith.query.cqp.syntax import Attribute
from corpusmith.query.folding import Folding
from corpusmith.query.index.segment import ORIG
from corpusmith.query.limits import Budget
from corpusmith.query.matching.matches import Matches
from corpusmith.query.matching.predicates import Disjunction, HasValue, Predicate
from corpusmith.query.plain.phrases import TSHEG, UNSPACED, Phrase
from corpusmith.query.plain.spellings import Margin, Spellings
from corpusmith.query.positions import Ints, among, distinct, joined
from corpusmith.query.visible.segment import VisibleSegment

WORD, LEMMA = Attribute("word"), Attribute("lemma")
WRITTEN = Attribute("form", "written")
"""The spelling of a token that is divided into syntactic words."""

_HAS_NO_EDGES = rf"{UNSPACED}|\p{{Tibetan}}"


@dataclass(frozen=True, eq=False)
class Edge:
    """Single tokens, or spans that do not overlap, which spell the phrase from start to end."""

    start: int
    end: int
    tokens: Predicate | Matches

    @property
    def count(self) -> int:
        return len(self.tokens) if isinstance(self.tokens, Matches) else self.tokens.count


class Lattice:
    """Makes the edges for phrases in one segment. With the flag ``w``, lemmas make none."""

    def __init__(
        self, visible: VisibleSegment, flags: str, is_loose: bool, folding: Folding, budget: Budget
    ) -> None:
        self._visible, self._is_loose, self._budget = visible, is_loose, budget
        segment = visible.segment
        has_lemmas = LEMMA.name in segment.attributes and "w" not in flags
        attributes = [WORD, LEMMA] if has_lemmas else [WORD]
        flags = flags.replace("w", "")
        if is_loose and ORIG in segment.attributes:
            attributes.append(Attribute(ORIG))
        if WRITTEN.name in segment.structures.get(str(WRITTEN.structure), ()):
            attributes.append(WRITTEN)
        self._spellings = {
            attribute: Spellings(visible.lookup(attribute).column, flags, folding)
            for attribute in attributes
        }
        self._joined = self._spellings[WORD].column.joined_ids

    def blanks(self) -> Predicate:
        """The tokens that have only invisible characters. A phrase passes over them."""
        words = self._spellings[WORD]
        return HasValue(words.column, distinct(words.equal("")))

    def edges(self, phrase: Phrase) -> list[Edge]:
        """Those that lie on a path from the phrase's start to its end, ordered by their starts."""
        patterns = defaultdict(list)
        for start, end, pattern in phrase.patterns():
            patterns[start].append((end, pattern))
        edges: list[Edge] = []
        reached, margins = {0}, self._margins(phrase)
        for start in filter(reached.__contains__, range(len(phrase.text))):
            self._budget.check()
            found: dict[int, dict[Attribute, list[Ints]]] = defaultdict(lambda: defaultdict(list))
            for attribute, spellings in self._spellings.items():
                pieces = list(self._pieces(phrase, start, attribute, margins))
                pieces += [(end, spellings.fitting(p, self._budget)) for end, p in patterns[start]]
                for end, ids in pieces:
                    if len(ids):
                        found[phrase.place_after(end)][attribute].append(ids)
            for end, by_attribute in found.items():
                edges += [Edge(start, end, tokens) for tokens in self._tokens(by_attribute)]
            reached.update(found)
        return _on_paths(edges, len(phrase.text))

    def _pieces(
        self, phrase: Phrase, start: int, attribute: Attribute, margins: tuple[Margin, Margin]
    ) -> Iterator[tuple[int, Ints]]:
        """For the ends that a piece from this place may have, the values that spell it."""
        text, spellings = phrase.text, self._spellings[attribute]
        before, after = margins
        is_inner = start == 0 and attribute != LEMMA
        for end in self._ends(phrase, start, attribute):
            piece = text[start:end]
            is_inner = is_inner and spellings.may_hold(piece, before is _is_anything)
            if not (is_inner or spellings.may_begin(piece)):
                return
            ids = [spellings.equal(piece)]
            if "\u0f40" <= piece[-1] <= "\u0fbc" and text[end : end + 1] != TSHEG:
                ids.append(spellings.equal(piece + TSHEG))
            if attribute != LEMMA and (is_inner or end == len(text)):
                allowed = before if is_inner else None, after if end == len(text) else None
                is_open = self._is_loose or phrase.open_start or phrase.open_end
                ids.append(spellings.around(piece, *allowed, is_open))
            found = joined(ids)
            if attribute == WORD and end in phrase.inside_words and self._joined is not None:
                found = found[among(self._joined, found)]
            yield end, found

    def _ends(self, phrase: Phrase, start: int, attribute: Attribute) -> Iterator[int]:
        if attribute == LEMMA:
            if start in phrase.word_starts:
                yield from (end for end in phrase.word_ends if end > start)
            return
        divides_words = self._joined is None or len(self._joined) > 0
        for end in range(start + 1, len(phrase.text) + 1):
            if phrase.text[end - 1] != " " and (divides_words or end not in phrase.inside_words):
                yield end

    def _margins(self, phrase: Phrase) -> tuple[Margin, Margin]:
        """What the first token may have before the phrase, and the last one after it."""
        if not self._is_loose:
            return (
                _is_anything if phrase.open_start else _ends_word,
                _starts_letter if phrase.open_end else _starts_word,
            )
        first, last = (regex.match(_HAS_NO_EDGES, phrase.text[at]) for at in (0, -1))
        return (
            _is_anything if first else _ends_word,
            _starts_letter if last else _is_punctuation,
        )

    def _tokens(self, found: dict[Attribute, list[Ints]]) -> Iterator[Predicate | Matches]:
        predicates = []
        for attribute, arrays in found.items():
            lookup, ids = self._visible.lookup(attribute), distinct(joined(arrays))
            if attribute == LEMMA:
                ids = ids[~among(lookup.column.lexicon.equal(MISSING), ids)]
            if lookup.regions is None:
                predicates.append(HasValue(lookup.column, ids))
            else:
                spans = lookup.regions.only(np.flatnonzero(np.isin(lookup.column.ids, ids)))
                if len(spans := spans.only(np.flatnonzero(spans.ends > spans.starts))):
                    yield Matches(spans.starts, spans.ends - 1)
        if len(predicates) > 1:
            yield Disjunction(self._visible.segment.size, predicates)
        else:
            yield from predicates


def _on_paths(edges: list[Edge], last: int) -> list[Edge]:
    leads_to_end, kept = {last}, []
    for edge in reversed(edges):
        if edge.end in leads_to_end:
            leads_to_end.add(edge.start)
            kept.append(edge)
    return kept[::-1]


def _ends_word(rest: str) -> bool:
    return rest[-1] == " "


def _starts_word(rest: str) -> bool:
    return rest[0] == " "


def _is_anything(_rest: str) -> bool:
    return True


def _starts_letter(rest: str) -> bool:
    return category(rest[0])[0] != "M"


def _is_punctuation(rest: str) -> bool:
    return _starts_word(rest) or all(category(char)[0] in "PS" for char in rest)
