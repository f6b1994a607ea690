"""Word alignment, against links that people made and against a sum over every alignment."""

import random
from itertools import product

import numpy as np
import pytest

from corpusmith.core.errors import CorpusmithWarning, UsageError
from corpusmith.parallel.word_alignment import aligner, kernels
from corpusmith.parallel.word_alignment.aligner import LONGEST_SENTENCE, align_words
from corpusmith.parallel.word_alignment.stemming import inflects_at_front
from corpusmith.parallel.word_alignment.word_forms import NumberedText
from corpusmith.text.decoding import read_lines
from tests.parallel.bitext import write

# Model-written. Turkish puts the verb last, and Chinese has no spaces.
NOUNS = [
    ("teachers", "öğretmenler", "老师"),
    ("children", "çocuklar", "孩子"),
    ("cats", "kediler", "猫"),
]
VERBS = [("like", "sever", "喜欢"), ("want", "ister", "需要"), ("find", "bulur", "发现")]
THINGS = [("apples", "elma", "苹果"), ("milk", "süt", "牛奶"), ("music", "müzik", "音乐")]
CLAUSES = list(product(NOUNS, VERBS, THINGS))
PAIRS = [([s[0], v[0], o[0], "."], [s[1], o[1], v[1], "."]) for s, v, o in CLAUSES]
LINKS = [(0, 0), (1, 2), (2, 1), (3, 3)]


def test_estonian_is_linked_as_people_did_and_alike_on_every_run(shared):
    folder = shared / "data/parallel/word-alignment"
    gold = [line.split("\t") for line in read_lines(folder / "en-et.gold.tsv")]
    more = [line.split("\t") for line in read_lines(folder / "en-et.train.tsv.gz")][:1000]
    pairs = [(row[0].split(), row[1].split()) for row in gold + more]
    found = {(n, f"{i}-{j}") for n, links in enumerate(align_words(pairs)[:105]) for i, j in links}
    sure = {(n, link) for n, row in enumerate(gold) for link in row[2].split()}
    assert 1 - 2 * len(found & sure) / (len(found) + len(sure)) < 0.3
    assert align_words(pairs[:100]) == align_words(pairs[:100])


def test_words_are_linked_across_a_change_of_order():
    assert align_words(PAIRS) == [LINKS] * len(PAIRS)


def test_a_form_that_occurs_once_is_known_by_its_stem():
    pair = ["teachers", "cats", "."], ["KEDİLERİN", "öğretmenlerinden", "."]
    assert align_words([*PAIRS, pair])[-1] == [(0, 1), (1, 0), (2, 2)]


def test_a_language_that_inflects_at_the_front_is_stemmed_from_the_end():
    chance = random.Random(1)
    roots = {"work": "sebenza", "speak": "khuluma", "travel": "vakasha", "help": "ncedisa"}
    prefixes = ["ngizo", "bayaku", "siya", "awuka", "ningam", "bebe"]
    english = [chance.sample(sorted(roots), 2) for _ in range(40)]
    nguni = [[chance.choice(prefixes) + roots[word] for word in each] for each in english]
    sides = NumberedText.of(nguni), NumberedText.of(english)
    assert (inflects_at_front(*sides), inflects_at_front(*sides[::-1])) == (True, False)


def test_names_and_numbers_are_linked_across_scripts():
    pair = ["London", "Barcelona", "1992"], ["١٩٩٢", "Барселона", "Лондон"]
    assert align_words([pair]) == [[(0, 2), (1, 1), (2, 0)]]


def test_batches_keep_the_pairs_in_order(monkeypatch):
    monkeypatch.setattr(aligner, "MOST_CELLS", 600)
    found = align_words([*PAIRS, ([], ["x"]), *PAIRS[::-1]])
    assert found == [*[LINKS] * 27, [], *[LINKS] * 27]


@pytest.mark.parametrize("seed", range(10))
def test_any_tokens_give_links_within_their_sentences(seed):
    chance = random.Random(seed)
    words = ["", ".", "\u0301", "7", "a", "x" * 300, "猫", "ድመት"]
    sides = [chance.choices(words, k=chance.choice([0, 1, 2, 30])) for _ in range(2 * seed)]
    pairs = list(zip(sides[::2], sides[1::2], strict=True))
    for (source, target), links in zip(pairs, align_words(pairs), strict=True):
        assert links == sorted(set(links) & set(product(range(len(source)), range(len(target)))))


def test_the_forward_backward_pass_agrees_with_a_sum_over_all_alignments():
    chance, far = np.random.default_rng(1), kernels.FARTHEST_JUMP
    odds, unlinked = chance.random((3, 4)), chance.random(3)
    jumps, classes = chance.random((6, 2 * far + 1)), np.array([2, 4, 2], np.int16)
    expected = np.zeros((3, 5))
    for alignment in product(range(-1, 4), repeat=3):
        weight, last = 1.0, -1
        for word, place in enumerate([*alignment, 4]):
            table = jumps[classes[word - 1] if word else 0, far - last :][:5]
            if place < 0:
                weight *= unlinked[word]
            else:
                weight *= table[place] / table.sum() * (odds[word, place] if word < 3 else 1)
                last = place
        expected[range(3), alignment] += weight
    kernels._follow_jumps(odds, unlinked, classes, jumps, np.zeros_like(jumps))
    assert odds == pytest.approx(expected[:, :4] / expected[0].sum())


def test_too_long_a_sentence_is_reported_and_a_string_refused():
    with pytest.warns(CorpusmithWarning, match="first is pair 28"):
        assert align_words([*PAIRS, (["a"] * (LONGEST_SENTENCE + 1), ["b"])])[-2:] == [LINKS, []]
    with pytest.raises(UsageError, match="list of its words"):
        align_words([("a dog", "ci")])


@pytest.mark.parametrize(("between", "encoding"), [("\t", "utf-16"), (" ||| ", "utf-8-sig")])
def test_the_command_prints_a_line_for_each_line(cli, tmp_path, between, encoding):
    lines = [between.join(map(" ".join, pair)) + "\r" for pair in PAIRS]
    file = write(tmp_path / "pairs.tsv", ["", *lines], encoding)
    assert cli("align", "words", file).out.splitlines() == ["", *["0-0 1-2 2-1 3-3"] * 27]


def test_the_command_divides_a_script_without_spaces_and_says_so(cli):
    lines = [f"{s[0]} {v[0]} {o[0]} .\t{s[2]}{v[2]}{o[2]}。\n" for s, v, o in CLAUSES]
    finished = cli("align", "words", "-", "--text", stdin="".join(lines))
    first = "teachers like apples .\t老师 喜欢 苹果 。\t0-0 1-1 2-2 3-3"
    assert finished.out.splitlines()[0] == first
    assert "column 2 has no spaces" in finished.err


def test_the_command_offers_to_tokenise_running_text(cli):
    text = 'Anna sleeps.\tAnna uyuyor.\n"Say ""no"" now."\tHayır de.\n'
    assert "--tokenise" in cli("align", "words", "-", stdin=text).err
    tokenised = cli("align", "words", "-", "--tokenise", "--text", stdin=text).out
    assert tokenised.splitlines()[1].startswith('Say " no " now .\tHayır de .\t')


def test_a_line_without_a_translation_is_named(cli):
    assert "line 2: there is no tab" in cli("align", "words", "-", stdin="a\tb\nc\n", expect=1).err
