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

import numpy as np
import regex

from corpusmith.core.document import MISSING
from corpusmith.query.cqp.strings import compile_string
from corpusmith.query.cqp.syntax import Attribute
from corpusmith.query.folding import Folding
from corpusmith.query.index.segment import KEYS, ORIG, SPACED, Column
from corpusmith.query.index.variants import variants, with_folded
from corpusmith.query.limits import Budget
from corpusmith.query.matching.matches import Matches
from corpusmith.query.matching.predicates import Disjunction, HasValue, Predicate
from corpusmith.query.matching.values import fitting_ids
from corpusmith.query.plain.phrases import LETTER, TSHEG, UNSPACED, Phrase
from corpusmith.query.positions import Ints, distinct, joined
from corpusmith.query.visible_segment import VisibleSegment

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


class Spellings:
    """Looks pieces of a phrase up in one attribute. All ids are those of its column."""

    def __init__(self, column: Column, flags: str, folding: Folding) -> None:
        self.column, self._flags, self._folding = column, flags, folding
        self._own = with_folded(column, folding)
        self._keys = variants(column, KEYS, folding)
        self._spaced = variants(column, SPACED, folding)
        self._all = [self._own, self._keys] if len(self._keys.ids) else [self._own]

    def may_begin(self, piece: str) -> bool:
        """Whether some value begins so, but for case and diacritics."""
        folded = self._folding.fold(piece, "cd")
        return any(each.folded and each.folded.has_prefix(folded) for each in self._all)

    def equal(self, piece: str) -> Ints:
        folded, wanted = self._folding.fold(piece, "cd"), self._fold(piece)
        found = []
        for each in self._all:
            assert each.folded is not None and each.folded_ids is not None
            ids = each.folded_ids[each.folded.equal(folded)].tolist()
            same = [number for number in ids if self._fold(each.lexicon.value(number)) == wanted]
            found.append(self._in_column(each, np.array(same, np.int32)))
        return joined(found)

    def fitting(self, pattern: str, budget: Budget) -> Ints:
        compiled = compile_string(pattern, self._flags, False, self._folding)
        return joined(
            [
                self._in_column(each, fitting_ids(each, compiled, self._folding, budget))
                for each in self._all
            ]
        )

    def may_hold(self, piece: str, is_anywhere: bool) -> bool:
        """Whether a value has the piece after a space, or anywhere."""
        folded = self._folding.fold(piece if is_anywhere else f" {piece}", "cd")
        sources = self._all if is_anywhere else [self._spaced]
        return any(e.folded and (not folded or len(e.folded.holding(folded))) for e in sources)

    def around(self, piece: str, before: str, after: str, is_loose: bool) -> Ints:
        """The values that are the piece with what two regular expressions allow on either side."""
        folded, found = self._folding.fold(piece, "cd"), []
        for each in self._all if is_loose else [self._spaced]:
            if not (each.folded and folded) or each.folded_ids is None:
                continue
            lexicon = each.folded
            find = lexicon.starting if not before else lexicon.holding if after else lexicon.ending
            if len(ids := each.folded_ids[find(folded)]):
                fits = regex.compile(
                    f"{before}{regex.escape(self._fold(piece))}(?:{after})"
                ).fullmatch
                kept = [bool(fits(self._fold(value))) for value in each.lexicon.values(ids)]
                found.append(self._in_column(each, ids[kept]))
        return joined(found)

    def _fold(self, text: str) -> str:
        return self._folding.fold(text, self._flags)

    def _in_column(self, source: Column, ids: Ints) -> Ints:
        return ids if source is self._own else source.ids[ids]


class Lattice:
    """Makes the edges for phrases in one segment."""

    def __init__(
        self, visible: VisibleSegment, flags: str, is_loose: bool, folding: Folding, budget: Budget
    ) -> None:
        self._visible, self._is_loose, self._budget = visible, is_loose, budget
        segment = visible.segment
        attributes = [WORD, LEMMA] if LEMMA.name in segment.attributes else [WORD]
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
        reached = {0}
        for start in filter(reached.__contains__, range(len(phrase.text))):
            self._budget.check()
            found: dict[int, dict[Attribute, list[Ints]]] = defaultdict(lambda: defaultdict(list))
            for attribute, spellings in self._spellings.items():
                pieces = list(self._pieces(phrase, start, attribute))
                pieces += [(end, spellings.fitting(p, self._budget)) for end, p in patterns[start]]
                for end, ids in pieces:
                    if len(ids):
                        found[phrase.place_after(end)][attribute].append(ids)
            for end, by_attribute in found.items():
                edges += [Edge(start, end, tokens) for tokens in self._tokens(by_attribute)]
            reached.update(found)
        return _on_paths(edges, len(phrase.text))

    def _pieces(
        self, phrase: Phrase, start: int, attribute: Attribute
    ) -> Iterator[tuple[int, Ints]]:
        """For the ends that a piece from this place may have, the values that spell it."""
        text, spellings = phrase.text, self._spellings[attribute]
        is_anywhere = self._is_loose and bool(regex.match(_HAS_NO_EDGES, text))
        before = "" if start else ".*" if is_anywhere else "(?:.* )?"
        for end in self._ends(phrase, start, attribute):
            piece = text[start:end]
            is_inner = bool(before) and spellings.may_hold(piece, is_anywhere)
            if not (is_inner or spellings.may_begin(piece)):
                return
            ids = [spellings.equal(piece)]
            if "\u0f40" <= piece[-1] <= "\u0fbc" and text[end : end + 1] != TSHEG:
                ids.append(spellings.equal(piece + TSHEG))
            if attribute != LEMMA and (is_inner or end == len(text)):
                after = self._after(text) if end == len(text) else ""
                ids.append(spellings.around(piece, before * is_inner, after, self._is_loose))
            found = joined(ids)
            if attribute == WORD and end in phrase.inside_words and self._joined is not None:
                found = np.intersect1d(found, self._joined)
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

    def _after(self, text: str) -> str:
        """What the last token may have beyond the end of the phrase."""
        if not self._is_loose:
            return "(?: .*)?"
        if regex.match(_HAS_NO_EDGES, text[-1]):
            return r"(?!\p{M}).*"
        return rf"(?:(?!{LETTER}).)*| .*"

    def _tokens(self, found: dict[Attribute, list[Ints]]) -> Iterator[Predicate | Matches]:
        predicates = []
        for attribute, arrays in found.items():
            lookup, ids = self._visible.lookup(attribute), distinct(joined(arrays))
            if attribute == LEMMA:
                ids = np.setdiff1d(ids, lookup.column.lexicon.equal(MISSING), assume_unique=True)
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
