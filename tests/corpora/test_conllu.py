"""A treebank goes out as it came in, and loses in a release only what must not be seen."""

import gzip
from dataclasses import replace

import pytest
from lxml import etree

from corpusmith import Corpus
from corpusmith.core.document import Document, Span
from corpusmith.core.written_tokens import main_part
from corpusmith.corpora.writers.export_set import ExportSet, ExportText
from corpusmith.corpora.writers.formats import as_file_per_text, as_one_file


def tabbed(text):
    lines = text.split("\n")
    return "\n".join(line if line.startswith("#") else "\t".join(line.split()) for line in lines)


TREEBANK = tabbed("""\
# newdoc id = d1
# global.Entity = etype
# meta::title = T
# meta::author = A
# sent_id = 1
# newpar id = p1
# text[en] = Zelda  speaks of the cat
#checked by nobody
# text =Zelda's  parle du chat.
# note = a
# note = b | c = d
#
1-2 Zelda's _ _ _ Typo=Yes _ _ _ Translit=Зелдас
1 Zelda Zelda PROPN NP _ 3 nsubj 3:nsubj Gloss=Zelda|Translit=Зелда|Start=12
2 's 's PART POS _ 1 case 1:case _
3 parle parler VERB V Mood=Ind 0 root 0:root wordform=x|Gloss=speak
3.1 dit dire VERB _ _ _ _ 3:conj CopyOf=3
4-5 du _ _ _ _ _ _ _ _
4 de de ADP P _ 6 case 6:case _
5 le le DET D _ 6 det 6:det Gloss=the
6 chat chat NOUN N _ 3 obl 3:obl|3.1:obj Z=1|SpaceAfter=No|A=2
7 . . PUNCT _ _ 5 punct 5:punct _

# sent_id = 2
# text = lesh!
# text_en = with Zelda
# speaker = Me
0.1 il il PRON _ _ _ _ 2:nsubj _
1-2 lesh _ _ _ _ _ _ _ SpaceAfter=No
1 lesh lesh ADP _ _ 2 case 2:case _
2 eh eh PRON _ _ 0 root 0:root _
3 ! ! PUNCT _ _ 2 punct 2:punct Gloss=x|SpaceAfter=No|Translit=!

""")


def export_set(*texts):
    return ExportSet("T", "fr", list(map(ExportText, texts)), lambda: texts[0].columns)


def written(format, *texts):
    return "".join(next(as_one_file(export_set(*texts), format, "c"))[1])


def rows(conllu, form):
    return [line.split("\t") for line in conllu.split("\n") if f"\t{form}\t" in line]


@pytest.mark.parametrize("unit", ["written", "words"])
def test_a_treebank_goes_out_as_it_came_in(read_one, unit):
    assert written("conllu", read_one(TREEBANK, unit=unit)) == TREEBANK


@pytest.mark.parametrize("unit", ["written", "words"])
@pytest.mark.parametrize("format", ["tei", "vertical", "jsonl"])
def test_nor_does_it_change_on_the_way_through_another_format(read_one, format, unit):
    copy = read_one(written(format, read_one(TREEBANK, unit=unit)))
    assert sorted(written("conllu", copy).split("\n")) == sorted(TREEBANK.split("\n"))


@pytest.mark.parametrize("unit", ["written", "words"])
def test_a_treebank_with_more_annotation_keeps_its_lines_and_reads_back(read_one, unit):
    text = read_one(TREEBANK, unit=unit)
    text = replace(text, spans={**text.spans, "name": [Span(0, 1)]})
    conllu = written("conllu", text)
    kept = [line for line in conllu.split("\n") if not line.startswith("# corpusmith::")]
    assert kept == TREEBANK.split("\n")
    assert read_one(conllu) == text


@pytest.mark.parametrize(
    "name", ["parallel/english-amharic/en_ewt-dev", "segmentation/cop_scriptorium/dev"]
)
def test_real_treebanks_go_out_as_they_came_in(read, shared, name):
    whole = gzip.decompress((shared / f"data/{name}.conllu.gz").read_bytes()).decode()
    start = "".join(f"{sentence}\n\n" for sentence in whole.split("\n\n")[:120])
    assert written("conllu", *(each.content for each in read(start))) == start


def test_an_item_of_misc_may_be_called_like_a_column(read_one):
    treebank = TREEBANK.replace("wordform=x", "lemma=x|head=1")
    assert written("conllu", read_one(treebank)) == treebank


def test_a_bare_newdoc_stays_and_the_id_is_kept(read_one):
    lines = tabbed("# sent_id = 1\n# text = a\n0.1 b _ _ _ _ _ _ _ _\n1 a _ _ _ _ _ _ _ _\n\n")
    text = replace(read_one(f"# newdoc\n{lines}"), fields={"id": "x"})
    assert written("conllu", text) == f"# newdoc\n# meta::id = x\n{lines}"
    assert read_one(written("conllu", text)).fields == {"id": "x"}


