"""Statistics against values worked by hand, and against the concordances that they stand for."""

import random
from collections import Counter
from math import log, log2, sqrt

import pytest
from pytest import approx

from corpusmith.core.document import Span
from corpusmith.core.errors import InputError, UsageError
from corpusmith.query.index import updater
from corpusmith.query.limits import Limits
from corpusmith.query.statistics import ngrams


@pytest.fixture(scope="module")
def corpus(new_shelf):
    """20 tokens in two segments: texts of 10, 6 and 4."""
    shelf = new_shelf()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(updater, "SMALL_TOKENS", 1)
        shelf.put(
            "a", "strong tea and strong tea | Tea is hot and strong", names=["word"], genre="ad"
        )
        shelf.put("b", 'strong wind and " \\ rain', names=["word"], genre="news").build()
        turns = [Span(0, 2, {"who": "A"}), Span(2, 3, {"who": "B"})]
        shelf.put("c", "hot tea and rain", {"u": turns}, names=["word"], genre="news").build()
    return shelf


def rows(table):
    return {row.values[0] if hasattr(row, "values") else row.value: row for row in table}


def test_a_word_list_has_document_frequency_and_dispersion(corpus):
    table = corpus.select().frequencies(limit=3)
    assert [(row.values, row.count) for row in table] == [
        (("and",), 4),
        (("strong",), 4),
        (("tea",), 3),
    ]
    assert table.total == 10
    strong = table[1]
    assert (strong.per_million, strong.documents) == (200_000, 2)
    assert strong.dispersion == approx((abs(0.75 - 0.5) + abs(0.25 - 0.3) + abs(0 - 0.2)) / 2)
    assert rows(corpus.select().frequencies(ignore_case=True))["tea"].count == 4


def test_per_million_is_of_the_right_base(corpus):
    assert rows(corpus.select(genre="news").frequencies())["rain"].per_million == 200_000
    by_genre = rows(corpus.select().query("tea").frequencies("genre"))
    assert (by_genre["ad"].count, by_genre["ad"].base, by_genre["ad"].per_million) == (3, 10, 3e5)
    assert rows(corpus.select().query("tea").frequencies("u_who"))["A"].per_million == 500_000
    news = rows(corpus.select().frequencies("genre"))["news"]
    assert (news.count, news.documents, news.per_million) == (10, 2, 500_000)


def test_hits_are_counted_whole_or_at_one_token(corpus):
    hits = corpus.select().query('"strong" [word!="and"]?', strategy="longest")
    counts = {value: row.count for value, row in rows(hits.frequencies()).items()}
    assert counts == {"strong tea": 2, "strong": 1, "strong wind": 1}
    assert [(row.values, row.count) for row in hits.frequencies(at=-1)] == [(("and",), 2)]


def test_ngrams_stay_in_their_sentence(corpus):
    assert set(rows(corpus.select().ngrams())) == {"and strong", "strong tea", "tea and"}
    assert "tea Tea" not in rows(corpus.select().ngrams(min_count=1))
    assert "tea Tea" in rows(corpus.select().ngrams(min_count=1, within="text"))
    clusters = corpus.select().query('"wind"').ngrams(3, min_count=1)
    assert set(rows(clusters)) == {"strong wind and", 'wind and "'}


def test_collocation_scores(corpus):
    hits = corpus.select().query('"strong"')
    tea = rows(hits.collocations(left=0, right=1, min_count=1, expected="hits"))["tea"]
    assert (tea.count, tea.frequency) == (2, 3)
    assert tea.logdice == approx(14 + log2(2 * 2 / (4 + 3)))
    assert tea.mi == approx(log2(2 * 20 / (4 * 3)))
    assert tea.t_score == approx((2 - 0.6) / sqrt(2))
    cells = ((2, 0.6), (2, 3.4), (1, 2.4), (15, 13.6))
    assert tea.log_likelihood == approx(2 * sum(seen * log(seen / due) for seen, due in cells))


