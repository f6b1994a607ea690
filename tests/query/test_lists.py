"""Lists are whole, and are paged, sorted and filtered as a plain Python list would be."""

import csv
import random
import re
import sys
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook
from pytest import approx

from corpusmith.core.document import Span
from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.query.index import updater
from corpusmith.query.statistics import frequencies, ngrams

WORDS = ["can", "çam", "dağ", "ılık", "ip", "oda", "ön", "zil", "Ada", "=1+1", "<b>$x$"]
GENRES = ["news", "news", "ad", "", "news", "ad"]


@pytest.fixture(scope="module")
def texts():
    chance = random.Random(3)
    weights = range(len(WORDS), 0, -1)
    return [chance.choices(WORDS, weights, k=chance.randint(20, 60)) for _ in GENRES]


@pytest.fixture(scope="module")
def corpus(new_shelf, texts):
    """The second text is indexed anew, so it lies in another segment than its neighbours."""
    shelf = new_shelf("tr")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(updater, "SMALL_TOKENS", 1)
        for number, words in enumerate(texts):
            written = "old" if number == 1 else " ".join(words)
            shelf.put(f"t{number}", written, names=["word"], genre=GENRES[number])
        shelf.build()
        turns = [Span(0, 5, {"who": "A", "age": "9"}), Span(5, 8, {"who": "B", "age": "31"})]
        shelf.put("t1", " ".join(texts[1]), {"u": turns}, names=["word"], genre="news").build()
    return shelf


def reference_arf(tokens, word):
    places = [place for place, token in enumerate(tokens) if token == word]
    reach = len(tokens) / len(places)
    gaps = [b - a for a, b in zip([places[-1] - len(tokens), *places], places, strict=False)]
    return sum(min(gap, reach) for gap in gaps) / reach


@pytest.mark.parametrize("batch", [40, 1 << 21])
@pytest.mark.parametrize("genres", [["news", "ad", ""], ["news"]])
def test_arf_is_that_of_the_selections_tokens_in_a_ring(corpus, texts, monkeypatch, genres, batch):
    monkeypatch.setattr(frequencies, "BATCH_TOKENS", batch)
    chosen = [(text, genre) for text, genre in zip(texts, GENRES, strict=True) if genre in genres]
    tokens = [word for text, _ in chosen for word in text]
    selection = corpus.select(genre=genres)
    assert len(selection._context.scopes) == 2
    for row in (*selection.frequencies(), *selection.query("[]").frequencies()):
        assert row.arf == approx(reference_arf(tokens, row.values[0]))
    fields = [genre for text, genre in chosen for _ in text]
    for row in selection.frequencies("genre"):
        assert row.arf == approx(reference_arf(fields, row.values[0]))


LISTS = {
    "words": lambda part, **options: part.frequencies(**options),
    "pairs": lambda part, **options: part.query("[]").frequencies(["word", "genre"], **options),
    "ngrams": lambda part, **options: part.ngrams(**options),
    "collocates": lambda part, **options: part.query("can").collocations(**options),
    "keywords": lambda part, **options: part.query("[]{3} within u").keywords(
        min_count=1, **options
    ),
    "shares": lambda part, **options: part.query("can").distribution("id", **options),
}


