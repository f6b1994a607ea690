from dataclasses import replace

import pytest
from lxml import etree

from corpusmith import Corpus
from corpusmith.core.errors import CorpusmithWarning, InputError
from corpusmith.core.language import Language
from corpusmith.lexicography.dictionary.entries import (
    DictionaryEntry,
    EntryNote,
    Etymology,
    Example,
    Sense,
    merge,
)
from corpusmith.lexicography.dictionary.export import write_dictionary
from corpusmith.lexicography.dictionary.word_lists import read_word_list
from corpusmith.morphology.analyser import Analyser

WELSH = Language("cy")
# The sample entries are model-written.
LIFT = """<?xml version="1.0"?><!-- exported --><lift version="0.13">
<entry id="ci"><lexical-unit><form lang="cy-fonipa"><text>ki</text></form>
  <form lang="cy"><text>ci</text></form></lexical-unit>
 <variant><form lang="cy"><text>gi</text></form></variant>
 <sense><grammatical-info value="Noun"/><gloss lang="en"><text>dog</text></gloss>
  <definition><form lang="en"><text>a <span class="x">tame</span> wolf</text></form></definition>
  <trait name="semantic-domain-ddp4" value="1.6 Animal"/>
  <example source="T1"><form lang="cy"><text>Mae'r ci yma.</text></form>
   <translation><form lang="en"><text>The dog is here.</text></form></translation></example>
  <subsense><gloss lang="en"><text>cur</text></gloss></subsense></sense>
 <sense><grammatical-info value="Transitive verb"/><gloss lang="en"><text>hound</text></gloss>
 </sense>
 <pronunciation/></entry>
<entry><lexical-unit><form lang="cy"><text>cŵn</text></form></lexical-unit>
 <relation type="_component-lexeme" ref="ci"><trait name="variant-type" value="Plural"/></relation>
</entry>
<entry dateDeleted="2020-01-01"><lexical-unit><form lang="cy"><text>x</text></form></lexical-unit>
</entry></lift>"""
MDF = r"""\_sh v3.0  400  MDF 4.0

\lx ci
\va gi
\pl cŵn
\ps Noun
\sn 1
\ge dog
\de a |fi{tame}
wolf
\sd 1.6 Animal
\rf T1
\xv Mae'r ci yma.
\xe The dog is here.
\sn 2
\ge cur
\ps Transitive verb
\ge hound
\ph ki
\dt 01/Jan/2020
"""
EXAMPLE = Example("Mae'r ci yma.", (("en", "The dog is here."),), "T1")
DOG = Sense("", (("en", "dog"),), "1.6 Animal", (("en", "a tame wolf"),), (EXAMPLE,))
NOUN = DictionaryEntry(
    "ci", "NOUN", (), ("gi",), ("cŵn",), (DOG, Sense("", (("en", "cur"),))), ("in",), (), True
)
VERB = replace(
    NOUN, word_class="VERB", senses=(Sense("", (("en", "hound"),), category="Transitive verb"),)
)


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "in").write_text(text, encoding, newline="\r\n")
    return merge(read_word_list(tmp_path / "in", WELSH))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("text", "lost"),
    [(LIFT, r"deleted entries \(1\).*pronunciation \(1\)"), (MDF, r": \\ph \(1\)\.")],
)
def test_senses_variants_and_examples_are_read_and_the_rest_counted(tmp_path, text, lost, encoding):
    with pytest.warns(CorpusmithWarning, match=lost):
        assert read(tmp_path, text, encoding) == [NOUN, VERB]


def test_the_letters_of_the_language_choose_the_code_page_of_lift(tmp_path):
    with pytest.warns(CorpusmithWarning):
        assert read(tmp_path, LIFT.replace("cŵn", "tân"), "cp1252")[0].forms == ("tân",)


