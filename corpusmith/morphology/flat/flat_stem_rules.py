"""Flattens what guessing needs: ``guess``, ``accept``, ``classify`` and ``rewrite`` lines."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import product

from corpusmith.core.errors import InputError
from corpusmith.morphology.analysis import spellings
from corpusmith.morphology.flat import layout
from corpusmith.morphology.flat.cells import Cells, text_key
from corpusmith.morphology.flat.pattern_programs import PatternCompiler
from corpusmith.morphology.grammar.alternation import StemKind
from corpusmith.morphology.grammar.ast import Description, StemRule
from corpusmith.morphology.grammar.engine import Grammar
from corpusmith.morphology.grammar.guesser import Guesser
from corpusmith.morphology.grammar.stems import Stem


def stem_rules(grammar: Grammar) -> list[tuple[StemRule, Guesser]]:
    """All of them, by ``Rule.number``."""
    accepted = [(rule, grammar.acceptor) for rule in grammar.description.accepted]
    return accepted + [(rule, grammar.guesser) for rule in grammar.description.guessed]


def write_rules(
    grammar: Grammar, cells: Cells, patterns: PatternCompiler, classes: dict[str, int]
) -> list[int]:
    places = []
    for number, (rule, guesser) in enumerate(stem_rules(grammar)):
        classifiers, rewrites = guesser.bearing_on(rule)
        is_walkable = rule.clauses.stem is None and not any(
            at >= layout.MOST_REWRITES or grammar.description.rewrites[at].reduplicants
            for at in rewrites
        )
        record = layout.Rule(
            number=number,
            stem_class=classes[rule.stem_class],
            program=patterns.program(rule.pattern.source) if is_walkable else patterns.giving_up(),
            classifiers=cells.listed(patterns.program(each.pattern.source) for each in classifiers),
            rewrites=rewrite_bits(rewrites) if is_walkable else 0,
        )
        places.append(cells.record(record))
    return places


def likely_stems(grammar: Grammar) -> list[str]:
    """A few numbers, and one listed stem for each way to end, in each case.

    What guessing them adds to the cells is in the cache. The rest is added when a word needs it.
    """
    phonology, language = grammar.network.phonology, grammar.language
    by_ending = {text[-3:]: text for text in grammar.index.entries if text}
    by_sound = {
        (
            text[-1],
            phonology.properties_after(phonology.defaults, text),
            phonology.fired_by("", text),
        ): text
        for text in by_ending.values()
    }
    numbers = [str(digit * 10**zeros) for digit in range(10) for zeros in range(10)]
    texts = (*by_sound.values(), *numbers)
    return [base for text in texts for base in spellings(language.upper(text), language)]


def likely_kinds(grammar: Grammar) -> Iterator[StemKind]:
    for base, (rule, _) in product(likely_stems(grammar), stem_rules(grammar)):
        lemma = base + grammar.description.citation(rule.stem_class)
        # A fault is reported when one of the user's words meets it.
        with suppress(InputError):
            if rule.pattern.search(base):
                shapes = grammar.alternator.shapes(Stem(lemma, rule.stem_class, rule.words))
                yield from (shape.kind for shape in shapes)


def write_rewrites(
    grammar: Description, cells: Cells, patterns: PatternCompiler
) -> tuple[int, int]:
    """The lists of the ``rewrite`` lines and of the ``fold`` lines."""

    def write(source: str, changes: dict[str, str], is_final: bool) -> int:
        pairs = (layout.Change(*map(cells.text, pair)) for pair in changes.items())
        program = patterns.program(source, is_located=True)
        return cells.record(
            layout.Rewrite(program, cells.listed(map(cells.record, pairs)), is_final)
        )

    rewrites = (write(r.pattern.source, r.changes, r.endings is not None) for r in grammar.rewrites)
    folds = (write(re.escape(old), {old: new}, False) for old, new in grammar.folds.items())
    return cells.listed(rewrites), cells.listed(folds)


def rewrite_bits(numbers: Iterable[int]) -> int:
    return sum(1 << number for number in numbers if number < layout.MOST_REWRITES)


def property_letters(grammar: Grammar) -> dict[int, int]:
    """The keys of the letters that set each property, with a number for the value that they set."""
    found: dict[int, int] = {}
    for slot, values in enumerate(grammar.description.properties.values()):
        # Where two values list a letter, the first has it.
        for number, letters in reversed(list(enumerate(values.values(), layout.UNLISTED + 1))):
            for letter in letters:
                start = layout.mixed(layout.LETTER_KEY, slot)
                for cut in range(1, len(letter)):
                    found.setdefault(text_key(start, letter[:cut]), layout.UNFINISHED)
                found[text_key(start, letter)] = number
    return found
