"""A crawl that was started on a public server. The web here is a stub: no socket is opened."""

import pytest

from corpusmith.core.errors import CorpusmithError, UsageError


def test_a_private_seed_is_refused_and_not_remembered(web, go):
    web.addresses["inside.example"] = ["127.0.0.1"]
    with pytest.raises(UsageError, match="private address"):
        go("http://inside.example/", public_only=True)
    with pytest.raises(UsageError, match="nothing to crawl"):
        go()
    assert web.asked == []


def test_a_private_host_that_the_owner_has_crawled_is_closed_to_it(web, go):
    web.addresses["inside.example"] = ["127.0.0.1"]
    web.page("http://inside.example/")
    assert go("http://inside.example/").stored == 1
    web.requests.clear()
    with pytest.raises(CorpusmithError, match="a public server does not crawl inside"):
        go(recrawl=True, public_only=True)
    assert web.asked == []
