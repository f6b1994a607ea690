"""Proposes the beads of two tokenised texts, in the layout of ``storage.alignments``.

Texts that came aligned keep their numbered segments. Bibles are aligned by the references of their
verses, where a verse such as 1:2-3 joins the verses that it covers. Annotated texts whose sentences
correspond one to one stay so. Any others go to the sentence aligner.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from corpusmith.core.document import SEGMENT, Document, Span
from corpusmith.parallel.lengths import are_in_step
from corpusmith.storage.alignments import CERTAIN, Rows, rows_of

AS_GIVEN, BY_VERSE, BY_SENTENCE, UNRELATED = "as given", "by verse", "by sentence", "unrelated"

_VERSE = "verse"
_REFERENCE = re.compile(r"(.*:)(\d{1,3})[^\W\d]?(?:[-–,](\d{1,3})[^\W\d]?)?")


@dataclass(frozen=True, eq=False)
class Proposal:
    """Beads, and the method that made them. Texts that seem unrelated have none."""

    method: str
    beads: Rows


def propose(
    original: Document,
    translation: Document,
    *,
    came_aligned: bool = False,
    came_annotated: bool = False,
    is_forced: bool = False,
) -> Proposal:
    """With ``is_forced``, texts are aligned by sentence whatever they are like."""
    texts = original, translation
    if came_aligned:
        return Proposal(AS_GIVEN, _by_keys(texts, SEGMENT, _numbers))
    if not is_forced and len(beads := _by_keys(texts, _VERSE, _verses)):
        return Proposal(BY_VERSE, beads)
    ours, theirs = (list(text.sentences()) for text in texts)
    lines = [
        [text.text_between(*bounds) for bounds in own]
        for text, own in zip(texts, (ours, theirs), strict=True)
    ]
    if (
        came_annotated
        and not is_forced
        and are_in_step(*([len(line) for line in own] for own in lines))
    ):
        pairs = zip(ours, theirs, strict=True)
        return Proposal(AS_GIVEN, rows_of([(*one, *other, CERTAIN) for one, other in pairs], 5))
    return _by_sentence(lines, ours, theirs, is_forced)


def _by_sentence(
    lines: Sequence[Sequence[str]],
    ours: Sequence[tuple[int, int]],
    theirs: Sequence[tuple[int, int]],
    is_forced: bool,
) -> Proposal:
    from corpusmith.parallel.sentence_alignment.aligner import align_sentences

    found = align_sentences(*lines)
    if not (found.is_translation or is_forced):
        return Proposal(UNRELATED, rows_of([], 5))
    beads = [
        (
            *(ours[bead.source[0]][0], ours[bead.source[-1]][1]),
            *(theirs[bead.target[0]][0], theirs[bead.target[-1]][1]),
            round(CERTAIN * bead.confidence),
        )
        for bead in found.beads
        if bead.source and bead.target
    ]
    return Proposal(BY_SENTENCE, rows_of(beads, 5))


def _numbers(span: Span) -> list[str]:
    return span.attributes["n"].split()


def _verses(span: Span) -> list[str]:
    reference = span.attributes.get("ref") or span.attributes.get("id", "")
    if not (found := _REFERENCE.fullmatch(reference)):
        return [reference] if reference else []
    first = int(found[2])
    return [f"{found[1]}{n}" for n in range(first, max(first, int(found[3] or 0)) + 1)]


def _by_keys(
    texts: Sequence[Document], structure: str, keys_of: Callable[[Span], list[str]]
) -> Rows:
    """A bead for each group of spans that shared keys connect."""
    sides = [
        [
            (span, keys)
            for span in text.spans.get(structure, ())
            if span.end > span.start and (keys := keys_of(span))
        ]
        for text in texts
    ]
    group_of = _groups(keys for side in sides for _, keys in side)
    ours, theirs = (
        dict(_runs([(span, group_of[keys[0]]) for span, keys in side])) for side in sides
    )
    return rows_of(sorted((*ours[key], *theirs[key], CERTAIN) for key in ours.keys() & theirs), 5)


def _groups(joined: Iterable[list[str]]) -> dict[str, str]:
    """For each key, one that stands for all those that are connected with it."""
    members: dict[str, list[str]] = {}
    for keys in joined:
        group = members.setdefault(keys[0], keys[:1])
        for key in keys[1:]:
            if (other := members.get(key, [key])) is not group:
                group += other
                members.update(dict.fromkeys(other, group))
    return {key: group[0] for key, group in members.items()}


def _runs(spans: Sequence[tuple[Span, str]]) -> Iterator[tuple[str, tuple[int, int]]]:
    """The extent of each group's first run of spans. A bead can hold no other group's tokens."""
    seen: set[str] = set()
    for group, run in groupby(spans, itemgetter(1)):
        own = [span for span, _ in run]
        if group not in seen:
            seen.add(group)
            yield group, (own[0].start, own[-1].end)