def test_comments_are_attributes_of_their_sentence(read_one):
    first, second = read_one(TREEBANK).spans["s"]
    assert second.attributes == {"id": "2", "text_en": "with Zelda", "speaker": "Me"}
    assert first.attributes["comment"] == "checked by nobody"
    assert first.attributes["note_2"] == "b | c = d"


@pytest.mark.parametrize(
    ("tags", "place"),
    [("ADP DET NOUN", 2), ("VERB ADV", 0), ("ADP PRON", 1), ("PRON AUX", 0), ("_ _", 0)],
)
def test_the_main_part_is_a_content_word_if_there_is_one(tags, place):
    assert main_part(tags.split()) == place


def changed(text, **columns):
    return replace(text, columns={**text.columns, **columns})


def test_a_correction_goes_to_the_main_part(read_one):
    text = read_one(TREEBANK)
    conllu = written("conllu", changed(text, lemma=[*text.columns["lemma"][:5], "é", "!"]))
    assert rows(conllu, "eh")[0][2:4] == ["é", "PRON"]
    assert rows(conllu, "lesh")[1][2:4] == ["lesh", "ADP"]


def test_a_new_tree_over_tokens_becomes_one_over_words(read_one):
    heads, relations = list("0113420"), ["root", *["obj"] * 5, "root"]
    conllu = written("conllu", changed(read_one(TREEBANK), head=heads, deprel=relations))
    words = [line.split("\t") for line in conllu.split("\n") if line.split("\t")[0].isdigit()]
    assert " ".join(f"{row[6]}:{row[7]}" for row in words) == (
        "0:root 1:case 1:obj 1:obj 4:dep 4:obj 6:obj 2:case 3:obj 0:root"
    )


def test_sentence_ids_are_unique_in_all_the_files_of_an_export(read):
    def text(name, *ids):
        spans = [Span(at, at + 1, {"id": own} if own else {}) for at, own in enumerate(ids)]
        return Document({"id": name}, [], {"word": ["w"] * len(ids)}, [], {"s": spans})

    texts = [text("a", "1", "", "t2-s2"), text("b c", "1", "", "t1-s2", "1", "x y")]
    files = ["".join(each) for _, each in as_file_per_text(export_set(*texts), "conllu")]
    ids = [line[12:] for line in "".join(files).split("\n") if line.startswith("# sent_id")]
    assert ids == ["1", "t1-s2", "t2-s2", "b_c-1", "b_c-t2-s2", "b_c-t1-s2", "b_c-1-2", "x_y"]
    assert [each.content for each in read("".join(files))] == texts


def test_no_space_is_denied_before_a_new_text(read, read_one):
    text = read_one(TREEBANK)
    other = Document({"id": "b"}, [], {"word": ["w"]}, [], {"s": [Span(0, 1)]})
    conllu = written("conllu", text, other)
    assert rows(conllu, "!")[0][9] == "Gloss=x|Translit=!"
    assert read(conllu)[0].content == text


GLOSSED = Document(
    {"id": "g", "translation_lang": "en"},
    columns={
        "word": ["xwar", "ri"],
        "morphs": ["x-war", "ri"],
        "gloss": ["CPL-sleep", "_"],
        "head": ["0", "1"],
        "deprel": ["root", "nmod:poss"],
    },
    spans={"s": [Span(0, 2, {"translation": "He <slept>", "translation_es": "Durmió"})]},
)


def test_glosses_and_translations_have_their_usual_places_in_conllu(read_one):
    conllu = written("conllu", GLOSSED)
    assert "# text = xwar ri\n# translation = He <slept>\n" in conllu
    assert rows(conllu, "xwar")[0][9] == "morphs=x-war|Gloss=CPL-sleep"
    assert read_one(conllu) == GLOSSED


@pytest.mark.parametrize("crossing", [{}, {"p": [Span(0, 1), Span(1, 2)]}])
def test_tei_has_dependencies_and_glosses(read_one, tei_schema, crossing):
    text = replace(GLOSSED, spans={**crossing, **GLOSSED.spans})
    tei = etree.fromstring(written("tei", text).encode())
    tei_schema.assertValid(tei)
    assert [(link.get("ana"), link.get("target")) for link in tei.iter("{*}link")] == [
        ("ud-syn:root", "#t1.s1 #t1.w1"),
        ("ud-syn:nmod_poss", "#t1.w1 #t1.w2"),
    ]
    (gloss,) = tei.iterfind(".//{*}spanGrp[@type='gloss']/{*}span")
    assert (gloss.get("target"), gloss.text) == ("#t1.w1", "CPL-sleep")
    assert read_one(written("tei", text)) == text


def test_tei_has_translations_with_their_languages():
    notes = etree.fromstring(written("tei", GLOSSED).encode()).iterfind(".//{*}s/{*}note")
    language = "{http://www.w3.org/XML/1998/namespace}lang"
    assert {note.get(language): note.text for note in notes} == {"en": "He <slept>", "es": "Durmió"}


