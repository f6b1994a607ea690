from corpusmith.core.document import Document, Mark, Page, Paragraph, Region, Span
from corpusmith.core.serialisation import pack, unpack
from corpusmith.core.view import shared_length

TOKENISED = Document(
    columns={"word": ["Evet", ",", "geldi", ".", "Son"], "lemma": ["evet", ",", "gel", ".", ""]},
    glued=[0, 2],
    spans={"p": [Span(0, 4)], "s": [Span(0, 2, {"id": "a"}), Span(2, 4)]},
)


def test_the_text_is_rebuilt_from_its_tokens():
    assert TOKENISED.text == "Evet, geldi.\nSon"


def test_tokens_outside_any_sentence_still_fall_in_one():
    assert list(TOKENISED.sentences()) == [(0, 2), (2, 4), (4, 5)]


def test_packing_loses_nothing():
    paragraph = Paragraph("a b", "head", (Region("div", 1, {"n": "x"}),), (Mark("pause", 1, 1),))
    for content in (TOKENISED, Document(paragraphs=[paragraph]), Page(b"\xff", "text/html")):
        assert unpack(pack(content).data) == content
    assert pack(TOKENISED).tokens == 5


def test_a_share_is_whole_sentences_and_never_more_than_allowed():
    assert shared_length([3, 8, 10], 0.8) == 8
    assert shared_length([3, 9, 10], 0.8) == 3
    assert shared_length([10], 0.8) == 0


def test_every_kind_of_paragraph_is_stored_as_in_format_1():
    kinds = ["", "head", "item", "table", "note", "quote", "caption", "pre", "code"]
    document = Document(paragraphs=[Paragraph("a", kind) for kind in kinds])
    packed = pack(document)
    assert packed.digest == "063c2984ea0ae5dcca9dd40eeb77eb0b"
    assert unpack(packed.data) == document
