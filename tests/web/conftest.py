"""A small model-written corpus with a text of every kind of rights, and clients of its servers."""

import re
import shutil
import threading
import wave
from contextlib import contextmanager

import pytest
from fastapi.testclient import TestClient

from corpusmith import Corpus
from corpusmith.library.folder import Library
from corpusmith.rights.service.accounts import save_account
from corpusmith.storage.workspace import Workspace
from corpusmith.web.app import create_app, create_library_app
from corpusmith.web.server import address_of, listen, make_server

PASSWORD = "a long enough password"
OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
LEMMAS = {"cats": "cat", "Cats": "cat", "sat": "sit", "sits": "sit"}
TAGS = {"old": "ADJ", "grey": "ADJ", "cat": "NOUN", "café": "NOUN", "sit": "VERB", "the": "DET"}
TEXTS = {
    'id="free" genre="news" date="2019-05-01" title="Cats"': [
        "the old cat sat",
        "Cats sit in the café",
        "the old cat sits",
    ],
    'id="later" genre="fiction" date="2021" title="&lt;script&gt;alert(1)&lt;/script&gt;"': [
        "a grey cat sat in a cafe",
        "&lt;img/src=x&gt; =SUM(A1) sat",
    ],
    'id="quoted" genre="fiction" date="2021"': [
        " ".join(f"w{number}" for number in range(start, start + 20)) for start in range(0, 600, 20)
    ],
    'id="halved" genre="news"': ["shown shown shown", "zzlatter zzlatter zzlatter"],
    'id="zzuncleared" genre="zzgenre" zzfield="zzvalue" date="1888"': [
        " ".join(["zzsecret"] * 700),
        "the old cat zzbarks",
    ],
    'id="long"': [" ".join(f"x{number}" for number in range(300))],
    'id="arabic"': ["ذهب الطالب إلى المكتبة في Paris صباحاً", "we call it المكتبة in these notes"],
}
TALK = """\
<text id="talk" audio="talk">
<u who="A" start="0.5" end="1.5">
<s>
hello\thello\tINTJ
</s>
</u>
</text>
"""


def vertical():
    for fields, sentences in TEXTS.items():
        yield f"<text {fields}>"
        for sentence in sentences:
            yield "<s>"
            for word in sentence.split():
                lemma = LEMMAS.get(word, word)
                yield f"{word}\t{lemma}\t{TAGS.get(lemma, 'X')}"
            yield "</s>"
        yield "</text>"
    yield TALK


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("web")
    (folder / "texts.vrt").write_text("\n".join(vertical()), encoding="utf-8")
    corpus = Corpus.create(folder / "corpus", "und")
    corpus.add(folder / "texts.vrt", columns=["word", "lemma", "upos"])
    corpus.build(workers=0)
    corpus.rights.set("granted", where={"id": ["free", "later", "long", "arabic", "talk"]})
    corpus.rights.set("granted", where={"id": "quoted"}, concordance_only=True)
    corpus.rights.set("granted", where={"id": "halved"}, share=0.5)
    corpus.define_subcorpus("news", {"genre": "news"})
    corpus.define_subcorpus("zzpart", {"genre": "zzgenre"})
    (corpus.path / "audio").mkdir()
    with wave.open(str(corpus.path / "audio" / "talk.wav"), "wb") as sound:
        sound.setparams((1, 1, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(range(100, 150)) * 480)
    workspace = Workspace(corpus.path)
    save_account(workspace, "editor", PASSWORD)
    workspace.store.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    return corpus.path


@pytest.fixture
def workspace(original, tmp_path):
    return Workspace(shutil.copytree(original, tmp_path / "corpus"))


@pytest.fixture
def corpus(workspace):
    return Corpus(workspace.folder)


@pytest.fixture
def turkish(tmp_path):
    """Raw text, which the Turkish grammar analyses; no lexicon has the stem "zümbelek"."""
    text = "Çocuklar evde yüzü güldü. Zümbelekler geldi. Bu zümbelekte ve o zümbelekten söz etti."
    (tmp_path / "metin.txt").write_text(text, encoding="utf-8")
    workspace = Workspace.create(tmp_path / "turkish", "tr")
    workspace.change_setting(("cleaning", "filter_language"), False)
    corpus = Corpus(workspace.folder)
    corpus.add(tmp_path / "metin.txt")
    corpus.build(workers=0)
    return workspace


class Client(TestClient):
    def __init__(self, served, public=False):
        create = create_library_app if isinstance(served, Library) else create_app
        super().__init__(create(served, public=public), "http://localhost")

    def ask(self, route, **parameters):
        answer = self.get(f"/api/{route}", params=parameters)
        assert answer.status_code == 200, answer.text
        return answer.json()

    def token(self):
        """The one that any page's forms have."""
        pages = (self.get(path).text for path in ("/sign-in", "/restore"))
        found = (re.search(r'name="csrf" value="(\w+)"', page) for page in pages)
        return next(filter(None, found))[1]

    def submit(self, path, data=(), **options):
        return self.post(path, data={"csrf": self.token(), **dict(data)}, **options)

    def call(self, method, path, **options):
        return self.request(method, path, headers={"X-CSRF-Token": self.token()}, **options)

    def sign_in(self, name="editor", password=PASSWORD):
        return self.submit("/sign-in", {"name": name, "password": password})


@pytest.fixture(scope="session")
def client_of():
    return Client


@pytest.fixture
def owner(workspace):
    with Client(workspace) as client:
        yield client


@pytest.fixture
def visitor(workspace):
    with Client(workspace, public=True) as client:
        yield client


@pytest.fixture(scope="session")
def serving():
    """Runs a real server on a free loopback port, and gives its address."""

    @contextmanager
    def serve(workspace, public=False):
        with listen("127.0.0.1", 0, public=public) as listener:
            server = make_server(workspace, public=public)
            thread = threading.Thread(target=server.run, args=([listener],))
            address = address_of(listener).rstrip("/")
            thread.start()
            try:
                yield address
            finally:
                server.should_exit = True
                thread.join()

    return serve


@pytest.fixture(scope="module")
def browser(tool):
    playwright = pytest.importorskip("playwright.sync_api")
    playwright.expect.set_options(timeout=30_000)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=tool("chromium"), args=OFFLINE)


@pytest.fixture
def page(browser):
    """Fails the test if a script fails, or if the security policy has had to block anything."""
    page, faults = browser.new_page(), []
    page.on("pageerror", faults.append)
    page.on("console", lambda said: "Content Security" in said.text and faults.append(said.text))
    yield page
    page.close()
    assert not faults
