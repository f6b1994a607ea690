"""Words, reading order and drops of PDFs. The sentences are model-written."""

import io
import json
from pathlib import Path

import pypdfium2
import pytest

from corpusmith import Corpus
from corpusmith.core.document import Page
from corpusmith.corpora.extractors.dispatch import PDF
from corpusmith.corpora.extractors.pdf.ocr import Ocr
from corpusmith.corpora.service.extraction import Extraction
from corpusmith.storage.workspace import Workspace
from tests.corpora.pdf_writing import Shown, write_pdf

PROSE = "The ferry leaves the island at seven each morning."
NO_MODEL = Ocr("qaa")


def extract(data, ocr=NO_MODEL):
    return Extraction(False, "", ocr=ocr)(Page(data, PDF))


def text_of(*shown, **options):
    return extract(write_pdf(shown, **options)).document.text


def dropped(outcome):
    return [(drop.reason, drop.paragraph) for drop in outcome.drops]


def column(lines, x=50, y=100, size=10):
    return [Shown(line, x, y + 12 * number, size) for number, line in enumerate(lines)]


@pytest.mark.parametrize(
    ("glyphs", "expected"),
    [
        ("םלוע םולש", "שלום עולם"),
        (".ירפסב 1948 תנשב Linux בתכנ", "נכתב Linux בשנת 1948 בספרי."),
        (["م", "لا", "س"], "سلام"),
        (["م", "ال", "س"], "سلام"),
        ("\ufee1\ufefc\ufeb3", "سلام"),
        ("باتــك", "كتاب"),
        ("בוט (דואמ) רפס", "ספר (מאוד) טוב"),
        ("בוט )דואמ( רפס", "ספר (מאוד) טוב"),
        ("لاس ۱۴۰۲ رد", "در ۱۴۰۲ سال"),
    ],
)
def test_right_to_left_lines_are_read_from_the_right(glyphs, expected):
    assert text_of(Shown(glyphs)) == expected


def test_two_lines_that_are_level_with_a_third_are_not_mixed():
    beside = Shown("A large title", 50, 104, 20)
    text = text_of(
        beside, *(Shown(line, 400, y) for line, y in [("one cell", 100), ("of two", 109)])
    )
    assert text.split() == ["A", "large", "title", "one", "cell", "of", "two"]


def test_spaces_that_justification_has_squeezed_still_part_words():
    shown, x = [], 50
    for number, word in enumerate(PROSE.split()):
        shown.append(Shown(word, x))
        x += 5 * len(word) + (1.8 if number % 3 else 1.2)
    assert text_of(*shown) == PROSE


def test_what_stands_before_the_header_is_passed_over(read_one):
    header, _, rest = write_pdf([Shown(PROSE)]).partition(b"\n")
    page = read_one(b"A printer driver 1.0\n" + header + b"\n%\xc7\xec\x8f\xa2\n" + rest, "a.pdf")
    assert extract(page.data).document.text == PROSE


def test_a_space_that_takes_no_room_is_a_non_joiner():
    assert text_of(Shown("مور"), Shown(" ", 65), Shown("یم", 65)) == "می\u200cروم"


def test_nameless_strokes_that_justify_arabic_are_no_loss():
    strokes = [Shown([None], x, size=6) for x in (65, 67)]
    assert text_of(Shown("بات"), *strokes, Shown("ك", 70)) == "كتاب"


def test_vowel_points_stay_on_their_letters():
    assert text_of(Shown("\u064eب\u064eت\u064eك"), no_width="\u064e") == "كَتَبَ"


def test_actual_text_replaces_its_glyphs():
    assert text_of(Shown([None, "क"], actual="कि"), Shown("ताब", 60)) == "किताब"