def test_mdf_has_subentries_minor_entries_and_classes_under_senses(tmp_path):
    fields = "lx a|sn 1|ps n|ge x ; y_z|sn 2|ps v|ge w|se a b|ps adv|ge u|lx c|mn a"
    entries = read(tmp_path, "".join(f"\\{field}\n" for field in fields.split("|")))
    assert [
        (e.lemma, e.word_class, e.variants, [text for s in e.senses for _, text in s.translations])
        for e in entries
    ] == [
        ("a", "NOUN", ("c",), ["x", "y z"]),
        ("a", "VERB", ("c",), ["w"]),
        ("a b", "ADV", (), ["u"]),
    ]


def test_a_headword_that_is_also_a_variant_keeps_its_entry(tmp_path):
    entries = read(tmp_path, "\\lx pen\n\\va ben\n\\ps n\n\\ge head\n\\lx ben\n\\ps n\n\\ge cart\n")
    assert [entry.lemma for entry in entries] == ["pen", "ben"]
    assert merge(entries + entries) == entries


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LIFT[:300], "line .*not well-formed"),
        ('<lift version="0.13"/>', "no entry"),
        ("\\_sh v3.0 400 Text\n\\tx Mae'r ci yma.\n", "corpusmith add"),
    ],
)
def test_a_file_that_gives_no_entries_is_explained(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
    with pytest.raises(InputError, match="lexicon import"):
        Analyser(tmp_path / "in")


@pytest.mark.filterwarnings("ignore::corpusmith.core.errors.CorpusmithWarning")
def test_lift_is_valid_and_comes_back_the_same(tmp_path, shared, tei_schema):
    schema = etree.RelaxNG(file=str(shared / "data/schemas/lift/lift-0.13.rng"))
    own = DictionaryEntry("çay", "NOUN.x", ("+hard",), sources=("a", "b"), examples=("<Çay> & su",))
    own = replace(own, senses=(Sense("drink", (("", "tea"),), "food"),), is_headword=True)
    real = [shared / "data/fieldwork" / n for n in ("lift/apalai.lift", "toolbox/pem_lex_tb.txt")]
    for entries in ([NOUN, VERB, own], *(merge(read_word_list(path)) for path in real)):
        for name, validator in (("out.xml", tei_schema), ("out.lift", schema)):
            write_dictionary(tmp_path / name, entries, WELSH, "Geiriadur")
            validator.assertValid(etree.parse(tmp_path / name))
        assert set(read_word_list(tmp_path / "out.lift", WELSH)) == set(entries)


def _form(text, tag="form"):
    return f'<{tag} lang="en"><text>{text}</text></{tag}>'


@pytest.mark.filterwarnings("ignore::corpusmith.core.errors.CorpusmithWarning")
def test_notes_and_etymologies_join_their_entries_and_come_back(tmp_path, shared, tei_schema):
    noted = (
        LIFT.replace("</example>", f'<note type="said by">{_form("a child")}</note></example>')
        .replace("<subsense>", f'<note type="grammar">{_form("masculine")}</note><subsense>')
        .replace(
            "<pronunciation/>",
            f'<note>{_form("check")}</note><etymology type="proto" source="">{_form("*kū")}'
            f'{_form("hound", "gloss")}<field type="comment">{_form("sure")}</field>'
            '<trait name="languages" value="Celtic"/></etymology>',
        )
    )
    corpus = Corpus.create(tmp_path / "corpus", "cy")
    for text, counts in ((LIFT, (2, 0)), (noted, (0, 2)), (noted, (0, 0))):
        (tmp_path / "in").write_text(text, encoding="utf-8")
        changes = corpus.import_dictionary(tmp_path / "in")
        assert (changes.new, changes.changed) == counts
    schema = etree.RelaxNG(file=str(shared / "data/schemas/lift/lift-0.13.rng"))
    for name, validator in (("out.xml", tei_schema), ("out.lift", schema)):
        assert corpus.export_dictionary(tmp_path / name) == 2
        validator.assertValid(etree.parse(tmp_path / name))
        assert "masculine" in (tmp_path / name).read_text(encoding="utf-8")

    def notes(kind, text):
        return (EntryNote(kind, (("en", text),)),)

    example = replace(EXAMPLE, notes=notes("said by", "a child"))
    dog = replace(DOG, examples=(example,), notes=notes("grammar", "masculine"))
    origin = Etymology(
        "proto", "", (("en", "*kū"),), (("en", "hound"),), ("Celtic",), notes("comment", "sure")
    )
    assert next(read_word_list(tmp_path / "out.lift", WELSH)) == replace(
        NOUN, senses=(dog, NOUN.senses[1]), notes=notes("", "check"), etymologies=(origin,)
    )


def test_mdf_has_notes_and_etymologies(tmp_path):
    fields = "lx ffenest|nt check|ps n|ge window|ng_Eng feminine|bw Latin|et fenestra|eg opening"
    (entry,) = read(tmp_path, "".join(f"\\{field}\n" for field in fields.split("|")))
    assert entry.notes == (EntryNote("", (("", "check"),)),)
    assert entry.senses[0].notes == (EntryNote("grammar", (("en", "feminine"),)),)
    origin = Etymology("borrowed", "", (("", "fenestra"),), (("", "opening"),), ("Latin",))
    assert entry.etymologies == (origin,)


@pytest.mark.parametrize("text", [LIFT, MDF])
def test_adding_a_dictionary_names_the_command_for_it(tmp_path, cli, text):
    (tmp_path / "in").write_text(text, encoding="utf-8")
    corpus = Corpus.create(tmp_path / "corpus", "cy")
    assert "corpusmith lexicon import" in cli("add", corpus.path, tmp_path / "in", expect=1).err


def test_an_example_is_withheld_with_its_translation():
    assert NOUN.all_examples == (EXAMPLE.text,)
    assert "here" not in repr(NOUN.keeping_examples(lambda text: text != EXAMPLE.text))


def test_mdf_from_flex_names_the_writing_system_of_each_field(tmp_path):
    fields = (
        "lx ci|lx_Wel ci|sn 1|ps_Eng Noun|ps_Mal Nomina|g_Eng dog|g_Mal anjing|d_pt um cão"
        "|xv_Wel Ci du.|x_Eng A black dog."
    )
    with pytest.warns(CorpusmithWarning, match=r"not imported: \\ps_mal \(1\)\.$"):
        (entry,) = read(tmp_path, "".join(f"\\{field}\n" for field in fields.split("|")))
    (sense,) = entry.senses
    assert (entry.word_class, entry.variants) == ("NOUN", ())
    assert sense.translations == (("en", "dog"), ("x-mal", "anjing"))
    assert sense.definitions == (("pt", "um cão"),)
    assert sense.examples == (Example("Ci du.", (("en", "A black dog."),), ""),)


def test_what_flex_keeps_out_of_its_main_dictionary_is_not_imported(tmp_path):
    mark = '<trait name="do-not-publish-in" value="Main Dictionary"/>'
    marked = LIFT.replace("<subsense>", f"<subsense>{mark}").replace('"T1">', f'"T1">{mark}')
    with pytest.warns(CorpusmithWarning, match="not to be published") as caught:
        assert read(tmp_path, marked)[0].senses == (replace(DOG, examples=()),)
    assert "examples not to be published (1)" in str(caught[0].message)
    # A variant goes with its main entry, and gives the main entry nothing if it is marked itself.
    other = '<entry><citation><form lang="cy"><text>cath</text></form></citation></entry></lift>'
    marked = LIFT.replace('"ci">', f'"ci">{mark}', 1).replace("</lift>", other)
    with pytest.warns(CorpusmithWarning, match=r"entries not to be published \(1\)"):
        assert [entry.lemma for entry in read(tmp_path, marked)] == ["cath"]
    with pytest.warns(CorpusmithWarning, match="entries not to be published"):
        assert "cŵn" not in repr(read(tmp_path, LIFT.replace("<relation", f"{mark}<relation")))


def test_what_only_another_publication_lacks_is_imported_with_a_warning(tmp_path):
    mark = '<trait name="do-not-publish-in" value="School"/>'
    with pytest.warns(CorpusmithWarning) as caught:
        assert read(tmp_path, LIFT.replace('"ci">', f'"ci">{mark}', 1)) == [NOUN, VERB]
    assert any('not to be published in "School" (1)' in str(each.message) for each in caught)
