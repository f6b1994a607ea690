"""Translating one sentence by the grammar: lexicalisation, parsing, generation and ranking."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from corpusmith.core.errors import LimitError
from corpusmith.parallel.translation.grammar.dominance import Solved
from corpusmith.parallel.translation.grammar.generation import generate
from corpusmith.parallel.translation.grammar.multigraph import Graph, multigraph
from corpusmith.parallel.translation.grammar.parsing import Parse, parse
from corpusmith.parallel.translation.grammar.precedence import linearise
from corpusmith.parallel.translation.grammar.solver import Budget
from corpusmith.parallel.translation.lexicon.entries import Features, Reading, unify
from corpusmith.parallel.translation.lexicon.lexicon import Lexicon

LONGEST_SENTENCE = 25
"""In words."""
MOST_TRANSLATIONS = 24
_MOST_PARSES = 100
_MOST_GENERATED = 200


class NotCoveredError(Exception):
    """The grammar has no translation. The message says why, as a clause."""


@dataclass(frozen=True)
class DraftReading:
    """A translation, and the graphs that give it."""

    text: str
    graphs: tuple[Graph, ...]


def translate_sentence(source: Lexicon, target: Lexicon, sentence: str) -> list[DraftReading]:
    """The translations, the cheapest first. There is at least one, or NotCoveredError."""
    for lexicon in (source, target):
        if lexicon.is_empty:
            raise NotCoveredError(f"there is no lexicon for {lexicon.language.name}")
    words = source.orthography.words(sentence)
    mark = words.pop() if words and words[-1] in source.ends else ""
    if len(words) > LONGEST_SENTENCE:
        raise NotCoveredError(f"the grammar takes at most {LONGEST_SENTENCE} words")
    readings = _lexicalise(source, words)
    budget = Budget()
    found: list[tuple[Parse, list[Solved]]] = []
    try:
        root, parses = _parses(source, readings, mark, budget)
        end, its_root = _matching_end(target, root)
        for solution in _generated(target, parses, its_root, budget):
            found.append(solution)
    except LimitError as error:
        # The cheapest come first, so those found so far are worth giving.
        if not found:
            raise NotCoveredError(str(error)) from None
    if not found:
        raise NotCoveredError(_why_not_generated(target, parses[0]))
    renderings: dict[str, DraftReading] = {}
    for analysis, nodes in sorted(found, key=lambda each: _rank(target, *each)):
        words = [nodes[at].reading.text for at in linearise(nodes)]
        text = target.orthography.write([*words, end] if mark and end else words)
        if text not in renderings and len(renderings) < MOST_TRANSLATIONS:
            names = source.language.name, target.language.name
            renderings[text] = DraftReading(
                text, multigraph(analysis, nodes, *names, source.features)
            )
    return list(renderings.values())


def _lexicalise(lexicon: Lexicon, words: Sequence[str]) -> list[list[Reading]]:
    """The readings of each word. A lemma of several words is one node, and the longest wins."""
    nodes, unknown, start = [], [], 0
    while start < len(words):
        for end in range(min(start + lexicon.longest_lemma, len(words)), start, -1):
            if readings := lexicon.analyse(" ".join(words[start:end])):
                nodes.append(readings)
                break
        else:
            unknown.append(words[start])
        start = end
    if unknown:
        raise NotCoveredError(f"the {lexicon.language.name} lexicon lacks {_quoted(unknown)}")
    return nodes


def _parses(
    lexicon: Lexicon, readings: Sequence[Sequence[Reading]], mark: str, budget: Budget
) -> tuple[Features, list[Parse]]:
    """Without a final mark, a sentence is of the first kind as which it can be parsed."""
    for root in [lexicon.ends[mark]] if mark else list(lexicon.ends.values()) or [{}]:
        if parses := list(islice(parse(lexicon, readings, root, budget), _MOST_PARSES)):
            return root, sorted(parses, key=lambda each: each.cost)
    raise NotCoveredError(
        f"its words are known, but the {lexicon.language.name} grammar has no parse"
    )


def _matching_end(lexicon: Lexicon, root: Features) -> tuple[str, Features]:
    ends = ((mark, own) for mark, own in lexicon.ends.items() if unify(root, own) is not None)
    return next(ends, ("", {}))


def _generated(
    lexicon: Lexicon, parses: Sequence[Parse], root: Features, budget: Budget
) -> Iterator[tuple[Parse, list[Solved]]]:
    """Parses with the same semantics are generated once, and dearer ones only while needed."""
    seen, count = [], 0
    for analysis in parses:
        if analysis.concepts not in seen and count < _MOST_GENERATED:
            seen.append(analysis.concepts)
            for nodes in islice(generate(lexicon, analysis, root, budget), _MOST_GENERATED):
                count += 1
                yield analysis, nodes


def _rank(lexicon: Lexicon, analysis: Parse, nodes: Sequence[Solved]) -> tuple[float, int]:
    cost = analysis.cost + sum(node.reading.cost for node in nodes)
    return round(cost, 6), sum(lexicon.markedness(node.features) for node in nodes)


def _why_not_generated(lexicon: Lexicon, analysis: Parse) -> str:
    name = lexicon.language.name
    lacking = [
        analysis.nodes[at].reading.word.lemma
        for at, concept in analysis.concepts.items()
        if not lexicon.words_meaning(concept.meanings)
    ]
    if lacking:
        return f"no {name} word is linked to {_quoted(lacking)}"
    return f"it has a parse, but the {name} grammar cannot express it"


def _quoted(words: Sequence[str]) -> str:
    return ", ".join(f'"{word[:40]}"' for word in dict.fromkeys(words))
