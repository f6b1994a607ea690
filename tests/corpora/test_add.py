import pytest

from corpusmith.core.errors import InputError, UsageError
from corpusmith.core.view import Audience
from corpusmith.corpora.service.add import add
from corpusmith.rights.service.views import view_of


def vertical(*names):
    return "".join(f'<text id="{name}">\n{name}\n</text>\n' for name in names)


def test_adding_again_takes_only_what_changed(workspace, tmp_path):
    path = tmp_path / "a.vrt"
    path.write_text(vertical("a", "b", "c"))
    assert add(workspace, [path]).new == 3
    path.write_text(vertical("d", "b", "a").replace("\nb\n", "\nB\n"))
    report = add(workspace, [path])
    assert (report.new, report.changed, report.unchanged, report.removed) == (1, 1, 1, 1)


def test_a_broken_file_is_named_and_the_others_are_added(cli, workspace, tmp_path):
    (tmp_path / "a.xml").write_text("<TEI>\n<text></TEI>")
    (tmp_path / "b.png").write_bytes(b"\x89PNG")
    (tmp_path / "c.vrt").write_text(vertical("c"))
    told = cli("add", workspace.folder, tmp_path, expect=1).err
    assert "a.xml, line 2: is not well-formed XML" in told
    assert "1 new, 1 skipped (not text), 1 unreadable" in told


def test_the_corpus_folder_gives_only_the_users_files(workspace):
    (workspace.folder / "story.txt").write_text("Once upon a time.")
    report = add(workspace, [workspace.folder])
    assert (report.new, report.skipped) == (1, {})


def test_dates_become_standard_and_a_doubtful_one_is_told(cli, workspace, tmp_path):
    (tmp_path / "a.csv").write_text("date,text\n14.3.2020,One.\n01/02/2020,Two.\n")
    assert "may have the day or the month first" in cli("add", workspace.folder, tmp_path).err
    dates = view_of(workspace, Audience.OWNER).text_field("date")
    assert list(dates.values()) == ["2020-03-14", "01/02/2020"]


def test_a_missing_path_is_noticed_before_any_work(workspace, tmp_path):
    (tmp_path / "a.vrt").write_text(vertical("a"))
    with pytest.raises(InputError, match="no such file"):
        add(workspace, [tmp_path / "a.vrt", tmp_path / "b.vrt"])
    assert add(workspace, [tmp_path / "a.vrt"]).new == 1


@pytest.mark.parametrize("columns", [["lemma"], ["word", "word"], ["word", "a b"], ["word", ""]])
def test_impossible_columns_are_bad_usage(workspace, tmp_path, columns):
    with pytest.raises(UsageError, match="word,lemma,upos"):
        add(workspace, [tmp_path], columns=columns)
