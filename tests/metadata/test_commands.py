"""The commands, and what queries and releases make of their edits."""

import json

import pytest

VERTICAL = """\
<text id="a" site="news.test" author="Ana Lima">
<s>
rain
falls
</s>
<s>
rain
</s>
</text>
<text id="b" site="blog.test">
<u who="Nóra">
<s>
rain
Nóra
</s>
</u>
</text>
"""


@pytest.fixture
def corpus(cli, tmp_path):
    (tmp_path / "texts.vert").write_text(VERTICAL, encoding="utf-8")
    cli("new", tmp_path / "c", "--lang", "und", tmp_path / "texts.vert", "--workers", "0")
    return tmp_path / "c"


def hits(cli, corpus, query='"rain"', *options):
    return int(cli("query", corpus, query, "--count", *options).out)


def test_an_edit_and_its_undoing_show_in_the_next_query(cli, corpus):
    cli("meta", "set", corpus, "genre=news", "--where", "id=a", "--editor", "An editor")
    assert hits(cli, corpus, '"rain"', "--where", "genre=news") == 2
    assert "An editor" in cli("meta", "history", corpus).out
    assert cli("meta", "history", corpus, 1).out == 'text 1, genre: (none) -> "news"\n'
    cli("meta", "undo", corpus)
    assert hits(cli, corpus, '"rain"', "--where", "genre=news") == 0


def test_a_speakers_field_is_searched_by_turn(cli, corpus):
    cli("meta", "declare", corpus, "dialect", "--of", "speaker", "--values", "Mumhain,Ulaidh")
    cli("speakers", "set", corpus, "Nóra", "dialect=Ulaid", expect=2)
    cli("speakers", "set", corpus, "Nóra", "dialect=Ulaidh")
    assert hits(cli, corpus, '"rain" within <u dialect="Ulaidh"/>') == 1
    speaker = json.loads(cli("speakers", "list", corpus, "--format", "jsonl").out)
    assert (speaker["code"], speaker["words"], speaker["dialect"]) == ("S1", 2, "Ulaidh")


def test_an_import_only_shows_its_changes_until_told_to_make_them(cli, corpus, tmp_path):
    (tmp_path / "t.csv").write_text("id;title\nb;=Blog\n")
    assert '-> "=Blog"' in cli("meta", "import", corpus, tmp_path / "t.csv").out
    assert "Blog" not in cli("meta", "list", corpus).out
    cli("meta", "import", corpus, tmp_path / "t.csv", "--yes")
    listed = cli("meta", "list", corpus, "--fields", "id,title", "--format", "csv").out
    assert listed == "text,id,title\n1,a,\n2,b,'=Blog\n"


def test_from_a_request_to_a_withdrawal(cli, corpus, tmp_path):
    cli("rights", "holder", corpus, "News", "--cover", "site=news.test", "--email", "ed@news.test")
    assert "request" in cli("rights", "holders", corpus, "--due").out
    assert "Nobody signs" in cli("rights", "letters", corpus, "--out", tmp_path / "letters").err
    (tmp_path / "signed.pdf").write_bytes(b"signed")
    cli("rights", "attach", corpus, "News", tmp_path / "signed.pdf")
    cli("rights", "papers", corpus, "News", "--out", tmp_path / "papers")
    assert sorted(path.suffix for path in (tmp_path / "papers").iterdir()) == [".eml", ".pdf"]
    cli("rights", "set", corpus, "granted", "--holder", "News", "--share", "80%", "--anonymous")
    cli("rights", "set", corpus, "open", "--where", "id=b")
    cli("release", corpus, "--format", "vertical", "--out", tmp_path / "release")
    files = (path for path in (tmp_path / "release").rglob("*") if path.is_file())
    released = "".join(path.read_text(encoding="utf-8") for path in files)
    assert released.count("\nrain") == 2
    assert not any(secret in released for secret in ("Lima", "news.test", "Nóra"))
    cli("rights", "set", corpus, "withdrawn", "--holder", "News")
    assert hits(cli, corpus) == 1


@pytest.mark.parametrize(
    "command",
    [
        "meta set DIR genre=news",
        "meta list DIR --fields titel",
        "meta list DIR --sort titel",
        "meta undo DIR 99999999999999999999",
        "meta export DIR --out table.pdf",
        "meta declare DIR rights",
        "meta balance DIR",
        "rights set DIR granted",
        "rights set DIR granted --all --share most",
        "rights set DIR granted --all --until 2030",
        "rights holder DIR Someone --email nowhere",
        "rights contact DIR Nobody",
    ],
)
def test_bad_usage_exits_with_2(cli, workspace, three, command):
    words = [workspace.folder if word == "DIR" else word for word in command.split()]
    assert cli(*words, expect=2).err.startswith("Error: ")


@pytest.mark.parametrize(
    "spelling",
    [
        '[metadata]\ntext.genre = { values = ["news"] }',
        '[metadata.text.genre]\nvalues = ["news"]',
        '[metadata.text]\ngenre.values = ["news"]',
    ],
)
def test_a_field_is_declared_beside_those_written_by_hand(cli, workspace, configure, spelling):
    configure(f"# Mine.\n{spelling}\n\n[rights]\nwait_days = 9\n")
    cli("meta", "declare", workspace.folder, "genre", "--private")
    cli("meta", "declare", workspace.folder, "pages", "--type", "integer")
    declared = workspace.settings.metadata.text
    assert (declared["genre"].values, declared["genre"].private) == (("news",), True)
    assert (declared["pages"].type, workspace.settings.rights.wait_days) == ("integer", 9)
    assert "# Mine." in workspace.settings_path.read_text()


def test_a_build_puts_the_pseudonyms_in_the_index(cli, tmp_path):
    lines = [
        "@Begin",
        "@Participants:\tAAA Seán Adult, BBB Úna Adult",
        "*BBB:\tdia duit a Sheáin .",
        "@End",
    ]
    (tmp_path / "talk.cha").write_text("\n".join(lines) + "\n", encoding="utf-8")
    corpus = tmp_path / "c"
    cli("new", corpus, "--lang", "ga", tmp_path / "talk.cha", "--workers", "0")
    assert hits(cli, corpus, '"Sheáin"') == 1
    listed = cli("speakers", "pseudonyms", corpus, "--speakers", "Seán=Peadar", "--format", "csv")
    assert {line.split(",")[0] for line in listed.out.splitlines()[1:]} == {"Seán", "Úna"}
    cli("build", corpus, "--workers", "0")
    assert (hits(cli, corpus, '"Sheáin"'), hits(cli, corpus, '"a" "Pheadair"')) == (0, 1)


def test_a_holder_who_covers_nothing_is_pointed_out(cli, corpus):
    assert "no text so far" in cli("rights", "holder", corpus, "A", "--cover", "site=nwes.test").err
    assert "Note" not in cli("rights", "holder", corpus, "B", "--cover", "site=news.test").err
