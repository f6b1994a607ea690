"""The expected days are those of well-known events and new years."""

import pytest

from corpusmith.cleaning.extraction.bylines import _day
from corpusmith.core.document import Page
from corpusmith.core.settings.crawl import Recipe
from corpusmith.crawler.recipes import RecipeExtractor
from corpusmith.text.dates import iso_date


@pytest.mark.parametrize("is_dateline", [False, True])
@pytest.mark.parametrize(
    ("text", "language", "expected"),
    [
        ("۱۳۵۷/۱۱/۲۲", "fa", "1979-02-11"),
        ("1403/02/31 - 10:15", "fa-IR", "2024-05-20"),
        ("ساعت ۱۰:۳۰، ۲۲ بهمن‌ماه ۱۳۵۷", "und", "1979-02-11"),
        ("1 فروردين 1400", "fa", "2021-03-21"),
        ("۲۴ اسد ۱۴۰۰", "ps", "2021-08-15"),
        ("26 ธันวาคม พ.ศ. 2547", "th", "2004-12-26"),
        ("๒๖ ธ.ค. ๒๕๔๗", "und", "2004-12-26"),
        ("29/02/2567", "th", "2024-02-29"),
        ("26 ธันวาคม 2004", "th", "2004-12-26"),
        ("२०७२ वैशाख १२ गते", "ne", "2015-04-25"),
        ("2081-01-01", "ne", "2024-04-13"),
        ("2015-04-25", "ne", "2015-04-25"),
        ("የካቲት 23 ቀን 1888 ዓ.ም.", "am", "1896-03-01"),
        ("ጳጉሜን 6, 2015", "am", "2023-09-11"),
        ("2012-05-03T10:00:00Z", "am", "2012-05-03"),
        ("3 May 2012", "am", "2012-05-03"),
        # The calendar is in doubt, or has no such day.
        ("1390/03/12", "ar", ""),
        ("1432/06/29 ق", "fa", ""),
        ("2567/03/12", "und", ""),
        ("2081-05-12", "hi", ""),
        ("23/05/2012", "am", ""),
        ("23 መስከረም 2012", "ti", ""),
        ("1402/12/30", "fa", ""),
    ],
)
def test_a_date_is_converted_only_if_its_calendar_shows(text, language, expected, is_dateline):
    assert iso_date(text, language, is_dateline=is_dateline) == expected


@pytest.mark.parametrize(
    ("printed", "keys", "day", "is_kept"),
    [
        ("1357/11/22", {}, None, True),
        ("1357/11/22", {"calendar": "persian"}, "1979-02-11", True),
        ("1357/11/22", {"calendar": "gregorian"}, "1357-11-22", False),
        ("01/13/1999", {"calendar": "ethiopian", "date_format": "%d/%m/%Y"}, "2007-09-06", True),
        ("26 ธ.ค. 47", {"calendar": "buddhist"}, "2004-12-26", True),
    ],
)
def test_a_recipe_names_its_calendar(printed, keys, day, is_kept):
    page = Page(f"<i>{printed}</i><p>Some text.</p>".encode(), "text/html")
    recipe = Recipe("p", match=".", date="i", **keys)
    fields = RecipeExtractor({}, "und").apply(recipe, page).document.fields
    assert (fields.get("date"), fields.get("dateline")) == (day, printed if is_kept else None)


def test_a_post_gets_no_year_of_another_calendar():
    assert _day("25/03/2567 10:15", "en", "day-first") == ""
    assert _day("25/03/2567 10:15", "th", "day-first") == "2024-03-25"
