"""Small corpora, made without the rest of the build."""

import random

import pytest

from corpusmith.core.document import Document, Incoming, Span
from corpusmith.core.progress import SILENT
from corpusmith.core.view import Audience
from corpusmith.corpora.service.add import add
from corpusmith.pipeline.index import update_index
from corpusmith.pipeline.run import Run
from corpusmith.query.service.searcher import Searcher
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.workers.executor import InProcess
from tests.intake import take_in
from tests.query import tree_reference


class Shelf:
    """A corpus whose texts are written as "Word/lemma/UPOS ...", with "|" between sentences."""

    def __init__(self, folder, language="und"):
        self.workspace = Workspace.create(folder, language)
        self.folder = self.workspace.folder
        self.searcher = Searcher(self.workspace)

    def put(self, key, written, spans=None, names=("word", "lemma", "upos"), glued=(), **fields):
        tokens, sentences = [], []
        for sentence in written.split(" | "):
            own = [token.split("/") if len(names) > 1 else [token] for token in sentence.split()]
            sentences.append(Span(len(tokens), len(tokens) + len(own)))
            tokens += own
        columns = dict(zip(names, map(list, zip(*tokens, strict=True)), strict=False))
        spans = {**(spans or {}), "s": sentences}
        return self.put_document(key, Document({"id": key, **fields}, [], columns, glued, spans))

    def put_document(self, key, document):
        take_in(self.workspace.texts, [Incoming(key, document)], "file")
        return self

    def build(self, executor=None):
        for stage in list(Stage)[1:]:
            self.workspace.texts.pass_through(stage)
        update_index(Run(self.workspace, executor or InProcess(), SILENT))
        return self

    def select(self, audience=Audience.OWNER, subcorpus=None, **where):
        return self.searcher.select(audience, where, subcorpus)

    def spans(self, query, strategy="standard", **where):
        firsts, lasts = self.select(**where).query(query, strategy=strategy).positions()
        return list(zip(firsts.tolist(), lasts.tolist(), strict=True))

    def nodes(self, query, **where):
        return [str(line.node) for line in self.select(**where).query(query)]


@pytest.fixture
def shelf(tmp_path):
    return Shelf(tmp_path / "corpus")


@pytest.fixture(scope="session")
def new_shelf(tmp_path_factory):
    return lambda language="und": Shelf(tmp_path_factory.mktemp("shelf") / "corpus", language)


@pytest.fixture(scope="session")
def treebanks(shared, new_shelf):
    """The two corpora on which CQP's answers were recorded."""
    shelves = {name: new_shelf() for name in ("tr", "ga")}
    for name, shelf in shelves.items():
        columns = ["word", "lemma", "upos", "feats"]
        options = {"fields": {}, "encoding": None, "asked": frozenset(), "progress": SILENT}
        add(shelf.workspace, [shared / "cqp" / f"{name}.vrt"], columns=columns, **options)
        shelf.build()
    return shelves


@pytest.fixture(scope="session")
def forest(new_shelf):
    """Random dependency trees in two segments, and the sentences in corpus order."""
    shelf, chance, sentences = new_shelf(), random.Random(1), []
    for number in range(10):
        own = [tree_reference.random_sentence(chance, "rare" * (n == number)) for n in range(6)]
        genre = ("news", "fiction")[number % 2]
        shelf.put_document(str(number), tree_reference.document(str(number), own, genre=genre))
        sentences += own
        if number in (6, 9):
            shelf.build()
    return shelf, sentences
