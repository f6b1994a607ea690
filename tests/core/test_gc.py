import gc

import pytest

from corpusmith.core.gc import collector_paused


def test_the_collector_runs_again_after_the_outermost_pause_even_if_it_failed():
    with pytest.raises(ZeroDivisionError), collector_paused():
        with collector_paused():
            assert not gc.isenabled()
        assert not gc.isenabled()
        raise ZeroDivisionError
    assert gc.isenabled()


def test_a_pause_that_begins_as_another_thread_ends_its_own_leaves_it_running(monkeypatch):
    def paused_until_now():
        gc.enable()
        return False

    with monkeypatch.context() as patch:
        patch.setattr(gc, "isenabled", paused_until_now)
        with collector_paused():
            pass
    assert gc.isenabled()
