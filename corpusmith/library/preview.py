"""What will be read from a source, before anything is stored.

The readers and the extraction are those of ``add`` and ``build``. They run in a worker process
under a time limit, since a stranger's file may hang or crash them. Only the start is read.
"""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from corpusmith.core.document import Document, Drop, Page
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.language import Language
from corpusmith.core.reasons import UNREADABLE
from corpusmith.corpora.archives import UnpackLimit, members
from corpusmith.corpora.interlinear.tiers import TierChoice, check_roles
from corpusmith.corpora.source import ReadOptions, Source, with_code_page
from corpusmith.jobs.steps import Choices
from corpusmith.jobs.uploads import files_in
from corpusmith.library.language_names import needs_sample
from corpusmith.rights.service.recordings import MEDIA_TYPES
from corpusmith.storage.workspace import Workspace
from corpusmith.workers.executor import LocalWorkers, WorkerFailure

Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_TEXTS = 500
SECONDS = 40
_READING_SECONDS = 3
_SHOWN = 3
_CHARACTERS = 320
_SEARCHED_FILES = 30
_MOST_REMARKS = 8
_MOST_TIERS = 100


@dataclass(frozen=True)
class Excerpt:
    """The start of one text."""

    title: str
    text: str


@dataclass
class Preview:
    """The first texts of a source, what is wrong with it, and what may be chosen."""

    excerpts: list[Excerpt] = field(default_factory=list)
    texts: int = 0
    recordings: int = 0
    is_whole: bool = True
    """Whether all was read, so that the counts are final."""
    skipped: Counter[str] = field(default_factory=Counter)
    errors: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)
    """The values that ``text_column`` may have, each with its label."""
    sheets: list[str] = field(default_factory=list)
    tiers: dict[str, TierChoice] = field(default_factory=dict)
    """By name, each as the first file that has it is read."""


@dataclass(frozen=True)
class _Request:
    path: Path
    language: Language
    choices: Choices


class Previewer:
    """Has one worker process, which starts when it is first needed. Threads may share it."""

    def __init__(self) -> None:
        self._workers = LocalWorkers(1)

    def of_upload(self, path: Path, language: Language, choices: Choices) -> Preview:
        return self._preview(_read_upload, _Request(path, language, choices))

    def of_url(self, url: str, workspace: Workspace | None, code: str, is_public: bool) -> Preview:
        """One page is fetched, with the corpus's settings or else the usual ones."""
        from corpusmith.crawler.service.seeds import fetch_page

        with TemporaryDirectory(prefix="corpusmith-", ignore_cleanup_errors=True) as folder:
            workspace = workspace or Workspace.create(Path(folder), code)
            try:
                page = fetch_page(workspace, url, public_only=is_public)
            except CorpusmithError as error:
                return Preview(errors=[str(error)])
            finally:
                workspace.store.close()
        return self._preview(_read_page, (page, Language(code)))

    def needs_sample(self, code: str) -> bool:
        return self._call(needs_sample, code) is True

    def close(self) -> None:
        self._workers.close()

    def _preview(self, read: Callable[[Item], Preview], item: Item) -> Preview:
        found = self._call(read, item)
        if isinstance(found, WorkerFailure):
            return Preview(is_whole=False, notes=[f"No preview could be made: {found.cause}"])
        return found

    def _call(self, function: Callable[[Item], Result], item: Item) -> Result | WorkerFailure:
        return next(self._workers.map(function, [item], SECONDS))


def _read_page(given: tuple[Page, Language]) -> Preview:
    preview = Preview()
    _take(preview, *given, "")
    return preview


