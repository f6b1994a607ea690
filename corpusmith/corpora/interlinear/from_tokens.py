"""A tokenised text as phrases again, for the writers. The inverse of ``documents``."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence

from corpusmith.core.document import MISSING, Document, Span
from corpusmith.corpora.interlinear.phrases import MORPH_TYPE, Morph, Phrase, Word
from corpusmith.text.morphemes import (
    GLOSS,
    MORPHS,
    Morpheme,
    is_aligned,
    is_analysis,
    join_morphemes,
    split_morphemes,
)

VERSION = 1
"""Of the conventions by which a .flextext or .eaf export comes back as it was."""

_HAS_MARK_AFTER = ("prefix", "proclitic", "infix")
_HAS_MARK_BEFORE = ("suffix", "enclitic", "infix")


def phrases_in(document: Document) -> Iterator[Phrase]:
    """A sentence with no times of its own has those of its turn."""
    sentences = {span.start: span.attributes for span in document.spans.get("s", ())}
    turns = [span for span in document.spans.get("u", ()) if span.start < span.end]
    turn_starts = [span.start for span in turns]
    block_starts = [start for start, _ in document.blocks()]
    for start, end in document.sentences():
        values = dict(sentences.get(start, {}))
        turn = _around(turns, turn_starts, start)
        times = [_seconds(values.pop(edge, "") or turn.get(edge, "")) for edge in ("start", "end")]
        words = [_word(document.columns, place) for place in range(start, end)]
        text, paragraph = document.text_between(start, end), bisect_right(block_starts, start)
        yield Phrase(text, words, values, turn.get("who", ""), times[0], times[1], paragraph)


def _around(spans: Sequence[Span], starts: Sequence[int], place: int) -> Mapping[str, str]:
    index = bisect_right(starts, place) - 1
    return spans[index].attributes if index >= 0 and place < spans[index].end else {}


def _seconds(value: str) -> float | None:
    return float(value) if value.replace(".", "", 1).isdecimal() and len(value) < 16 else None


def _word(columns: Mapping[str, Sequence[str]], place: int) -> Word:
    """Values that do not pair off with the morphs stay values of the whole word."""
    values = {name: own[place] for name, own in columns.items() if own[place] != MISSING}
    word = Word(values.pop("word", MISSING), values)
    morphs = values.get(MORPHS, MISSING)
    pieces = [] if is_analysis(morphs) else split_morphemes(morphs)
    if not pieces or join_morphemes(pieces) != morphs:
        for name in [name for name in values if name.startswith(GLOSS) and is_aligned(name)]:
            whole = split_morphemes(values[name])
            if len(whole) == 1 and not any(whole[0][1:]) and f"word_{name}" not in values:
                values[f"word_{name}"] = whole[0].text
                del values[name]
        return word
    del values[MORPHS]
    word.morphs = [Morph("", is_typed=False) for _ in pieces]
    for name in list(filter(is_aligned, values)):
        own = split_morphemes(values[name])
        if [each[1:] for each in own] == [each[1:] for each in pieces]:
            del values[name]
            for morph, each in zip(word.morphs, own, strict=True):
                morph.values |= {name: each.text} if each.text != MISSING else {}
    kinds = ["", *(morph.values.get(MORPH_TYPE, "") for morph in word.morphs)]
    for number, (morph, piece) in enumerate(zip(word.morphs, pieces, strict=True)):
        morph.form = _marked(piece, kinds[number], kinds[number + 1], number, len(pieces))
    return word


def _marked(piece: Morpheme, previous: str, kind: str, number: int, count: int) -> str:
    """A mark goes to the affix. Between stems a hyphen is understood."""
    is_unclaimed = piece.before != "-" and previous not in _HAS_MARK_AFTER
    has_before = number == 0 or kind in _HAS_MARK_BEFORE or is_unclaimed
    has_after = number == count - 1 or kind in _HAS_MARK_AFTER
    return piece.before * has_before + piece.text + piece.after * has_after
