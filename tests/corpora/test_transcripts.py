import pytest

from corpusmith.corpora.paragraph_builder import ParagraphBuilder
from corpusmith.corpora.transcripts.transcription_marks import write_speech
from corpusmith.corpora.transcripts.turns import speaker_identity


def turns(found):
    """Each turn's attributes, words and marks."""
    return [
        (dict(each.within[-1].attributes), each.text, marks(each))
        for each in found.content.paragraphs
        if each.within and each.within[-1].name == "u"
    ]


def marks(paragraph):
    return [
        (mark.name, paragraph.text[mark.start : mark.end], *mark.attributes.values())
        for mark in paragraph.marks
    ]


@pytest.mark.parametrize(
    ("typed", "words", "expected"),
    [
        ("il col- il colle", "il col- il colle", [("fragment", "col-")]),
        ("sea (0,5) sea (.) + ea", "sea sea ea", [("pause", "", "0.5"), *[("pause", "")] * 2]),
        ("a{rire}b ((door slams))", "a b", [("vocal", "", "rire"), ("incident", "", "door slams")]),
        ("a <b c> d", "a b c d", [("overlap", "b c")]),
        ("donc:: xxx", "donc", [("lengthening", "donc"), ("gap", "", "unintelligible")]),
        ("[tá tá] tá (sic) - peut-être", "[tá tá] tá (sic) - peut-être", []),
    ],
)
def test_typed_conventions_become_marks(typed, words, expected):
    block = ParagraphBuilder()
    write_speech(block, typed, who="")
    paragraph = block.take()
    assert (paragraph.text, marks(paragraph)) == (words, expected)


def test_a_code_is_told_from_a_name():
    called = ["BA725", "RNG_ANC", "Mélanie", "SEÁN Ó SÉ", "speaker#1", "L2"]
    kinds = [list(speaker_identity(name)) for name in called]
    assert kinds == [["code"], ["code"], ["name"], ["name"], [], []]


def test_transcriber_splits_simultaneous_speech_into_turns(read_shared):
    (found,) = read_shared("data/formats/trs/know.trs")
    first, second = turns(found)[2:4]
    assert found.spoken
    assert first[0] == {"who": "spk1", "start": "3.055", "end": "4.77", "mode": "spontaneous"}
    assert first[2] == [("overlap", "He's really a trip."), ("vocal", "", "i", "spk1")]
    assert (second[0]["who"], second[1]) == ("spk2", "I know. But it really shows you,")
    assert ("vocal", "know", "laugh", "spk1") in turns(found)[8][2]


def test_an_empty_stretch_in_transcriber_is_a_pause(read_shared):
    (found,) = read_shared("data/formats/trs/ESLO1_ENT_001_C.trs")
    assert turns(found)[0][1:] == ("vous savez euh enfin", [("pause", "", "1.497")])
    assert found.speakers["spk1"]["code"] == "BA725"


def test_elan_keeps_names_and_paths_out_of_the_text(read_shared):
    (found,) = read_shared("data/formats/eaf/DOC_FR_2020_CHOIX_5.eaf")
    assert found.speakers["L1"] == {"name": "Mélanie"}
    assert "Mélanie" not in repr(found.content)
    assert found.content.fields["audio"] == "DOC_FR_2020_CHOIX_5.audio.m4a"
    assert turns(found)[1] == (
        {"who": "L2", "start": "2.8", "end": "4.05"},
        "",
        [("vocal", "", "rire", "L2")],
    )


def test_elan_finds_the_words_below_a_reference_tier(read):
    def tier(name, value, parent=' PARENT_REF="ref@A"', link='ANNOTATION_REF="ref@A"'):
        annotation = f'<X ANNOTATION_ID="{name}" {link}><V>{value}</V></X>'
        return f'<TIER TIER_ID="{name}"{parent}><ANNOTATION>{annotation}</ANNOTATION></TIER>'

    (found,) = read(
        '<ANNOTATION_DOCUMENT><TIME_SLOT TIME_SLOT_ID="a" TIME_VALUE="10"/>'
        '<TIME_SLOT TIME_SLOT_ID="b" TIME_VALUE="990"/>'
        + tier("ref@A", "story.001", "", 'TIME_SLOT_REF1="a" TIME_SLOT_REF2="b"')
        + tier("ft@A", "Good day")
        + tier("tx@A", "Buorre beaivi")
        + "</ANNOTATION_DOCUMENT>"
    )
    about = {"who": "A", "start": "0.01", "end": "0.99", "ref": "story.001", "ft": "Good day"}
    sentence = ("s", "Buorre beaivi", "story.001", "Good day", "0.01", "0.99")
    assert turns(found) == [(about, "Buorre beaivi", [sentence])]


