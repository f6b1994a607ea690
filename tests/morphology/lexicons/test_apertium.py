import gzip
import re
import subprocess

import pytest

from corpusmith.core.errors import InputError
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.lexicons.compiler import save_compiled
from corpusmith.morphology.lexicons.formats.detect import compile_files
from corpusmith.text.conllu import parse_conllu
from corpusmith.text.decoding import read_lines

PARADIGM = """<pardef n="noun">
  <e><p><l/><r><s n="n"/><s n="sg"/></r></p></e>
  <e><p><l>s</l><r><s n="n"/><s n="pl"/></r></p></e>
  <e r="LR"><p><l>z</l><r><s n="n"/><s n="pl"/></r></p></e>
  <e r="RL"><p><l>es</l><r><s n="n"/><s n="pl"/></r></p></e>
</pardef>"""
ENTRIES = """<e><i>cat</i><par n="noun"/></e>
<e i="yes"><i>dog</i><par n="noun"/></e>
<e><i>o'clock</i><p><l/><r><s n="adv"/></r></p></e>
<e><re>[0-9]+(.[0-9]+)?</re><p><l>th</l><r><s n="num"/><s n="ord"/></r></p></e>
<e><p><l>took<b/>out</l><r>take<s n="vblex"/><s n="past"/><g><b/>out</g></r></p></e>
<e><p><l>del</l><r>de<s n="pr"/><j/>el<s n="det"/></r></p></e>"""


def dictionary(folder, entries=ENTRIES, paradigms=PARADIGM):
    path = folder / "test.dix"
    path.write_text(
        f'<dictionary><pardefs>{paradigms}</pardefs>\n<section id="main" type="standard">\n'
        f"{entries}</section></dictionary>"
    )
    return path


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("cats", [("cat", "NOUN", "Number=Plur", "cat/n.pl")]),
        ("catz", [("cat", "NOUN", "Number=Plur", "cat/n.pl")]),
        ("cates", []),
        ("dog", []),
        ("12.5th", [("12.5", "NUM", "NumType=Ord", "12.5/num.ord")]),
        ("12x5th", []),
        ("took out", [("take out", "VERB", "Tense=Past", "take out/vblex.past")]),
        ("del", [("de", "ADP", "_", "de/pr+el/det")]),
    ],
)
def test_paradigms_directions_patterns_and_multiwords_are_read(tmp_path, word, expected):
    assert [each[:4] for each in Analyser(dictionary(tmp_path)).analyse(word)] == expected


def test_generation_follows_the_directions(tmp_path):
    analyser = Analyser(dictionary(tmp_path))
    assert analyser.generate("cat", feats="Number=Plur") == ["cats", "cates"]
    assert analyser.generate("40", "NUM") == ["40th"]


def test_equivalent_letters_come_from_the_file_beside_it(tmp_path):
    (tmp_path / "test.acx").write_text(
        '<analysis-chars><char value="\'"><equiv-char value="&#x2019;"/></char></analysis-chars>'
    )
    assert Analyser(dictionary(tmp_path)).analyse("o’clock")[0].lemma == "o'clock"


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ('<e><par n="nuon"/></e>', 'line 8: no paradigm "nuon".*Did you mean "noun"'),
        ("<e><re>(</re></e>", "line 8: this is not a regular expression"),
        ('<e r="L"><i>a</i></e>', 'line 8: r is "LR" or "RL"'),
        ('<e w="heavy"><i>a</i></e>', "line 8: w is a number"),
        ("<e><i>a</e>", "line 8: this is not well-formed"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, entries, message):
    with pytest.raises(InputError, match=message):
        Analyser(dictionary(tmp_path, entries))


