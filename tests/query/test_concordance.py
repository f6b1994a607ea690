"""Lines, their order, samples and filters."""

import pytest

from corpusmith.core.document import Span
from corpusmith.core.errors import UsageError
from corpusmith.query.concordance.formats import aligned
from corpusmith.query.index import spellings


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
    monkeypatch.setattr(spellings, "_RANKED_FROM", ranked_from)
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


def test_a_sample_knows_its_total_and_has_the_rate_of_all_hits(shelf):
    selection = shelf.put("t", "x a x a x a x a y y", names=["word"]).build().select()
    hits = selection.query('"x"')
    for sample in (hits.sample(1), selection.query('"x" sample 2'), hits.sample(3).sample(2)):
        assert (sample.sampled_from, sample.per_million) == (4, 400_000)
    assert hits.sample(2).filter("a", left=0, right=1).per_million == 400_000
    assert hits.sample(4).sampled_from is None
    assert selection.query('"x" near ("a" sample 1) 1 1').sampled_from is None


def test_sorting_by_positions_on_three_levels_with_attributes_and_directions(shelf):
    texts = ["b/b/N x/x/X c/c/V a/a/N", "a/a/N x/x/X d/d/V b/b/N", "c/c/N x/x/X e/e/A b/b/N"]
    for number, text in enumerate([*texts, "x/x/X f/f/V b/b/N"]):
        shelf.put(str(number), text)
    hits = shelf.build().select().query('"x"')

    def order(*keys):
        return "".join(line.fields["id"] for line in hits.sort(*keys))

    assert order("L1") == order("1L") == "3102"
    assert order("R2:desc", "R1:upos", "L1:desc") == "2130"
    assert order("R1:upos:desc", "id:desc") == "3102"
    with pytest.raises(UsageError, match="An attribute follows"):
        order("id:lemma")


def test_a_shuffle_follows_its_seed_whatever_the_order_before(shelf):
    words = " ".join(f"x w{number}" for number in range(30))
    hits = shelf.put("t", words, names=["word"]).build().select().query('"x"')
    shuffled = sides(hits.shuffle(seed=1))
    assert shuffled == sides(hits.sort("right").shuffle(seed=1)) != sides(hits.shuffle(seed=2))
    assert shuffled != sides(hits)
    assert sorted(shuffled) == sorted(sides(hits))


def test_the_first_hit_in_each_text_or_sentence(shelf):
    shelf.put("a", "x x | y x", names=["word"]).put("b", "y x x", names=["word"])
    hits = shelf.build().select().query('"x"')
    assert hits.first_in().positions()[0].tolist() == [0, 5]
    assert hits.sort("id:desc").first_in("s").positions()[0].tolist() == [5, 0, 3]
    assert shelf.spans(hits.first_in().query) == [(0, 0), (5, 5)]


def test_a_final_repeat_that_has_no_effect_is_noted(shelf):
    selection = shelf.put("a", "x y y z", names=["word"]).build().select()
    for query in ('"y"+', '"x" "y"{1,3} within s'):
        assert "(?longest)" in selection.query(query).notes[0]
    for query in ('(?longest) "y"+', '"y"+ "z"', '"y"{2}'):
        assert not selection.query(query).notes


def test_references_are_fields_of_any_structure(shelf):
    spans = {"div": [Span(1, 2, {"type": "poem"})]}
    hits = shelf.put("a", "x x", spans, names=["word"], genre="verse").build().select().query("x")
    assert [line.references for line in hits.lines(references=["genre", "div_type"])] == [
        {"genre": "verse", "div_type": ""},
        {"genre": "verse", "div_type": "poem"},
    ]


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
