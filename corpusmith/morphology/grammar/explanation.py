"""Why a word fails: how far the grammar gets with it, and what stops it there."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import combinations, islice
from pathlib import Path
from typing import NamedTuple

from corpusmith.morphology.grammar.alternation import StemKind
from corpusmith.morphology.grammar.clauses import Gate
from corpusmith.morphology.grammar.engine import Grammar
from corpusmith.morphology.grammar.network import MOST_STEPS, Budget, Node, PrefixPath, Steps
from corpusmith.morphology.grammar.reduplication import Base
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
    base: Base
    steps: Steps
    node: Node

    @property
    def last(self) -> str:
        return next((step.text for step in reversed(self.steps) if step.text), self.base.stem)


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
        for partial in sorted(partials, key=lambda each: (-len(each.base.stem), -each.end))[:200]:
            rest = text[partial.end :]
            faults = (
                _misspelled(grammar, partial, rest, live) if rest else _at_end(grammar, partial)
            )
            if reason := next(faults, None):
                faulty.append(Attempt(_glossed(partial), rest, reason))
            else:
                stuck.append(Attempt(_glossed(partial), rest, _expected(grammar, partial)))
        if not (faulty or stuck):
            faulty += _before_stem(grammar, text)
    faulty.sort(key=lambda attempt: attempt.matched.count("+"))
    return list(dict.fromkeys(faulty))[:_MOST_ATTEMPTS] or stuck[:1]


def _partials(grammar: Grammar, text: str) -> Iterator[_Partial]:
    """Each known stem that prefixes lead to, with each run of suffixes that the word has next."""
    reduplicator, budget = grammar.matcher.reduplicator, Budget(10 * MOST_STEPS)
    for start, end, kind, base in _stems_in(grammar, text):
        for path in reduplicator.prefix_paths(text[:start], kind.stem_class, base, budget):
            if grammar.matcher.fits(path, kind, base.stem):
                after_stem = grammar.network.node(path.arc.target, kind.context)
                for steps, node, at in reduplicator.walk(after_stem, text, end, base, budget):
                    yield _Partial(at, path, kind, base._replace(word=text[:at]), steps, node)


def _stems_in(grammar: Grammar, text: str) -> Iterator[tuple[int, int, StemKind, Base]]:
    index = grammar.index
    for start, end in combinations(range(len(text) + 1), 2):
        for entry in reversed(index.entries.get(stem := text[start:end], ())):
            kind = index.kinds[entry.kind]
            base = grammar.matcher.reduplicator.base(stem, entry.lemma, kind.stem_class)
            yield start, end, kind, base


def _before_stem(grammar: Grammar, text: str) -> Iterator[Attempt]:
    """Why the longest known stems inside the word cannot follow what stands before them."""
    network, reduplicator = grammar.network, grammar.matcher.reduplicator
    budget = Budget(MOST_STEPS)
    stems = sorted(_stems_in(grammar, text), key=lambda each: each[0] - each[1])
    for start, _, kind, base in stems[:_MOST_EXPECTED]:
        prefixes = text[:start]
        paths = list(reduplicator.prefix_paths(prefixes, kind.stem_class, base, budget))
        for path in paths if prefixes else ():
            if reason := _misfit(grammar, path, kind, base.stem):
                yield Attempt("+".join(_morphs(path.steps)), text[start:], reason)
        if paths:
            continue
        for steps, node, at in reduplicator.walk(network.start, prefixes, 0, base, budget):
            rest = prefixes[at:]
            for copy in (more[-1] for more, _ in reduplicator.moves(node, base)):
                if copy.text != rest and get_close_matches(rest, [copy.text], 1, 0.5):
                    reason = f'{copy.arc.gloss} is "{copy.text}" before "{base.stem}", not "{rest}"'
                    yield Attempt("+".join(_morphs(steps)) or "the start", text[at:], reason)


def _misfit(grammar: Grammar, path: PrefixPath, kind: StemKind, stem: str) -> str:
    """Why a stem cannot follow its prefixes, if a gate is the cause."""
    passes, (gloss, prefix) = grammar.network.phonology.passes, path.last_prefix
    upos = kind.stem_class.partition(".")[0]
    if closed := tuple(term for term in path.gate if not passes((term,), upos, stem)):
        return f'"{prefix}" {_gate(closed)}'
    closed = tuple(term for term in kind.after if not passes((term,), gloss, prefix, ending=True))
    return f'"{stem}" {_gate(closed, "after")}' if closed else ""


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


def _gate(gate: Gate, side: str = "before") -> str:
    terms = (f"{'only' if wanted else 'never'} stands {side} {trigger}" for trigger, wanted in gate)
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
    copies = grammar.matcher.reduplicator.moves(partial.node, partial.base)
    options = list(dict.fromkeys([*(_morphs(steps)[-1] for steps, _ in copies), *options]))
    if not options:
        return f'nothing may follow in the state "{partial.node.state}"'
    more = ", ..." if len(options) > _MOST_EXPECTED else ""
    shown = ", ".join(options[:_MOST_EXPECTED])
    return f'the state "{partial.node.state}" goes on with {shown}{more}'


def _morphs(steps: Steps) -> list[str]:
    return [f"{step.text}/{step.arc.gloss}".rstrip("/") for step in steps if step.text]


def _glossed(partial: _Partial) -> str:
    stem = f"{partial.base.stem}/{partial.kind.stem_class.partition('.')[0]}"
    return "+".join([*_morphs(partial.prefix_path.steps), stem, *_morphs(partial.steps)])
