"""A web of 20 loopback hosts, a fifth of it Tajik, and a bare Scrapy crawl of it.

Three hosts are Tajik, two are half Tajik and half Russian, and the rest are in six other languages
written in Cyrillic. No URL gives its language away. ``crawler.py`` runs this file.
"""

import asyncio
import gzip
import json
import random
import sys

from common import SHARED

OTHERS = ["rus", "kaz", "kir", "uzb-Cyrl", "mon", "bxr"]
PAGE_WORDS = 100


class Web:
    """Each host has two sections, and each page links to eight pages and to another host."""

    def __init__(self, pages_a_host: int) -> None:
        self.section_size = pages_a_host // 2
        self.words = {code: _words(code) for code in ("tgk", *OTHERS)}
        self.hosts = [("tgk", "tgk")] * 3 + [("tgk", "rus"), ("rus", "tgk")]
        self.hosts += [(OTHERS[number % len(OTHERS)],) * 2 for number in range(15)]
        random.Random(1).shuffle(self.hosts)
        self.ports: list[int] = []
        self.served: set[tuple[int, str]] = set()
        self.tajik_words = 0

    def page(self, host: int, path: str) -> str | None:
        if path == "/count":
            counts = {"pages": len(self.served), "tajik_words": self.tajik_words}
            self.served, self.tajik_words = set(), 0
            return json.dumps(counts)
        chance = random.Random(f"{host}{path}")
        if path == "/":
            text, links = "", ["/a/0", "/b/0"]
        elif path.startswith(("/a/", "/b/")):
            section, number = path[1], int(path[3:])
            language = self.hosts[host][section == "b"]
            start = chance.randrange(len(self.words[language]) - PAGE_WORDS)
            text = " ".join(self.words[language][start : start + PAGE_WORDS])
            if language == "tgk" and (host, path) not in self.served:
                self.tajik_words += PAGE_WORDS
            numbers = [*range(4 * number + 1, 4 * number + 5), *range(4)]
            links = [f"/{section}/{it}" for it in numbers if it < self.section_size]
        else:
            return None
        self.served.add((host, path))
        links.append(f"http://127.0.0.1:{chance.choice(self.ports)}/")
        menu = "".join(f'<li><a href="{link}">·</a></li>' for link in links)
        return f"<html><body><nav><ul>{menu}</ul></nav><article><p>{text}</p></article></body>"

    async def answer(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        host = self.ports.index(writer.get_extra_info("sockname")[1])
        try:
            while True:
                request = await reader.readuntil(b"\r\n\r\n")
                page = self.page(host, request.split()[1].decode())
                body = (page or "").encode()
                head = (
                    f"HTTP/1.1 {'200 OK' if page else '404 Not Found'}\r\n"
                    f"Content-Type: text/html; charset=utf-8\r\nContent-Length: {len(body)}\r\n\r\n"
                )
                writer.write(head.encode() + body)
        except (asyncio.IncompleteReadError, ConnectionError):
            writer.close()


def _words(code: str) -> list[str]:
    packed = (SHARED / f"data/languages/running/{code}.txt.gz").read_bytes()
    return gzip.decompress(packed).decode().replace("<", " ").split()


async def serve(pages_a_host: int) -> None:
    """Print the hosts' URLs, and serve until standard input ends."""
    web = Web(pages_a_host)
    servers = [await asyncio.start_server(web.answer, "127.0.0.1", 0) for _ in web.hosts]
    web.ports = [server.sockets[0].getsockname()[1] for server in servers]
    print(*(f"http://127.0.0.1:{port}/" for port in web.ports), flush=True)
    await asyncio.to_thread(sys.stdin.read)


def crawl_breadth_first(budget: int, seeds: list[str]) -> None:
    """Scrapy as it comes, in the breadth-first order of its manual. It stores nothing."""
    from scrapy import Spider
    from scrapy.crawler import AsyncCrawlerProcess

    class Bare(Spider):
        name = "bare"
        start_urls = seeds

        def parse(self, response):
            yield from response.follow_all(css="a")

    process = AsyncCrawlerProcess(
        {
            "DEPTH_PRIORITY": 1,
            "SCHEDULER_MEMORY_QUEUE": "scrapy.squeues.FifoMemoryQueue",
            "CLOSESPIDER_PAGECOUNT": budget,
            "HTTPPROXY_ENABLED": False,
            "TELNETCONSOLE_ENABLED": False,
            "REMOTE_CONTROL_ENABLED": False,
            "LOG_LEVEL": "ERROR",
        }
    )
    process.crawl(Bare)
    process.start()


if __name__ == "__main__":
    if sys.argv[1] == "serve":
        asyncio.run(serve(int(sys.argv[2])))
    else:
        crawl_breadth_first(int(sys.argv[2]), sys.argv[3:])
