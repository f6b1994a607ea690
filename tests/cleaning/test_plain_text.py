import textwrap

import pytest

from corpusmith.cleaning.extraction.hyphenation import LineJoiner
from corpusmith.cleaning.extraction.plain_text import is_number_run, structure_text

RECORD = """\
ANNUAL REPORT

1. The harvest

The harvest was late this year, because the rain that had been ex-
pected in April did not come until the middle of June, and the well-
known wells of the upper valley had run dry by then.
    Prices rose at once. The figures below were collected at the market
by the well-known method of asking every seller.

Crop        2019    2020
Barley      12.5    14.0
Wheat       20.1    26.3

Advice
------
* Sow early.
* Dig deeper wells.
"""


def shown(text):
    return [(paragraph.kind, paragraph.text) for paragraph in structure_text(text)]


def test_a_typed_report_gets_its_headings_paragraphs_table_and_list():
    assert shown(RECORD) == [
        ("head", "ANNUAL REPORT"),
        ("head", "1. The harvest"),
        (
            "",
            "The harvest was late this year, because the rain that had been expected in April did "
            "not come until the middle of June, and the well-known wells of the upper valley had "
            "run dry by then.",
        ),
        (
            "",
            "Prices rose at once. The figures below were collected at the market by the well-known "
            "method of asking every seller.",
        ),
        ("table", "Crop 2019 2020"),
        ("table", "Barley 12.5 14.0"),
        ("table", "Wheat 20.1 26.3"),
        ("head", "Advice"),
        ("item", "* Sow early."),
        ("item", "* Dig deeper wells."),
    ]


@pytest.mark.parametrize("code", ["tur", "amh", "sme", "cri"])
def test_a_sentence_a_line_is_not_taken_for_wrapped_lines(running, code):
    lines = running(code)[:600]
    assert [text for _, text in shown("\n".join(lines))] == [line.strip() for line in lines]


@pytest.mark.parametrize("code", ["tur", "amh", "isl"])
@pytest.mark.parametrize(("width", "line_end"), [(45, "\n"), (78, "\r\n"), (70, "\n\n")])
def test_wrapped_paragraphs_are_joined_again(running, code, width, line_end):
    lines = running(code)
    wanted = [" ".join(" ".join(lines[start : start + 4]).split()) for start in range(0, 200, 4)]
    wrapped = [line_end.join(textwrap.wrap(text, width, break_on_hyphens=False)) for text in wanted]
    found = {text for _, text in shown((line_end * 2).join(wrapped))}
    assert len(found & set(wanted)) >= 47


def test_verses_stay_lines_and_are_no_headings():
    poem = [
        "The river runs beneath the hill",
        "And turns the wheel beside the mill",
        "The miller sleeps the whole day long",
        "And never hears the water's song",
        "Until the evening bell has rung.",
    ]
    assert shown("\n".join(poem)) == [("", line) for line in poem]


@pytest.mark.parametrize(
    ("lines", "elsewhere", "expected"),
    [
        (["ríkis-", "stjórnin"], "", "ríkisstjórnin"),
        (["Norður-", "Írland"], "", "Norður-Írland"),
        (["EU-", "tagság"], "", "EU-tagság"),
        (["an t-", "uisce"], "", "an t-uisce"),
        (["COVID-", "19"], "", "COVID-19"),
        (["tlêxi-", "tlêxi"], "", "tlêxi-tlêxi"),
        (["co-", "operate"], "we co-operate", "co-operate"),
        (["co-", "operate"], "we cooperate", "cooperate"),
        (["mennta-", "og menningarmál"], "inn- og útflutningur", "mennta- og menningarmál"),
        (["Mc\xad", "Donald"], "", "McDonald"),
        (["a dash -", "stays"], "", "a dash - stays"),
    ],
)
def test_broken_words_are_mended_and_real_hyphens_stay(lines, elsewhere, expected):
    assert LineJoiner("\n".join([*lines, elsewhere])).join(lines) == expected


def test_measurements_are_set_apart_from_sentences_with_numbers():
    assert is_number_run("V.: 0,63 +0,75 Dsph -1,00Dcyl 180° = 0,8")
    assert is_number_run("12 14 15,5 19 22")
    assert not is_number_run("Kontroll 2010. jún. 09.-n délelőtt, naponta 5x1 szemcsepp.")
    assert not is_number_run("In 1990, 12 of 300 died.")


@pytest.mark.parametrize(
    "line",
    [
        "||Îb ge |gui khoeba ra mû.",
        "Khoe||nâ ge ||khā||khā.",
        "राम घर गया | वह आया | फिर सो गया",
        "rāmo vanaṃ gacchati | sītā ca | 12 ||",
    ],
)
def test_bars_that_are_typed_for_clicks_or_dandas_stay(line):
    assert [(each.text, each.kind) for each in structure_text(line)] == [(line, "")]


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("|gui\tone\t1", "|gui one 1"),
        ("| नाम | गाँव | उम्र |", "नाम गाँव उम्र"),
        ("|oats|rye|barley|", "oats rye barley"),
        ("oats | rye | barley", "oats rye barley"),
    ],
)
def test_a_row_loses_only_the_bars_between_its_columns(line, text):
    assert [(each.text, each.kind) for each in structure_text(line)] == [(text, "table")]
