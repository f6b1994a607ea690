"""Sentence alignment, against texts that people aligned and against a search of every path."""

import random
from itertools import pairwise
from math import exp

import numpy as np
import pytest

from corpusmith.core.errors import LimitError, UsageError
from corpusmith.parallel.sentence_alignment import search
from corpusmith.parallel.sentence_alignment.aligner import MOST_SENTENCES, align_sentences
from corpusmith.parallel.sentence_alignment.band import Band
from corpusmith.text.decoding import read_lines
from tests.parallel.bitext import write

# Model-written.
ENGLISH = [
    "The museum opened in 1952.",
    "Its collection of maps, which came from Tokyo, is the largest in the whole country.",
    "Why?",
    "Nobody knows.",
    "Every year about 30000 people come to see the old ships and the garden behind the house.",
    "Entry is free.",
    "The director, Anna Petrova, wants to build a new hall by 2030.",
]
CHINESE = [
    "博物馆于1952年开放。",
    "馆内来自东京的地图藏品是全国规模最大的。",
    "为什么？没有人知道。",
    "每年约有30000人前来参观古老的船只和房子后面的花园。",
    "免费入场。",
    "馆长安娜·彼得罗娃希望在2030年之前建一座新展厅。",
]
BEADS = ["0\t0", "1\t1", "2,3\t2", "4\t3", "5\t4", "6\t5"]


def lines_of(beads):
    return ["\t".join(",".join(map(str, side)) for side in (b.source, b.target)) for b in beads]


def invented(count, seed):
    """A text, and its word-for-word translation into another script."""
    chance = random.Random(seed)
    sentences = [
        [int(300 ** chance.random()) for _ in range(chance.randint(2, 25))] for _ in range(count)
    ]
    return [
        [" ".join("".join(letters[int(d)] for d in str(n)) for n in each) for each in sentences]
        for letters in ("bdgptaeiou", "мнлрсжшчфх")
    ]


@pytest.fixture(scope="module")
def textberg(shared):
    names = (f"textberg-dev.{end}" for end in ("src.gz", "tgt.gz", "gold"))
    return [list(read_lines(shared / "data/parallel/sentence-alignment" / name)) for name in names]


def test_scanned_yearbooks_are_aligned_as_people_did_and_confidence_marks_the_errors(textberg):
    source, target, gold = textberg
    beads = align_sentences(source, target).beads
    right = np.isin(lines_of(beads), gold)
    confidences = np.array([bead.confidence for bead in beads])
    assert right.mean() > 0.82
    assert right[confidences > 0.9].mean() > 0.9 > 0.7 > right[confidences < 0.7].mean()


def test_different_parts_of_one_book_are_not_translations(textberg):
    alignment = align_sentences(textberg[0][:150], textberg[1][350:500])
    assert not alignment.is_translation
    assert {bead.confidence for bead in alignment.beads} == {0}


def test_a_script_without_spaces_is_aligned():
    alignment = align_sentences(ENGLISH, CHINESE)
    assert (lines_of(alignment.beads), alignment.is_translation) == (BEADS, True)


def test_a_long_omission_is_passed_with_no_word_in_common():
    source, target = invented(1100, seed=1)
    beads = align_sentences(source, target[:100] + target[900:]).beads
    pairs = {(bead.source[0], bead.target[0]) for bead in beads if bead.source and bead.target}
    expected = {(at, at) for at in range(100)} | {(at, at - 800) for at in range(900, 1100)}
    assert len(pairs ^ expected) <= 4


def test_a_text_that_repeats_itself_is_aligned_copy_with_copy():
    source, target = invented(250, seed=3)
    beads = align_sentences(4 * source, 4 * target).beads
    assert lines_of(beads) == [f"{at}\t{at}" for at in range(1000)]


