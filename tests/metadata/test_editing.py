import pytest

from corpusmith.core.document import Span
from corpusmith.core.errors import ConflictError, CorpusmithError, UsageError
from corpusmith.core.view import Audience
from corpusmith.metadata.service import Metadata, given_fields
from corpusmith.rights.service.views import view_of


def column(metadata, name, **options):
    return [row.fields.get(name, "") for row in metadata.table(**options).rows]


def test_an_edit_survives_a_new_copy_of_its_text(three, add, metadata):
    metadata.set({"title": "Drizzle", "author": ""}, where={"id": "a"})
    add("a", "other words", id="a", title="Storm", author="Someone", genre="poem")
    fields = metadata.table(limit=1).rows[0].fields
    assert (fields["title"], fields.get("author"), fields["genre"]) == ("Drizzle", None, "poem")
    metadata.set({"title": None}, texts=[1])
    assert column(metadata, "title")[0] == "Storm"


def test_the_table_is_filtered_sorted_and_paged(three, metadata, rights):
    assert column(metadata, "title", sort="title") == ["Éire", "Rain", "Sun"]
    assert column(metadata, "id", sort="title", descending=True, offset=1, limit=1) == ["a"]
    assert column(metadata, "id", search="LIMA") == ["a"]
    assert metadata.table(where={"genre": "news"}, limit=1).total == 2
    rights.set("withdrawn", texts=[3])
    assert column(metadata, "rights") == ["unknown", "unknown", "withdrawn"]


def test_a_value_must_fit_its_field(workspace, three, metadata, configure):
    configure('[metadata]\ntext.genre = { values = ["news", "fiction"] }')
    with pytest.raises(UsageError, match='Did you mean "fiction"'):
        metadata.set({"title": "New", "genre": "fictoin"}, where={})
    with pytest.raises(UsageError, match='Did you mean "title"'):
        metadata.set({"titel": "New"}, where={})
    assert metadata.history() == []
    assert [(one.cell.text, one.cell.name) for one in metadata.misfits()] == [(3, "genre")]
    assert given_fields(workspace, {"genre": "NEWS", "own": "x"}) == {"genre": "news", "own": "x"}


def test_the_log_says_who_changed_what(three, metadata):
    metadata.set({"genre": "blog"}, where={})
    assert metadata.set({"genre": "blog"}, where={}) is None
    [edit] = metadata.history()
    assert (edit.editor, edit.changes, edit.at[-6:]) == ("first editor", 2, "+00:00")
    assert [(one.old, one.new) for one in metadata.changes(1)] == [("news", "blog")] * 2
    assert metadata.history(text=3) == []


def test_undo_goes_back_edit_by_edit_and_can_be_undone(three, metadata, rights):
    metadata.set({"title": "Second"}, texts=[1])
    metadata.set({"title": "Third"}, texts=[1])
    rights.set("withdrawn", texts=[1])
    metadata.undo()
    assert rights.of(1).status == "unknown"
    metadata.undo()
    last = metadata.undo()
    assert column(metadata, "title")[0] == "Rain"
    with pytest.raises(CorpusmithError, match="no edit to undo"):
        metadata.undo()
    metadata.undo(last.number)
    assert column(metadata, "title")[0] == "Second"


def test_undo_does_not_overwrite_a_later_edit_unless_forced(workspace, three, metadata):
    metadata.set({"genre": "essay"}, where={})
    Metadata(workspace, "second editor").set({"genre": "poem"}, texts=[2])
    with pytest.raises(ConflictError, match=r'second editor has since changed "genre" of text 2'):
        metadata.undo(1)
    assert column(metadata, "genre") == ["essay", "poem", "essay"]
    metadata.undo(1, force=True)
    assert column(metadata, "genre") == ["news", "news", "blog"]


def test_a_holder_with_later_records_is_not_undone_away(three, metadata, rights):
    rights.save_holder("Ana", {"phone": "1"})
    rights.save_holder("Ana", texts=[1])
    with pytest.raises(ConflictError, match="holder Ana"):
        metadata.undo(1)
    assert rights.of(1).holder == "Ana"


def test_two_editors_cannot_overwrite_each_other_unawares(workspace, three, metadata, rights):
    seen = metadata.table().seen
    Metadata(workspace, "second editor").set({"title": "Theirs"}, texts=[1])
    rights.set("withdrawn", texts=[1])
    with pytest.raises(ConflictError, match="Theirs"):
        metadata.set({"title": "Mine"}, texts=[1], seen=seen)
    with pytest.raises(ConflictError, match="withdrawn"):
        rights.set("granted", texts=[1], seen=seen)
    assert metadata.set({"topic": "weather"}, texts=[1], seen=seen).changes == 1


def test_an_erased_text_leaves_no_values_behind(workspace, talks, metadata, rights):
    metadata.set({"title": "Secret title"}, where={"id": "sean-1"})
    metadata.set({"name": "Secret name"}, speaker="S1")
    rights.set("open", texts=[1], licence="Secret licence")
    metadata.speakers()
    with workspace.store.transaction():
        workspace.texts.erase(1)
    dump = "\n".join(workspace.store.connection.iterdump())
    assert not any(word in dump for word in ("Secret", "Seán", "sean-1", "Nóra"))
    assert len(metadata.history()) == 3


def test_a_magazines_articles_have_fields_of_their_own(workspace, add, metadata):
    articles = [Span(0, 2, {"type": "article"}), Span(2, 5, {"type": "article"})]
    add("magazine", spans={"div": articles}, genre="mixed")
    metadata.set({"genre": "poem"}, texts=[1], div=2)
    assert view_of(workspace, Audience.OWNER).span_fields("div", 1, "2") == {"genre": "poem"}
    [genres] = metadata.balance("genre")
    assert {one.value: one.words for one in genres.categories} == {"mixed": 2, "poem": 2}
    with pytest.raises(CorpusmithError, match="No div matches"):
        metadata.set({"genre": "poem"}, texts=[1], div=3)


def test_the_design_is_filled_by_all_texts_and_by_cleared_ones(three, metadata, rights, configure):
    configure('[metadata]\ntarget_words = 40\ndesign.genre = { news = "25%", fiction = 7 }')
    rights.set("granted", texts=[1], share=0.5)
    [genres] = metadata.balance()
    assert [
        (one.value, one.target, one.filled, one.filled_cleared) for one in genres.categories
    ] == [
        ("news", 10, 0.8, 0.2),
        ("fiction", 7, 0, 0),
        ("blog", None, None, None),
    ]


@pytest.mark.parametrize("targets", ['{ a = "70%", b = "40%" }', '{ a = "lots" }', "{ a = -1 }"])
def test_an_impossible_design_is_refused(three, metadata, configure, targets):
    configure(f"[metadata]\ndesign.genre = {targets}")
    with pytest.raises(CorpusmithError, match=r"design\.genre"):
        metadata.balance()
