"""A path typed in another case is the same file on macOS and Windows."""

import os
from pathlib import Path
from types import SimpleNamespace

import pytest

from corpusmith import Corpus, UsageError
from corpusmith.core import file_names


@pytest.fixture
def alias(monkeypatch):
    """Gives a path's other spelling. Where case matters, that is a link which nothing shows."""
    hidden, iterdir = set(), Path.iterdir

    def respell(path, name):
        if not (other := path.with_name(name)).exists():
            other.symlink_to(path)
            hidden.add(other)
            monkeypatch.setattr(file_names, "sys", SimpleNamespace(platform="darwin"))
            monkeypatch.setattr(os.path, "realpath", lambda path, **_: os.path.abspath(path))  # noqa: PTH100
            monkeypatch.setattr(Path, "iterdir", lambda folder: {*iterdir(folder)} - hidden)
        return other

    return respell


@pytest.fixture
def corpus(tmp_path):
    (tmp_path / "Texts").mkdir()
    (tmp_path / "Texts/Tale.txt").write_text("Once there was a fox.")
    corpus = Corpus.create(tmp_path / "News", language="und")
    corpus.add(tmp_path / "Texts")
    return corpus


def files_of(corpus):
    rows = corpus._workspace.store.execute("SELECT id, file FROM texts")
    return [(text, *Path(file).parts[-2:]) for text, file in rows]


def test_a_retyped_path_adds_no_second_text(corpus, alias, tmp_path):
    corpus.add(alias(tmp_path / "Texts", "texts"))
    assert files_of(corpus) == [(1, "Texts", "Tale.txt")]


def test_a_text_follows_a_file_that_is_renamed_in_case_and_rewritten(corpus, alias, tmp_path):
    tale = (tmp_path / "Texts/Tale.txt").rename(tmp_path / "Texts/TALE.txt")
    alias(tale, "Tale.txt")
    tale.write_text("Now it is about a hen, and much longer than it was before.")
    corpus.add(tale)
    assert files_of(corpus) == [(1, "Texts", "TALE.txt")]


def test_no_retyped_path_gets_an_export_over_the_store_or_an_added_file(corpus, alias, tmp_path):
    corpus.build(workers=0)
    with pytest.raises(UsageError, match="own data"):
        corpus.export(alias(corpus.path, "news") / "corpus.db", "jsonl")
    with pytest.raises(UsageError, match="was added"):
        corpus.export(alias(tmp_path / "Texts", "texts") / "Tale.txt", "jsonl")