@pytest.mark.parametrize(
    ("glyphs", "expected"),
    [("िकताब िस्थित", "किताब स्थिति"), ("ெகாடு", "கொடு"), (["េ", "្រ", "ប"], "ប្រេ")],
)
def test_vowel_signs_drawn_on_the_left_follow_their_consonants(glyphs, expected):
    assert text_of(Shown(glyphs)) == expected


def test_a_reph_goes_before_its_syllable():
    assert text_of(Shown(["ध", "म", "र्"]), no_width=["र्"]) == "धर्म"


def test_loose_accents_join_the_letters_under_them():
    parts = [Shown("s"), Shown("´", 55), Shown("ıl", 55), Shown("e", 65), Shown(".", 65, 102)]
    assert text_of(*parts, Shown(" d´or", 70)) == "sílẹ d´or"


def test_bold_type_made_by_overprinting_is_read_once():
    assert text_of(Shown("Hall"), Shown("Hall", 50.3)) == "Hall"


def test_a_drop_capital_opens_its_paragraph():
    lines = column(["nce there was a", "ferry here."], x=65)
    assert text_of(Shown("O", 50, 112, 30), *lines) == "Once there was a ferry here."


def test_a_page_on_its_side_is_read():
    lines = [Shown(text, x, 400, turn="0 1 -1 0") for text, x in [("up the", 50), ("page", 62)]]
    assert text_of(*lines) == "up the page"


def test_columns_drawn_row_by_row_are_read_one_after_the_other():
    first = ["the boats go out before", "dawn and they come back", "when the tide turns and"]
    second = ["the women wait with big", "baskets on the long pier", "until the catch is sold."]
    rows = [each for pair in zip(column(first), column(second, 180), strict=True) for each in pair]
    title = Shown("A day at the harbour of the island", y=70, size=14)
    assert text_of(*rows, title) == f"{title.glyphs}\n{' '.join(first + second)}"


def test_right_to_left_columns_start_on_the_right():
    first, second = ["אאאא בבבב גגגג דדדד הההה"] * 3, ["וווו זזזז חחחח טטטט יייי"] * 3
    shown = column([line[::-1] for line in second]) + column([line[::-1] for line in first], 190)
    assert text_of(*shown).split() == " ".join(first + second).split()


def test_a_table_is_read_by_rows():
    rows = [("Oban", "12", "340"), ("Mull", "7", "95"), ("Iona", "3", "41")]
    cells = [
        Shown(cell, 50 + 90 * across, 100 + 12 * down)
        for down, row in enumerate(rows)
        for across, cell in enumerate(row)
    ]
    assert text_of(*cells).splitlines() == [" ".join(row) for row in rows]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["ภาษาไทยไม่เว้น", "วรรคระหว่างคำ"], "ภาษาไทยไม่เว้นวรรคระหว่างคำ"),
        (["ሰው፡ሁሉ፡", "እኩል፡ነው።"], "ሰው፡ሁሉ፡እኩል፡ነው።"),
        (
            ["학교에 가고 학", "교에 오고 학교에", "가고 있다"],
            "학교에 가고 학교에 오고 학교에 가고 있다",
        ),
    ],
)
def test_a_line_break_is_not_always_a_space(lines, expected):
    assert text_of(*column(lines)) == expected


def test_a_footnote_leaves_its_sentence_whole():
    body = [Shown("The ferry"), Shown("1", 95, 96, 7), Shown(" leaves the island at", 98.5)]
    note = [Shown("1", 50, 697, 6), Shown("Built in Leith.", 53, 700, 8)]
    outcome = extract(write_pdf([*body, *note], [Shown("seven each morning.")]))
    paragraphs = [(each.kind, each.text) for each in outcome.document.paragraphs]
    assert paragraphs == [("", PROSE), ("note", "1 Built in Leith.")]
    assert dropped(outcome) == [("footnote mark", "¹")]


def test_an_exponent_is_no_footnote_mark():
    assert text_of(Shown("about 40 km"), Shown("2", 105, 96, 7)) == "about 40 km²"


