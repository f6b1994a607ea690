import shutil

import pytest

from corpusmith import Corpus
from tests.parallel.bitext import PAIRS, add_pairs, empty_corpus, write


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    """Text "a" has the sixty pairs, "b" one pair more and a German one, and "c" no translation."""
    folder = tmp_path_factory.mktemp("parallel")
    corpus = empty_corpus(folder / "corpus")
    add_pairs(corpus, folder, "a", PAIRS)
    add_pairs(corpus, folder, "b", [("Mae'r ci yn cyfarth.", "The zzhound is barking.")])
    add_pairs(corpus, folder, "b", [("Mae'r ci yn cyfarth.", "Der Hund bellt.")], "de")
    corpus.add(write(folder / "c.txt", ["Does dim ci yn y tŷ hwn, ac mae hynny yn drueni mawr."]))
    corpus.build(workers=0)
    corpus.backup(folder / "copy")
    return folder / "copy"


@pytest.fixture
def corpus(built_once, tmp_path):
    return Corpus(shutil.copytree(built_once, tmp_path / "corpus"))


@pytest.fixture
def empty(tmp_path):
    return empty_corpus(tmp_path / "empty")
