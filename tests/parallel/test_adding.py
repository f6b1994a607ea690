"""Files become texts with translations."""

import gzip
import random

import pytest

from corpusmith.core.errors import CorpusmithError, InputError, UsageError
from corpusmith.corpora.readers import stored_files
from corpusmith.corpora.translations import units
from corpusmith.parallel.lengths import are_in_step
from corpusmith.parallel.service import plain_files
from tests.parallel.bitext import PAIRS, add_pairs, built_pairs, empty_corpus, side_of, write

FEW = PAIRS[:3]


def tmx(*units):
    variants = (
        "".join(f'<tuv xml:lang="{code}"><seg>{text}</seg></tuv>' for code, text in unit.items())
        for unit in units
    )
    body = "".join(f"<tu>{each}</tu>" for each in variants)
    return [f'<tmx version="1.4"><header srclang="en-GB"/><body>{body}</body></tmx>']


def test_aligned_lines_stay_so_with_repeats_gaps_and_several_sentences(empty, tmp_path):
    lines = [FEW[0], ("Diolch. Nos da.", "Thanks, and good night."), FEW[0], ("OK", "OK")]
    add_pairs(
        empty, tmp_path, "a", [*lines[:2], ("Dim ond yma.", ""), ("", "Only here."), *lines[2:]]
    )
    assert built_pairs(empty) == lines
    assert len(empty.query("Dim ond yma")) == len(side_of(empty).query("Only here")) == 1


def test_empty_lines_that_only_one_file_has_do_not_count(empty, tmp_path):
    original = write(tmp_path / "a.cy", [f"{own}\r\n" for own, _ in FEW], "utf-16")
    empty.add(original, translations={"eng": write(tmp_path / "a.en", [other for _, other in FEW])})
    assert built_pairs(empty) == FEW


def test_running_text_is_aligned_by_sentence(empty, tmp_path):
    pairs = [
        (f"{own[:-1]} {n}{'0' * (n % 7)} gwaith.", f"{other[:-1]} {n}{'0' * (n % 7)} times.")
        for n, (own, other) in enumerate(PAIRS)
    ]
    original = write(tmp_path / "a.txt", [" ".join(own for own, _ in pairs)])
    kept = pairs[:20] + pairs[21:]
    empty.add(
        original, translations={"en": write(tmp_path / "b.txt", [other for _, other in kept])}
    )
    assert built_pairs(empty) == kept
    assert empty.translations.alignment(1, "en").method == "by sentence"


def test_lines_that_are_out_of_step_are_told_from_those_in_step():
    draw = random.Random(1)
    lengths = [draw.randint(10, 250) for _ in range(400)]
    other = [round(0.6 * length * draw.uniform(0.85, 1.15)) for length in lengths]
    assert are_in_step(lengths, other)
    assert not are_in_step(lengths, [*other[:200], *other[201:], 80])


def test_lines_of_unequal_number_cannot_be_forced(empty, tmp_path):
    original, other = write(tmp_path / "a.cy", ["Un.", "Dau."]), write(tmp_path / "a.en", ["One."])
    [error] = empty.add(original, translations={"en": other}, align="lines").errors
    assert "has 2 lines, and" in error


def test_a_file_that_changes_alone_is_no_longer_trusted_by_line(empty, tmp_path):
    add_pairs(empty, tmp_path, "a", FEW)
    add_pairs(
        empty,
        tmp_path,
        "a",
        [("Helo.", "Hallo."), *((own, "Ein Satz ist hier.") for own, _ in FEW)],
        "de",
    )
    empty.build(workers=0)
    methods = [empty.translations.alignment(1, code).method for code in ("de", "en")]
    assert methods[0] == "as given" != methods[1]


def test_long_files_are_cut_at_the_same_lines(empty, tmp_path, monkeypatch):
    for module in (units, plain_files):
        monkeypatch.setattr(module, "UNITS_IN_A_TEXT", 2)
    assert add_pairs(empty, tmp_path, "a", PAIRS[:5]).new == 3
    empty.add(write(tmp_path / "b.tmx", tmx(*({"en": b, "cy": a} for a, b in PAIRS[5:10]))))
    assert built_pairs(empty) == PAIRS[:10]