def test_running_heads_and_watermarks_are_recorded():
    heads = ["Boats 11", "12 Piers", "Tides 13"]
    bodies = ["Boats are tarred in May.", "Piers are mended in June.", "Tides run high in autumn."]
    pages = [[Shown(head, y=40), Shown(body)] for head, body in zip(heads, bodies, strict=True)]
    pages[0].append(Shown("DRAFT", 200, 400, turn=".7 .7 -.7 .7"))
    outcome = extract(write_pdf(*pages))
    assert outcome.document.text.split() == " ".join(bodies).split()
    assert dropped(outcome) == [
        ("watermark or slanted text", "DRAFT"),
        *(("page header or number", head) for head in heads),
    ]


def test_syllables_clipped_from_the_next_page_are_not_text():
    ghost = [Shown("के", 65, 750), Shown("में", 95, 750)]
    outcome = extract(write_pdf([Shown(PROSE), *ghost], [Shown("घर के बाग में आम", y=60)]))
    assert dropped(outcome) == [("outside the page", "के में")]


@pytest.mark.parametrize(
    ("glyphs", "font"),
    [
        ([None] * 40, "Plain"),
        ("Hkkjr ,d fo'kky ns'k gS", "ABCDEF+KrutiDev010"),
        ("g]kfn Ps ;'Gb/ b]z xf] / oxfF w]/} efiff af]lnG5g\\ eg]/", "Plain"),
    ],
)
def test_a_text_layer_without_words_is_dropped_with_advice(glyphs, font):
    outcome = extract(write_pdf([Shown(glyphs)], font=font))
    assert outcome.document is None
    assert outcome.drops[0].reason == "illegible text layer"
    assert "tesseract-ocr-qaa" in outcome.drops[0].detail


def test_the_tag_of_a_font_subset_is_not_its_name():
    assert text_of(Shown(PROSE), font="LIMONA+Times") == PROSE


def test_a_few_lost_words_flag_the_text():
    outcome = extract(write_pdf(column([PROSE, [*"It is o", None, *"en late."], PROSE])))
    assert outcome.document.fields["text_source"] == "damaged text layer"
    assert "It is \ufffd late." in outcome.document.text
    assert dropped(outcome) == [("illegible text layer", "o\ufffden")]


def test_the_invisible_text_over_a_scan_is_marked_as_ocr():
    assert extract(write_pdf([Shown(PROSE, mode=3)])).document.fields["text_source"] == "OCR"


@pytest.fixture(scope="module")
def scan():
    """A picture of one line of text."""
    typed = b"""%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 320 40]/Contents 4 0 R
/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>> endobj
4 0 obj <</Length 80>> stream\nBT /F 12 Tf 10 15 Td (TEXT) Tj ET\nendstream endobj
trailer <</Root 1 0 R>>""".replace(b"TEXT", PROSE.encode())
    pdf = pypdfium2.PdfDocument.new()
    page, image = pdf.new_page(320, 40), pypdfium2.PdfImage.new(pdf)
    image.set_bitmap(pypdfium2.PdfDocument(typed)[0].render(scale=4))
    image.set_matrix(pypdfium2.PdfMatrix().scale(320, 40))
    page.insert_obj(image)
    page.gen_content()
    data = io.BytesIO()
    pdf.save(data)
    return data.getvalue()


def test_a_scan_is_read_by_tesseract(scan, tool):
    tool("tesseract")
    document = extract(scan, Ocr("en", 60)).document
    assert (document.text, document.fields["text_source"]) == (PROSE, "OCR")


def test_ocr_stops_when_the_time_is_up(scan, tool):
    tool("tesseract")
    (drop,) = extract(scan, Ocr("en", 1e-6)).drops
    assert drop.reason == "needs OCR"
    assert "cleaning.page_seconds" in drop.detail


