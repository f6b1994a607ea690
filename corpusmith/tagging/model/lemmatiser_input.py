"""How a word and its analyser's readings are put to the lemmatiser and to the word splitter."""

from collections.abc import Sequence
from functools import lru_cache

from corpusmith.morphology.analysis import Analysis
from corpusmith.tagging.labellers import disagreement
from corpusmith.tagging.model.feature_keys import text_key
from corpusmith.tagging.model.labels import Label
from corpusmith.tagging.model.lemmatiser import RewriteRequest
from corpusmith.tagging.model.lemmatiser_kernels import DIVIDER

_CACHED = 1 << 16
_key = lru_cache(_CACHED)(text_key)


def lemma_request(
    form: str, lower: str, label: Label, tag: int, readings: Sequence[Analysis]
) -> RewriteRequest:
    proposals: dict[str, int] = {}
    for place, reading in enumerate(readings):
        support = _lemma_support(place == 0, reading.upos, reading.feats, reading.guessed, label)
        if support > proposals.get(reading.lemma, 0):
            proposals[reading.lemma] = support
    return RewriteRequest(form, lower, tag, _key(*label), proposals)


@lru_cache(_CACHED)
def _lemma_support(is_first: bool, upos: str, feats: str, guessed: bool, label: Label) -> int:
    conflicts, differences = disagreement(feats, label.feats)
    return _support((is_first, not differences, not conflicts, upos == label.upos, not guessed))


def split_request(form: str, lower: str, readings: Sequence[Analysis]) -> RewriteRequest:
    proposals: dict[str, int] = {}
    for place, reading in enumerate(readings):
        parts = _cut_like(lower, reading.parts) if reading.parts else lower
        if parts not in proposals:
            proposals[parts] = _support((place == 0, not reading.guessed))
    first = readings[0].upos if readings else ""
    return RewriteRequest(lower, lower, 0, _key(first, str(form == lower)), proposals)


def _cut_like(word: str, parts: Sequence[tuple[str, Analysis]]) -> str:
    pieces = []
    for part, _ in parts[:-1]:
        pieces.append(word[: len(part)])
        word = word[len(part) :]
    return DIVIDER.join([*pieces, word])


@lru_cache(_CACHED)
def _support(criteria: tuple[bool, ...]) -> int:
    return 1 + sum(merit << place for place, merit in enumerate(criteria))
