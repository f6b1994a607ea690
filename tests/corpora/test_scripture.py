"""Bibles in USFM and USX."""

import pytest

from corpusmith.core.language import Language
from corpusmith.text.tokens.columns import tokenise_document
from corpusmith.text.tokens.tokeniser import Tokeniser

USFM = r"""\id MRK A test
\h Marc
\mt1 Marc
\c 1
\s Pennawd
\r (Mth 3:1)
\p
\v 1 Daeth y bobl,\f + \fr 1:1 \ft Neu \fq pawb\f* a
\p gwrando. \v 2-3 \wj Dewch, \+w blant|strong="G3101"\+w*\wj* \qt-s |who="x"\*ato.\qt-e\*
\q1 Un
\q2 dau.
\c 2
\s Eto
\v 1 \va 2\va* Diwedd.
"""
USX = """<usx version="3.0"><book code="MRK" style="id">A test</book><para style="h">Marc</para>
<para style="mt1">Marc</para><chapter number="1" style="c"/><para style="s">Pennawd</para>
<para style="r">(Mth 3:1)</para><para style="p"><verse number="1" style="v"/>Daeth y bobl,<note
caller="+" style="f"><char style="fr">1:1 </char><char style="ft">Neu </char><char
style="fq">pawb</char></note> a</para><para style="p">gwrando. <verse eid="MRK 1:1"/><verse
number="2-3"/><char style="wj">Dewch, <char style="w" strong="G3101">blant</char></char> <ms
style="qt-s"/>ato.</para><para style="q1">Un</para><para style="q2">dau.<verse eid="x"/></para>
<chapter eid="MRK 1"/><chapter number="2"/><para style="s">Eto</para><para style="p"><verse
number="1" altnumber="2"/>Diwedd.</para></usx>"""


def tokenised(document):
    return tokenise_document(document, Tokeniser(Language("und")))


def verses(document):
    spans = document.spans["verse"]
    return [(span.attributes["ref"], document.text_between(span.start, span.end)) for span in spans]


@pytest.mark.parametrize("content", [USFM, USX, USFM.replace("\n", "\r\n").encode("utf-16")])
def test_a_book_has_chapters_verses_and_notes(read_one, content):
    book = tokenised(read_one(content))
    assert book.fields == {"id": "MRK", "book": "MRK", "title": "Marc"}
    assert verses(book) == [
        ("MRK 1:1", "Daeth y bobl, a gwrando."),
        ("MRK 1:2-3", "Dewch, blant ato. Un dau."),
        ("MRK 2:1", "Diwedd."),
    ]
    assert [span.attributes["n"] for span in book.spans["chapter"]] == ["1", "2"]
    assert [(span.start, span.end) for span in book.spans["book"]] == [(0, len(book.words))]
    assert [span.attributes["desc"] for span in book.spans["note"]] == ["(Mth 3:1)", "Neu pawb"]
    assert book.words[:3] == ["Marc", "Pennawd", "Daeth"]


def test_front_matter_with_no_chapter_or_title_is_usfm(read_one):
    assert (
        read_one('\\id FRT\n\\periph Preface|id="preface"\n\\p Dear reader').text == "Dear reader"
    )


def test_a_footnote_with_no_end_stops_at_the_next_verse(read_one):
    book = tokenised(read_one("\\id GEN\n\\c 1\n\\v 1 Un\\f + \\ft nodyn\n\\v 2 Dau"))
    assert verses(book) == [("GEN 1:1", "Un"), ("GEN 1:2", "Dau")]


def test_each_book_of_a_file_is_a_text(read):
    texts = read(USFM + USFM.replace("MRK", "LUK"))
    assert [text.content.fields["id"] for text in texts] == ["MRK", "LUK"]


def test_the_first_letter_of_john_has_its_105_verses(read_shared):
    (text,) = read_shared("data/fieldwork/usfm/631JNengWEB14.SFM")
    book = tokenised(text.content)
    assert len(verses(book)) == 105
    assert not {"\\", "|", "*"} & set(book.words)


@pytest.mark.parametrize(
    ("note", "words"),
    [
        (r"\f + \fr 1:1 neu hyn \ft yma\f*", "neu hyn yma"),
        (r"\x - \xo 1:2 1 Sam 3:1\x*", "1 Sam 3:1"),
        (r"\f heb alwr\f*", "heb alwr"),
        (r"\f +gair\f*", "gair"),
        (r"\f 12 \fr 1:1, 2 \ft gair\f*", "gair"),
        (r"\f a \fr 1:1b \ft gair\f*", "gair"),
    ],
)
def test_a_malformed_note_keeps_its_words(read_one, note, words):
    book = tokenised(read_one(f"\\id GEN\n\\c 1\n\\v 1 Un{note} dau"))
    assert [span.attributes["desc"] for span in book.spans["note"]] == [words]
    assert verses(book) == [("GEN 1:1", "Un dau")]


def test_a_book_with_no_text_is_named(read):
    notes = []
    texts = read(USFM + "\\id GEN\n\\c 1\n\\v 1\n", note=lambda _, note: notes.append(note))
    assert (len(texts), notes) == (1, ["the book GEN has no text, and is left out."])
