"""What is written reads back, and is valid, whatever a text holds."""

from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from corpusmith.core.document import Document, Span
from corpusmith.corpora.readers.span_collector import in_order
from corpusmith.corpora.writers.export_set import Availability, ExportSet, ExportText
from corpusmith.corpora.writers.formats import as_file_per_text, as_one_file

AWKWARD = "aZç ።<>&\"'#=|;\\_%/\xa0\u2028\x85😀"
CELLS = st.text(AWKWARD, min_size=1, max_size=4).map(lambda cell: cell.strip(" ")).filter(
    bool
) | st.sampled_from(["_", "&amp;", "<s>", "\\u0041", "|a|", "SpaceAfter=No", "3", "PUNCT"])
VALUES = st.text(f"{AWKWARD}\n\t\r", min_size=1, max_size=5) | st.sampled_from(["1.5", "2", "x"])
ANYTHING = st.text(max_size=4) | st.sampled_from(["2020-02-30", "http://a/%zz#x#y", "0000", "1.5"])
NAMES = st.sampled_from(["type", "who", "start", "end", "id", "n", "dur", "desc", "tür", "subtype"])
FIELDS = st.sampled_from(["title", "author", "date", "url", "licence_url", "genre", "audio", "yıl"])
COLUMNS = st.sampled_from(
    ["lemma", "upos", "xpos", "feats", "morphs", "orig", "head", "misc", "kök"]
)
STRUCTURES = st.sampled_from(["div", "u", "p", "s", "pause", "vocal", "gap", "name", "öbek", "seg"])


@st.composite
def documents(draw, wild=False):
    """Structures cross each other freely. Only if ``wild`` do those of one name overlap."""
    cells = ANYTHING.map(lambda cell: "".join(cell.split()) or "x") if wild else CELLS
    values = ANYTHING if wild else VALUES

    def named(names):
        return names | ANYTHING if wild else names

    length = draw(st.integers(1, 7))
    column = st.lists(cells, min_size=length, max_size=length)
    columns = {"word": draw(column), **draw(st.dictionaries(named(COLUMNS), column, max_size=4))}
    positions = st.integers(0, length)
    spans = {}
    for name in draw(st.lists(named(STRUCTURES), max_size=6, unique=True)):
        edges = draw(st.lists(positions, min_size=2, max_size=5))
        bounds = map(sorted, pairwise(edges if wild else sorted(edges)))
        attributes = st.dictionaries(named(NAMES), values, max_size=3)
        spans[name] = [Span(*each, draw(attributes)) for each in bounds if draw(st.integers(0, 4))]
    fields = {"id": draw(values), **draw(st.dictionaries(named(FIELDS), values, max_size=3))}
    glued = sorted(draw(st.sets(st.integers(0, length - 1))))
    return Document(fields, [], columns, glued, in_order(spans))


def export_set(texts):
    columns = list({name: None for text in texts for name in text.columns})
    entries = [
        ExportText(text, Availability("open", cleared=bool(n))) for n, text in enumerate(texts)
    ]
    return ExportSet("A & B", "tr", entries, lambda: columns)


def written(texts, format):
    _, content = next(as_one_file(export_set(texts), format, "corpus"))
    return "".join(content)


def essence(text):
    """Without what a format may change: the order of spans, and columns that say nothing."""
    columns = {n: list(v) for n, v in text.columns.items() if n == "word" or set(v) != {"_"}}
    spans = {
        name: sorted((span.start, span.end, sorted(span.attributes.items())) for span in found)
        for name, found in text.spans.items()
    }
    return replace(text, columns=columns, spans=spans)


@pytest.mark.parametrize("format", ["tei", "vertical", "conllu", "jsonl"])
@settings(max_examples=70)
@given(texts=st.lists(documents(), min_size=1, max_size=2))
def test_an_export_reads_back_to_the_same_texts(read, format, texts):
    found = [incoming.content for incoming in read(written(texts, format))]
    assert list(map(essence, found)) == list(map(essence, texts))


