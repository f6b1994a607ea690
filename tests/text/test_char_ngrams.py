from math import log

import pytest

from corpusmith.text.char_ngrams import EDGE, CharacterModel, Grams, LetterModel

LINES = ["abra cadabra", "a bad card", "drab arc", "abracadabra", "a"]


def slow_probability(gram):
    """Kneser-Ney for running text, straight from its definition."""
    if not gram:
        return 1 / 400
    texts, size = [f"\n {line} " for line in LINES], len(gram)
    places = [(text, at) for text in texts for at in range(1, len(text) - size + 1)]
    if size == 5:
        counted = [text[at : at + size] for text, at in places]
    else:
        counted = [longer[1:] for longer in {text[at - 1 : at + size] for text, at in places}]
    continuing = [each for each in counted if each[:-1] == gram[:-1]]
    lower = slow_probability(gram[1:])
    if not continuing:
        return lower
    seen = max(continuing.count(gram) - 0.85, 0)
    return (seen + 0.85 * len(set(continuing)) * lower) / len(continuing)


@pytest.mark.parametrize("text", ["abra", "a card", "drab cadabra", "xyz", ""])
def test_running_text_is_scored_as_the_definition_says(text):
    padded = f" {text} "
    grams = [padded[max(0, end - 4) : end + 1] for end in range(1, len(padded))]
    whole, _ = CharacterModel(LINES).log_probabilities(Grams(["bad", text]))
    assert whole[1] == pytest.approx(sum(log(slow_probability(gram)) for gram in grams))


@pytest.mark.parametrize("order", [3, 6])
def test_a_word_costs_the_same_alone_and_in_a_batch(order):
    model, words = LetterModel(" ".join(LINES).split(), order), ["abra", "bard", "xa", ""]
    grams = Grams(words, order, EDGE * order, EDGE)
    in_batch = -grams.log_product(model.chances(grams)[-1])
    assert [model.cost(word) for word in words] == pytest.approx(in_batch)
