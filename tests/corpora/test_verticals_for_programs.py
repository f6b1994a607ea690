"""What CWB 3.4.33 and Manatee 2.225.8 require of a vertical, as found by running them."""

import re
from dataclasses import replace

import pytest

from corpusmith.core.document import Document, Span
from corpusmith.corpora.writers.export_set import ExportSet, ExportText
from corpusmith.corpora.writers.formats import as_one_file
from corpusmith.corpora.writers.nesting import has_nesting


def exported(format, *texts):
    """The vertical's lines, each registry by its suffix, and what the user is told."""
    notes = []
    columns = list({name: None for text in texts for name in text.columns})
    nested = {name for text in texts for name, spans in text.spans.items() if has_nesting(spans)}
    given = ExportSet("T", "en", list(map(ExportText, texts)), lambda: columns)
    given = replace(given, note=notes.append, nested=lambda: nested)
    files = {name[2:]: "".join(each) for name, each in as_one_file(given, format, "c.vrt")}
    return files.pop("vrt").split("\n")[:-1], files, " ".join(notes)


def text(words, fields=(), columns=(), **spans):
    return Document(dict(fields), [], {"word": words.split(), **dict(columns)}, [], spans)


def as_cwb_encodes(lines):
    """Regions with tokens, by name and level. ``<pause/>`` is a start tag, and stays open."""
    regions, opened, position = {}, {}, 0
    for line in lines[1:]:
        if not (tag := re.fullmatch(r"<(/?)([\w-]+) ?(.*?) ?/?>", line)):
            position += 1
        elif not tag[1]:
            opened.setdefault(tag[2], []).append((position, tag[3]))
        elif (start := opened[tag[2]].pop())[0] < position:
            name = f"{tag[2]}{len(opened[tag[2]]) or ''}"
            regions.setdefault(name, []).append((start[0], position, start[1]))
    assert not any(opened.values())
    return regions


TALK = text(
    "well hello how fine",
    u=[Span(0, 2, {"who": "A"}), Span(2, 2, {"who": "B"}), Span(2, 4, {"who": "A"})],
    pause=[Span(1, 1), Span(3, 3), Span(4, 4)],
)
BOOK = text("Head One Tail", div=[Span(0, 3, {"type": "chapter"}), Span(1, 2, {"type": "a/"})])


@pytest.mark.parametrize("format", ["cwb", "vertical"])
def test_in_cwb_a_turn_with_no_words_does_not_swallow_the_later_ones(format):
    regions = as_cwb_encodes(exported(format, TALK)[0])
    assert regions["u"] == [(0, 2, 'who="A"'), (2, 4, 'who="A"')]


def test_in_cwb_an_event_has_the_token_after_it():
    lines, _, told = exported("cwb", TALK)
    assert as_cwb_encodes(lines)["pause"] == [(1, 2, ""), (3, 4, "")]
    assert "1 of <u>, 1 of <pause>" in told
    assert "covers the token after it: pause." in told


def test_manatee_has_empty_events_and_no_empty_turns():
    lines, files, _ = exported("sketch", TALK)
    assert lines.count("<pause/>") == 3
    assert not any('"B"' in line for line in lines)
    assert "NESTED" not in files["regi"]


def test_manatee_keeps_two_events_in_one_place_only_if_they_may_nest():
    _, files, _ = exported("sketch", text("a b", pause=[Span(1, 1), Span(1, 1)]))
    assert 'STRUCTURE "pause" {\n    NESTED 1\n' in files["regi"]


def test_in_cwb_a_token_has_the_attributes_of_its_innermost_division():
    flat = text("Alone", div=[Span(0, 1, {"type": "note"})])
    lines, files, _ = exported("cwb", flat, BOOK)
    regions = as_cwb_encodes(lines)
    assert regions["div_type"] == [
        (0, 1, "note"),
        (1, 2, "chapter"),
        (2, 3, "a/"),
        (3, 4, "chapter"),
    ]
    assert regions["div_type0"] == [(0, 1, "note"), (1, 4, "chapter")]
    assert (regions["div1"], regions["div_type1"]) == ([(2, 3, "")], [(2, 3, "a/")])
    assert "-S div:1 -V div_type -V div_type0 -V div_type1" in files["registry"]
    assert {f"STRUCTURE {name}" for name in regions} < set(files["registry"].splitlines())


def test_both_registries_of_the_plain_vertical_declare_nesting():
    _, files, _ = exported("vertical", BOOK)
    assert "-S div:1+type" in files["registry"]
    assert "STRUCTURE div_type1" in files["registry"]
    assert 'STRUCTURE "div" {\n    NESTED 1\n' in files["regi"]


def test_manatee_does_not_divide_a_nested_value_at_commas():
    assert 'ATTRIBUTE "type" {\n        MULTISEP "|"' in exported("sketch", BOOK)[1]["regi"]


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        ("cwb", '<text baslik="1" baslik_2="2" a-b="3" val="4" god="5">'),
        ("sketch", '<text baslik="1" baslik_2="2" a_b="3" val_="4" god="5">'),
    ],
)
def test_names_are_ascii_and_the_same_in_every_text(format, expected):
    fields = {"başlık": "1", "baslik": "2", "a-b": "3", "val": "4", "год": "5"}
    lines, files, told = exported(format, text("a", fields), text("b", {"baslik": "6"}))
    assert [line for line in lines if line.startswith("<text")] == [expected, '<text baslik_2="6">']
    assert "başlık" in told
    assert all("is the corpus's" in registry for registry in files.values())


