import gzip
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpusmith.core.columns import EncodedColumn
from corpusmith.core.document import Document, Drop, Span
from corpusmith.core.reasons import UNREADABLE
from corpusmith.core.serialisation import pack, unpack, unpack_encoded
from corpusmith.corpora.read_files import read_paths
from corpusmith.corpora.readers import vertical, vertical_columns

SAMPLE = """\
<text id="a" title="Tom &amp; "Jerry" > all" url="http://x/?a=1&b=2">
<p>
<s>
R&D\tr&d\tNOUN
<\t<\tSYM
<g/>
&lt;3\t<3\tSYM
</s>
<s>
<b>\t<b>\tX
</s>
<s>
<pause dur="2"/>
çay\tçay\tNOUN
</s>
</p>
</text>
"""
COLUMNS = ["word", "lemma", "upos"]


def test_a_vertical_is_not_xml(read_one):
    text = read_one(SAMPLE, columns=COLUMNS)
    assert text.fields == {"id": "a", "title": 'Tom & "Jerry" > all', "url": "http://x/?a=1&b=2"}
    assert text.words == ["R&D", "<", "<3", "<b>", "çay"]
    assert text.glued == [1]
    assert text.spans == {
        "p": [Span(0, 5)],
        "s": [Span(0, 3), Span(3, 4), Span(4, 5)],
        "pause": [Span(4, 4, {"dur": "2"})],
    }


@pytest.mark.parametrize(
    "saved",
    [
        SAMPLE.replace("\n", "\r\n").encode("utf-8-sig"),
        SAMPLE.replace("\n", "\r").encode(),
        SAMPLE.replace("\n", "\n\n").encode("utf-16"),
        SAMPLE.replace("\n", "\t\n").replace("\n<s>", "\n  <s>").encode(),
        SAMPLE.rstrip().encode(),
        gzip.compress(SAMPLE.encode()),
    ],
)
@pytest.mark.parametrize("block", [7, 1 << 17])
def test_however_it_was_saved_it_reads_the_same(read_one, monkeypatch, saved, block):
    expected = read_one(SAMPLE, columns=COLUMNS)
    monkeypatch.setattr(vertical, "_BLOCK", block)
    assert read_one(saved, columns=COLUMNS) == expected


@pytest.mark.parametrize("name", ["tr", "ga"])
def test_the_reference_corpora_keep_every_token_and_structure(shared, read_shared, name):
    lines = (shared / f"cqp/{name}.vrt").read_text(encoding="utf-8").splitlines()
    columns = ["word", "lemma", "upos", "feats"]
    texts = [found.content for found in read_shared(f"cqp/{name}.vrt", columns=columns)]
    rows = ["\t".join(row) for text in texts for row in zip(*text.columns.values(), strict=True)]
    assert rows == [line for line in lines if "\t" in line]
    assert len(texts) == lines.count("</text>")
    for structure in ("p", "s"):
        assert sum(len(text.spans[structure]) for text in texts) == lines.count(f"</{structure}>")


def test_columns_are_guessed_and_the_guess_is_told(read_one):
    notes = []
    text = read_one(
        "<s>\nevler\tNOUN\tev\tNumber=Plur\n</s>", note=lambda *said: notes.append(said)
    )
    assert list(text.columns) == ["word", "upos", "lemma", "feats"]
    assert "word,upos,lemma,feats (guessed" in notes[0][1]


def test_a_registry_names_the_columns_and_the_text_structure(tmp_path):
    (tmp_path / "c.vert").write_text('<sitting n="1">\nev\tN\n</sitting>\n')
    (tmp_path / "c.regi").write_text(
        "DOCSTRUCTURE sitting\nSTRUCTURE sitting {\n ATTRIBUTE n\n}\nATTRIBUTE word\n"
        'ATTRIBUTE lc {\n DYNAMIC utf8lowercase\n}\nATTRIBUTE "tag"\n'
    )
    registry, text = (found.content for found in read_paths([tmp_path]))
    assert registry.reason == "not text"
    assert (text.columns, text.fields) == ({"word": ["ev"], "tag": ["N"]}, {"n": "1", "id": "c"})


def test_short_lines_are_filled_and_long_ones_lose_nothing(read_one):
    text = read_one("<s>\na\nb\tx\ty\nc\tz\n</s>", columns=["word", "lemma"])
    assert text.columns == {"word": [*"abc"], "lemma": [*"_xz"], "col3": [*"_y_"]}


def test_more_names_than_columns_is_an_error(read_one):
    drop = read_one("<s>\na\tb\n</s>", columns=COLUMNS)
    assert drop.reason == UNREADABLE
    assert "3 columns were named" in drop.detail


def test_texts_with_one_id_are_both_kept(read):
    found = read("".join(f'<text id="{name}">\nx\n</text>\n' for name in ("a", "a", "a#2")))
    assert [each.content.fields["id"] for each in found] == ["a", "a", "a#2"]
    assert len({each.key for each in found}) == 3


def test_a_structure_around_texts_covers_each_of_them(read):
    found = read('<day n="1">\n<text>\na\n<x>\nb\n</text>\n<text>\nc\n</text>\n</day>\n')
    assert [each.content.spans for each in found] == [
        {"day": [Span(0, 2, {"n": "1"})], "x": [Span(1, 2)]},
        {"day": [Span(0, 1, {"n": "1"})]},
    ]


@pytest.mark.parametrize("name", ["p", "s", "quote"])
def test_a_structure_that_ends_in_a_later_text_goes_on_there(read, name):
    texts = ['a <x n="1"> b', "c </x> <x> d", "e", "f </x> g"]
    lines = " ".join(f"<doc> {text} </doc>" for text in texts).replace("x", name)
    found = read(re.sub(r" (?!n=)", "\n", lines) + "\n")
    assert [each.content.spans[name] for each in found] == [
        [Span(1, 2, {"n": "1"})],
        [Span(0, 1, {"n": "1"}), Span(1, 2)],
        [Span(0, 1)],
        [Span(0, 1)],
    ]


