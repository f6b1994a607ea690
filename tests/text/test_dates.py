import pytest

from corpusmith.text.dates import exact_date, iso_date


@pytest.mark.parametrize("is_dateline", [False, True])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("23/11/2021", "2021-11-23"),
        ("23-11-2021", "2021-11-23"),
        ("11/23/2021", "2021-11-23"),
        ("2021年11月23日", "2021-11-23"),
        ("2021. 11. 23.", "2021-11-23"),
        ("23 Kasım 2021", "2021-11-23"),
        ("Yayın: 23.11.2021. 10.30", "2021-11-23"),
        ("04/04/2021", "2021-04-04"),
        ("03/04/2021", ""),
        ("03/04/2021, Mart sayısı", ""),
        ("31 Kasım 2021", ""),
    ],
)
def test_pages_and_recipes_read_a_date_alike(text, expected, is_dateline):
    assert iso_date(text, "tr", is_dateline=is_dateline) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Kasım 2021", "2021-11"),
        ("2021 yılı Kasım ayının 23. günü", "2021-11-23"),
        ("23.11.1887", "1887-11-23"),
        ("1970-01-01", "1970-01-01"),
    ],
)
def test_what_may_be_something_else_is_a_date_only_in_a_dateline(text, expected):
    assert iso_date(text, "tr") == ""
    assert iso_date(text, "tr", is_dateline=True) == expected


def test_an_ambiguous_value_needs_the_order_of_day_and_month():
    with pytest.raises(ValueError, match="2021-04-03 or 2021-03-04"):
        exact_date("03/04/2021")
    assert exact_date("03/04/2021", "day-first") == "2021-04-03"
    assert exact_date("03/04/2021", "month-first") == "2021-03-04"


def test_a_value_with_other_words_is_no_exact_date():
    assert exact_date("before 23.11.2021") == ""
