"""Running the examples that a grammar carries, and finding its parts that do nothing."""

import unicodedata
from collections.abc import Iterator

from corpusmith.morphology.analysis import Analysis, parse_feats
from corpusmith.morphology.grammar.ast import Description, GrammarExample
from corpusmith.morphology.grammar.engine import Grammar
from corpusmith.morphology.grammar.validation import after_stem, reachable
from corpusmith.text.conllu import UPOS


def failed_examples(grammar: Grammar) -> Iterator[str]:
    """A message for each. Guessed readings count only if there are no stems, and never against."""
    for example in grammar.description.examples:
        readings = grammar.lookup(example.word)
        if example.expected and not (readings or grammar.index.entries):
            readings = grammar.guess(example.word)
        if not example.expected and readings:
            yield f'{example.place}: "{example.word}" should fail, but is {readings[0].morphs}.'
        elif example.expected and not any(_agrees(example, each) for each in readings):
            found = "; ".join(" ".join(each[:4]) for each in readings[:3]) or "no reading"
            wanted = " ".join(example.expected)
            yield f'{example.place}: "{example.word}" should be {wanted}, but has {found}.'


def unused_states(grammar: Description) -> Iterator[str]:
    """A warning for each state that no word can pass through."""
    reached = reachable(grammar, [grammar.start]) | after_stem(grammar)
    for (keyword, *words), place in (head for head, _ in grammar.statements):
        if keyword == "state" and words[0] not in reached:
            yield f'{place}: no arc leads to the state "{words[0]}".'
        elif keyword == "state" and not (grammar.states[words[0]] or words[0] in grammar.finals):
            yield f'{place}: the state "{words[0]}" has no arcs and is not final.'


def merging_affixes(grammar: Description) -> Iterator[str]:
    """A warning for each affix whose first combining mark fails after some letters, not all."""
    letters = {letter for each in grammar.letters.values() for letter in each}
    for arc in grammar.arcs:
        for spellings, _, place in arc.allomorphs:
            marks = {text[0] for text in spellings if text and unicodedata.combining(text[0])}
            joined = (letter + mark for mark in sorted(marks) for letter in sorted(letters))
            if pair := next((e for e in joined if not unicodedata.is_normalized("NFC", e)), ""):
                merged = unicodedata.normalize("NFC", pair)
                yield f'{place}: this affix is not found in "{merged}". Use a "rewrite" rule.'


def unused_marks(grammar: Grammar) -> Iterator[str]:
    """A warning for each mark that is given and never tested, or the reverse: likely a typo."""
    description = grammar.description
    lines = description.clauses
    tested = {fact for clauses, _ in lines for facts, _ in clauses.tests for fact in facts}
    given = {"stem", "affix", *UPOS, *description.exceptions}
    given |= {name for arc in description.arcs for name in (arc.gloss, arc.stem_class)}
    given |= {mark for clauses, _ in lines for mark in clauses.marks}
    given |= {word[1:] for stem in grammar.stems() for word in stem.marks if word[0] == "+"}
    # The lines under "import" test a dictionary's own tags.
    importing = {rule.place for source in description.imports for rule in source.rules}
    for clauses, place in lines:
        for mark in sorted(clauses.marks - tested):
            yield f'{place}: no condition tests the mark "{mark}".'
        for fact in sorted({fact for facts, _ in clauses.tests for fact in facts} - given):
            if "=" not in fact and place not in importing:
                yield f'{place}: nothing has the mark "{fact}".'


def _agrees(example: GrammarExample, reading: Analysis) -> bool:
    def is_met(item: str) -> bool:
        if "=" in item:
            return parse_feats(item).items() <= parse_feats(reading.feats).items()
        if "/" in item:
            return item == reading.morphs
        return item == (reading.upos if item in UPOS else reading.lemma)

    return all(map(is_met, example.expected))
