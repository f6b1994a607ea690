"""Fetching and keeping robots.txt, by RFC 9309."""

import time
from collections.abc import Awaitable, Callable
from functools import lru_cache

from corpusmith.core.reasons import NOT_TEXT
from corpusmith.crawler.frontier import Frontier
from corpusmith.crawler.http import Failure, Response
from corpusmith.crawler.robots_rules import RobotsRules
from corpusmith.crawler.urls import resolve

LARGEST_RULES = 512 << 10
_MOST_REDIRECTS = 5
_VALID_SECONDS = 24 * 3600


def rules_text(body: bytes) -> str:
    if len(body) > LARGEST_RULES:
        body = body[:LARGEST_RULES].rpartition(b"\n")[0]
    is_wide = body.startswith((b"\xff\xfe", b"\xfe\xff"))
    return body.decode("utf-16" if is_wide else "utf-8-sig", errors="replace")


async def fetch_rules(
    origin: str, get: Callable[[str], Awaitable[Response | Failure]]
) -> str | Response | Failure:
    """The text of the rules, empty if there are none; or the fault that forbids crawling now."""
    url: str | None = f"{origin}/robots.txt"
    for _ in range(_MOST_REDIRECTS + 1):
        if url is None:
            break
        response = await get(url)
        if isinstance(response, Failure) and response.reason == NOT_TEXT:
            break
        if isinstance(response, Failure) or response.is_temporary_fault:
            return response
        if not response.location:
            return rules_text(response.body) if 200 <= response.status < 300 else ""
        url = resolve(url, response.location)
    return ""


class RulesCache:
    """Rules hold for one run or one day. They are kept on disk, as a crawl may meet many hosts."""

    def __init__(self, frontier: Frontier) -> None:
        self._frontier = frontier
        self._started = time.time()

    def get(self, origin: str) -> RobotsRules | None:
        oldest = max(self._started, time.time() - _VALID_SECONDS)
        sql = "SELECT rules FROM robots WHERE origin = ? AND fetched >= ?"
        text = self._frontier.scalar(sql, (origin, oldest))
        return None if text is None else _parsed(text)

    def put(self, origin: str, text: str) -> RobotsRules:
        self._frontier.execute("REPLACE INTO robots VALUES (?, ?, ?)", (origin, text, time.time()))
        return _parsed(text)


_parsed = lru_cache(maxsize=256)(RobotsRules)
