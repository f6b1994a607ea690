"""Glossed sentences to learn from, and their form in CoNLL-U.

CoNLL-U has them as Universal Dependencies does: ``MSeg`` and ``MGloss`` in MISC.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from corpusmith.core.document import MISSING, Document
from corpusmith.text.conllu import ConlluRow, Sentence
from corpusmith.text.morphemes import (
    ANALYSIS,
    GLOSS,
    GUESS,
    MORPHS,
    PROPOSED,
    Morpheme,
    is_analysis,
    join_morphemes,
    split_morphemes,
)

_NAMES = ("MSeg", "MGloss")


class Glossing(NamedTuple):
    """A word's two aligned values, in Leipzig notation."""

    morphs: str = MISSING
    gloss: str = MISSING


UNGLOSSED = Glossing()


class GlossedSentence(NamedTuple):
    """A word that is ``UNGLOSSED`` serves only as context."""

    words: Sequence[str]
    glossings: Sequence[Glossing]
    translation: str = ""


def approved_sentences(document: Document) -> Iterator[GlossedSentence]:
    """The sentences with glosses, less those glosses that a program gave."""
    if GLOSS not in document.columns:
        return
    blank = [MISSING] * len(document.words)
    morphs, glosses, marks = (document.columns.get(n, blank) for n in (MORPHS, GLOSS, ANALYSIS))
    for start, end, translation in translated_sentences(document):
        glossings = [
            UNGLOSSED
            if marks[at] in (GUESS, PROPOSED)
            else _complete(document.words[at], morphs[at], glosses[at])
            for at in range(start, end)
        ]
        if any(glossing != UNGLOSSED for glossing in glossings):
            yield GlossedSentence(document.words[start:end], glossings, translation)


def translated_sentences(document: Document) -> Iterator[tuple[int, int, str]]:
    """Each sentence's bounds, and its translation if it has one."""
    spans = document.spans.get("s", ())
    translations = {span.start: span.attributes.get("translation", "") for span in spans}
    return ((start, end, translations.get(start, "")) for start, end in document.sentences())


def _complete(word: str, morphs: str, gloss: str) -> Glossing:
    """A word that is glossed as a whole is its own morph. Lines that do not pair teach nothing."""
    if morphs == MISSING or is_analysis(morphs):
        morphs = join_morphemes([Morpheme(word)])
    is_paired = len(split_morphemes(morphs)) == len(split_morphemes(gloss)) > 0
    return Glossing(morphs, gloss) if is_paired else UNGLOSSED


def with_glossing(misc: str, glossing: Glossing, *, is_proposed: bool = False) -> str:
    """A MISC column with the glossing added, unless it has one already."""
    kept = [each for each in misc.split("|") if each != MISSING]
    if glossing == UNGLOSSED or any(each.partition("=")[0] in _NAMES for each in kept):
        return misc
    pairs = zip(_NAMES, glossing, strict=True)
    added = [f"{name}={value}" for name, value in pairs if value != MISSING]
    return "|".join([*kept, *added, *[f"Analysis={PROPOSED}"] * is_proposed])


def as_conllu(sentence: GlossedSentence) -> Sentence:
    pairs = enumerate(zip(sentence.words, sentence.glossings, strict=True), 1)
    rows = [ConlluRow(str(n), word, misc=with_glossing(MISSING, own)) for n, (word, own) in pairs]
    return Sentence(0, [f"# translation = {sentence.translation}"], rows)


def from_conllu(sentence: Sentence) -> GlossedSentence:
    glossings = []
    for row in sentence.words:
        misc = dict(each.partition("=")[::2] for each in row.misc.split("|"))
        glossings.append(_complete(row.form, *(misc.get(name, MISSING) for name in _NAMES)))
    words = [row.form for row in sentence.words]
    return GlossedSentence(words, glossings, sentence.metadata.get("translation", ""))
