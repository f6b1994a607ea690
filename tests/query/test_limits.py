"""Work that is too large ends with a message that says what to do."""

import threading

import pytest

from corpusmith.core.errors import LimitError, QueryError, UsageError
from corpusmith.query.limits import CancelledError, Limits
from corpusmith.query.matching import values

QUADRATIC = "a:[] []* b:[] []* c:[] :: a.word=c.word & b.word!=b.word within text"


@pytest.fixture(scope="module")
def selection(new_shelf):
    words = " ".join(f"w{number % 50}" for number in range(3000))
    return new_shelf().put("t", f"{words} {'a' * 60}", names=["word"]).build().select()


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ('"a" []{0,100000} "b"', "over 1,000 token patterns"),
        ("[]{0,100000}", "over 1,000 token patterns"),
        ("(([]{30}){30}){30}", "over 1,000 token patterns"),
        ('"((a{100}){100}){100}"', "over 10,000 times"),
        ("(" * 41 + '"a"' + ")" * 41, "nested more than 40"),
        ("[" + "!" * 2000 + 'word="a"]', "nested more than 40"),
        ('"a"' + " cut 1" * 41, "more than 40 steps"),
        ('"' + "(" * 3000 + ")" * 3000 + '"', "too deeply nested"),
        ('"' + "a" * 50_000 + '"', "longer than 50,000"),
    ],
    ids=lambda value: value[:20],
)
def test_an_oversized_query_is_refused(selection, query, said):
    with pytest.raises(QueryError, match=said):
        selection.query(query)


def test_the_largest_repeat_is_answered(selection):
    assert len(selection.query('"w0" []{0,998} "a+" within text')) == 1


def test_many_optional_tags_are_refused(selection):
    with pytest.raises(LimitError, match="optional tags"):
        selection.query("<s>? " * 20 + "[]")


def test_a_runaway_regex_is_stopped(selection, monkeypatch):
    monkeypatch.setattr(values, "_VALUE_SECONDS", 0.05)
    with pytest.raises(LimitError, match="regular expression takes too long"):
        selection.query(r'"(a|aa)+(a|aa)+\1\d"')


def test_time_and_memory_are_limited_for_each_call(selection):
    with pytest.raises(LimitError, match=r"stopped after 0\.05 seconds"):
        selection.query(QUADRATIC, limits=Limits(seconds=0.05))
    with pytest.raises(LimitError, match="over 1 MB of memory"):
        selection.query(QUADRATIC, limits=Limits(megabytes=1))
    assert len(selection.query('"w1"')) == 60


def test_the_settings_give_the_default_limits(shelf):
    shelf.put("t", "a " * 3000, names=["word"]).build()
    shelf.workspace.change_setting(("query", "megabytes"), 1)
    with pytest.raises(LimitError, match=r"query\.megabytes"):
        shelf.select().query(QUADRATIC)


def test_another_thread_can_cancel(selection):
    cancel = threading.Event()
    threading.Timer(0.05, cancel.set).start()
    with pytest.raises(CancelledError):
        selection.query(QUADRATIC, limits=Limits(cancel=cancel))
    with pytest.raises(CancelledError):
        selection.ngrams(limits=Limits(cancel=cancel))


def test_windows_contexts_and_counted_passages_are_bounded(selection):
    hits = selection.query('"w1"')
    with pytest.raises(UsageError, match="0 to 1,000 tokens"):
        hits.lines(context=1001)
    with pytest.raises(UsageError, match="0 to 1,000 tokens"):
        hits.collocations(left=1001)
    with pytest.raises(UsageError, match="1 to 10 tokens"):
        selection.ngrams(11)
    with pytest.raises(LimitError, match="at most 100 can be counted"):
        selection.query("<s/>").frequencies()