def test_a_textgrid_takes_its_speakers_from_their_tier(read_shared):
    (found,) = read_shared("data/formats/textgrid/FOR_DIA.TextGrid")
    about = {"who": "L1", "start": "1.42", "end": "3.605"}
    assert turns(found)[0] == (about, "maman je veux un croissant", [("pause", "", "0.336")])


def test_a_short_textgrid_gives_words_and_not_phones(read_shared):
    (found,) = read_shared("data/formats/textgrid/mary.TextGrid")
    assert found.content.text == "mary rolled the barrel"


GRID = """\
File type = "ooTextFile"
Object class = "TextGrid"
0 9 <exists> 2
"IntervalTier" "Aoife" 0 9 1
0 5 "she said ""no"" twice"
"IntervalTier" "Brian" 0 9 1
3 4 "really"
"""


def test_speech_during_another_turn_is_an_overlap(read):
    (found,) = read(GRID.encode("utf-16"))
    assert [(about["who"], text, marked) for about, text, marked in turns(found)] == [
        ("Aoife", 'she said "no" twice', []),
        ("Brian", "really", [("overlap", "really")]),
    ]


def test_a_textgrid_that_is_cut_short_is_reported(read_one):
    assert "line 7: is cut short" in read_one(GRID.removesuffix('"really"\n')).detail


def test_chat_gives_what_was_spoken(read):
    (found,) = read(
        "@UTF8\n@Begin\n@Participants:\tCHI Ruth Target_Child, MOT Mother\n"
        "@ID:\teng|Ex|CHI|2;06.|female|||Target_Child|||\n@Date:\t03-FEB-1999\n"
        "*CHI:\t&+ba <I want> [/] I want (1.5) ice+cream@c\n"
        "\t&=laughs (be)cause xxx +... \x150_2500\x15\n"
        "%mor:\tpro|I v|want\n*MOT:\t&-um <0do you> [>] ? [+ q]\n@End\n"
    )
    child, mother = turns(found)
    assert found.content.fields["date"] == "1999-02-03"
    assert found.speakers["CHI"] == {
        **{"name": "Ruth", "role": "Target_Child", "language": "eng"},
        **{"age": "2;06.", "sex": "female"},
    }
    assert child[:2] == (
        {"who": "CHI", "start": "0", "end": "2.5"},
        "ba I want I want ice-cream because .",
    )
    assert child[2] == [
        *[("fragment", "ba"), ("retracing", "I want"), ("pause", "", "1.5")],
        *[("vocal", "", "laughs", "CHI"), ("gap", "", "unintelligible")],
    ]
    assert mother[1:] == ("um you ?", [("filler", "um"), ("overlap", "you")])


@pytest.mark.parametrize(
    ("line", "text", "found"),
    [
        (
            "⌊2 set it⌋2 a⌈3side ⌉3 .",
            "set it aside .",
            [("overlap", "set it"), ("overlap", "aside")],
        ),
        ("non ‹0il y a› ‹&=cri› .", "non y a .", [("vocal", "", "cri", "A")]),
        (
            "“&-um da~me~lo” now xxx.",
            "“um damelo” now .",
            [("filler", "um"), ("gap", "", "unintelligible")],
        ),
    ],
)
def test_chat_marks_may_touch_a_word_or_stand_inside_it(read, line, text, found):
    (file,) = read(f"@UTF8\n@Begin\n@Participants:\tA Adult\n*A:\t{line}\n@End\n")
    assert turns(file)[0][1:] == (text, found)


def test_a_tier_that_keeps_to_the_intervals_of_another_is_no_speaker(read_one):
    tiers = "".join(f'"IntervalTier" "{name}" 0 3\n' for name in ("Ana", "Focus", "Bo"))
    items = '1 0 1 "good"\n2 0 1 "new"\n1 1 2 "day"\n2 1 2 "given"\n3 2 3 "hello"\n'
    grid = f'"Praat chronological TextGrid text file"\n0 3\n3\n{tiers}{items}'
    assert read_one(grid).text.split() == ["good", "day", "hello"]


@pytest.mark.parametrize("space", [" ", "\xa0"])
def test_a_chronological_textgrid_is_known_with_any_space_in_its_signature(read_one, space):
    signature = space.join(['"Praat', "chronological", "TextGrid", "text", 'file"'])
    grid = f'{signature}\n0 2\n1\n"IntervalTier" "Ana" 0 2\n1 0 2\n"good morning"\n'
    assert read_one(grid).text == "good morning"
