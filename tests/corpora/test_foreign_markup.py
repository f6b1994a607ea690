"""Markup without a reader is refused by name, and prose never is."""

import base64

import pytest

from corpusmith.core.document import Page

CODE = "import os\n\ndef main(path):\n    names = os.listdir(path)\n    print(names)\n    x = []\n"


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("% draft\n\\documentclass[a4]{book}\nWords.", "LaTeX"),
        ("%!PS-Adobe-3.0\n/a 1 def", "PostScript"),
        ("[Script Info]\nTitle: A", "ASS/SSA"),
        ("{1}{25}Hello\n{30}{50}Go", "MicroDVD"),
        ("\\lx mti\n\\ge tree\n\n\\lx maji\n\\ge water", "Toolbox"),
        ("From: a@example.org\nTo: b@example.org\nMessage-ID: <1>\n\nWords.", "e-mail"),
        (base64.encodebytes(bytes(range(256)) * 3).decode(), "base64"),
        (CODE, "source code"),
        ("version https://example.org/spec/v1\noid sha256:78eb\nsize 96982\n", "a Git LFS pointer"),
        *((f"<{root.lower()}><a>Words.</a>", root) for root in ("LIFT", "OSIS")),
    ],
)
def test_markup_is_refused_by_name_whatever_the_file_is_called(read_one, content, name):
    drop = read_one(content, name="a.txt")
    assert drop.reason == "unsupported format"
    assert drop.detail.startswith(f"It is {name}")


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("Ala ma kota (czarnego);\nkot ma Alę;\nimport rośnie.\n", "corpus.pl"),
        ("From: The Dean\nTo: All staff\nSubject: Leave\n\nThe office is shut.", "memo"),
        ("Start the file with\n\\documentclass{book}\nand then write.", "a.txt"),
        ("Here is a program.\n" * 9 + CODE, "a.txt"),
        ("mti = tree\nmaji = water\nmoto = fire\njua = sun\nmbwa = dog\n", "a.txt"),
        ("10:30:00 -> The meeting opens.\n10:45:00 -> Tea.", "a.txt"),
        ("The clock ran\n00:00:01,000 --> 00:00:02,000\nand stopped.", "a.txt"),
    ],
)
def test_prose_that_resembles_or_quotes_markup_is_read(read_one, content, name):
    assert isinstance(read_one(content, name=name), Page)


def test_xml_of_which_nothing_can_be_recovered_is_broken(read_one):
    drop = read_one('<?xml version="1.0"?>\n<<a>Words.', name="a.xml")
    assert drop.reason == "unreadable"
    assert "line 2: is not well-formed" in drop.detail
