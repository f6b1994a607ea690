"""Segments, the manifest, and what happens to them when builds are killed or files are damaged."""

import json
import os
import random
import re
from collections import Counter
from contextlib import closing
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpusmith.core.document import Document, Span
from corpusmith.core.errors import CorpusmithError, VersionError
from corpusmith.core.serialisation import pack, pack_by_token
from corpusmith.query.index import (
    arrays,
    interning,
    lexicon,
    ordering,
    segment_merger,
    token_columns,
    token_types,
    updater,
)
from corpusmith.query.index.lexicon import Lexicon
from corpusmith.query.index.manifest import VERSION, Manifest, SegmentEntry
from corpusmith.query.index.segment import Segment
from corpusmith.query.index.snapshot import Snapshot
from corpusmith.query.service.index import check_index, purge_index
from corpusmith.workers.executor import InProcess, LocalWorkers


@pytest.fixture
def small_segments(monkeypatch):
    monkeypatch.setattr(updater, "SMALL_TOKENS", 1)
    monkeypatch.setattr(updater, "DRAFT_TOKENS", 4)
    monkeypatch.setattr(updater, "SEGMENT_TOKENS", 64)


def put(shelf, **texts):
    for key, text in texts.items():
        shelf.put(key, text, names=["word"])
    return shelf


def files(shelf):
    return {path.name: path.stat().st_mtime_ns for path in shelf.workspace.index_folder.iterdir()}


def segments(shelf):
    return sorted(shelf.workspace.index_folder.glob("*.segment"))


def everything(shelf):
    selection = shelf.select()
    lines = [(line.first, str(line.left), str(line.node)) for line in selection.query("[]")]
    sample = selection.query("[]").sample(5, seed=3).sort("right").positions()[0].tolist()
    return lines, sample, selection.frequencies().rows, selection.ngrams(min_count=1, limit=4).rows


@pytest.mark.parametrize("portion", [1, 1 << 20])
@pytest.mark.parametrize("least", [0, 1 << 30])
def test_texts_packed_by_token_give_the_columns_of_those_packed_by_column(
    monkeypatch, portion, least
):
    monkeypatch.setattr(token_columns, "_PORTION_BYTES", portion)
    monkeypatch.setattr("corpusmith.query.index.lexicon._VALUES_BEFORE_COMPILING", least)
    texts = [
        Document(columns={"word": ["ev", "göl", "ev"], "upos": ["N", "", "N"]}),
        Document(columns={"word": ["su"], "lemma": ["sû" * 20], "orig": ["şu"]}),
        Document(columns={"word": ["göl", "_"], "upos": ["X", "_"], "lemma": ["göl", "ev"]}),
    ]
    for packed in (pack_by_token(texts), map(pack, texts)):
        _, lengths, columns = token_columns.unpack_all([each.data for each in packed])
        assert lengths == [3, 1, 2]
        assert {name: lexicon.values(ids) for name, lexicon, ids in columns} == {
            "word": ["ev", "göl", "ev", "su", "göl", "_"],
            "upos": ["N", "", "N", "_", "X", "_"],
            "lemma": ["_", "_", "_", "sû" * 20, "göl", "ev"],
            "orig": ["ev", "göl", "ev", "şu", "göl", "_"],
        }


def test_an_incremental_build_answers_as_a_fresh_one(new_shelf, small_segments):
    texts = {"a": "x y z x", "b": "y y", "c": "z x y " * 4, "d": "q x"}
    stepwise = put(new_shelf(), a=texts["a"], b="old words", c=texts["c"]).build()
    put(stepwise, b=texts["b"]).build()
    put(stepwise, d=texts["d"]).build()
    assert len(segments(stepwise)) > 1
    assert everything(stepwise) == everything(put(new_shelf(), **texts).build())


def test_adding_leaves_old_segments_alone_and_nothing_new_writes_nothing(shelf, small_segments):
    [first] = segments(put(shelf, a="x " * 20).build())
    before = files(shelf)
    assert files(shelf.build()) == before
    assert files(put(shelf, b="y").build())[first.name] == before[first.name]


def test_many_small_builds_leave_few_segments(shelf, small_segments):
    for number in range(15):
        put(shelf, **{f"t{number}": "x"}).build()
    assert len(segments(shelf)) <= 6
    assert shelf.spans('"x"') == [(n, n) for n in range(15)]


@pytest.mark.parametrize("compiled_from", [0, 10**6])
def test_long_lists_of_positions_are_written_in_pieces(shelf, monkeypatch, compiled_from):
    monkeypatch.setattr(segment_merger, "_TOKENS_BEFORE_COMPILING", compiled_from)
    monkeypatch.setattr(lexicon, "_PIECE", 16)
    monkeypatch.setattr(segment_merger, "_PIECE", 64)
    monkeypatch.setattr(updater, "DRAFT_TOKENS", 300)
    words = [f"w{number * number % 601}" for number in range(1200)]
    put(shelf, **{f"t{n}": " ".join(words[n : n + 300]) for n in range(0, 1200, 300)}).build()
    for query in ("w0", "w1", "w59"):
        expected = [n for n, word in enumerate(words) if word.startswith(query)]
        assert [first for first, _ in shelf.spans(f'"{query}.*"')] == expected


