"""The cookies of one run. They are held in memory, and written nowhere."""

import re
from collections import OrderedDict
from collections.abc import Container
from email.message import Message
from http.cookiejar import CookieJar, DefaultCookiePolicy
from types import SimpleNamespace
from urllib.request import Request

from corpusmith.crawler.http import Response
from corpusmith.crawler.urls import host_of, name_of, resolve

_MOST_DOMAINS = 2000
_MOST_COOKIES = 200
_LONGEST_COOKIE = 4096
_CHOOSES_LANGUAGE = re.compile(r"[^=]*(lang|locale|lng)[^=]*=", re.IGNORECASE)


class SessionCookies:
    """Sends cookies back as a browser would, by domain, path, expiry and Secure.

    A cookie that chooses the language is taken only from a seed, or from a page that redirects to
    itself. Otherwise one link to "Русский" would change the language of all later pages.

    There is one jar for each pair of last labels, as a jar looks through all of its domains for
    every request. The jars that were used longest ago make room for new ones.
    """

    def __init__(self, seeds: Container[str]) -> None:
        self._seeds = seeds
        self._jars: OrderedDict[str, CookieJar] = OrderedDict()

    def header_for(self, url: str) -> str:
        if (jar := self._jars.get(_domain(url))) is None:
            return ""
        self._jars.move_to_end(_domain(url))
        request = Request(url)
        jar.add_cookie_header(request)
        return request.get_header("Cookie", "")

    def keep(self, url: str, response: Response) -> None:
        lines = [it for it in response.all_headers("set-cookie") if len(it) <= _LONGEST_COOKIE]
        if not lines:
            return
        is_required = bool(response.location) and resolve(url, response.location) == url
        headers = Message()
        for line in lines:
            if is_required or url in self._seeds or not _CHOOSES_LANGUAGE.match(line):
                headers["Set-Cookie"] = line
        jar = self._jars.get(_domain(url))
        if jar is None or len(jar) > _MOST_COOKIES:
            jar = self._jars[_domain(url)] = CookieJar(DefaultCookiePolicy(strict_domain=True))
        jar.extract_cookies(SimpleNamespace(info=lambda: headers), Request(url))  # type: ignore[arg-type]
        if len(self._jars) > _MOST_DOMAINS:
            self._jars.popitem(last=False)


def _domain(url: str) -> str:
    return ".".join(name_of(host_of(url)).split(".")[-2:])
