"""A full-form lexicon as a source of analyses."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from corpusmith.core.document import MISSING
from corpusmith.morphology.analysis import Analysis, new_analysis
from corpusmith.morphology.lexicons.automaton import Automaton
from corpusmith.morphology.lexicons.clitics import divide, joined_readings, without_clitics
from corpusmith.morphology.lexicons.compiler import CompiledLexicon, compile_entries
from corpusmith.morphology.lexicons.entries import Clitic, LexiconEntry
from corpusmith.morphology.lexicons.lemma_edits import Edit
from corpusmith.morphology.lexicons.regex_entries import PatternedEntries

_PreparedRule = tuple[slice, str, str, str, str, str]
"""The part of the form that is kept, what goes before and after it, UPOS, features and gloss."""


class Lexicon:
    """Looks up a compiled lexicon by form or by lemma. Threads may share one.

    An automaton gives a set of rules, and each rule's edit turns the form into its lemma or back.
    Readings keep the order of the source. A lexicon never guesses.
    """

    def __init__(self, compiled: CompiledLexicon) -> None:
        self.compiled = compiled
        self._forms = Automaton(compiled.analysis.tables)
        self._prepared: list[list[_PreparedRule] | None] = [None] * len(compiled.analysis.rule_sets)
        self._patterned = PatternedEntries(compiled.patterned) if compiled.patterned else None
        self._longest_clitic = max(map(len, compiled.clitics), default=0)

    @classmethod
    def of(cls, entries: Iterable[LexiconEntry]) -> "Lexicon":
        return cls(compile_entries(entries))

    def lookup(self, word: str) -> Sequence[Analysis]:
        rule_set = self._forms[word]
        if (self.compiled.equivalents or not rule_set) and self._may_be_spelt_otherwise(word):
            found = self._in_any_spelling(word)
        else:
            found = self._readings(word, rule_set) if rule_set else []
        if self._patterned:
            found += self._patterned.lookup(word)
        if found or not self._longest_clitic:
            return found
        return joined_readings(divide(word, self._piece, self._clitic))

    def host(self, word: str) -> str:
        """An unknown word without its clitics."""
        return without_clitics(word, self._clitic) if self._longest_clitic else word

    def guess(self, word: str) -> Sequence[Analysis]:
        return ()

    def forms(self, lemma: str, upos: str = "", feats: str = "") -> Iterator[tuple[str, Analysis]]:
        for rule in self.compiled.generation.rule_sets[self._lemmas[lemma]]:
            edit, tags = self._rule(rule)
            entry = LexiconEntry(edit.form_of(lemma), lemma, *tags)
            yield entry.form, entry.analysis
        if self._patterned:
            yield from self._patterned.forms(lemma)

    def words(self) -> Iterator[str]:
        """Every form that is listed, in sorted order."""
        return (form for form, _ in self._forms.items())

    def lemmas(self) -> Iterator[str]:
        return (lemma for lemma, _ in self._lemmas.items())

    def entries(self) -> Iterator[LexiconEntry]:
        """Every reading of every form that is listed."""
        for form, rule_set in self._forms.items():
            for edit, tags in map(self._rule, self.compiled.analysis.rule_sets[rule_set]):
                clitic = self.compiled.clitics.get(form, Clitic.NO)
                yield LexiconEntry(form, edit.lemma_of(form), *tags, clitic=clitic)

    def count_forms(self) -> int:
        return len(self._forms)

    def count_lemmas(self) -> int:
        return len(self._lemmas)

    @cached_property
    def _lemmas(self) -> Automaton:
        return Automaton(self.compiled.generation.tables)

    def _rule(self, number: int) -> tuple[Edit, tuple[str, str, str]]:
        rule = self.compiled.rules[number]
        return Edit(*rule[:4]), self.compiled.tags[rule[4]]

    def _readings(self, form: str, rule_set: int) -> list[Analysis]:
        readings = []
        prepared = self._prepared[rule_set] or self._prepare(rule_set)
        for kept, before, after, upos, feats, gloss in prepared:
            lemma = f"{before}{form[kept]}{after}"
            morphs = lemma + gloss if gloss else MISSING
            readings.append(new_analysis((lemma, upos, feats, morphs, False, ())))
        return readings

    def _prepare(self, rule_set: int) -> list[_PreparedRule]:
        prepared = []
        for edit, tags in map(self._rule, self.compiled.analysis.rule_sets[rule_set]):
            kept = slice(len(edit.form_prefix), -len(edit.form_suffix) or None)
            upos, feats, gloss = tags
            gloss = gloss and f"/{gloss}"
            prepared.append((kept, edit.lemma_prefix, edit.lemma_suffix, upos, feats, gloss))
        self._prepared[rule_set] = prepared
        return prepared

    def _in_any_spelling(self, word: str) -> list[Analysis]:
        """The readings of the spelling itself come first."""
        matches = self._forms.matches(word, self._variants)
        return list(dict.fromkeys(each for match in matches for each in self._readings(*match)))

    def _piece(self, text: str) -> list[Analysis]:
        found = self._in_any_spelling(text)
        return found + self._patterned.lookup(text) if self._patterned else found

    def _clitic(self, text: str) -> Clitic:
        kind = Clitic.NO
        if len(text) <= self._longest_clitic:
            for form, _ in self._forms.matches(text, self._variants):
                kind |= self.compiled.clitics.get(form, Clitic.NO)
        return kind

    def _may_be_spelt_otherwise(self, word: str) -> bool:
        """The analyser tries the usual casings; Manx ``NERIN`` for ``nErin`` is not among them."""
        has_inner_capital = word[1:] != word[1:].lower()
        return has_inner_capital or not self.compiled.equivalents.keys().isdisjoint(word)

    def _variants(self, letter: str) -> str:
        others = letter.lower()[0] + self.compiled.equivalents.get(letter, "")
        return "".join(dict.fromkeys(letter + others))
