import csv
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook

from corpusmith.core.errors import CorpusmithWarning, InputError, LimitError
from corpusmith.text import tables
from corpusmith.text.tables import open_sheets, read_table, write_table

CLEAN = [{"name": "Şule, Öz", "age": "7"}, {"name": "Ali", "age": ""}]


def cells(path):
    return [row.cells for row in read_table(path, known=["age"], required=["name"]).rows]


@pytest.mark.parametrize(
    "data",
    [
        'name,age\n"Şule, Öz",7\nAli,\n'.encode(),
        "name;age\r\nŞule, Öz;7\r\nAli;\r\n;\r\n".encode("utf-8-sig"),
        "name\tage\rŞule, Öz\t7\rAli".encode("utf-16"),
        "sep=;\nname;age\nŞule, Öz;7\nAli;\n".encode(),
        'People, 1987\n\n Name , AGE ,\n "Şule, Öz" , 7,\n\nAli,,\n'.encode(),
        'name,age\n"S\u0327ule, O\u0308z",7\nname,age\nAli,\n'.encode(),
    ],
)
def test_a_table_reads_alike_however_it_was_saved(tmp_path, data):
    (tmp_path / "table").write_bytes(data)
    assert cells(tmp_path / "table") == CLEAN


def test_unquoted_tab_separated_cells_keep_their_quotation_marks(tmp_path):
    (tmp_path / "table").write_text('name\tage\n"Red" Hugh\t1\n"open\t2\nlast\t3\n')
    assert [row["name"] for row in cells(tmp_path / "table")] == ['"Red" Hugh', '"open', "last"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is empty"),
        (b"nmae,age\nA,1", 'no column "name". Did you mean "nmae"'),
        (b"name,Name\nA,B", '2 columns "name"'),
        (b"name,age\n\nLima, Ana,7", "row 3, column 3"),
        (b'name,age\nA,1\n"B,2\nC,3\n', "row 3: a quotation mark"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "Save it as .xlsx"),
    ],
)
def test_a_broken_table_is_refused_with_its_place(tmp_path, data, message):
    (tmp_path / "table").write_bytes(data)
    with pytest.raises(InputError, match=message):
        cells(tmp_path / "table")


def test_only_a_streamed_table_may_be_of_any_size(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "MAX_BYTES", 1000)
    (tmp_path / "table").write_text(f"name,text\nA,{'x' * 200_000}\n")
    sheets = open_sheets(tmp_path / "table", None, (), print)
    assert [len(row[1]) for sheet in sheets for _, row in sheet.rows] == [4, 200_000]
    with pytest.raises(LimitError):
        cells(tmp_path / "table")


def test_a_workbooks_cells_are_read_as_they_are_shown(tmp_path):
    book = Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet()
    for row in (["name"], [7.0], [7], [datetime(1987, 3, 1)], [datetime(1987, 3, 1)], [True]):
        sheet.append(row)
    sheet["A3"].number_format, sheet["A5"].number_format = "000", "mmm-yy"
    book.save(tmp_path / "book.xlsx")
    with pytest.warns(CorpusmithWarning, match='the sheet "Sheet" is left out'):
        shown = [row["name"] for row in cells(tmp_path / "book.xlsx")]
    assert shown == ["7", "007", "1987-03-01", "1987-03", "true"]


def test_an_open_document_spreadsheet_is_read(tmp_path):
    from odfdo import Document, Table

    document, table = Document("spreadsheet"), Table("People")
    table.set_values([["name", "age"], ["Şule, Öz", 7], ["Ali", None]])
    document.body.clear()
    document.body.append(table)
    document.save(tmp_path / "book.ods")
    assert cells(tmp_path / "book.ods") == CLEAN


def test_no_written_cell_is_a_formula(tmp_path):
    rows = [[value] for value in ("=1+1", "+1", "-ler", "@A1", "#N/A", "007")]
    write_table(tmp_path / "out.csv", ["name"], rows)
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row[0] for row in csv.reader(file)][1:5] == ["'=1+1", "'+1", "'-ler", "'@A1"]
    write_table(tmp_path / "out.xlsx", ["name"], rows)
    written = load_workbook(tmp_path / "out.xlsx").active["A"]
    assert {(cell.data_type, cell.number_format) for cell in written} == {("s", "@")}


def test_a_table_too_large_for_a_workbook_is_not_cut(tmp_path):
    with pytest.raises(LimitError, match="32,767"):
        write_table(tmp_path / "out.xlsx", ["name"], [["x" * 40_000]])
    with pytest.raises(LimitError, match="1,048,576 rows"):
        write_table(tmp_path / "out.xlsx", ["name"], [[]] * 1_048_576)
    assert list(tmp_path.iterdir()) == []


PIECES = st.sampled_from([*"a ş,;\t\n\"'=-+@|1\x07", "_x000D_"])


@given(
    st.lists(st.lists(PIECES).map("".join).map(str.strip), max_size=4),
    st.sampled_from(["csv", "tsv", "xlsx"]),
)
def test_what_is_written_is_read_back(tmp_path, values, suffix):
    write_table(tmp_path / f"out.{suffix}", ["age", "name"], [["1", value] for value in values])
    assert [row["name"] for row in cells(tmp_path / f"out.{suffix}")] == values
