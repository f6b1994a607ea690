"""Exports and releases of a built corpus."""

import hashlib
import io
import json
import zipfile

import pytest
from lxml import etree

from corpusmith import Corpus
from corpusmith.corpora.service.export import export
from corpusmith.corpora.service.release import release
from corpusmith.corpora.writers import output as bundles

FORMATS = ["tei", "xces", "vertical", "conllu", "jsonl", "text"]
SENTENCES = "".join(f"<s>\nword{n}\tN\n.\tP\n</s>\n" for n in range(10))
TALK = """\
<Trans audio_filename="C:\\Users\\me\\talk.wav"><Speakers>
<Speaker id="spk1" name="Siobhán Breathnach" accent="Ulaidh"/><Speaker id="spk2" name="RNG_ANC"/>
</Speakers><Episode><Section type="report">
<Turn speaker="spk1" startTime="0" endTime="1">Dia duit. <Event desc="laugh"/></Turn>
<Turn speaker="spk2" startTime="1" endTime="2">Seo Siobhán.</Turn>
</Section></Episode></Trans>"""


@pytest.fixture
def folder(cli, workspace, tmp_path):
    sources = tmp_path / "sources"
    sources.mkdir()
    texts = (f'<text id="{name}" author="Ada {name}z">\n{SENTENCES}</text>\n' for name in "abc")
    (sources / "a.vrt").write_text("".join(texts))
    (sources / "talk.trs").write_text(TALK, encoding="utf-8")
    cli("add", workspace.folder, sources, "--columns", "word,xpos")
    cli("build", workspace.folder, "--workers", 0)
    return workspace.folder


def contents(path):
    files = sorted(path.iterdir()) if path.is_dir() else [path]
    return {file.name: file.read_bytes() for file in files}


def lines(text):
    return {record["id"]: record for record in map(json.loads, text.splitlines())}


def test_each_format_gives_the_same_bytes_each_time(cli, folder, tmp_path):
    for format in FORMATS:
        cli("export", folder, "--format", format, "--out", tmp_path / format)
        first = contents(tmp_path / format)
        cli("export", folder, "--format", format, "--out", tmp_path / format)
        assert contents(tmp_path / format) == first
        assert b"word9" in b"".join(first.values())


@pytest.mark.parametrize("options", [["tei", "--split"], ["xces"], ["vertical", "--split"]])
def test_a_folder_of_texts_can_be_added_again(cli, folder, tmp_path, options):
    cli("export", folder, "--out", tmp_path / "out", "--format", *options)
    copy = Corpus.create(tmp_path / "copy", "und")
    copy.add(tmp_path / "out")
    copy.build(workers=0)
    texts, copies = (
        [(text.fields, text.words, text.glued) for text in corpus.documents()]
        for corpus in (Corpus(folder), copy)
    )
    assert copies == texts


def test_an_export_counts_and_marks_what_is_uncleared(cli, folder, tmp_path, tei_schema):
    # Not one of the three like texts, which would be withdrawn together.
    (tmp_path / "d.txt").write_text("A text that is taken back.")
    cli("add", folder, tmp_path / "d.txt")
    cli("build", folder, "--workers", 0)
    cli("rights", "set", folder, "open", "--where", "id=a", "--licence", "CC0")
    cli("rights", "set", folder, "withdrawn", "--where", "id=d")
    told = cli("export", folder, "--out", tmp_path / "a.xml").err
    tei = etree.parse(tmp_path / "a.xml")
    tei_schema.assertValid(tei)
    marks = [each.get("n") for each in tei.iterfind("{*}TEI//{*}availability")]
    assert marks == ["cleared", "uncleared", "uncleared", "uncleared"]
    assert "Uncleared texts: 3 of 4" in told
    # The laugh stands between two turns, and is the first speaker's.
    assert tei.find(".//{*}u").findtext(".//{*}vocal/{*}desc") == "laugh"


def test_a_subcorpus_of_turns_gives_only_those_turns(cli, folder):
    cli("subcorpus", "define", folder, "north", "--where", "u_dialect=Ulaidh")
    found = cli("export", folder, "--format", "text", "--out", "-", "--subcorpus", "north")
    assert found.out == "Dia duit.\n"


def test_unbuilt_changes_are_told_and_stop_a_release(cli, folder, tmp_path):
    (tmp_path / "new.txt").write_text("A new text has come.")
    cli("add", folder, tmp_path / "new.txt")
    cli("rights", "set", folder, "granted", "--all")
    assert "not built" in cli("export", folder, "--out", tmp_path / "a.xml").err
    assert "corpusmith build" in cli("release", folder, "--out", tmp_path / "r", expect=1).err


