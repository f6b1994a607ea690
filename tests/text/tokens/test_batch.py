"""A batch, which works on ids, against the tokeniser of single texts, which works on strings."""

import random
import threading

import pytest

from corpusmith.core.language import Language
from corpusmith.text.tokens import tokeniser as module
from corpusmith.text.tokens.batch import TokenBatch, Tokens
from corpusmith.text.tokens.tokeniser import Tokeniser

SAMPLES = """
    ev Ev EV A a Dr dr vb Prof IV 3 1923 3,5 U.S Ali'nin ʻokina ǅ ბათუმი www.example.org
    كتاب ڈی اے डॉ एम घर ภาษาไทย ไป 中文 Հայ λόγος བོད 🙂
    ... . . . . , ? ! : ; ( ) " ' ’ ʼ « » - ۔ । ། 。 | \u200b
"""
PIECES = [*SAMPLES.split(), *" " * 30, *"\t\n\xa0"]


def paragraphs(count, seed=1):
    chance = random.Random(seed)
    return ["".join(chance.choices(PIECES, k=chance.randrange(24))) for _ in range(count)]


@pytest.mark.parametrize("code", ["tr", "en", "und", "ur", "hi", "th", "haw"])
def test_a_batch_has_the_tokens_and_sentences_of_its_single_texts(code):
    tokeniser, texts = Tokeniser(Language(code)), paragraphs(1500)
    singly = list(map(tokeniser.tokenise, texts))
    batch = tokeniser.tokenise_all(texts)
    assert list(batch) == singly
    assert tokeniser.all_sentence_ends(batch) == list(map(tokeniser.sentence_ends, singly))


@pytest.mark.parametrize("texts", [[], [""], ["", " ", "\u200b"], ["."]])
def test_batches_with_next_to_nothing(texts):
    tokeniser = Tokeniser(Language("en"))
    batch = tokeniser.tokenise_all(texts)
    assert [each.words for each in batch] == [["."] * (text == ".") for text in texts]
    assert tokeniser.all_sentence_ends(batch) == [[1] * (text == ".") for text in texts]


def test_threads_share_a_vocabulary_that_keeps_starting_afresh(monkeypatch):
    monkeypatch.setattr(module, "_MOST_WORDS", 150)
    tokeniser, batches = Tokeniser(Language("tr")), {}

    def work(first):
        for seed in range(first, first + 5):
            batches[seed] = tokeniser.tokenise_all(paragraphs(20, seed))

    threads = [threading.Thread(target=work, args=[first]) for first in (0, 5, 10)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len({id(batch.vocabulary) for batch in batches.values()}) > 1
    for seed in range(15):
        assert list(batches[seed]) == list(map(tokeniser.tokenise, paragraphs(20, seed)))


def test_stretches_and_paragraphs_are_replaced_among_empty_ones():
    batch = TokenBatch.of([Tokens(), Tokens(["a", ".", "b"], [0]), Tokens(), Tokens(["c"])])
    joined = batch.with_stretches({(0, 2): Tokens(["a."]), (3, 4): Tokens(["c", "d"], [0])})
    assert list(joined) == [Tokens(), Tokens(["a.", "b"]), Tokens(), Tokens(["c", "d"], [0])]
    filled = batch.with_paragraphs({1: Tokens(), 2: Tokens(["e"])})
    assert list(filled) == [Tokens(), Tokens(), Tokens(["e"]), Tokens(["c"])]
