"""ELAN, Toolbox and CLDF: which tier is what, and what becomes of each."""

import pytest

from corpusmith.core.errors import UsageError
from corpusmith.core.language import Language
from corpusmith.jobs.steps import Choices
from corpusmith.library import preview
from corpusmith.workers.executor import InProcess

CASES = "cases/fieldwork"
TOOLBOX = r"""\_sh v3.0  400  Text
\id Dogs
\au A. N.
\ref 001
\ELANBegin 00:01:02.5
\ELANEnd 64
\ELANParticipant MAR
\tx xwar       ri  achi.
\mb x-   war   ri  achi
\ge CPL- sleep the man
\ps asp- v     det n
\ft The man
slept.
\nt Said twice.
\id Cats
\ref 001
\tx mes
\mb mes
\ge cat
"""


def eaf(*tiers):
    """Each tier is a name, a parent, and for each parent annotation its values, parted by |."""
    slots = "".join(f'<TIME_SLOT TIME_SLOT_ID="t{n}" TIME_VALUE="{n}000"/>' for n in range(9))
    ids, xml = {}, ""
    for name, parent, *groups in tiers:
        ids[name] = []
        xml += f'<TIER TIER_ID="{name}" PARENT_REF="{parent}">'
        for n, group in enumerate(groups):
            times = f'TIME_SLOT_REF1="t{2 * n}" TIME_SLOT_REF2="t{2 * n + 1}"'
            link = f'ANNOTATION_REF="{ids[parent][n]}"' if parent else times
            for value in group.split("|"):
                ids[name].append(own := f"{name}{len(ids[name])}")
                xml += (
                    f'<ANNOTATION><A ANNOTATION_ID="{own}" {link}><V>{value}</V></A></ANNOTATION>'
                )
        xml += "</TIER>"
    return f"<ANNOTATION_DOCUMENT>{slots}{xml}</ANNOTATION_DOCUMENT>"


UNNAMED = eaf(
    ("a", "", "Kediler evde uyuyor."),
    ("b", "a", "kediler|evde"),
    ("c", "b", "kedi|-ler", "ev|-de"),
    ("d", "c", "cat", "PL", "house", "LOC"),
    ("e", "a", "The cats sleep at home."),
)


def sentences(document):
    marks = (mark for paragraph in document.paragraphs for mark in paragraph.marks)
    return [
        each.attributes for each in document.spans.get("s", [m for m in marks if m.name == "s"])
    ]


@pytest.mark.parametrize(
    "name",
    [
        "elan-previous-annotation/order.eaf",
        "elan-ref-parent/flex.eaf",
        "elan-ref-parent/ref-t.eaf",
        "elan-translation-as-speech/flexlit.eaf",
        "elan-translation-as-speech/freetrans.eaf",
        "textgrid-chronological/chron.TextGrid",
    ],
)
def test_only_the_speech_is_read_and_in_its_order(read_shared, name):
    (found,) = read_shared(f"{CASES}/{name}")
    assert found.content.text == "Tá sé fuar"


def test_tiers_with_no_telling_names_get_their_roles_from_the_hierarchy(read_one):
    text = read_one(UNNAMED)
    assert text.text == "Kediler evde uyuyor."
    assert text.columns["morphs"] == ["kedi-ler", "ev-de", "_", "_"]
    assert text.columns["gloss"] == ["cat-PL", "house-LOC", "_", "_"]
    assert sentences(text)[0]["translation"] == "The cats sleep at home."


def test_glosses_of_a_whole_sentence_are_dealt_out_to_its_words(read_one):
    lines = ("mb", "tx", "kedi-ler ev-de"), ("ge", "tx", "cat-PL house-LOC")
    text = read_one(eaf(("tx", "", "Kediler evde."), *lines))
    assert (text.text, text.columns["gloss"]) == ("Kediler evde.", ["cat-PL", "house-LOC", "_"])


@pytest.mark.parametrize("name", ["English", "Ali 2"])
def test_an_independent_tier_with_the_same_times_is_a_translation(read_one, name):
    speech = ("Ali", "", "Kedi geldi", "Köpek gitti", "Kuş uçtu")
    text = read_one(eaf(speech, (name, "", "A cat came", "A dog left", "A bird flew")))
    assert text.text == "Kedi geldi\nKöpek gitti\nKuş uçtu"
    assert sentences(text)[1]["translation"] == "A dog left"


