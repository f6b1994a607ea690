"""The [crawl] section of corpus.toml."""

from dataclasses import dataclass, field
from typing import Annotated, Literal

import msgspec

from corpusmith.core.settings.toml import Positive, Seconds, setting

Count = Annotated[int, msgspec.Meta(ge=0)]

_RECIPE = """\
[crawl.recipes.daily]
urls = ["https://news.example/article/{1..5000}"]
listings = ["https://news.example/archive"]
links = "h2 a"
next = "a.older"
title = "h1"
date = "time"
author = ".byline"
rubric = "//nav[@class='crumbs']/a[last()]"
body = "div.story"
comments = "div.comment p"
"""

_JOB = """\
[crawl.jobs.nightly]
cron = "30 2 * * *"
urls = ["https://news.example/"]
max_pages = 5000
"""


@dataclass(frozen=True)
class Recipe:
    """Where a portal's articles are, and where their parts stand. Selectors are CSS or XPath."""

    body: str
    urls: list[str] = field(default_factory=list)
    listings: list[str] = field(default_factory=list)
    links: str = "a"
    next: str = ""
    match: str = ""
    title: str = ""
    date: str = ""
    date_format: str = ""
    author: str = ""
    rubric: str = ""
    comments: str = ""
    remove: str = ""
    calendar: Literal["", "gregorian", "buddhist", "persian", "ethiopian", "nepali"] = ""

    def __post_init__(self) -> None:
        if not (self.urls or self.listings or self.match):
            raise ValueError('a recipe needs "urls", "listings" or "match" to say which pages.')


@dataclass(frozen=True)
class Job:
    """A crawl that is repeated. With neither URLs nor recipes, it covers all that is known."""

    cron: str
    urls: list[str] = field(default_factory=list)
    recipes: list[str] = field(default_factory=list)
    web: bool = False
    max_pages: Positive | None = None
    max_minutes: Seconds | None = None
    render: bool | None = None
    by_server: bool = False
    """Whether "corpusmith serve" runs it when it is due."""
    public_only: bool = False
    """Whether private addresses are refused, whoever runs it. A public server's form sets this."""


@dataclass(frozen=True)
class CrawlSettings:
    """What is crawled, and how politely."""

    contact: str = setting(
        "",
        "Your e-mail address or web page. It is sent with each request, so that a site's owner "
        "can reach you.",
        'contact = "you@university.example"',
    )
    delay: Seconds = setting(
        1.0, "Seconds between requests to one host. A longer Crawl-delay in robots.txt wins."
    )
    connections: Annotated[int, msgspec.Meta(gt=0, le=256)] = setting(
        16, "How many hosts are asked at once. No host gets two requests at once."
    )
    timeout: Annotated[float, msgspec.Meta(gt=0)] = setting(
        30.0, "Seconds that a page may take. Documents and sitemaps get four times as long."
    )
    max_wait: Seconds = setting(
        120.0, "A host that asks for a pause of more seconds than this is left for a later run."
    )
    max_minutes: Seconds = setting(0.0, "Minutes after which a run stops; 0 is no limit.")
    max_megabytes: Annotated[float, msgspec.Meta(gt=0, le=256)] = setting(
        20.0, "The largest page or document, after decompression."
    )
    max_depth: Count = setting(100, "How many links away from a seed a page may be.")
    max_redirects: Count = setting(10, "How many redirects in a row are followed.")
    patience: Positive = setting(
        50,
        "A URL path is given up after this many pages in a row without new text in the language, "
        "and a host after three times as many.",
    )
    barred_hosts: list[str] = setting(
        [],
        "Hosts that are never crawled, nor are their subdomains. A build drops their pages.",
        'barred_hosts = ["spam.example"]',
    )
    sitemaps: bool = setting(True, "Whether sitemaps and feeds are used to find pages.")
    translations: list[str] = setting(
        [],
        "Languages whose pages are kept as translations, where hreflang links pair them.",
        'translations = ["en"]',
    )
    render: bool = setting(
        False, 'Whether pages\' scripts are run, in Chromium. A job may have its own "render".'
    )
    chromium: str = setting(
        "",
        "The browser for rendering. If empty, Chromium, Chrome or Edge is looked for.",
        'chromium = "/opt/chromium/chrome"',
        names="program",
    )
    proxy: str = setting(
        "",
        'The HTTP proxy for crawls, seed searches and "tagger fetch". If empty, the variables '
        'http_proxy, https_proxy and all_proxy count; "none" uses no proxy. no_proxy always holds.',
        'proxy = "http://proxy.university.example:3128"',
        names="address",
    )
    recipes: dict[str, Recipe] = setting(
        {}, "Portals by name: which pages are articles, and where their parts stand.", _RECIPE
    )
    jobs: dict[str, Job] = setting(
        {}, 'Crawls by name that "corpusmith jobs run" repeats, by the local clock.', _JOB
    )
