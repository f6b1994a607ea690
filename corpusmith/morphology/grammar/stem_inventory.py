"""Gathering a grammar's stems: its own, those that it imports, and the user's lists."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from pathlib import Path

from corpusmith.morphology.grammar.ast import Description, Import, StemRule
from corpusmith.morphology.grammar.clauses import Place, holds
from corpusmith.morphology.grammar.parser import SKIP
from corpusmith.morphology.grammar.stems import Stem, placed_stems
from corpusmith.text.decoding import read_lines

_SLOT = re.compile(r"\{(\w+)\}")


def all_stems(grammar: Description, lists: Sequence[Path]) -> Iterator[tuple[Stem, Place]]:
    """A stem in the grammar replaces imported ones with the same lemma and part of speech."""
    yield from grammar.stems
    own = {(stem.lemma, stem.upos) for stem, _ in grammar.stems}
    seen: set[Stem] = set()
    for source in (*grammar.imports, *(Import(path, ()) for path in lists)):
        entries = _bracketed(grammar, source) if source.rules else placed_stems(source.path)
        for stem, place in entries:
            # The user's own lists may add an irregular stem to one of the grammar's lemmas.
            is_added = stem.marks and not source.rules
            if stem not in seen and (is_added or (stem.lemma, stem.upos) not in own):
                seen.add(stem)
                yield stem, place


def _bracketed(grammar: Description, source: Import) -> Iterator[tuple[Stem, Place]]:
    """Read a dictionary in Zemberek's format: ``kalp [P:Noun; A:Voicing, InverseHarmony]``."""
    plans: dict[str, list[tuple[StemRule, tuple[str, ...]]]] = {}
    file = str(source.path)
    for number, line in enumerate(read_lines(source.path), 1):
        word, _, notes = line.partition("[")
        word = grammar.fold(word.strip())
        if not word or word.startswith("#"):
            continue
        if notes not in plans:
            plans[notes] = _plan(source.rules, grammar.fold(notes))
        for rule, marks in plans[notes]:
            if found := rule.pattern.search(word):
                if rule.stem_class != SKIP:
                    lemma = found[1] if found.lastindex and found[1] else word
                    yield Stem(lemma, rule.stem_class, marks), Place(file, number)
                if "also" not in rule.clauses.flags:
                    break


def _plan(rules: Sequence[StemRule], notes: str) -> list[tuple[StemRule, tuple[str, ...]]]:
    """The rules that fit an entry's notes, each with the marks that it gives."""
    pairs = (note.partition(":") for note in "".join(notes.split()).rstrip("]").split(";"))
    fields = {key: value for key, _, value in pairs if value}
    tags = {tag for key in ("P", "A") for tag in fields.get(key, "").split(",") if tag}
    plan = []
    for rule in rules:
        if holds(rule.clauses.tests, tags):
            effects = takewhile(lambda word: word not in ("if", "also"), rule.words)
            filled = [
                _SLOT.sub(lambda slot: fields[slot[1]].replace("-", ""), word)
                for word in effects
                if fields.keys() >= set(_SLOT.findall(word))
            ]
            plan.append((rule, (*(f"+{tag}" for tag in sorted(tags)), *filled)))
    return plan
