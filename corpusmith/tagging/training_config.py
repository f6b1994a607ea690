"""How a tagger is to be trained: its language, its analyser and its raw text."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from corpusmith.core.document import MISSING
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.language import SHIPPED, UNDETERMINED, Language, canonical_code
from corpusmith.core.progress import SILENT, Progress
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.load import has_analyser, language_named
from corpusmith.tagging.labellers import fallback_reading
from corpusmith.tagging.model.clusters import learn_clusters
from corpusmith.tagging.model.labeller import ModelLabeller
from corpusmith.tagging.model.model_file import Model
from corpusmith.tagging.model.train import train_model
from corpusmith.tagging.model.word_table import BulkReadings
from corpusmith.tagging.parsing.train import train_parser
from corpusmith.tagging.parsing.training_trees import jackknifed, parsed_sentences
from corpusmith.tagging.segmentation.token_features import AreWords
from corpusmith.tagging.segmentation.tokeniser import LearnedTokeniser
from corpusmith.tagging.segmentation.train import learn_segmentation
from corpusmith.tagging.tag_file import tokenised
from corpusmith.text.conllu import ConlluRow, Sentence
from corpusmith.text.decoding import read_lines
from corpusmith.text.tokens.tokeniser import Tokeniser

_NOT_WORDS = [*".,;:!?()[]\"'-–—…«»“”‘’።፣،", *map(str, range(0, 2100, 23)), *"123456789"]
_TREEBANK_FILE = re.compile(r"([a-z]{2,3})_[a-z0-9]+-ud-")


@dataclass(frozen=True)
class TrainingConfig:
    """What a tagger is trained with besides tagged sentences, so that folds can share it.

    ``clusters`` gives the class of each lower-case word, as learned from raw text. With ``parse``,
    the model gets a dependency parser too.
    """

    language: Language
    analysers: Sequence[str] = ()
    """Language codes and paths."""
    clusters: Mapping[str, int] = field(default_factory=dict)
    parse: bool = False

    def train(self, sentences: Sequence[Sentence], progress: Progress = SILENT) -> ModelLabeller:
        language = Language(self.language.code)
        parsed = parsed_sentences(sentences, progress) if self.parse else ()
        if all(len(each.rows) == 1 and each.rows[0].upos != MISSING for each in sentences):
            sentences = [*sentences, *_unlisted(sentences)]
        model = train_model(sentences, language, self._readings, self.clusters, progress)
        model = replace(model, analysers=recorded_names(self.analysers))
        if parsed:
            trees = jackknifed(parsed, sentences, replace(self, parse=False).train, progress)
            model = replace(model, parser=train_parser(trees, language.lower, progress))
        return ModelLabeller(model, self._readings)

    def with_segmentation(self, model: Model, sentences: Sequence[Sentence]) -> Model:
        """The model with the tokens and sentence ends that the sentences teach."""
        learned = learn_segmentation(sentences, Language(self.language.code), self._are_words)
        return replace(model, segmentation=learned)

    def tokeniser(self, sentences: Sequence[Sentence]) -> Tokeniser:
        """The one that a model which is trained on the sentences will have."""
        learned = learn_segmentation(sentences, Language(self.language.code), self._are_words)
        if learned is None:
            return Tokeniser(self.language)
        return LearnedTokeniser(self.language, learned, self._are_words)

    def with_raw_text(self, sentences: Iterable[Sequence[str]]) -> "TrainingConfig":
        lower = ([self.language.lower(word) for word in sentence] for sentence in sentences)
        return replace(self, clusters=learn_clusters(lower))

    @cached_property
    def _are_words(self) -> AreWords | None:
        return BulkReadings(self._readings).know if self._readings else None

    @cached_property
    def _readings(self) -> Analyser | None:
        return Analyser(*self.analysers, language=self.language) if self.analysers else None


def _unlisted(lexicon: Sequence[Sentence]) -> Iterator[Sentence]:
    """Running text has punctuation and numbers, which a lexicon seldom lists."""
    listed = {sentence.rows[0].form for sentence in lexicon}
    for word in _NOT_WORDS if listed else ():
        if word not in listed:
            yield Sentence(0, [], [ConlluRow("1", word, word, fallback_reading(word).upos)])


def recorded_names(analysers: Sequence[str]) -> list[str]:
    """Names that still hold in another folder, and for a shipped grammar on another machine."""
    paths = {name: Path(name).resolve() for name in analysers if not language_named(name)}
    names = {
        name: path.parent.name if path.is_relative_to(SHIPPED.resolve()) else str(path)
        for name, path in paths.items()
    }
    return [names.get(name, name) for name in analysers]


def default_config(
    code: str | None, files: Sequence[Path] = (), analysers: Sequence[str] | None = None
) -> TrainingConfig:
    """With no code, a Universal Dependencies file's name gives it; with no analysers, the code."""
    named = (found[1] for file in files if (found := _TREEBANK_FILE.match(file.name)))
    language = Language(canonical_code(code or next(named, UNDETERMINED)))
    if analysers is None:
        analysers = [language.code] if has_analyser(language) else []
    return TrainingConfig(language, analysers)


def raw_sentences(path: Path, tokeniser: Tokeniser) -> Iterator[list[str]]:
    return ([row.form for row in each.rows] for each in tokenised(read_lines(path), tokeniser))


def recorded_analyser(model: Model, path: Path) -> Analyser | None:
    if not model.analysers:
        return None
    try:
        return Analyser(*model.analysers, language=model.language)
    except CorpusmithError as error:
        raise CorpusmithError(
            f"{path} was trained with an analyser that cannot be opened. {error} "
            "If it has moved, name it with --analyser."
        ) from None
