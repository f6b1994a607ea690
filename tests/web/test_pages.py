"""The pages as they are without scripts."""

import csv
import json

import pytest
from lxml import html

from corpusmith import Corpus
from corpusmith.storage.workspace import Workspace

VIEWS = [
    *("/", "/?q=sat", "/?q=none", '/?q=[word="', "/hit?q=grey", "/?q=hello&show=upos"),
    *("/saved", "/desk/build"),
    *("/frequencies?q=*&by=title", "/distribution?q=sat", "/collocations?q=sat", "/ngrams"),
    *(
        "/keywords?subcorpus=news",
        "/sketch?lemma=cat",
        "/sketch?lemma=SAT",
        "/analyser",
        "/overview",
        "/release",
        "/api",
    ),
    *("/overview/dropped", "/desk", "/desk/texts/2", "/desk/clearance", "/desk/history"),
    *("/desk/history/1", "/desk/tags", "/desk/tags/2?sentence=1", "/desk/dictionary/entries"),
    *("/desk/crawls", "/desk/dropped/kept", "/desk/dropped/1", "/desk/tagger", "/desk/settings"),
    "/corpora?q=cat",
]


def parsed(client, path):
    return html.fromstring(client.get(path).text)


@pytest.mark.parametrize("is_empty", [False, True])
def test_pages_have_landmarks_labels_and_no_inline_code(workspace, client_of, tmp_path, is_empty):
    client = client_of(Workspace.create(tmp_path / "empty", "und") if is_empty else workspace)
    for path in VIEWS:
        page = parsed(client, path)
        assert len(page.xpath("//main//h1")) == 1, path
        assert not page.xpath("//script[not(@src)] | //style | //*[@style] | //img"), path
        unlabelled = "[not(@type='hidden' or @aria-label or ancestor::label or @id=//label/@for)]"
        assert not page.xpath(f"//input{unlabelled} | //select{unlabelled}"), path


def test_markup_in_texts_and_queries_stays_text(owner):
    hit = parsed(owner, "/hit?q=grey").text_content()
    assert "<img/src=x>" in hit
    assert "<script>alert(1)</script>" in hit
    page = html.fromstring(owner.get("/", params={"q": '"><img src=x> ['}).text)
    assert page.get_element_by_id("q").value == '"><img src=x> ['
    assert not page.xpath("//img")


def test_a_fault_is_marked_in_the_query(owner):
    answer = owner.get("/", params={"q": '"old" [lema="cat"]'})
    (mark,) = html.fromstring(answer.text).xpath("//*[@role='alert']//mark")
    assert (answer.status_code, mark.getparent().text, mark.text) == (400, '"old" [', "l")


def test_every_example_has_hits(owner):
    examples = parsed(owner, "/").xpath("//*[@class='examples']//a/@href")
    assert len(examples) == 5
    assert all(parsed(owner, address).xpath("//*[@class='node']") for address in examples)


@pytest.mark.parametrize(
    "path",
    [
        "/frequencies?q=sit&subcorpus=news",
        "/collocations?q=old&where=id=free",
        "/ngrams?q=cat",
        "/keywords?where=id=free",
        "/keywords?q=old&subcorpus=news",
        "/keywords?where=id=later&reference=news",
        "/distribution?q=sit&near=cat",
        "/sketch?lemma=cat&where=id=free",
    ],
)
def test_each_count_links_to_a_concordance_of_that_size(owner, path):
    counts = parsed(owner, path).xpath("//td[@class='number']/a[not(@class)]")
    assert counts
    for count in counts[:6]:
        assert owner.get(f"/api/query{count.get('href')[1:]}").json()["total"] == int(count.text)


def test_paging_keeps_the_search_and_each_hit_leads_to_its_own_context(owner):
    first = parsed(owner, "/?q=x*&sort=node&reverse=true&limit=2")
    second = parsed(owner, first.xpath("//a[@rel='next']/@href")[0])
    nodes = second.xpath("//a[@class='node']")
    assert [node.text_content().strip() for node in nodes] == ["x97", "x96"]
    assert parsed(owner, nodes[1].get("href")).xpath("//mark")[0].text_content().strip() == "x96"


def test_all_hits_are_downloaded_with_cells_that_no_spreadsheet_runs(owner):
    rows = list(
        csv.DictReader(owner.get("/hits?q=*&limit=5").content.decode("utf-8-sig").split("\n"))
    )
    assert len(rows) == 13 + 10 + 600 + 6 + 704 + 300 + 14 + 1
    assert "'=SUM(A1)" in {row["node"] for row in rows}
    lines = owner.get("/hits?q=sit&format=jsonl").text.splitlines()
    assert [json.loads(line)["node"] for line in lines] == ["sat", "sit", "sits", "sat", "sat"]
    assert "word,count" in owner.get("/frequencies?q=sit&format=csv").text


def test_the_overview_shows_the_funnel_what_was_dropped_and_the_balance(client_of, tmp_path):
    story = "The harbour opened again on Friday, after a long winter of repairs to its sea wall."
    corpus = Corpus.create(tmp_path / "corpus", "und")
    for name in ("first.txt", "copy.txt"):
        (tmp_path / name).write_text(story)
        corpus.add(tmp_path / name, fields={"genre": "news"})
    corpus.build(workers=0)
    workspace = Workspace(corpus.path)
    workspace.change_setting(("metadata", "design"), {"genre": {"news": 32}})
    owner = client_of(workspace)
    overview = parsed(owner, "/overview")
    assert "50%" in overview.xpath("//td/text()")
    (reason,) = overview.xpath("//a[@class='reason']")
    assert "duplicate" in reason.text
    assert story in owner.get(reason.get("href")).text
    funnel, balance = map(owner.get, overview.xpath("//a[.='Chart (SVG)']/@href"))
    assert f"Dropped: {reason.text}"[:25] in funnel.text
    assert "news (50% of target)" in balance.text
    visitor = client_of(workspace, public=True)
    assert "duplicate" not in visitor.get("/overview").text + visitor.get(funnel.url).text


def test_the_composition_downloads_as_a_chart(visitor):
    chart = visitor.get(parsed(visitor, "/overview").xpath("//a[.='Chart (SVG)']/@href")[0])
    assert chart.headers["content-type"] == "image/svg+xml"
    assert ("fiction" in chart.text, "zz" in chart.text) == (True, False)


def test_the_analyser_page_counts_the_forms_of_the_paradigm(client_of, turkish):
    page = parsed(client_of(turkish), "/analyser?word=evlerden")
    assert "ev/NOUN+ler/PL+den/ABL" in page.text_content()
    assert page.xpath("//tr[th/bdi='evde']/td/a/text()") == ["1"]