@pytest.mark.parametrize("kind", LISTS)
def test_pages_in_any_order_add_up_to_the_whole_list(corpus, monkeypatch, kind):
    monkeypatch.setattr(ngrams, "_PASS_TOKENS", 150)
    part, listed = corpus.select(), LISTS[kind]
    whole = listed(part)
    assert len(whole) > 2
    for figure in whole.figures:
        for reverse in (False, True):
            options = {"sort": figure, "reverse": reverse, "limit": len(whole) // 2 + 1}
            rows = [*listed(part, **options), *listed(part, offset=options["limit"], **options)]
            assert sorted(row.query for row in rows) == sorted(row.query for row in whole)
            numbers = [getattr(row, figure) for row in rows]
            assert numbers == approx(sorted(numbers, reverse=not reverse))


def test_the_alphabet_is_the_languages(corpus):
    table = corpus.select().frequencies(sort="value", pattern=r"\w+")
    turkish = ["Ada", "can", "çam", "dağ", "ılık", "ip", "oda", "ön", "zil"]
    assert [row.values[0] for row in table] == turkish
    pairs = corpus.select().frequencies(["word", "genre"], sort="genre", reverse=True)
    assert list(dict.fromkeys(row.values[1] for row in pairs)) == ["news", "ad", ""]


def test_a_pattern_matches_a_whole_value_before_the_list_is_cut(corpus):
    part = corpus.select()
    table = part.frequencies(pattern=".*da", limit=1)
    assert (table.total, table[0].values) == (2, ("oda",))
    assert not part.frequencies(pattern="ada")
    assert part.frequencies(pattern="ILIK", ignore_case=True)[0].values == ("ılık",)
    expected = [row for row in part.ngrams() if re.fullmatch("can .a.", row.values[0])]
    assert list(part.ngrams(pattern="can .a.")) == expected != []


@pytest.mark.parametrize(
    ("options", "message"),
    [({"pattern": "*ing"}, "no regular"), ({"sort": "arff"}, '"arf"'), ({"offset": -1}, "offset")],
)
def test_a_bad_option_is_named(corpus, options, message):
    with pytest.raises(UsageError, match=message):
        corpus.select().frequencies(**options)


@pytest.mark.parametrize("by", ["genre", "doc.genre", "u_who"])
def test_a_distribution_has_a_row_for_no_value_and_adds_up(corpus, by):
    part = corpus.select()
    hits = part.query("can|çam")
    table = hits.distribution(by)
    assert "" in [row.value for row in table]
    assert sum(row.count for row in table) == len(hits)
    assert sum(row.tokens for row in table) == part.tokens
    assert all(len(part.query(row.query)) == row.count for row in table)


def test_a_distribution_is_over_a_field_and_names_them(corpus):
    with pytest.raises(UsageError, match=r"The fields are: .*genre.*u_age"):
        corpus.select().query("can").distribution("word")


def test_a_range_of_a_speakers_field_is_of_numbers(corpus):
    assert [corpus.select(u_age=ages).tokens for ages in ("5..10", "10..", "..40")] == [5, 3, 8]


def test_saved_lists_and_hits_keep_text_as_text(corpus, tmp_path):
    table, hits = corpus.select().frequencies(), corpus.select().query('"=.*"')
    for saved, column in ((table, 0), (hits, 4)):
        saved.save(tmp_path / "rows.xlsx")
        cells = [row[column] for row in load_workbook(tmp_path / "rows.xlsx").active]
        assert len(cells) == len(saved) + 1
        assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
        saved.save(tmp_path / "rows.csv")
        lines = (tmp_path / "rows.csv").read_text(encoding="utf-8").splitlines()
        assert lines[0].startswith("\ufeff")
        assert "'=1+1" in [row[column] for row in csv.reader(lines)]
    table.save(tmp_path / "chart.svg")
    assert set(WORDS) <= {each.text for each in ElementTree.parse(tmp_path / "chart.svg").iter()}
    with pytest.raises(UsageError, match=r"\.svg"):
        table.save(tmp_path / "chart.png")


def test_data_frames_have_every_row(corpus, texts):
    pytest.importorskip("pandas")
    part = corpus.select()
    assert part.frequencies().to_pandas()["count"].sum() == sum(map(len, texts))
    frame = part.query("zil").to_pandas(context=1)
    assert list(frame["node"]) == ["zil"] * sum(text.count("zil") for text in texts)
    assert {"left", "genre"} <= set(part.query("nothing").to_pandas().columns)


def test_without_pandas_the_message_says_how_to_get_it(corpus, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(CorpusmithError, match=r"pip install .\.\[pandas\]"):
        corpus.select().frequencies().to_pandas()


def test_a_notebook_shows_markup_as_text(corpus):
    for shown in (corpus.select().frequencies(), corpus.select().query('"<b>.*"')):
        tree = ElementTree.fromstring(shown._repr_html_())
        assert "<b>$x$" in [cell.text for cell in tree.iter("bdi")]
        assert not list(tree.iter("b"))


def test_the_commands_sort_filter_and_write(corpus, cli, tmp_path):
    options = ["--sort", "value", "--pattern", ".a.", "--offset", "1", "--format", "tsv"]
    rows = cli("freq", corpus.folder, *options).out.splitlines()
    assert [row.split("\t")[0] for row in rows] == ["word", "çam", "dağ"]
    assert "(none)" in cli("distribution", corpus.folder, "can").out
    cli("query", corpus.folder, "[]", "--out", tmp_path / "hits.xlsx")
    assert load_workbook(tmp_path / "hits.xlsx").active.max_row == corpus.select().tokens + 1