def test_given_roles_overrule_the_choice(read_one):
    text = read_one(
        UNNAMED, tiers={"e": "speech", "a": "translation", "[b]": "note", "b": "ignore"}
    )
    assert text.text == "The cats sleep at home."
    assert sentences(text)[0]["translation"] == "Kediler evde uyuyor."


def test_a_file_with_no_speech_says_how_to_name_its_tier(read_one):
    gestures = eaf(("gesture", "", "points at the door"))
    assert "--tier NAME=speech" in read_one(gestures).detail
    assert read_one(gestures, tiers={"gest*": "speech"}).text == "points at the door"


def test_a_tier_that_depends_on_itself_is_an_error(read_one):
    circle = '<ANNOTATION_DOCUMENT><TIER TIER_ID="a" PARENT_REF="a"/></ANNOTATION_DOCUMENT>'
    assert "depends on itself" in read_one(circle).detail


def test_tiers_may_not_be_more_than_50_deep(read_one):
    chain = [(f"t{n}", f"t{n - 1}" if n else "", "word") for n in range(51)]
    assert "more than 50 deep" in read_one(eaf(*chain)).detail


def test_the_command_prints_the_choice_and_a_name_that_no_file_has(tmp_path, cli):
    (tmp_path / "a.eaf").write_text(UNNAMED, encoding="utf-8")
    cli("new", tmp_path / "c", "--lang", "und")
    told = cli("add", tmp_path / "c", tmp_path / "a.eaf", "--tier", "e=note", "--tier", "z=pos").err
    assert 'speech: "a"; words: "b"; morphs: "c"; gloss: "d"; note: "e"' in " ".join(told.split())
    assert 'No file has a tier "z"' in told
    cli("add", tmp_path / "c", tmp_path / "a.eaf", "--tier", "e", expect=2)


def test_the_choice_can_be_seen_before_anything_is_stored(tmp_path, monkeypatch):
    def tiers_with(roles):
        found = preview.Previewer().of_upload(tmp_path, Language("und"), Choices(tiers=roles))
        return list(found.tiers.values())

    monkeypatch.setattr(preview, "LocalWorkers", lambda _count: InProcess())
    (tmp_path / "a.eaf").write_text(UNNAMED, encoding="utf-8")
    choices = tiers_with({"e": "Note"})
    assert [each.role for each in choices] == ["speech", "words", "morphs", "gloss", "note"]
    assert (choices[2].parent, choices[2].count) == ("b", 4)
    assert choices[2].sample == ("kedi", "-ler", "ev")
    with pytest.raises(UsageError, match="translation"):
        tiers_with({"e": "translaton"})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_toolbox_has_texts_of_timed_and_glossed_sentences(read, encoding):
    dogs, cats = (each.content for each in read(TOOLBOX.replace("\n", "\r\n").encode(encoding)))
    assert (dogs.text, dogs.fields["au"], cats.fields["id"]) == ("xwar ri achi.", "A. N.", "Cats")
    assert dogs.columns["gloss"] == ["CPL-sleep", "the", "man", "_"]
    assert dogs.columns["pos"] == ["v", "det", "n", "_"]
    assert dogs.spans["u"][0].attributes == {"who": "MAR", "start": "62.5", "end": "64"}
    assert sentences(dogs)[0].items() >= {("translation", "The man slept."), ("ref", "001")}


def test_a_toolbox_sentence_keeps_a_recording_of_its_own(read_one):
    record = "\\ref {0}\n\\tx mes\n\\mb mes\n\\ge cat\n\\sound {0}.wav 1 2\n"
    text = read_one(record.format(1) + record.format(2))
    assert text.fields["audio"] == "1.wav"
    assert [each.get("audio_file") for each in sentences(text)] == [None, "2.wav"]


def test_a_field_of_the_header_is_not_taken_for_unpadded_speech(read_one):
    record = "\\ref {}\n\\tx xwar achi\n\\mb x-war achi\n\\ge CPL-sleep man\n"
    text = read_one("\\id Dogs\n\\kind folk tale\n" + "".join(map(record.format, range(1, 9))))
    assert (text.words, text.fields["kind"]) == (["xwar", "achi"] * 8, "folk tale")


