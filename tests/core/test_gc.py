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
