"""What a visitor can and cannot learn. All that must stay hidden has "zz" in it."""

import html
import io
import re
import time
import zipfile
from types import SimpleNamespace

import pytest

from corpusmith import Corpus
from corpusmith.lexicography.dictionary.entries import DictionaryEntry
from corpusmith.lexicography.service.dictionary import accept

EVERYTHING = [
    *("/", "/overview", "/release", "/sketch?lemma=cat", "/analyser?word=cat"),
    *("/?q=*&limit=1000", "/hits?q=*", "/hits?q=*&format=jsonl", "/?q=<text/>"),
    *("/frequencies?limit=1000", "/frequencies?by=id&by=genre", "/frequencies?format=csv"),
    *("/ngrams?min_count=1&limit=1000", "/collocations?q=cat&min_count=1"),
    *("/keywords?where=id=free&rest=true", "/distribution?q=*", "/distribution?q=*&by=id"),
    *("/?q=cat&subcorpus=none", "/?q=cat&where=none=1", '/?q=[none="a"]', "/?q=cat&sort=none"),
    *("/api/corpus", "/api/texts", "/api/texts/5", "/api/query?q=*&limit=1000&context=200"),
    *("/api/frequencies?q=z*", "/frequencies?sort=value&reverse=true", "/ngrams?pattern=z.*"),
    *("/timeline?q=*", "/timeline?q=*&format=svg", "/timeline?q=*&field=none", "/trends"),
    *("/api/text-types?field=date", "/api/text-types?field=genre&find=z", "/ngrams?sort=none"),
    *("/api/text-types?field=none", "/api/text-types?field=id&where=date=..1900&rest=true"),
]


def quoted_words(text):
    return set(re.findall(r"\bw\d+\b", text))


def test_nothing_of_an_uncleared_text_or_beyond_a_share_shows(visitor, owner):
    for path in EVERYTHING:
        answer = visitor.get(path)
        assert answer.status_code < 500
        assert not re.search(r"zz|\b1888\b", answer.text), path
    assert sum("zz" in owner.get(path).text for path in EVERYTHING) > 20


def test_counts_and_positions_tell_nothing_of_hidden_texts(visitor):
    about = visitor.ask("corpus")
    assert (about["texts"], about["tokens"]) == (7, 13 + 10 + 600 + 3 + 300 + 14 + 1)
    assert about["subcorpora"] == {"news": {"texts": 2, "tokens": 16}}
    assert visitor.ask("query", q="old")["total"] == 2
    assert visitor.ask("query", q="x7")["hits"][0]["first"] == 7


def test_a_withdrawal_holds_from_the_next_request_on(visitor, corpus):
    assert visitor.ask("query", q="old")["total"] == 2
    corpus.rights.set("withdrawn", where={"id": "free"})
    assert visitor.ask("query", q="old")["total"] == 0
    assert "old" not in re.findall(r"\w+", visitor.get("/").text)


def test_contexts_and_hits_are_cut_short(visitor, owner):
    (hit,) = visitor.ask("query", q="x150", context=200)["hits"]
    assert (len(hit["left"].split()), len(hit["right"].split())) == (50, 50)
    whole = {"q": '<text id="long"/>', "context": 0}
    assert len(visitor.ask("query", **whole)["hits"][0]["tokens"]) == 50
    assert len(owner.ask("query", **whole)["hits"][0]["tokens"]) == 200
    assert "x299" not in visitor.get("/hits", params=whole).text
    assert "x299" in owner.get("/hits", params=whole).text


QUOTABLE = {f"w{number}" for number in range(600) if number % 120 < 30}


