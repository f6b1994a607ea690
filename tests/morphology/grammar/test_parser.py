from contextlib import suppress
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpusmith import CorpusmithError, InputError, VersionError
from corpusmith.morphology.grammar.engine import load_grammar
from corpusmith.morphology.grammar.explanation import explanation
from corpusmith.morphology.grammar.stems import Stem, placed_stems


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("stat Foo", 'Did you mean "state"?'),
        ("PL:s -> End", "Indent it."),
        ("state Case; GEN:in -> Edn", 'there is no state "Edn". Did you mean "End"?'),
        ("state Case; GEN -> End", '"GEN" is not GLOSS:spelling'),
        ("state Case; GEN:in End", "write an arc as in"),
        ("state Case; GEN:in -> End if vowel=frnt", 'Did you mean "front"?'),
        ("state Case; GEN:in -> End case=gen", '"case" is not a property'),
        ("state Case; GEN:in -> End before DATT", 'Did you mean "DAT"?'),
        ("state Case; GEN:in -> End cost high", "a cost is a number"),
        ("state End; -> End", "without spelling anything"),
        ("state End; <NOUN> -> End", "a stem cannot follow a stem"),
        ("state Start; <NUON> -> End", 'Did you mean "NOUN"?'),
        ("stems NOUN.rare; ev", 'no arc takes stems of the class "NOUN.rare"'),
        ("rewrite a b c -> d e", "one for each item"),
        ("rewrite a -> b / <W>_", "defines <W>"),
        ("classify [a +x", "not a valid pattern"),
        ("classify (a{99}){99} +x", "at most 1000 times"),
        ("classify a(?R) +x", "only plain groups"),
        ("archiphoneme B; BB", "must be defined above"),
        ("state Case; X:AAAAAAAAAAAAA -> End", "at most 4,096 spellings"),
        ("state Case; X:" + "s" * 101 + " -> End", "at most 100 letters"),
        ("include test.grammar", "included already"),
        ("import nouns.tsv", 'there is no file "nouns.tsv"'),
        ("examples; evde", "write an example as in"),
        ("# " + "x" * 2000, "at most 2,000 characters"),
    ],
)
def test_a_mistake_is_reported_with_its_line(grammar, nouns, line, message):
    with pytest.raises(InputError) as error:
        grammar(f"{nouns}{line}\n")
    assert message in str(error.value)
    assert f"test.grammar, line {nouns.count(chr(10)) + 1}:" in str(error.value)


def test_a_chain_of_included_files_has_an_end(grammar, tmp_path):
    for number in range(60):
        (tmp_path / f"{number}.grammar").write_text(f"include {number + 1}.grammar")
    with pytest.raises(InputError, match="at most 50 files"):
        grammar("include 0.grammar")


def test_a_newer_format_is_refused(grammar, nouns, tmp_path):
    with pytest.raises(VersionError):
        grammar("version 2\nnovelty 1\n" + nouns)
    (tmp_path / "stems.tsv").write_text("# corpusmith stems 2\n")
    with pytest.raises(VersionError):
        list(placed_stems(tmp_path / "stems.tsv"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_grammar_saved_on_windows_is_read(nouns, tmp_path, encoding):
    path = tmp_path / "windows.grammar"
    path.write_bytes(nouns.replace("\n", "\r\n").replace("  ", "\t").encode(encoding))
    assert load_grammar(path).lookup("kitaba")[0].lemma == "kitap"


@pytest.mark.parametrize(
    "text",
    [
        "göz\tNOUN\t+hard\teye\n",
        "lemma,class,marks\r\n,,\r\ngöz,noun,hard\r\n",
        '"göz";"NOUN";"hard"\n',
        "go\u0308z   NOUN hard  \n\n",
    ],
)
def test_a_stem_list_is_read_however_it_was_saved(tmp_path, text):
    (tmp_path / "stems.tsv").write_bytes(text.encode())
    assert [stem for stem, _ in placed_stems(tmp_path / "stems.tsv")] == [
        Stem("göz", "NOUN", ("+hard",))
    ]


WORDS = st.sampled_from(
    """-> / _ _$ ; 0 : :0 A:A <V> <NOUN> <> ( [ * . | ! = + +x N=1 N!=1 N:=_ vowel=back stem=0
    if after
    before cost derive part optional final NOUN Start End Case state stems rewrite archiphoneme
    morpheme property letters classify guess accept compound fold citation import include examples
    version combine a A é \x00 \n""".split(" ")  # noqa: SIM905
)
EDITS = st.lists(
    st.tuples(st.integers(0, 200), st.integers(0, 2), st.lists(WORDS, max_size=4)), max_size=3
)


@settings(max_examples=250)
@given(edits=EDITS)
def test_a_damaged_grammar_gives_a_clear_error_or_works(grammar, nouns, edits):
    words = nouns.split(" ")
    for at, length, new in edits:
        words[at % len(words) : at % len(words) + length] = new
    with suppress(CorpusmithError):
        damaged = grammar(" ".join(words))
        for word in ("evlerde", "kitaba", "Dolaba"):
            assert not any(each.guessed for each in damaged.lookup(word))
            assert all(each.guessed for each in damaged.guess(word))
            assert list(explanation(damaged, word))
        for form, reading in islice(damaged.forms("kitap", "", ""), 20):
            assert reading.guessed or reading[:3] in [each[:3] for each in damaged.lookup(form)]
