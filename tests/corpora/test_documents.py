import io
import zipfile

import pytest

from corpusmith.core.document import Page
from corpusmith.core.reasons import UNREADABLE
from corpusmith.corpora.extractors import zip_package as packages
from corpusmith.corpora.extractors.dispatch import DOCX, PDF, extract_document


@pytest.fixture
def extracted(read_shared):
    def run(name):
        (found,) = read_shared(f"data/formats/{name}")
        return extract_document(found.content).document

    return run


def docx(body):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as package:
        package.writestr("word/document.xml", f"<document>{body}</document>")
    return Page(data.getvalue(), DOCX, fields={"id": "a"})


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("docx/track_changes_insertion.docx", "This is a text with two exciting insertions."),
        ("docx/notes.docx", "A footnote\nTest footnote. Test endnote.\nMy note.\nThis is an end"),
        ("docx/unicode.docx", "Hello, 世界. This costs €10."),
        ("odt/footnote.odt", "Some text with a footnote.\nFootnote text"),
        ("epub/wasteland.epub", "The Waste Land\nT.S. Eliot\n"),
    ],
)
def test_a_document_gives_its_text(extracted, name, expected):
    assert extracted(name).text.startswith(expected)


def test_docx_has_no_deleted_text_and_a_line_for_each_table_row():
    page = docx(
        "<p><t>a</t><del><t>x</t></del><tab/><instrText>PAGE</instrText><t>b</t></p>"
        "<tr><tc><p><t>1</t></p></tc><tc><p><t>2</t></p></tc></tr>"
    )
    paragraphs = extract_document(page).document.paragraphs
    assert [(each.kind, each.text) for each in paragraphs] == [("", "a b"), ("table", "1 2")]


def test_a_pdf_in_two_columns_gives_whole_paragraphs(extracted):
    paragraphs = extracted("pdf/multicolumn.pdf").paragraphs
    texts = [each.text.replace("-\n", "").replace("\n", " ") for each in paragraphs]
    assert (paragraphs[0].kind, texts[0]) == ("head", "Two-Column Document with Lorem Ipsum")
    assert texts[5].startswith("Lorem ipsum dolor sit amet, consectetuer adipiscing elit.")
    assert texts[5].endswith("orci dignissim rutrum.")
    assert "Austria 8.9 83,879 Vienna German" in texts


@pytest.mark.parametrize(
    ("page", "message"),
    [
        (lambda: Page(b"%PDF-1.4 cut", PDF, fields={"id": "a"}), "a.pdf: is a damaged PDF."),
        (lambda: docx("<p>"), "a.docx, word/document.xml, line 1: is not well-formed"),
        (lambda: docx(" " * (2 << 20)), "a.docx: it unpacks to over 200 times its size."),
    ],
)
def test_a_broken_document_is_a_drop_that_names_it(monkeypatch, page, message):
    monkeypatch.setattr(packages, "FREE_BYTES", 0)
    (drop,) = extract_document(page()).drops
    assert drop.reason == UNREADABLE
    assert drop.detail.startswith(message)
