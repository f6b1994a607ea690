"""How to word a query for CWB or Sketch Engine, wherever the same words would find other hits.

The list is made for one vertical, with its names and depths. It stands in the registry file, so
that it reaches whoever indexes the corpus. Each entry was tried in CWB 3.4.33 or Manatee 2.225.8.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from corpusmith.corpora.writers.vertical_dialects import CWB, SKETCH, Dialect
from corpusmith.corpora.writers.vertical_names import Structure, VerticalNames


class Rewording(NamedTuple):
    """A query or a part of one, in which ``X`` stands for any value and ``QUERY`` for any query."""

    here: str
    there: str
    """Empty if nothing there says the same."""
    difference: str = ""
    """What still differs."""


def rewordings(dialect: Dialect, names: VerticalNames, events: Collection[str]) -> list[Rewording]:
    """``events`` are the structures with spans of no width, by their names in the corpus."""
    if dialect is CWB:
        return list(_for_cwb(names, events))
    return list(_for_sketch(names, events)) if dialect is SKETCH else []


def as_comments(found: Collection[Rewording], program: str) -> Iterator[str]:
    if found:
        yield "#"
        yield f"# To get Corpusmith's hits in {program}, reword these queries:"
    for here, there, difference in found:
        remark = f"  ({difference})" if difference else ""
        yield f"# - {here}  =>  {there or 'no such query'}{remark}"


def _for_cwb(names: VerticalNames, events: Collection[str]) -> Iterator[Rewording]:
    yield Rewording("QUERY", "QUERY within text")
    for given, structure in {"text": names.text, **names.structures}.items():
        tags = _by_depth(structure.name, structure)
        if structure.depth:
            yield Rewording(f"<{given}>", _any_of([f"<{tag}>" for tag in tags]))
        if given in events:
            before = _any_of([f"<{tag}>" for tag in tags])
            yield Rewording(f"</{given}>", before, "for spans with no words; none ends a text")
            yield Rewording(f"[] within {given}", "", "the token after an empty span is in it")
        elif structure.depth:
            yield Rewording(f"</{given}>", _any_of([f"</{tag}>" for tag in tags]))
        yield from _cwb_attribute(given, structure, is_event=given in events)
    if "feats" in names.columns:
        yield Rewording('[feats="X"]', r'[feats="\|(X)\|"]', "or use contains")
        yield Rewording('[feats="_"]', r'[feats="\|"]')


def _cwb_attribute(given: str, structure: Structure, is_event: bool) -> Iterator[Rewording]:
    """The first attribute serves as an example for all."""
    attribute = next(iter(structure.layered or structure.attributes), None)
    if attribute is None:
        return
    if structure.layered:
        layers = structure.layers.items()
        places = sorted(name for (of, level), name in layers if of == attribute and level)
    else:
        places = _by_depth(f"{structure.name}_{structure.attributes[attribute]}", structure)
    tag = f'<{given} {attribute}="X"'
    yield Rewording(f"{tag}>", _any_of([f'<{place}="X">' for place in places]))
    if not is_event:
        condition = " | ".join(f'match.{place}="X"' for place in places)
        difference = "only the first token is tested" if structure.depth else ""
        there = f"QUERY :: {condition} within {structure.name}"
        yield Rewording(f"QUERY within {tag}/>", there, difference)


def _by_depth(name: str, structure: Structure) -> list[str]:
    return [f"{name}{level or ''}" for level in range(structure.depth + 1)]


def _any_of(tags: list[str]) -> str:
    return tags[0] if len(tags) == 1 else f"({' | '.join(tags)})"


def _for_sketch(names: VerticalNames, events: Collection[str]) -> Iterator[Rewording]:
    yield Rewording("QUERY", "QUERY within <text/>")
    yield Rewording("QUERY within s", "QUERY within <s/>")
    yield Rewording('"X"%c', '"(?i)X"')
    yield Rewording("[]{0,3}, []? or []+", "the same", "overlapping matches are all kept")
    if "feats" in names.columns:
        yield Rewording('[feats contains "X"]', r'[feats="(.*\|)?(X)(\|.*)?"]')
    for given, structure in names.structures.items():
        if given in events:
            difference = "an empty span at a text's edge is found from the neighbouring text too"
            yield Rewording(f"<{given}>", f"<{structure.name}>", difference)
        if structure.depth:
            difference = "where several spans end in one place, a hit may be repeated or missed"
            yield Rewording(f"</{given}>", f"</{structure.name}>", difference)
