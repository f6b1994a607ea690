"""The loopback server plays the proxy: it is asked for whole URLs, and passes nothing on."""

import gzip
import json
import logging
import subprocess
import sys
from base64 import b64encode

import pytest

from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.core.progress import SILENT
from corpusmith.core.proxies import Proxies
from corpusmith.crawler.service.seeds import find_seeds
from corpusmith.tagging.treebanks import fetch_licence, find_treebank

AUTHORIZATION = "Basic " + b64encode(b"ada:s3c#r@t").decode()


@pytest.fixture
def proxy(site):
    return site.url.replace("//", "//ada:s3c#r%40t@")


def test_the_setting_goes_before_the_variables(monkeypatch):
    monkeypatch.setenv("HTTPS_PROXY", "secure.example:1")
    monkeypatch.setenv("all_proxy", "http://all.example:2/")
    assert Proxies().for_url("https://a.tj/").host == "secure.example:1"
    assert Proxies().for_url("http://a.tj/").host == "all.example:2"
    assert Proxies("own.example:3").for_url("https://a.tj/").host == "own.example:3"
    assert Proxies("none").for_url("https://a.tj/") is None


def test_no_proxy_names_domains_ports_and_networks(monkeypatch):
    monkeypatch.setenv("no_proxy", ".a.tj, b.tj:81,10.0.0.0/8,::1")
    hosts = ["a.tj", "www.a.tj", "b.tj:81", "10.1.2.3", "[::1]", "aa.tj", "b.tj"]
    proxies = Proxies("proxy.example")
    assert [host for host in hosts if proxies.for_url(f"http://{host}/")] == ["aa.tj", "b.tj"]


def test_an_unusable_proxy_is_refused_without_its_password():
    with pytest.raises(UsageError, match="SOCKS") as refusal:
        Proxies("socks5://ada:s3cret@proxy.example:1080")
    assert "s3cret" not in str(refusal.value)


def test_a_crawl_goes_through_the_proxy_and_keeps_no_password(
    site, proxy, workspace, configure, monkeypatch
):
    monkeypatch.setenv("http_proxy", proxy)
    site.page(f"{site.url}/")
    command = [sys.executable, "-m", "corpusmith", "-vv", "crawl", workspace.folder, site.url]
    kept = subprocess.run(command, capture_output=True, check=True).stderr
    assert b"GET " in kept
    assert site.asked[:2] == [f"{site.url}/robots.txt", f"{site.url}/"]
    assert {headers["Proxy-Authorization"] for _, headers, _ in site.requests} == {AUTHORIZATION}
    for path in filter(lambda it: it.is_file(), workspace.folder.rglob("*")):
        kept += gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    assert b"s3c#r" not in kept
    assert AUTHORIZATION.encode() not in kept


def test_a_refused_tunnel_is_explained(site, proxy, go, configure):
    handler = site.server.RequestHandlerClass
    handler.do_CONNECT = handler.do_GET
    site.fallback = lambda _: (407, {}, b"")
    configure(proxy=proxy)
    with pytest.raises(CorpusmithError, match="wants a valid user name and password"):
        go(site.url.replace("http:", "https:"))
    assert site.asked == [site.url.removeprefix("http://")]
    assert site.requests[0][1]["Proxy-Authorization"] == AUTHORIZATION


def test_the_address_guard_holds_behind_a_proxy(web, go, configure, caplog):
    caplog.set_level(logging.INFO)
    configure(proxy="proxy.example:3128")
    web.addresses = {"a.tj": [], "inner.tj": ["10.0.0.5"], "hidden.tj": []}
    web.page("http://a.tj/", "http://inner.tj/", "http://hidden.tj/", "http://b.tj/")
    report = go("http://a.tj/", web=True)
    assert {url.split("/")[2] for url in web.asked} == {"a.tj", "b.tj"}
    assert report.left == {"private address": 1}
    assert "only if a seed names it" in caplog.text


def test_searches_and_treebanks_use_the_proxy(site, proxy, workspace, configure):
    configure(proxy=proxy)
    answer = json.dumps({"results": [{"url": "http://a.tj/"}]}).encode()
    site.fallback = lambda _: (200, {}, answer)
    assert list(find_seeds(workspace, site.url, [("word",)])) == ["http://a.tj/"]
    assert fetch_licence(find_treebank("Tajik-Test", site.url), SILENT, proxy)
    assert [url.startswith(site.url) for url in site.asked] == [True, True]
    assert {headers["Proxy-Authorization"] for _, headers, _ in site.requests} == {AUTHORIZATION}
