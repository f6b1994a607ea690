"""Real Scrapy, in its own process, against loopback servers."""

import gzip
import signal
import socket
import ssl
import subprocess
import sys
import threading
from collections import Counter
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from select import select
from urllib.parse import quote

import pytest

from corpusmith import Corpus
from corpusmith.core.errors import CorpusmithError
from corpusmith.crawler.service.crawl import crawl_runs

HTML = {"Content-Type": "text/html"}
TAJIK = "Ҳамаи одамон озод ба дунё меоянд ва аз лиҳози шарафу ҳуқуқ ба ҳам баробаранд."


def misbehave(site):
    def stall(handler):
        handler.wfile.write(b"HTTP/1.1 200 OK\r\nContent-Length: 999\r\n\r\n<p>")
        site.closing.wait()

    def endless(handler):
        handler.wfile.write(b"HTTP/1.0 200 OK\r\nContent-Type: text/html\r\n\r\n")
        while not site.closing.is_set():
            handler.wfile.write(b"<p>more" * 10_000)

    def raw(text):
        return text.encode().decode("latin-1")

    zipped = HTML | {"Content-Encoding": "gzip"}
    site.in_turn("/busy", (429, {"Retry-After": "2"}, b""), site.html("Busy no more."))
    site.in_turn("/garbage", None, site.html("Sane now."))
    site.routes |= {
        "/broken": (500, HTML, b"Oops"),
        "/zipped": (200, zipped, gzip.compress(b"<p>Unzipped.")),
        "/stall": stall,
        "/bomb": (200, zipped, gzip.compress(bytes(20_000_000), 1)),
        "/endless": endless,
        "/large": (200, HTML, bytes(1_100_000)),
        "/charset": (200, {"Content-Type": "text/html; charset=x-nonsense"}, TAJIK.encode()),
    }
    site.redirect("/loop", "/pool")
    site.redirect("/pool", "/loop")
    site.redirect("/local", "file:///nothing")
    site.redirect("/raw", raw("/ҷой"))
    site.page(quote("/ҷой"), headers={"X-Note": raw("ӯ") + "\xff", "ETag": raw('"ӯ"')})
    site.page(quote("/хабар"))
    site.file("/photo", b"\x89PNG", "image/png")
    site.file("/book.pdf", b"%PDF-1.4", "application/pdf")
    site.page("/", *(path for path in site.routes if "%" not in path and path != "/pool"), "/хабар")


def test_a_misbehaving_site_costs_only_its_bad_pages(site, go, configure, ingested, capfd):
    configure(timeout=2.0, max_megabytes=1.0)
    misbehave(site)
    report = go(site.url)
    found = {url.removeprefix(site.url): page for url, page in ingested().items()}
    assert {path: reason for path, reason in found.items() if isinstance(reason, str)} == {
        "/broken": "http error",
        "/stall": "timed out",
        "/bomb": "too large",
        "/endless": "too large",
        "/large": "too large",
        "/pool": "bad redirect",
        "/local": "bad redirect",
        "/photo": "not text",
    }
    assert report.pages == len(found) == report.stored + sum(report.dropped.values()) == 16
    assert found["/zipped"].data == b"<p>Unzipped."
    assert found["/charset"].data == TAJIK.encode()
    assert found["/book.pdf"].media_type == "application/pdf"
    assert {quote("/ҷой"), quote("/хабар"), "/busy", "/garbage"} < found.keys()
    after_busy = site.requests[site.asked.index("/busy") + 1]
    assert after_busy[2] - site.times("/busy")[0] >= 2
    assert len(site.times("/broken")) == 3
    assert capfd.readouterr().err == ""


