"""The kinds of work that a job can do.

A kind is a ``Step`` whose fields are its options. To add one, define it here and name it in
``AnyStep``. Options are stored with the job, so a new one needs a default. A step names uploads,
never paths, and imports what it needs when it runs.
"""

import shutil
from dataclasses import asdict, dataclass
from datetime import date
from itertools import groupby
from pathlib import Path
from typing import Any

import msgspec

from corpusmith.core.errors import InputError, LimitError, UsageError
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.progress import Progress
from corpusmith.core.view import Audience
from corpusmith.corpus import Corpus, corpus_of
from corpusmith.jobs.uploads import Uploads, files_in
from corpusmith.storage.workspace import Workspace

Result = dict[str, Any]
"""What a step has done, in values that JSON can hold. ``file`` names something to download."""


@dataclass(frozen=True)
class Work:
    """What a step is given."""

    workspace: Workspace
    progress: Progress
    folder: Path
    """The job's own, for a file to download."""
    is_public: bool
    """The job was started on a public server, and must not reach a private address."""

    @property
    def corpus(self) -> Corpus:
        return corpus_of(self.workspace, self.progress)

    @property
    def uploads(self) -> Uploads:
        return Uploads(self.workspace.uploads_folder)


class Step(msgspec.Struct, frozen=True, tag_field="kind", tag=str.lower):
    """One kind of work. It may be stopped at any moment, and run again."""

    @property
    def kind(self) -> str:
        return type(self).__name__.lower()

    def run(self, work: Work) -> Result:
        raise NotImplementedError


class Choices(msgspec.Struct, frozen=True):
    """How one source is to be read: options of ``Corpus.add``."""

    text_column: str | None = None
    sheet: tuple[str, ...] = ()
    tiers: dict[str, str] = {}


class Add(Step, frozen=True):
    """Store the texts of uploads, each by its name. The uploads are then deleted."""

    sources: dict[str, Choices]

    def run(self, work: Work) -> Result:
        from corpusmith.corpora.service.intake import AddReport

        paths = {name: work.uploads.existing(name) for name in self.sources}
        recordings = sum(_keep_recordings(work, path) for path in paths.values())
        paths = {name: path for name, path in paths.items() if path.exists()}
        stamps = {name: _stamps(path) for name, path in paths.items()}
        total: Result = {**asdict(AddReport()), "recordings": recordings}
        for choices, names in groupby(paths, self.sources.__getitem__):
            report = work.corpus.add(*map(paths.__getitem__, names), **_options(choices))
            for name in ("new", "changed", "unchanged", "removed", "moved", "errors"):
                total[name] += getattr(report, name)
            for reason, count in report.skipped.items():
                total["skipped"][reason] = total["skipped"].get(reason, 0) + count
        for name, path in paths.items():
            # One that was sent again meanwhile has yet to be read.
            if path.exists() and _stamps(path) == stamps[name]:
                work.uploads.discard(name)
        return total | {"errors": [without_folder(work.workspace, one) for one in total["errors"]]}


class Pair(Step, frozen=True):
    """Store an upload with its translation, or with none a table that holds one."""

    original: str
    language: str
    translation: str = ""
    align: str = "auto"

    def run(self, work: Work) -> Result:
        path, other = work.uploads.existing(self.original), ""
        if self.translation:
            folder = work.uploads.existing(self.translation)
            other = str(folder if path.is_dir() else files_in(folder)[0])
        report = work.corpus.add(path, translations={self.language: other}, align=self.align)
        for name in filter(None, (self.original, self.translation)):
            work.uploads.discard(name)
        errors = [one for each in (report, *report.translations.values()) for one in each.errors]
        errors = [without_folder(work.workspace, one) for one in errors]
        return asdict(report) | {"errors": errors, "translations": {}, "recordings": 0}


class Crawl(Step, frozen=True):
    """Crawl the sites of the URLs; with none, go on with the crawl so far."""

    urls: tuple[str, ...] = ()
    max_pages: int | None = None
    max_minutes: float | None = None
    delay: float | None = None
    web: bool = False
    recrawl: bool = False
    schedule: str = ""
    """A job of corpus.toml, which then gives all the other options."""

    def run(self, work: Work) -> Result:
        from corpusmith.crawler.service.crawl import crawl
        from corpusmith.crawler.service.jobs import run_job

        options = msgspec.structs.asdict(self)
        if name := options.pop("schedule"):
            return asdict(run_job(work.workspace, name, work.progress, work.is_public))
        report = crawl(
            work.workspace, **options, progress=work.progress, public_only=work.is_public
        )
        return asdict(report)


class Build(Step, frozen=True):
    """Clean, deduplicate, tag and index whatever has changed."""

    retry: bool = False
    workers: int | None = None

    def run(self, work: Work) -> Result:
        return asdict(work.corpus.build(retry=self.retry, workers=self.workers))


