"""The datasheet and the OLAC record of a release. The texts are model-written."""

import io
import shutil
import zipfile
from collections import Counter
from dataclasses import replace

import pytest
from lxml import etree

from corpusmith import Corpus
from corpusmith.corpora.service.release_tools import tools_of
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.model.model_file import Accuracy, WordEntry, save_model, without_tagger

TEXTS = {
    "cats": "The old cat sat by the door.\n\nIt was raining all day in the town.",
    "twin": "The old cat sat by the door.\n\nIt was raining all day in the town.",
    "diary": "I walked to the harbour. The boats were out. Nobody came. Then I went home.",
}
TALK = """\
<Trans><Speakers><Speaker id="spk1" name="Zzname Zzfamily" type="female"/></Speakers>
<Episode><Section type="report"><Turn speaker="spk1" startTime="0" endTime="1">Good day.</Turn>
</Section></Episode></Trans>"""
NAMES = {"dc": "http://purl.org/dc/elements/1.1/", "dcterms": "http://purl.org/dc/terms/"}


def add(corpus, name, text, **fields):
    (path := corpus.path.with_name(name)).write_text(text, encoding="utf-8")
    corpus.add(path, fields=fields)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    workspace = Workspace.create(tmp_path_factory.mktemp("deposit") / "corpus", "en-GB")
    workspace.change_setting(("cleaning", "filter_language"), False)
    workspace.change_setting(("tagging", "dictionary_lemmas"), False)
    corpus = Corpus(workspace.folder)
    add(corpus, "cats.txt", TEXTS["cats"], date="2019-05-01", source="A | <b>B</b>", genre="news")
    add(corpus, "twin.txt", TEXTS["twin"])
    add(
        corpus,
        "diary.txt",
        TEXTS["diary"],
        author="Zzauthor",
        url="https://zzsite.example/a",
    )
    add(corpus, "talk.trs", TALK)
    corpus.rights.set("open", where={"id": ["cats", "twin"]}, licence="CC BY 4.0")
    corpus.rights.set("granted", where={"id": "diary"}, anonymous=True, share=0.5)
    corpus.rights.set("granted", where={"id": "talk"})
    corpus.build(workers=0)
    workspace.store.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    return corpus.path


@pytest.fixture
def corpus(original, tmp_path):
    return Corpus(shutil.copytree(original, tmp_path / "corpus"))


def described(corpus, **options):
    archive = io.BytesIO()
    corpus.release(archive, "jsonl", **options)
    return [zipfile.ZipFile(archive).read(name).decode() for name in ("DATASHEET.md", "olac.xml")]


def test_a_language_that_only_iso_639_knows_is_named(tmp_path):
    corpus = Corpus.create(tmp_path / "corpus", language="yey-Latn")
    add(corpus, "a.vrt", "<text>\n<s>\nword\n</s>\n</text>\n")
    corpus.rights.set("open", where={"id": "a"})
    corpus.build(workers=0)
    sheet, record = described(corpus)
    assert "| language | Yeyi (Latin) (yey) |" in sheet
    assert ">Yeyi (Latin)<" in record


def test_a_datasheet_counts_what_was_released(corpus):
    sheet, _ = described(corpus)
    # 17 tokens of "cats", the first sentence of "diary", and 3 of the talk.
    for row in (
        "| language | English (United Kingdom) (eng) |",
        "| texts | 3 |",
        "| sentences | 4 |",
        "| tokens | 26 |",
        "| words (tokens with a letter or a digit) | 22 |",
        r"| A \| \<b\>B\</b\> | 1 | 17 |",
        "| 2019 | 1 | 17 |",
        "| duplicate | 1 |",
        "| CC BY 4.0 | 1 |",
        "| none is named: ask the publisher | 2 |",
        "| 50% of each text | 1 |",
        "| female | 1 |",
        "| tokens and sentences | Corpusmith's rules. | Not measured. |",
        "- The date of 2 of 3 texts.",
        "> corpus (n.d.).",
        "Not stated: creators, publisher, year, edition, identifier.",
    ):
        assert row in sheet
    assert "is a selection" in described(corpus, where={"id": "cats"})[0]


