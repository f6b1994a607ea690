"""RTF, doc, MHTML, what a docx embeds, and what documents lose."""

import io
import subprocess
import zipfile

import pytest

from corpusmith.core.document import Page
from corpusmith.corpora.extractors import doc
from corpusmith.corpora.extractors.dispatch import DOCX, EPUB, ODT, RTF, extract_document

MHTML = (
    b'MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n boundary="B"\r\n\r\n--B\r\n'
    b"Content-Type: text/html; charset=iso-8859-1\r\nContent-Location: http://a.example/b\r\n"
    b"Content-Transfer-Encoding: quoted-printable\r\n\r\n<p>S=F3l=\r\nin</p>\r\n--B--\r\n"
)


def rtf(body):
    fonts = r"{\fonttbl{\f0 Times;}{\f1\fcharset204 Arial;}{\f2\fcharset128 Mincho;}}"
    return extract_document(Page(rf"{{\rtf1\ansicpg1254\deff0{fonts}{body}}}".encode(), RTF))


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def docx(body, name="c", chunk=b""):
    relations = {"word/_rels/document.xml.rels": f'<R><R Id="c" Target="/{name}"/></R>'}
    return zipped({"word/document.xml": f"<document>{body}</document>", name: chunk, **relations})


def kept_and_removed(data, media_type):
    outcome = extract_document(Page(data, media_type))
    return outcome.document.text, [(it.reason, it.paragraph) for it in outcome.removed]


@pytest.mark.parametrize(
    ("body", "text"),
    [
        (r"da\'f0 {\f1\'e4\'e0} {\f2\'93\'fa\'96\{} \'fe", "dağ да 日本 ş"),
        (r"\u1202\'3f{\uc2\u1207 ab}\uc0\u-10238\u-8960 x", "Ҳҷ\U00010900x"),
        (r"a{\*\new{\title b}}{\pict\bin2 }}}{\field{\*\fldinst URL}{\fldrslt c}}", "ac"),
        (r"{\b0\*\cs7\f0 Rain} falls", "Rain falls"),
        (r"{\upr{?}{\*\ud{\u601?}}}l", "əl"),
        (r"One{\footnote\pard\chftn  A note.} two.\par Three", "One two.\nA note.\nThree"),
        (r"\intbl a\cell b\cell\row\pard c", "a b\nc"),
        (r"\pard\dropcapli3 W\par\pard ords", "Words"),
    ],
)
def test_rtf_gives_its_text(body, text):
    assert rtf(body).document.text == text


def test_rtf_has_fields_and_headings_and_records_what_is_left_out():
    outcome = rtf(
        r"{\stylesheet{\s1 heading 1;}}{\info{\title Rain}}{\header Page}"
        r"\s1 Top\par\pard It {\deleted never }rains{\v secret}."
    )
    assert outcome.document.fields == {"title": "Rain"}
    found = [(each.kind, each.text) for each in outcome.document.paragraphs]
    assert found == [("head", "Top"), ("", "It rains.")]
    assert {(drop.reason, drop.paragraph) for drop in outcome.removed} == {
        ("header or footer", "Page"),
        ("tracked deletion", "never"),
        ("hidden", "secret"),
    }


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig"])
def test_rtf_that_an_editor_saved_as_unicode_is_read(read_one, encoding):
    page = read_one(r"{\rtf1 S\'f3lin Ҳ 𐤀}".encode(encoding))
    assert extract_document(page).document.text == "Sólin Ҳ 𐤀"


def test_rtf_that_is_cut_short_is_broken(read_one):
    assert "cut short" in extract_document(read_one(r"{\rtf1 Some wo")).drops[0].detail


@pytest.mark.parametrize("line_end", [b"\r\n", b"\r", b"  \n"])
def test_mhtml_is_the_page_with_its_address(read_one, line_end):
    page = read_one(MHTML.replace(b"\r\n", line_end))
    assert page.data.decode(page.charset) == "<p>Sólin</p>"
    assert page.fields["url"] == "http://a.example/b"


@pytest.mark.parametrize(
    ("name", "chunk"),
    [
        ("c.html", "<p>Sólin</p>".encode()),
        ("c.mht", MHTML),
        ("c.rtf", rb"{\rtf1 S\'f3lin}"),
        ("c.txt", "Sólin".encode("utf-16")),
        ("c.docx", docx("<p><t>Sólin</t></p>")),
    ],
    ids=range(5),
)
def test_an_embedded_file_is_read_in_its_place(name, chunk):
    data = docx('<p><t>a</t></p><altChunk id="c"/><p><t>b</t></p>', name, chunk)
    assert extract_document(Page(data, DOCX)).document.text == "a\nSólin\nb"