def test_without_tesseract_a_scan_says_what_to_install(scan, monkeypatch):
    monkeypatch.setenv("PATH", "")
    (drop,) = extract(scan, Ocr("uz-Cyrl")).drops
    assert drop.reason == "needs OCR"
    assert "Install Tesseract" in drop.detail
    assert "tesseract-ocr-uzb-cyrl" in drop.detail


def test_installing_tesseract_makes_the_next_build_extract_again(tool, monkeypatch):
    tool("tesseract")
    installed = Ocr("en").fingerprint()
    monkeypatch.setenv("PATH", "")
    assert Ocr("en").fingerprint() != installed


def test_extract_names_the_pages_that_it_could_not_read(cli, tmp_path):
    file = tmp_path / "half.pdf"
    file.write_bytes(write_pdf([Shown(PROSE)], [Shown([None] * 40)]))
    result = cli("extract", file, "--lang", "qaa", "--workers", 0)
    assert json.loads(result.out)["text"] == PROSE
    assert "half.pdf: illegible text layer (page 2 has" in result.err


def test_what_chromium_prints_comes_back(tool):
    playwright = pytest.importorskip("playwright.sync_api")
    if not Path("/usr/share/fonts/truetype/noto/NotoSansDevanagari-Regular.ttf").exists():
        pytest.skip("needs the Noto fonts")
    pages = {
        "rtl": ["وصلت السفينة (الأولى) إلى الميناء عام 1952.", "بچه\u200cها به خانه می\u200cروند."],
        "ltr": ["किसान स्थिति पर चर्चा करेंगे।", "শ্রমিকেরা নৌকোয় ফিরেছে।", "Ọ̀rẹ́ mi ń bọ̀."],
    }
    with playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=tool("chromium")).new_page()
        for direction, lines in pages.items():
            page.set_content(f"<body dir={direction}><p>{'<p>'.join(lines)}")
            assert extract(page.pdf()).document.text.splitlines() == lines


def test_a_book_has_the_time_limit_for_each_hundred_pages(monkeypatch):
    renewals = []
    monkeypatch.setattr("corpusmith.workers.time_limit.renew", lambda: renewals.append(1))
    extract(write_pdf([Shown(PROSE)]))
    for_one_page = len(renewals)
    extract(write_pdf([Shown(PROSE)], *[[]] * 200))
    assert len(renewals) == 2 * for_one_page + 2


def test_more_time_extracts_nothing_again_but_retry_reads_the_scan(scan, tool, cli, tmp_path):
    tool("tesseract")
    assert Ocr("en", 60).fingerprint() == Ocr("en", 0).fingerprint()
    (tmp_path / "scan.pdf").write_bytes(scan)
    workspace = Workspace.create(tmp_path / "scans", "en")
    workspace.change_setting(("cleaning", "page_seconds"), 1e-6)
    cli("add", workspace.folder, tmp_path / "scan.pdf")
    assert Corpus(workspace.folder).build(workers=0).dropped == {"needs OCR": 1}
    workspace.change_setting(("cleaning", "page_seconds"), 0)
    assert Corpus(workspace.folder).build(workers=0, retry=True).dropped == {}


def test_lines_that_are_set_in_a_vertical_font_are_read_across():
    lines = ["The ferry leaves the island", "at seven each morning."]
    glyphs = [
        Shown(letter, 50 + 5 * place, 100 + 12 * row)
        for row, line in enumerate(lines)
        for place, letter in enumerate(line)
    ]
    assert text_of(*glyphs, encoding="Identity-V") == PROSE


def test_columns_that_are_drawn_a_glyph_at_a_time_are_read_downwards():
    glyphs = [
        Shown(letter, 300 - 15 * number, 100 + 10 * place)
        for number, line in enumerate(["船は毎朝七時に", "島を出ます。"])
        for place, letter in enumerate(line)
    ]
    assert text_of(*glyphs, encoding="Identity-V") == "船は毎朝七時に島を出ます。"
