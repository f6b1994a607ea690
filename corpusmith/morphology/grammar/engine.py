"""A compiled grammar, as a source of analyses.

A grammar is a graph of states whose arcs are affixes or classes of stems, with allomorphs,
archiphonemes and rewrite rules for their spelling. It is not composed into one transducer. Stems
and affixes are compiled apart, and joined for each word.

Compiling lists every spelling that an affix can have in any context (``affix_tables``), and every
alternant of every stem (``alternation``). ``StemIndex`` maps an alternant's text to its lemma, its
cost and its ``StemKind``, which is all that an affix can tell of it. Thousands of stems share a
kind, and so share all further work.

A word is analysed in five steps:

1. ``AffixTables.match`` reads it from the right, and gives for each position the states from which
   the rest might be suffixes. It ignores context, so it may admit too much but never too little.
2. ``Network.prefix_paths`` reads it from the left, and gives the positions where a stem can start.
3. ``Matcher`` looks up the text between each such start and each live end in the index.
4. ``EndingTables`` gives what the rest of the word means after a stem of that kind. The first time,
   ``Network`` finds the exact paths under the phonology, and ``AnalysisBuilder`` unifies the
   features of each into an ``AnalysisTemplate``.
5. The templates are filled with the stem and ranked by the sum of their costs.

If no listed stem fits, the ``accept`` patterns are tried, and then compounds. ``Guesser`` takes the
place of step 3 for unknown stems, and ``FormGenerator`` walks the same network forwards.
An affix that copies is in no table: ``reduplication`` adds the readings that have one.

Invariants:

- The network and the tables grow as words need them, but what they hold never changes an answer: a
  word is charged the same steps whether or not its ending was at hand.
- ``morphology.flat`` gives the same readings in the same order, so a change here needs one there.
- The work for one word is bounded by a ``Budget``, since a grammar may be exponentially ambiguous.
- The cache on disk is keyed by all that can change a reading. A missing or damaged file only costs
  time.
"""

import copy
import logging
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import compress, count
from operator import attrgetter, not_
from pathlib import Path

import msgspec

from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.gc import collector_paused
from corpusmith.core.language import UNDETERMINED, Language
from corpusmith.morphology.analysis import LONGEST_WORD, Analysis, parse_feats, spellings
from corpusmith.morphology.grammar.affix_tables import AffixTables, compile_spellings
from corpusmith.morphology.grammar.alternation import Alternator
from corpusmith.morphology.grammar.ast import Description
from corpusmith.morphology.grammar.compiler import (
    CompiledGrammar,
    StemIndex,
    grammar_fingerprint,
    read_cache,
    write_cache,
)
from corpusmith.morphology.grammar.ending_tables import EndingTables
from corpusmith.morphology.grammar.generation import FormGenerator
from corpusmith.morphology.grammar.guesser import Guesser
from corpusmith.morphology.grammar.matcher import Matcher, PendingAnalysis
from corpusmith.morphology.grammar.network import Network
from corpusmith.morphology.grammar.parser import read_description
from corpusmith.morphology.grammar.phonology import Phonology
from corpusmith.morphology.grammar.stem_inventory import all_stems
from corpusmith.morphology.grammar.stem_weights import weigh_stems
from corpusmith.morphology.grammar.stems import Stem
from corpusmith.morphology.grammar.unification import AnalysisBuilder

logger = logging.getLogger(__name__)

MOST_READINGS = 200
MOST_GUESSES = 8
_COST = attrgetter("cost")
_CACHE_SUFFIX = ".grammar-cache"
_SMALL = 2_000
"""A grammar with fewer stems and spellings compiles faster than it is worth caching."""


def load_grammar(
    path: Path, extra_stems: Sequence[Path] = (), language: Language | None = None
) -> "Grammar":
    with collector_paused():
        return Grammar(read_description(path), extra_stems, language)


