"""A CoNLL-U sentence's lines as corpus positions, and back again with nothing lost.

A position is one row, whose head counts positions, and the lines that ``text.conllu_lines`` keeps
for it. A divided token has the lemma and tags of its main part, and the relation of its highest.
Where the row has since been corrected, tagged or parsed anew, it goes before the kept lines.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

from corpusmith.core.document import MISSING
from corpusmith.core.written_tokens import Unit, main_part
from corpusmith.text.conllu import ConlluRow
from corpusmith.text.conllu_lines import words_among
from corpusmith.text.trees import depths, highest

NO_SPACE = "SpaceAfter=No"
STANDARD_COLUMNS = ConlluRow._fields[2:-1]
"""Those from LEMMA to DEPS."""

_MISC_KEYS = {key.lower(): key for key in ("Gloss", "Lang", "LTranslit", "Ref", "Translit")}


class Position(NamedTuple):
    """One token of the corpus."""

    row: ConlluRow
    lines: Sequence[ConlluRow] = ()


class Range(NamedTuple):
    """A multiword token whose words are the positions ``start`` up to ``end`` of their sentence."""

    start: int
    end: int
    row: ConlluRow


def as_positions(rows: Sequence[ConlluRow], unit: Unit) -> tuple[list[Position], list[Range]]:
    """There are ranges only where the positions are words."""
    if all(row.id == str(number) for number, row in enumerate(rows, 1)):
        return list(map(Position, rows)), []
    groups, ranges = _by_token(rows), []
    if unit == "words":
        tokens, groups = groups, []
        for token in tokens:
            own = _by_token([row for row in token if "-" not in row.id])
            if len(own) > 1:
                span = next(row for row in token if "-" in row.id)
                ranges.append(Range(len(groups), len(groups) + len(own), span))
            groups += own
    return _folded(groups), ranges


def _by_token(rows: Sequence[ConlluRow]) -> list[list[ConlluRow]]:
    """Each written token's lines. An empty node goes with the token before it, if there is one."""
    groups: list[list[ConlluRow]] = [[]]
    has_token, covered = False, 0
    for row in rows:
        if "-" in row.id or (row.id.isdigit() and int(row.id) > covered):
            groups += [[]] * has_token
            has_token = True
            covered = int(row.id.partition("-")[2] or 0)
        groups[-1].append(row)
    return [_with_a_word(group) for group in groups if has_token]


def _with_a_word(group: list[ConlluRow]) -> list[ConlluRow]:
    """A range with no words is taken for one."""
    if words_among(group):
        return group
    return [row._replace(id=row.id.partition("-")[0]) for row in group]


def _folded(groups: list[list[ConlluRow]]) -> list[Position]:
    words = list(map(words_among, groups))
    numbers = {word.id: str(number) for number, own in enumerate(words, 1) for word in own}
    mains = [own[main_part([word.upos for word in own])] for own in words]
    lesser = numbers.keys() - {main.id for main in mains}
    positions = []
    for group, main, top in zip(groups, mains, _highest_parts(words), strict=True):
        span = next((row for row in group if "-" in row.id), None)
        head = numbers.get(top.head, top.head)
        row = main._replace(head=head, deprel=top.deprel, deps=top.deps)
        if span:
            row = row._replace(form=span.form, misc=span.misc)
            bare = span._replace(form=MISSING, misc=MISSING)
            lines = [bare if each is span else each for each in group]
        elif len(group) > 1 or main.head in lesser:
            bare = ConlluRow(main.id, MISSING, head=main.head)
            lines = [bare if each is main else each for each in group]
        else:
            lines = []
        positions.append(Position(row, lines))
    return positions


def _highest_parts(words: Sequence[Sequence[ConlluRow]]) -> list[ConlluRow]:
    flat = list(chain.from_iterable(words))
    places = {word.id: place for place, word in enumerate(flat)}
    # A word with no known head counts as a root.
    levels = depths([places.get(word.head, -1) + 1 for word in flat])
    bounds = pairwise(accumulate(map(len, words), initial=0))
    return [flat[highest(range(start, end), levels)] for start, end in bounds]


