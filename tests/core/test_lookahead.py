import pytest

from corpusmith.core.lookahead import map_ahead


@pytest.mark.parametrize("ahead", [0, 2, 9])
def test_the_results_before_a_fault_in_the_items_come_first(ahead):
    def items():
        yield from range(5)
        raise OSError("cut short")

    results = []
    with pytest.raises(OSError, match="cut short"):
        results += map_ahead(str, items(), ahead)
    assert results == ["0", "1", "2", "3", "4"]
