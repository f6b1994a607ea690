"""An original that a file or folder has once for each language becomes one text."""

import random
from itertools import pairwise

import pytest

from corpusmith.corpora.translations.overlaps import joined_sides
from corpusmith.corpora.translations.units import Unit
from tests.parallel.bitext import PAIRS, built_pairs, empty_corpus, pairs_of, write
from tests.parallel.test_adding import tmx


def everything(corpus):
    corpus.build(workers=0)
    words = sorted(str(line.node) for line in corpus.query("[]"))
    return corpus.status().added, words, pairs_of(corpus, "en"), pairs_of(corpus, "de")


@pytest.fixture
def divided(corpus):
    """With a text "d" whose sentences are joined otherwise in German than in English."""
    folder = corpus.path.parent
    original = write(folder / "d.cy", [own for own, _ in PAIRS[:5]])
    english = write(folder / "d.en", [other for _, other in PAIRS[:5]])
    german = write(folder / "d.de", [f"Das ist der Satz Nummer {n}." for n in range(5)])
    corpus.add(original, translations={"en": english, "de": german})
    corpus.erase(where={"id": "c"})
    corpus.build(workers=0)
    text = list(corpus.translations.pairs("de"))[-1].text
    corpus.translations.mend(text, "en", [0, 1], [0, 1])
    corpus.translations.mend(text, "de", [1, 2, 3], [1, 2, 3])
    return corpus


def test_exports_come_back_as_the_same_texts_with_both_translations(divided, tmp_path):
    _, *expected = everything(divided)
    for name, format in (("out.tmx", "tmx"), ("out", "cesalign")):
        divided.export(tmp_path / name, format)
        back = empty_corpus(tmp_path / format)
        report = back.add(tmp_path / name)
        assert (report.new, report.unchanged, report.errors) == (3, 0, ())
        _, words, *pairs = everything(back)
        assert [words, *map(sorted, pairs)] == [expected[0], *map(sorted, expected[1:])]
        assert len(back.select(where={"id": "b"}).query("cyfarth")) == 1

    apart = empty_corpus(tmp_path / "apart")
    assert [apart.add(tmp_path / f"out/cy-{code}.xml").new for code in ("en", "de")] == [3, 0]
    assert everything(apart)[1] == expected[0]
    assert pairs_of(apart) == expected[1]

    german = empty_corpus(tmp_path / "german", "de")
    assert german.add(tmp_path / "out.tmx").new == 2
    assert built_pairs(german, "cy") == [pair[::-1] for pair in expected[2]]


def test_memories_that_were_put_end_to_end_share_their_originals(empty, tmp_path):
    english = [("Diolch.", "Thanks."), ("Nos da.", "Good night."), ("Diolch.", "Thank you.")]
    german = [("Nos da.", "Gute Nacht."), ("Diolch.", "Danke."), ("Nos", "Nacht")]
    units = [{"cy": a, "en": b} for a, b in english] + [{"cy": a, "de": b} for a, b in german]
    empty.add(write(tmp_path / "a.tmx", tmx(*units)))
    assert built_pairs(empty) == english
    assert sorted(pairs_of(empty, "de")) == sorted(german)
    assert [len(empty.query(words)) for words in ("Diolch", "Nos da")] == [2, 1]


@pytest.mark.parametrize("gap", [" ", ""])
def test_however_languages_divide_a_text_it_is_there_once_and_each_pair_is_whole(gap):
    draw = random.Random(1)
    sentences = [f"字{number}。" for number in range(12)]
    for _ in range(100):
        runs = []
        for code in ("en", "de", "fr"):
            edges = [0, *sorted(draw.sample(range(1, 12), draw.randrange(11))), 12]
            runs += [(start, end, code) for start, end in pairwise(edges)]
        texts = [(gap.join(sentences[start:end]), code) for start, end, code in sorted(runs)]
        units = [Unit({"zh": text, code: text}) for text, code in texts]
        sides = joined_sides(list(enumerate(units, 1)), is_running=True)
        pieces = {each.within[0].attributes["n"]: each.text for each in sides.pop("zh")}
        assert gap.join(pieces.values()) == gap.join(sentences)
        for each in (each for side in sides.values() for each in side):
            assert gap.join(map(pieces.get, each.within[0].attributes["n"].split())) == each.text
