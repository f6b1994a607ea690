"""The .eaf files that Corpusmith has written, whose tiers need no guessing.

Each speaker has the tier ``turn``, which is divided into ``phrase``, that into ``word``, and that
into ``morph``. A tier such as ``phrase-translation`` has one attribute of its parent. The text's
fields are properties of the header. If other tiers have been added, it is read as any file is.
"""

from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

from corpusmith.core.errors import check_version
from corpusmith.corpora.interlinear.from_tokens import VERSION
from corpusmith.corpora.interlinear.phrases import Morph, Phrase, Word
from corpusmith.corpora.interlinear.tiers import Annotation, Tier

OWN_VERSION, FIELD = "corpusmith:version", "corpusmith:field:"
UNTIMED = " (no times)"
"""Follows the number of a turn whose times are made up."""

_ABOVE = {"turn": "", "phrase": "turn", "word": "phrase", "morph": "word"}


def is_own(root: Element, tiers: Sequence[Tier], file: str) -> bool:
    version = next(
        (each.text for each in root.iter("PROPERTY") if each.get("NAME") == OWN_VERSION), ""
    )
    if not (version and version.isdecimal()):
        return False
    check_version(file, int(version[:9]), VERSION)
    return all(map(_is_expected, tiers))


def _is_expected(tier: Tier) -> bool:
    above = tier.parent.kind if tier.parent else ""
    if tier.kind == "value":
        return above in _ABOVE and above != "turn" and tier.name.startswith(f"{above}-")
    return _ABOVE.get(tier.kind) == above


def own_fields(root: Element) -> dict[str, str]:
    named = ((each.get("NAME", ""), each.text or "") for each in root.iter("PROPERTY"))
    return {name.removeprefix(FIELD): value for name, value in named if name.startswith(FIELD)}


def own_phrases(tiers: Sequence[Tier]) -> Iterator[Phrase]:
    turns = [turn for tier in tiers if tier.kind == "turn" for turn in tier.annotations]
    numbers = [turn.value.removesuffix(UNTIMED) for turn in turns]
    if all(number.isdecimal() and len(number) < 10 for number in numbers):
        turns.sort(key=lambda turn: int(turn.value.removesuffix(UNTIMED)))
    else:
        turns.sort(key=lambda turn: turn.start or 0)
    for number, turn in enumerate(turns):
        start, end = (None, None) if turn.value.endswith(UNTIMED) else (turn.start, turn.end)
        for phrase in _parts(turn):
            words = [_word(word) for word in _parts(phrase) if word.value]
            yield Phrase(
                phrase.value, words, _values(phrase), turn.tier.participant, start, end, number
            )


def _word(word: Annotation) -> Word:
    morphs = [Morph(morph.value, _values(morph), is_typed=False) for morph in _parts(word)]
    return Word(word.value, _values(word), morphs)


def _parts(whole: Annotation) -> list[Annotation]:
    return [child for child in whole.children if child.tier.kind != "value"]


def _values(whole: Annotation) -> dict[str, str]:
    values = (child for child in whole.children if child.tier.kind == "value")
    return {each.tier.name.partition("@")[0].partition("-")[2]: each.value for each in values}
