import pytest
from openpyxl import Workbook

from corpusmith.core.document import Document
from corpusmith.core.language import Language
from corpusmith.corpora.read_files import read_paths
from corpusmith.corpora.source import ReadOptions

TEXTS = [
    "At dawn, the boats went out past the pier.",
    "By noon, the wind had turned to the north.",
    "Nobody on the island slept well that night.",
]


@pytest.fixture
def table(tmp_path):
    """Gives a file's texts, and all that is said about it."""

    def read(name, content=None, **options):
        if content is not None:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        said = []
        options = ReadOptions(note=lambda _, remark: said.append(remark), **options)
        found = [item.content for item in read_paths([tmp_path / name], options)]
        said += [item.detail for item in found if not isinstance(item, Document)]
        return [item for item in found if isinstance(item, Document)], "\n".join(said)

    return read


@pytest.mark.parametrize(
    ("name", "layout"),
    [
        ("a.csv", "text\n{}\n{}\n{}\n"),
        ("a.csv", 'Island tales\nText\n"{}"\n"{}"\n{}\n'),
        ("a.csv", "story\n{}\n{}\n{}\n"),
        ("a.csv", "{}\n{}\n{}\n"),
        ("a.csv", '1,"{}"\n2,"{}"\n3,"{}"\n'),
        ("a.csv", "article;{}\nletter;{}\narticle;{}\n"),
        ("a.csv", "Island tales;\n\nno;story\n1;{}\n2;{}\n3;{}\n"),
        ("a.csv", ',text\n0,"{}"\n1,"{}"\n2,"{}"\n'),
        ("a.tsv", "a\tsea\t{}\nb\tsea\t{}\nc\tland\t{}\n"),
        ("a.tsv", "author\ttext\n1\tAna\t{}\n2\tBo\t{}\n3\tCy\t{}\n"),
    ],
)
def test_every_row_is_a_whole_text(table, name, layout):
    assert [text.text for text in table(name, layout.format(*TEXTS))[0]] == TEXTS


def test_quotation_marks_swallow_no_rows(table):
    lines = ['"Row on, he said.', "They rowed.", 'Stop, he said."', '"Here?" she asked.']
    rows = "".join(f"{number}\t{line}\n" for number, line in enumerate(lines))
    assert [text.text for text in table("a.tsv", f"id\ttext\n{rows}")[0]] == lines
    assert "row 2: 2 lines that look like rows" in table("a.csv", 'id,text\n1,"Go\n2,On"\n')[1]


def test_a_row_that_is_left_out_is_named_and_stops_no_other(table):
    texts, said = table("a.csv", 'Tales\nid,text\n1,One, two\n2,\n3,"Open\n4,Four\n')
    assert [text.text for text in texts] == ["Four"]
    for part in ("row 1 is left out", "row 3: has more", "row 4 is left out", "row 5: a quotation"):
        assert part in said


def test_no_column_is_lost(table):
    (text,), said = table("a.csv", "Genre,genre,,rights,text\na,b,c,refused,One.\n")
    assert list(text.fields.values()) == ["a", "b", "c", "refused", "a"]
    assert "set no rights" in said


def test_the_text_column_may_be_named(table):
    assert table("a.csv", "text,Irish\nYes,Sea\n", text_column="irish")[0][0].text == "Sea"
    assert len(table("a.csv", "1,Sea\n2,Ní hea\n", text_column="2")[0]) == 2
    assert 'Did you mean "Irish"' in table("a.csv", "id,Irish\n1,Sea\n", text_column="Irsh")[1]


def test_dates_follow_their_column(table):
    texts, _ = table("a.csv", "date,text\n02/01/2020,One.\n25/01/2020,Two.\n")
    assert texts[0].fields["date"] == "2020-01-02"


def test_a_short_table_is_read_in_the_languages_code_page(table):
    texts, _ = table("a.csv", "id,text\n1,Dobře\n".encode("cp1250"), language=Language("cs"))
    assert texts[0].text == "Dobře"


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_every_sheet_is_read_or_named(table, tmp_path, suffix):
    sheets = {
        "May": [["id", "text"], ["a", TEXTS[0]]],
        "Codes": [["code", "age"], ["S1", 30]],
        "June": [["Text", "id"], [TEXTS[1], "b"]],
    }
    name = f"book.{suffix}"
    (write_xlsx if suffix == "xlsx" else write_ods)(tmp_path / name, sheets)
    texts, said = table(name)
    assert {text.fields["sheet"]: text.text for text in texts} == {
        "May": TEXTS[0],
        "June": TEXTS[1],
    }
    assert 'the sheet "Codes" is left out' in said
    assert [text.text for text in table(name, sheets=["june"])[0]] == [TEXTS[1]]
    assert "It has: May, Codes, June" in table(name, sheets=["July"])[1]


def write_xlsx(path, sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    sheet.sheet_state = "hidden"
    book.save(path)


def write_ods(path, sheets):
    from odfdo import Document, Table

    document = Document("spreadsheet")
    document.body.clear()
    for name, rows in sheets.items():
        sheet = Table(name)
        sheet.set_values(rows)
        document.body.append(sheet)
    document.save(path)


def test_the_same_row_is_named_in_each_file(cli, workspace, tmp_path):
    files = [tmp_path / "a.csv", tmp_path / "b.csv"]
    for file in files:
        file.write_text(f"id,story\n1,\n2,From {file.stem}.\n")
    said = cli("add", workspace.folder, *files, "--text-column", "story").err
    assert said.count("row 2 is left out") == 2


def test_errors_and_uncomputed_formulas_are_no_texts(table, tmp_path):
    book = Workbook()
    for text in ("text", TEXTS[0], "#NAME?", "=A2"):
        book.active.append([text])
    book.save(tmp_path / "a.xlsx")
    texts, said = table("a.xlsx")
    assert [text.text for text in texts] == TEXTS[:1]
    assert "row 3, column 1 is read as empty: it holds the error #NAME?" in said
    assert "row 4, column 1 is read as empty: it holds a formula" in said
    texts, said = table("a.csv", f"text\n{TEXTS[0]}\n#NAME?\n")
    assert [text.text for text in texts] == TEXTS[:1]
    assert "row 3 is left out: its text is the error #NAME?" in said


def test_add_names_day_numbers_and_says_what_to_do_with_an_old_workbook(cli, workspace, tmp_path):
    (tmp_path / "a.xls").write_bytes(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600))
    (tmp_path / "a.csv").write_text(
        "text,date,recorded,Birth date,zip\nOne.,spring,,,\nTwo.,31856,31857,31858,31859\n"
    )
    cli("meta", "declare", workspace.folder, "recorded", "--type", "date")
    said = cli("add", workspace.folder, tmp_path / "a.csv", tmp_path / "a.xls").err
    assert [f'"{day}" under' in said for day in range(31856, 31860)] == [True, True, True, False]
    assert "Save it as .xlsx or .csv" in said
