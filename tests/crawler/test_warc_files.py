import gzip
import shutil
import sqlite3
from contextlib import closing

import pytest
from warcio.archiveiterator import ArchiveIterator

from corpusmith import Corpus
from corpusmith.core.document import Drop
from corpusmith.core.errors import BusyError, InputError, VersionError
from corpusmith.crawler.run import locked_frontier
from corpusmith.crawler.service.crawl import crawl, crawl_runs, erase_from_crawl
from corpusmith.storage.workspace import Workspace

A = "http://a.tj"
URLS = {f"{A}/", *(f"{A}/{number}" for number in range(4))}


@pytest.fixture
def crawled(web, go, workspace):
    """The WARC file of a crawl of five pages."""
    for url in URLS:
        web.page(url, *sorted(URLS))
    go(A)
    web.requests.clear()
    return next(workspace.crawl_folder.glob("*.warc.gz"))


def stored_urls(workspace):
    """Read strictly, by gzip and by warcio."""
    urls = []
    for path in sorted(workspace.crawl_folder.glob("*.warc.gz")):
        gzip.decompress(path.read_bytes())
        with path.open("rb") as file:
            for record in ArchiveIterator(file, check_digests="raise"):
                record.content_stream().read()
                if record.rec_type == "response":
                    urls.append(record.rec_headers["WARC-Target-URI"])
    return sorted(urls)


def test_a_file_cut_anywhere_is_mended_and_loses_no_page(crawled, workspace, ingested, tmp_path):
    size = crawled.stat().st_size
    for length in [0, 5, *range(100, size, 397), size - 9, size - 1]:
        copy = Workspace(shutil.copytree(workspace.folder, tmp_path / str(length)))
        (copy.crawl_folder / crawled.name).write_bytes(crawled.read_bytes()[:length])
        assert all(page.data.endswith(b"</article>") for page in ingested(copy).values())
        crawl(copy)
        assert stored_urls(copy) == sorted(URLS)
        assert set(ingested(copy)) == URLS


@pytest.mark.parametrize("frontier_is_lost", [False, True])
def test_half_a_record_at_the_end_is_cut_off(crawled, workspace, frontier_is_lost):
    whole = crawled.read_bytes()
    crawled.write_bytes(whole + whole[:60])
    if frontier_is_lost:
        (workspace.crawl_folder / "frontier.db").unlink()
    with locked_frontier(workspace.crawl_folder, "test"):
        assert crawled.read_bytes() == whole


def test_a_file_that_the_user_put_there_is_ingested_and_never_cut(crawled, go, ingested):
    own = crawled.with_name("mine.warc.gz")
    own.write_bytes(content := crawled.read_bytes() + b"rubbish")
    crawled.unlink()
    go()
    assert own.read_bytes() == content
    assert set(ingested()) == URLS


def test_the_store_keeps_its_pages_when_the_crawl_folder_is_lost(crawled, go, workspace, ingested):
    before = ingested()
    shutil.rmtree(workspace.crawl_folder)
    assert ingested() == before
    assert go(A).stored == 5
    assert ingested() == before


@pytest.mark.parametrize("ingested_before", [False, True])
def test_an_erased_page_leaves_no_trace_and_is_never_fetched_again(
    crawled, web, go, workspace, ingested, ingested_before
):
    url = f"{A}/1"
    web.page(url, text="A second version, just as private as the first.")
    go(A)
    if ingested_before:
        ingested()
    assert erase_from_crawl(workspace, [url]) == 2
    assert erase_from_crawl(workspace, [url]) == 0
    assert stored_urls(workspace) == sorted(URLS - {url})
    assert (url in ingested()) == ingested_before
    with workspace.store.transaction():
        workspace.texts.erase(workspace.texts.add(url, Drop("any"), "crawl", [])[0])
    web.requests.clear()
    web.page(f"{A}/", url, "/new")
    web.page(f"{A}/new")
    go(A, url)
    assert url not in web.asked
    assert set(ingested()) == URLS - {url} | {f"{A}/new"}
    for path in workspace.crawl_folder.iterdir():
        content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else b""
        assert b"private" not in content
        assert url.encode() not in path.read_bytes()


def test_an_erased_url_leaves_the_records_of_runs(web, go, workspace):
    web.page(f"{A}/", "/gone", "/gone-too")
    go(A)
    erase_from_crawl(workspace, [f"{A}/gone"])
    assert crawl_runs(workspace)[0].errors == (f"{A}/gone-too: http error (404)",)


def test_a_pages_licence_and_reservations_become_fields(web, go, workspace):
    licence = "https://creativecommons.org/licenses/by/4.0/"
    head = f'<link rel="license" href="{licence}"><meta name="robots" content="noindex">'
    web.page(f"{A}/", head=head, headers={"TDM-Reservation": "1"})
    go(A)
    corpus = Corpus(workspace.folder)
    corpus.build(workers=0)
    expected = {"licence_url": licence, "noindex": "yes", "tdm_reserved": "yes", "site": "a.tj"}
    assert expected.items() <= next(corpus.documents()).fields.items()


def test_adding_the_files_gives_what_a_build_ingests(web, go, workspace, ingested, tmp_path):
    web.file(f"{A}/robots.txt", "User-agent: *\nDisallow: /no")
    web.page(f"{A}/", "/no", "/gone", "/b.pdf", headers={"X-Robots-Tag": "noindex"})
    web.file(f"{A}/b.pdf", b"%PDF-1.4", "application/pdf")
    go(A)
    other = Corpus.create(tmp_path / "other", "und")
    other.add(*workspace.crawl_folder.glob("*.warc.gz"))
    assert ingested(Workspace(other.path)) == ingested()
    assert len(ingested()) == 4


def test_a_crawl_with_nothing_to_do_still_points_to_the_build(crawled, cli, workspace, ingested):
    assert "Next: corpusmith build" in cli("crawl", workspace.folder).err
    ingested()
    assert "Next" not in cli("crawl", workspace.folder).err


def test_a_second_crawl_is_told_who_holds_the_folder(crawled, go, workspace):
    with (
        locked_frontier(workspace.crawl_folder, "crawl"),
        pytest.raises(BusyError, match='by "crawl"'),
    ):
        go()


def test_a_newer_or_damaged_frontier_is_refused(crawled, go, workspace):
    path = workspace.crawl_folder / "frontier.db"
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA user_version = 99")
    with pytest.raises(VersionError):
        go()
    path.write_bytes(b"rubbish" * 100)
    with pytest.raises(InputError, match="Delete it"):
        go()
