import gzip
import json
from contextlib import closing

import pytest

from corpusmith.cleaning.extraction import pages
from corpusmith.cleaning.extraction.pages import extract_page
from corpusmith.core.document import Page
from corpusmith.text.dates import iso_date
from corpusmith.workers.executor import LocalWorkers

FIRST = "The council met on Tuesday and agreed, after a long debate, to mend the old stone bridge."
SECOND = "Work is to begin in spring, and the road will be closed to lorries until the autumn."
THIRD = "Residents who were asked about the plan said that they had waited twenty years for it."
PAGE = f"""<!DOCTYPE html><html lang="en"><head><title>Bridge to be mended | The Gazette</title>
<meta name="author" content="By A. Writer"><meta name="robots" content="noindex, follow">
<link rel="license" href="/terms"></head><body>
<nav><ul><li><a href="/">Home</a></li><li><a href="/sport">Sport</a></li></ul></nav>
<article><h1>Bridge to be mended</h1><span class="date">3 March 2021</span>
<p>{FIRST}</p><h2>What comes next</h2><p>{SECOND}</p>
<div class="share-buttons">Share this story with your friends and family on every network.</div>
<p>{THIRD}</p></article>
<div id="comments"><p>What a waste of money this is, if you ask me, and nobody ever does.</p></div>
<footer>All rights reserved. No part of this site may be copied without our leave.</footer>
</body></html>"""


def extracted(html, **options):
    page = Page(html.encode(), "text/html", fields={"url": "https://gazette.example/a/1"})
    return extract_page(page, **options)


def shown(html, **options):
    return [(p.kind, p.text) for p in extracted(html, **options).document.paragraphs]


def test_the_article_keeps_its_headings_and_loses_its_furniture():
    assert [pair for pair in shown(PAGE) if pair[1] != "3 March 2021"] == [
        ("head", "Bridge to be mended"),
        ("", FIRST),
        ("head", "What comes next"),
        ("", SECOND),
        ("", THIRD),
    ]


def test_the_fast_mode_keeps_headings_and_paragraphs_too():
    found = shown(PAGE, fast=True)
    assert {("head", "What comes next"), ("", FIRST), ("", THIRD)} <= set(found)
    assert not any("Sport" in text for _, text in found)


def test_a_page_gives_its_fields():
    assert extracted(PAGE).document.fields == {
        "title": "Bridge to be mended",
        "author": "A. Writer",
        "date": "2021-03-03",
        "url": "https://gazette.example/a/1",
        "site": "gazette.example",
        "licence_url": "https://gazette.example/terms",
        "noindex": "yes",
    }


@pytest.mark.parametrize("fast", [False, True])
def test_words_never_fuse_across_blocks_nor_split_at_inline_tags(fast):
    body = f"""<article><p>{FIRST}</p><div>alpha<div>beta</div>gamma<br>delta<hr>epsilon</div>
        <ul><li>zeta</li><li>eta</li></ul><table><tr><td>theta</td><td>iota</td></tr></table>
        <p>{SECOND} <b>Un</b>broken</p></article>"""
    words = " ".join(text for _, text in shown(body, fast=fast)).split()
    wanted = ["alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota"]
    # The fast mode takes a short list for a menu.
    assert set(words) >= {*wanted, "Unbroken"} - ({"zeta", "eta"} if fast else set())


@pytest.mark.parametrize("code", ["amh", "zgh", "glv", "bxr"])
@pytest.mark.parametrize("block", ["<p>{}</p>", "<div>{}</div>", "{}<br><br>"])
def test_a_language_with_no_stop_list_loses_nothing(running, code, block):
    lines = running(code)[40:70]
    wanted = [" ".join(" ".join(lines[start : start + 3]).split()) for start in range(0, 30, 3)]
    menu = "".join(f'<a href="/{n}">{line.split()[0]}</a> ' for n, line in enumerate(lines))
    cell = "".join(map(block.format, wanted))
    html = f"<html><body><table><tr><td>{menu}</td><td>{cell}</td></tr></table></body></html>"
    assert [text for _, text in shown(html)] == [pages.tidy(text) for text in wanted]


