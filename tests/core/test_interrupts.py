import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from corpusmith.core.interrupts import interrupt_delayed


@pytest.fixture(autouse=True)
def usual_handler():
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, earlier) is signal.default_int_handler


@pytest.mark.parametrize("presses", [1, 2])
def test_only_a_second_ctrl_c_stops_the_step_half_way(presses):
    survived = []

    @interrupt_delayed()
    def step():
        for press in range(presses):
            with interrupt_delayed():
                signal.raise_signal(signal.SIGINT)
            survived.append(press)

    with pytest.raises(KeyboardInterrupt):
        step()
    assert survived == [0]


def test_a_step_that_is_not_interrupted_gives_its_result_in_any_thread():
    step = interrupt_delayed()(abs)
    with ThreadPoolExecutor(1) as thread:
        assert step(-1) == thread.submit(step, -1).result() == 1
