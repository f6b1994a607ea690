"""Subtitles give what is said, by whom and when."""

import pytest

SRT = """1
00:00:01,000 --> 00:00:02,500 X1:1 X2:2
{\\an8}<i>The boats came</i>

2
00:00:02,600 --> 00:00:04,000
back in
1984

3
01:00:09,000 --> 01:00:10,250
- No. [door shuts]
- ASHA: No.
"""


def turns(document):
    return [(p.text, *p.within[-1].attributes.values()) for p in document.paragraphs]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_cues_are_joined_into_timed_turns(read_one, encoding, line_end):
    document = read_one(SRT.replace("\n", line_end).encode(encoding))
    assert turns(document) == [
        ("The boats came back in 1984", "1", "4"),
        ("No.", "3609", "3610.25"),
        ("No.", "ASHA", "3609", "3610.25"),
    ]
    assert document.paragraphs[1].marks[0].attributes == {"desc": "door shuts"}


def test_webvtt_has_voices_and_no_notes_styles_or_cue_names(read_one):
    document = read_one(
        "WEBVTT\nKind: captions\n\nSTYLE\n::cue {}\n\nfirst\n00:01.000 --> 00:02.000 line:0\n"
        "<v.loud Asha Juma>Tea &amp; rice?\n\nNOTE check\nthis\n\nsecond one\n"
        "00:02.000 --> 00:03.000\n<v Ali>Yes.</v>\n"
    )
    assert turns(document) == [("Tea & rice?", "Asha Juma", "1", "2"), ("Yes.", "Ali", "2", "3")]


@pytest.mark.parametrize(
    ("cues", "text"),
    [
        (
            [" \nwe<00:00.500><c> go</c>", "we go\n ", "we go\nto sea", "to sea\nnow"],
            "we go to sea now",
        ),
        (["we", "we go", "we go to sea"], "we go to sea"),
        (["Run!", "Run!", "Run!"], "Run!\nRun!\nRun!"),
    ],
)
def test_rolling_captions_are_read_once_and_real_repeats_stay(read_one, cues, text):
    body = "".join(f"00:0{n}.000 --> 00:0{n + 1}.000\n{cue}\n\n" for n, cue in enumerate(cues))
    assert read_one(f"WEBVTT\n\n{body}").text == text


def test_broken_times_are_named_by_line(read_one):
    assert "line 6: a cue's times" in read_one(SRT.replace("00:00:02,600", "00:0x")).detail
