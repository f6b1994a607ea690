"""Timelines and trends, against published values and against text whose trends are known."""

from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

from corpusmith.core.errors import UsageError

DATES = ["1987-03-14", "1987~", "1989-03", "1980/1989", "1985/1995", "1991", ""]


def put(shelf, key, counts, size, **fields):
    words = [word for word, count in counts.items() for _ in range(count)]
    shelf.put(key, " ".join(words + ["x"] * (size - len(words))), names=["word"], **fields)


@pytest.fixture(scope="module")
def dated(new_shelf):
    shelf = new_shelf()
    for number, date in enumerate(DATES):
        year = ["1961", "c. 1965", "1969", "1970", "1960s", "unknown", ""][number]
        put(shelf, f"t{number}", {"dog": number + 1}, 10, date=date, penned=year)
    return shelf.build()


@pytest.mark.parametrize(
    ("period", "field", "expected"),
    [
        ("year", None, {"1987": 3, "1989": 3, "1991": 6, "unclear": 9, "": 7}),
        ("decade", None, {"1980s": 10, "1990s": 6, "unclear": 5, "": 7}),
        ("month", None, {"1987-03": 1, "1989-03": 3, "unclear": 17, "": 7}),
        ("decade", "penned", {"1960s": 11, "1970s": 4, "unclear": 6, "": 7}),
    ],
)
def test_every_hit_is_in_one_row_whatever_its_date(dated, period, field, expected):
    table = dated.select().query("dog").timeline(period, field=field)
    assert [(row.value, row.count) for row in table] == list(expected.items())
    assert all(len(dated.select().query(row.query)) == row.count for row in table)
    assert "10 of 70 tokens have no" in table.notes[-1]
    assert ("approximate" in table.notes[0]) == (period != "month")


def test_a_range_takes_the_numbers_and_dates_that_lie_in_it(dated):
    assert [dated.select(penned=own).texts for own in ("1960..1969", "1969..", "..1961")] == [
        4,
        2,
        1,
    ]


def test_the_interval_of_one_text_is_wilsons(shelf):
    """Newcombe (1998), table 2: 81 of 263, and 0 of 20."""
    put(shelf, "a", {"dog": 81}, 263, date="2001")
    put(shelf, "b", {}, 20, date="2002")
    first, second = shelf.build().select().query("dog").timeline()
    bounds = [bound / 1e6 for row in (first, second) for bound in (row.low, row.high)]
    assert bounds == approx([0.2553, 0.3662, 0, 0.1611], abs=5e-5)


def test_a_burst_in_one_text_widens_the_interval(shelf, tmp_path):
    for number in range(10):
        put(shelf, f"even{number}", {"dog": 4}, 100 + number, date="2001")
        put(shelf, f"burst{number}", {"dog": 40 * (number == 0)}, 100 + number, date="2003")
    table = shelf.build().select().query("dog").timeline()
    even, burst = table
    assert even.per_million == burst.per_million
    assert burst.high - burst.low > 5 * (even.high - even.low)
    table.save(tmp_path / "time.svg")
    assert len(ElementTree.parse(tmp_path / "time.svg").findall("{*}circle")) == 2


def test_a_steady_rise_beats_a_burst_and_a_growing_corpus_is_no_trend(shelf, cli):
    sizes = np.arange(1, 7) * 100
    for step, size in enumerate(sizes // 100):
        counts = {"up": 3 * step * size, "down": 3 * (5 - step) * size, "flat": 5 * size}
        put(shelf, f"t{step}", counts | {"burst": 200 * (step == 4)}, 100 * size, year=f"200{step}")
    put(shelf, "undated", {"down": 90}, 100)
    table = shelf.build().select().trends(pattern="[^x]+")
    assert [row.value for row in table] == ["up", "burst", "flat", "down"]
    up, burst, flat, down = table
    assert (up.slope, flat.slope, down.slope) == approx((30_000, 0, -30_000))
    rates = 1e6 * np.array([0, 0, 0, 0, 200, 0]) / sizes
    assert burst.slope == approx(np.polyfit(range(6), rates, 1, w=np.sqrt(sizes))[0])
    assert burst.score < 1 < 3 < up.score
    assert "100 of 2,200 tokens have no year." in table.notes
    assert cli("trends", shelf.folder, "--reverse").out.splitlines()[1].startswith("down")
    assert "2005" in cli("timeline", shelf.folder, "up").out
    with pytest.raises(UsageError, match="at least 3 decades"):
        shelf.select().trends(period="decade")


def test_an_empty_selection_gives_empty_tables(dated, shelf, tmp_path):
    for nothing in (dated.select(date="1066"), shelf.select()):
        hits = nothing.query("dog")
        for table in (hits.distribution("id"), hits.timeline(field="id"), nothing.frequencies()):
            assert not table
            table.save(tmp_path / "empty.svg")
        assert not nothing.frequencies(pattern="d.*", sort="value")
        assert not nothing.ngrams(pattern="d.*", sort="arf")


def test_figures_of_a_sample_say_so(dated):
    sample = dated.select().query("dog").sample(5)
    assert all("sample" in table.notes[0] for table in (sample.timeline(), sample.frequencies()))
