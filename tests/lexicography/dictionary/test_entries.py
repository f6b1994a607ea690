import pytest
from lxml import etree

from corpusmith.core.language import Language
from corpusmith.lexicography.dictionary.entries import DictionaryEntry, Sense, merge
from corpusmith.lexicography.dictionary.export import write_dictionary
from corpusmith.lexicography.dictionary.word_lists import read_word_list

DLO = DictionaryEntry(
    "dlo",
    "NOUN",
    variants=("dlô", "glo"),
    senses=(
        Sense("=likid <klè>", (("en", "water"), ("fr", "eau")), "nature"),
        Sense("", (("en", "juice"),)),
    ),
    sources=("first.csv", "second.csv"),
    examples=("Ban m dlo, souple.",),
)


def test_lists_are_merged_by_lemma_class_and_variant(tmp_path):
    (tmp_path / "first.csv").write_text(
        "Headword;POS;Variants;Definition;Translation (en);Translation (fr);Domain;Example\n"
        'dlo;n.;"dlô; glo";=likid <klè>;water;eau;nature;Ban m dlo, souple.\n'
        "manje;v;;;eat;;;\nmanje;n;;;food;;;\n",
        encoding="utf-8",
    )
    (tmp_path / "second.csv").write_text("word,gloss en\nglo,juice\nmanje,meal\n")
    entries = merge(e for name in DLO.sources for e in read_word_list(tmp_path / name))
    assert entries[0] == DLO
    assert [entry.word_class for entry in entries[1:]] == ["VERB", "NOUN", "X"]


def test_two_words_that_share_a_variant_stay_apart():
    entries = [DictionaryEntry(lemma, "NOUN", variants=("pe",)) for lemma in ("pè", "pé")]
    assert merge(entries) == entries


@pytest.mark.parametrize("name", ["out.csv", "out.tsv", "out.xlsx"])
def test_a_table_can_be_read_in_again(tmp_path, name):
    write_dictionary(tmp_path / name, [DLO], Language("ht"), "Diksyonè")
    assert merge(read_word_list(tmp_path / name)) == [DLO]


def test_tei_is_valid_and_in_the_languages_order(tmp_path, tei_schema):
    others = [
        DictionaryEntry("çay", "NOUN.x", ("+hard",), forms=("ça\x01y",)),
        DictionaryEntry("cam"),
    ]
    for entries in ([], [DLO, *others]):
        write_dictionary(tmp_path / "out.xml", entries, Language("tr"), "A & B")
        tree = etree.parse(tmp_path / "out.xml")
        tei_schema.assertValid(tree)
    assert tree.xpath("//*[@type='lemma']/*/text()") == ["cam", "çay", "dlo"]
    assert tree.xpath("//*[@xml:lang='fr']/*/text()") == ["eau"]
