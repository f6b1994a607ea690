"""JSON, tables and CoNLL-U."""

import pytest

from corpusmith.core.document import Span
from corpusmith.core.reasons import UNREADABLE

TREEBANK = """\
# newdoc id = d1
# newpar
# sent_id = 1
# text = Ev güzeldir.
1\tEv\tev\tNOUN\t_\tCase=Nom\t2\tnsubj\t_\t_
2-3\tgüzeldir\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No
2\tgüzel\tgüzel\tADJ\t_\t_\t0\troot\t_\t_
3\tdir\ti\tAUX\t_\t_\t2\tcop\t_\t_
4\t.\t.\tPUNCT\t_\t_\t3\tpunct\t_\tGloss=stop

# newdoc id = d2
1\tO\to\tPRON\t_\t_\t0\troot\t_\t_
"""


def test_a_divided_word_stays_one_token_and_keeps_its_parts(read):
    first, second = (each.content for each in read(TREEBANK))
    assert (first.text, second.fields) == ("Ev güzeldir.", {"id": "d2"})
    assert first.columns["upos"] == ["NOUN", "ADJ", "PUNCT"]
    assert first.columns["head"] == ["2", "0", "2"]
    assert first.columns["parts"][1] == "güzel/güzel/ADJ/_+dir/i/AUX/_"
    assert first.columns["misc"][2] == "Gloss=stop"
    assert first.spans == {"p": [Span(0, 3)], "s": [Span(0, 3, {"id": "1"})]}


def test_texts_before_a_broken_line_are_kept(read):
    first, broken = (each.content for each in read(f"{TREEBANK}\n1\tx\ty\n", name="t.conllu"))
    assert first.fields["id"] == "d1"
    assert "t.conllu, line 14: a CoNLL-U line has 10 columns" in broken.detail


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a", '{"id": 7, "text": "Bir.\\nİki, üç.", "meta": {"genre": "news"}}\n'),
        ("a", '[\n {"ID": "7",\n  "content": ["Bir.", "İki, üç."], "genre": "news"}\n]'),
        ("a", 'id,genre,text\n7,news,"Bir.\nİki, üç."\n'),
        ("a.csv", '\ufeffOur texts\n\nID;Genre;Text\r\n7;news;"Bir.\r\nİki, üç."\r\n;;\r\n'),
        ("a", 'id\tgenre\ttext\n7\tnews\t"Bir.\nİki, üç."\n'),
    ],
)
def test_a_record_is_a_text_with_fields(read_one, name, content):
    text = read_one(content, name=name)
    assert (text.text, text.fields) == ("Bir.\nİki, üç.", {"id": "7", "genre": "news"})


def test_one_broken_json_line_does_not_stop_the_others(read):
    found = [each.content for each in read('{"text": "a"}\n{"text": \n{"text": "\\ud800b"}\n')]
    assert (found[0].text, found[1].reason, found[2].text) == ("a", UNREADABLE, "?b")
    assert "line 2: is not JSON" in found[1].detail


def test_a_fault_in_json_is_placed_in_its_line(read):
    found = read('{"text": "a"}\n{"text": "cut\n')
    assert found[1].content.detail.endswith("Unterminated string starting at character 10.")


def test_a_file_of_broken_lines_is_given_up(read):
    found = read('{"text": "a"}\n' + "x\n" * 500)
    assert len(found) == 102
    assert "over 100 broken lines" in found[-1].content.detail


def test_an_unnamed_text_column_is_the_one_with_prose(read_one):
    text = read_one("no,metin\n1,bir iki üç dört beş altı yedi\n", name="a.csv")
    assert text.text == "bir iki üç dört beş altı yedi"


def test_a_table_with_no_prose_is_of_no_use(read_one):
    assert read_one("code,age\nA,30\n", name="speakers.csv").reason == "no text field"
