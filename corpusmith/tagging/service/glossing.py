"""Training a glosser on a corpus's glossed texts and on files, and adding it to a tagger's model.

The corpus's own texts are read afresh each time, with their corrections. Only sentences from
elsewhere are kept for the next training, so erasing a text leaves no copy of it here.
"""

import gzip
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from corpusmith.core.document import Document, Drop
from corpusmith.core.errors import CorpusmithError, InputError, UsageError
from corpusmith.core.files import write_atomically
from corpusmith.core.language import Language
from corpusmith.core.progress import SILENT, Progress
from corpusmith.core.view import Audience
from corpusmith.corpora.format_detection import FileFormat, detect_format
from corpusmith.corpora.read_files import read_paths, source_of
from corpusmith.corpora.service.source_texts import source_texts, warn_of_uncleared
from corpusmith.corpora.source import ReadOptions
from corpusmith.query.service.searcher import Searcher
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.corrections.anchoring import with_corrections
from corpusmith.tagging.glossing.model import GlossModel
from corpusmith.tagging.glossing.sentences import (
    GlossedSentence,
    approved_sentences,
    as_conllu,
    from_conllu,
)
from corpusmith.tagging.glossing.train import train_glosser
from corpusmith.tagging.model.model_file import Model, save_model, without_tagger
from corpusmith.tagging.service.corrections.store import corrections_of
from corpusmith.tagging.service.training import GLOSSED_FILE, MODEL_FILE, present_model
from corpusmith.text.conllu import parse_conllu
from corpusmith.text.decoding import read_lines
from corpusmith.text.morphemes import GLOSS

_FORMATS = (FileFormat.FLEXTEXT, FileFormat.TOOLBOX, FileFormat.ELAN, FileFormat.CLDF)


@dataclass(frozen=True)
class TrainedGlosser:
    """A glosser that is not saved yet, and its sentences that are not the corpus's own."""

    glosser: GlossModel
    language: Language
    given: Sequence[GlossedSentence]

    def added_to(self, model: Model | None) -> Model:
        return replace(model or without_tagger(self.language.code), glosser=self.glosser)

    def install(self, workspace: Workspace) -> None:
        """The corpus's tagger, if it has one, stays as it is."""
        with workspace.writing("tagger"):
            kept = workspace.resolve(GLOSSED_FILE)
            if text := "".join(str(as_conllu(sentence)) for sentence in self.given):
                write_atomically(kept, gzip.compress(text.encode(), mtime=0))
            else:
                kept.unlink(missing_ok=True)
            save_model(self.added_to(present_model(workspace)), workspace.resolve(MODEL_FILE))
            workspace.change_setting(("tagging", "model"), MODEL_FILE)


def sort_sources(paths: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """The folders and interlinear files, and the other files."""
    glossed = [path for path in paths if _is_interlinear(path)]
    return glossed, [path for path in paths if path not in glossed]


def _is_interlinear(path: Path) -> bool:
    if not path.is_file():
        return path.is_dir()
    return detect_format(source_of(path, ReadOptions())) in _FORMATS


def has_glosses(workspace: Workspace) -> bool:
    """Whether its built texts have any, or its glosser was given some."""
    if workspace.resolve(GLOSSED_FILE).is_file():
        return True
    try:
        return GLOSS in Searcher(workspace).context(Audience.OWNER).catalogue.attributes
    except CorpusmithError:
        # With no index to ask, the texts are read.
        return any(GLOSS in own.columns for _, own in source_texts(workspace, cleared=False))


def train_glosses(
    workspace: Workspace | None,
    sources: Sequence[Path],
    language: Language,
    progress: Progress = SILENT,
    *,
    cleared: bool = False,
) -> TrainedGlosser | None:
    """Learn from the corpus and the sources, or with no sources from what it was last given.

    None if there is nothing to learn from.
    """
    if not sources and not (workspace and has_glosses(workspace)):
        return None
    own = _corpus_sentences(workspace, cleared) if workspace else []
    given = [each for path in sources for each in read_glossed(path, language, progress, cleared)]
    if workspace and not sources:
        given = list(_kept_sentences(workspace))
    # A file may also have been added to the corpus, where its glosses may have been corrected.
    known = {tuple(sentence.words) for sentence in own}
    given = [sentence for sentence in given if tuple(sentence.words) not in known]
    if not (own or given):
        return None
    return TrainedGlosser(train_glosser([*given, *own], language.lower, progress), language, given)


def learn_glosses(
    workspace: Workspace,
    sources: Sequence[Path],
    progress: Progress = SILENT,
    *,
    cleared: bool = False,
) -> int:
    """Train and install the corpus's glosser, and count the words that it learned from."""
    trained = train_glosses(workspace, sources, workspace.language, progress, cleared=cleared)
    if not trained:
        raise UsageError("No built text has approved glosses. Add glossed texts, or give files.")
    trained.install(workspace)
    return trained.glosser.size


def read_glossed(
    path: Path,
    language: Language | None = None,
    progress: Progress = SILENT,
    cleared: bool = False,
    *,
    is_for_model: bool = True,
) -> list[GlossedSentence]:
    """Of a built corpus, or of the files that ``add`` would read there."""
    if (path / "corpus.toml").is_file():
        sentences = _corpus_sentences(Workspace(path), cleared, is_for_model)
    else:
        sentences = []
        for text in read_paths([path], ReadOptions(language=language)):
            if isinstance(text.content, Document):
                sentences += approved_sentences(text.content)
            elif isinstance(text.content, Drop):
                progress.note(f"Left out {text.key}: {text.content.detail or text.content.reason}")
    if not sentences:
        raise InputError(
            path,
            "has no approved glosses to learn from. If its tiers were misread, add it to a corpus "
            'with "add --tier", build that, and train on the corpus.',
        )
    return sentences


def _corpus_sentences(
    workspace: Workspace, cleared: bool, is_for_model: bool = True
) -> list[GlossedSentence]:
    by_text = {
        text: own
        for text, document in source_texts(workspace, cleared)
        if (own := _corrected_sentences(workspace, text, document, cleared))
    }
    if is_for_model and not cleared:
        warn_of_uncleared(workspace, "model", among=by_text.keys())
    return [sentence for own in by_text.values() for sentence in own]


def _corrected_sentences(
    workspace: Workspace, text: int, document: Document, cleared: bool
) -> list[GlossedSentence]:
    # A correction that is not built yet has not been through the redaction of a release.
    corrections = () if cleared else corrections_of(workspace.store, text)
    return list(approved_sentences(with_corrections(document, corrections)))


def _kept_sentences(workspace: Workspace) -> Iterator[GlossedSentence]:
    if (kept := workspace.resolve(GLOSSED_FILE)).is_file():
        yield from map(from_conllu, parse_conllu(read_lines(kept), str(kept)))