@pytest.mark.parametrize("seed", range(25))
def test_every_line_is_in_one_bead_in_order(seed):
    chance = random.Random(seed)
    lines = ["", " ", "?", "\u200b", "\u0301", "7", "a b " * 600, *ENGLISH, *CHINESE]
    source, target = (chance.choices(lines, k=chance.choice([0, 1, 2, 9, 40])) for _ in range(2))
    beads = align_sentences(source, target).beads
    assert [at for bead in beads for at in bead.source] == list(range(len(source)))
    assert [at for bead in beads for at in bead.target] == list(range(len(target)))
    assert all(0 <= bead.confidence <= 1 and (bead.source or bead.target) for bead in beads)


def every_path(scores, shapes, end, path=((0, 0),), total=0.0, in_gap=False):
    if path[-1] == end:
        yield path, total
    for kind, (down, right) in enumerate([*shapes, (1, 0), (0, 1)]):
        row, column = cell = path[-1][0] + down, path[-1][1] + right
        if row <= end[0] and column <= end[1]:
            is_gap = kind >= len(shapes)
            gap = search.GAP_GOES_ON if in_gap else search.GAP_OPENS
            score = gap if is_gap else scores[row][kind, column]
            yield from every_path(scores, shapes, end, (*path, cell), total + score, is_gap)


@pytest.mark.parametrize("seed", range(8))
def test_the_search_agrees_with_a_list_of_all_paths(seed):
    shapes, end = np.array([(1, 1), (1, 2), (2, 1)]), (4, 5)
    scores = list(np.random.default_rng(seed).normal(-6, 4, (5, 3, 6)))
    band = Band.around(np.array([(0, 0), end]), 1)
    paths = dict(every_path(scores, shapes.tolist(), end))
    path, steps = search.best_path(band, shapes, scores)
    cells = tuple(map(tuple, path.tolist()))
    assert paths[cells] == pytest.approx(max(paths.values())) == pytest.approx(steps.sum())

    def beads(cells):
        sides = pairwise(cells)
        return [(range(top, row), range(left, column)) for (top, left), (row, column) in sides]

    whole = sum(map(exp, paths.values()))
    expected = [
        sum(exp(score) for other, score in paths.items() if bead in beads(other)) / whole
        for bead in beads(cells)
    ]
    assert search.bead_probabilities(band, shapes, scores, path) == pytest.approx(expected)


def test_a_string_or_too_long_a_text_is_refused():
    with pytest.raises(UsageError, match="list of its sentences"):
        align_sentences("One. Two.", "Un. Dau.")
    with pytest.raises(LimitError, match="200,000 sentences"):
        align_sentences(["a"] * (MOST_SENTENCES + 1), ["b"])


def test_the_command_prints_beads_however_the_files_were_saved(cli, tmp_path):
    english = write(tmp_path / "a.txt", [f"{line}\r" for line in ENGLISH], "utf-16")
    chinese = write(tmp_path / "b.txt", [*CHINESE, ""], "utf-8-sig")
    assert cli("align", "sentences", english, chinese).out.splitlines() == [*BEADS, "\t6"]
    shown = cli("align", "sentences", english, chinese, "--text", "--confidence").out
    *texts, confidence = shown.splitlines()[2].split("\t")
    assert (texts, float(confidence) > 0.5) == (["Why? Nobody knows.", CHINESE[2]], True)


def test_a_few_sentences_are_too_short_to_tell(cli, tmp_path):
    source = write(tmp_path / "a.txt", ["The dog is sleeping.", "It rained all day long."])
    target = write(tmp_path / "b.txt", ["Prynais i afal coch.", "Mae fy chwaer yn canu."])
    assert "too short to tell" in cli("align", "sentences", source, target).err
    assert not align_sentences(ENGLISH, CHINESE).is_too_short


def test_the_command_reports_unrelated_and_empty_files(cli, tmp_path):
    source = write(tmp_path / "a.txt", invented(80, seed=1)[0])
    target = write(tmp_path / "b.txt", invented(80, seed=2)[1])
    assert "do not seem to be translations" in cli("align", "sentences", source, target).err
    empty = write(tmp_path / "c.txt", [""])
    assert "c.txt: has no sentence" in cli("align", "sentences", source, empty, expect=1).err
