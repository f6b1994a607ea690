"""Downloads a treebank to train a tagger on."""

import logging
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from corpusmith.core.progress import SILENT, Progress
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging import treebanks
from corpusmith.tagging.gold.evaluation import accuracy_of, score
from corpusmith.tagging.gold.sentences import read_gold, with_text
from corpusmith.tagging.model.train import MOST_TOKENS
from corpusmith.tagging.service.gold import read_gold_files
from corpusmith.tagging.service.training import TrainedTagger, config_for
from corpusmith.tagging.training_config import TrainingConfig
from corpusmith.text.conllu import Sentence

logger = logging.getLogger(__name__)

MOST_WORDS = MOST_TOKENS - 100_000
MIRROR_VARIABLE = "CORPUSMITH_TREEBANKS"
_NO_LICENCE = "None was found. Ask the treebank's authors for its terms."


@dataclass(frozen=True)
class FetchedTreebank:
    """A treebank's sentences, how to train on them, and the credit that a model is to carry."""

    config: TrainingConfig
    train: list[Sentence]
    dev: list[Sentence]
    credit: str

    def measured(self, tagger: TrainedTagger) -> TrainedTagger:
        """With its accuracy on the dev set, if there is one."""
        if not self.dev:
            return tagger
        scores = score(tagger.labeller, self.dev)
        return tagger.with_accuracy(accuracy_of(scores, is_of_dev_set=True))


def treebank_licence(name: str, workspace: Workspace) -> str:
    source = treebanks.find_treebank(name, _home())
    return treebanks.fetch_licence(source, SILENT, workspace.settings.crawl.proxy) or _NO_LICENCE


def treebank_licences(names: Sequence[str], workspace: Workspace) -> dict[str, str]:
    with ThreadPoolExecutor(4) as threads:
        licences = threads.map(lambda name: treebank_licence(name, workspace), names)
        return dict(zip(names, licences, strict=True))


def fetch_treebank(
    name: str,
    workspace: Workspace | None,
    *,
    language: str | None,
    mirror: str | None,
    show_licence: Callable[[str, str], None],
    progress: Progress = SILENT,
) -> FetchedTreebank:
    """Download and read a treebank; its files are not kept.

    ``show_licence`` is called with its name and licence, before the download if the licence
    can be had by itself, and again if the download holds another. It may raise, to stop.
    """
    source = treebanks.find_treebank(name, mirror or _home())
    proxy = workspace.settings.crawl.proxy if workspace else ""
    if licence := treebanks.fetch_licence(source, progress, proxy):
        show_licence(source.name, licence)
    with TemporaryDirectory() as folder:
        files = treebanks.download(source, Path(folder), progress, proxy)
        logger.info("%s has %d files to train on", source.name, len(files.train))
        if not licence or files.licence.split() not in ([], licence.split()):
            licence = files.licence or _NO_LICENCE
            show_licence(source.name, licence)
        config = config_for(workspace, language, files.train)
        train = with_text(_first_sentences(files.train, progress), source.name, progress)
        dev = with_text(read_gold_files(files.dev, progress=progress), source.name, SILENT)
    return FetchedTreebank(config, train, dev, f"{files.url}\n\n{licence}")


def _home() -> str:
    """Not a setting: a corpus that was uploaded must not choose where its server connects to."""
    return os.environ.get(MIRROR_VARIABLE) or treebanks.HOME


def _first_sentences(files: list[Path], progress: Progress) -> list[Sentence]:
    """As many as a tagger can learn from, with room left for a corpus's corrections."""
    sentences: list[Sentence] = []
    room = MOST_WORDS
    for file in files:
        for sentence in read_gold(file, progress=progress):
            if (room := room - len(sentence.words)) < 0:
                progress.note(f"The treebank is large: its first {MOST_WORDS:,} words are learned.")
                return sentences
            sentences.append(sentence)
    return sentences