def _read_upload(request: _Request) -> Preview:
    from corpusmith.corpora.read_files import read_paths

    preview = Preview()
    remarks: dict[str, None] = {}

    def note_tiers(tiers: Sequence[TierChoice]) -> None:
        for tier in tiers[: _MOST_TIERS - len(preview.tiers)]:
            preview.tiers.setdefault(tier.name, tier)

    options = ReadOptions(
        note=lambda file, remark: remarks.setdefault(f"{file}: {remark}"),
        language=request.language,
        text_column=request.choices.text_column,
        sheets=request.choices.sheet,
        tiers=check_roles(request.choices.tiers),
        chosen=note_tiers,
    )
    ends = 0.0
    for count, incoming in enumerate(read_paths([request.path], options)):
        if count == MOST_TEXTS or (ends and time.monotonic() > ends):
            preview.is_whole = False
            break
        file = Path(incoming.file)
        if file.suffix.lower() in MEDIA_TYPES:
            preview.recordings += 1
        else:
            _take(preview, incoming.content, request.language, file.name)
        # The first text also waits for libraries to load.
        ends = ends or time.monotonic() + _READING_SECONDS
    _find_choices(preview, request)
    preview.notes = _shortened(remarks, request.path)
    preview.errors = _shortened(preview.errors, request.path)
    return preview


def _shortened(messages: Iterable[str], source: Path) -> list[str]:
    """The first few, without the source's place on the server."""
    folder, first = str(source.parent / "_")[:-1], islice(messages, _MOST_REMARKS)
    return [message.replace(folder, "") for message in first]


def _take(preview: Preview, content: Page | Document | Drop, language: Language, file: str) -> None:
    """Count a text, and show it if it is among the first."""
    if isinstance(content, Page) and len(preview.excerpts) < _SHOWN:
        content = _extracted(content, language)
    if isinstance(content, Drop):
        if content.reason == UNREADABLE:
            preview.errors.append(content.detail)
        else:
            preview.skipped[content.reason] += 1
        return
    preview.texts += 1
    if isinstance(content, Document) and len(preview.excerpts) < _SHOWN:
        text = " ".join(content.text[: 4 * _CHARACTERS].split())
        shown = text if len(text) <= _CHARACTERS else f"{text[:_CHARACTERS].rstrip()}…"
        title = content.fields.get("title") or content.fields.get("id") or file
        preview.excerpts.append(Excerpt(title[:_CHARACTERS], shown))


def _extracted(page: Page, language: Language) -> Document | Drop:
    from corpusmith.core.reasons import NO_TEXT
    from corpusmith.corpora.extractors.wiki_rules import wiki_rules
    from corpusmith.corpora.service.extraction import Extraction
    from corpusmith.text.alphabets import letters_of

    try:
        outcome = Extraction(False, letters_of(language), wiki=wiki_rules(language))(page)
    except Exception as error:
        # The build drops such a file too, and goes on.
        return Drop(UNREADABLE, f"{type(error).__name__}: {error}")
    return outcome.document or next(iter(outcome.drops), Drop(NO_TEXT))


def _find_choices(preview: Preview, request: _Request) -> None:
    from corpusmith.corpora.format_detection import FileFormat, detect_format
    from corpusmith.corpora.readers.table_texts import sheet_columns

    for source in islice(_files(request), _SEARCHED_FILES):
        # What is wrong with a file has been told already.
        with suppress(Exception):
            if detect_format(source) is FileFormat.TABLE:
                for sheet, columns in sheet_columns(with_code_page(source)):
                    if sheet and sheet not in preview.sheets:
                        preview.sheets.append(sheet)
                    if sheet in (request.choices.sheet or [sheet]):
                        preview.columns = {**preview.columns, **columns}


def _files(request: _Request) -> Iterator[Source]:
    """The source's files, and those in its archives."""
    from corpusmith.corpora.format_detection import FileFormat, detect_format

    options = ReadOptions(language=request.language)
    for path in files_in(request.path):
        source = Source(path, str(path), path.name, options)
        with suppress(CorpusmithError, OSError):
            if detect_format(source) is FileFormat.ARCHIVE:
                inside = members(source, UnpackLimit.of(path))
                yield from (member for member in inside if isinstance(member, Source))
            else:
                yield source
