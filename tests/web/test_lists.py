"""The statistics' pages: every row can be reached, and options last."""

import csv
import io
from urllib.parse import parse_qs, urlsplit

import pytest
from lxml import etree, html
from openpyxl import load_workbook


def parsed(client, path):
    answer = client.get(path)
    assert answer.status_code == 200, answer.text
    return html.fromstring(answer.text)


def labels(page):
    return [cell.text_content() for cell in page.xpath("//tbody/tr/th[1]")]


def test_a_download_has_every_row_whatever_the_page(owner):
    total = owner.ask("frequencies")["total"]
    page = parsed(owner, "/frequencies?offset=50")
    as_csv, as_xlsx, as_svg = map(owner.get, page.xpath("//*[@class='downloads']/a/@href"))
    rows = list(csv.DictReader(as_csv.content.decode("utf-8-sig").splitlines()))
    assert len(rows) == total > 900
    assert "'=SUM(A1)" in {row["word"] for row in rows}
    assert load_workbook(io.BytesIO(as_xlsx.content)).active.max_row == total + 1
    assert labels(page)[0] in etree.fromstring(as_svg.content).itertext()
    hits = load_workbook(io.BytesIO(owner.get("/hits?q=sit&limit=2&format=xlsx").content))
    assert [row[4].value for row in hits.active][1:] == ["sat", "sit", "sits", "sat", "sat"]
    assert ",old,3," in owner.get("/sketch?lemma=cat&limit=0&format=csv").text


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_a_visitors_download_is_whole_or_refused(workspace, client_of, format):
    workspace.change_setting(("web", "download_hits"), 20)
    with client_of(workspace, public=True) as visitor:
        refused = visitor.get(f"/frequencies?format={format}")
        assert refused.status_code == 422
        assert "at most 20 rows" in refused.text
        assert visitor.get(f"/frequencies?format={format}&pattern=c.*").status_code == 200
        assert visitor.get(f"/hits?q=*&format={format}").status_code == 422


def test_sorting_and_paging_keep_every_option(owner):
    first = parsed(owner, "/frequencies?q=x*&by=lc&pattern=x1.&limit=4&concordance=context%3D3")
    by_word = parsed(owner, first.xpath("//thead//a/@href")[0])
    backwards = parsed(owner, by_word.xpath("//thead//a/@href")[0])
    (onward,) = backwards.xpath("//a[@rel='next']/@href")
    assert labels(parsed(owner, onward)) == ["x15", "x14", "x13", "x12"]
    assert parse_qs(urlsplit(onward).query)["concordance"] == ["context=3"]
    assert {"sort": "value", "reverse": "true"}.items() <= dict(
        backwards.forms[0].form_values()
    ).items()
    assert {"lc", "lempos", "tag"} <= set(first.xpath("//select[@name='by']/option/@value"))


def test_a_distribution_shows_the_hits_that_have_no_value(owner):
    assert labels(parsed(owner, "/distribution?q=x1&by=doc.genre"))[0] == "(none)"


@pytest.mark.parametrize(
    "view", ["frequencies", "distribution", "timeline", "collocations", "ngrams", "keywords"]
)
def test_each_page_says_why_there_are_no_hits(owner, view):
    (note, *_) = owner.ask("query", q='"CAT"')["notes"]
    assert note in parsed(owner, f'/{view}?q="CAT"').text_content()


def test_observed_is_shown_only_where_it_differs_from_count(owner):
    def headings(path):
        return parsed(owner, path).xpath("//thead//a/text()")

    assert "In the windows" in headings("/collocations?q=old")
    assert "In the windows" not in headings("/collocations?q=old&left=0&right=1")


def test_a_fields_values_are_sized_under_the_other_conditions(owner):
    found = owner.ask("text-types", field="genre", where=["genre=news", "date=2019..2021"])
    assert (found["texts"], found["tokens"]) == (1, 13)
    sizes = {each["value"]: each["tokens"] for each in found["field"]["values"]}
    assert sizes == {"fiction": 610, "news": 13}
    assert owner.ask("text-types", field="date")["field"]["range"] == ["1888", "2021"]
    (title,) = owner.ask("text-types", field="title", find="ÁLERT(")["field"]["values"]
    assert title["value"] == "<script>alert(1)</script>"


def test_a_visitors_trends_have_only_the_quotable_words(visitor, corpus):
    corpus.metadata.set({"date": "2020"}, where={"id": "long"})
    rows = visitor.ask("trends", min_count=1, pattern="w[0-9]+", limit=1000)["rows"]
    assert {row["value"] for row in rows} == {f"w{n}" for n in range(600) if n % 120 < 30}
