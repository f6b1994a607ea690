"""What is said of repeated originals, and of searches that find no translation."""

from tests.parallel.bitext import PAIRS, add_pairs, write
from tests.parallel.test_adding import tmx


def test_two_alignments_of_one_original_are_told(cli, corpus, empty, tmp_path):
    corpus.export(tmp_path / "out", "cesalign")
    finished = cli("add", empty.path, tmp_path / "out")
    said = " ".join((finished.out + finished.err).split())
    assert "cy-en.xml aligns the same originals: 1 sentence." in said


def test_a_memory_that_repeats_its_original_is_told(cli, empty, tmp_path):
    units = (
        {"cy": "Diolch.", "en": "Thanks."},
        {"cy": "Diolch. Nos da.", "de": "Danke, gute Nacht."},
        {"cy": "Nos da.", "en": "Good night."},
        {"cy": "Nos da.", "en": "Night."},
    )
    finished = cli("add", empty.path, write(tmp_path / "a.tmx", tmx(*units[:3])))
    said = " ".join((finished.out + finished.err).split())
    assert "repeats 2 passages of the original, about 3 words" in said
    finished = cli("add", empty.path, write(tmp_path / "b.tmx", tmx(*units[2:])))
    assert "it repeats" not in finished.out + finished.err


def test_translations_are_by_default_in_a_language_that_has_the_hits(corpus):
    hits = corpus.query('[] within! en: "zzhound"')
    assert list(hits.translations()) == list(hits.translations("en")) != []
    assert "These are in en. The corpus also has: de." in hits.translations().notes


def test_a_word_that_the_translation_lacks_is_named(corpus):
    assert 'In en: No token matches "dogg".' in corpus.query('"ci" within en: "dogg"').notes[-1]


def test_a_word_that_the_translation_has_as_two_tokens_is_shown_so(empty, tmp_path):
    add_pairs(empty, tmp_path, "a", [(PAIRS[0][0], "软 件")], "zh")
    empty.build(workers=0)
    assert empty.query('[] within zh: "软件"').notes[-1].endswith('Write: "软" "件"')
    assert len(empty.query('[] within zh: "软" "件"'))
