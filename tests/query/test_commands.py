"""The commands that search and count."""

import csv
import json
import subprocess
import sys

import pytest

from corpusmith import Corpus


@pytest.fixture(scope="module")
def folder(new_shelf):
    shelf = new_shelf()
    tea = "strong/strong/ADJ tea/tea/NOUN"
    shelf.put("ad", f"{tea} | {tea} | {tea} =1+1/_/X", genre="ad")
    shelf.put("news", "strong/strong/ADJ winds/wind/NOUN " + "x/x/X " * 60, genre="news")
    return shelf.build().folder


def test_count_and_dump(cli, folder):
    assert cli("query", folder, "strong", "--count").out == "4\n"
    assert cli("query", folder, "strong", "--count", "--where", "genre=news").out == "1\n"
    dump = cli("query", folder, '"strong" []', "--format", "dump", "--limit", "2")
    assert dump.out == "0\t1\n2\t3\n"
    longest = cli("query", folder, '"x"+', "--format", "dump", "--strategy", "longest")
    assert longest.out == "9\t68\n"


def test_only_kwic_has_a_default_limit(cli, folder):
    shown = cli("query", folder, "x")
    assert len(shown.out.splitlines()) == 50
    assert "60 hits" in shown.err
    for options in (["--all"], ["--format", "jsonl"], ["--format", "dump"]):
        assert len(cli("query", folder, "x", *options).out.splitlines()) == 60


def test_kwic_is_aligned_and_can_be_sorted_filtered_and_annotated(cli, folder):
    options = ["--context", "1", "--show", "upos", "--sort", "left", "--reverse"]
    shown = cli("query", folder, "strong", *options, "--not-near", '"=.*"', "--within", "s")
    assert shown.out.splitlines() == [
        "ad    tea  strong/ADJ  tea",
        "ad         strong/ADJ  tea",
        "news       strong/ADJ  winds",
    ]


def test_tables_and_json_have_attributes_and_fields(cli, folder):
    [row] = csv.DictReader(cli("query", folder, '"=.*"', "--format", "csv").out.splitlines())
    assert (row["id"], row["genre"], row["upos"], row["first"]) == ("ad", "ad", "X", "6")
    assert not row["node"].startswith("=")
    record = json.loads(cli("query", folder, "wind", "--format", "jsonl", "--context", "1").out)
    assert (record["left"], record["node"], record["right"]) == ("strong", "winds", "x")
    assert record["tokens"] == [{"word": "winds", "lemma": "wind", "upos": "NOUN"}]


def test_a_bad_query_exits_with_2_and_a_caret(cli, folder):
    assert '  [msd="N"]\n   ^\n' in cli("query", folder, '[msd="N"]', expect=2).err
    assert "structures are" in cli("query", folder, "x", "--context", "page", expect=2).err


@pytest.mark.parametrize(
    ("arguments", "first"),
    [
        (["freq"], {"word": "x", "count": 60}),
        (["freq", "strong", "--at", "1", "--by", "lemma,genre"], {"lemma": "tea", "genre": "ad"}),
        (["ngrams", "-n", "2", "--where", "genre=ad"], {"word": "strong tea", "count": 3}),
        (["collocations", "tea", "--left", "1", "--right", "0"], {"word": "strong", "count": 3}),
        (["keywords", "--where", "genre=ad"], {"word": "tea", "reference_count": 0}),
        (["sketch", "tea"], {"relation": "adjectives before it", "lemma": "strong", "count": 3}),
    ],
)
def test_each_statistic_has_every_format(cli, folder, arguments, first):
    def run(format):
        return cli(arguments[0], folder, *arguments[1:], "--format", format).out.splitlines()

    row = json.loads(run("jsonl")[0])
    assert row.items() >= first.items()
    assert cli("query", folder, row["query"], "--count").out == f"{row['count']}\n"
    assert next(csv.DictReader(run("tsv"), delimiter="\t"))["query"] == row["query"]
    assert run("table")[0].split() == [name for name in row if name != "query"]


def test_subcorpora_are_defined_listed_used_and_removed(cli, folder):
    assert "7 tokens" in cli("subcorpus", "define", folder, "ads", "--where", "genre=ad").err
    assert cli("subcorpus", "list", folder).out.splitlines()[1].split() == [
        "ads",
        "1",
        "7",
        "genre=ad",
    ]
    assert cli("query", folder, "strong", "--count", "--subcorpus", "ads").out == "3\n"
    cli("subcorpus", "remove", folder, "ads")
    assert "no subcorpus" in cli("freq", folder, "--subcorpus", "ads", expect=2).err


def test_a_query_loads_no_heavy_library(folder):
    command = [sys.executable, "-X", "importtime", "-m", "corpusmith", "query", folder, "tea"]
    finished = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in finished.stderr.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"icu", "lxml", "rich", "scipy", "scrapy"}


def test_a_condition_that_no_text_meets_is_pointed_out(cli, folder):
    assert "no text meets --where" in cli("query", folder, "tea", "--where", "genre=nwes").err
    assert "--where" not in cli("query", folder, "coffee", "--where", "genre=news").err


def test_a_query_or_a_sketch_with_no_hits_says_why(cli, folder):
    assert 'Did you mean "tea"' in cli("query", folder, '[lemma="tae"]', "--count").err
    assert 'Did you mean "tea"' in cli("sketch", folder, "tae").err


def test_a_value_without_quotes_is_told_to_take_them(cli, folder):
    assert 'put it in quotes: "tea"' in cli("query", folder, "[lemma=tea]", expect=2).err


@pytest.mark.parametrize(
    ("arguments", "released", "added"),
    [
        (["freq"], "word,count,per_million,documents,dispersion,query", "arf"),
        (
            ["collocations", "tea"],
            "word,count,frequency,logdice,log_likelihood,mi,t_score,query",
            "observed,expected",
        ),
    ],
)
def test_released_columns_keep_their_places(cli, folder, arguments, released, added):
    printed = cli(arguments[0], folder, *arguments[1:], "--format", "csv").out
    assert printed.splitlines()[0] == f"{released},{added}"


def test_a_sketch_is_saved_and_shown_as_other_lists_are(cli, folder, tmp_path):
    cli("sketch", folder, "tea", "--out", tmp_path / "tea.csv")
    rows = list(csv.DictReader((tmp_path / "tea.csv").read_text("utf-8-sig").splitlines()))
    assert (rows[0]["lemma"], rows[0]["count"]) == ("strong", "3")
    sketch = Corpus(folder).select().sketch("tea")
    assert "adjectives before it" in sketch._repr_html_()
    pytest.importorskip("pandas")
    assert sketch.to_pandas()["query"].tolist() == [row["query"] for row in rows]
