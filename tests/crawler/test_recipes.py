import pytest

from corpusmith import Corpus
from corpusmith.core.document import Page
from corpusmith.core.settings.crawl import Recipe
from corpusmith.crawler.recipes import RecipeExtractor
from corpusmith.text.dates import iso_date

A = "http://a.tj"
PARTS = {
    "title": "h1",
    "date": ".when",
    "author": "//span[@class='by']",
    "rubric": ".crumbs a::text",
    "body": "div.story",
    "comments": ".comment p",
    "remove": ".advert, .comment b",
}


def article(web, number):
    return f"""<title>Portal</title><div class=crumbs><a href=/sport>Sport</a></div>
        <h1>Story <b>{number}</b></h1><i class=when>12.03.2011 14:05</i><span class=by>Ali</span>
        <div class=story><p>{web.prose(number)}</p><p class=advert>Buy!</p>
        <div class=comment><b>Reader</b><p>{web.prose(-number)}</p></div></div>"""


def test_a_range_gives_articles_with_fields_and_comments(web, cli, configure, workspace):
    configure(recipes={"daily": {"urls": [f"{A}/news/{{1..3}}"], **PARTS}})
    for number in (1, 3):
        web.file(f"{A}/news/{number}", article(web, number), "text/html")
    cli("crawl", workspace.folder, "--recipe", "daily")
    assert web.asked == [f"{A}/robots.txt", *(f"{A}/news/{number}" for number in (1, 2, 3))]
    corpus = Corpus(workspace.folder)
    assert corpus.build(workers=0).dropped == {"http error": 1}
    first = next(corpus.documents())
    expected = {"title": "Story 1", "date": "2011-03-12", "author": "Ali", "rubric": "Sport"}
    assert expected.items() <= first.fields.items()
    divs = {
        it.attributes["type"]: first.text_between(it.start, it.end) for it in first.spans["div"]
    }
    assert divs == {"article": f"Story 1 {web.prose(1)}", "comments": web.prose(-1)}
    in_comments = corpus.query('[] within <div type="comments"/>')
    assert len(in_comments) == 2 * (60 + 1)


def test_listings_are_followed_until_they_repeat_themselves(web, go, configure, ingested):
    recipe = {"listings": [f"{A}/list/1"], "links": "h2", "next": "a.older", "body": ".story"}
    configure(recipes={"daily": recipe})

    def listing(url):
        number = int(url.rpartition("/")[2])
        story = f"<h2><a href=/news/{min(number, 8)}>Story</a></h2>"
        return web.html("", story, f"<a class=older href={number + 1}>Older</a>", "/menu")

    web.fallback = lambda url: listing(url) if "/list/" in url else web.html(web.prose(url), "/x")
    go()
    assert set(ingested()) == {f"{A}/news/{number}" for number in range(1, 9)}
    assert sum("/list/" in url for url in web.asked) == 8 + 5


def test_a_front_page_that_was_crawled_can_become_a_listing_too(web, go, configure, ingested):
    configure(max_depth=0)
    web.page(f"{A}/", "<h2><a href=/news/1>Story</a></h2>", "/menu")
    web.page(f"{A}/news/1")
    go(A)
    configure(recipes={"daily": {"listings": [A], "links": "h2", "body": "p"}})
    go()
    assert set(ingested()) == {f"{A}/", f"{A}/news/1"}


def test_other_pages_are_left_to_the_usual_extraction(web):
    extract = RecipeExtractor({"daily": Recipe(match="/news/", **PARTS)}, "und")
    data = article(web, 1).encode()
    assert extract(Page(data, "text/html", fields={"url": f"{A}/news/1"}))
    assert extract(Page(data, "text/html", fields={"url": f"{A}/about"})) is None
    assert extract(Page(b"<p>No story", "text/html", fields={"url": f"{A}/news/2"})) is None


def test_only_a_change_that_bears_on_extraction_changes_the_fingerprint():
    def of(last, body):
        return RecipeExtractor({"a": Recipe(body, [f"{A}/{{1..{last}}}"])}, "tg").fingerprint

    assert of(5, "p") == of(9, "p") != of(5, "div")


def test_a_recipe_is_tried_on_a_saved_page(web, cli, configure, workspace, tmp_path):
    configure(recipes={"daily": {"listings": [f"{A}/list/"], "links": "h2 a", **PARTS}})
    page = tmp_path / "page.html"
    page.write_text(article(web, 1).replace("12.03.2011", "01/02/2011"))
    tried = cli("recipe", workspace.folder, "daily", page)
    assert f"[comments] {web.prose(-1)}" in tried.out
    assert "date_format" in tried.err
    page.write_text("<h2><a href=7>Story</a></h2>")
    assert cli("recipe", workspace.folder, "daily", page).out == f"link: {A}/list/7\n"
    assert 'Did you mean "daily"' in cli("recipe", workspace.folder, "dayly", page, expect=2).err


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ({"urls": [A], "body": "div["}, "recipe bad, body"),
        ({"urls": [A], "body": "p", "date": "//x[nope()"}, "recipe bad, date"),
        ({"match": "(", "body": "p"}, "recipe bad, match"),
        ({"urls": ["ftp://a.tj/{1..2}"], "body": "p"}, "not an http or https URL"),
        ({"body": "p"}, '"urls", "listings" or "match"'),
        ({"urls": [A], "body": "p", "titel": "h1"}, 'Did you mean "title"'),
    ],
)
def test_a_faulty_recipe_is_refused_before_any_request(
    web, cli, configure, workspace, recipe, message
):
    configure(recipes={"bad": recipe})
    assert message in cli("crawl", workspace.folder, expect=1).err
    assert web.asked == []


@pytest.mark.parametrize(
    ("printed", "language", "date_format", "expected"),
    [
        ("2011-03-12T14:05:00+05:00", "und", "", "2011-03-12"),
        ("14:05, 12 марти 2011", "tg", "", "2011-03-12"),
        ("5 Şubat 2020 Çarşamba", "tr", "", "2020-02-05"),
        ("2020. március 5.", "hu", "", "2020-03-05"),
        ("Posted Sep 3, 2019", "ga", "", "2019-09-03"),
        ("۲۰۱۱/۰۳/۱۲", "fa", "", "2011-03-12"),
        ("25/02/2024", "und", "", "2024-02-25"),
        ("01/02/2024", "und", "", ""),
        ("On 01/02/2024, at noon", "und", "%d/%m/%Y", "2024-02-01"),
        ("31.02.2024", "und", "", ""),
    ],
)
def test_datelines(printed, language, date_format, expected):
    assert iso_date(printed, language, date_format, is_dateline=True) == expected


def test_what_a_recipe_leaves_out_is_recorded(web):
    page = Page(article(web, 1).encode(), "text/html", fields={"url": f"{A}/1"})
    outcome = RecipeExtractor({}, "tg").apply(Recipe(match=".", **PARTS), page)
    assert {(drop.reason, drop.paragraph) for drop in outcome.removed} == {
        ("left out by a recipe", "Buy!"),
        ("left out by a recipe", "Reader"),
        ("left out by a recipe", "12.03.2011 14:05Ali"),
        ("links", "Sport"),
    }
