"""Pairs morphs with their glosses and their words, where a file gives only lines of them."""

from collections.abc import Mapping, Sequence

from corpusmith.core.document import MISSING
from corpusmith.corpora.interlinear.phrases import WORD_GLOSS, Morph, Word
from corpusmith.text.morphemes import BOUNDARIES, GLOSS, MORPHS, split_morphemes


def are_bound(first: str, second: str) -> bool:
    """Whether a boundary mark joins two neighbouring morphs."""
    return first.endswith(tuple(BOUNDARIES)) or second.startswith(tuple(BOUNDARIES))


def by_marks(morphs: Sequence[Morph]) -> list[list[Morph]]:
    """The morphs of each word, as their boundary marks show."""
    runs: list[list[Morph]] = []
    for morph in morphs:
        if runs and are_bound(runs[-1][-1].form, morph.form):
            runs[-1].append(morph)
        else:
            runs.append([morph])
    return runs


def divided(word: Word) -> Word:
    """The word with ``ev-de`` and ``house-LOC`` as two morphs, if their pieces pair off."""
    glosses = [name for name in word.values if name.startswith(WORD_GLOSS)]
    is_whole = len(word.morphs) < 2 and not any(GLOSS in morph.values for morph in word.morphs)
    if glosses and is_whole:
        whole = word.morphs[0] if word.morphs else Morph(word.form)
        moved = {name.removeprefix("word_"): word.values[name] for name in glosses}
        morphs = _pieces(Morph(whole.form, whole.values | moved))
        if word.morphs or len(morphs) > 1:
            others = {name: value for name, value in word.values.items() if name not in glosses}
            return Word(word.form, others, morphs)
    return Word(word.form, word.values, [part for morph in word.morphs for part in _pieces(morph)])


def _pieces(morph: Morph) -> list[Morph]:
    pieces = split_morphemes(morph.form)
    values = {name: split_morphemes(value) for name, value in morph.values.items()}
    if len(pieces) < 2 or len(values.get(GLOSS, pieces)) != len(pieces):
        return [morph]
    # Which of two neighbours is the affix is not known, so neither is marked as one.
    parts = [Morph(before + text + after, is_typed=False) for text, before, after in pieces]
    for name, own in values.items():
        texts = [each.text for each in own] if len(own) == len(parts) else [morph.values[name]]
        for part, text in zip(parts, texts, strict=False):
            part.values[name] = text
    return parts


def words_of_lines(written: Sequence[str], lines: Mapping[str, Sequence[str]]) -> list[Word]:
    """Words from lines that have a value for each; none if the lines are not equally long."""
    for own in (lines, _rejoined_lines(lines)):
        forms = own.get(MORPHS) or _worded(written, own)
        is_even = all(len(line) == len(forms) for line in own.values())
        if is_even and (own is not lines or len(forms) == len(written)):
            return _words(forms, own)
    return []


def _worded(written: Sequence[str], lines: Mapping[str, Sequence[str]]) -> Sequence[str]:
    is_even = all(len(line) == len(written) for line in lines.values())
    return written if is_even else [word for word in written if any(map(str.isalnum, word))]


def _words(forms: Sequence[str], lines: Mapping[str, Sequence[str]]) -> list[Word]:
    words = []
    for place, form in enumerate(forms):
        values = {
            f"word_{name}" if name.startswith(GLOSS) else name: line[place]
            for name, line in lines.items()
            if name != MORPHS
        }
        if MORPHS in lines:
            spelled = "".join(piece.text for piece in split_morphemes(form)) or form
            words.append(divided(Word(spelled, values, [Morph(form.rstrip(",.;!") or form)])))
        else:
            words.append(divided(Word(form, values)))
    return words


def _rejoined_lines(lines: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
    """Lines with a value for each word, from lines that may have one for each morph.

    FLEx writes ``ev -de`` above ``house LOC``, so a line as long as the morphs' takes their marks.
    """
    morphs = lines.get(MORPHS, ())
    has_affixes = len(_rejoined(morphs)) < len(morphs)
    return {
        name: _rejoined(
            list(map(_marked_as, morphs, line))
            if has_affixes and len(line) == len(morphs)
            else line
        )
        for name, line in lines.items()
    }


def _marked_as(morph: str, value: str) -> str:
    before, after = (mark if mark in BOUNDARIES else "" for mark in (morph[:1], morph[-1:]))
    if not morph.strip(BOUNDARIES):
        return morph
    unknown = MISSING if any(map(str.isalnum, morph)) else ""
    return before + (value.strip(BOUNDARIES) or unknown) + after


def _rejoined(line: Sequence[str]) -> list[str]:
    """``ev -de`` as ``ev-de``."""
    runs = by_marks([Morph(piece) for piece in line])
    return ["".join(morph.form for morph in run).replace("--", "-") for run in runs]