def test_toolbox_markers_may_have_any_names(read_one):
    bundle = "\\n 1.{}\n\\a kediler   evde\n\\b kedi -ler ev    -de\n\\c cat  -PL  house -LOC\n"
    text = read_one("".join(f"{bundle.format(n)}\\d The cats are home.\n" for n in (1, 2)))
    assert text.columns["gloss"] == ["cat-PL", "house-LOC"] * 2
    assert sentences(text)[1] == {"ref": "1.2", "translation": "The cats are home."}


@pytest.mark.parametrize(
    ("lines", "glosses"),
    [
        (("çöpçü    ev", "çöp çü  ev", "junk  AG   house"), ["junk-AG", "house"]),
        (("kapıkolu ev", "kapı kol u ev", "door arm 3 house"), ["door-arm-3", "house"]),
        (("a      b   c", "a      b   c", "go up      see"), ["go up", "_", "see"]),
    ],
)
def test_ragged_columns_are_lined_up(read_one, lines, glosses):
    text = read_one("\\ref 1\n\\tx {}\n\\mb {}\n\\ge {}\n".format(*lines))
    assert text.columns["gloss"] == glosses


def test_a_field_in_a_code_page_does_not_spoil_a_file_in_utf8(read_one):
    text = read_one("\\ref 1\n\\tx ŋəŋ ɛŋɔ ʔəʔ\n".encode() * 9 + "\\ft café\n".encode("cp1252"))
    assert (text.paragraphs[0].text, sentences(text)[-1]["translation"]) == ("ŋəŋ ɛŋɔ ʔəʔ", "café")


def test_a_real_toolbox_text_has_its_glosses_under_their_morphs(read_shared):
    (found,) = read_shared("data/fieldwork/toolbox/pem_txt_tb.txt")
    glosses = dict(zip(found.content.words, found.content.columns["gloss"], strict=True))
    assert glosses["ikowampösakon"] == "3-delay-PST-PL"
    assert (glosses["winüküy"], glosses["yamu"]) == ("towards", "headwaters")


def test_cldf_examples_are_glossed_texts(read_shared):
    first, second, _ = (each.content for each in read_shared(f"{CASES}/cldf-examples/examples.csv"))
    assert (first.text, first.words[:2]) == ("Mae'r ci yn cysgu.", ["Mae", "'r"])
    assert (second.words[0], second.columns["gloss"][0]) == ("Gwelais", "see-PST.1SG")
    assert sentences(second)[0]["translation"] == "I saw a black cat."


def test_glosses_that_do_not_pair_off_stay_with_their_sentence(read_one):
    text = read_one("ID, Primary_Text , Analyzed_Word,Gloss\n1,a b,a\tb,ONE\n", "examples.csv")
    assert (text.text, sentences(text)[0]["gloss_line"]) == ("a b", "ONE")


def test_chat_marks_are_no_words(read_shared):
    (found,) = read_shared(f"{CASES}/chat-marks/marks.cha")
    assert found.content.text.split("\n")[:2] == [
        "I really want that one .",
        "goodbyes and hh no .",
    ]


def test_a_column_for_each_morph_pairs_off_though_the_glosses_have_no_marks(read_one):
    row = "1,Evde uyuyor.,ev\t-de\tuyu\t-yor\t.,house; home\tLOC\tsleep\tPROG\t"
    text = read_one(f"ID,Primary_Text,Analyzed_Word,Gloss\n{row}\n", "examples.csv")
    assert text.words == ["Evde", "uyuyor", "."]
    assert list(text.columns["gloss"]) == ["house; home-LOC", "sleep-PROG", "_"]


@pytest.mark.parametrize(
    ("second", "speakers"),
    [
        (("kediler evde|uyuyor", "köpekler|havlıyor", "kuşlar uçuyor"), 1),
        (("Kediler evde uyuyor", "Köpekler havlıyor", "Kuşlar uçuyor"), 1),
        (("hangi|kediler", "evet|duydum", "nereye"), 2),
    ],
)
def test_speech_that_two_independent_tiers_write_is_read_once(read_one, second, speakers):
    first = ("Kediler evde uyuyor.", "Köpekler havlıyor.", "Kuşlar uçuyor.")
    text = read_one(eaf(("sentence", "", *first), ("ipu", "", *second)), "a.eaf").text
    assert text.lower().count("uçuyor") == 1
    assert ("nereye" in text) == (speakers == 2)