def test_a_drop_cap_joins_its_word_and_a_deletion_is_recorded():
    body = (
        '<p><framePr dropCap="drop"/><t>R</t></p><p><t>ain</t><del><delText>s</delText></del></p>'
    )
    outcome = extract_document(Page(docx(body), DOCX))
    assert (outcome.document.text, outcome.removed[0].paragraph) == ("Rain", "s")


def test_doc_goes_through_libreoffice(tool, tmp_path, read_one):
    (tmp_path / "a.rtf").write_text(r"{\rtf1 S\'f3lin \u1202?.\par Two.}")
    profile = f"-env:UserInstallation={tmp_path.as_uri()}/profile"
    command = [tool("soffice"), profile, "--headless", "--convert-to", "doc", "a.rtf"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    page = read_one((tmp_path / "a.doc").read_bytes())
    assert extract_document(page).document.text == "Sólin Ҳ.\nTwo."


def test_without_libreoffice_doc_is_refused_with_advice(read_one, monkeypatch):
    monkeypatch.setattr(doc, "find_program", lambda *_names: None)
    drop = read_one(b"\xd0\xcf\x11\xe0" + "WordDocument\0".encode("utf-16-le"))
    assert "needs LibreOffice" in drop.detail


def test_hidden_text_in_docx_is_recorded_and_not_read():
    styles = '<styles><style styleId="Key"><rPr><vanish/></rPr></style></styles>'
    body = """<p><pPr><rPr><vanish/></rPr></pPr><r><t>a</t></r><r><rPr><vanish/></rPr><t>x</t></r>
        <r><rPr><rStyle val="Key"/></rPr><t>y</t></r>
        <r><rPr><rPrChange><rPr><vanish/></rPr></rPrChange></rPr><t>b</t></r></p>
        <p><pPr><pStyle val="Key"/></pPr><r><t>z</t></r><r><rPr><vanish val="0"/></rPr><t>c</t></r>
        </p><p><r><t>d</t></r></p>"""
    found = kept_and_removed(docx(body, "word/styles.xml", styles), DOCX)
    assert found == ("ab\nc\nd", [("hidden", "x"), ("hidden", "y"), ("hidden", "z")])


def test_headers_and_hidden_text_in_odt_are_recorded_and_not_read():
    hiding = '<style name="{}"><text-properties display="none"/></style>'
    styles = f"<s>{hiding.format('Key')}{hiding.format('T1')}<header><p>Annals</p></header></s>"
    content = """<c><style name="T1"/><style name="T2" parent-style-name="Key"/>
        <p>a<span style-name="T2">x</span><span style-name="T1">b</span></p></c>"""
    found = kept_and_removed(zipped({"styles.xml": styles, "content.xml": content}), ODT)
    assert found == ("ab", [("header or footer", "Annals"), ("hidden", "x")])


def test_an_epubs_navigation_and_unread_files_are_recorded():
    book = """<b><item id="n" href="n" properties="nav"/><item id="c" href="c"/>
        <item id="s" href="s.svg" media-type="image/svg+xml"/>
        <itemref idref="n"/><itemref idref="c"/><itemref idref="s"/></b>"""
    container = {"META-INF/container.xml": '<c><rootfile full-path="b"/></c>'}
    data = zipped({**container, "b": book, "n": "<li>One</li>", "c": "<p>Rain</p>"})
    assert kept_and_removed(data, EPUB) == ("Rain", [("table of contents", "One")])
    assert [drop.paragraph for drop in extract_document(Page(data, EPUB)).drops] == ["s.svg"]


@pytest.mark.parametrize(
    ("body", "text"),
    [
        (r"{*\generator Writer;}Esta'e7'e3o de 'e1gua", "Estação de água"),
        (r"M'e9dia, p'e3o e ma'e7'e3", "Média, pão e maçã"),
        (r"{*\generator Writer;}L'eau d'abord, en '98", "L'eau d'abord, en '98"),
        (r"Press 'a1', 'b2' or 'c3' in the caf\'e9", "Press 'a1', 'b2' or 'c3' in the café"),
        (r"Press 'a1', 'b2' or 'c3'.", "Press 'a1', 'b2' or 'c3'."),
    ],
)
def test_rtf_escapes_that_lost_their_backslash_are_letters(body, text):
    assert rtf(body).document.text == text
