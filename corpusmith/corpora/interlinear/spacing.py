"""Fits a file's words to its running text: their punctuation, and the spaces between them."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from corpusmith.corpora.attribute_names import one_line
from corpusmith.corpora.interlinear.phrases import Morph, Phrase, Word
from corpusmith.corpora.interlinear.tier_evidence import letters

_LONGEST_COMPARED = 2000
_OPENING = "([{«“‹„¿¡"
_CLOSING = ".,;:!?)]}»”›…।॥።፣،؛؟。，、！？"
_EDGES = re.compile(f'([{re.escape(_OPENING)}"]*)(.*?)([{re.escape(_CLOSING)}"]*)', re.DOTALL)
_MARK = re.compile(r"\.+|\S")


def clean(text: str) -> str:
    """FLEx writes its letters decomposed."""
    return unicodedata.normalize("NFC", one_line(text))


def running_text(words: Sequence[Word]) -> str:
    return "".join(word.form + " " * (not is_glued) for word, is_glued in spaced(words, "")).strip()


def with_text(words: Sequence[Word], text: str) -> Sequence[Word]:
    """The words, with the punctuation and the unanalysed words that only the text has.

    Words that pair off with the text's take its spelling. Where the two divide a stretch in
    different ways, the analysed words are kept.
    """
    if not text or _spell(words, text):
        return words
    # Where an analysed word ends in a colon, that is a letter.
    long = [Morph(word.form) for word in words if len(word.form) > 1 and word.form.endswith(":")]
    written = [
        part for chunk in text.split() for part in apart_from_punctuation(Word(chunk, {}, long))
    ]
    written = [Word(word.form) for word in written]
    if max(len(written), len(words)) > _LONGEST_COMPARED:
        return words
    spoken = [place for place, word in enumerate(written) if letters(word.form)]
    analysed = [word for word in words if letters(word.form)]
    keys = [letters(written[place].form) for place in spoken], [letters(w.form) for w in analysed]
    slots = [[word] for word in written] + [[]]
    for _, low, high, first, last in SequenceMatcher(None, *keys, autojunk=False).get_opcodes():
        places, found = spoken[low:high], analysed[first:last]
        if len(places) == len(found):
            for place, word in zip(places, found, strict=True):
                slots[place] = [replace(word, form=written[place].form)]
        elif found:
            for place in places:
                slots[place] = []
            slots[spoken[low] if low < len(spoken) else -1][:0] = found
    return [word for slot in slots for word in slot]


def _spell(words: Sequence[Word], text: str) -> bool:
    return "".join(clean(word.form) for word in words).replace(" ", "") == text.replace(" ", "")


def spaced(words: Sequence[Word], text: str) -> list[tuple[Word, bool]]:
    """Each word, and whether no space follows: as in the text, if the words spell it."""
    forms = [clean(word.form) for word in words]
    if _spell(words, text):
        glued, place = [], 0
        for form in forms:
            place += len(form)
            glued.append(text[place : place + 1] not in ("", " "))
            place += not glued[-1]
        return list(zip(words, glued, strict=True))
    glued, is_quoted = [False] * len(forms), False
    for place, form in enumerate(forms):
        if any(map(str.isalnum, form)) or not form:
            continue
        opens = form[-1] in _OPENING or (form == '"' and not is_quoted)
        is_quoted ^= form.count('"') % 2 == 1
        if opens:
            glued[place] = place + 1 < len(forms)
        elif place and form[0] in f'{_CLOSING}"':
            glued[place - 1] = True
    return list(zip(words, glued, strict=True))


def part_punctuation(phrases: Sequence[Phrase]) -> None:
    """Make words of the marks at the edges of words, unless the file mostly has done so."""
    words = [word for phrase in phrases for word in phrase.words]
    apart = sum(not letters(word.form) for word in words)
    if 2 * sum(len(apart_from_punctuation(word)) > 1 for word in words) > apart:
        for phrase in phrases:
            phrase.words = [part for word in phrase.words for part in apart_from_punctuation(word)]


def apart_from_punctuation(word: Word) -> list[Word]:
    """A word that was cut out at spaces, with the marks at its edges as words of their own.

    A mark that its morphs have too is a letter, like the colon of a long vowel.
    """
    match = _EDGES.fullmatch(word.form)
    assert match
    before, core, after = match.groups()
    if not core:
        return [word]
    last = word.morphs[-1].form if word.morphs else ""
    while after[:1] in (":", "?") and last.endswith(after[0]):
        core, after, last = core + after[0], after[1:], last[:-1]
    for opening, closing in ("()", "[]"):
        if opening in core and after.startswith(closing):
            core, after = core + closing, after[1:]
        elif closing in core and before.endswith(opening):
            before, core = before[:-1], opening + core
    marks = [[Word(mark) for mark in _MARK.findall(edge)] for edge in (before, after)]
    return [*marks[0], replace(word, form=core), *marks[1]]
