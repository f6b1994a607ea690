import base64
import zlib
from contextlib import suppress
from urllib.parse import quote

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpusmith import CorpusmithError, InputError
from corpusmith.morphology.grammar.drawio import draw
from corpusmith.morphology.grammar.engine import load_grammar

# As draw.io saves it: HTML labels, a label that is a cell of its own, and a wrapped vertex.
MODEL = """<mxGraphModel><root><mxCell id="0"/><mxCell id="1" parent="0"/>
<mxCell id="t" value="A title" style="text;html=1;" vertex="1" parent="1"/>
<mxCell id="c" value="&lt;b&gt;Case&lt;/b&gt;" style="ellipse;shape=doubleEllipse;html=1;"
 vertex="1" parent="1"/>
<mxCell id="n" value="Noun" style="ellipse;whiteSpace=wrap;html=1;" vertex="1" parent="1"/>
<UserObject id="e" label="End"><mxCell style="shape=doubleEllipse" vertex="1" parent="1"/>
</UserObject>
<mxCell id="a" value="&amp;lt;Num:Pl&amp;gt;:ler;&lt;br&gt;&amp;lt;Num:Sg&amp;gt;:0" style="html=1;"
 edge="1" parent="1" source="n" target="c"/>
<mxCell id="b" edge="1" parent="1" source="c" target="e"/>
<mxCell id="l" value="LOC:de; ABL:den" style="edgeLabel;html=1;" vertex="1" parent="b"/>
</root></mxGraphModel>"""


def deflated(text):
    return base64.b64encode(zlib.compress(quote(text).encode())[2:-4]).decode()


def diagram(page):
    return f"<mxfile><diagram>{page}</diagram></mxfile>"


@pytest.mark.parametrize("text", [MODEL, diagram(MODEL), diagram(deflated(MODEL))])
def test_a_diagram_of_suffixes_alone_analyses_any_stem(grammar, text):
    best = grammar(text, "nouns.drawio").guess("evlerden")[0]
    assert best[:2] == ("ev", "NOUN")
    assert best.morphs == "ev/NOUN+ler/<Num:Pl>+den/ABL"


def test_a_grammar_takes_its_states_from_a_diagram(grammar, tmp_path):
    (tmp_path / "nouns.drawio").write_text(MODEL)
    both = grammar("include nouns.drawio\nstate Start; <NOUN> -> Noun\nstems NOUN; ev")
    assert both.lookup("evde")[0].morphs == "ev/NOUN+de/LOC"


@pytest.mark.parametrize("compressed", [False, True])
def test_a_drawn_grammar_reads_back_the_same(grammar, nouns, tmp_path, compressed):
    original = grammar(nouns)
    (tmp_path / "drawn.drawio").write_bytes(draw(original.description, compressed))
    drawn = load_grammar(tmp_path / "drawn.drawio")
    for lemma in ("ev", "kitap", "sanat"):
        assert set(drawn.forms(lemma, "", "")) == set(original.forms(lemma, "", ""))
    assert drawn.lookup("evdekiler") == original.lookup("evdekiler") != []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MODEL.replace(' target="e"', ""), 'the arrow "LOC:de; ABL:den" at "Case": drag both'),
        (MODEL.replace("LOC:de", "LOC"), 'the arrow from "Case" to "End": "LOC" is not'),
        (MODEL.replace("doubleEllipse", "ellipse"), "no state is final"),
        (diagram("bm90IGRlZmxhdGU="), "page 1: its compressed text is damaged"),
        (diagram(deflated("a" * (17 << 20))), "at most 16 MiB"),
        ("<svg/>", "has no states"),
        ("state Start", "not a draw.io file"),
    ],
    ids=range(7),
)
def test_a_faulty_diagram_names_the_place(grammar, text, message):
    with pytest.raises(InputError, match=message):
        grammar(text, "faulty.drawio")


@settings(max_examples=200)
@given(
    at=st.integers(0, len(MODEL)),
    length=st.integers(0, 12),
    new=st.sampled_from(["", ";", ":", "0", " ", "-&gt;", " -&gt; ", "note;", '"', "&lt;NOUN&gt;"]),
)
def test_a_damaged_diagram_gives_a_clear_error_or_works(grammar, at, length, new):
    with suppress(CorpusmithError):
        damaged = grammar(MODEL[:at] + new + MODEL[at + length :], "damaged.drawio")
        assert all("evlerde".startswith(each.lemma) for each in damaged.guess("evlerde"))
