"""What is said of searches that find no translation."""

import pytest

from tests.parallel.bitext import PAIRS, add_pairs


@pytest.mark.parametrize("least", ["1", "5"])
def test_the_count_is_blamed_only_if_a_lower_one_would_list_something(cli, corpus, least):
    said = cli("translations", corpus.path, "gath", "--to", "de", "--min-count", least).err
    assert "With no translation in de: 12 hits." in said
    assert "--min-count" not in said
    assert "--min-count" in cli("translations", corpus.path, "gath", "--min-count", "99").err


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
