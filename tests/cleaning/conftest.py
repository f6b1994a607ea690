import pytest

from corpusmith.core.document import Document, Incoming, Paragraph
from corpusmith.core.progress import Progress
from corpusmith.pipeline.clean import clean
from corpusmith.pipeline.deduplicate import deduplicate
from corpusmith.pipeline.extract import extract
from corpusmith.pipeline.run import Run
from corpusmith.pipeline.status import list_dropped
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.text.decoding import read_lines
from corpusmith.workers.executor import InProcess
from tests.intake import take_in


class Bench(Progress):
    """A corpus that is built only as far as deduplication, and remembers what it was told."""

    def __init__(self, folder, language, settings):
        self.workspace = Workspace.create(folder, language)
        self.notes = []
        self.set(**settings)

    def note(self, message):
        self.notes.append(message)

    def set(self, **settings):
        for name, value in settings.items():
            self.workspace.change_setting(("cleaning", name), value)

    def write(self, name, text):
        path = self.workspace.folder / "language" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")

    def add(self, key, content, asked=(), origin="file", **fields):
        if isinstance(content, list):
            paragraphs = [Paragraph(p) if isinstance(p, str) else p for p in content]
            content = Document(fields, paragraphs)
        take_in(self.workspace.texts, [Incoming(key, content)], origin, asked=frozenset(asked))

    def build(self, executor=None):
        for stage in (extract, clean, deduplicate):
            stage(Run(self.workspace, executor or InProcess(), self))

    def id_of(self, key):
        return self.workspace.store.scalar("SELECT id FROM texts WHERE key = ?", (key,))

    def document(self, key):
        return self.workspace.texts.document(self.id_of(key), Stage.DEDUPLICATE)

    def field(self, key, name):
        sql = "SELECT value FROM fields WHERE text = ? AND name = ?"
        return self.workspace.store.scalar(sql, (self.id_of(key), name))

    def kept(self):
        keys = self.workspace.store.execute("SELECT key FROM texts").fetchall()
        return {key: d.text.split("\n") for (key,) in keys if (d := self.document(key))}

    def drops(self):
        return [(d.source, d.reason, d.detail, d.paragraph) for d in list_dropped(self.workspace)]


@pytest.fixture
def bench(tmp_path_factory):
    def make(language="und", **settings):
        return Bench(tmp_path_factory.mktemp("corpus"), language, settings)

    return make


@pytest.fixture(scope="session")
def running(shared):
    return lambda code: list(read_lines(shared / f"data/languages/running/{code}.txt.gz"))


@pytest.fixture(scope="session")
def udhr(shared):
    return lambda code: (shared / f"data/languages/udhr/{code}.txt").read_text(encoding="utf-8")
