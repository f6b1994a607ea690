"""The limits of docs/limits.md at which reading or waiting simply stops."""

import sqlite3
from itertools import count

import pytest

from corpusmith import Analyser
from corpusmith.cleaning.langid.samples import neighbour_sample
from corpusmith.tagging.model import clusters


def test_endless_raw_text_gives_word_classes(monkeypatch):
    monkeypatch.setattr(clusters, "MOST_RAW_TOKENS", 500)
    sentences = (["the", f"w{n % 9}" if n < 200 else "late"] for n in count())
    assert set(clusters.learn_clusters(sentences)) >= {"the", "w8"}
    assert next(sentences)[1] != "late"


def test_a_language_sample_is_read_only_to_its_limit(tmp_path):
    (tmp_path / "en.txt").write_text("early word\n" * 27_273 + "late word\n")
    assert "early" in (lines := repr(neighbour_sample(tmp_path / "en.txt")))
    assert "late" not in lines


@pytest.mark.parametrize(("rank", "first"), [(20_000, "eve"), (20_001, "ev")])
def test_a_grammar_weighs_only_the_most_frequent_words(tmp_path, rank, first):
    (tmp_path / "words.txt").write_text("x\n" * (rank - 1) + "eve\n")
    (tmp_path / "a.grammar").write_text(
        "state Start; <NOUN> -> End\nstate End final; A:m -> Last cost 0.1; B:em -> Last\n"
        "state Last final\nstems NOUN; ev; eve\nfrequencies words.txt\n"
    )
    assert Analyser(tmp_path / "a.grammar").analyse("evem")[0].lemma == first


def test_a_write_waits_only_so_long_for_another(workspace, cli, monkeypatch):
    monkeypatch.setattr("corpusmith.storage.store.WAIT_SECONDS", 0.05)
    other = sqlite3.connect(workspace.folder / "corpus.db")
    other.execute("BEGIN IMMEDIATE")
    told = cli("rights", "holder", workspace.folder, "A", "--notes", "b", expect=1).err
    other.close()
    assert "locked" in told
    assert "Nothing is lost" in told
