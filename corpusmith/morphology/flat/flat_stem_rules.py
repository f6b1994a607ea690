"""Flattens what guessing needs: ``guess``, ``accept``, ``classify`` and ``rewrite`` lines."""

from collections.abc import Iterable

from corpusmith.morphology.flat import layout
from corpusmith.morphology.flat.cells import Cells, text_key
from corpusmith.morphology.flat.pattern_programs import PatternCompiler
from corpusmith.morphology.grammar.ast import Rewrite, StemRule
from corpusmith.morphology.grammar.engine import Grammar
from corpusmith.morphology.grammar.guesser import Guesser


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


def write_rewrite(rewrite: Rewrite, cells: Cells, patterns: PatternCompiler) -> int:
    changes = cells.listed(
        cells.record(layout.Change(cells.text(old), cells.text(new)))
        for old, new in rewrite.changes.items()
    )
    program = patterns.program(rewrite.pattern.source)
    return cells.record(layout.Rewrite(program, changes, rewrite.endings is not None))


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
