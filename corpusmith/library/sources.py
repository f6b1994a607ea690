"""From what was given in a form to the job that takes it in, for a new corpus or an old one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from corpusmith.core.errors import UsageError
from corpusmith.core.files import move, write_atomically
from corpusmith.jobs.steps import Add, AnyStep, Build, Choices, Crawl
from corpusmith.jobs.uploads import Upload, Uploads, files_in
from corpusmith.library.folder import Library
from corpusmith.library.language_names import find_language, language_name
from corpusmith.storage.workspace import SAMPLE_FILE, Workspace

TRAINING_UPLOADS = "tagger-training"
"""The folder of uploads that are for training a tagger, and are no texts of the corpus."""
MOST_URLS = 1000
_SHORTEST_SAMPLE = 200
"""In letters."""


@dataclass(frozen=True)
class Sources:
    """What is given besides uploads, and how those are to be read."""

    choices: Mapping[str, Choices] = field(default_factory=dict)
    text: str = ""
    urls: str = ""
    """As they were typed, with white space between them."""
    max_pages: int | None = None


def waiting_uploads(uploads: Uploads, taken: frozenset[str] = frozenset()) -> list[Upload]:
    """The sources of texts, other than those that a job has ``taken``."""
    return [each for each in uploads.sources() if each.name not in {TRAINING_UPLOADS, *taken}]


def was_added(workspace: Workspace, name: str) -> bool:
    """Whether texts came from an upload of this name, which a new one would then replace."""
    path = Uploads(workspace.uploads_folder).path(name)
    return any(workspace.texts.absent(str(file), ()) for file in files_in(path))


def seeds_in(typed: str, is_public: bool) -> tuple[str, ...]:
    from corpusmith.crawler.service.crawl import refuse_private
    from corpusmith.crawler.urls import seed_url

    seeds = tuple(dict.fromkeys(seed_url(url.rstrip(",;")) for url in typed.split()))
    if len(seeds) > MOST_URLS:
        raise UsageError(f"Give at most {MOST_URLS:,} addresses at a time.")
    if is_public:
        refuse_private(seeds)
    return seeds


def steps_for(
    uploads: Uploads, given: Sources, is_public: bool, taken: frozenset[str] = frozenset()
) -> list[AnyStep]:
    """Pasted text becomes one more upload, once all else is known to be in order."""
    seeds = seeds_in(given.urls, is_public)
    if given.text.strip():
        name = f"Pasted text {datetime.now().astimezone():%Y-%m-%d %H.%M.%S}.txt"
        # The mark tells the reader that this is UTF-8.
        uploads.write(name, given.text.encode("utf-8-sig", "replace"))
    names = [each.name for each in waiting_uploads(uploads, taken)]
    if not (names or seeds):
        raise UsageError("There is nothing to read yet. Add files, an address or some text.")
    steps: list[AnyStep] = []
    if names:
        steps.append(Add({name: given.choices.get(name, Choices()) for name in names}))
    if seeds:
        steps.append(Crawl(seeds, max_pages=given.max_pages))
    return [*steps, Build()]


def make_corpus(
    library: Library,
    draft: Uploads,
    given: Sources,
    *,
    language: str,
    title: str,
    sample: str,
    is_public: bool,
) -> tuple[str, list[AnyStep]]:
    """Make an empty corpus that has the draft's uploads. Returns its name and its job's steps."""
    code = find_language(language)
    if sample.strip() and sum(map(str.isalpha, sample)) < _SHORTEST_SAMPLE:
        raise UsageError("The sample is too short. Give a page or more of running text, or none.")
    steps = steps_for(draft, given, is_public)
    title = " ".join(title.split()) or ("Corpus" if code == "und" else language_name(code))
    with library.new_folder(title) as folder:
        if sample.strip():
            write_atomically(folder / SAMPLE_FILE, sample)
        workspace = Workspace.create(folder, code, title=title)
        workspace.store.close()
        if draft.folder.is_dir():
            move(draft.folder, workspace.uploads_folder)
    return folder.name, steps