WEIGHTED = """<dictionary><alphabet/><sdefs><sdef n="n"/><sdef n="vblex"/><sdef n="det"/></sdefs>
<pardefs><pardef n="heavy"><e w="3"><p><l/><r><s n="n"/></r></p></e></pardef></pardefs>
<section id="main" type="standard">
<e w="1"><i>run</i><par n="heavy"/></e> <e w="2.5"><p><l>run</l><r>run<s n="vblex"/></r></p></e>
<e vr="x"><i>right</i><par n="heavy"/></e> <e vl="x"><i>left</i><par n="heavy"/></e>
<e v="x"><i>both</i><par n="heavy"/></e> <e alt="x"><i>other</i><par n="heavy"/></e>
<e><i>Cymru</i><par n="heavy"/></e> <e><p><l>mae</l><r>bod<s n="vblex"/></r></p></e></section>
<section id="after" type="preblank"><e><p><l>'r</l><r>yr<s n="det"/></r></p></e></section>
<section id="before" type="postblank"><e><p><l>l'</l><r>le<s n="det"/></r></p></e></section>
</dictionary>"""


@pytest.fixture(params=["source", "compiled", "lt-proc"])
def weighted(request, tmp_path):
    source, made = tmp_path / "test.dix", tmp_path / "test.bin"
    source.write_text(WEIGHTED)
    if request.param == "compiled":
        save_compiled(compile_files([source]), made)
    elif request.param == "lt-proc":
        program = request.getfixturevalue("tool")("lt-comp")
        subprocess.run([program, "lr", source, made], check=True, capture_output=True)
    return Analyser(made if made.exists() else source)


def test_weights_variants_and_clitics_are_read_as_lt_proc_reads_them(weighted):
    expected = {
        "run": [("run", "run/vblex"), ("run", "run/n")],
        "left": [("left", "left/n")],
        "both": [("both", "both/n")],
        "Mae'r": [("bod", "bod/vblex+yr/det")],
        "L'Cymru'r": [("Cymru", "le/det+Cymru/n+yr/det")],
        **{word: [] for word in ("right", "other", "xyz'r", "mae'rx", "maerun", "mae-run")},
    }
    assert {w: [(a.lemma, a.morphs) for a in weighted.analyse(w)] for w in expected} == expected
    assert [form for form, _ in weighted.analyse("mae'r")[0].parts] == ["mae", "'r"]


def test_variants_are_generated_as_lt_proc_generates_them(tmp_path):
    (tmp_path / "test.dix").write_text(WEIGHTED)
    generate = Analyser(tmp_path / "test.dix").generate
    assert [word for word in ("right", "left", "both", "other") if generate(word)] == [
        "right",
        "both",
    ]


def test_manx_words_get_the_analyses_that_lt_proc_gives(shared, tool, tmp_path):
    source, compiled = tmp_path / "glv.dix", tmp_path / "glv.bin"
    packed = shared / "data/morphology/apertium_glv/apertium-glv.glv.dix.gz"
    source.write_bytes(gzip.decompress(packed.read_bytes()))
    subprocess.run([tool("lt-comp"), "lr", source, compiled], check=True, capture_output=True)
    words = sorted(
        {
            row.form
            for path in (shared / "data/treebanks/gv_cadhan").glob("*.conllu.gz")
            for sentence in parse_conllu(read_lines(path), "")
            for row in sentence.rows
            if re.fullmatch(r"[\w'-]+", row.form)
        }
    )
    answers = subprocess.run(
        [tool("lt-proc"), "-w", compiled],
        input="\n".join(words) + "\n",
        capture_output=True,
        encoding="utf-8",
        check=True,
    ).stdout.splitlines()
    ours, adapter, analysed = Analyser(packed), Analyser(compiled), 0
    for word, answer in zip(words, answers, strict=True):
        # Where lt-proc cuts the word in pieces, it has no analysis of the whole.
        whole = re.fullmatch(rf"\s*\^{re.escape(word)}/([^*$][^$]*)\$\s*", answer)
        theirs = {
            reading.replace("><", ".").replace("<", "/").replace(">", "")
            for reading in (whole[1].split("/") if whole else ())
        }
        found = ours.analyse(word)
        assert {each.morphs for each in found if not each.parts} == theirs, word
        assert {each.morphs for each in adapter.analyse(word)} == {e.morphs for e in found}, word
        analysed += bool(theirs)
    assert analysed > 1000
