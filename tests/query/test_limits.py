"""Work that is too large ends with a message that says what to do."""

import threading

import pytest

from corpusmith.core.errors import LimitError
from corpusmith.query.limits import CancelledError, Limits

QUADRATIC = "a:[] []* b:[] []* c:[] :: a.word=c.word & b.word!=b.word within text"


@pytest.fixture(scope="module")
def selection(new_shelf):
    words = " ".join(f"w{number % 50}" for number in range(3000))
    return new_shelf().put("t", f"{words} {'a' * 60}", names=["word"]).build().select()


def test_the_largest_repeat_is_answered(selection):
    assert len(selection.query('"w0" []{0,998} "a+" within text')) == 1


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
