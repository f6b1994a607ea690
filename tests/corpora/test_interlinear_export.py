"""Exports for FLEx and ELAN are valid and come back the same, and visitors' limits hold."""

import pytest
from lxml import etree

from corpusmith import Corpus
from tests.corpora.test_flextext import GLOSSED
from tests.corpora.test_tiers import TOOLBOX, UNNAMED, eaf

SPELLED = '</item><item type="ipa" lang="en">ʃwan'
SCHEMAS = {"flextext": "flextext/flextext.xsd", "eaf": "eaf/EAFv3.0.xsd"}


def built(folder, *paths):
    corpus = Corpus.create(folder, "und")
    assert not corpus.add(*paths).errors
    corpus.build(workers=0)
    return corpus


@pytest.fixture(scope="module")
def corpus(tmp_path_factory, shared):
    folder = tmp_path_factory.mktemp("files")
    plain = eaf(("tx@A", "", "a &lt; b &amp; c"), ("ft@A", "tx@A", "less"))
    toolbox = TOOLBOX.replace("Dogs", "Men")
    for name, content in {"a": GLOSSED, "b": toolbox, "c": UNNAMED, "d": plain}.items():
        (folder / name).write_text(content, encoding="utf-8")
    real = shared / "data/fieldwork/flextext"
    return built(tmp_path_factory.mktemp("corpus") / "first", folder, real)


def described(corpus):
    return {
        text.fields["id"]: (
            *(text.fields.get("title"), text.fields.get("audio"), text.columns, text.glued),
            text.spans["s"],
            [(span.start, span.end, span.attributes.get("start")) for span in text.spans["u"]],
        )
        for text in corpus.documents()
    }


@pytest.mark.parametrize("format", SCHEMAS)
def test_an_export_is_valid_and_comes_back_the_same(corpus, shared, tmp_path, format):
    corpus.export(tmp_path / "out", format=format, split=True)
    schema = etree.XMLSchema(file=shared / "data/schemas" / SCHEMAS[format])
    files = sorted((tmp_path / "out").glob(f"*.{format}"))
    for file in files:
        schema.assertValid(etree.parse(file))
    assert described(built(tmp_path / "again", *files)) == described(corpus)


def test_one_text_named_as_an_eaf_file_is_that_file(corpus, cli, tmp_path):
    name = next(corpus.documents()).fields["id"]
    cli("export", corpus.path, "--out", tmp_path / "one.eaf", "--where", f"id={name}")
    assert described(built(tmp_path / "again", tmp_path / "one.eaf")).keys() == {name}
    assert (tmp_path / "one.eaf").is_file()
    assert "all.eaf is a folder" in cli("export", corpus.path, "--out", tmp_path / "all.eaf").err


def test_a_listed_name_is_in_no_word_gloss_or_translation_of_a_release(tmp_path, cli):
    (tmp_path / "dogs.flextext").write_text(GLOSSED.replace("John<", f"John{SPELLED}<"), "utf-8")
    folder = tmp_path / "corpus"
    cli("new", folder, "--lang", "und", tmp_path / "dogs.flextext", "--workers", "0")
    cli("speakers", "pseudonyms", folder, "Xwan=Pedro")
    cli("build", folder, "--workers", "0")
    cli("rights", "set", folder, "open", "--all", "--licence", "CC0-1.0")
    cli("release", folder, "--out", tmp_path / "out", "--format", "flextext")
    released = "".join(file.read_text("utf-8") for file in (tmp_path / "out").glob("*.flextext"))
    assert "Pedro slept." in released
    assert "CPL" in released
    assert "Xwan" not in released
    assert "John" not in released
    assert "ʃwan" not in released
