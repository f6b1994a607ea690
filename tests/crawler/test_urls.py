from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpusmith.core.errors import LimitError, UsageError
from corpusmith.crawler.address_filter import is_public
from corpusmith.crawler.traps import trap_in
from corpusmith.crawler.urls import canonical, is_within, numbered, resolve, seed_url


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("HTTP://Example.TJ:80", "http://example.tj/"),
        ("https://a.tj/x/../y/./z#top", "https://a.tj/y/z"),
        ("https://a.tj//x/.well", "https://a.tj//x/.well"),
        ("http://a.tj/%7euser/%d2%b7", "http://a.tj/~user/%D2%B7"),
        ("http://a.tj/ҷ?q=ӯ x", "http://a.tj/%D2%B7?q=%D3%AF%20x"),
        ("http://пример.рф/", "http://xn--e1afmkfd.xn--p1ai/"),
        ("http://me:secret@a.tj/", "http://a.tj/"),
        ("http://a.tj/p;jsessionid=0A1B?id=3&PHPSESSID=ff&utm_source=x", "http://a.tj/p?id=3"),
        ("http://a.tj/?sid=1234", "http://a.tj/?sid=1234"),
        ("http://a.tj/?sid=9f86d081884c7d65", "http://a.tj/"),
        ("http://[2001:db8::1]:8080/", "http://[2001:db8::1]:8080/"),
        ("file:///etc/hosts", None),
        ("ftp://a.tj/", None),
        ("data:text/html,x", None),
        ("http://a.tj:99999/", None),
        ("http://[broken/", None),
        ("http://a.tj/" + "x" * 2000, None),
    ],
)
def test_a_url_has_one_spelling(written, expected):
    assert canonical(written) == expected


@given(st.text(alphabet="aZ9/.%2e?&=#;: ӯ[@\\\n", max_size=20))
def test_any_link_resolves_to_a_stable_ascii_url_or_to_none(reference):
    url = resolve("http://a.tj/b/c", reference)
    assert url is None or (url.isascii() and canonical(url) == url)


def test_a_typed_seed_may_lack_its_scheme_but_not_have_another():
    assert seed_url(" ozodi.example/news ") == "https://ozodi.example/news"
    with pytest.raises(UsageError, match="not an http or https URL"):
        seed_url("file:///etc/hosts")


def test_a_site_has_its_subdomains_but_not_its_lookalikes_or_other_ports():
    assert is_within("news.a.tj", {"a.tj"})
    assert not any(is_within(host, {"a.tj"}) for host in ("ba.tj", "a.tj.com", "a.tj:8080"))


def test_ranges_count_either_way_and_keep_zeros():
    assert list(numbered("/{08..10}.html")) == ["/08.html", "/09.html", "/10.html"]
    assert list(numbered("/{10..9}")) == ["/10", "/9"]
    with pytest.raises(LimitError, match="1,000,000"):
        next(numbered("/{1..1000001}"))


@pytest.mark.parametrize(
    ("path", "trap"),
    [
        (f"/events/{date.today().year + 2}/01", "calendar"),
        ("/calendar?year=1971&month=2", "calendar"),
        ("/a/b/a/b/a/b/", "endless path"),
        ("/list?f=1&f=2&f=3", "endless parameters"),
        ("/w/index.php?title=X&action=history", "form or page history"),
        ("/2011/11/11/story", None),
        ("/newspapers/1931/05/", None),
        ("/news/2999", None),
    ],
)
def test_traps_are_told_from_archives(path, trap):
    assert trap_in(f"http://a.tj{path}") == trap


def test_only_globally_routed_addresses_are_public():
    private = "127.0.0.1 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 0.0.0.0 224.0.0.1"
    private += " ::1 :: fe80::1%eth0 fc00::1 fec0::1 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:a00:1::"
    assert [address for address in private.split() if is_public(address)] == []
    assert all(map(is_public, ["93.184.215.14", "2606:2800:21f::1", "64:ff9b::5db8:d70e"]))
