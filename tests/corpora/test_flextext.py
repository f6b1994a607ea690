"""FLEx's interlinear texts, from the file to a search."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpusmith import Corpus
from corpusmith.text.morphemes import Morpheme, join_morphemes, split_morphemes


def item(kind, text, lang="en"):
    return f'<item type="{kind}" lang="{lang}">{text}</item>'


def word(form, *morphs, more=""):
    inner = "".join(f"<morph>{item('txt', m)}{item('gls', gloss)}</morph>" for m, gloss in morphs)
    return f"<word>{item('txt', form)}<morphemes>{inner}</morphemes>{more}</word>"


def flextext(words):
    return f"""<document version="2"><interlinear-text>{item("title", "Dogs")}<paragraphs>
    <paragraph><phrases><phrase begin-time-offset="500" end-time-offset="2000" speaker="A"
    media-file="m">{item("segnum", "1")}<words>{words}<word>{item("punct", ".")}</word></words>
    {item("gls", "Xwan slept.")}{item("gls", "Xwan durmió.", "es")}{item("note", "Twice.")}
    </phrase></phrases></paragraph></paragraphs><media-files><media guid="m"
    location="file:///C:/rec/dogs.wav"/></media-files></interlinear-text></document>"""


GLOSSED = flextext(
    word("xwar", ("x-", "CPL"), ("war", "sleep"), more=item("pos", "v") + item("gls", "slept"))
    + word("ubaluk", ("u-", "3SG.ERG"), ("baluk", "brother-in-law"), ("=la", ""))
    + word("Xwan", more=item("gls", "John"))
)


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("flex")
    (folder / "dogs.flextext").write_text(GLOSSED, encoding="utf-8")
    corpus = Corpus.create(folder / "corpus", "und")
    corpus.add(folder / "dogs.flextext")
    corpus.build(workers=0)
    return corpus


def test_words_have_aligned_morphs_and_glosses(read_one):
    text = read_one(GLOSSED)
    assert text.text == "xwar ubaluk Xwan."
    assert text.columns["morphs"] == ["x-war", "u-baluk=la", "_", "_"]
    assert text.columns["gloss"] == ["CPL-sleep", "3SG.ERG-brother‑in‑law=_", "John", "_"]
    assert (text.columns["pos"][0], text.columns["word_gloss"][0]) == ("v", "slept")
    assert text.fields["audio"] == "dogs.wav"
    assert text.spans["u"][0].attributes == {"who": "A", "start": "0.5", "end": "2"}
    assert text.spans["s"][0].attributes == {
        **{"ref": "1", "note": "Twice.", "start": "0.5", "end": "2"},
        **{"translation": "Xwan slept.", "translation_es": "Xwan durmió."},
    }


def test_a_text_with_no_glosses_is_left_for_the_build_to_tag(read_one):
    (paragraph,) = read_one(flextext(word("xwar") + word("achi"))).paragraphs
    assert paragraph.text == "xwar achi."
    assert paragraph.marks[0].attributes["translation"] == "Xwan slept."


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ("sleep", 0),
        ("xwar ubaluk", 1),
        ('[gloss contains "ERG"]', 1),
        ('[gloss contains "3SG.ERG"]', 1),
        ('[gloss contains "brother-in-law"]', 1),
        ('[gloss contains "law"]', 0),
        ('[morphs contains "x-"]', 1),
        ('[morphs contains "la"]', 1),
        ('[pos="v"] within <s translation=".*slept.*"/>', 1),
    ],
)
def test_single_glosses_are_found(corpus, query, count):
    assert len(corpus.query(query)) == count


@given(st.lists(st.text("ab.-=~/+| ", min_size=1), min_size=1), st.sampled_from("-=~"))
def test_pieces_come_back_whatever_marks_they_hold(texts, mark):
    value = join_morphemes([Morpheme(text, after=mark) for text in texts])
    assert [piece.text for piece in split_morphemes(value)] == texts


def test_a_real_export_has_every_word_and_aligned_glosses(read_shared, shared):
    path = "data/fieldwork/flextext/apalai.flextext"
    columns = [text.content.columns for text in read_shared(path)]
    xml = (shared / path).read_text(encoding="utf-8")
    assert sum(len(each["word"]) for each in columns) == xml.count("</word>")
    pairs = [pair for each in columns for pair in zip(each["morphs"], each["gloss"], strict=True)]
    sizes = [tuple(len(split_morphemes(value)) for value in pair) for pair in pairs]
    assert sum(morphs for morphs, _ in sizes) == xml.count("</morph>")
    assert all(morphs == glosses for morphs, glosses in sizes if morphs and glosses)


def test_tagging_again_keeps_the_morphs_of_the_file(tmp_path):
    (tmp_path / "ev.flextext").write_text(flextext(word("evde", ("ev", "house"), ("-de", "in"))))
    corpus = Corpus.create(tmp_path / "corpus", "tr")
    corpus.add(tmp_path / "ev.flextext", retag=True)
    corpus.build(workers=0)
    assert len(corpus.query('[lemma="ev" & morphs="ev-de" & gloss="house-in"]')) == 1


def test_a_translation_that_is_not_found_is_explained_without_its_pattern(corpus):
    assert 'No sentence has these words in its "translation".' in " ".join(
        corpus.query("translation: big dog").notes
    )


def test_verse_numbers_that_are_left_out_are_counted(read_one):
    notes = []
    content = flextext('<scrMilestone chapter="1" verse="2"/>' + word("war", ("war", "sleep")))
    text = read_one(content, note=lambda _, note: notes.append(note))
    assert text.words == ["war", "."]
    assert notes == ["chapter and verse numbers left out, though their words are kept: 1."]
