"""Two webs to crawl: a stub that opens no connection, and a server on loopback."""

import asyncio
import random
import socket
import threading
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from corpusmith.crawler import downloader, subprocess, visitor
from corpusmith.crawler.http import Response
from corpusmith.crawler.run import execute_plan
from corpusmith.crawler.service import seeds
from corpusmith.crawler.service.crawl import crawl

HTML = {"Content-Type": "text/html; charset=utf-8"}


def prose(seed, syllables=("ka", "lo", "mi", "nu", "se", "ta", "ri", "po", "ve", "du")):
    chance = random.Random(str(seed))
    words = ("".join(chance.choices(syllables, k=3)) for _ in range(60))
    return " ".join(words).capitalize() + "."


class Pages:
    """Routes to answers. An answer is (status, headers, body), or a function that gives one."""

    prose = staticmethod(prose)

    def __init__(self):
        self.routes = {}
        self.fallback = lambda _key: (404, HTML, b"Not found")
        self.requests = []

    @staticmethod
    def html(text, *links, head="", headers=None):
        anchors = "".join(it if it.startswith("<") else f'<a href="{it}">.</a>' for it in links)
        page = (
            f"<html><head>{head}</head><body><nav>{anchors}</nav><article><p>{text}</p></article>"
        )
        return 200, HTML | (headers or {}), page.encode()

    def page(self, key, *links, text=None, **more):
        self.routes[key] = self.html(prose(key) if text is None else text, *links, **more)

    def file(self, key, body, media_type="text/plain"):
        body = body.encode() if isinstance(body, str) else body
        self.routes[key] = 200, {"Content-Type": media_type}, body

    def redirect(self, key, target):
        self.routes[key] = 302, {"Location": target}, b""

    def in_turn(self, key, *answers):
        """The last answer is given from then on."""
        self.routes[key] = lambda _: answers[min(self.asked.count(key), len(answers)) - 1]

    @property
    def asked(self):
        return [key for key, _, _ in self.requests]

    @property
    def asked_pages(self):
        return [key for key in self.asked if not key.endswith(("/robots.txt", "/sitemap.xml"))]

    def times(self, key):
        return [moment for asked, _, moment in self.requests if asked == key]

    def answer(self, key, headers, context=None):
        self.requests.append((key, headers, time.time()))
        answer = self.routes.get(key) or self.fallback(key)
        return answer(context) if callable(answer) else answer


class StubWeb(Pages):
    """Keyed by URL. Neither its resolver nor its downloader touches a socket."""

    def __init__(self):
        super().__init__()
        self.addresses = {}

    def getaddrinfo(self, name, *_, **__):
        literal = name if ":" in name or name.replace(".", "").isdigit() else "93.184.215.14"
        found = self.addresses.get(name, [literal])
        if not found:
            raise socket.gaierror
        return [(0, 0, 0, "", (address, 0)) for address in found]

    async def download(self, request):
        await asyncio.sleep(0)
        answer = self.answer(request.url, request.headers, request)
        if not isinstance(answer, tuple):
            return answer
        return Response(answer[0], list(answer[1].items()), answer[2])


@pytest.fixture
def web(monkeypatch):
    """Every crawl of the test runs in this process, against the stub."""
    stub = StubWeb()

    def run_here(plan, _progress):
        return execute_plan(plan, lambda _: None, threading.Event())

    monkeypatch.setattr(socket, "getaddrinfo", stub.getaddrinfo)
    monkeypatch.setattr(subprocess, "run_crawl", run_here)
    monkeypatch.setattr(seeds, "run_crawl", run_here)
    monkeypatch.setattr(
        downloader, "run_with_scrapy", lambda work: asyncio.run(work(stub.download))
    )
    monkeypatch.setattr(visitor, "FIRST_BACKOFF", 0.005)
    return stub


@pytest.fixture
def configure(workspace):
    """Sets keys of [crawl]. There is no delay unless one is set."""

    def change(**values):
        for name, value in values.items():
            workspace.change_setting(("crawl", name), value)

    workspace.settings_path.write_text('language = "und"\n[crawl]\ndelay = 0\n')
    return change


@pytest.fixture
def go(workspace, configure):
    return lambda *urls, **options: crawl(workspace, urls, **options)


@pytest.fixture
def ingested(workspace):
    """Ingests the WARC files, and gives each URL's stored page or the reason for its drop."""
    from corpusmith.core.progress import SILENT
    from corpusmith.core.serialisation import unpack
    from corpusmith.pipeline.ingest_warc import ingest_warc
    from corpusmith.pipeline.run import Run
    from corpusmith.workers.executor import local_executor

    def look(corpus=workspace):
        ingest_warc(Run(corpus, local_executor(0), SILENT))
        rows = corpus.store.execute(
            """SELECT key, data, reason FROM texts
            JOIN results ON results.text = id AND results.stage = 0
            LEFT JOIN contents USING (text, digest)
            LEFT JOIN drops ON drops.text = id AND drops.stage = 0"""
        )
        return {key: unpack(data) if data else reason for key, data, reason in rows}

    return look


@pytest.fixture
def site():
    """Keyed by path. A route's function is given the handler, and may answer by itself."""
    pages = Pages()
    pages.closing = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            with suppress(ConnectionError):
                if answer := pages.answer(self.path, self.headers, self):
                    status, headers, body = answer
                    self.send_response(status)
                    for name, value in {"Content-Length": len(body), **headers}.items():
                        self.send_header(name, value)
                    self.end_headers()
                    self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        pages.server = server
        pages.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield pages
        pages.closing.set()
        server.shutdown()
