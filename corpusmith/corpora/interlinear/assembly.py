"""Makes phrases of annotations whose tiers have been given their roles."""

import re
from collections.abc import Iterator, Sequence

from corpusmith.corpora.attribute_names import plain_name
from corpusmith.corpora.interlinear.phrases import Morph, Phrase, Word, add_value
from corpusmith.corpora.interlinear.tiers import Annotation, Role, Tier
from corpusmith.corpora.interlinear.words import by_marks, divided, words_of_lines
from corpusmith.text.morphemes import MORPHS

_CLOCK = re.compile(r"(?:(?:(\d{1,3}):)?(\d{1,4}):)?(\d{1,9}(?:[.,]\d*)?)")


def sentence_tier(said: Tier) -> Tier:
    """The tier with one annotation for each sentence of the one that has the speech."""
    tier = said if said.role is Role.SPEECH else said.parent or said
    while tier.parent and not tier.divides:
        tier = tier.parent
    return tier


def phrases_of(said: Tier, keeps_names: bool = False) -> Iterator[tuple[Annotation, Phrase]]:
    """Each sentence's annotation and phrase. What annotates several goes to the first of them.

    With ``keeps_names``, the turn has each single value under its tier's name too.
    """
    unit = sentence_tier(said)
    above = set(unit.lineage())
    seen: set[Annotation] = set()
    for annotation in unit.annotations:
        sentence = _Sentence(keeps_names)
        for each in annotation.lineage():
            if each not in seen:
                seen.add(each)
                sentence.take(each, above)
        phrase = sentence.finish()
        timed = next((each for each in annotation.lineage() if each.start is not None), None)
        if timed:
            phrase.start, phrase.end = timed.start, timed.end
        yield annotation, phrase


class _Sentence:
    def __init__(self, keeps_names: bool) -> None:
        self._keeps_names = keeps_names
        self._phrase = Phrase()
        self._morphs: list[Morph] = []
        self._lines: dict[str, str] = {}
        """Values for all words at once, with spaces between."""
        self._turn: dict[str, str] = {}

    def take(self, annotation: Annotation, passed_over: set[Tier]) -> None:
        phrase, tier, value = self._phrase, annotation.tier, annotation.value
        is_line = " " in value and not tier.divides
        if tier.role is Role.WORDS and not is_line:
            phrase.words += _words(annotation)
            return
        if tier.role is Role.MORPHS and tier.divides:
            self._morphs.append(_morph(annotation))
            return
        if tier.role is Role.SPEECH or (tier.role is Role.WORDS and not phrase.text):
            phrase.text = f"{phrase.text} {value}".strip()
        elif tier.role is not Role.IGNORE and value:
            self._take_value(tier, value)
        for child in annotation.children:
            if child.tier not in passed_over:
                self.take(child, passed_over)

    def _take_value(self, tier: Tier, value: str) -> None:
        phrase = self._phrase
        if self._keeps_names and not tier.divides:
            self._turn[plain_name(tier.name.partition("@")[0])] = value
        if tier.role is Role.SPEAKER:
            phrase.who = value
        elif tier.role is Role.START and _time(value) is not None:
            phrase.start = _time(value)
        elif tier.role is Role.END and _time(value) is not None:
            phrase.end = _time(value)
        elif tier.role in (Role.MORPHS, Role.GLOSS, Role.POS):
            self._lines[tier.attribute] = f"{self._lines.get(tier.attribute, '')} {value}"
        else:
            is_time = tier.role in (Role.START, Role.END)
            add_value(phrase.values, tier.attribute + "_tier" * is_time, value)

    def finish(self) -> Phrase:
        phrase = self._phrase
        phrase.turn = {k: v for k, v in self._turn.items() if k not in ("who", "start", "end")}
        if self._morphs and not phrase.words:
            phrase.words = [
                divided(Word(_spelling(run), {}, run)) for run in by_marks(self._morphs)
            ]
        elif self._morphs:
            self._lines[MORPHS] = " ".join(morph.form for morph in self._morphs)
        if self._lines:
            text = phrase.text or " ".join(word.form for word in phrase.words)
            lines = {name: line.split() for name, line in self._lines.items()}
            is_free = not any(word.values or word.morphs for word in phrase.words)
            if is_free and (words := words_of_lines(text.split(), lines)):
                phrase.words = words
            else:
                phrase.values |= {f"{name}_line": line for name, line in self._lines.items()}
        return phrase


def _spelling(morphs: Sequence[Morph]) -> str:
    return "".join(morph.morpheme.text for morph in morphs)


def _words(annotation: Annotation) -> list[Word]:
    word = Word(annotation.value)
    _gather(annotation, word.values, word.morphs)
    word.form = word.form or _spelling(word.morphs)
    return [divided(word)] if word.form else []


def _morph(annotation: Annotation) -> Morph:
    morph = Morph(annotation.value)
    _gather(annotation, morph.values, [])
    return morph


def _gather(annotation: Annotation, values: dict[str, str], morphs: list[Morph]) -> None:
    for child in annotation.children:
        name = child.tier.attribute
        if child.tier.role is Role.MORPHS:
            if (morph := _morph(child)).form or morph.values:
                morphs.append(morph)
            continue
        if child.tier.role is not Role.IGNORE and child.value:
            # Several glosses of one morph are joined by Leipzig rule 4; other values form a set.
            mark = "." if child.tier.role is Role.GLOSS else "|"
            values[name] = values[name] + mark + child.value if name in values else child.value
        _gather(child, values, morphs)


def _time(value: str) -> float | None:
    if not (clock := _CLOCK.fullmatch(value)):
        return None
    return int(clock[1] or 0) * 3600 + int(clock[2] or 0) * 60 + float(clock[3].replace(",", "."))