def as_lines(positions: Sequence[Position]) -> Iterator[list[ConlluRow]]:
    """The lines of each position of a sentence."""
    kept = [words_among(lines) or [row] for row, lines in positions]
    firsts = list(accumulate(map(len, kept), initial=1))
    mains = [main_part([word.upos for word in own]) for own in kept]
    main_of = {str(at + 1): str(firsts[at] + main) for at, main in enumerate(mains)}
    words = [
        _words(position, firsts[at], mains[at], main_of) for at, position in enumerate(positions)
    ]
    if not _has_tree_of(words, positions):
        for (row, _), own, main in zip(positions, words, mains, strict=True):
            own[:] = _attached(own, main, main_of.get(row.head, row.head), row.deprel)
    for (row, lines), own in zip(positions, words, strict=True):
        yield list(_in_place(lines, row, own)) if lines else own


def _in_place(
    lines: Sequence[ConlluRow], row: ConlluRow, words: list[ConlluRow]
) -> Iterator[ConlluRow]:
    remaining = iter(words)
    for line in lines:
        if "-" in line.id:
            yield line._replace(id=f"{words[0].id}-{words[-1].id}", form=row.form, misc=row.misc)
        else:
            yield next(remaining) if line.id.isdigit() else line


def _words(position: Position, first: int, main: int, main_of: dict[str, str]) -> list[ConlluRow]:
    row, lines = position
    words = words_among(lines)
    if not any("-" in line.id for line in lines) and len(words) < 2:
        head = words[0].head if words else main_of.get(row.head, row.head)
        return [row._replace(id=str(first), head=head)]
    words[main] = words[main]._replace(
        lemma=row.lemma, upos=row.upos, xpos=row.xpos, feats=row.feats
    )
    return [word._replace(id=str(number)) for number, word in enumerate(words, first)]


def _has_tree_of(words: list[list[ConlluRow]], positions: Sequence[Position]) -> bool:
    numbers = {word.id: str(number) for number, own in enumerate(words, 1) for word in own}
    return all(
        (numbers.get(top.head, top.head), top.deprel) == (row.head, row.deprel)
        for top, (row, _) in zip(_highest_parts(words), positions, strict=True)
    )


def _attached(words: list[ConlluRow], main: int, head: str, deprel: str) -> Iterator[ConlluRow]:
    """A token's words in a new tree: the main part has its relation, and holds the others."""
    for at, word in enumerate(words):
        if at == main or head == MISSING:
            yield word._replace(head=head, deprel=deprel)
        elif word.head == words[main].id:
            yield word
        else:
            yield word._replace(head=words[main].id, deprel="dep")


def misc_key(column: str, columns: Collection[str]) -> str:
    """The key of a token attribute in MISC: as Universal Dependencies spells it, if it has one."""
    key = _MISC_KEYS.get(column, column)
    return column if key in columns else key


def stored_misc(cell: str) -> str:
    """A MISC cell without ``SpaceAfter=No``, unless that has a place which could not be guessed."""
    if NO_SPACE not in (items := cell.split("|")):
        return cell
    rest = "|".join(item for item in items if item != NO_SPACE) or MISSING
    return rest if misc_cell(rest, is_glued=True) == cell else cell


def misc_cell(stored: str, is_glued: bool) -> str:
    """Among items in alphabetical order ``SpaceAfter=No`` takes its place; else it goes last."""
    items = [] if stored == MISSING else stored.split("|")
    if not is_glued:
        items = [item for item in items if item != NO_SPACE]
    elif NO_SPACE not in items:
        is_sorted = items == sorted(items, key=str.lower)
        items = sorted([*items, NO_SPACE], key=str.lower) if is_sorted else [*items, NO_SPACE]
    return "|".join(items) or MISSING
