"""Workbooks as programs other than the usual two write them, and cells that cover several rows."""

import re
import zipfile

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.chart import BarChart

from corpusmith.core.errors import CorpusmithWarning, InputError, LimitError
from corpusmith.corpora.format_detection import FileFormat, package_format
from corpusmith.text.tables import read_rows, read_table

ROWS = [["name", "age"], ["Şule", "7"], ["Ali", "8"]]
ODS = """<office:document-content office:version="1.2"
  xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
  xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
  xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><office:body><office:spreadsheet>
  <table:table table:name="A">{}</table:table></office:spreadsheet></office:body>
  </office:document-content>"""


def cells(path):
    return [row for _, row in read_rows(path)]


def xlsx(path, rows=ROWS, merged=()):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for area in merged:
        book.active.merge_cells(area)
    book.save(path)
    return path


def repacked(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = [change(name, archive.read(name)) for name in archive.namelist()]
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in filter(None, parts):
            archive.writestr(name, data)
    return path


def ods(path, rows):
    from odfdo import Document

    Document("spreadsheet").save(path)
    content = ODS.format(rows).encode()
    return repacked(path, lambda name, data: (name, content if name == "content.xml" else data))


def row(*cells, times=1):
    return (
        f'<table:table-row table:number-rows-repeated="{times}">{"".join(cells)}</table:table-row>'
    )


def cell(text, attributes="", before=""):
    return (
        f'<table:table-cell office:value-type="string" {attributes}>'
        f"{before}<text:p>{text}</text:p></table:table-cell>"
    )


def strict(name, data):
    usual, iso = b"http://schemas.openxmlformats.org/", b"http://purl.oclc.org/ooxml/"
    for part in (b"spreadsheetml/2006/main", b"officeDocument/2006/relationships"):
        data = data.replace(usual + part, iso + part.replace(b"2006/", b""))
    return name, data


@pytest.mark.parametrize(
    "change",
    [
        strict,
        lambda name, data: (name.replace("/", "\\"), data),
        lambda name, data: (name.replace("sheet1", "Sheet1").replace("shared", "Shared"), data),
        lambda name, data: (name, data.replace(b"<c ", b'<c s="99" ')),
        lambda name, data: (name, data.replace(b"<c ", b'<c s="" ')),
    ],
)
def test_an_xlsx_file_reads_alike_however_it_was_packed(tmp_path, change):
    assert cells(repacked(xlsx(tmp_path / "a.xlsx"), change)) == ROWS


def test_a_sheet_that_the_file_lacks_is_damage(tmp_path):
    path = repacked(xlsx(tmp_path / "a.xlsx"), lambda n, d: None if "sheet1" in n else (n, d))
    with pytest.raises(InputError, match="damaged"):
        cells(path)


def test_a_merged_cell_holds_for_each_row_beside_it(tmp_path):
    rows = [["rights", "id"], ["withdrawn", "a"], [None, "b"], [], [None, "c"]]
    assert cells(xlsx(tmp_path / "a.xlsx", rows, ["A2:A4"]))[1:] == [
        ["withdrawn", "a"],
        ["withdrawn", "b"],
        ["", "c"],
    ]
    first = row(cell("withdrawn", 'table:number-rows-spanned="2"'), cell("a"))
    path = ods(tmp_path / "a.ods", first + row("<table:covered-table-cell/>", cell("b")))
    assert cells(path) == [["withdrawn", "a"], ["withdrawn", "b"]]


def test_a_header_of_two_rows_does_not_become_a_text(tmp_path):
    rows = [["text", "speaker"], [None, "age", "sex"], ["Dia duit", "7", "f"]]
    assert cells(xlsx(tmp_path / "a.xlsx", rows, ["A1:A2", "B1:C1"]))[1] == ["", "age", "sex"]


def test_grouped_rows_are_read_and_comments_are_not(tmp_path):
    remark = "<office:annotation><text:p>ask her</text:p></office:annotation>"
    path = ods(
        tmp_path / "a.ods",
        f"<table:table-header-rows>{row(cell('name'), cell('age'))}</table:table-header-rows>"
        "<table:table-row-group><table:table-row-group>"
        f"{row(cell('Şule', before=remark), cell('7'))}"
        f"</table:table-row-group></table:table-row-group>{row(cell('Ali'), cell('8'))}",
    )
    assert cells(path) == ROWS


def test_repeated_cells_cost_nothing_if_empty_and_are_limited_if_not(tmp_path):
    blank = '<table:table-cell table:number-columns-repeated="16000"/>'
    rows = row(cell("a"), blank) + row(blank, times=100_000) + row(cell("b"))
    assert read_rows(ods(tmp_path / "a.ods", rows)) == [(1, ["a"]), (100_002, ["b"])]
    filled = row(cell("a", 'table:number-columns-repeated="16000"'), times=1_000_000)
    with pytest.raises(LimitError, match="50,000,000 cells"):
        cells(ods(tmp_path / "b.ods", filled))


def test_an_open_document_cell_is_read_as_an_xlsx_cell_is(tmp_path):
    def typed(kind, value, shown):
        attributes = f'office:value-type="{kind}" office:{value}'
        return f"<table:table-cell {attributes}><text:p>{shown}</text:p></table:table-cell>"

    cases = {
        "007": typed("float", 'value="7"', "007"),
        "1250.5": typed("float", 'value="1250.5"', "1.250,50"),
        "100%": typed("percentage", 'value="1"', "%100"),
        "1987-03": typed("date", 'date-value="1987-03-01"', "Mar-87"),
        "1987-03-01": typed("date", 'date-value="1987-03-01"', "01.03.87"),
        "a  b\nc": cell("a <text:s/><text:span>b</text:span></text:p><text:p>c"),
    }
    assert cells(ods(tmp_path / "a.ods", row(*cases.values()))) == [list(cases)]


def test_a_sheet_with_only_a_chart_is_passed_over(tmp_path):
    book = load_workbook(xlsx(tmp_path / "a.xlsx"))
    book.create_chartsheet().add_chart(BarChart())
    book.save(tmp_path / "a.xlsx")
    assert cells(tmp_path / "a.xlsx") == ROWS


def test_a_workbook_with_backslashes_in_its_names_is_recognised(tmp_path):
    path = repacked(xlsx(tmp_path / "a.xlsx"), lambda name, data: (name.replace("/", "\\"), data))
    with path.open("rb") as file:
        assert package_format(file) is FileFormat.TABLE


@pytest.mark.parametrize(
    ("value", "in_ods", "cause"),
    [
        ("=A1", '<table:table-cell table:formula="of:=[.A1]"/>', "a formula with no stored value"),
        ("#NAME?", cell("#NAME?", 'table:formula="of:=-ler"'), "the error #NAME"),
    ],
)
def test_a_cell_with_no_value_is_named(tmp_path, value, in_ods, cause):
    for path in (
        xlsx(tmp_path / "a.xlsx", [["name", "age"], ["Ali", value]]),
        ods(tmp_path / "a.ods", row(cell("name"), cell("age")) + row(cell("Ali"), in_ods)),
    ):
        with pytest.warns(CorpusmithWarning, match=f"row 2, column 2 .*{cause}"):
            assert cells(path)[1] == ["Ali", ""]
        with pytest.raises(InputError, match=f"row 2, column 2.*{cause}"):
            read_table(path)


@pytest.mark.parametrize(("kind", "stored"), [('t="str"', ""), ('t="n"', "7")])
def test_a_formula_gives_its_stored_result_even_if_that_is_empty(tmp_path, kind, stored):
    computed = f'<c r="B2" {kind}><f>A1</f><v>{stored}</v></c>'.encode()
    path = repacked(
        xlsx(tmp_path / "a.xlsx", [["name", "age"], ["Ali", "=A1"]]),
        lambda name, data: (name, re.sub(rb'<c r="B2".*?</c>', computed, data)),
    )
    assert read_table(path).rows[0].cells == {"name": "Ali", "age": stored}