def test_running_text_stays_whole_up_to_its_own_limit(empty, tmp_path, monkeypatch):
    monkeypatch.setattr(stored_files, "BYTES_IN_A_TEXT", 100)
    monkeypatch.setattr(plain_files, "BYTES_IN_AN_ALIGNED_TEXT", 400)
    assert add_pairs(empty, tmp_path, "a", PAIRS[:10], align="sentences").new == 1
    [error] = add_pairs(empty, tmp_path, "b", PAIRS[10:30], align="sentences").errors
    assert "Divide both at the same places" in error
    assert built_pairs(empty) == PAIRS[:10]


@pytest.mark.parametrize("align", ["lines", "sentences"])
def test_a_long_file_that_is_added_again_alone_stays_as_it_was(empty, tmp_path, monkeypatch, align):
    monkeypatch.setattr(stored_files, "BYTES_IN_A_TEXT", 100)
    add_pairs(empty, tmp_path, "a", [*PAIRS[:5], ("", ""), *PAIRS[5:10]], align=align)
    reports = empty.add(tmp_path / "a.cy"), side_of(empty).add(tmp_path / "a.en")
    assert [(each.new, each.changed, each.unchanged) for each in reports] == [(0, 0, 1)] * 2
    assert built_pairs(empty) == PAIRS[:10]
    assert empty.add(write(tmp_path / "b.cy", [own for own, _ in PAIRS[10:20]])).new > 1


def test_folders_are_paired_by_name_and_leftovers_are_told(cli, empty, tmp_path):
    for name, other, pair in zip(
        ("x.cy.txt", "sub/01.txt"), ("x_English.txt", "sub/1.en"), FEW, strict=False
    ):
        write(tmp_path / "cy" / name, pair[:1])
        write(tmp_path / "en" / other, pair[1:])
    write(tmp_path / "cy/lone.txt", FEW[2][:1])
    write(tmp_path / "en/stray.txt", FEW[2][1:])
    said = cli("add", empty.path, tmp_path / "cy", "--translation", f"en={tmp_path / 'en'}").err
    assert "lone.txt: is added without a translation" in said
    assert "stray.txt: is left out" in said
    assert sorted(built_pairs(empty)) == sorted(FEW[:2])


def test_a_region_after_the_language_does_not_keep_files_apart(empty, tmp_path):
    names = ("a.cy.txt", "a.en-gb.txt"), ("us_cy.txt", "us_en_US.txt"), ("gb.cy", "gb.en-Latn.txt")
    for (name, other), pair in zip(names, FEW, strict=True):
        write(tmp_path / "cy" / name, pair[:1])
        write(tmp_path / "en" / other, pair[1:])
    empty.add(tmp_path / "cy", translations={"en": tmp_path / "en"})
    assert sorted(built_pairs(empty)) == sorted(FEW)


def test_a_notice_before_a_book_is_left_out_and_told(cli, empty, tmp_path):
    start = [r"\id MRK", r"\c 1", r"\p"]
    write(tmp_path / "cy/41.usfm", [*start, r"\v 1 Un."])
    write(tmp_path / "en/71.usfm", [*["You may copy this."] * 120, "", *start, r"\v 1 One."])
    said = cli("add", empty.path, tmp_path / "cy", "--translation", f"en={tmp_path / 'en'}").err
    assert r"71.usfm: what stands before its \id line" in said
    assert built_pairs(empty) == [("Un.", "One.")]
    assert len(side_of(empty).query("copy")) == 0


@pytest.mark.parametrize("tool", ["OmegaT", "Another"])
def test_codes_written_as_text_are_left_out_of_omegat_memories_only(empty, tmp_path, tool):
    coded = "<t0/>The <b1>d</b1>o<t2/>g<br3/>sleeps in <place>."
    [memory] = tmx({"en": coded.replace("<", "&lt;"), "cy": "Mae'r ci yn cysgu."})
    memory = memory.replace("<header", f'<header creationtool="{tool}"')
    empty.add(write(tmp_path / "a.tmx", [memory]))
    [(_, read)] = built_pairs(empty)
    assert read == ("The dog sleeps in <place>." if tool == "OmegaT" else coded)


