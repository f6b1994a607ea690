"""Serves the demonstration site on loopback."""

import sys
import threading
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from socketserver import ThreadingTCPServer

import jinja2

_HERE = Path(__file__).parent


@dataclass(frozen=True)
class Article:
    """One page of the site. Blank lines part the paragraphs of its body."""

    path: str
    title: str
    body: str = ""
    date: str = ""
    language: str = "tr"
    encoding: str = "utf-8"

    @property
    def paragraphs(self) -> list[str]:
        return self.body.strip().split("\n\n")


def render_site() -> dict[str, bytes]:
    """Every page's bytes, by path."""
    articles = load_articles()
    template = jinja2.Template((_HERE / "page.html").read_text(encoding="utf-8"), autoescape=True)
    return {
        page.path: template.render(page=page, articles=articles).encode(page.encoding)
        for page in [Article("/", "Örnek Haber"), *articles]
    }


class _Server(ThreadingTCPServer):
    """Python's HTTPServer would ask for this computer's name, which can take a Mac 30 seconds."""

    daemon_threads = True
    # On Windows it would share a port that another program has.
    allow_reuse_address = sys.platform != "win32"


@contextmanager
def serving(pages: dict[str, bytes], port: int = 0) -> Iterator[int]:
    """Serve HTML pages, and yield the port: the one asked for if it is free, or else any."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            if self.path not in pages:
                self.send_error(HTTPStatus.NOT_FOUND)
                return
            self.send_response(HTTPStatus.OK)
            self.send_header("Content-Type", "text/html")
            self.send_header("Content-Length", str(len(pages[self.path])))
            self.end_headers()
            self.wfile.write(pages[self.path])

        def log_message(self, *_: object) -> None:
            pass

    try:
        server = _Server(("127.0.0.1", port), Handler)
    except OSError:
        server = _Server(("127.0.0.1", 0), Handler)
    with server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server.server_address[1]
        finally:
            server.shutdown()


def load_articles() -> list[Article]:
    site = tomllib.loads((_HERE / "articles.toml").read_text(encoding="utf-8"))
    articles = {entry["path"]: Article(**entry) for entry in site["articles"]}
    for copy in site["copies"]:
        original = articles[copy["of"]]
        body = original.body
        for old, new in copy["changes"].items():
            body = body.replace(old, new)
        articles[copy["path"]] = replace(original, path=copy["path"], body=body)
    return list(articles.values())