@pytest.mark.usefixtures("posix")
def test_a_killed_or_interrupted_crawl_loses_nothing(site, workspace, configure, ingested):
    paths = [f"/{number}" for number in range(40)]
    site.page("/", *paths)
    arrived = threading.Semaphore(0)

    def hold_once(handler):
        if site.asked.count(handler.path) > 1:
            return site.html(site.prose(handler.path))
        arrived.release()
        # Ends when the crawler's end of the connection closes.
        handler.rfile.read(1)
        arrived.release()
        return None

    for path in paths:
        site.page(path)
    site.routes |= {"/10": hold_once, "/25": hold_once}
    command = [sys.executable, "-m", "corpusmith", "crawl", workspace.folder, site.url]
    for ending in (signal.SIGKILL, signal.SIGINT):
        with subprocess.Popen(
            command,
            stderr=subprocess.PIPE,
            # A test run in the background would hand on its own deafness to Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as crawl:
            assert arrived.acquire(timeout=60)
            crawl.send_signal(ending)
            assert b"Traceback" not in crawl.communicate(timeout=20)[1]
            assert crawl.returncode != 0
            assert arrived.acquire(timeout=20)
    Corpus(workspace.folder).crawl(site.url)
    assert set(ingested()) == {site.url + path for path in ["/", *paths]}
    assert [path for path, times in Counter(site.asked_pages).items() if times > 1] == [
        "/10",
        "/25",
    ]
    endings = [run.ending for run in crawl_runs(workspace)]
    assert endings == ["finished", "interrupted", "unfinished"]


def test_a_script_without_a_main_guard_can_crawl_twice(site, workspace, configure, tmp_path):
    site.page("/", "/1")
    site.page("/1")
    script = tmp_path / "script.py"
    script.write_text(
        "import sys, corpusmith\ncorpus = corpusmith.Corpus(sys.argv[1])\n"
        "print(corpus.crawl(sys.argv[2], max_pages=1).stored, corpus.crawl().stored)"
    )
    command = [sys.executable, script, workspace.folder, site.url]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "1 1\n"


def test_a_recipe_is_tried_on_a_live_page_and_nothing_is_kept(site, cli, configure, workspace):
    configure(recipes={"daily": {"urls": [f"{site.url}/{{1..9}}"], "body": "article"}})
    site.page("/4", "/5", text=TAJIK)
    assert f"[article] {TAJIK}" in cli("recipe", workspace.folder, "daily", f"{site.url}/4").out
    assert site.asked == ["/robots.txt", "/4"]
    assert not workspace.crawl_folder.exists()
    assert crawl_runs(workspace) == []


@pytest.fixture
def certificate(site, tmp_path):
    """Makes the site speak https, and gives the file that would make it trusted."""
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec

    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=localhost")
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now, now + timedelta(days=1))
        .add_extension(x509.SubjectAlternativeName([x509.DNSName("localhost")]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem, plain = serialization.Encoding.PEM, serialization.NoEncryption()
    both = tmp_path / "site.pem"
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, plain)
    both.write_bytes(certificate.public_bytes(pem) + private)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(both)
    site.server.socket = context.wrap_socket(site.server.socket, server_side=True)
    return both


def test_https_needs_a_certificate_that_is_trusted(site, certificate, go, monkeypatch):
    site.page("/")
    url = f"https://localhost:{site.server.server_port}"
    with pytest.raises(CorpusmithError, match="insecure connection"):
        go(url)
    assert site.asked == []
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert go(url).stored == 1


def test_on_windows_https_trusts_the_bundled_list(
    windows, site, certificate, go, monkeypatch, tmp_path
):
    (tmp_path / "certifi.py").write_bytes(f"def where(): return {str(certificate)!r}".encode())
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delenv("SSL_CERT_FILE", raising=False)
    site.page("/")
    assert go(f"https://localhost:{site.server.server_port}").stored == 1


def test_https_is_tunnelled_and_the_site_sees_no_password(site, certificate, go, monkeypatch):
    tunnels = []

    class Tunnel(BaseHTTPRequestHandler):
        def do_CONNECT(self):
            tunnels.append((self.path, self.headers["Proxy-Authorization"]))
            self.wfile.write(b"HTTP/1.1 200 OK\r\n\r\n")
            with socket.create_connection(site.server.server_address) as far:
                other = {far: self.connection, self.connection: far}
                while data := (end := select(other, [], [])[0][0]).recv(1 << 16):
                    other[end].sendall(data)

    site.page("/")
    host = f"localhost:{site.server.server_port}"
    with ThreadingHTTPServer(("127.0.0.1", 0), Tunnel) as proxy:
        threading.Thread(target=proxy.serve_forever, args=(0.02,), daemon=True).start()
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        monkeypatch.setenv("https_proxy", f"http://a:b@localhost:{proxy.server_port}")
        assert go(f"https://{host}").stored == 1
        proxy.shutdown()
    assert set(tunnels) == {(host, "Basic YTpi")}
    assert not any("Proxy-Authorization" in headers for _, headers, _ in site.requests)


def test_any_spelling_of_a_host_is_dialled_at_its_vetted_address(site):
    script = """
import sys
from corpusmith.crawler.http import Request
from corpusmith.crawler.downloader import run_with_scrapy

async def work(download):
    for host in sys.argv[1:]:
        await download(Request(f"http://{host}/", ["127.0.0.1"], 10, 1000))

run_with_scrapy(work)
"""
    names = ["plain.invalid", "xn--e1afmkfd.invalid", "xn--strae-oqa.invalid", "a_b.invalid"]
    hosts = [f"{name}:{site.server.server_port}" for name in names]
    subprocess.run([sys.executable, "-c", script, *hosts], check=True)
    assert [headers["Host"] for _, headers, _ in site.requests] == hosts