class Grammar:
    """A grammar with its stems, compiled or read from the cache. It is a ``Source``.

    Threads may share one. ``edited`` gives a copy with other stems, which shares the affixes.
    """

    knows_capitals = True

    def __init__(
        self,
        description: Description,
        extra_stems: Sequence[Path] = (),
        language: Language | None = None,
    ) -> None:
        self.description = description
        self.language = language or Language(description.language or UNDETERMINED)
        casing = self.language.alphabet.lower
        key = fingerprint(grammar_fingerprint(description, extra_stems), casing)
        self.cache_key: str | None = key
        """None in an edited copy."""
        cached = read_cache(key, _CACHE_SUFFIX, CompiledGrammar)
        logger.info("%s %s", "Opening the cache of" if cached else "Compiling", description.path)
        phonology = Phonology(description)
        affixes = cached.spellings if cached else compile_spellings(description, phonology)
        self.network = Network(description, phonology, AffixTables(description, affixes))
        self.alternator = Alternator(description, phonology)
        endings = EndingTables(
            self.network, AnalysisBuilder(description), cached.endings if cached else ()
        )
        self.matcher = Matcher(description, self.network, endings)
        self.acceptor, self.guesser = (
            Guesser(description, rules, self.network, self.alternator, self.matcher)
            for rules in (description.accepted, description.guessed)
        )
        self._generator = FormGenerator(description, self.network, self.alternator, self.matcher)
        if cached:
            self.network.unpack(cached.network)
            self.index, self._packed_stems = cached.index, cached.stems
            return
        self._compile_stems(extra_stems)
        if len(self.index.entries) + len(affixes.arcs) > _SMALL:
            learned = self.network.packed(), endings.packed()
            compiled = CompiledGrammar(affixes, self.index, *learned, self._packed_stems)
            write_cache(key, _CACHE_SUFFIX, compiled)

    def lookup(self, word: str) -> list[Analysis]:
        """The readings with a known stem or, failing those, as a compound of known stems."""
        texts = self.spellings(word)
        found = self._known(texts)
        for text in () if found else texts:
            found += self.matcher.compounds(text, self.index)
        return _ranked(found, word, MOST_READINGS, guessed=False)

    def guess(self, word: str) -> list[Analysis]:
        return _ranked(self._guessed(word), word, MOST_GUESSES, guessed=True)

    def forms(
        self, lemma: str, upos: str, feats: str, only_plain: bool = False
    ) -> Iterator[tuple[str, Analysis]]:
        """A lemma that is not listed is inflected as a guessed stem of that class would be."""
        listed = [stem for stem in self._by_lemma.get(lemma, ()) if upos in ("", stem.upos)]
        accepted = self._by_pattern(lemma, upos, guessed=False)
        unknown = [] if listed or accepted else self._by_pattern(lemma, upos, guessed=True)[:1]
        for stem in (*listed, *accepted, *unknown):
            for form, analysis in self._generator.inflect(stem, parse_feats(feats), only_plain):
                yield form, analysis._replace(guessed=True) if unknown else analysis

    def plain_forms(self, lemma: str, upos: str, feats: str) -> Iterator[tuple[str, Analysis]]:
        return self.forms(lemma, upos, feats, only_plain=True)

    def inflect(self, stem: Stem) -> Iterator[tuple[str, Analysis]]:
        """The paradigm of any stem, known or not, the plainest forms first."""
        return self._generator.inflect(stem, {})

    def candidates(self, word: str) -> list[Stem]:
        """The stems of which the word could be a form, the likeliest first."""
        stems = (each.stem for each in sorted(self._guessed(word), key=_COST))
        return list(dict.fromkeys(stem._replace(marks=_without_cost(stem.marks)) for stem in stems))

    def stems(self) -> Iterator[Stem]:
        return (stem for stems in self._by_lemma.values() for stem in stems)

    def edited(self, add: Iterable[Stem] = (), remove: Iterable[str] = ()) -> "Grammar":
        """A copy without the lemmas in ``remove``, and with more stems."""
        gone, added = set(remove), list(add)
        other = copy.copy(self)
        other.cache_key = None
        other.index = StemIndex(list(self.index.kinds), dict(self.index.entries))
        other._by_lemma = dict(self._by_lemma)
        for stem in (stem for lemma in gone for stem in other._by_lemma.pop(lemma, ())):
            for text in (shape.text for shape in self.alternator.shapes(stem)):
                entries = other.index.entries[text]
                other.index.entries[text] = tuple(e for e in entries if e.lemma not in gone)
        other.index.add(((stem, None) for stem in added), self.alternator)
        for stem in added:
            other._by_lemma[stem.lemma] = [*other._by_lemma.get(stem.lemma, ()), stem]
        return other

    def spellings(self, word: str) -> list[str]:
        if not 0 < len(word) <= LONGEST_WORD:
            return []
        return spellings(self.description.fold(word), self.language)

    def spellings_of_all(self, words: Sequence[str]) -> list[Sequence[str]]:
        """``spellings`` of each word, several times as fast."""
        lines = self.description.fold("\n".join(words))
        folded, lowers = lines.split("\n"), self.language.lower(lines).split("\n")
        if len(folded) != len(words) or not all(words) or max(map(len, words)) > LONGEST_WORD:
            return list(map(self.spellings, words))
        found: list[Sequence[str]] = list(zip(folded))
        for at in compress(count(), map(not_, map(str.islower, folded))):
            text, lower = folded[at], lowers[at]
            is_capitalised = text[1:].islower() and text != lower
            found[at] = (lower, text) if is_capitalised else spellings(text, self.language)
        return found

    @cached_property
    def _by_lemma(self) -> dict[str, list[Stem]]:
        by_lemma: dict[str, list[Stem]] = {}
        for stem in msgspec.msgpack.decode(self._packed_stems, type=list[Stem]):
            by_lemma.setdefault(stem.lemma, []).append(stem)
        return by_lemma

    def _compile_stems(self, lists: Sequence[Path]) -> None:
        stems = list(all_stems(self.description, lists))
        self._packed_stems = msgspec.Raw(msgspec.msgpack.encode([stem for stem, _ in stems]))
        self.index = StemIndex()
        self.index.add(stems, self.alternator)
        if self.description.frequencies:
            path = self.description.frequencies
            weigh_stems(self.index, path, lambda word: self._known(self.spellings(word)))

    def _known(self, texts: list[str]) -> list[PendingAnalysis]:
        found = []
        for text in texts:
            found += self.matcher.known(text, self.index)
        return found or [
            reading for text in texts for reading in self.acceptor.readings(text, False)
        ]

    def _guessed(self, word: str) -> list[PendingAnalysis]:
        return [
            reading
            for text in self.spellings(word)
            for reading in self.guesser.readings(text, True)
        ]

    def _by_pattern(self, lemma: str, upos: str, guessed: bool) -> list[Stem]:
        rules = self.description.guessed if guessed else self.description.accepted
        stems = ((rule, Stem(lemma, rule.stem_class, rule.words)) for rule in rules)
        return [
            stem
            for rule, stem in (stems if len(lemma) <= LONGEST_WORD else ())
            if upos in ("", stem.upos) and rule.pattern.search(self.alternator.base(stem))
        ]