@pytest.fixture
def built(cli, tmp_path):
    def build(treebank, unit, pseudonym):
        (tmp_path / "a.conllu").write_text(treebank, encoding="utf-8")
        corpus = Corpus.create(tmp_path / "c", "fr", unit=unit)
        (tmp_path / "c/corpus.toml").write_text(
            f'language = "fr"\n[metadata]\npseudonyms_in = "all"\n[tagging]\nunit = "{unit}"\n'
        )
        corpus.add(tmp_path / "a.conllu")
        cli("rights", "set", tmp_path / "c", "granted", "--all")
        cli("speakers", "pseudonyms", tmp_path / "c", pseudonym)
        cli("build", tmp_path / "c", "--workers", 0)
        cli("release", tmp_path / "c", "--format", "conllu", "--out", tmp_path / "r")
        return (tmp_path / "r/corpus.conllu").read_text(encoding="utf-8")

    return build


@pytest.mark.parametrize("unit", ["written", "words"])
def test_a_release_has_no_name_in_comments_words_or_misc(built, cli, tmp_path, unit):
    released = built(TREEBANK, unit, "Zelda=Mona")
    for private in ("Zelda", "Зелд", "speaker"):
        assert private not in released
    assert rows(released, "Mona")[0][9] == "Gloss=Mona|Start=12"
    assert "# text_en = with Mona\n" in released
    assert rows(released, "dit") == rows(TREEBANK, "dit")
    assert cli("export", tmp_path / "c", "--format", "conllu", "--out", "-").out == TREEBANK


def test_no_comment_keeps_a_name_in_other_letters_or_inside_a_token(built):
    lines = ["1-2 уЗельда _ _ _ _ _", "1 у _ ADP _ _ 2", "2 Зельда _ PROPN _ _ 0", "3 . _ X _ _ 2"]
    tokens = "".join(f"{line} _ _ _\n".replace(" ", "\t") for line in lines)
    treebank = f"# text = уЗельда.\n# translit = uZel'da.\n{tokens}\n"
    released = built(treebank, "written", "Зельда=Мона")
    assert "# text = уМона .\n" in released
    assert "Zel" not in released


@pytest.mark.parametrize(
    ("token", "first", "second"), [("Zelda", "Zel", "da"), ("lZelda", "l", "Zelda")]
)
def test_a_name_is_found_whether_it_is_a_token_or_one_of_its_words(built, token, first, second):
    treebank = tabbed(
        f"# text = {token}\n1-2 {token} _ _ _ _ _ _ _ _\n1 {first} {first} ADP _ _ 2 case _ _\n"
        f"2 {second} {second} NOUN _ _ 0 root _ _\n"
    )
    released = built(treebank, "written", "Zelda=Mona")
    assert "Zel" not in released
    assert "Mona" in rows(released, "_")[0][1]


@pytest.mark.parametrize("unit", ["written", "words"])
def test_an_enhanced_relation_loses_a_subtype_that_spells_a_name(built, unit):
    treebank = tabbed(
        "1 Went go VERB _ _ 0 root 0:root _\n"
        "1.1 went go VERB _ _ _ _ 1:conj:zelda _\n"
        "2 Zelda Selda PROPN _ _ 4 case 4:case _\n"
        "3-4 thehouse _ _ _ _ _ _ _ _\n"
        "3 the the DET _ _ 4 det 4:det:zelda _\n"
        "4 house house NOUN _ _ 1 obl 1:obl:selda:gen|1.1:obl:next_to _\n"
        "5 there there ADV _ _ 1 obl 1:obl|1:obl:by_zelda _\n"
    )
    released = built(treebank, unit, "Zelda=Mona")
    assert "elda" not in released
    assert rows(released, "house")[0][8] == "1:obl:gen|1.1:obl:next_to"
    assert rows(released, "there")[0][8] == "1:obl"


def test_a_name_beside_a_token_costs_no_other_word(built):
    treebank = tabbed(
        "1 She she PRON _ _ 2 nsubj _ Entity=(1-person-Zelda_Fitz)|Start=3\n"
        "2-3 is't _ _ _ _ _ _ _ _\n"
        "2 is be AUX _ _ 0 root _ _\n"
        "3 't it PRON _ _ 2 expl _ Entity=(1-person-Zelda_Fitz)\n"
        "4 Zelda Zelda PROPN _ _ 2 obj _ SpaceAfter=No\n"
        "5 ! _ PUNCT _ _ 2 punct _ _\n"
        "6 зелда77 _ X _ _ 2 dep _ Translit=zelda_77\n"
    )
    released = built(treebank, "written", "Zelda=Mona")
    assert "# text = She is't Mona! …\n" in released
    assert rows(released, "She")[0][9] == "Entity=(…)|Start=3"
    assert "zelda" not in released.lower()
