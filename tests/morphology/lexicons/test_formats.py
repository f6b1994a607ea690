import pytest

from corpusmith.core.errors import InputError
from corpusmith.core.language import Language
from corpusmith.morphology.lexicons.formats.detect import read_entries
from corpusmith.morphology.lexicons.formats.wordlists import read_counts
from corpusmith.text.tables import write_table

AKUR = """
[matrices.akur]
upos = "NOUN"
feats = "Gender=Masc"
[matrices.akur.cells]
"Case=Nom Number=Sing" = "1+0"
"Case=Dat Number=Sing" = "3+i / 1"
"Case=Dat Number=Plur" = "2+um"

[[words]]
lemma = "akur"
matrix = "akur"
stems = ["akur", "ökr", "akr"]
"""


def read(folder, name, content, language=None):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return [entry[:4] for entry in read_entries(path, language)]


DATIVE = ("ökrunum", "akur", "NOUN", "Case=Dat|Definite=Def|Gender=Masc|Number=Plur")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("isl", "\nakur\tökrunum\tN;DEF;DAT;PL;MASC\n\n"),
        ("isl.txt", "\ufeffakur\to\u0308krunum\tN;DEF;DAT;PL;MASC\r\n"),
        ("isl.tsv", "akur\tökrunum\tN;DEF;DAT;PL;MASC\n".encode("utf-16")),
        ("isl.txt", "akur,ökrunum,N;DEF;DAT;PL;MASC\n"),
        ("bin.csv", "akur;472164;masc;com;ökrunum;DAT-PL-DEF\n"),
        ("bin.txt", "akur;472164;kk;alm;ökrunum;ÞGFFTgr\n"),
        ("list.csv", f"My words\n\nWord,Lemma,POS,Features\n{','.join(DATIVE)}\n"),
        ("list.tsv", "\t".join(DATIVE)),
        ("tree.conllu", f"1\tÖkrunum\takur\tNOUN\t_\t{DATIVE[3]}\t0\troot\t_\t_\n"),
    ],
)
def test_each_format_gives_the_same_reading(tmp_path, name, content):
    assert read(tmp_path, name, content) == [DATIVE]


@pytest.mark.parametrize(
    "content",
    [
        "kitob\tNOUN\nkel\tVERB\n",
        "kitob noun\nkel v\n",
        '{"uzbek": "kitob", "part_of_speech": "noun"}\n{"uzbek": "kel", "part_of_speech": "verb"}',
        '<list><word classId="NOUN" id="1">kitob</word><word classId="VERB">kel</word></list>',
    ],
)
def test_a_list_of_words_and_classes_is_read(tmp_path, content):
    expected = [("kitob", "kitob", "NOUN", "_"), ("kel", "kel", "VERB", "_")]
    assert read(tmp_path, "words", content) == expected


def test_a_spreadsheet_is_read(tmp_path):
    write_table(tmp_path / "words.xlsx", ["Headword", "Part of speech"], [["kitob", "n."]])
    assert [entry[:3] for entry in read_entries(tmp_path / "words.xlsx")] == [
        ("kitob", "kitob", "NOUN")
    ]


def test_a_language_names_its_own_parts_of_speech(tmp_path):
    assert read(tmp_path, "words", "калон\tсифат\n", Language("tg"))[0][2] == "ADJ"


def test_a_treebanks_most_frequent_reading_comes_first(tmp_path):
    rows = [f"1\tá\t{lemma}\tX\t_\t_\t0\troot\t_\t_\n\n" for lemma in ("eiga", "á", "á")]
    assert [entry[1] for entry in read(tmp_path, "x.conllu", "".join(rows))] == ["á", "eiga"]


def test_a_frequency_list_is_told_from_running_text(tmp_path):
    (tmp_path / "list").write_text("  54 дар\n  12 ба\n   3 аз ин\n", encoding="utf-8")
    (tmp_path / "text").write_text("Two words\nIn 1999 it rained.\n")
    assert read_counts(tmp_path / "list") == {"дар": 54, "ба": 12, "аз ин": 3}
    assert read_counts(tmp_path / "text") is None


def test_a_matrix_is_filled_with_numbered_stems(tmp_path):
    assert [entry[0] for entry in read(tmp_path, "m.toml", AKUR)] == [
        "akur",
        "akri",
        "akur",
        "ökrum",
    ]


def test_a_gap_leaves_its_cells_empty(tmp_path):
    entries = read(tmp_path, "m.toml", AKUR + 'gaps = ["Number=Sing"]')
    assert entries == [("ökrum", "akur", "NOUN", "Case=Dat|Gender=Masc|Number=Plur")]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("m.toml", AKUR.replace(', "akr"', ""), 'word "akur": its matrix uses stem 3'),
        ("m.toml", AKUR + 'gaps = ["Number=Pl"]', "fits no cell"),
        ("m.toml", AKUR.replace("2+um", "um"), "not a stem's number"),
        ("isl", "a\ta\tN;SG\nb\tb\tN;PL\nc\tc\n", "line 3: this row has 2 columns"),
        ("pairs", "cats\tcat\ndogs\tdog\n", "Put a header"),
        ("empty", "\n", "has no words"),
        ("words", '{"word": "a"}\n[1]\n', "line 2: each line must be one JSON object"),
    ],
)
def test_a_fault_is_named(tmp_path, name, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, name, content)


@pytest.mark.parametrize(
    ("file", "entry"),
    [
        ("tg_pos_lexicon/tajik_pos.jsonl.gz", ("абад", "абад", "NOUN")),
        ("uz_pos_lexicon/word.xml.gz", ("achchiq", "achchiq", "ADJ")),
        ("unimorph_zul/zul.gz", ("ufike", "fika", "VERB")),
        ("seg_nchlt/ndebele.clean.dev.conll.gz", ("ibunjwa", "bumb", "VERB")),
    ],
)
def test_real_lists_are_read(shared, file, entry):
    entries = read_entries(shared / "data/morphology" / file, Language("tg"))
    assert entry in (each[:3] for each in entries)
