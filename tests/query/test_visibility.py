"""Queries see the corpus as the view has it now: rights, shares, fields and subcorpora."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from corpusmith.core.document import Document, Incoming, Span
from corpusmith.core.errors import LimitError, QueryError, UsageError
from corpusmith.core.view import Audience
from corpusmith.corpora.service.export_texts import ExportSource
from corpusmith.query.service.subcorpora import coverage, define_subcorpus, list_subcorpora
from corpusmith.rights.service.views import view_of
from tests.intake import take_in

VISITOR = Audience.VISITOR


def words(selection):
    return {row.values[0] for row in selection.frequencies()}


def test_an_edit_or_a_withdrawal_shows_in_the_next_query(shelf, cli):
    shelf.put("a", "x secret", names=["word"], genre="news").put("b", "x y", names=["word"]).build()
    assert shelf.spans('"x" within <text genre="news"/>') == [(0, 0)]
    cli("meta", "set", shelf.folder, "genre=news", "--where", "id=b")
    assert shelf.spans('"x" within <text genre="news"/>') == [(0, 0), (2, 2)]
    cli("rights", "set", shelf.folder, "withdrawn", "--where", "id=a")
    assert shelf.spans('"x"') == shelf.spans("<s> []") == [(2, 2)]
    assert words(shelf.select()) == words(shelf.select(genre="x").rest()) == {"x", "y"}
    [row] = shelf.select().query('"y"').collocations(min_count=1)
    assert (row.value, row.frequency) == ("x", 1)


def test_a_visitor_sees_only_the_shared_sentences(shelf, cli):
    shelf.put("a", "a b | c d | e f", {"p": [Span(0, 6)]}, names=["word"])
    shelf.put("b", "uncleared", names=["word"]).build()
    assert words(shelf.select(VISITOR)) == set()
    cli("rights", "set", shelf.folder, "granted", "--share", "80%", "--where", "id=a")
    selection = shelf.select(VISITOR)
    assert (selection.tokens, words(selection)) == (4, set("abcd"))
    assert [str(line.right) for line in selection.query('"c"').lines(context="p")] == ["d"]
    for query in ("<p/>", '"a" expand to p', "<text> []* </text>"):
        assert [str(line.node) for line in selection.query(query)] == ["a b c d"]
    for query in ('"d" []', '"d" [: word="e" :]', '"d" <s>', '"d" near "e" 0 5'):
        assert len(selection.query(query)) == 0
    assert selection.query('"d"').frequencies(at=1).rows == ()


def test_a_text_for_concordances_only_is_shown_in_short_pieces(shelf, cli):
    shelf.put("a", " ".join(f"w{number}" for number in range(160)), names=["word"]).build()
    cli("rights", "set", shelf.folder, "granted", "--concordance-only", "--all")
    selection = shelf.select(VISITOR)
    [line] = selection.query('"w12" []{20}').lines(context="s")
    assert (len(line.left), len(line.node), len(line.right)) == (10, 10, 8)
    assert line.is_restricted
    shown = {word for line in selection.query("[]") for word in str(line.right).split()}
    assert shown | {"w0", "w120"} == {f"w{n}" for n in [*range(30), *range(120, 130)]}
    with pytest.raises(LimitError):
        selection.query("[]{11}").frequencies()
    assert [len(line.node) for line in shelf.select().query("<s/>")] == [160]


def test_a_spans_attribute_does_not_retell_a_concordance_only_text(shelf, cli):
    turns = [Span(0, 8, {"who": "A", "translation": "all that was said", "type": "story"})]
    turns[0].attributes["ft"] = "said"
    shelf.put("a", "a b c d e f g h", {"u": turns}, names=["word"]).build()
    cli("rights", "set", shelf.folder, "granted", "--concordance-only", "--all")
    selection = shelf.select(VISITOR)
    [line] = selection.query('"a"')
    assert ("translation" in line.turn, line.turn["type"]) == (False, "story")
    assert "said" not in repr(selection.frequencies("u_translation").rows)
    assert "ft" not in line.turn


@pytest.mark.parametrize("name", ["translit", "comment"])
def test_a_short_sentence_is_not_retold_by_a_treebanks_comment(shelf, cli, name):
    sentences = [Span(0, 7), Span(7, 8, {name: "zzlast"})]
    text = Document({"id": "a"}, [], {"word": list("abcdefgh")}, [], {"s": sentences})
    shelf.put_document("a", text).build()
    cli("rights", "set", shelf.folder, "granted", "--concordance-only", "--all")
    query = f'<s {name}="zz.*"> []'
    assert len(shelf.select().query(query)) == 1
    assert len(shelf.select(VISITOR).query(query)) == 0


def test_names_that_only_uncleared_texts_have_are_unknown_to_visitors(shelf, cli):
    shelf.put("a", "x", {"p": [Span(0, 1, {"type": "head"})]}, names=["word"])
    spans = {"p": [Span(0, 1, {"zzown": "1"})], "zzspan": [Span(0, 1, {"zzkind": "1"})]}
    shelf.put("b", "y/z", spans, names=["word", "zzcolumn"]).build()
    cli("rights", "set", shelf.folder, "granted", "--where", "id=a")
    selection = shelf.select(VISITOR)
    assert (selection.attributes, selection.structures["p"]) == (["word"], ["type"])
    assert "zz" not in repr(selection.structures)
    for query in ('[column="z"]', "<span/>", '<p own="1"/>'):
        with pytest.raises(QueryError) as caught:
            selection.query(query)
        assert "zz" not in str(caught.value)
    assert "zzcolumn" in shelf.select().attributes


@pytest.fixture
def talk(shelf):
    turns = [
        Span(0, 2, {"who": "Siobhán"}),
        Span(2, 4, {"who": "B"}),
        Span(4, 5, {"who": "Siobhán"}),
    ]
    spans = {"div": [Span(0, 4, {"type": "chat"}), Span(4, 5)], "u": turns}
    document = Document(
        {"id": "talk"}, columns={"word": ["Tá", "sé", "Tá", "Siobhán", "sea"]}, spans=spans
    )
    speakers = {"Siobhán": {"dialect": "Ulaidh"}, "B": {"dialect": "Mumhain"}}
    take_in(shelf.workspace.texts, [Incoming("talk", document, speakers=speakers)], "file")
    return shelf.put("book", "Tá", names=["word"]).build()


def test_speakers_fields_are_joined_to_their_turns(talk):
    assert talk.spans('"Tá" within <u dialect="Ulaidh"/>') == [(0, 0)]
    assert talk.spans('[_.u_dialect="Mumhain"]') == [(2, 2), (3, 3)]
    assert talk.nodes("[] []", dialect="Ulaidh") == ["Tá sé"]
    assert talk.nodes("[]", **{"u.dialect": "Ulaidh", "div_type": "chat"}) == ["Tá", "sé"]
    with pytest.raises(UsageError, match='no field "dialekt"'):
        talk.select(dialekt="Ulaidh")


def test_a_visitor_can_neither_see_nor_search_a_speakers_name(talk, cli):
    cli("rights", "set", talk.folder, "granted", "--all")
    selection = talk.select(VISITOR)
    assert selection.tokens == 6
    assert "Siobhán" not in repr((list(selection.query("[]")), words(selection)))
    assert "Siobhán" not in repr(selection.frequencies("u_who").rows)
    for query in ("siobhan*", '"Siobh.*"%cd', '<u who="Siobhán"/>'):
        assert len(selection.query(query)) == 0
    assert talk.nodes("siobhán") == ["Siobhán"]
    with pytest.raises(QueryError):
        selection.query('[_.text_holder=".*"]')


def test_a_named_subcorpus_follows_the_corpus_and_combines_with_where(talk):
    workspace = talk.workspace
    assert define_subcorpus(workspace, "ulster", {"u_dialect": "Ulaidh"}).tokens == 3
    define_subcorpus(workspace, "books", {"id": ["book", "later"]})
    talk.put("later", "Tá Tá", names=["word"]).build()
    listed = list_subcorpora(workspace, talk.searcher, Audience.OWNER)
    assert [(each.name, each.texts, each.tokens) for each in listed] == [
        ("books", 2, 3),
        ("ulster", 1, 3),
    ]
    assert talk.spans("Tá", subcorpus="books", id=["talk", "book"]) == [(5, 5)]
    view = view_of(workspace, Audience.OWNER)
    assert coverage(workspace, "ulster", view) == {1: [(0, 2), (4, 5)]}
    assert coverage(workspace, "books", view) == {2: None, 3: None}
    with pytest.raises(UsageError, match='Did you mean "ulster"'):
        talk.select(subcorpus="ulstr")
    with pytest.raises(UsageError, match="1 to 100 printable"):
        define_subcorpus(workspace, "x" * 101, {"id": "book"})


def test_threads_may_search_while_builds_go_on(shelf):
    def sizes(_):
        selection = shelf.select()
        return len(selection.query("x")), selection.frequencies()[0].count, selection.tokens

    shelf.put("first", "x", names=["word"]).build()
    with ThreadPoolExecutor(3) as threads:
        answers = threads.map(sizes, range(150))
        for number in range(6):
            shelf.put(f"t{number}", "x x", names=["word"]).build()
        assert all(len(set(answer)) == 1 for answer in answers)


def test_an_attribute_that_is_called_after_a_speaker_is_withheld(shelf, cli):
    tiers = {"checked_by_Zelda": "yes", "AnaOrtho": "ok", "translation": "hello"}
    document = Document(
        {"id": "talk", "zelda_says": "fine"},
        columns={"word": ["x"], "gloss_zelda": ["hidden"], "analysis": ["guess"]},
        spans={"s": [Span(0, 1, tiers)], "u": [Span(0, 1, {"who": "A", **tiers})]},
    )
    speakers = {"A": {"name": "Zelda Ana Tran"}}
    take_in(shelf.workspace.texts, [Incoming("talk", document, speakers=speakers)], "file")
    shelf.build()
    cli("rights", "set", shelf.folder, "granted", "--all")
    selection = shelf.select(VISITOR)
    assert (selection.attributes, selection.structures["s"]) == (
        ["word", "analysis"],
        ["translation"],
    )
    release = ExportSource(shelf.workspace, Audience.RELEASE)
    [entry] = release.entries()
    assert entry.document.spans["s"][0].attributes == {"translation": "hello"}
    shown = repr((selection.structures, list(selection.query("[]")), entry, release._columns()))
    assert "zelda" not in shown.lower()
    assert "AnaOrtho" not in shown
    assert "gloss_zelda" in shelf.select().attributes
