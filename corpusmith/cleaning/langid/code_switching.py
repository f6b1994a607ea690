"""Finds the language of each sentence of a text that switches between languages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from corpusmith.cleaning.langid.context import LanguageVerdict
from corpusmith.core.document import Mark, Paragraph
from corpusmith.core.language import UNDETERMINED
from corpusmith.text.tokens.columns import LANGUAGE
from corpusmith.text.tokens.tokeniser import Tokeniser


@dataclass(frozen=True)
class Sentence:
    """A sentence, and its place among the characters of the paragraph with the given number."""

    paragraph: int
    start: int
    text: str

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def find_sentences(paragraphs: Sequence[Paragraph], tokeniser: Tokeniser) -> Iterator[Sentence]:
    for number, paragraph in enumerate(paragraphs):
        text, end = paragraph.text, 0
        for tokens in tokeniser.sentences(text):
            start = end = text.index(tokens.words[0], end) if tokens.words else end
            for word in tokens.words:
                end = text.index(word, end) + len(word)
            yield Sentence(number, start, text[start:end])


def with_languages(
    paragraphs: Sequence[Paragraph],
    sentences: Sequence[Sentence],
    verdicts: Sequence[LanguageVerdict],
    code: str,
) -> list[Paragraph]:
    """With the marks that ``columns.LANGUAGE`` describes. ``code`` is the corpus language's."""
    marks = [[Mark(LANGUAGE, 0, 0, {LANGUAGE: code})] for _ in paragraphs]
    languages = ("" if verdict.is_own else verdict.rival or UNDETERMINED for verdict in verdicts)
    labelled = zip(sentences, languages, strict=True)
    for (number, language), pairs in groupby(labelled, lambda pair: (pair[0].paragraph, pair[1])):
        if language:
            run = [sentence for sentence, _ in pairs]
            marks[number].append(Mark(LANGUAGE, run[0].start, run[-1].end, {LANGUAGE: language}))
    return [replace(p, marks=(*p.marks, *own)) for p, own in zip(paragraphs, marks, strict=True)]
