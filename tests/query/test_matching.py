"""The matcher against the reference, over interleaved segments with masked and hidden texts."""

import random
import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from corpusmith.core.errors import QueryError
from corpusmith.query.index import updater
from corpusmith.query.matching import pattern_search, planner, predicates, scan
from tests.query import reference

tests = st.sampled_from(sorted(reference.TESTS))
tokens = st.tuples(st.just("token"), tests, st.sampled_from(["", "", "", "x:", "y:", "@"]))
gaps = st.just(("repeat", ("token", "", ""), 0, None))
guards = st.one_of(
    st.tuples(st.just("tag"), st.sampled_from(["<s>", "</s>"])),
    st.tuples(st.just("ahead"), tests.filter(bool)),
)
counts = st.sampled_from([(0, 1), (0, None), (1, None), (2, 2), (1, 3), (0, 2), (2, None)])
parts = st.recursive(
    st.one_of(tokens, tokens, tokens, gaps, guards),
    lambda inner: st.one_of(
        st.tuples(st.sampled_from(["series", "choice"]), st.lists(inner, min_size=2, max_size=3)),
        st.builds(lambda part, count: ("repeat", part, *count), inner, counts),
    ),
    max_leaves=3,
)
patterns = st.tuples(st.just("series"), st.lists(parts, min_size=1, max_size=4))


def random_text(chance):
    def token():
        return chance.choices("abcr", (8, 6, 4, 1))[0], chance.choice("NNV")

    return [[token() for _ in range(chance.randint(1, 6))] for _ in range(chance.randint(1, 3))]


