"""Tagger: the public front to a trained model."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

from corpusmith.core.document import MISSING
from corpusmith.core.errors import UsageError
from corpusmith.morphology.analyser import Analyser
from corpusmith.tagging.gold.sentences import read_gold
from corpusmith.tagging.labellers import GUESSED
from corpusmith.tagging.model.analyses import Tagged
from corpusmith.tagging.model.model_file import save_model
from corpusmith.tagging.parsing.tokens import tagged_and_parsed, words_of
from corpusmith.tagging.tagger import open_labeller, tokeniser_of
from corpusmith.tagging.training_config import default_config


class TaggedWord(NamedTuple):
    """What the model does not give is ``_``."""

    word: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    morphs: str
    guessed: bool
    """The morphs come from an analyser that did not know the stem."""
    confidence: float
    """The probability of the tags and features together."""


class ParsedWord(NamedTuple):
    """A written word in its sentence's tree. A divided word has its highest part's relation."""

    word: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: int
    """Counts the sentence's words from 1. The root's is 0."""
    deprel: str


class ProposedGloss(NamedTuple):
    """A word's morphs and their glosses, in Leipzig notation. What is not known is ``_``."""

    word: str
    morphs: str
    gloss: str


class Tagger:
    """A model's file, opened. Threads may share one.

    ``analyser`` takes the place of the one that the model was trained with.
    """

    def __init__(self, model: str | PathLike[str], *, analyser: Analyser | None = None) -> None:
        self._labeller = open_labeller(Path(model).expanduser(), analyser)
        self._tokeniser = tokeniser_of(self._labeller)

    @classmethod
    def train(
        cls,
        *files: str | PathLike[str],
        out: str | PathLike[str],
        language: str | None = None,
        parse: bool = False,
    ) -> "Tagger":
        """Learn from tagged files, with the language's analyser if any, and save the model.

        With ``parse``, also learn a dependency parser from the files' trees. FLEx, Toolbox, ELAN or
        CLDF files, or a corpus's folder, teach the model to ``gloss``.
        """
        from corpusmith.tagging.service.glossing import sort_sources, train_glosses

        glossed, paths = sort_sources([Path(file).expanduser() for file in files])
        if parse and not paths:
            raise UsageError("A parser is learned from a treebank. Name its CoNLL-U files.")
        sentences = [sentence for path in paths for sentence in read_gold(path)]
        config = replace(default_config(language, paths), parse=parse)
        if (glosser := train_glosses(None, glossed, config.language)) and not paths:
            model = glosser.added_to(None)
        else:
            model = config.with_segmentation(config.train(sentences).model, sentences)
            model = glosser.added_to(model) if glosser else model
        save_model(model, Path(out).expanduser())
        return cls(out)

    @property
    def language(self) -> str:
        return self._labeller.language.code

    def tag(self, text: str | Sequence[str]) -> list[TaggedWord]:
        """Tag running text, or one sentence that is given as its written words."""
        if not self._labeller.model.has_tagger:
            raise UsageError("This model has learned only glosses. Use gloss().")
        words, ends = self._sentences(text)
        found = self._labeller.label([normalize("NFC", word) for word in words], ends)
        columns = [found.get(name, [MISSING] * len(words)) for name in Tagged._fields]
        rows = zip(words, *columns, found["confidence"], strict=True)
        return [
            TaggedWord(
                word, lemma, upos, xpos, feats, morphs, guessed == GUESSED, float(confidence)
            )
            for word, lemma, upos, xpos, feats, morphs, guessed, confidence in rows
        ]

    def parse(self, text: str | Sequence[str]) -> list[list[ParsedWord]]:
        """Tag and parse the same, and give each sentence's words. The model must have a parser."""
        if not self._labeller.parser:
            raise UsageError("This model has no parser. Train it with parse=True, or --parse.")
        words, ends = self._sentences(text)
        forms = [normalize("NFC", word) for word in words]
        found = tagged_and_parsed(self._labeller, forms, ends, divide=True)
        tagged = words_of(found | {"word": words}, 0, len(words))
        rows = zip(tagged, found["head"], found["deprel"], strict=True)
        parsed = [ParsedWord(*word, int(head), relation) for word, head, relation in rows]
        return [parsed[start:end] for start, end in pairwise([0, *ends]) if end > start]

    def gloss(self, text: str | Sequence[str], translation: str = "") -> list[ProposedGloss]:
        """Propose morphs and glosses for the same. The model must have a glosser."""
        if not (glosser := self._labeller.glosser):
            raise UsageError("This model has no glosser. Train it on interlinear texts.")
        words, ends = self._sentences(text)
        forms = [normalize("NFC", word) for word in words]
        sentences = (forms[start:end] for start, end in pairwise([0, *ends]))
        found = [own for sentence in sentences for own in glosser.gloss(sentence, translation)]
        return [ProposedGloss(word, *own) for word, own in zip(words, found, strict=True)]

    def _sentences(self, text: str | Sequence[str]) -> tuple[list[str], list[int]]:
        """The words, and the position after each sentence."""
        if not isinstance(text, str):
            return list(text), [len(text)]
        tokens = self._tokeniser.tokenise(text)
        return tokens.words, self._tokeniser.sentence_ends(tokens)