def _ranked(readings: list[PendingAnalysis], word: str, most: int, guessed: bool) -> list[Analysis]:
    """The cheapest first, and each reading once, however its morphs are divided."""
    readings.sort(key=_COST)
    best: dict[tuple[object, ...], Analysis] = {}
    for reading in readings:
        if len(best) == most:
            break
        template = reading.template
        analysis = template.fill(reading.word, reading.lemma, reading.spelled, guessed)
        if template.parts and reading.word != word:
            analysis = as_written(analysis, word)
        best.setdefault(
            (analysis.lemma, template.upos, template.feats, analysis.parts[1:]), analysis
        )
    return list(best.values())


def as_written(analysis: Analysis, word: str) -> Analysis:
    """Give the parts the word's own capitals and apostrophes."""
    if sum(len(form) for form, _ in analysis.parts) != len(word):
        return analysis
    parts, start = [], 0
    for form, part in analysis.parts:
        parts.append((word[start : start + len(form)], part))
        start += len(form)
    return analysis._replace(parts=tuple(parts))


def _without_cost(marks: tuple[str, ...]) -> tuple[str, ...]:
    """A guess's cost is the price of guessing, and no part of the stem."""
    pairs = zip(("", *marks), marks, strict=False)
    return tuple(word for before, word in pairs if "cost" not in (before, word))
