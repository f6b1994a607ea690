import json
from collections import Counter
from urllib.parse import parse_qs, urlsplit

import pytest

from corpusmith.core.errors import InputError
from corpusmith.crawler.seeds import read_seeds


@pytest.fixture
def sample(site, tmp_path):
    path = tmp_path / "sample.txt"
    path.write_text("\n".join(f"common common Dushanbe {site.prose(n)}" for n in range(30)))
    return path


def test_tuples_are_distinct_and_of_words_neither_common_nor_rare(cli, workspace, sample):
    printed = cli("seeds", workspace.folder, "--sample", sample, "--tuples", 50).out
    tuples = {frozenset(line.split()) for line in printed.splitlines()}
    counts = Counter(sample.read_text().lower().replace(".", "").split())
    assert len(tuples) == 50
    assert all(len(words) == 3 and all(1 < counts[it] < 30 for it in words) for words in tuples)
    assert cli("seeds", workspace.folder, "--sample", sample, "--tuples", 50).out == printed


def test_a_missing_or_tiny_sample_is_explained(cli, workspace, sample):
    assert "--sample" in cli("seeds", workspace.folder, expect=2).err
    sample.write_text("Three words only")
    assert "too few words" in cli("seeds", workspace.folder, "--sample", sample, expect=1).err


def test_searches_go_to_searxng_and_give_public_urls(cli, workspace, configure, sample, site):
    urls = ["http://a.tj/1#x", "http://a.tj/1", "ftp://a.tj/", "http://10.0.0.1/", "http://nas/"]
    answer = json.dumps({"results": [{"url": url} for url in urls]}).encode()
    site.fallback = lambda _path: (200, {}, answer)
    command = ("seeds", workspace.folder, "--sample", sample, "--tuples", 2)
    assert cli(*command, "--searxng", site.url).out == "http://a.tj/1\n"
    queries = [parse_qs(urlsplit(path).query) for path in site.asked]
    assert [query["q"][0] for query in queries] == cli(*command).out.splitlines()
    assert queries[0]["format"] == ["json"]
    site.fallback = lambda _path: (403, {}, b"")
    assert "search.formats" in cli(*command, "--searxng", site.url, expect=1).err
    site.fallback = lambda _path: (200, {}, b"<html>")
    assert "JSON" in cli(*command, "--searxng", site.url, expect=1).err
    site.fallback = lambda _path: (200, {}, answer + b" " * (10 << 20))
    assert "more than 10 MiB" in cli(*command, "--searxng", site.url, expect=1).err


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("seeds.txt", b"# News\nhttp://a.tj/\n\nb.tj  # weekly\n"),
        ("seeds.txt", "My sites\r\nhttp://a.tj/\r\nhttps://b.tj\r\n".encode("utf-16")),
        ("seeds.csv", b"\xef\xbb\xbfName;URL\nOne;http://a.tj/\n;\nTwo;https://b.tj\n"),
    ],
)
def test_seed_files_as_people_save_them(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    assert read_seeds(tmp_path / name) == ["http://a.tj/", "https://b.tj/"]


def test_a_bad_seed_is_named_by_its_line(tmp_path):
    (tmp_path / "seeds.txt").write_text("http://a.tj/\nhtp://b.tj/\n")
    with pytest.raises(InputError, match="line 2"):
        read_seeds(tmp_path / "seeds.txt")


def test_engines_that_refuse_are_named(cli, workspace, configure, sample, site):
    answer = {"results": [], "unresponsive_engines": [["qwant", "timeout"]]}
    site.fallback = lambda _path: (200, {}, json.dumps(answer).encode())
    command = ("seeds", workspace.folder, "--sample", sample, "--tuples", 2, "--searxng", site.url)
    assert "qwant: timeout" in cli(*command, expect=1).err
    answer["results"] = [{"url": "http://a.tj/"}]
    result = cli(*command)
    assert result.out == "http://a.tj/\n"
    assert "qwant: timeout" in result.err
