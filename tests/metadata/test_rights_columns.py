import csv
from datetime import date

import pytest
from openpyxl import Workbook

from corpusmith.core.errors import ConflictError
from corpusmith.metadata.service import describe_changes
from corpusmith.metadata.spreadsheets import SheetError
from corpusmith.rights.status import Rights, Status


@pytest.fixture
def preview(metadata, tmp_path):
    def of(text, encoding="utf-8"):
        (tmp_path / "own.csv").write_text(text, encoding=encoding)
        return metadata.preview(tmp_path / "own.csv")

    return of


def edit(path, text, **cells):
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    rows[text - 1].update(cells)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def test_rights_and_holders_are_imported_and_undone(three, metadata, rights, preview, workspace):
    table = (
        "id;Rights;Holder;Share;Anonymous;Until\n"
        "a;withdrawn;Mill Press\nb;Granted;Ana;80%;x;25/12/2999\nc;;mill press\n"
    )
    shown = preview(table)
    assert 'text 2, rights, holder: (none) -> "Ana"' in describe_changes(workspace, shown.changes)
    metadata.apply(shown)
    assert [rights.of(text) for text in (1, 2, 3)] == [
        Rights(Status.WITHDRAWN, holder="Mill Press"),
        Rights(Status.GRANTED, 0.8, anonymous=True, until=date(2999, 12, 25), holder="Ana"),
        Rights(holder="Mill Press"),
    ]
    assert preview(table).changes == []
    metadata.undo()
    assert {rights.of(text) for text in (1, 2, 3)} == {Rights()}


def test_copies_are_named_and_barred(add, metadata, rights, preview):
    for name in "ab":
        add(name, "the mill stood idle all that winter .", id=name)
    shown = preview("id,rights\na,withdrawn\nb,granted\n")
    assert shown.notes == ("Bars as copies: 1\n  text 2 (b)",)
    metadata.apply(shown)
    metadata.apply(preview("id,rights\nb,granted\n"))
    assert rights.of(2).status is Status.WITHDRAWN


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_an_old_export_takes_back_no_refusal(three, metadata, rights, tmp_path, suffix):
    rights.save_holder("News", cover={"site": "news.test"})
    rights.set("granted", holder="News", share=0.5, until=date(2999, 3, 4))
    rights.set("granted", texts=[3], anonymous=True)
    metadata.export(tmp_path / f"texts.{suffix}")
    assert metadata.preview(tmp_path / f"texts.{suffix}").changes == []
    rights.set("refused", holder="News")
    rights.set("withdrawn", texts=[3])
    assert metadata.preview(tmp_path / f"texts.{suffix}").changes == []


def test_only_a_row_that_knew_of_a_withdrawal_lifts_it(three, metadata, rights, preview, tmp_path):
    old, new = tmp_path / "old.csv", tmp_path / "new.csv"
    metadata.export(old)
    rights.set("withdrawn", texts=[1])
    metadata.export(new)
    for path in (old, new):
        edit(path, 1, rights="granted")
    with pytest.raises(SheetError, match='has since become "withdrawn"'):
        metadata.preview(old)
    with pytest.raises(SheetError, match="text 1 is withdrawn, and this row may be older"):
        preview("id,rights\na,granted\n")
    assert metadata.preview(new).notes == ("Text 1 is withdrawn, and this reinstates it.",)
    metadata.apply(metadata.preview(new))
    assert rights.of(1).cleared


def test_another_holder_does_not_lift_a_refusal(three, rights, preview):
    rights.save_holder("News", texts=[1])
    rights.set("refused", holder="News")
    with pytest.raises(SheetError, match='column "holder": text 1 is refused'):
        preview("id,holder\na,Other\n")


def test_a_field_that_takes_a_text_from_a_refusing_holder_is_told(three, rights, preview):
    rights.save_holder("Blog", cover={"publisher": "Blog House"})
    rights.set("withdrawn", holder="Blog")
    title, cover = preview("Our list\nid,publisher\nc,Other House\n").notes
    assert title.endswith("row 1 is left out as a title.")
    assert cover.startswith("Text 3 is withdrawn by Blog")