def test_expected_counts_go_by_the_tokens_in_the_windows(shelf):
    shelf.put("a", "n x n y z | x z z", names=["word"]).put("b", "z z z x n", names=["word"])
    hits = shelf.build().select().query('"n"')
    # The windows hold "x n", "n x y z" and "z x": seven tokens, for the first x is in two.
    x = rows(hits.collocations(left=2, right=2, min_count=1))["x"]
    assert (x.count, x.observed, x.expected) == (3, 2, approx(7 * 3 / 13))
    assert x.mi == approx(log2(2 / (7 * 3 / 13)))
    assert x.t_score == approx((2 - 21 / 13) / sqrt(2))
    cells = ((2, 21 / 13), (5, 70 / 13), (1, 18 / 13), (5, 60 / 13))
    assert x.log_likelihood == approx(2 * sum(seen * log(seen / due) for seen, due in cells))
    assert rows(hits.collocations(left=0, right=3, min_count=1))["x"].expected == approx(15 / 13)
    in_sentence = hits.collocations(left=0, right=3, within="s", min_count=1)
    assert rows(in_sentence)["x"].expected == approx(4 * 3 / 13)
    by_hits = rows(hits.collocations(left=2, right=2, min_count=1, expected="hits"))["x"]
    assert (by_hits.observed, by_hits.mi) == (3, approx(log2(3 * 13 / (3 * 3))))
    assert by_hits.logdice == x.logdice
    with pytest.raises(UsageError, match='Did you mean "window"'):
        hits.collocations(expected="windows")


@pytest.mark.parametrize("options", [{}, {"within": "s"}, {"left": 20, "right": 0}])
def test_nothing_collocates_in_random_text(shelf, options):
    chance = random.Random(3)
    for number in range(10):
        sizes = [chance.randint(2, 12) for _ in range(80)]
        sentences = (" ".join(chance.choices("abcdefghijklmnopqrst", k=size)) for size in sizes)
        shelf.put(f"t{number}", " | ".join(sentences), names=["word"])
    table = shelf.build().select().query('"a"').collocations(**options)
    assert len(table) == 20
    assert max(abs(row.log_likelihood) for row in table) < 10.83
    assert max(abs(row.mi) for row in table) < 0.5


def test_keyword_scores(corpus):
    table = corpus.select(id="a").keywords(corpus.select(id="b"), min_count=1, smoothing=100)
    strong, tea = rows(table)["strong"], rows(table)["tea"]
    assert (strong.count, strong.reference_count) == (3, 1)
    assert strong.log_likelihood == approx(2 * (3 * log(3 / 2.5) + 1 * log(1 / 1.5)))
    assert strong.log_ratio == approx(log2((3 / 10) / (1 / 6)))
    assert strong.simple_maths == approx((300_000 + 100) / (1e6 / 6 + 100))
    assert tea.log_ratio == approx(log2((2 / 10) / (0.5 / 6)))
    assert table[0] is tea
    assert "rain" not in rows(table)


def test_keywords_take_the_rest_or_another_corpus_as_their_reference(corpus, shelf):
    assert rows(corpus.select(genre="ad").keywords())["strong"].reference_count == 1
    other = shelf.put("x", "strong " + "x " * 9, names=["word"]).build().select()
    assert rows(corpus.select().keywords(other))["strong"].log_ratio == approx(1)
    with pytest.raises(UsageError, match="something to compare with"):
        corpus.select().keywords()


def all_tables(selection, query, field):
    hits = selection.query(query, strategy="longest")
    for source in (selection, hits):
        yield source.frequencies(ignore_case=True, limit=12)
        yield source.frequencies([field, "word"], limit=12)
        yield source.frequencies(field, limit=12)
        yield source.ngrams(3, min_count=1, limit=12)
    for at in (-2, 1, "target", "matchend"):
        yield hits.frequencies(at=at, limit=6)
    yield hits.collocations(left=3, right=2, min_count=1, ignore_case=True, limit=12)
    yield hits.sample(3).collocations(within="s", min_count=1, limit=6)
    yield hits.keywords(min_count=1, limit=6)


@pytest.mark.parametrize("where", [{}, {"genre": "news"}, {"u_who": ["A", "B"]}])
@pytest.mark.parametrize("field", ["genre", "u_who"])
def test_every_count_is_the_size_of_its_concordance(corpus, where, field):
    selection = corpus.select(**where)
    found = [
        row for table in all_tables(selection, '"hot|strong" @"tea|."{0,2}', field) for row in table
    ]
    assert found
    assert [row for row in found if len(selection.query(row.query)) != row.count] == []


