from corpusmith.core.document import Document, Span
from corpusmith.corpora.excerpts import excerpt


def test_an_excerpt_keeps_only_what_lies_in_its_ranges():
    spans = {
        "p": [Span(0, 6)],
        "s": [Span(0, 2), Span(2, 4, {"en": "withheld"}), Span(4, 6)],
        "note": [Span(2, 2, {"desc": "withheld"}), Span(5, 5), Span(6, 6)],
    }
    whole = Document(columns={"word": [*"abcdef"]}, glued=[0, 1, 4], spans=spans)
    part = excerpt(whole, [(4, 6), (0, 2)])
    assert part.text == "ab ef"
    assert part.spans == {
        "p": [Span(0, 4)],
        "s": [Span(0, 2), Span(2, 4)],
        "note": [Span(3, 3), Span(4, 4)],
    }
