"""The names of attributes and structures that an audience may know of.

Even a name can tell of a text, so visitors learn only of those that the texts they see have.
"""

from collections.abc import Iterator, Sequence

from corpusmith.core.document import MISSING
from corpusmith.core.view import Audience, View
from corpusmith.query.cqp.catalogue import Catalogue
from corpusmith.query.cqp.syntax import DIVISION, TEXT, TURN
from corpusmith.query.folding import Folding
from corpusmith.query.index.column import Column
from corpusmith.query.positions import Ints
from corpusmith.query.visible.segment import VisibleSegment

_USUAL = ("word", "lemma", "upos", "xpos", "feats", "morphs", "orig")
_TOKENS_AT_ONCE = 1 << 17


def catalogue_of(segments: Sequence[VisibleSegment], view: View, folding: Folding) -> Catalogue:
    found = {"word"}
    structures: dict[str, set[str]] = {}
    for visible in segments:
        is_all = view.audience is Audience.OWNER
        found.update(visible.segment.attributes if is_all else _attributes(visible))
        own = visible.segment.structures.items() if is_all else _structures(visible)
        for structure, names in own:
            structures.setdefault(structure, set()).update(names)
    for structure in structures.keys() & {DIVISION, TURN}:
        structures[structure].update(view.field_names(structure))
    return Catalogue(
        [name for name in _USUAL if name in found] + sorted(found - set(_USUAL)),
        {TEXT: list(view.field_names(TEXT))}
        | {name: sorted(structures[name]) for name in sorted(structures)},
        folding,
    )


def _attributes(visible: VisibleSegment) -> Iterator[str]:
    for name in visible.segment.attributes:
        column = visible.segment.column(name)
        batches = visible.texts.batches(_TOKENS_AT_ONCE)
        if any(_has_value(column, column.ids_at(texts.tokens()), MISSING) for texts in batches):
            bounds = visible.segment.bounds[:-1], visible.text_ends
            if _may_name(visible, name, column, MISSING, *bounds):
                yield name


def _structures(visible: VisibleSegment) -> Iterator[tuple[str, Sequence[str]]]:
    segment = visible.segment
    for structure, names in segment.structures.items():
        spans = visible.spans(structure)
        if len(spans.regions):
            columns = {name: segment.span_column(structure, name) for name in names}
            shown = []
            for name, stored in columns.items():
                column = Column.of_ids(stored.lexicon, stored.ids[spans.stored])
                if _has_value(column, column.ids, "") and _may_name(
                    visible, name, column, "", spans.firsts[:-1], spans.firsts[1:]
                ):
                    shown.append(name)
            yield structure, shown


def _may_name(
    visible: VisibleSegment, name: str, column: Column, blank: str, starts: Ints, ends: Ints
) -> bool:
    """Whether some text has a value, and protects nobody whom the attribute is called after."""
    blanks = column.lexicon.equal(blank)
    return any(
        (not len(blanks) or (column.ids_in(starts[row], ends[row]) != blanks[0]).any())
        and not visible.view.hides_name(int(visible.segment.texts[row]), name)
        for row in (ends > starts).nonzero()[0]
    )


def _has_value(column: Column, ids: Ints, blank: str) -> bool:
    blanks = column.lexicon.equal(blank)
    return bool((ids != blanks[0]).any()) if len(blanks) else len(ids) > 0