def test_every_count_is_the_size_of_its_concordance_on_real_text(treebanks):
    selection = treebanks["tr"].select(genre=["news", "fiction"])
    found = [row for t in all_tables(selection, '[upos="ADJ"]+ @[]', "year") for row in t]
    sketch = selection.sketch("ol", min_count=1, limit=3)
    found += [sketch, *sketch.relations, *(row for r in sketch.relations for row in r.collocates)]
    assert len(found) > 120
    assert [row for row in found if len(selection.query(row.query)) != row.count] == []
    for row in selection.keywords(limit=5):
        assert len(selection.rest().query(row.reference_query)) == row.reference_count


def test_ngrams_counted_in_several_passes_agree_with_a_plain_count(shared, treebanks, monkeypatch):
    expected, sentence = Counter(), []
    for line in (shared / "cqp/ga.vrt").read_text(encoding="utf-8").splitlines():
        sentence = [*sentence[-4:], line.split("\t")[0]] if "\t" in line else []
        if len(sentence) == 5:
            expected[" ".join(sentence)] += 1
    monkeypatch.setattr(ngrams, "_PASS_TOKENS", 2000)
    table = treebanks["ga"].select().ngrams(5, min_count=1, dispersion=False, limits=Limits())
    assert {value: row.count for value, row in rows(table).items()} == expected


@pytest.fixture
def tagged(shelf):
    strong, tea = "strong/strong/ADJ", "tea/tea/NOUN"
    text = f"{strong} black/black/ADJ {tea} | {strong} teas/tea/NOUN | {strong}"
    text += f" | {tea} cools/cool/VERB"
    return shelf.put("t", text).build()


def collocates(sketch):
    return {r.name: [(row.value, row.count) for row in r.collocates] for r in sketch.relations}


def test_a_sketch_lists_collocates_by_relation_in_both_directions(tagged):
    sketch = tagged.select().sketch("tea", min_count=1)
    assert collocates(sketch) == {
        "adjectives before it": [("strong", 2), ("black", 1)],
        "verbs after it": [("cool", 1)],
    }
    assert sketch.relations[0].collocates[0].logdice == approx(14 + log2(2 * 2 / (3 + 3)))
    assert collocates(tagged.select().sketch("strong")) == {"nouns after it": [("tea", 2)]}
    in_hits = tagged.select().query('<s/> containing "teas"').sketch("tea", min_count=1)
    assert collocates(in_hits) == {"adjectives before it": [("strong", 1)]}


def test_a_sketch_takes_any_form_of_the_word(shelf):
    shelf.put("t", "Dogs/dog/NOUN saw/see/VERB saws/saw/NOUN | cafés/café/NOUN left/leave/VERB")
    shelf.put("u", "left/left/ADJ leaves/leaf/NOUN leaves/leave/VERB leaves/leaf/NOUN x/_/X")
    sketch = shelf.build().select().sketch
    assert sketch("dogs") == sketch("Dog") == sketch("dog")
    assert sketch("CAFES").lemma == "café"
    assert (sketch("saw").lemma, sketch("saw").other_lemmas) == ("saw", ("see",))
    assert (sketch("leaves").lemma, sketch("leaves").other_lemmas) == ("leaf", ("leave",))
    assert (sketch("leaves", upos="VERB").lemma, sketch("leaves", upos="VERB").count) == (
        "leave",
        2,
    )
    assert sketch("x").count == 0
    assert '"dog"' in sketch("dgo").notes[0]


def test_a_corpus_may_have_its_own_relations(tagged):
    path = tagged.folder / "language" / "sketch.toml"
    path.parent.mkdir()
    path.write_text("[[relation]]\nname = 'next'\npattern = '1:\"tea\" 2:[]'", encoding="utf-8-sig")
    assert collocates(tagged.select().sketch("tea", min_count=1)) == {
        "next": [("cool", 1), ("strong", 1)]
    }
    path.write_text("")
    with pytest.raises(InputError, match="at least one"):
        tagged.select().sketch("tea")
    path.write_text("[[relation]]\nname = 'next'\npattern = '1:[msd=\"N\"] 2:[]'")
    with pytest.raises(InputError, match='relation "next": There is no attribute "msd"'):
        tagged.select().sketch("tea")