@pytest.mark.parametrize("query", ["[]", "<s/>", "<text/>", "[]{10}", '"w.*0"', "[] sample 99"])
def test_every_query_shows_the_same_quarter_of_a_concordance_only_text(visitor, query):
    asked = {"q": query, "where": "id=quoted", "context": 200}
    seen = visitor.get("/hits", params=asked).text
    for seed, sort in enumerate(("", "left", "right") * 2):
        paged = {**asked, "sort": sort, "sample": 40, "seed": seed}
        seen += visitor.get("/api/query", params=paged).text
    seen += visitor.get("/hit", params={**asked, "offset": 4}).text
    assert set() < quoted_words(seen) <= QUOTABLE


def test_a_sample_is_of_all_hits_and_says_how_many_are_not_shown(visitor):
    answer = visitor.ask("query", q="[]", where="id=quoted", sample=100)
    assert (answer["total"], answer["sampled_from"]) == (100, 600)
    assert f"not shown: {100 - answer['available']} of" in answer["notes"][0]


def test_hits_outside_the_quarter_are_counted_and_not_shown(visitor):
    answer = visitor.ask("query", q="[]", where="id=quoted")
    assert (answer["total"], answer["available"]) == (600, 150)
    assert "450" in answer["notes"][0]
    answer = visitor.ask("query", q="w590")
    assert (answer["total"], answer["hits"]) == (1, [])
    (hit,) = visitor.ask("query", q="w147", context=50)["hits"]
    assert (hit["left"].split()[0], hit["right"]) == ("w137", "w148 w149")
    assert visitor.ask("frequencies", q="w590", by="genre")["rows"][0]["count"] == 1


@pytest.mark.parametrize(
    "path",
    [
        *("ngrams?size=10", "ngrams?size=2", "ngrams?size=2&q=[]", "keywords?where=id=quoted"),
        *("frequencies?q=[]{9}", "frequencies?q=[]&at=1", "frequencies?q=[]&at=-3"),
        *("frequencies?by=lemma", "frequencies?q=[] []&at=matchend", "frequencies?q=[] @[]"),
        *("collocations?q=[]&left=1&right=1", "keywords?q=w*"),
    ],
)
def test_lists_show_no_more_of_a_concordance_only_text(visitor, owner, path):
    address = f"/api/{path}&min_count=1&limit=1000"
    assert len(quoted_words(owner.get(address).text)) > 590
    assert set() < quoted_words(visitor.get(address).text) <= QUOTABLE


def test_a_download_has_a_limit(visitor, workspace):
    workspace.change_setting(("web", "download_hits"), 2)
    assert visitor.get("/hits?q=old").status_code == 200
    answer = visitor.get("/hits?q=sit")
    assert (answer.status_code, "at most 2 hits" in answer.text) == (422, True)


@pytest.mark.parametrize(("limit", "value"), [("seconds", 1e-9), ("megabytes", 1)])
def test_a_query_past_a_visitors_limit_is_stopped(visitor, owner, workspace, limit, value):
    workspace.change_setting(("web", limit), value)
    asked = {"q": 'a:[] []* b:[] []* "x299" :: a.word = b.word', "where": "id=long"}
    answer = visitor.get("/api/query", params=asked)
    assert (answer.status_code, "setting" in answer.text) == (422, False)
    assert owner.get("/api/query", params=asked).status_code == 200


def test_faults_of_the_corpus_name_its_files_only_to_editors(visitor, owner, workspace):
    (workspace.index_folder / "manifest.json").unlink()
    assert "once it has been built" in owner.get("/").text
    for path in ("/", "/api/query?q=a", "/overview"):
        assert str(workspace.folder) not in visitor.get(path).text
    workspace.settings_path.write_text("not toml")
    assert "corpus.toml" in owner.get("/").text
    answer = visitor.get("/")
    assert (answer.status_code, "corpus.toml" in answer.text) == (503, False)


def test_the_analyser_keeps_the_corpus_dictionary_from_visitors(client_of, turkish):
    accept(turkish, [DictionaryEntry("zümbelek", "NOUN")])

    def is_listed(client):
        return not client.ask("analyse", word="zümbelekte")["analyses"][0]["guessed"]

    assert is_listed(client_of(turkish))
    assert not is_listed(client_of(turkish, public=True))