@settings(max_examples=120)
@given(texts=st.lists(documents(wild=True), min_size=1, max_size=2))
def test_tei_is_valid_whatever_a_text_holds(tei_schema, texts):
    tei_schema.assertValid(etree.fromstring(written(texts, "tei").encode()))
    _, alone = next(as_file_per_text(export_set(texts), "tei"))
    tei_schema.assertValid(etree.fromstring("".join(alone).encode()))


@pytest.fixture(scope="module")
def xces_schema(shared):
    return etree.DTD(str(shared / "data/schemas/xces/xcesAnaIPI.dtd"))


@settings(max_examples=30)
@given(text=documents(wild=True))
def test_xces_annotation_is_valid_whatever_a_text_holds(xces_schema, text):
    prose, annotation = ("".join(each) for _, each in as_file_per_text(export_set([text]), "xces"))
    assert etree.fromstring(prose.encode()).tag.endswith("cesDoc")
    xces_schema.assertValid(etree.fromstring(annotation.encode()))


SPOKEN = Document(
    {"id": "talk"},
    columns={
        "word": ["Dia", "duit", "!"],
        "upos": ["NOUN", "ADP", "PUNCT"],
        "xpos": ["N", "_", "_"],
    },
    glued=[1],
    spans={
        "u": [Span(0, 3, {"who": "A", "start": "0.5", "end": "2"})],
        "s": [Span(0, 3, {"id": "s1"})],
        "pause": [Span(1, 1, {"dur": "0.3"})],
    },
)


def test_tei_has_words_turns_and_a_timeline():
    tei = written([SPOKEN], "tei")
    assert '<when xml:id="t1.T1" interval="0.5" since="#t1.T0"/>' in tei
    assert '<person xml:id="t1.who.A" n="A">' in tei
    assert (
        '<u who="#t1.who.A" start="#t1.T1" end="#t1.T2">\n<s n="id=s1">\n'
        '<w pos="NOUN" n="xpos=N">Dia</w>\n<pause dur="PT0.3S"/>'
        '<w pos="ADP" join="right">duit</w><pc pos="PUNCT">!</pc>\n</s>\n</u>'
    ) in tei


def test_conllu_has_the_standard_columns_and_comments():
    lines = written([SPOKEN], "conllu").splitlines()
    assert {"# newdoc id = talk", "# sent_id = s1", "# text = Dia duit!"} < set(lines)
    assert lines[-3] == "2\tduit\t_\tADP\t_\t_\t_\t_\t_\tSpaceAfter=No"


def test_registries_declare_what_the_vertical_holds():
    files = {
        name: "".join(each) for name, each in as_one_file(export_set([SPOKEN]), "vertical", "c.vrt")
    }
    assert "-P upos -P xpos -S text:0+id -S u:0+who+start+end" in files["c.registry"]
    assert {"ATTRIBUTE xpos", "STRUCTURE u_who"} < set(files["c.registry"].splitlines())
    assert 'STRUCTURE "pause" {\n    ATTRIBUTE "dur"\n}' in files["c.regi"]


def test_file_names_are_safe_and_distinct():
    texts = [replace(SPOKEN, fields={"id": name}) for name in ("../a", "A", "con", "", "a.2")]
    names = [name for name, _ in as_file_per_text(export_set(texts), "text")]
    assert names == ["a.txt", "A.2.txt", "con_.txt", "text.txt", "a_2.txt"]


@pytest.mark.parametrize(
    ("format", "mark"),
    [("tei", '"corpusmith" version="'), ("conllu", "version = "), ("jsonl", '"corpusmith":')],
)
def test_an_export_of_a_newer_version_is_refused(read_one, format, mark):
    drop = read_one(written([SPOKEN], format).replace(f"{mark}1", f"{mark}9"))
    assert "format version 9" in drop.detail
