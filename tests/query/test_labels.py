"""Labels of lines, saved queries and the history, from Python and the command line."""

import csv
import sqlite3

import pytest

from corpusmith import ConflictError, Corpus, UsageError
from corpusmith.core.view import Audience

RIVER = "we walked along the bank of the river until dark | the bank was steep and muddy there"
MONEY = "she didn't trust the bank with her savings | so the bank never saw a penny of them"


@pytest.fixture
def corpus(shelf):
    shelf.put("river", RIVER, names=["word"], author="Ní Bhriain", title="Walks", date="2020")
    shelf.put("money", MONEY, names=["word"]).build()
    return Corpus(shelf.folder)


def labels_of(hits):
    return [line.labels for line in hits]


def test_lines_are_labelled_counted_and_filtered(corpus, shelf):
    hits, revision = corpus.query("bank"), shelf.workspace.store.revision
    assert corpus.labels.add("shore", hits.lines(0, 2)) == 2
    assert corpus.labels.add(' "odd"  one\\', hits.lines(1, 3)) == 2
    assert corpus.labels.add("shore", hits.lines(0, 1)) == 0
    odd = '"odd" one\\'
    assert labels_of(hits) == [("shore",), (odd, "shore"), (odd,), ()]
    assert labels_of(hits.sort("right:desc")) == [(odd,), (odd, "shore"), ("shore",), ()]
    assert hits.label_counts() == corpus.labels.counts() == {odd: 2, "shore": 2}
    assert len(corpus.query(hits.labelled(odd).labelled("shore").query)) == 1
    assert [str(line.right)[:5] for line in hits.labelled(exclude=True)] == ["never"]
    assert corpus.query("the bank").label_counts() == corpus.query("bank of").label_counts() == {}
    assert len(corpus.labels.hits("shore")) == 2
    assert corpus.labels.remove("shore", hits.lines(1, 4)) == 1
    assert corpus.labels.remove(odd) == 2
    assert corpus.labels.counts() == {"shore": 1}
    assert shelf.workspace.store.revision == revision
    with pytest.raises(UsageError, match="printable"):
        corpus.labels.add(" ", hits)


def test_labels_follow_their_lines_into_new_tokens_and_lost_ones_are_listed(corpus, shelf):
    corpus.labels.add("negation", corpus.query('"didn\'t"'))
    corpus.labels.add("firm", corpus.query("bank").lines(3, 4))
    corpus.labels.add("shore", corpus.query("bank").lines(0, 2))
    stale = list(corpus.query("bank"))
    shelf.put("money", "Preface | " + MONEY.replace("didn't", "did n’t"), names=["word"])
    shelf.put("river", RIVER.partition(" | ")[0], names=["word"]).build()
    assert labels_of(corpus.query("bank")) == [("shore",), (), ("firm",)]
    assert [str(line.node) for line in corpus.labels.hits("negation")] == ["did n’t"]
    assert labels_of(corpus.query('"she|did|n’t|trust"')) == [(), ("negation",), ("negation",), ()]
    [lost] = corpus.labels.lost()
    assert (lost.name, lost.source) == ("shore", "river")
    assert lost.words == "of the river until dark the [bank] was steep and muddy there"
    assert corpus.labels.add("firm", corpus.query("bank").lines(2, 3)) == 0
    with pytest.raises(ConflictError):
        corpus.labels.add("late", stale)
    assert "late" not in corpus.labels.counts()


def test_a_visitor_sees_no_labels_and_a_withdrawn_line_is_not_quoted(corpus, shelf):
    corpus.labels.add("shore", corpus.query("bank", where={"id": "river"}))
    corpus.rights.set("granted", where={"id": "river"})
    visitor = shelf.select(Audience.VISITOR)
    assert labels_of(visitor.query("bank")) == [(), ()]
    assert len(visitor.query('labelled "shore"')) == len(visitor.query('"bank" labelled')) == 0
    corpus.rights.set("withdrawn", where={"id": "river"})
    assert [lost.words for lost in corpus.labels.lost()] == ["", ""]


def test_labels_saved_queries_and_history_go_with_an_erased_text(corpus, cli):
    corpus.labels.add("seen", corpus.query("bank"))
    corpus.queries.save("quoting", "steep and muddy")
    corpus.queries.save("naming", "absent", where={"id": "river"})
    corpus.queries.save("general", "bank")
    corpus.queries.save("general", "the bank", sort=["R1"])
    cli("query", corpus.path, "muddy there")
    corpus.erase(where={"id": "river"})
    assert (corpus.labels.counts(), corpus.labels.lost()) == ({"seen": 2}, [])
    assert [saved.name for saved in corpus.queries.saved()] == ["general"]
    assert [str(line.right)[:4] for line in corpus.queries.run("general")] == ["neve", "with"]
    assert b"muddy" not in (corpus.path / "corpus.db").read_bytes()


def test_the_command_labels_chosen_lines_and_exports_them(corpus, cli):
    listed = cli("query", corpus.path, "bank", "--sort", "R1", "--context", "1", "--numbered").out
    assert listed.splitlines()[1].split() == ["2", "river", "the", "bank", "of"]
    cli("query", corpus.path, "bank", "--sort", "R1", "--label", "=first", "--lines", "1,3-4")
    assert cli("labels", corpus.path, "--format", "tsv").out.split()[2:] == ["'=first", "3"]
    rows = csv.DictReader(cli("query", corpus.path, "bank", "--format", "csv").out.splitlines())
    assert [row["labels"] for row in rows] == ["", *["'=first"] * 3]
    unlabelled = cli("query", corpus.path, "bank", "--step", "not labelled", "--format", "cite")
    assert unlabelled.out == (
        "“we walked along the bank of the river until dark” "
        "(Ní Bhriain, Walks, 2020; corpus, text river, token 5)\n"
    )


def test_a_chain_of_steps_is_saved_run_again_and_kept_in_the_history(corpus, cli):
    chain = ["--step", "not near 0..1: of", "--step", "first in text", "--sort", "id"]
    view = ["--format", "sentence", "--refs", "id,date"]
    first = cli("query", corpus.path, "bank", *chain, *view, "--save", "one each")
    assert first.out.splitlines() == [
        "money  she didn't trust the <bank> with her savings",
        "river · 2020  the <bank> was steep and muddy there",
    ]
    assert cli("query", corpus.path, "one each", "--saved", *view).out == first.out
    assert "1 of 4 hits, 117,647.06 per" in cli("query", corpus.path, "bank", "--sample", "1").err
    assert [entry.hits for entry in corpus.queries.history()] == [1, 2]
    assert "step=first in text" in cli("queries", corpus.path).out


def test_a_search_does_not_wait_for_a_writer_in_order_to_be_noted(corpus, cli):
    writer = sqlite3.connect(corpus.path / "corpus.db", isolation_level=None)
    writer.execute("BEGIN IMMEDIATE")
    assert cli("query", corpus.path, "bank", "--count").out == "4\n"
    writer.close()
    assert corpus.queries.history() == []