def test_bibles_are_paired_by_book_and_verse(empty, tmp_path):
    write(
        tmp_path / "cy/41MRKcym.usfm",
        [
            r"\id MRK",
            r"\c 1",
            r"\s Pennawd",
            r"\p",
            r"\v 1 Un,",
            r"\v 2 dau.",
            r"\v 3 Tri.",
            r"\v 4 Pedwar.",
            r"\v 5 Pump.",
        ],
    )
    write(
        tmp_path / "en/71-mark.sfm",
        [r"\id MRK", r"\c 1", r"\p", r"\v 1 One,", r"\v 2-3 two and three.", r"\v 5 Five."],
    )
    empty.add(tmp_path / "cy", translations={"en": tmp_path / "en"})
    assert built_pairs(empty) == [
        ("Un,", "One,"),
        ("dau. Tri.", "two and three."),
        ("Pump.", "Five."),
    ]


def test_tmx_gives_each_language_its_side_without_inline_codes(empty, tmp_path):
    coded = (
        'The <bpt i="1">&lt;b></bpt>d<hi>og</hi><ept i="1">&lt;/b></ept><ph>&lt;br/></ph>sleeps.'
    )
    unit = {
        "en-GB": coded,
        "CY-gb": "Mae'r ci yn cysgu.",
        "pt-BR": "O cão dorme.",
        "pt-PT": "Dorme.",
    }
    empty.add(write(tmp_path / "a.xml", tmx(unit), "utf-16"))
    assert empty.translations.languages == ["en", "pt-BR", "pt-PT"]
    assert built_pairs(empty) == [("Mae'r ci yn cysgu.", "The dog sleeps.")]


def test_a_tmx_without_the_corpus_language_names_those_it_has(empty, tmp_path):
    [error] = empty.add(write(tmp_path / "a.tmx", tmx({"en": "Dog", "de": "Hund"}))).errors
    assert error.endswith("no text in the corpus language, cy. Its languages are: en, de.")
    assert empty.translations.languages == []


def test_xliff_takes_segments_and_neither_copies_nor_suggestions(empty, tmp_path):
    sides = (
        "".join(f'<mrk mtype="seg" mid="{n}">{pair[side]}</mrk>' for n, pair in enumerate(FEW[:2]))
        for side in (1, 0)
    )
    xliff = """<xliff version="1.2"><file source-language="en" target-language="cy"><body>
        <trans-unit id="1"><source>All</source><seg-source>{}</seg-source>
        <target>{}</target></trans-unit>
        <trans-unit id="2"><source>Later</source><target state="new">Later</target>
        <alt-trans><target>Wedyn</target></alt-trans></trans-unit></body></file></xliff>"""
    empty.add(write(tmp_path / "a.xlf", [xliff.format(*sides)]))
    assert built_pairs(empty) == FEW[:2]
    assert (len(empty.query("Later|Wedyn")), len(side_of(empty).query("Later"))) == (0, 1)


def test_an_untranslated_file_in_an_xliff_does_not_keep_the_others_out(cli, empty, tmp_path):
    files = "".join(
        f'<file><unit id="1"><segment><source>{english}</source>{target}</segment></unit></file>'
        for english, target in (("Later", ""), (FEW[0][1], f"<target>{FEW[0][0]}</target>"))
    )
    xliff = write(tmp_path / "a.xlf", [f'<xliff srcLang="en" trgLang="cy">{files}</xliff>'])
    assert "no side in the corpus language: 1." in cli("add", empty.path, xliff).err
    assert built_pairs(empty) == FEW[:1]


QUOTED = ('"Na," meddai.', '"No," he said.')


