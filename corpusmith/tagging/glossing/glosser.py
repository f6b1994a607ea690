"""Proposes morphs and glosses: of each word's analyses, the one that its sentence speaks for."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from unicodedata import normalize

from corpusmith.core.document import MISSING, Document
from corpusmith.tagging.glossing.analyses import Analyses
from corpusmith.tagging.glossing.features import Context
from corpusmith.tagging.glossing.model import GlossModel
from corpusmith.tagging.glossing.sentences import (
    UNGLOSSED,
    Glossing,
    translated_sentences,
    with_glossing,
)
from corpusmith.text.conllu import Sentence
from corpusmith.text.morphemes import ANALYSIS, GLOSS, MORPHS, PROPOSED, is_analysis
from corpusmith.text.tokens.columns import FRAGMENT


class Glosser:
    """``lower`` is the language's. Threads may share one."""

    def __init__(self, model: GlossModel, lower: Callable[[str], str]) -> None:
        self._analyses, self._weights, self._lower = Analyses(model.words), model.weights, lower

    def gloss(self, words: Sequence[str], translation: str = "") -> list[Glossing]:
        """Of one sentence. A stem that was never glossed gets the gloss ``_``."""
        return [own[0] if own else UNGLOSSED for own in self.ranked(words, translation)]

    def ranked(self, words: Sequence[str], translation: str = "") -> list[list[Glossing]]:
        """Each word's analyses, the best first. One that says nothing is ``UNGLOSSED``."""
        lowered, weight = list(map(self._lower, words)), self._weights.get
        context, ranked = Context(self._analyses, lowered, translation), []
        for at, word in enumerate(lowered):
            offered = [each.glossing for each in self._analyses.of(word)]
            if len(offered) > 1:
                scores = {
                    glossing: sum(weight(name, 0.0) * value for name, value in features)
                    for glossing, features in zip(offered, context.features(at), strict=True)
                }
                offered.sort(key=scores.__getitem__, reverse=True)
            ranked.append([UNGLOSSED if own.gloss == MISSING else own for own in offered])
        return ranked

    def in_conllu(self, sentence: Sentence) -> Sentence:
        """With proposals in MISC, for the words that have no glossing there."""
        words = [normalize("NFC", row.form) for row in sentence.words]
        found = iter(self.gloss(words, sentence.metadata.get("translation", "")))
        rows = [
            row._replace(misc=with_glossing(row.misc, next(found), is_proposed=True))
            if row.id.isdigit()
            else row
            for row in sentence.rows
        ]
        return replace(sentence, rows=rows)

    def with_proposals(self, document: Document) -> Document:
        """The document with proposals, so marked, on the words that nobody has divided or glossed.

        On those words they take the place of an analyser's morphs, and of earlier proposals.
        """
        blank = [MISSING] * len(document.words)
        columns = {n: list(document.columns.get(n, blank)) for n in (MORPHS, GLOSS, ANALYSIS)}
        morphs, glosses, marks = columns.values()

        broken = {at for s in document.spans.get(FRAGMENT, ()) for at in range(s.start, s.end)}

        def is_open(at: int) -> bool:
            is_undivided = morphs[at] == MISSING or is_analysis(morphs[at])
            return marks[at] == PROPOSED or (is_undivided and glosses[at] == marks[at] == MISSING)

        for start, end, translation in translated_sentences(document):
            if wanted := [at for at in range(start, end) if is_open(at) and at not in broken]:
                found = self.gloss(document.words[start:end], translation)
                for at in wanted:
                    if found[at - start] != UNGLOSSED:
                        morphs[at], glosses[at], marks[at] = *found[at - start], PROPOSED
        if PROPOSED not in marks:
            return document
        return replace(document, columns={**document.columns, **columns})