@pytest.mark.parametrize("gap", ["\t", " "])
def test_with_no_tags_blank_lines_end_sentences(read_one, gap):
    text = read_one("a X\nb X\n\nc X\n".replace(" ", gap))
    assert text.columns == {"word": [*"abc"], "upos": [*"XXX"]}
    assert text.spans == {"s": [Span(0, 2), Span(2, 3)]}


@pytest.mark.parametrize(
    "sentence", ["<s>\na\nb\n.\n</s>\n", '<s n="1">\na\nb\n.\n</s>\n', "a\nb\n.\n"]
)
def test_a_long_text_is_cut_between_sentences(read, monkeypatch, sentence):
    monkeypatch.setattr(vertical, "TOKENS_IN_A_TEXT", 100)
    monkeypatch.setattr(vertical, "_BLOCK", 64)
    parts = [each.content for each in read(f'<text id="big">\n{sentence * 200}</text>')]
    assert [word for part in parts for word in part.words] == ["a", "b", "."] * 200
    assert all(len(part.words) < 150 and part.words[-1] == "." for part in parts)
    assert parts[1].fields == {"id": "big", "part": "2"}


PIECES = [
    *("<text>", '<text id="a">', "</text>", "<doc>", "</doc>", "<s>", "</s>", "</s>\n<s>", "<g/>"),
    *("<p a='", "<x/>", "<x>", "</x>", "<!-- c -->", "<", ">", "&#10;", "&#xD800;", "&#0;", '"'),
    *("\n", "\n", "\n", "\t", " ", "\r", "a", "ç", "\x85", "=", "<sentence>", "\xa0"),
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES) | st.sampled_from(PIECES).map("{}\n".format), max_size=30))
def test_any_jumble_gives_sound_texts_or_a_clear_error(read, pieces):
    for found in read("<s>\n" + "".join(pieces), name="jumble.vrt"):
        text = found.content
        if isinstance(text, Drop):
            assert "reader failed" not in text.detail
            continue
        assert unpack(pack(text).data) == text
        length = len(text.words)
        for values in text.columns.values():
            assert len(values) == length > 0
            assert all(value and not re.search("[\t\n\r]", value) for value in values)
        for spans in text.spans.values():
            assert all(0 <= span.start <= span.end <= length for span in spans)
            assert [span.start for span in spans] == sorted(span.start for span in spans)
        assert all(0 <= position < length for position in text.glued)


@settings(max_examples=200)
@given(
    st.lists(st.sampled_from(["a", "ç", "a b", "a\tb", "\t", "\n", " "]), max_size=8),
    st.integers(1, 3),
)
def test_the_column_splitter_agrees_with_the_obvious_one(pieces, width):
    text = "".join(pieces)
    rows = [line.split("\t") for line in text.split("\n")]
    is_regular = all(len(row) == width and all(c and c == c.strip() for c in row) for row in rows)
    expected = ["\n".join(cells) for cells in zip(*rows, strict=True)] if is_regular else None
    columns = vertical_columns.split_regular(f"\n{text}".encode(), width)
    assert (columns and [column.decode() for column in columns]) == expected


LINES = [
    *("a\tb", "a\tb", "ç\t&amp;", "a b\t" + "long" * 9, "<\t<", "</s>\n<s>", "</s>\n<s>", "<g/>"),
    *("<s>", "</s>", '<s n="1">', "<p>", "</p>", "<text>", "</text>", "</text>\n<text>"),
]


@settings(max_examples=150, deadline=None)
@given(
    lines=st.lists(st.sampled_from([*LINES * 3, "", "a", "a\t", " a\tb", "a\tb\tc"]), min_size=20),
    block=st.sampled_from([7, 40, 1000]),
    longest=st.sampled_from([6, 1000]),
)
def test_a_large_file_is_read_as_a_small_one_is(read, lines, block, longest):
    found = []
    for compiled_from in (-1, 100, 1 << 20):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(vertical, "BYTES_BEFORE_COMPILING", compiled_from)
            patch.setattr(vertical, "TOKENS_IN_A_TEXT", longest)
            patch.setattr(vertical, "_BLOCK", block)
            texts = read("\n".join(["<s>", "a\tb", *lines]), "jumble.vrt", columns=["word", "tag"])
            found.append([pack(text.content) for text in texts])
    assert found[0] == found[1] == found[2]


@pytest.mark.parametrize("size", [1, 29, 30, 253, 254, 65_533, 65_534])
def test_columns_in_utf8_are_packed_with_the_digest_of_their_strings(size):
    words = ["x" * size, "y"]
    encoded = "\n".join(words).encode()
    packed = pack(Document(columns={"word": EncodedColumn(encoded, 2), "lemma": ["é", "b"]}))
    assert packed == pack(Document(columns={"word": words, "lemma": ["é", "b"]}))
    assert unpack_encoded(packed.data)[1] == {"word": encoded, "lemma": "é\nb".encode()}


@pytest.mark.parametrize("fault", [b"\xff", b"\0"])
def test_every_text_before_a_bad_byte_is_kept(read, fault):
    text = "<text>\n<s>\n{}</s>\n</text>\n".format("çay\tçay\tNOUN\n" * 100).encode()
    *texts, last = read(text * 500 + b"<text>\nx" + fault + b"\n" + text, columns=COLUMNS)
    assert [len(each.content.words) for each in texts] == [100] * 500
    assert "line 52002" in last.content.detail
