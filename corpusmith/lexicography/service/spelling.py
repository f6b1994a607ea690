"""Spelling correction as a step of cleaning.

It works from word counts that are saved when it is turned on. Counting again in each build would
make every text depend on every other, and all would be cleaned again whenever one was added.
"""

import logging
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from corpusmith.core.document import Paragraph
from corpusmith.core.errors import CorpusmithError, InputError, check_version
from corpusmith.core.files import write_atomically
from corpusmith.core.fingerprint import fingerprint
from corpusmith.morphology.service.analysers import AnalyserSpec, corpus_analyser
from corpusmith.storage.workspace import Workspace
from corpusmith.text.decoding import read_lines

logger = logging.getLogger(__name__)

COUNTS_FILE = "word-counts.tsv"
VERSION = 1
_REVISION = 1
_HEADER = "# corpusmith word counts "
_SETTING = ("cleaning", "correct_spelling")
_LANGUAGE_FILES = ("keyboard.txt", "typos.tsv", "tokens.toml", "abbreviations.txt")


@dataclass(frozen=True)
class Corrector:
    """Corrects a paragraph in a worker, which makes the speller once from these fields.

    It is small enough to be sent with every text.
    """

    analyser: AnalyserSpec
    counts: Path
    fingerprint: str

    def __call__(self, paragraph: Paragraph) -> Paragraph:
        from corpusmith.lexicography.spelling.autocorrect import correct_paragraph

        return correct_paragraph(paragraph, _correction(self))


def corrector(workspace: Workspace) -> Corrector:
    analyser, counts = _analyser(workspace), workspace.models_folder / COUNTS_FILE
    if not counts.is_file():
        raise CorpusmithError(
            "Spelling correction needs the corpus's word counts. Set correct_spelling to false, "
            'build the corpus, and run "corpusmith spell correct" on it.'
        )
    files = [workspace.language.data_file(name) for name in _LANGUAGE_FILES]
    return Corrector(analyser, counts, fingerprint(_REVISION, analyser.fingerprint, counts, files))


def turn_on_correction(workspace: Workspace, anyway: bool = False) -> None:
    """``anyway``, even if the analyser knows too little of the corpus to judge it."""
    from corpusmith.lexicography.service.coverage import LexiconTools

    _analyser(workspace)
    if not anyway:
        LexiconTools.of_corpus(workspace).check_can_correct()
    _save_counts(workspace)
    workspace.change_setting(_SETTING, True)


def renew_counts(workspace: Workspace) -> None:
    """Count again if counts were saved: they must not outlast the texts that were erased."""
    path = workspace.models_folder / COUNTS_FILE
    if path.exists():
        try:
            _save_counts(workspace)
        except CorpusmithError:
            # No words are left.
            write_atomically(path, f"{_HEADER}{VERSION}\n")


def _save_counts(workspace: Workspace) -> None:
    from corpusmith.lexicography.service.running_text import corpus_usage

    # A word that was seen once says nothing, and may be someone's name.
    counts = sorted(corpus_usage(workspace).counts.items())
    rows = [f"{_HEADER}{VERSION}", *(f"{word}\t{count}" for word, count in counts if count > 1)]
    logger.info("Saving the counts of %d words for spelling correction", len(rows) - 1)
    write_atomically(workspace.models_folder / COUNTS_FILE, "\n".join(rows) + "\n")


def turn_off_correction(workspace: Workspace) -> None:
    workspace.change_setting(_SETTING, None)


def _analyser(workspace: Workspace) -> AnalyserSpec:
    if spec := corpus_analyser(workspace):
        return spec
    raise CorpusmithError(
        "Spelling correction needs an analyser. Name one under [morphology] in corpus.toml, or "
        'give the corpus words with "corpusmith lexicon import".'
    )


@lru_cache(2)
def _correction(work: Corrector) -> Callable[[str], str | None]:
    from corpusmith.lexicography.service.coverage import corpus_vocabulary
    from corpusmith.lexicography.spelling.error_model import error_model_of
    from corpusmith.lexicography.spelling.speller import Speller
    from corpusmith.morphology.load import open_sources

    language = work.analyser.language
    vocabulary = corpus_vocabulary(open_sources(work.analyser.sources, language), language)
    speller = Speller(vocabulary, _read_counts(work.counts), language, error_model_of(language))
    return lru_cache(200_000)(speller.correction)


def _read_counts(path: Path) -> Counter[str]:
    counts: Counter[str] = Counter()
    for number, line in enumerate(read_lines(path), 1):
        word, _, count = line.removeprefix(_HEADER).rpartition("\t")
        if not count.isdecimal():
            raise InputError(path, 'is damaged. Run "corpusmith spell correct" again.', number)
        if word:
            counts[word] = int(count)
        else:
            check_version(path, int(count), VERSION)
    return counts
