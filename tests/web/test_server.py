"""The server as a process and as a listener."""

import signal
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest

from corpusmith.query.limits import CancelledError
from corpusmith.query.selection import Selection


@pytest.mark.usefixtures("posix")
def test_serve_prints_its_address_sees_a_new_build_and_stops_quietly(corpus, tmp_path):
    command = [sys.executable, "-m", "corpusmith", "serve", corpus.path, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            search = f"{process.stdout.readline().decode().strip()}api/query?q=newcomer"
            assert search.startswith("http://127.0.0.1:")
            assert httpx.get(search, timeout=60).json()["total"] == 0
            (tmp_path / "more.vrt").write_text("<text>\nnewcomer\n</text>\n")
            corpus.add(tmp_path / "more.vrt", columns=["word"])
            corpus.build(workers=0)
            assert httpx.get(search, timeout=60).json()["total"] == 1
        finally:
            process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == 0


def test_a_taken_port_is_said_to_be_taken(cli, workspace):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert (
            f"Port {port} is taken" in cli("serve", workspace.folder, "--port", port, expect=1).err
        )


def test_another_address_needs_public(cli, workspace, monkeypatch):
    monkeypatch.setattr(socket.socket, "bind", lambda *_: pytest.fail("It began to listen."))
    assert "--public" in cli("serve", workspace.folder, "--host", "0.0.0.0", expect=2).err


@pytest.fixture
def stalling(monkeypatch):
    """Makes a search for "stall" last until it is cancelled; gives the events of its two ends."""
    started, cancelled, query = threading.Event(), threading.Event(), Selection.query

    def stall(self, text, **options):
        if "stall" not in text:
            return query(self, text, **options)
        started.set()
        if options["limits"].cancel.wait(60):
            cancelled.set()
        raise CancelledError("Cancelled.")

    monkeypatch.setattr(Selection, "query", stall)
    return started, cancelled


def test_a_slow_query_holds_up_nobody_and_ends_when_its_client_leaves(serving, workspace, stalling):
    started, cancelled = stalling
    with serving(workspace, public=True) as address:
        with socket.create_connection(("127.0.0.1", httpx.URL(address).port)) as slow:
            slow.sendall(b"GET /api/query?q=stall HTTP/1.1\r\nHost: localhost\r\n\r\n")
            assert started.wait(60)
            with httpx.Client(timeout=60) as client, ThreadPoolExecutor(20) as clients:
                answers = clients.map(client.get, [f"{address}/api/query?q=old"] * 40)
                assert [answer.json()["total"] for answer in answers] == [2] * 40
            assert not cancelled.is_set()
        assert cancelled.wait(60)


def test_behind_a_proxy_each_visitor_has_an_allowance_of_their_own(serving, workspace):
    workspace.change_setting(("web", "requests_per_minute"), 1)
    visitors = ["192.0.2.1", "192.0.2.2", "192.0.2.1", "2001:db8::1", "2001:db8::2"]
    with serving(workspace, public=True) as address, httpx.Client(timeout=60) as client:
        answers = [client.get(address, headers={"X-Forwarded-For": each}) for each in visitors]
    assert [answer.status_code for answer in answers] == [200, 200, 429, 200, 429]


@pytest.mark.usefixtures("posix")
def test_a_server_may_open_more_files_than_a_mac_allows_at_first(tmp_path):
    """In a process of its own, since earlier tests may have left that many open in this one."""
    script = """
import pathlib, resource, sys
from corpusmith.library.folder import Library
from corpusmith.web.server import make_server
resource.setrlimit(resource.RLIMIT_NOFILE, (256, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
make_server(Library(pathlib.Path(sys.argv[1])), public=False)
print(resource.getrlimit(resource.RLIMIT_NOFILE)[0])
"""
    assert int(subprocess.check_output([sys.executable, "-c", script, tmp_path])) >= 1024