def test_a_page_of_one_short_line_keeps_it():
    assert shown("<p>Merhaba dünya.</p>") == [("", "Merhaba dünya.")]


def test_a_page_with_only_a_footer_has_no_main_text():
    html = f"<body><header><h1>Gazette</h1></header><main></main><footer>{FIRST}</footer></body>"
    assert [drop.reason for drop in extracted(html).drops] == ["no main text"]


def test_a_page_that_scripts_draw_gives_the_text_that_it_embeds():
    data = json.dumps({"articleBody": f"<p>{FIRST} {SECOND}</p><p>{THIRD} {FIRST}</p>"})
    html = f'<script type="application/ld+json">{data}</script><body><div id="app"></div></body>'
    assert shown(html) == [("", f"{FIRST} {SECOND}"), ("", f"{THIRD} {FIRST}")]


@pytest.mark.parametrize(
    ("text", "language", "expected"),
    [
        ("2020-03-12T10:00:00Z", "", "2020-03-12"),
        ("Stand: 12.3.2020", "", "2020-03-12"),
        ("March 12th, 2020", "", "2020-03-12"),
        ("12 Mart 2020 Perşembe", "tr", "2020-03-12"),
        ("12 марта 2020", "ru", "2020-03-12"),
        ("12 январи соли 2020", "tg", "2020-01-12"),
        ("2020. március 12.", "hu", "2020-03-12"),
        ("۱۲ ژانویه ۲۰۲۰", "fa", "2020-01-12"),
        ("12 فروردین 2020", "fa", ""),
        ("01/02/2024", "", ""),
        ("31.02.2020", "not a language", ""),
    ],
)
def test_dates_are_read_only_when_they_cannot_be_misread(text, language, expected):
    assert iso_date(text, language) == expected


@pytest.mark.parametrize("fast", [False, True])
def test_a_page_nested_past_the_parsers_limit_is_dropped_and_not_cut(fast):
    outcome = extracted(f"<p>{FIRST}</p>" + "<div>" * 20_000 + SECOND, fast=fast)
    assert [drop.reason for drop in outcome.drops] == ["too deeply nested"]


def test_a_page_that_takes_too_long_is_dropped_with_its_reason(bench):
    corpus = bench(page_seconds=0.01)
    corpus.add("slow", Page(PAGE.encode(), "text/html"))
    with closing(LocalWorkers(1)) as workers:
        corpus.build(workers)
    assert corpus.drops() == [("slow", "too slow or too large", "it took over 0.01 seconds", None)]


def test_extract_prints_a_line_for_each_file_in_order_and_outlives_a_bad_one(cli, tmp_path):
    page, cut, plain = (tmp_path / name for name in ("z.html.gz", "cut.html.gz", "a.txt"))
    page.write_bytes(gzip.compress(PAGE.encode()))
    cut.write_bytes(page.read_bytes()[:200])
    plain.write_bytes("Işıklar söndüğünde öğrenciler dağıldı.".encode("cp1254"))
    paths = [page, cut, tmp_path / "absent", plain]
    done = cli("extract", *paths, "--workers", 0, expect=1)
    lines = [json.loads(line) for line in done.out.splitlines()]
    assert [line["path"] for line in lines] == [str(path) for path in paths]
    assert lines[0]["title"] == "Bridge to be mended"
    assert lines[0]["text"].endswith(f"{FIRST}\nWhat comes next\n{SECOND}\n{THIRD}")
    assert ["error" in line for line in lines] == [False, True, True, False]
    assert lines[3]["text"] == "Işıklar söndüğünde öğrenciler dağıldı."
    assert "cut short" in done.err
