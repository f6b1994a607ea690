"""Adding to the lexicons. The words are model-written."""

import pytest

from corpusmith import InputError, Translator, VersionError
from corpusmith.core.errors import CorpusmithWarning
from corpusmith.parallel.translation.lexicon.root_tables import citation_form

WORDS = "en,am,class\ngoat,ፍየል,noun\nsteal,ሰረቀ,transitive\n"
IRISH = """
language = "ga"
ends = { "." = "" }
features = { Tense = "Past Pres", Polarity = "Pos", Png = "3sm 3sf" }

[classes.name]
incoming = "sbj obj"
transfer = "Png"

[classes.transitive]
incoming = "root"
outgoing = { sbj = "!", obj = "!" }
features = "Polarity=Pos"
order = "self sbj obj"
link = { arg1 = "sbj", arg2 = "obj" }
transfer = "Tense Polarity"
"""
IRISH_WORDS = """ga,class,meaning,forms
Eistir,name,ESTHER,
Eoin,name,YOHANNES,
feic,transitive,SEE,chonaic: Tense=Past; feiceann: Tense=Pres
"""


def best(text, source, target, *lexicons):
    return Translator(source, target, lexicons=lexicons).translate(text)[0].text


@pytest.mark.parametrize(
    "content",
    [
        WORDS.encode(),
        WORDS.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        ("# My words\n\n" + WORDS.replace("en,am,class", "EN,Am,Class").replace(",", ";")).encode(),
    ],
)
def test_a_table_of_pairs_is_inflected_in_both_directions(tmp_path, content):
    table = tmp_path / "words.csv"
    table.write_bytes(content)
    assert best("She stole our goats.", "en", "am", table) == "ፍየሎቻችንን ሰረቀቻቸው።"
    assert best("ፍየል አይሰርቁም።", "am", "en", table) == "They do not steal a goat."


def test_the_users_word_goes_before_the_shipped_one(tmp_path):
    (tmp_path / "words.csv").write_text("en,am,class\ndoctor,ዶክተር,person\n", encoding="utf-8")
    assert best("The doctor came.", "en", "am", tmp_path) == "ዶክተሩ መጣ።"


def test_a_new_language_is_data_and_pairs_with_both_others(tmp_path):
    (tmp_path / "ga.toml").write_text(IRISH, encoding="utf-8")
    (tmp_path / "ga.csv").write_text(IRISH_WORDS, encoding="utf-8")
    assert best("Esther saw Yohannes.", "en", "ga", tmp_path) == "Chonaic Eistir Eoin."
    assert best("Feiceann Eoin Eistir.", "ga", "am", tmp_path) == "ዮሐንስ አስቴርን ያያታል።"


def test_a_table_of_roots_is_imported_and_its_other_rows_are_counted(tmp_path):
    table = tmp_path / "roots.tsv"
    rows = [
        "english\tamharic_sera\tamharic_geez",
        "goat_n\tfy_el_n\tፍየል",
        "count_v $n\t$n[cs=acc] qWTr_v[as=smp,vc=smp]\t",
        "be_v fat\twf_r_v[as=smp,vc=smp]\t",
        "count_v $a $n\t$a[cs=acc] $n qWTr_v[as=smp,vc=smp]\t",
    ]
    table.write_text("\n".join(rows), encoding="utf-8")
    with pytest.warns(CorpusmithWarning, match="verbs with other arguments: 1"):
        translator = Translator("en", "am", lexicons=[table])
    drafts = translator.translate("She counted goats. The goat is fat.")
    assert [draft.text for draft in drafts] == ["ፍየሎች ቆጠረች።", "ፍየሉ ወፈረ።"]


@pytest.mark.parametrize(
    ("root", "aspect", "voice", "form"),
    [
        ("sbr", "smp", "smp", "sebere"),
        ("d'n", "smp", "tr", "'adane"),
        ("bl'", "smp", "smp", "bela"),
        ("sT*", "smp", "smp", "seTe"),
        ("hyd", "smp", "smp", "hEde"),
        ("qwm", "smp", "smp", "qome"),
        ("'wq", "smp", "ps", "taweqe"),
        ("ngr", "it", "ps", "tenegagere"),
        ("gdl", "rc", "ps", "tegadele"),
        ("mskr", "smp", "smp", "mesekere"),
    ],
)
def test_a_root_gives_its_citation_form(root, aspect, voice, form):
    assert citation_form(root, aspect, voice) == form


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "en,am,class\ngoat,ፍየል,nuon", 'row 2: English has no class "nuon". Did you'),
        ("a.csv", "en,am,class\ngoat,,noun", 'row 2, column "am": the word is missing'),
        ("a.csv", "en,am\ngoat,ፍየል", '"goat" needs a class'),
        ("a.csv", "en,class\ngoat,noun", '"goat" needs a meaning'),
        ("a.csv", "English,Amharic,class\ngoat,ፍየል,noun", 'no column "en" or "am"'),
        ("a.csv", "en,class,meaning,features\nx,noun,X,Png=3", 'Png cannot be "3"'),
        ("a.csv", "en,class,meaning,forms\nx,noun,X,xs", 'written as "saw: Form=Past"'),
        ("a.toml", 'language = "en"\n[classes.a]\ninherits = "a"', "inherits from itself"),
        ("a.toml", 'language = "en"\n[classes.a]\neither = "nown"', 'no class "nown"'),
        ("a.toml", 'language = "en"\n[classes.a]\nodrer = ""', 'line 3: "odrer" is not a'),
        ("a.toml", 'language = "en"\n[classes.a]\nagree = {x = "Foo"}', '"Foo" is not under'),
        (
            "a.toml",
            'language = "en"\n[classes.adverb]\nincoming = "a"\noutgoing = {x = "!"}',
            "no place",
        ),
        ("a.toml", 'language = "English"', "not a language code"),
    ],
)
def test_a_fault_is_named_with_its_file(tmp_path, name, content, message):
    (tmp_path / name).write_text(content, encoding="utf-8")
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        Translator("en", "am", lexicons=[tmp_path / name])


def test_a_class_with_too_many_uses_is_refused(tmp_path):
    classes = f'[classes.two]\neither = "adverb negation"\n[classes.a]\ninherits = "{"two " * 8}"'
    (tmp_path / "a.toml").write_text(f'language = "en"\n{classes}')
    with pytest.raises(InputError, match="more than 200 uses"):
        Translator("en", "am", lexicons=[tmp_path])


def test_a_newer_format_is_refused(tmp_path):
    (tmp_path / "a.toml").write_text('version = 2\nlanguage = "en"\nnew = 1')
    with pytest.raises(VersionError):
        Translator("en", "am", lexicons=[tmp_path])
