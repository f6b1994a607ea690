"""Why a word fails: how far the grammar gets with it, and what stops it there."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from corpusmith.morphology.grammar.alternation import StemKind
from corpusmith.morphology.grammar.clauses import Gate
from corpusmith.morphology.grammar.engine import Grammar
from corpusmith.morphology.grammar.network import MOST_STEPS, Node, PrefixPath, Steps
from corpusmith.morphology.grammar.unification import AnalysisBuilder, ClashError

_MOST_ATTEMPTS = 2
_MOST_EXPECTED = 12


@dataclass(frozen=True)
class Attempt:
    matched: str
    """The glossed morphs that were found."""
    rest: str
    reason: str


class _Partial(NamedTuple):
    end: int
    prefix_path: PrefixPath
    kind: StemKind
    stem: str
    steps: Steps
    node: Node

    @property
    def last(self) -> str:
        return next((step.text for step in reversed(self.steps) if step.text), self.stem)


def explanation(grammar: Grammar, word: str) -> Iterator[str]:
    """Lines for the grammar's author."""
    if readings := grammar.lookup(word):
        yield f'"{word}" is analysed:'
        yield from (f"  {' '.join(reading[:4])}" for reading in readings)
        return
    attempts = _attempts(grammar, word)
    yield f'"{word}" is not analysed.' + ("" if attempts else " No known stem starts it.")
    for attempt in attempts:
        yield f"  {attempt.matched}, then " + (f'"{attempt.rest}":' if attempt.rest else "the end:")
        yield f"    {attempt.reason}"
    if stems := grammar.candidates(word)[:3]:
        names = dict.fromkeys(f"{stem.lemma} {stem.stem_class}" for stem in stems)
        yield f"It would be analysed with one of the stems: {', '.join(names)}."


def _attempts(grammar: Grammar, word: str) -> list[Attempt]:
    """Those with a definite fault, the simplest first; or else the one that got furthest."""
    faulty, stuck = [], []
    for text in grammar.spellings(word):
        partials = islice(_partials(grammar, text), MOST_STEPS)
        live = grammar.network.tables.match(text).live
        for partial in sorted(partials, key=lambda each: (-len(each.stem), -each.end))[:200]:
            rest = text[partial.end :]
            faults = (
                _misspelled(grammar, partial, rest, live) if rest else _at_end(grammar, partial)
            )
            if reason := next(faults, None):
                faulty.append(Attempt(_glossed(partial), rest, reason))
            else:
                stuck.append(Attempt(_glossed(partial), rest, _expected(grammar, partial)))
    faulty.sort(key=lambda attempt: attempt.matched.count("+"))
    return list(dict.fromkeys(faulty))[:_MOST_ATTEMPTS] or stuck[:1]


def _partials(grammar: Grammar, text: str) -> Iterator[_Partial]:
    network, index = grammar.network, grammar.index
    waiting = [
        _Partial(
            end,
            prefix_path,
            kind,
            text[start:end],
            (),
            network.node(prefix_path.arc.target, kind.context),
        )
        for start, prefix_paths in network.prefix_paths(text)
        for end in range(start + 1, len(text) + 1)
        for kind in (index.kinds[entry.kind] for entry in index.entries.get(text[start:end], ()))
        for prefix_path in prefix_paths.get(kind.stem_class, ())
        if grammar.matcher.fits(prefix_path, kind, text[start:end])
    ]
    while waiting:
        yield (partial := waiting.pop())
        for end in range(partial.end + 1, len(text) + 1):
            if (affix := text[partial.end : end]) in network.tables.arcs:
                waiting += (
                    partial._replace(end=end, steps=partial.steps + steps, node=node)
                    for steps, node in network.moves(partial.node, affix)
                )


def _misspelled(grammar: Grammar, partial: _Partial, rest: str, live: list[int]) -> Iterator[str]:
    """Suffixes that would finish the word, if they had this shape here."""
    network = grammar.network
    for length in range(len(rest), 0, -1):
        text, alive = rest[:length], live[partial.end + length]
        arcs = [
            a for a in network.tables.arcs.get(text, ()) if alive & network.tables.bits[a.target]
        ]
        if arcs and network.moves(partial.node, text):
            return
        for _, node in network.closure(partial.node) if arcs else ():
            for arc in (arc for arc in arcs if arc.source == node.state):
                here = [each for each, *_ in network.phonology.realise(arc, node.context) if each]
                if text in here:
                    yield f'"{partial.last}" {_gate(node.context.gate)}'
                elif near := get_close_matches(text, here, 1, 0):
                    place = arc.place._replace(file=Path(arc.place.file).name)
                    where = "; ".join(filter(None, (" ".join(node.context.properties), str(place))))
                    yield f'{arc.gloss} is "{near[0]}" here, not "{text}" ({where})'


def _at_end(grammar: Grammar, partial: _Partial) -> Iterator[str]:
    network, builder = grammar.network, AnalysisBuilder(grammar.description)
    for steps in network.exits(partial.node):
        try:
            builder.template(partial.prefix_path, partial.kind.features, partial.steps + steps)
        except ClashError as clash:
            yield f"the morphs disagree: {clash}"
    if not network.phonology.passes(gate := partial.node.context.gate, "", ""):
        yield f'"{partial.last}" {_gate(gate)}'


def _gate(gate: Gate) -> str:
    terms = (f"{'only' if wanted else 'never'} stands before {trigger}" for trigger, wanted in gate)
    return " and ".join(dict.fromkeys(terms))


def _expected(grammar: Grammar, partial: _Partial) -> str:
    network = grammar.network
    options = [
        f"{step.text}/{arc.gloss}".rstrip("/")
        for _, node in network.closure(partial.node)
        for arc in grammar.description.states[node.state]
        for step, _ in network.follow(arc, node)
        if step.text
    ]
    options = list(dict.fromkeys(options))
    if not options:
        return f'nothing may follow in the state "{partial.node.state}"'
    more = ", ..." if len(options) > _MOST_EXPECTED else ""
    shown = ", ".join(options[:_MOST_EXPECTED])
    return f'the state "{partial.node.state}" goes on with {shown}{more}'


def _glossed(partial: _Partial) -> str:
    stem = f"{partial.stem}/{partial.kind.stem_class.partition('.')[0]}"
    before, after = (
        [f"{step.text}/{step.arc.gloss}".rstrip("/") for step in steps if step.text]
        for steps in (partial.prefix_path.steps, partial.steps)
    )
    return "+".join([*before, stem, *after])