def test_cwb_has_one_name_space_and_its_keywords():
    columns = {"count": ["1"], "note": ["2"], "s_id": ["3"]}
    marked = text("a", (), columns, s=[Span(0, 1, {"id": "x"})], note=[Span(0, 1)])
    registry = exported("cwb", marked)[1]["registry"]
    assert "-P count_ -P note -P s_id -S text:0 -S s:0+id_2 -S note_2:0" in registry


SIGNS = text("AT&T <s> <", {"title": 'Tom & "J" \\\nTwo'})


def test_cwb_decodes_only_named_entities():
    assert exported("cwb", SIGNS)[0][1:5] == [
        '<text title="Tom &amp; &quot;J&quot; \\ Two">',
        "AT&amp;T",
        "&lt;s&gt;",
        "&lt;",
    ]


def test_manatee_decodes_no_entities_and_takes_a_comment_for_a_token():
    lines, files, _ = exported("sketch", SIGNS)
    assert lines == ['<text title="Tom & \\"J\\" \\\\ Two">', "AT&T", " <s>", "<", "</text>"]
    assert {'LANGUAGE "English"', 'VERTICAL "./c.vrt"'} < set(files["regi"].splitlines())


def test_the_plain_vertical_reaches_manatee_through_a_filter():
    assert "VERTICAL \"|sed -e 1d -e 's/&lt;/</g'" in exported("vertical", SIGNS)[1]["regi"]


def test_cwb_needs_bars_around_a_set():
    lines, _, told = exported("cwb", text("a b c", (), {"feats": ["A=1|B=2", "_", "|C|"]}))
    assert "feats contains" in told
    assert lines[2:5] == ["a\t|A=1|B=2|", "b\t|", "c\t|C|"]


def test_no_value_or_line_is_longer_than_cwb_takes():
    fields = {f"f{number}": '"ş' * 9000 for number in range(30)}
    lines, _, told = exported("cwb", text("ş" * 3000, fields))
    assert 60_000 < len(lines[1].encode()) < 65_535
    assert lines[2] == "ş" * 2047
    assert "cut short in: word, text_f0" in told


def test_the_plain_vertical_says_when_it_will_not_do():
    assert "--for cwb" in exported("vertical", TALK)[2]
    assert "--for cwb" in exported("vertical", BOOK)[2]
    assert "--for cwb" in exported("vertical", text("a", {"yıl": "1"}))[2]
    assert not exported("vertical", SIGNS)[2]


def test_the_option_chooses_the_files(cli, workspace, tmp_path):
    nested = "<text>\n<div n='1'>\n{}\n<div n='2'>\nB\n</div>\n</div>\n</text>\n"
    (tmp_path / "a.vrt").write_text(nested.format("A") + nested.format("C"))
    cli("add", workspace.folder, tmp_path / "a.vrt")
    cli("build", workspace.folder, "--workers", 0)
    export = ("export", workspace.folder, "--out")
    assert "<div1>" in cli(*export, tmp_path / "c.vrt", "--for", "CWB").err
    cli(*export, f"{tmp_path}/s/", "--format", "vertical", "--for", "sketch")
    assert "-V div_n " in (tmp_path / "c.registry").read_text()
    assert not (tmp_path / "c.regi").exists()
    assert {path.name for path in tmp_path.glob("s/corpus.*")} == {"corpus.vrt", "corpus.regi"}
    assert cli(*export, f"{tmp_path}/v/", "--format", "vertical").err.count("--for cwb") == 1
    assert "cwb or sketch" in cli(*export, "-", "--for", "korp", expect=2).err
    assert "leave out" in cli(*export, "-", "--for", "cwb", "--format", "tei", expect=2).err


@pytest.mark.parametrize(
    ("format", "given", "expected"),
    [
        ("cwb", BOOK, "</div>  =>  (</div> | </div1>)"),
        ("cwb", BOOK, '<div type="X">  =>  (<div_type0="X"> | <div_type1="X">)'),
        ("cwb", TALK, 'QUERY within <u who="X"/>  =>  QUERY :: match.u_who="X" within u'),
        ("cwb", TALK, "</pause>  =>  <pause>"),
        ("cwb", text("a", {"yıl": "1"}), '<text yıl="X">  =>  <text_yil="X">'),
        ("cwb", text("a", (), {"feats": ["_"]}), r'[feats="_"]  =>  [feats="\|"]'),
        ("sketch", TALK, "<pause>  =>  <pause>  (an empty span at a text's edge"),
        ("sketch", text("a", (), {"feats": ["_"]}), r'[feats="(.*\|)?(X)(\|.*)?"]'),
    ],
)
def test_the_registry_says_how_to_reword_queries(format, given, expected):
    _, files, told = exported(format, given)
    (registry,) = files.values()
    assert any(expected in line for line in registry.splitlines() if line.startswith("# - "))
    assert "The registry file lists them" in told