@pytest.mark.parametrize(
    ("name", "rows", "options"),
    [
        ("a.tsv", ["\t".join(pair) for pair in (QUOTED, *FEW)], {"translations": {"en": ""}}),
        (
            "a.txt",
            [f"{n}\t{b}\t{a}" for n, (a, b) in enumerate((QUOTED, *FEW))],
            {"translations": {"en": "2"}},
        ),
        (
            "a.csv",
            [
                "My list",
                "id;English;Cymraeg",
                '1;"""No,"" he said.";"""Na,"" meddai."',
                *(f"2;{b};{a}" for a, b in FEW),
            ],
            {"translations": {"en": ""}},
        ),
    ],
)
def test_tables_are_read_by_their_columns(empty, tmp_path, name, rows, options):
    assert not empty.add(write(tmp_path / name, rows), **options).errors
    assert built_pairs(empty) == [QUOTED, *FEW]


def test_a_table_of_languages_has_a_text_a_row_unless_translations_are_asked_for(cli, empty):
    table = write(empty.path.parent / "a.tsv", ["cy\ten", *map("\t".join, FEW)])
    assert "add it with --translation en." in cli("add", empty.path, table).err
    assert (empty.status().added, empty.translations.languages) == (3, [])


@pytest.mark.parametrize("rows", [['"Un dau"\t"One two"'], ['"Un\ndau"\tOne two']])
def test_a_spreadsheets_quotation_marks_are_no_part_of_a_cell(empty, tmp_path, rows):
    empty.add(write(tmp_path / "a.tsv", rows), translations={"en": ""})
    assert built_pairs(empty) == [("Un dau", "One two")]


def test_a_table_with_too_many_columns_of_text_is_refused(empty, tmp_path):
    table = write(tmp_path / "a.tsv", [f"{a}\t{b}\t{b}" for a, b in FEW])
    [error] = empty.add(table, translations={"en": ""}).errors
    assert "not clear which column is in en" in error


def test_an_xces_alignment_brings_its_files_once_and_may_cross(empty, tmp_path):
    for side, code in enumerate(("cy", "en")):
        sentences = "".join(f'<s id="s{n}">{pair[side]}</s>' for n, pair in enumerate(FEW))
        path = write(tmp_path / "opus" / code / "a.xml.gz", [])
        path.write_bytes(gzip.compress(f"<text>{sentences}</text>".encode()))
    links = '<link xtargets="s1;s0"/><link xtargets="s0;s1"/>'
    group = (
        f'<cesAlign><linkGrp fromDoc="en/a.xml" toDoc="cy/a.xml.gz">{links}</linkGrp></cesAlign>'
    )
    write(tmp_path / "opus/links.xml", [group])
    assert empty.add(tmp_path / "opus").new == 1
    assert built_pairs(empty) == [(FEW[0][0], FEW[1][1]), (FEW[1][0], FEW[0][1])]
    assert len(empty.query("Mae'r")) == 3
    outside = write(tmp_path / "opus/in/cy-en.xml", [group.replace('Doc="', 'Doc="../')])
    assert "which is not in its folder" in empty.add(outside).errors[0]


def test_real_files_keep_every_pair(shared, tmp_path):
    formats, corpus = shared / "data/parallel/formats", empty_corpus(tmp_path / "c", "en")
    corpus.add(formats / "tmx", formats / "opus", formats / "xliff/resources-2.0.xlf")
    links = (formats / "opus/en-fr-1988.xml").read_text()
    two_sided = links.count("<link ") - links.count('xtargets=";') - links.count(';" id')
    counts = {code: own.pairs for code, own in corpus.build(workers=0).translations.items()}
    assert counts == {"fr": two_sided, "ja": 3, "zu": 60}


@pytest.mark.parametrize(
    ("code", "place", "error", "words"),
    [
        ("cy", "a.en", UsageError, "is the corpus language"),
        ("../x", "a.en", UsageError, "not a language code"),
        ("en", "gone.en", InputError, "no such file"),
        ("en", "folder", CorpusmithError, "A file is paired with a file"),
    ],
)
def test_a_wrong_pairing_adds_nothing(empty, tmp_path, code, place, error, words):
    write(tmp_path / "a.en", ["One."])
    (tmp_path / "folder").mkdir()
    with pytest.raises(error, match=words):
        empty.add(write(tmp_path / "a.cy", ["Un."]), translations={code: tmp_path / place})
    assert empty.status().added == 0