class Train(Step, frozen=True):
    """Train the corpus's tagger on a treebank, on uploads, or else on what it last learned from."""

    treebank: str = ""
    uploads: tuple[str, ...] = ()
    parse: bool = False
    project: str = ""
    """A language of the corpus's translations, to learn from their tags instead."""
    glosses: bool = False
    """Learn morphs and glosses instead, from the corpus's glossed texts."""

    def run(self, work: Work) -> Result:
        """The uploads are kept only if trying again with the same files could help."""
        try:
            result = self._train(work)
        except (InputError, LimitError, UsageError):
            self._discard_uploads(work)
            raise
        self._discard_uploads(work)
        return result

    def _train(self, work: Work) -> Result:
        from corpusmith.tagging.service import fetching, glossing, learning, projected
        from corpusmith.tagging.service.training import config_for

        workspace, progress = work.workspace, work.progress
        if self.glosses:
            return {
                "glossed_words": glossing.learn_glosses(workspace, (), progress),
                "accuracy": {},
            }
        is_again = not (self.treebank or self.uploads)
        if language := self.project or (is_again and projected.projected_from(workspace)):
            config = config_for(workspace, None, ())
            projected.train_projected(workspace, config, language, progress).install(workspace)
            return {"projected_from": language, "accuracy": {}}
        if work.is_public and "://" in self.treebank:
            raise UsageError("A public server fetches a treebank only by its name. Upload others.")
        if self.treebank:
            data = fetching.fetch_treebank(
                self.treebank,
                workspace,
                language=None,
                mirror=None,
                show_licence=lambda _name, _licence: None,
                progress=progress,
            )
        elif self.uploads:
            paths = map(work.uploads.existing, self.uploads)
            files = [file for path in paths for file in files_in(path)]
            glossed, files = glossing.sort_sources(files)
            words = glossing.learn_glosses(workspace, glossed, progress) if glossed else 0
            if glossed and not files:
                return {"glossed_words": words, "accuracy": {}}
            data = learning.read_treebank(workspace, files, progress)
        else:
            data = learning.read_last_treebank(workspace, progress)
        accuracy = learning.learn(workspace, data, self.parse, progress)
        by_layer = accuracy.of_all if accuracy else {}
        return {"sentences": len(data.train), "credit": data.credit, "accuracy": by_layer}

    def _discard_uploads(self, work: Work) -> None:
        for name in self.uploads:
            work.uploads.discard(name)


class Release(Step, frozen=True):
    """Write the cleared texts to an archive, which is good until the corpus changes."""

    format: str = "tei"
    subcorpus: str | None = None

    def run(self, work: Work) -> Result:
        stamp, out = release_stamp(work.workspace), work.folder / "release.zip"
        report = work.corpus.release(out, self.format, subcorpus=self.subcorpus)
        return {"texts": report.texts, "tokens": report.tokens, "file": out.name, "stamp": stamp}


class Backup(Step, frozen=True):
    """Write the whole corpus to an archive."""

    def run(self, work: Work) -> Result:
        from corpusmith.storage.service.backup_archive import write_archive

        out = work.folder / "backup.zip"
        write_archive(work.workspace, out, work.progress)
        return {"file": out.name}


AnyStep = Add | Pair | Crawl | Build | Train | Release | Backup


def release_stamp(workspace: Workspace) -> str:
    """A digest of all that decides what a release holds. Grants end, so the day is part of it."""
    from corpusmith.rights.service.views import view_of

    # Making the view may itself raise the revision.
    view_of(workspace, Audience.RELEASE)
    pseudonyms = workspace.resolve(workspace.settings.metadata.pseudonyms)
    sides = [release_stamp(side) for side in workspace.translations().values()]
    own = workspace.store.revision, date.today(), workspace.settings_path, pseudonyms
    return fingerprint(*own, *sides)


def without_folder(workspace: Workspace, message: str) -> str:
    """The message with uploads called by the names under which they were sent."""
    return message.replace(str(workspace.uploads_folder / "_")[:-1], "")


def _keep_recordings(work: Work, source: Path) -> int:
    """Move sound files to where transcripts look for them, and count them. None is replaced."""
    from corpusmith.rights.service.recordings import MEDIA_TYPES

    folder, count = work.workspace.resolve(work.workspace.settings.web.audio_folder), 0
    for file in files_in(source):
        if file.suffix.lower() not in MEDIA_TYPES:
            continue
        if (folder / file.name).exists():
            work.progress.note(f"{file}: is not kept, since a recording has this name already.")
            continue
        folder.mkdir(parents=True, exist_ok=True)
        shutil.move(file, folder / file.name)
        count += 1
    return count


def _options(choices: Choices) -> dict[str, Any]:
    return msgspec.structs.asdict(choices)


def _stamps(path: Path) -> list[tuple[Path, int]]:
    return [(file, file.stat().st_mtime_ns) for file in files_in(path)]