def test_words_and_glosses_from_flex_are_not_credited_to_corpusmith(corpus):
    flex = """<document><interlinear-text><paragraphs><paragraph><phrases><phrase><words><word>
    <item type="txt" lang="en">dogs</item><item type="gls" lang="en">dog.PL</item>
    </word></words></phrase></phrases></paragraph></paragraphs></interlinear-text></document>"""
    add(corpus, "dogs.flextext", flex, genre="glossed")
    corpus.rights.set("open", where={"genre": "glossed"})
    corpus.build(workers=0)
    mixed, alone = described(corpus)[0], described(corpus, where={"genre": "glossed"})[0]
    assert "only tagged here: 1." in mixed and "| tokens and sentences |" in mixed
    assert "only tagged here: 1." in alone and "| tokens and sentences |" not in alone


def test_nothing_is_said_of_what_the_release_may_not_show(corpus):
    before = described(corpus)
    assert "zz" not in "".join(before).lower()
    secret = "A secret report on the mill.\n\nIt has two paragraphs, and nobody may see them."
    for name in ("secret.txt", "again.txt"):
        add(corpus, name, secret, date="1888", source="Zzsource", genre="zzgenre")
    add(corpus, "quoted.txt", "These words are for concordances alone.", source="Zzpaper")
    corpus.rights.set("granted", where={"id": "quoted"}, concordance_only=True)
    corpus.build(workers=0)
    assert described(corpus) == before


def test_the_tagger_is_named_with_its_measured_accuracy(workspace):
    model = replace(
        without_tagger("und"),
        entries=[WordEntry("cat", 0, "cat", 6)],
        accuracy=Accuracy(1200, True, {"upos": 91.26, "LAS": 70.0}, {}),
        credit="http://zzmirror.example/UD_English-Tiny/archive/master.zip\n\nCC BY-SA",
    )
    save_model(model, workspace.folder / "zz.model")
    workspace.change_setting(("tagging", "model"), "zz.model")
    worked_on = Counter([Stage.ANNOTATE])
    *_, tagger = tools_of(workspace, worked_on, is_stale=False)
    assert tagger.method == "Corpusmith's tagger, trained on 6 words of UD_English-Tiny."
    assert tagger.accuracy == "upos 91.3%, on 1,200 words: the treebank's dev set."
    (stale,) = tools_of(workspace, worked_on, is_stale=True)
    assert stale.method.startswith("Not known")


@pytest.mark.parametrize("identifier", ["", "10.1234/abc", "shelf 4 & <5> 100%"])
def test_the_olac_record_is_valid(corpus, xml_schema, identifier):
    given = {"creators": ["A & B"], "publisher": "Archive", "year": 2026, "edition": "1.0"}
    for name, value in {**given, "identifier": identifier}.items() if identifier else ():
        Workspace(corpus.path).change_setting(("release", name), value)
    sheet, olac = described(Corpus(corpus.path))
    record = etree.fromstring(olac.encode())
    xml_schema("olac/olac.xsd").assertValid(record)
    assert record.xpath("dc:language/@*[local-name()='code']", namespaces=NAMES) == ["eng"]
    assert record.findtext("dcterms:license", namespaces=NAMES) == "CC BY 4.0"
    if identifier.startswith("10."):
        cited = "A & B (2026). corpus. Version 1.0. Archive. https://doi.org/10.1234/abc"
        assert record.findtext("dcterms:bibliographicCitation", namespaces=NAMES) == cited
        assert "incomplete" not in sheet


def test_adding_a_release_adds_only_its_texts(corpus, tmp_path):
    corpus.release(tmp_path / "release", "jsonl")
    copy = Corpus.create(tmp_path / "copy", "und")
    copy.add(tmp_path / "release")
    copy.build(workers=0)
    assert len(list(copy.documents())) == 3
