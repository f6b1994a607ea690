import pytest

from corpusmith.core.document import Document, Mark, Paragraph, Region, Span
from corpusmith.core.language import Language
from corpusmith.text.tokens.columns import tokenise_document
from corpusmith.text.tokens.tokeniser import Tokeniser

TOKENISER = Tokeniser(Language("und"))


def tokenised(*paragraphs):
    return tokenise_document(Document(paragraphs=paragraphs), TOKENISER)


def test_regions_paragraphs_and_sentences_become_spans():
    part, first, second = Region("div", 1, {"type": "part"}), Region("u", 1), Region("u", 2)
    document = tokenised(
        Paragraph("Title", "head"),
        Paragraph("One. Two", within=(part, first)),
        Paragraph("Three", within=(part, first)),
        Paragraph("Four", within=(part, second)),
    )
    assert list(document.spans) == ["div", "u", "p", "s"]
    assert document.spans["div"] == [Span(1, 6, {"type": "part"})]
    assert document.spans["u"] == [Span(1, 5), Span(5, 6)]
    assert document.spans["p"] == [Span(0, 1, {"type": "head"}), Span(1, 4), Span(4, 5), Span(5, 6)]
    assert list(document.sentences()) == [(0, 1), (1, 3), (3, 4), (4, 5), (5, 6)]
    assert document.text == "Title\nOne. Two\nThree\nFour"
    assert "orig" not in document.columns


def test_marks_cut_tokens_and_a_fragment_stays_whole():
    marks = (Mark("fragment", 0, 4), Mark("pause", 5, 5, {"dur": "1"}), Mark("overlap", 8, 10))
    document = tokenised(Paragraph("tha- thanks.", marks=marks))
    assert document.words == ["tha-", "tha", "nk", "s", "."]
    assert document.text == "tha- thanks."
    assert document.spans["pause"] == [Span(1, 1, {"dur": "1"})]
    assert document.spans["overlap"] == [Span(2, 3)]


def test_a_turn_of_only_a_laugh_keeps_its_spans():
    laugh = Paragraph("", within=(Region("u", 2),), marks=(Mark("vocal", 0, 0),))
    document = tokenised(Paragraph("Yes", within=(Region("u", 1),)), laugh)
    assert document.spans["u"] == [Span(0, 1), Span(1, 1)]
    assert document.spans["vocal"] == [Span(1, 1)]


@pytest.mark.parametrize(
    ("text", "orig", "aligned"),
    [
        ("Salom, dunyo!", "Салом, дунё!", ["Салом", ",", "дунё", "!"]),
        ("sew hulu new.", "ሰው፡ሁሉ፡ነው።", ["ሰው", "ሁሉ", "ነው", "."]),
        ("ê sa punda ke", "ê sa pu nda ke", ["ê", "sa", "pu nda", "ke"]),
        ("non na ka be", "non naka be", ["non", "naka", "naka", "be"]),
    ],
)
def test_the_original_spelling_is_aligned_to_tokens(text, orig, aligned):
    document = tokenised(Paragraph("Same"), Paragraph(text, orig=orig))
    assert document.columns["orig"] == ["Same", *aligned]
