"""``Translator``: the grammar first, then a corpus's translation memory, then its phrases."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Literal

from corpusmith.core.errors import LimitError, UsageError
from corpusmith.core.language import Language, canonical_code, languages_with
from corpusmith.parallel.translation.grammar.transfer import (
    DraftReading,
    NotCoveredError,
    translate_sentence,
)
from corpusmith.parallel.translation.lexicon.load import FOLDER, open_lexicons
from corpusmith.parallel.translation.memory import Example, Memory
from corpusmith.parallel.translation.piecewise import DraftPiece, PiecewiseTranslator

LONGEST_TEXT = 20_000
"""Characters in one call."""


@dataclass(frozen=True)
class Draft:
    """One sentence's translation, and how it was made. It is a draft for a translator to check."""

    source: str
    text: str
    """The best reading. It is empty if ``method`` is ``none``."""
    method: Literal["grammar", "memory", "phrases", "none"]
    readings: tuple[DraftReading, ...] = ()
    """All that the grammar gives, the best first, each with its graphs."""
    reason: str = ""
    """Why the grammar gave none."""
    remembered: str = ""
    """For ``memory``, the corpus's sentence of which ``text`` is the translation."""
    likeness: float = 0
    """For ``memory``, how like the source that sentence is, up to 1."""
    pieces: tuple[DraftPiece, ...] = ()
    """For ``phrases``, the parts in order."""


class Translator:
    """Translates from one language to another, as an aid to a translator.

    ``lexicons`` are files or folders of word classes and words, which add to the shipped ones.
    ``corpus.translations.translator`` gives one that falls back on a corpus's aligned sentences.
    """

    def __init__(
        self, source: str, target: str, *, lexicons: Sequence[str | PathLike[str]] = ()
    ) -> None:
        languages = [Language(canonical_code(code)) for code in (source, target)]
        if languages[0].base == languages[1].base:
            raise UsageError(f"Both languages are {languages[0].name}. Give two different ones.")
        if isinstance(lexicons, str | PathLike):
            raise UsageError("Give the lexicons as a list of paths, even if there is only one.")
        self._source, self._target = open_lexicons(languages, [Path(path) for path in lexicons])
        self._memory: Memory | None = None

    def translate(self, text: str) -> list[Draft]:
        """A translation for each sentence of the text."""
        if len(text) > LONGEST_TEXT:
            raise LimitError(f"Translate at most {LONGEST_TEXT:,} characters at a time.")
        for lexicon in (self._source, self._target):
            if lexicon.is_empty and self._memory is None:
                raise UsageError(
                    f"There is no translation lexicon for {lexicon.language.name}; those for "
                    f"{' and '.join(languages_with(FOLDER))} are shipped. Give a lexicon of your "
                    "own, or a corpus with translations."
                )
        return [self._sentence(each) for each in self._source.orthography.sentences(text)]

    def _sentence(self, sentence: str) -> Draft:
        try:
            readings = translate_sentence(self._source, self._target, sentence)
        except NotCoveredError as error:
            return self._from_corpus(sentence, str(error))
        return Draft(sentence, readings[0].text, "grammar", tuple(readings))

    def _from_corpus(self, sentence: str, reason: str) -> Draft:
        if self._memory is None:
            return Draft(sentence, "", "none", reason=reason)
        words = self._source.orthography.tokens(sentence)
        if found := self._memory.nearest(words):
            example, likeness = found
            text, remembered = example.target_text, example.source_text
            return Draft(sentence, text, "memory", (), reason, remembered, likeness)
        pieces = tuple(self._piecewise.translate(words))
        text = self._target.orthography.write([w for piece in pieces for w in piece.text.split()])
        return Draft(sentence, text, "phrases", reason=reason, pieces=pieces)

    def _remember(self, examples: Iterable[Example]) -> None:
        self._memory = Memory(self._source.language, examples)
        self._piecewise = PiecewiseTranslator(self._memory, self._source, self._target)


def with_memory(translator: Translator, examples: Iterable[Example]) -> Translator:
    """The translator, which now falls back on these examples. This is not in the public API."""
    translator._remember(examples)
    return translator
