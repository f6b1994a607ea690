"""Who gets in: the Host check, forms from other sites, accounts, and limits on requests."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

from corpusmith.rights.service import accounts
from corpusmith.web import access
from corpusmith.web.rate_limits import ConcurrencyLimit

EDIT = {"fields": {"genre": "poem"}, "seen": 1000}


@pytest.mark.parametrize("host", ["localhost:8000", "127.0.0.1:9", "[::1]:8000"])
def test_the_private_server_answers_to_its_own_names(owner, host):
    assert owner.get("/api/corpus", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.org"},
        {"Host": "localhost.example.org"},
        {"Host": "127.0.0.1.example.org:8000"},
        {"Host": "["},
        {"X-Forwarded-For": "192.0.2.1"},
    ],
)
def test_the_private_server_refuses_other_names_and_proxies(owner, headers):
    for path in ("/", "/api/corpus"):
        answer = owner.get(path, headers=headers)
        assert (answer.status_code, "--public" in answer.text) == (403, True)


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://example.org"},
        {"Origin": "http://localhost:9"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_no_change_is_taken_from_another_site(owner, corpus, headers):
    before = corpus.metadata.history()
    assert owner.patch("/api/texts/1", json=EDIT, headers=headers).status_code == 403
    assert owner.submit("/desk/history/1/undo", headers=headers).status_code == 403
    assert corpus.metadata.history() == before


def test_an_editor_sees_everything_until_signing_out(visitor, corpus):
    cookie = visitor.sign_in().history[0].headers["set-cookie"]
    assert "HttpOnly" in cookie
    assert visitor.ask("query", q="zzbarks")["total"] == 1
    assert visitor.patch("/api/texts/1", json=EDIT).is_success
    assert corpus.metadata.history()[0].editor == "editor"
    visitor.submit("/sign-out")
    again = visitor.get("/api/query?q=zzbarks", headers={"Cookie": cookie.partition(";")[0]})
    assert again.json()["total"] == 0


@pytest.mark.parametrize("ending", ["new password", "removal", "time"])
def test_a_sign_in_ends(visitor, workspace, cli, ending):
    assert visitor.sign_in().url.path == "/desk"
    if ending == "new password":
        cli("accounts", "add", workspace.folder, "editor", stdin="another long password\n")
    elif ending == "removal":
        cli("accounts", "remove", workspace.folder, "editor")
    else:
        workspace.store.execute("UPDATE sign_ins SET ends = ends - 14 * 24 * 3600")
    assert visitor.get("/desk").status_code == 403


def test_after_five_wrong_passwords_even_the_right_one_must_wait(visitor):
    wrong = [visitor.sign_in(name, "wrong").status_code for name in ["editor"] * 4 + ["nobody"]]
    answer = visitor.sign_in()
    assert (wrong, answer.status_code) == ([403] * 5, 429)
    assert 0 < int(answer.headers["retry-after"]) <= 180


def test_an_account_has_twenty_attempts_from_all_addresses_together(visitor, monkeypatch):
    monkeypatch.setattr(accounts, "sign_in", lambda *_: None)
    addresses = (f"192.0.2.{number}" for number in count())
    monkeypatch.setattr(access, "_address", lambda _: next(addresses))
    assert [visitor.sign_in().status_code for _ in range(21)] == [403] * 20 + [429]


def test_one_address_waits_for_its_own_requests_and_others_do_not():
    async def arrive():
        turns, running, done = ConcurrencyLimit(2), [], asyncio.Event()

        async def request(address):
            async with turns.slot(address):
                running.append(address)
                await done.wait()

        requests = [asyncio.create_task(request(address)) for address in "aaab"]
        await asyncio.sleep(0)
        done.set()
        await asyncio.gather(*requests)
        return running

    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(asyncio.run, arrive()).result() == ["a", "a", "b", "a"]


def test_passwords_are_kept_as_argon2_and_short_or_endless_ones_refused(workspace, cli):
    cli("accounts", "add", workspace.folder, "Şule", stdin="çok uzun bir parola\r\n")
    assert "10 to" in cli("accounts", "add", workspace.folder, "b", stdin="short", expect=2).err
    too_long = cli("accounts", "add", workspace.folder, "b", stdin="a" * 1001, expect=2)
    assert "to 1,000 characters" in too_long.err
    assert cli("accounts", "list", workspace.folder).out.split() == ["editor", "Şule"]
    stored = workspace.store.scalar("SELECT password FROM accounts WHERE name = 'Şule'")
    assert stored.startswith("$argon2id$")
    revision = workspace.store.revision
    assert accounts.sign_in(workspace, "Şule", "c\u0327ok uzun bir parola")
    assert workspace.store.revision == revision


def test_too_many_requests_must_wait_and_then_go_on(visitor, workspace, monkeypatch):
    workspace.change_setting(("web", "requests_per_minute"), 3)
    assert [visitor.get("/api/corpus").status_code for _ in range(4)] == [200, 200, 200, 429]
    assert visitor.get("/static/base.css").status_code == 200
    clock = time.monotonic
    monkeypatch.setattr(time, "monotonic", lambda: clock() + 20)
    assert visitor.get("/api/corpus").status_code == 200


def test_large_and_unmeasured_bodies_are_refused(visitor, owner):
    assert visitor.post("/release", content=bytes(65 << 10)).status_code == 413
    assert visitor.post("/release", content=iter([b"a"])).status_code == 411
    assert owner.post("/desk", content=bytes(27 << 20)).status_code == 413


@pytest.mark.parametrize("path", ["/", "/missing", "/api/query", "/static/page.js", "/audio/8"])
def test_every_answer_forbids_inline_and_foreign_code(owner, path):
    headers = owner.get(path).headers
    assert "default-src 'none'; script-src 'self';" in headers["content-security-policy"]
    assert "unsafe" not in headers["content-security-policy"]
    assert headers["x-content-type-options"] == "nosniff"


def test_behind_a_proxy_links_and_cookies_have_the_public_address(workspace, client_of):
    workspace.change_setting(("web", "url"), "https://corpus.example.org/news/")
    client = client_of(workspace, public=True)
    page = client.get("/?q=cat").text
    assert page.count('href="/') == page.count('href="/news/') > 10
    answer = client.submit(
        "/sign-in",
        {"name": "editor", "password": "a long enough password"},
        headers={"Origin": "https://corpus.example.org"},
        follow_redirects=False,
    )
    assert answer.headers["location"] == "/news/desk"
    assert {"Secure", "Path=/news"} <= set(answer.headers["set-cookie"].split("; "))
