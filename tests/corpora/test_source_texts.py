"""Products warn of uncleared texts, and hold none of their words with --cleared."""

import pytest

from corpusmith import Corpus
from corpusmith.corpora.service.source_texts import source_texts
from corpusmith.lexicography.dictionary.entries import DictionaryEntry
from corpusmith.lexicography.service.dictionary import accept
from corpusmith.storage.workspace import Workspace

TABLE = """\
id,author,text
free,,The heron stands in the shallow water all day. A heron waits.
half,,Reeds grow here. Then zqzlate words come after them.
nameless,Ida Zqzname,Ida Zqzname saw a heron.
closed,,The zqzbird and a heron fly over the zqzbird marsh today.
"""
WARNING = "words of uncleared texts"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("products")
    (folder / "texts.csv").write_text(TABLE, encoding="utf-8")
    corpus = Corpus.create(folder / "corpus", "und")
    corpus.add(folder / "texts.csv")
    corpus.build(workers=0)
    corpus.rights.set("granted", where={"id": "free"})
    corpus.rights.set("granted", where={"id": "half"}, share=0.5)
    corpus.rights.set("granted", where={"id": "nameless"}, anonymous=True)
    entries = [DictionaryEntry("heron", "NOUN"), DictionaryEntry("zqzbird", "NOUN")]
    accept(Workspace(corpus.path), entries)
    return corpus.path


def test_cleared_texts_are_those_of_a_release(folder):
    texts = [document.text for _, document in source_texts(Workspace(folder), cleared=True)]
    assert texts[1:] == ["Reeds grow here.", "Anonymous … saw a heron."]


@pytest.mark.parametrize(
    "command",
    [
        "lexicon unknown DIR --all",
        "spell check DIR --all",
        "freq DIR --all",
        "ngrams DIR --min-count 1 --format csv",
        "collocations DIR heron --min-count 1 --all",
    ],
)
def test_a_list_warns_or_leaves_them_out(folder, cli, command):
    arguments = [folder if word == "DIR" else word for word in command.split()]
    whole, cleared = cli(*arguments), cli(*arguments, "--cleared")
    assert ("zqz" in whole.out, WARNING in whole.err) == (True, True)
    assert ("zqz" in cleared.out.lower(), WARNING in cleared.err) == (False, False)
    assert "water" in cleared.out
    assert WARNING not in cli(*arguments, "--where", "id=free").err


def test_a_saved_concordance_warns_or_leaves_them_out(folder, cli, tmp_path):
    out = tmp_path / "hits.csv"
    assert WARNING in cli("query", folder, "heron", "--out", out).err
    assert "zqzbird" in out.read_text(encoding="utf-8")
    assert WARNING not in cli("query", folder, "heron", "--out", out, "--cleared").err
    content = out.read_text(encoding="utf-8").lower()
    assert ("water" in content, "zqz" in content) == (True, False)
    assert WARNING not in cli("query", folder, "water", "--out", out).err


def test_a_dictionary_warns_or_leaves_them_out(folder, cli, tmp_path):
    out = tmp_path / "dictionary.csv"
    assert f"{WARNING}: 2" in cli("lexicon", "export", folder, "--out", out).err
    assert WARNING not in cli("lexicon", "export", folder, "--out", out, "--cleared").err
    content = out.read_text(encoding="utf-8")
    assert ("heron" in content, "zqz" in content.lower()) == (True, False)


def test_a_tagger_warns_of_its_raw_text(folder, cli, tmp_path):
    gold = tmp_path / "gold.txt"
    gold.write_text("a/DET heron/NOUN waits/VERB\nthe/DET reeds/NOUN grow/VERB\n", encoding="utf-8")
    command = ["tagger", "train", gold, "--lang", "und", "--raw", folder, "--out", tmp_path / "m"]
    assert f"This model holds {WARNING}" in cli(*command).err
    assert WARNING not in cli(*command, "--cleared").err