def test_recordings_are_for_visitors_only_if_allowed_and_unconditional(visitor, workspace, corpus):
    def is_heard():
        is_linked = "/audio/8#t=0.5,1.5" in visitor.get("/?q=hello").text
        assert is_linked == visitor.get("/audio/8").is_success
        return is_linked

    assert not is_heard()
    workspace.change_setting(("web", "public_audio"), True)
    assert is_heard()
    for condition in ({"concordance_only": True}, {"anonymous": True}):
        corpus.rights.set("granted", where={"id": "talk"}, unconditional=True, **condition)
        assert not is_heard()
    corpus.rights.set("unknown", where={"id": "talk"})
    assert not is_heard()


@pytest.mark.usefixtures("posix")
def test_only_recordings_inside_the_audio_folder_are_served(owner, corpus):
    part = owner.get("/audio/8", headers={"Range": "bytes=0-3"})
    assert (part.status_code, part.content) == (206, b"RIFF")
    outside = corpus.path / "outside.wav"
    outside.write_bytes(b"RIFF")
    (corpus.path / "audio" / "link.wav").symlink_to(outside)
    (corpus.path / "audio" / "notes.txt").write_text("not a recording")
    for name in ("../outside.wav", str(outside), "link.wav", "notes.txt", "a" * 500):
        corpus.metadata.set({"audio": name}, where={"id": "talk"})
        assert owner.get("/audio/8").status_code == 404, name


def register(visitor, **changes):
    terms = re.search(r'name="accepted" value="(\w+)"', visitor.get("/release").text)[1]
    form = {"name": "=A Reader", "email": "reader@example.org", "accepted": terms}
    answer = visitor.submit("/release", form | changes)
    link = re.search(r'href="(/release/text\.zip[^"]*)"', answer.text)
    return link and html.unescape(link[1])


def released(visitor, link):
    archive = zipfile.ZipFile(io.BytesIO(visitor.get(link).content))
    return "".join(archive.read(name).decode() for name in archive.namelist())


def test_a_release_needs_registration_and_the_accepted_licence(visitor, workspace, cli):
    workspace.change_setting(("rights", "licence"), "CC BY 4.0")
    assert visitor.get("/release/text.zip?token=guess").status_code == 403
    assert not register(visitor, accepted="")
    assert not register(visitor, email="nobody")
    link = register(visitor)
    content = released(visitor, link)
    assert ("the old cat sat" in content, "CC BY 4.0" in content) == (True, True)
    assert not re.search(r"zz|\bw17\b", content)
    _, row = cli("registrations", workspace.folder).out.splitlines()
    assert row.endswith(",'=A Reader,reader@example.org,,,CC BY 4.0")
    workspace.change_setting(("rights", "licence"), "CC BY-NC 4.0")
    assert visitor.get(link).status_code == 403


def test_a_download_link_ends_after_a_week(visitor, monkeypatch):
    link, now = register(visitor), time.time()
    for days, status in ((6.9, 200), (7.1, 403)):
        clock = SimpleNamespace(time=lambda days=days: now + days * 24 * 3600)
        monkeypatch.setattr("corpusmith.rights.service.registrations.time", clock)
        assert visitor.get(link).status_code == status


def test_one_address_can_register_fifty_times_at_once(visitor):
    assert [bool(register(visitor)) for _ in range(51)] == [True] * 50 + [False]


def test_a_release_follows_withdrawals_and_a_registration_can_be_erased(visitor, workspace, cli):
    link = register(visitor)
    assert "the old cat" in released(visitor, link)
    Corpus(workspace.folder).rights.set("withdrawn", where={"id": "free"})
    assert "the old cat" not in released(visitor, link)
    assert visitor.get(link.replace("text.zip", "xces.zip")).status_code == 404
    cli("registrations", workspace.folder, "--forget", "Reader@example.org")
    assert visitor.get(link).status_code == 403
