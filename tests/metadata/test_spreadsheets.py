from datetime import datetime

import pytest
from openpyxl import load_workbook

from corpusmith.core.document import Span
from corpusmith.core.errors import ConflictError
from corpusmith.metadata.spreadsheets import SheetError


@pytest.fixture
def sheet(tmp_path):
    def write(text):
        path = tmp_path / "sheet.csv"
        path.write_text(text, encoding="utf-8")
        return path

    return write


def changes(preview):
    return [(one.cell.text, one.cell.name, one.new) for one in preview.changes]


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
@pytest.mark.parametrize("unit", ["text", "div", "speaker"])
def test_an_untouched_export_changes_nothing(three, talks, add, metadata, tmp_path, suffix, unit):
    odd = {
        "title": "=1+1",
        "date": "someday",
        "author": ' a\n"b"; c',
        "topic": "e\u0301",
        "Genre": "x",
    }
    add("odd", spans={"div": [Span(0, 2, {"id": "d1", "n": "1"})]}, id="007", **odd)
    assert metadata.export(tmp_path / f"table.{suffix}", unit) > 0
    assert metadata.preview(tmp_path / f"table.{suffix}").changes == []


def test_a_workbook_is_edited_and_read_back(three, metadata, tmp_path):
    path = tmp_path / "texts.xlsx"
    metadata.export(path)
    book = load_workbook(path)
    book.active["C2"], book.active["D2"], book.active["E4"] = 1984, None, datetime(2001, 2, 3)
    book.save(path)
    preview = metadata.preview(path)
    assert changes(preview) == [(1, "title", "1984"), (1, "author", ""), (3, "date", "2001-02-03")]
    assert metadata.history() == []
    assert metadata.apply(preview).changes == 3


def test_what_a_spreadsheet_rewrites_by_itself_is_no_edit(add, metadata, sheet):
    add("a", id="007", date="1987-03-04")
    add("b", id="b", date="1987-03")
    assert metadata.preview(sheet("text;id;date\n1;7;3/4/87\n2;b;Mar-87\n")).changes == []


def test_one_clear_date_settles_the_order_of_its_column(three, metadata, sheet):
    preview = metadata.preview(sheet("ID,Date,# remark\na,01/02/2003,ask\nb,25/12/2003\n"))
    assert changes(preview) == [(1, "date", "2003-02-01"), (2, "date", "2003-12-25")]


def test_every_fault_is_named_by_row_and_column(three, metadata, sheet):
    rows = ["id,title,date,gnere", "a,Fine,1999,", "b,,1999-13,", "z,,,", "a,Other,1999,"]
    with pytest.raises(SheetError) as caught:
        metadata.preview(sheet("\n".join(rows)))
    assert [fault.place for fault in caught.value.faults] == [
        'column "gnere"',
        'row 3, column "date"',
        'row 4, column "id"',
        'row 5, column "title"',
    ]


def test_an_old_export_does_not_take_back_later_edits(three, metadata, tmp_path):
    path = tmp_path / "texts.csv"
    metadata.export(path)
    metadata.set({"title": "Later"}, texts=[1])
    path.write_bytes(path.read_bytes().replace(b"Sun", b"Moon"))
    assert changes(metadata.preview(path)) == [(3, "title", "Moon")]
    path.write_bytes(path.read_bytes().replace(b"Rain", b"Snow"))
    with pytest.raises(SheetError, match=r'row 2, column "title": first editor has since'):
        metadata.preview(path)


def test_a_preview_that_has_gone_stale_is_not_applied(three, metadata, sheet):
    preview = metadata.preview(sheet("id,title\na,Mine\nb,Mine\n"))
    metadata.set({"title": "Theirs"}, texts=[2])
    with pytest.raises(ConflictError):
        metadata.apply(preview)
    assert metadata.table().rows[0].fields["title"] == "Rain"


def test_a_table_of_speakers_is_checked_against_the_vocabulary(talks, metadata, sheet, configure):
    configure('[metadata]\nspeaker.dialect = { values = ["Mumhain", "Ulaidh"] }')
    assert changes(metadata.preview(sheet("code,dialect\nS3,ulaidh"))) == [(2, "dialect", "Ulaidh")]
    with pytest.raises(SheetError, match=r'row 2, column "dialect".*Did you mean "Ulaidh"'):
        metadata.preview(sheet("code,dialect\nS3,Ulaid"))