@pytest.fixture(scope="module")
def scattered(new_shelf):
    """A selection, and the position and sentences of each of its texts."""
    shelf, chance, texts = new_shelf(), random.Random(5), {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(updater, "SMALL_TOKENS", 1)
        patch.setattr(updater, "_WASTE", 1)
        for numbers in (range(8), (2, 5, 8, 9), (0, 10, 11)):
            for number in numbers:
                texts[number] = random_text(chance)
                sentences = (" ".join(map("/".join, sentence)) for sentence in texts[number])
                shown = "no" if number in (3, 9) else "yes"
                shelf.put(f"t{number}", " | ".join(sentences), names=("word", "upos"), shown=shown)
            shelf.build()
    assert len(list(shelf.workspace.index_folder.glob("*.segment"))) == 3
    visible, offset = [], 0
    for number, sentences in sorted(texts.items()):
        if number not in (3, 9):
            visible.append((offset, sentences))
        offset += sum(map(len, sentences))
    return shelf.select(shown="yes"), visible


@settings(max_examples=400)
@given(
    pattern=patterns,
    within=st.sampled_from(["", "within s", "within 2 s", "within 3"]),
    strategy=st.sampled_from(["standard", "shortest", "longest", "traditional"]),
    sparse=st.sampled_from([1e-6, 2, 10**6]),
    constraint=st.sampled_from(sorted(reference.CONSTRAINTS)),
)
def test_hits_are_those_of_the_reference(scattered, pattern, within, strategy, sparse, constraint):
    selection, texts = scattered
    marks = {leaf[2] for _, leaf in reference.leaves(pattern) if leaf[0] == "token"}
    constraint = constraint if {"x:", "y:"} <= marks else ""
    query = f"{reference.written(pattern)} {constraint and '::'} {constraint} {within}"
    assume(marks)
    with pytest.MonkeyPatch.context() as patch:
        # Each plan in turn, and windows that end inside matches.
        for module in (planner, predicates, pattern_search):
            patch.setattr(module, "SPARSE", sparse if module is planner else max(int(sparse), 1))
        patch.setattr(planner, "WINDOW", 37)
        patch.setattr(planner, "_USUAL_GAP", 2)
        patch.setattr(planner, "STARTS_AT_ONCE", 60)
        patch.setattr(pattern_search, "STARTS_AT_ONCE", 45)
        try:
            hits = selection.query(query, strategy=strategy)
        except QueryError as error:
            assert "nothing at all" in error.cause
            assume(False)
    expected = reference.matches(texts, pattern, within, constraint, strategy)
    found = list(zip(*(side.tolist() for side in hits.positions()), strict=True))
    assert found == list(expected), query
    for span, target in zip(found, hits.targets(), strict=True):
        assert target in expected[span], query


@pytest.mark.parametrize("window", [59, 64, 200])
def test_scans_find_matches_across_words_of_bits_windows_and_texts(shelf, monkeypatch, window):
    monkeypatch.setattr(planner, "WINDOW", window)
    monkeypatch.setattr(scan, "WINDOW", 48)
    chance = random.Random(3)
    texts = ["".join(chance.choices("abc", k=chance.randint(1, 90))) for _ in range(12)]
    for number, text in enumerate(texts):
        shelf.put(f"t{number}", " ".join(text), names=["word"])
    shelf.build()
    for pattern in ("ab", "abac", "a?b+c{1,2}a"):
        ends = {}
        for found in re.finditer(f"(?=({pattern}))", " ".join(texts)):
            shift = " ".join(texts).count(" ", 0, found.start())
            ends.setdefault(found.end(1) - 1 - shift, found.start() - shift)
        expected = sorted((first, last) for last, first in ends.items())
        assert shelf.spans(re.sub("[abc]", r' "\g<0>"', pattern)) == expected


def spans_of(selection, query):
    return list(zip(*(side.tolist() for side in selection.query(query).positions()), strict=True))


@given(
    first=tests,
    columns=st.lists(st.tuples(st.one_of(counts, st.just((0, 0))), tests), max_size=3),
    within=st.sampled_from(["", "within s", "within 2 s", "within 3"]),
)
def test_tab_queries_take_the_nearest_token_each_time(scattered, first, columns, within):
    selection, texts = scattered
    rest = "".join(
        f" {{{least},{'' if most is None else most}}} [{test}]" for (least, most), test in columns
    )
    expected = reference.tabular(
        texts, [first, *(test for _, test in columns)], [gap for gap, _ in columns], within
    )
    assert spans_of(selection, f"TAB [{first}]{rest} {within}") == expected


@given(first=tests, second=tests, low=st.integers(-20, 4), size=st.integers(0, 20))
def test_meet_cuts_its_window_at_the_edges_of_a_text(scattered, first, second, low, size):
    selection, texts = scattered
    found = spans_of(selection, f"MU(meet [{first}] [{second}] {low} {low + size})")
    assert [at for at, _ in found] == reference.meeting(texts, first, second, low, low + size)


@given(
    query=st.sampled_from(['"a" []?  "b"', '"c" []', '[upos="V"]']),
    other=st.sampled_from(['"r"', '"b" "a"', '"a" []* "c" within s']),
    low=st.integers(-4, 2),
    size=st.integers(0, 5),
    sign=st.sampled_from(["", "!"]),
)
def test_steps_keep_what_their_definitions_say(scattered, query, other, low, size, sign):
    selection, texts = scattered
    high, others = low + size, spans_of(selection, other)

    def text_of(position):
        return max(start for start, _ in texts if start <= position)

    def is_near(first, last, start, end):
        before = first + low <= start and end <= first + min(high, -1)
        after = last + max(low, 1) <= start and end <= last + high
        return (before or after) and text_of(start) == text_of(first)

    definitions = {
        "within {}": lambda first, last, start, end: start <= first and last <= end,
        "containing {}": lambda first, last, start, end: first <= start and end <= last,
        "overlapping {}": lambda first, last, start, end: start <= last and first <= end,
        f"near {{}} {low} {high}": is_near,
    }
    for step, holds in definitions.items():
        hits = spans_of(selection, query)
        expected = [hit for hit in hits if any(holds(*hit, *o) for o in others) != bool(sign)]
        assert (
            spans_of(selection, f"{query} {sign}{step.format(f'((?standard) {other})')}")
            == expected
        )
