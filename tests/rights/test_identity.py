"""Rights, edits and erasure stay with a text wherever it moves, and pass to no other."""

import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest

from corpusmith import Corpus
from corpusmith.core.document import Incoming, Page
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.progress import SILENT
from corpusmith.core.view import Audience
from corpusmith.corpora.readers import mediawiki
from corpusmith.corpora.service.intake import TextIntake
from corpusmith.rights.service.copies import contents_of
from corpusmith.rights.service.views import view_of

FERRY = "The ferry left before dawn, and nobody on the quay had thought to wake the cook."
BEES = "Bees kept in the upper orchard give darker honey than those down by the mill."
SNOW = "Snow closed the pass for nine days, so the post came round along the coast."
WELL = "Our well ran dry in August, and we carried water from the schoolhouse."
FAIR = "At the autumn fair a man sold clocks that all showed different hours."


@pytest.fixture
def corpus(workspace, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for setting in ("duplicate_texts", "duplicate_paragraphs", "recurring_paragraphs"):
        workspace.change_setting(("cleaning", setting), False)
    return Corpus(workspace.folder)


def table(*rows, name="t.csv", header="author,text"):
    Path(name).parent.mkdir(exist_ok=True)
    lines = [header, *(",".join(f'"{cell}"' for cell in row) for row in rows)]
    Path(name).write_text("\n".join(lines), encoding="utf-8")
    return name


def released(corpus):
    corpus.build(workers=0)
    shutil.rmtree("release", ignore_errors=True)
    corpus.release("release", "text")
    return set(Path("release/corpus.txt").read_text(encoding="utf-8").splitlines()) - {""}


def statuses(corpus, by="author"):
    return {row.fields[by]: row.fields["rights"] for row in corpus.metadata.table().rows}


def decide(corpus):
    corpus.rights.set("granted", where={"author": ["Ana", "Dov"]})
    corpus.rights.set("withdrawn", where={"author": "Ben"})
    corpus.erase(where={"author": "Cem"})


ROWS = [("Ana", FERRY), ("Ben", BEES), ("Cem", SNOW), ("Dov", WELL)]


def test_rights_edits_and_ids_follow_sorted_and_inserted_rows(corpus, cli):
    corpus.add(table(*ROWS))
    decide(corpus)
    corpus.metadata.set({"title": "Dry summer"}, where={"author": "Dov"})
    told = cli("add", corpus.path, table(("Eli", FAIR), *reversed(ROWS))).err
    assert "1 new, 3 unchanged, 3 of these in another place, 1 skipped (erased)" in told
    assert released(corpus) == {FERRY, WELL}
    assert statuses(corpus, "id") == {
        "t": "granted",
        "t-2": "withdrawn",
        "t-4": "granted",
        "t-5": "unknown",
    }
    assert [text.text for text in corpus.documents(where={"title": "Dry summer"})] == [WELL]


def test_ids_that_are_only_row_numbers_do_not_mislead(corpus):
    def numbered(rows):
        return table(*((n, *row) for n, row in enumerate(rows)), header="id,author,text")

    corpus.add(numbered(ROWS))
    decide(corpus)
    corpus.add(numbered(reversed(ROWS)))
    assert released(corpus) == {FERRY, WELL}


def test_a_row_that_leaves_and_comes_back_is_the_same_text(corpus):
    corpus.add(table(*ROWS))
    decide(corpus)
    assert corpus.add(table(ROWS[3])).removed == 2
    assert released(corpus) == {WELL}
    assert corpus.add(table(*ROWS)).new == 0
    assert statuses(corpus) == {"Ana": "granted", "Ben": "withdrawn", "Dov": "granted"}


def test_a_moved_table_may_also_have_lost_and_changed_rows(corpus):
    rows = [(*row, row[0].lower()) for row in [*ROWS, ("Eli", FAIR)]]
    corpus.add(table(*rows, name="old/t.csv", header="author,text,id"))
    corpus.rights.set("withdrawn", where={"id": "ben"})
    shutil.rmtree("old")
    rows[1] = "Ben", "Something else altogether.", "ben"
    report = corpus.add(table(*rows[1:], name="new/t.csv", header="author,text,id"))
    assert (report.new, report.changed, report.removed, report.moved) == (0, 1, 1, 4)
    assert statuses(corpus)["Ben"] == "withdrawn"


def test_files_that_swap_names_or_are_zipped_keep_their_rights(corpus):
    Path("in").mkdir()
    for name, text in (("a", FERRY), ("b", BEES)):
        Path(f"in/{name}.txt").write_text(text)
    corpus.add("in")
    corpus.rights.set("granted", where={"id": "a"})
    for name, text in (("b", FERRY), ("a", BEES)):
        Path(f"in/{name}.txt").write_text(text)
    assert corpus.add("in").moved == 2
    assert released(corpus) == {FERRY}
    with zipfile.ZipFile("in.zip", "w") as archive:
        archive.writestr("x.txt", FERRY)
    shutil.rmtree("in")
    assert corpus.add("in.zip").new == 0
    assert released(corpus) == {FERRY}


@pytest.mark.parametrize("wording", [FAIR, FERRY.replace("cook", "cooks")], ids=["other", "typo"])
def test_a_grant_does_not_pass_to_new_content_until_it_is_given_again(corpus, cli, wording):
    corpus.add(table(("a", FERRY), ("b", WELL), header="id,text"))
    corpus.rights.set("granted", where={})
    corpus.rights.set("withdrawn", where={"id": "a"})
    corpus.add(table(("a", wording), ("b", WELL), header="id,text"))
    assert released(corpus) == {WELL}
    corpus.metadata.undo()
    assert statuses(corpus, "id")["a"] == "unknown"
    corpus.rights.set("granted", where={"id": "a"})
    assert released(corpus) == {wording, WELL}
    told = cli("add", corpus.path, table(("a", SNOW), ("b", WELL), header="id,text")).err
    assert "Changed since they were cleared, and so unknown: 1" in told
    corpus.add(table(("a", wording.upper()), ("b", WELL), header="id,text"))
    assert statuses(corpus, "id")["a"] == "granted"


def test_a_mended_row_without_an_id_keeps_its_edits_and_its_withdrawal(corpus):
    corpus.add(table(*ROWS))
    decide(corpus)
    corpus.metadata.set({"title": "Honey"}, where={"author": "Ben"})
    report = corpus.add(table(("Ben", BEES.replace("darker", "darkest")), ROWS[3], ROWS[0]))
    assert (report.new, report.changed) == (0, 1)
    (row,) = corpus.metadata.table(where={"title": "Honey"}).rows
    assert (row.fields["author"], row.fields["rights"]) == ("Ben", "withdrawn")


def test_rows_with_the_same_content_are_told_apart_by_their_fields(corpus):
    corpus.add(table(("Ana", FERRY), ("Ben", FERRY)))
    corpus.rights.set("granted", where={"author": "Ana"})
    corpus.add(table(("Ben", FERRY), ("Ana", FERRY)))
    assert statuses(corpus) == {"Ana": "granted", "Ben": "unknown"}


def test_of_two_rows_that_nothing_tells_apart_the_stricter_stays(corpus):
    corpus.add(table(("Ana", FERRY), ("Ana", FERRY)))
    corpus.rights.set("granted", texts=[1])
    corpus.add(table(("Ana", FERRY)))
    assert statuses(corpus) == {"Ana": "unknown"}


def test_a_holder_clears_new_content_only_by_a_value_that_comes_with_it(corpus):
    for name, text in (("a", FERRY), ("b", BEES), ("c", SNOW)):
        Path(f"{name}.txt").write_text(text)
    corpus.add("a.txt", "b.txt", fields={"publisher": "Quay"})
    corpus.add("c.txt")
    corpus.rights.save_holder("Quay", cover={"publisher": "Quay"}, where={"id": "c"})
    corpus.rights.set("granted", holder="Quay")
    for name, text in (("a", WELL), ("b", FAIR), ("c", "Quite new.")):
        Path(f"{name}.txt").write_text(text)
    corpus.add("a.txt", fields={"publisher": "Quay"})
    corpus.add("b.txt", "c.txt")
    assert statuses(corpus, "id") == {"a": "granted", "b": "unknown", "c": "unknown"}
    corpus.rights.set("granted", holder="Quay")
    assert set(statuses(corpus, "id").values()) == {"granted"}


def test_a_recrawled_page_keeps_its_grant_while_its_text_is_the_same(corpus, workspace):
    def crawl(body, script):
        html = f"<script>{script}</script><article><p>{body}</p></article>"
        page = Incoming("https://quay.test/a", Page(html.encode(), "text/html"))
        intake = TextIntake(contents_of(workspace), workspace.settings.rights, "crawl", {})
        return intake.run([page], frozenset(), SILENT)

    crawl(f"{FERRY} {BEES}", "visit(1)")
    corpus.rights.set("open", texts=[1])
    assert crawl(f"{FERRY} {BEES}", "visit(2)").changed == 1
    assert corpus.rights.of(1).status == "open"
    crawl(f"{FERRY} {SNOW}", "visit(2)")
    assert corpus.rights.of(1).status == "unknown"


def test_erasures_of_the_first_format_are_said_to_be_known_only_by_address(tmp_path, cli):
    shutil.unpack_archive(Path(__file__).parents[1] / "releases/format-1.zip", tmp_path)
    (tmp_path / "a.txt").write_text(FERRY)
    told = cli("add", tmp_path / "corpus", tmp_path / "a.txt").err
    assert "Corpusmith 0.1 erased 1 text here, and kept only the path" in told


def erase_as_the_first_format_did(workspace, key):
    with workspace.store.transaction():
        workspace.store.execute("DELETE FROM texts WHERE key = ?", (key,))
        workspace.texts.refuse(key)


def test_an_erasure_by_address_follows_a_moved_folder(corpus, workspace):
    Path("in").mkdir()
    for name, text in (("a", FERRY), ("b", BEES)):
        Path(f"in/{name}.txt").write_text(text)
    corpus.add("in")
    erase_as_the_first_format_did(workspace, str(Path("in/b.txt").resolve()))
    Path("in").rename("again")
    for _ in range(2):
        assert corpus.add("again").skipped == {"erased": 1}


def test_after_an_erasure_by_row_number_new_rows_of_a_sorted_table_are_in_doubt(
    corpus, workspace, cli
):
    corpus.add(table(*ROWS), fields={"publisher": "Quay"})
    corpus.rights.save_holder("Quay", cover={"publisher": "Quay"})
    corpus.rights.set("granted", holder="Quay")
    erase_as_the_first_format_did(workspace, f"{Path('t.csv').resolve()}##3")
    told = cli("add", corpus.path, table(*reversed(ROWS)), "--set", "publisher=Quay").err
    assert "one may be a row that was erased: 1" in told
    assert released(corpus) == {FERRY, BEES, WELL}


def test_a_holders_name_is_found_however_it_is_spaced(corpus, cli):
    shown = cli("rights", "holder", corpus.path, " Cafe\u0301 \t Books", "--cover", "publisher=P")
    assert shown.out.startswith("Café Books\n")


def workbook(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("book.xlsx")
    return "book.xlsx"


@pytest.mark.parametrize("first", ["id", "number"])
def test_adding_one_sheet_leaves_the_others_as_they_are(corpus, first):
    may = [[first, "text"], [1, FERRY], [2, BEES]]
    corpus.add(workbook(May=may), fields={"genre": "news"})
    corpus.rights.set("granted", where={})
    june = [[first, "text"], [1, SNOW], [2, WELL]]
    report = corpus.add(workbook(June=june, May=may), sheet="June", fields={"genre": "tale"})
    assert (report.new, report.changed, report.removed) == (2, 0, 0)
    assert released(corpus) == {FERRY, BEES}
    assert statuses(corpus, "genre") == {"news": "granted", "tale": "unknown"}
    corpus.rights.set("granted", where={"genre": "tale"})
    for sheet in ("May", "June", ()):
        report = corpus.add("book.xlsx", sheet=sheet)
        assert (report.new, report.changed, report.removed) == (0, 0, 0)
    assert corpus.add(workbook(July=june[:2], May=may), sheet="July").removed == 1
    assert released(corpus) == {FERRY, BEES, SNOW}


def test_a_wiki_page_is_the_same_text_without_its_readers_list_of_namespaces(corpus, monkeypatch):
    """Corpusmith 0.1 stored a page without the list, which decides what its links are."""
    Path("wiki.xml").write_text(
        '<mediawiki><siteinfo><namespaces><namespace key="14">Jamii</namespace></namespaces>'
        "</siteinfo><page><title>Ferry</title><ns>0</ns><id>1</id><revision>"
        f"<text>{FERRY} [[Sura:Kwanza]] [[Jamii: Mito]]</text></revision></page></mediawiki>"
    )
    with monkeypatch.context() as patch:
        patch.setattr(mediawiki, "with_namespaces", lambda text, _namespaces: text)
        corpus.add("wiki.xml")
    corpus.rights.set("granted", where={})
    assert corpus.add("wiki.xml").changed == 1
    assert statuses(corpus, "id") == {"1": "granted"}


@pytest.mark.parametrize(
    ("before", "is_shown"), [("Mill", False), ("Quay", True)], ids=["uncleared", "cleared"]
)
def test_a_grant_for_new_content_shows_nobody_the_old_before_a_build(
    corpus, workspace, before, is_shown
):
    corpus.add(table(("a", before, FERRY), header="id,publisher,text"))
    corpus.rights.save_holder("Quay", cover={"publisher": "Quay"})
    corpus.rights.set("granted", holder="Quay")
    corpus.build(workers=0)
    for content in (BEES, SNOW):
        corpus.add(table(("a", "Quay", content), header="id,publisher,text"))
        assert statuses(corpus, "id") == {"a": "granted"}
        assert bool(view_of(workspace, Audience.VISITOR).texts()) == is_shown
    with pytest.raises(CorpusmithError, match="not built yet"):
        corpus.release("early", "text")
    assert released(corpus) == {SNOW}
    assert view_of(workspace, Audience.VISITOR).texts() == [1]
