"""Extraction from files that are in no corpus."""

import logging
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import groupby, tee
from pathlib import Path

from corpusmith.core.document import Document, Drop, Outcome, Page, Paragraph
from corpusmith.core.errors import CorpusmithError, InputError
from corpusmith.core.language import Language
from corpusmith.core.reasons import (
    FAILED,
    HOLE,
    ILLEGIBLE,
    NEEDS_OCR,
    NO_TEXT,
    TOO_HEAVY,
    UNREADABLE,
    UNSUPPORTED,
)
from corpusmith.core.settings.cleaning import CleaningSettings
from corpusmith.corpora.extractors.pdf.ocr import Ocr
from corpusmith.corpora.extractors.wiki_rules import wiki_rules
from corpusmith.corpora.read_files import read_paths
from corpusmith.corpora.service.extraction import Extraction
from corpusmith.corpora.source import ReadOptions
from corpusmith.text.alphabets import letters_of
from corpusmith.text.charsets import check_encoding
from corpusmith.workers.executor import Executor, WorkerFailure, local_executor

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class ExtractedFile:
    """The main text of one file. Several texts in it stand end to end, with the first's fields."""

    path: str
    fields: Mapping[str, str] = field(default_factory=dict)
    paragraphs: Sequence[Paragraph] = ()
    problem: str = ""
    """Why there is no text, or why some is missing."""
    is_broken: bool = False

    @property
    def title(self) -> str:
        return self.fields.get("title", "")

    @property
    def text(self) -> str:
        """A paragraph a line, without the headline when that is the title."""
        first, *rest = self.paragraphs or [Paragraph("")]
        is_headline = rest and first.kind == "head" and first.text == self.title
        return "\n".join(paragraph.text for paragraph in (rest if is_headline else self.paragraphs))


def extract_files(
    paths: Sequence[str],
    language: Language,
    *,
    fast: bool = False,
    comments: bool = False,
    encoding: str | None = None,
    workers: int | None = None,
) -> Generator[ExtractedFile, None, None]:
    """One result for each file, in the order given. A folder stands for the files in it.

    The worker processes end when the iterator is used up or closed.
    """
    ocr = Ocr(language.code, CleaningSettings().page_seconds)
    extraction = Extraction(
        fast, letters_of(language), ocr=ocr, keeps_comments=comments, wiki=wiki_rules(language)
    )
    codec = check_encoding(encoding) if encoding else None
    files = [file for path in paths for file in _files(path)]
    logger.info("Extracting %d files", len(files))
    with closing(local_executor(workers)) as executor:
        yield from _extract_all(files, extraction, executor, codec)


def _extract_all(
    files: Sequence[str], extraction: Extraction, executor: Executor, encoding: str | None
) -> Iterator[ExtractedFile]:
    seconds = CleaningSettings().page_seconds
    numbered, contents = tee(
        (number, content)
        for number, file in enumerate(files)
        for content in _contents(Path(file).expanduser(), encoding)
    )
    outcomes = executor.map(_extract, ((extraction, content) for _, content in contents), seconds)
    for number, pairs in groupby(zip(numbered, outcomes, strict=True), key=lambda pair: pair[0][0]):
        yield _joined(files[number], [outcome for _, outcome in pairs])


def _files(path: str) -> list[str]:
    if not Path(path).is_dir():
        return [path]
    inside = (file for file in sorted(Path(path).rglob("[!.]*")) if file.is_file())
    return [str(file) for file in inside] or [path]


def _contents(path: Path, encoding: str | None) -> Iterator[Page | Document | Drop]:
    found = False
    try:
        for incoming in read_paths([path], ReadOptions(encoding=encoding)):
            found = True
            yield incoming.content
    except InputError as error:
        yield Drop(UNREADABLE, str(error))
    else:
        if not found:
            yield Drop(NO_TEXT)


def _extract(job: tuple[Extraction, Page | Document | Drop]) -> Outcome:
    extraction, content = job
    if isinstance(content, Drop):
        return Outcome(None, (content,))
    if isinstance(content, Document):
        lines = [Paragraph(line) for line in content.text.split("\n")] if content.columns else []
        prose = [paragraph for paragraph in content.paragraphs if paragraph.kind != "value"]
        return Outcome(Document(content.fields, lines or prose))
    try:
        return extraction(content)
    except (CorpusmithError, MemoryError, ImportError):
        raise
    except Exception as error:
        # One file that trips a library must not stop the others.
        return Outcome.dropped(FAILED, f"{type(error).__name__}: {error}")


def _joined(path: str, results: list[Outcome | WorkerFailure]) -> ExtractedFile:
    outcomes = [
        Outcome.dropped(TOO_HEAVY, result.cause) if isinstance(result, WorkerFailure) else result
        for result in results
    ]
    documents = [outcome.document for outcome in outcomes if outcome.document]
    drops = [drop for outcome in outcomes if not outcome.document for drop in outcome.drops]
    faults = [drop for drop in drops if drop.reason in (UNREADABLE, FAILED, TOO_HEAVY)]
    unread = [
        drop
        for outcome in outcomes
        for drop in outcome.drops
        if drop.reason in (NEEDS_OCR, ILLEGIBLE, UNSUPPORTED)
    ]
    if holes := [drop for outcome in outcomes for drop in outcome.drops if drop.reason == HOLE]:
        unread.append(Drop(HOLE, f"{len(holes):,} left out, the first for {holes[0].detail}"))
    reported = faults or (unread if documents else drops)
    return ExtractedFile(
        path,
        documents[0].fields if documents else {},
        [paragraph for document in documents for paragraph in document.paragraphs],
        _describe(path, reported[0]) if reported else "",
        bool(faults),
    )


def _describe(path: str, drop: Drop) -> str:
    if drop.reason == UNREADABLE:
        return drop.detail
    return f"{path}: {drop.reason}" + (f" ({drop.detail.rstrip('.')})." if drop.detail else ".")