def test_new_pseudonyms_stop_a_release_until_they_are_built(cli, folder, tmp_path):
    cli("rights", "set", folder, "granted", "--all")
    cli("speakers", "pseudonyms", folder, "Siobhán=Máire")
    assert "corpusmith build" in cli("release", folder, "--out", tmp_path / "r", expect=1).err


@pytest.mark.parametrize(
    "name", ["corpus.db", "corpus.toml", "index/a", ".", "..", "../sources/a.vrt"]
)
def test_the_corpus_and_its_sources_are_never_overwritten(cli, folder, name):
    assert "another place" in cli("export", folder, "--out", folder / name, expect=2).err


def test_the_users_own_files_are_never_overwritten(cli, folder, tmp_path):
    cli("export", folder, "--split", "--out", tmp_path / "out")
    (tmp_path / "out/a.xml").write_text("edited")
    (tmp_path / "a.regi").write_text("mine")
    assert "new folder" in cli("export", folder, "--out", tmp_path / "out", expect=1).err
    cli("export", folder, "--format", "vertical", "--out", tmp_path / "a.vrt")
    assert [(tmp_path / name).read_text() for name in ("out/a.xml", "a.regi")] == ["edited", "mine"]


def test_an_export_that_fails_leaves_the_earlier_one(workspace, folder, tmp_path, monkeypatch):
    def full_disk(*_):
        raise OSError("No space left")

    export(workspace, tmp_path / "out", "xces")
    earlier = contents(tmp_path / "out")
    monkeypatch.setattr(bundles.Bundle, "add_manifest", full_disk)
    with pytest.raises(OSError, match="No space"):
        export(workspace, tmp_path / "out", "tei", split=True)
    assert contents(tmp_path / "out") == earlier
    assert not list(tmp_path.glob(".out*"))


def test_an_edit_made_while_documents_are_read_is_kept(cli, folder):
    corpus = Corpus(folder)
    documents = corpus.documents()
    next(documents)
    cli("rights", "set", folder, "withdrawn", "--where", "id=talk")
    assert [text.fields["id"] for text in documents] == ["b", "c", "talk"]
    assert [text.fields["id"] for text in corpus.documents()] == ["a", "b", "c"]


def test_with_nothing_cleared_a_release_says_what_to_do(cli, folder, tmp_path):
    assert "corpusmith rights set" in cli("release", folder, "--out", tmp_path / "r", expect=1).err
    assert not (tmp_path / "r").exists()


def test_a_release_has_only_cleared_texts_with_their_conditions(cli, folder, tmp_path):
    cli("rights", "set", folder, "granted", "--where", "id=a", "--share", "85%", "--anonymous")
    cli("rights", "set", folder, "granted", "--where", "id=b", "--concordance-only")
    cli("release", folder, "--format", "jsonl", "--out", tmp_path / "r")
    files = contents(tmp_path / "r")
    (text,) = lines(files["corpus.jsonl"].decode()).values()
    assert text["tokens"]["word"][::2] == [f"word{n}" for n in range(8)]
    assert "author" not in text["fields"]
    assert b"85% of each text" in files["LICENCE.txt"]
    sums = [line.split() for line in files.pop("SHA256SUMS").decode().splitlines()]
    assert {name: digest for digest, name in sums} == {
        name: hashlib.sha256(data).hexdigest() for name, data in files.items()
    }


def test_no_release_has_a_real_name_or_a_local_path(cli, workspace, folder, tmp_path):
    cli("rights", "set", folder, "granted", "--all")
    for format in FORMATS:
        archives = [io.BytesIO(), io.BytesIO()]
        for archive in archives:
            release(workspace, archive, format)
        assert archives[0].getvalue() == archives[1].getvalue()
        with zipfile.ZipFile(archives[0]) as unpacked:
            text = b"".join(map(unpacked.read, unpacked.namelist())).decode()
        assert "duit" in text
        for private in ("Siobh", "Breathnach", "Users", str(tmp_path)):
            assert private not in text


@pytest.mark.parametrize(
    ("name", "mark"), [("a.conllu", "# newdoc"), ("a.VRT", "<text "), ("a.tei", "<teiCorpus")]
)
def test_the_name_of_the_file_chooses_the_format_if_none_is_given(cli, folder, name, mark):
    cli("export", folder, "--out", folder.parent / name)
    assert mark in (folder.parent / name).read_text(encoding="utf-8")