def test_a_refusal_after_the_preview_is_a_conflict(three, metadata, rights, preview):
    rights.save_holder("News", texts=[1])
    shown = preview("id,rights\na,granted\n")
    rights.set("refused", holder="News")
    with pytest.raises(ConflictError):
        metadata.apply(shown)


def test_what_has_no_effect_is_told(three, rights, preview):
    rights.save_holder("News", texts=[1])
    rights.set("granted", holder="News", anonymous=True)
    notes = preview("id,text,anonymous,# seen\na,One two.,no,yes\n").notes
    assert notes[:2] == ('The column "text" is left alone.', 'The column "# seen" is left alone.')
    assert notes[2].startswith('Text 1 will have anonymous "yes"')


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("grnated,,", 'Did you mean "granted"'),
        ("granted,180%,", "at most 100%"),
        ("granted,,2999", "is not a day"),
        ("requested,50%,", "conditions go with"),
    ],
)
def test_impossible_rights_are_faults(three, preview, row, message):
    with pytest.raises(SheetError, match=message):
        preview(f"id,rights,share,until\na,{row}\n")


def test_a_field_called_rights_does_not_hide_a_status(add, metadata, rights, preview, tmp_path):
    add("a", id="a", rights="withdrawn")
    add("b", id="b", rights="© the author")
    metadata.export(tmp_path / "texts.csv")
    assert metadata.preview(tmp_path / "texts.csv").changes == []
    metadata.apply(preview("id,rights\na,withdrawn\nb,© the author\n"))
    assert [rights.of(1).status, rights.of(2).status] == ["withdrawn", "unknown"]


def test_every_sheet_is_imported_or_named(three, metadata, tmp_path):
    book = Workbook()
    book.active.append(["Read me first"])
    for name, row in (("May", ["a", "granted"]), ("June", ["b", "refused"])):
        sheet = book.create_sheet(name)
        sheet.append(["id", "rights"])
        sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    shown = metadata.preview(tmp_path / "book.xlsx")
    assert [change.new for change in shown.changes] == ["granted", "refused"]
    assert 'the sheet "Sheet" is left out' in shown.notes[0]
    assert len(metadata.preview(tmp_path / "book.xlsx", sheet="june").changes) == 1


def test_dates_and_numbers_follow_their_column(add, configure, preview):
    configure('[metadata]\ntext.fee = { type = "number" }')
    add("a", id="a", date="2001-05-06")
    add("b", id="b")
    shown = preview("id;date;fee\na;05/06/2001;2.500\nb;30/01/2002;0,5\n")
    assert [change.new for change in shown.changes] == ["2001-06-05", "2500", "2002-01-30", "0.5"]
    assert "the day or the month" in preview("id;date\na;05/06/2001\n").notes[0]
    with pytest.raises(SheetError, match=r"may be 2500 or 2\.5"):
        preview("id;fee\na;2.500\n")


@pytest.mark.parametrize(
    ("language", "encoding", "name"),
    [
        ("cs", "cp1250", "Řehoř"),
        ("cs", "iso8859-2", "Aleš"),
        ("hu", "cp1250", "Győző"),
        ("pl", "cp1250", "Michał"),
        ("pl", "iso8859-2", "Michaś"),
        ("tr", "cp1254", "Ayşe"),
        ("lt", "cp1257", "Eglė"),
        ("is", "cp1252", "Þórður"),
        ("ru", "cp1251", "Юля"),
        ("ru", "koi8-r", "Мария"),
        ("el", "cp1253", "Νίκος"),
        ("kk", "kz1048", "Әлия"),
    ],
)
def test_the_language_decides_a_short_tables_code_page(
    three, configure, preview, language, encoding, name
):
    configure("", language)
    assert preview(f"id,author\na,{name}\n", encoding).changes[0].new == name
