import pytest

from corpusmith.core.errors import InputError, LimitError, UsageError
from corpusmith.tagging.gold.sentences import read_gold
from corpusmith.tagging.gold.tagsets import load_tagset

EXPECTED = [[("Ê", "PRS"), ("1/2", "DGT"), (".", "PNT")], [("Zon", "PNM"), ("bi", "V")]]


def read(tmp_path, text, columns=None, encoding="utf-8"):
    (tmp_path / "gold.txt").write_bytes(text.encode(encoding))
    return read_gold(tmp_path / "gold.txt", columns)


@pytest.mark.parametrize(
    "text",
    [
        "Ê PRS\n1/2 DGT\n. PNT\n\nZon PNM\nbi V\n",
        "Ê\tPRS\r\n1/2\tDGT\r\n.\tPNT\r\nZon\tPNM\r\nbi\tV",
        "Word;POS\nÊ;PRS\n1/2;DGT\n.;PNT\n;\nZon;PNM\nbi;V\n",
        '<s n="1">\nÊ\tPRS\n1/2\tDGT\n<g/>\n.\tPNT\n</s>\n<s>\nZon\tPNM\nbi\tV\n</s>',
        "Ê/PRS 1/2/DGT ./PNT\nZon/PNM bi/V\n",
        "<doc>\nÊ <PRS> 1/2 <DGT> . <PNT> Zon <PNM> bi<V>\n</doc>\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_every_notation_gives_the_same_sentences(tmp_path, text, encoding):
    sentences = read(tmp_path, text, encoding=encoding)
    assert [[(row.form, row.xpos) for row in each.rows] for each in sentences] == EXPECTED


@pytest.mark.parametrize(
    ("line", "columns"),
    [
        ("evler\tev\tNOUN\tNumber=Plur", None),
        ("evler\tNOUN\tev\tNumber=Plur", None),
        ("7\tNumber=Plur\tNOUN\tev\tevler", ["_", "feats", "pos", "lemma", "word"]),
    ],
)
def test_a_verticals_columns_are_guessed_or_named(tmp_path, line, columns):
    [row] = read(tmp_path, f"<s>\n{line}\n</s>\n", columns)[0].rows
    assert row[1:6] == ("evler", "ev", "NOUN", "_", "Number=Plur")


def test_a_word_without_one_clear_tag_is_only_context(tmp_path):
    [sentence] = read(tmp_path, "a/N b c/N/V d/V e/N f/V g/V")
    assert [row.xpos for row in sentence.rows] == ["N", "_", "_", "V", "N", "V", "V"]


def test_a_guessed_encoding_is_shown_and_accents_are_composed(cli, tmp_path):
    assert read(tmp_path, "ke\u0302/CN sa/V")[0].rows[0].form == "kê"
    read(tmp_path, "Мы/PRON читаем/VERB эту/DET хорошую/ADJ книгу/NOUN\n" * 3, encoding="cp1251")
    assert 'is not UTF-8. If "Мы/PRON' in cli("tagger", "convert", tmp_path / "gold.txt").err


def test_bad_files_and_columns_are_refused(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="not tagged text"):
        read(tmp_path, "This is only a line of prose.\nAnd, here, another one follows it too.\n")
    with pytest.raises(UsageError, match='Did you mean "lemma"'):
        read(tmp_path, "a\tb\tc\n", ["word", "lema", "tag"])
    monkeypatch.setattr("corpusmith.tagging.gold.sentences.MOST_CHARACTERS", 5)
    with pytest.raises(LimitError, match="over 5 characters"):
        read(tmp_path, "a/N b/V c/N")


def test_the_amharic_tagsets_are_those_of_the_paper():
    elrc, basic, sisay = map(load_tagset, ("elrc", "basic", "sisay"))
    assert [len(each.descriptions) for each in (elrc, basic, sisay)] == [30, 11, 10]
    assert set(elrc.mappings["basic"].values()) == set(basic.descriptions)
    assert set(elrc.mappings["sisay"].values()) == set(sisay.descriptions)
    assert [elrc.convert(tag, "sisay") for tag in ("PRONP", "AUX", "CONJ")] == ["N", "AUX", "AP"]


def test_santome_reduplicates_any_of_its_tags():
    santome = load_tagset("santome")
    assert "RED:NUM" in santome and "PREP:NOM" in santome and "RED:QQ" not in santome
    assert santome.convert("RED:V", "upos") == "VERB"
