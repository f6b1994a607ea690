import pytest

from corpusmith.metadata.fields import Field
from corpusmith.metadata.values import checked_value


@pytest.mark.parametrize(
    ("kind", "written", "stored"),
    [
        ("date", "1987-3-4", "1987-03-04"),
        ("date", "1987-03-14 00:00:00", "1987-03-14"),
        ("date", "4.3.1987", "1987-03-04"),
        ("date", "14/03/1987", "1987-03-14"),
        ("date", "3/14/1987", "1987-03-14"),
        ("date", "03/1987", "1987-03"),
        ("date", "March 14th, 1987", "1987-03-14"),
        ("date", "14 Ağustos 1987", "1987-08-14"),
        ("date", "١٩٨٧", "1987"),
        ("date", "c. 1987", "1987~"),
        ("date", "1987?", "1987~"),
        ("date", "1980s", "1980/1989"),
        ("date", "1980–1985", "1980/1985"),
        ("integer", "12.000", "12000"),
        ("integer", "12.0", "12"),
        ("integer", "100", "100"),
        ("number", "1,50", "1.5"),
        ("number", "1 234,5", "1234.5"),
        ("number", "1,234.5", "1234.5"),
        ("number", "1.234,5", "1234.5"),
        ("boolean", "TRUE", "yes"),
    ],
)
def test_values_are_read_as_people_write_them(kind, written, stored):
    assert checked_value(Field("field", kind), written) == stored
    assert checked_value(Field("field", kind), stored) == stored


@pytest.mark.parametrize(
    ("kind", "written", "cause"),
    [
        ("date", "03/04/1987", "day or the month first"),
        ("date", "1987-02-30", "not in the calendar"),
        ("date", "1990/1980", "ends before"),
        ("date", "31850", "day number"),
        ("date", "spring", "not a date"),
        ("date", "c" + "~" * 5000, "not a date"),
        ("integer", "1.5", "not a whole number"),
        ("number", "1,234", "may be 1234 or 1.234"),
        ("boolean", "perhaps", "neither"),
        ("url", "example", "not a URL"),
        ("text", "x" * 10_001, "at most 10,000"),
    ],
    ids=lambda value: value[:20],
)
def test_a_doubtful_value_is_refused_with_its_cause(kind, written, cause):
    with pytest.raises(ValueError, match=cause):
        checked_value(Field("field", kind), written)
