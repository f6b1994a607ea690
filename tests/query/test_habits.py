"""Queries and filters as users of CQP and Sketch Engine write them."""

import pytest

from corpusmith.core.errors import QueryError, UsageError
from corpusmith.query.service.steps import take_step

TEXT = "Ann/Ann/PROPN 's/'s/PART dog/dog/NOUN | ran/run/VERB and/and/CCONJ ran/run/VERB"


@pytest.fixture(scope="module")
def corpus(new_shelf):
    return new_shelf().put("a", TEXT, genre="news").build()


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (r"'\'s' within s", ["'s"]),
        ('[] [] within ! (<s/> containing "dog")', ["ran and", "and ran"]),
        ('[] [] !within (<s/> containing "dog")', ["dog ran", "ran and", "and ran"]),
        ('"dog" within !<text genre="story"/>', ["dog"]),
        ("(1:[] [] 2:[] & 1.word = 2.word) within <s/>", ["ran and ran"]),
        ("(1:[] & f(1.word) > 1) within <s/>", ["ran", "ran"]),
        ('(<text genre="news" & (id="a")> []) []', ["Ann 's"]),
    ],
)
def test_queries(corpus, query, expected):
    assert corpus.nodes(query) == expected


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("<doc #5/>", "Numbers with #"),
        ("[#2]", r"\[_ = 100\]"),
        ("</s>", "add a token"),
        ('dog within <text genre="news"/>', 'in quotes: "dog"'),
        ('[pos="PART"] dog', 'in quotes: "dog"'),
        ('[word="*og"]', r"write \.\* in place"),
    ],
)
def test_what_is_refused_says_what_to_write(corpus, query, said):
    with pytest.raises(QueryError, match=said):
        corpus.nodes(query)


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        ("near 1..2: and", ["dog", "ran"]),
        ("near 2..3: and", ["'s", "dog"]),
        ("near -3..-2: Ann", ["dog", "ran"]),
        ("not near -1..-1: ran", ["Ann", "'s", "dog", "ran", "ran"]),
    ],
)
def test_a_filter_s_window_may_lie_away_from_the_hit(corpus, step, expected):
    hits = take_step(corpus.select().query("[]"), step)
    assert [str(line.node) for line in hits] == expected


@pytest.mark.parametrize(("window", "said"), [("3..1", "left to right"), ("0..0", "containing")])
def test_a_window_with_no_tokens_is_refused(corpus, window, said):
    with pytest.raises(UsageError, match=said):
        take_step(corpus.select().query("[]"), f"near {window}: dog")
