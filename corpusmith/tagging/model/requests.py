"""How a word and its analyser's readings are put to the lemmatiser and to the word splitter."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from corpusmith.morphology.analysis import Analysis
from corpusmith.tagging.labelling import disagreement
from corpusmith.tagging.model.candidates import DIVIDER
from corpusmith.tagging.model.keys import text_key
from corpusmith.tagging.model.labels import Label
from corpusmith.tagging.model.rewriting import Request

_CACHED = 1 << 16
_key = lru_cache(_CACHED)(text_key)


def lemma_request(
    form: str, small: str, label: Label, tag: int, readings: Sequence[Analysis]
) -> Request:
    proposals: dict[str, int] = {}
    for place, reading in enumerate(readings):
        conflicts, differences = disagreement(reading.feats, label.feats)
        merits = (
            place == 0,
            not differences,
            not conflicts,
            reading.upos == label.upos,
            not reading.guessed,
        )
        proposals[reading.lemma] = max(_ground(merits), proposals.get(reading.lemma, 0))
    return Request(form, small, tag, _key(*label), proposals)


def split_request(form: str, small: str, readings: Sequence[Analysis]) -> Request:
    proposals: dict[str, int] = {}
    for place, reading in enumerate(readings):
        parts = _cut_like(small, reading.parts) if reading.parts else small
        proposals.setdefault(parts, _ground((place == 0, not reading.guessed)))
    first = readings[0].upos if readings else ""
    return Request(small, small, 0, _key(first, str(form == small)), proposals)


def _cut_like(word: str, parts: Sequence[tuple[str, Analysis]]) -> str:
    ends = accumulate(len(part) for part, _ in parts[:-1])
    return DIVIDER.join([word[start:end] for start, end in pairwise([0, *ends, len(word)])])


@lru_cache(_CACHED)
def _ground(merits: tuple[bool, ...]) -> int:
    return 1 + sum(merit << place for place, merit in enumerate(merits))