@pytest.mark.parametrize("jobs_done", range(4))
def test_a_killed_build_leaves_the_old_index_and_is_carried_on(shelf, small_segments, jobs_done):
    class Dying(InProcess):
        calls = 0

        def __init__(self, most):
            self.most = most

        def map(self, function, items, seconds=None):
            for item in items:
                if self.calls == self.most:
                    raise KeyboardInterrupt
                self.calls += 1
                yield function(item)

    put(shelf, a="old " * 20).build()
    put(shelf, b="b b b b", c="c c c c", d="d d d d")
    with pytest.raises(KeyboardInterrupt):
        shelf.build(Dying(jobs_done))
    assert shelf.select().tokens == 20
    shelf.build(rest := Dying(None))
    assert rest.calls == 4 - jobs_done
    assert shelf.spans('"c"{4}') == [(24, 27)]
    assert len(files(shelf)) == len(segments(shelf)) + 1


def test_a_reader_keeps_its_index_while_a_build_replaces_it(shelf):
    selection = put(shelf, a="old words").build().select()
    put(shelf, a="new words").build()
    assert [str(line.node) for line in selection.query('[] "words"')] == ["old words"]
    assert shelf.nodes('[] "words"') == ["new words"]


def flip_a_byte(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 1
    path.write_bytes(data)


@pytest.mark.parametrize("pattern", ["*.segment", "manifest.json"])
@pytest.mark.parametrize("harm", [flip_a_byte, os.remove, lambda path: path.write_bytes(b"")])
def test_damage_is_reported_and_mended_by_a_build(shelf, pattern, harm):
    put(shelf, a="some words").build()
    assert check_index(shelf.workspace) == []
    [path] = shelf.workspace.index_folder.glob(pattern)
    harm(path)
    [fault] = check_index(shelf.workspace)
    assert path.name in fault
    if harm is not flip_a_byte:
        with pytest.raises(CorpusmithError, match="corpusmith build"):
            shelf.select()
    assert shelf.build().nodes('"w.*"') == ["words"]
    assert check_index(shelf.workspace) == []


def test_damage_that_leaves_size_and_time_alone_is_found_by_the_check(shelf):
    [path] = segments(put(shelf, a="some words").build())
    status = path.stat()
    flip_a_byte(path)
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert check_index(shelf.workspace, discard=True)
    assert check_index(shelf.build().workspace) == []


def test_a_newer_index_is_refused(shelf):
    path = put(shelf, a="x").build().workspace.index_folder / "manifest.json"
    path.write_text(json.dumps({"version": VERSION + 1}))
    for action in (shelf.select, shelf.build):
        with pytest.raises(VersionError):
            action()


def test_purging_leaves_no_trace_of_an_erased_text(shelf):
    put(shelf, a="common " * 50)
    shelf.put("b", "Secretword/secretlemma", {"u": [Span(0, 1, {"who": "Secretname"})]}).build()
    with shelf.workspace.store.transaction():
        shelf.workspace.texts.erase(2)

    def traces():
        return sum(b"ecret" in path.read_bytes() for path in shelf.workspace.index_folder.iterdir())

    shelf.build()
    assert traces() == 1
    assert shelf.nodes("secret*") == []
    purge_index(shelf.workspace)
    assert traces() == 0
    assert shelf.select().tokens == 50


def test_texts_may_differ_in_their_columns(shelf):
    shelf.put("a", "colour/color", names=["word", "orig"]).put("b", "color/color/NOUN").build()
    assert shelf.nodes('[orig="color"]') == ["colour", "color"]
    assert shelf.nodes('[upos="_"]') == ["colour"]


def test_an_empty_corpus_has_no_hits_and_an_unbuilt_one_says_so(shelf):
    assert shelf.nodes("x") == []
    assert shelf.build().select().frequencies().rows == ()
    assert shelf.select().query("x").sort("left").sample(2).collocations().rows == ()
    (shelf.workspace.index_folder / "manifest.json").unlink()
    with pytest.raises(CorpusmithError, match="no index yet"):
        put(shelf, a="x").select()


def test_worker_processes_write_the_segments(shelf, small_segments):
    with closing(LocalWorkers(1)) as workers:
        assert put(shelf, a="x y x x x").build(workers).spans('"y"') == [(1, 1)]


def test_corpus_positions_go_past_32_bits():
    size = 2_000_000_000

    def segment(*texts):
        bounds = np.array([0, size // 2, size], np.int32)
        return SimpleNamespace(texts=np.array(texts), bounds=bounds, lengths=np.diff(bounds))

    parts = [segment(1, 6), segment(2, 3), segment(4, 5)]
    placements = Snapshot(Manifest(segments=(SegmentEntry("", (0, 0)),) * 3), parts).placements
    ends = np.array([0, size - 1], np.int32)
    assert [placement.in_corpus(ends).tolist() for placement in placements] == [
        [0, 5_999_999_999],
        [1_000_000_000, 2_999_999_999],
        [3_000_000_000, 4_999_999_999],
    ]


@settings(deadline=None)
@given(
    values=st.lists(
        st.text("a\0\né", max_size=12) | st.sampled_from(["x" * 15, "x" * 16, "x" * 300, "x" * 301])
    ),
    multiplier=st.sampled_from([0, 0x9E3779B97F4A7C15]),
    compiled_from=st.sampled_from([0, 1000]),
)
def test_values_are_told_apart_even_if_their_hashes_collide(values, multiplier, compiled_from):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(interning, "_MULTIPLIER", multiplier)
        patch.setattr(interning, "_FIRST_BITS", 1)
        patch.setattr(lexicon, "_VALUES_BEFORE_COMPILING", compiled_from)
        distinct, ids = Lexicon.of(values).without_repeats()
    assert distinct.values() == list(dict.fromkeys(values))
    assert distinct.values(ids) == values


@pytest.mark.parametrize("large", [0, arrays.LARGE])
def test_a_stored_lexicon_finds_endings_whether_compressed_or_not(tmp_path, monkeypatch, large):
    monkeypatch.setattr(lexicon, "LARGE", large)
    monkeypatch.setattr(arrays, "LARGE", large)
    values = sorted({"", "n", "ın", *(f"{n}{'ların'[n % 5 :]}" for n in range(3000))})
    with arrays.writing_arrays(tmp_path / "file", compresses=True) as writer:
        Lexicon.of(values).write(writer, ("word",))
    assert (b"2995lar" in (tmp_path / "file").read_bytes()) == (not large)
    stored = lexicon.StoredLexicon(arrays.ArrayFile(tmp_path / "file"), ("word",))
    for end in ("", "n", "ın", "rın", "ların", "5ların", "nın", "q"):
        assert stored.values(stored.ending(end)) == [one for one in values if one.endswith(end)]


@given(st.lists(st.text("a\0é", max_size=3).flatmap(lambda one: st.sampled_from([one, one * 9]))))
def test_strings_are_ranked_as_python_sorts_them(values):
    stored, expected = Lexicon.of(values), sorted(values)
    for few in (1, 12, 256):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(ordering, "_FEW", few)
            ranks = ordering.byte_ranks(stored.data, stored.bounds[:-1], stored.bounds[1:] - 1)
            assert ranks.tolist() == list(map(expected.index, values))
            assert stored.values(ordering.code_point_order(stored)) == expected


def test_a_large_lexicon_is_sorted():
    values = [f"{number * number % 100_003}ların{number % 7}" for number in range(50_000)]
    stored = Lexicon.of(values)
    assert stored.values(ordering.code_point_order(stored)) == sorted(values)


def typed_tokens(count):
    """Words with one or two lemmas and glosses, and a note that has nothing to do with them."""
    chance = random.Random(2)
    for _ in range(count):
        word, reading = int(chance.paretovariate(0.25)) % 900, chance.random() < 0.05
        lemma, gloss = word // 2 + reading, 7 * word % 500 + (chance.random() < 0.05)
        yield f"w{word}", f"l{lemma}", f"n{chance.randrange(700)}", f"g{gloss}"


def test_attributes_that_share_types_answer_as_if_each_had_its_own_array(shelf, monkeypatch):
    monkeypatch.setattr(token_types, "_PIECE", 32)
    names, tokens = ("word", "lemma", "note", "gloss"), list(typed_tokens(6000))
    for start in range(0, 6000, 1000):
        shelf.put(f"t{start}", " ".join(map("/".join, tokens[start : start + 1000])), names=names)
    shelf.build()
    # A second merge reads the types of the first.
    with shelf.workspace.store.transaction():
        shelf.workspace.texts.erase(1)
    purge_index(shelf.workspace)
    [segment], tokens = map(Segment, segments(shelf)), tokens[1000:]
    assert [name for name in names if segment.column(name).type_ids is None] == ["note"]
    for name, values in zip(names, zip(*tokens, strict=True), strict=True):
        assert segment.column(name).lexicon.values() == sorted(set(values))
        for pattern in (".1", ".2.*", ".(1|30|5)", ".*7", ".*[0-8]", "none"):
            expected = [at for at, value in enumerate(values) if re.fullmatch(pattern, value)]
            assert [at for at, _ in shelf.spans(f'[{name}="{pattern}"]')] == expected
        for counted in (shelf.select(), shelf.select().query("[]")):
            assert {r.values[0]: r.count for r in counted.frequencies(name).rows} == Counter(values)
