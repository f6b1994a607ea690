"""Subtitles are cleaned as other raw text is, and keep their times."""

from corpusmith.corpora.read_files import read_paths
from corpusmith.corpora.source import ReadOptions
from tests.intake import take_in

SWAHILI = ["Wakulima wa kijiji chetu walianza kupanda mahindi.", "Ndiyo.", "[mlango]", "Ndiyo."]
ENGLISH = ["The farmers of our village have begun to plant their maize."]


def test_copies_and_other_languages_go_and_short_repeats_stay(bench, tmp_path):
    for name, cues in {"a": SWAHILI, "b": SWAHILI, "c": ENGLISH}.items():
        timed = (f"{n}\n00:00:0{n},000 --> 00:00:0{n},900\n{cue}\n" for n, cue in enumerate(cues))
        (tmp_path / f"{name}.srt").write_text("\n".join(timed))
    corpus = bench("sw")
    take_in(corpus.workspace.texts, read_paths([tmp_path], ReadOptions()), "file")
    corpus.build()
    assert sorted(drop[1] for drop in corpus.drops()) == ["duplicate", "other language"]
    (key,) = corpus.kept()
    turns = corpus.document(key).paragraphs
    assert [turn.within[0].attributes["start"] for turn in turns if turn.text] == ["0", "1", "3"]
    assert turns[2].marks[0].attributes == {"desc": "mlango"}
