"""Lines, their order, samples and filters."""

import pytest

from corpusmith.core.document import Span
from corpusmith.query.concordance_formats import aligned
from corpusmith.query.index import segment_merger


def sides(hits, **options):
    return [tuple(map(str, (line.left, line.node, line.right))) for line in hits.lines(**options)]


def test_context_is_tokens_or_a_sentence_and_never_leaves_the_text(shelf):
    shelf.put("a", "before", names=["word"])
    shelf.put("b", "one two | three ( x ) four | five", names=["word"], glued=[3, 4])
    hits = shelf.put("c", "after", names=["word"]).build().select().query("x")
    assert sides(hits, context=2) == [("three (", "x", ") four")]
    assert sides(hits, context="s") == [("three (", "x", ") four")]
    assert sides(hits, context=99) == [("one two three (", "x", ") four five")]
    assert shelf.nodes('"three" []{4}') == ["three (x) four"]


def test_a_line_has_attributes_fields_and_the_turn(shelf):
    turns = [Span(0, 1, {"who": "A"}), Span(1, 3, {"who": "B", "start": "1.5", "end": "2"})]
    shelf.put("a", "x/x/X").put(
        "b", "hi/hi/INTJ we/we/PRON went/go/VERB", {"u": turns}, genre="talk"
    )
    [line] = shelf.build().select().query('"we" @[]')
    assert (line.first, line.last, line.target, line.text, line.offset) == (2, 3, 3, 2, 1)
    assert line.node.columns["lemma"] == ["we", "go"]
    assert line.left.columns["upos"] == ["INTJ"]
    assert line.fields.items() >= {"id": "b", "genre": "talk"}.items()
    assert line.turn.items() >= {"who": "B", "start": "1.5", "end": "2"}.items()


@pytest.mark.parametrize("ranked_from", [0, 1000])
def test_sorting_follows_the_languages_alphabet(new_shelf, monkeypatch, ranked_from):
    monkeypatch.setattr(segment_merger, "_RANKED_FROM", ranked_from)
    shelf = new_shelf("tr")
    texts = ["z b x iz", "a ç x ılık b", "x Irak", "b c x çay", "a c x Ilık a", "d x", "c x dağ"]
    for age, text in zip((30, 9, 10, 9, 100, 2, 1), texts, strict=True):
        shelf.put(text, text, names=["word"], age=str(age))
    hits = shelf.build().select().query('"x"')
    rights = ["", "çay", "dağ", "Ilık a", "ılık b", "Irak", "iz"]
    assert [right for _, _, right in sides(hits.sort("right"))] == rights
    assert [right for _, _, right in sides(hits.sort("right", reverse=True))] == rights[::-1]
    lefts = ["", "z b", "c", "a c", "b c", "a ç", "d"]
    assert [left for left, _, _ in sides(hits.sort("left"))] == lefts
    by_age = [(line.fields["age"], str(line.right)) for line in hits.sort("age", "right")]
    assert by_age[1:5] == [("2", ""), ("9", "çay"), ("9", "ılık b"), ("10", "Irak")]
    nodes = [node for _, node, _ in sides(shelf.select().query('"[cç]" []').sort("node"))]
    assert nodes == ["c x", "c x", "c x", "ç x"]


def test_samples_and_filters_keep_the_order_and_can_be_asked_for_again(shelf):
    words = " ".join(f"x w{number % 7}" for number in range(40))
    selection = shelf.put("t", words, names=["word"]).build().select()
    hits = selection.query('"x"')
    sample = hits.sample(9, seed=4)
    assert len(sample) == 9
    assert sides(sample) == sides(hits.sample(9, seed=4)) != sides(hits.sample(9, seed=5))
    assert len(hits.sample(99)) == 40
    assert len(hits.filter("w3", left=0, right=1)) == 6
    assert len(hits.filter("w3", left=1, right=1, exclude=True)) == 28
    narrowed = hits.sort("right", reverse=True).filter('"w[12]"', left=0, right=1).sample(11)
    rights = [right for _, _, right in sides(narrowed, context=1)]
    assert rights == sorted(rights, reverse=True)
    again = selection.query(narrowed.query)
    assert sorted(narrowed.positions()[0]) == again.positions()[0].tolist()
    assert sides(hits, start=38) == sides(hits)[38:]


def test_nodes_line_up_whatever_the_width_of_the_letters(shelf):
    for key, text in (("a", "漢字 x y"), ("b", "e\u0301e\u0301 x \x1b[2J"), ("c", "abcdefgh x")):
        shelf.put(key, text, names=["word"])
    assert list(aligned(shelf.build().select().query('"x"'), [], None)) == [
        "a      漢字  x  y",
        "b        e\u0301e\u0301  x  \ufffd[2J",
        "c  abcdefgh  x",
    ]


def test_lines_are_cut_to_the_terminal(shelf):
    shelf.put("a", f"{'l' * 30} x {'r' * 30}", names=["word"]).build()
    [line] = aligned(shelf.select().query('"x"'), [], 40)
    assert line == f"a  …{'l' * 15}  x  {'r' * 15}…"
