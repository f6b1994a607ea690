import pytest

from corpusmith.text.morphemes import GLOSS, MORPHS, morpheme_names


def names(value, attribute):
    return {name for piece in morpheme_names(value, attribute) for name in piece}


@pytest.mark.parametrize("name", ["call", "call.out", "upper arm", "arm", "accusative"])
def test_a_gloss_answers_to_each_of_its_senses_and_words(name):
    assert name in names("call; call.out-hand, upper arm=accusative case", GLOSS)


def test_a_morph_is_not_divided_as_a_gloss_is():
    assert "b" not in names("a b-c", MORPHS)
