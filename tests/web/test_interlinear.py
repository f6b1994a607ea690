"""Interlinear examples and searches of translations, in all three interfaces."""

import html
import re

import pytest

from corpusmith import Corpus
from corpusmith.core.errors import UsageError
from corpusmith.query.concordance.leipzig import gloss_parts
from corpusmith.storage.workspace import Workspace
from tests.glossed_texts import flextext

TEXTS = {
    "open": [
        ("Kalunta:kalu-nta:dog-ERG mi:mi:I sopẽk:sopẽ-k:see-3SG.PST .", "The big dog saw me."),
        ("a&b:a&b:<b>50% tuli", "Dogs & cats_1 {sleep}"),
        (" ".join(f"n{n}:n{n}:g{n}" for n in range(90)), "A long count"),
    ],
    "quoted": [
        ("ripa:ripa:fish", "Zzshort"),
        (" ".join(f"w{n}:w{n}:h{n}" for n in range(59)), "The zzretold dog story"),
    ],
    "hidden": [("kalu:kalu:zzsecret", "The zzsecret dog")],
}


@pytest.fixture(scope="module")
def glossed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("interlinear")
    corpus = Corpus.create(folder / "corpus", "und")
    corpus.add(flextext(folder / "texts.flextext", TEXTS))
    corpus.build(workers=0)
    corpus.rights.set("granted", where={"title": "open"})
    corpus.rights.set("granted", where={"title": "quoted"}, concordance_only=True)
    return corpus


@pytest.fixture(scope="module")
def guest(glossed, client_of):
    with client_of(Workspace(glossed.path), public=True) as client:
        yield client


def test_lines_are_aligned_and_punctuation_clings(glossed):
    example = glossed.query("mi").interlinear()
    assert str(example).splitlines()[:3] == [
        "Kalunta   mi  sopẽk.",
        "kalu-nta  mi  sopẽ-k",
        "dog-ERG   I   see-3SG.PST",
    ]
    assert example.translation == "The big dog saw me."
    assert [word.is_matched for word in example.words] == [False, True, False]
    assert example.to_text(14).splitlines()[4] == "sopẽk."


def test_latex_has_small_capitals_and_a_cell_for_every_word(glossed):
    assert glossed.query("mi").interlinear().to_latex().splitlines()[2:5] == [
        r"\glll Kalunta mi sopẽk. \\",
        r"kalu-nta mi sopẽ-k \\",
        r"dog-\textsc{erg} I see-\textsc{3sg}.\textsc{pst} \\",
    ]
    latex = glossed.query("tuli").interlinear().to_latex()
    assert r"\gll a\&b tuli \\" in latex
    assert r"\textless{}b\textgreater{}50\% {} \\" in latex
    assert r"‘Dogs \& cats\_1 \{sleep\}’" in latex


def test_latex_keeps_straight_quotes_and_needs_no_look_alike_signs(tmp_path):
    corpus = Corpus.create(tmp_path / "corpus", "und")
    corpus.add(flextext(tmp_path / "a.flextext", {"a": [("te:te:he/she", 'Say "it"')]}))
    corpus.build(workers=0)
    latex = corpus.query("te").interlinear().to_latex()
    assert "he/she" in latex
    assert r"Say \textquotedbl{}it" in latex


@pytest.mark.parametrize(
    ("gloss", "labels"), [("Maria-GEN", ["GEN"]), ("I", []), ("I-go", ["I"]), ("3.Sa", [])]
)
def test_only_category_labels_are_small_capitals(gloss, labels):
    assert [part for part, is_label in gloss_parts(gloss) if is_label] == labels


def test_the_command_prints_and_saves_examples(glossed, cli, tmp_path):
    assert "dog-ERG   I" in cli("query", glossed.path, "mi", "--format", "interlinear").out
    assert r"\glll" in cli("query", glossed.path, "mi", "--format", "latex").out
    cli("query", glossed.path, "tuli", "--out", tmp_path / "examples.html")
    assert "&lt;b&gt;50%" in (tmp_path / "examples.html").read_text(encoding="utf-8")
    glossed.query("mi|tuli").save(tmp_path / "examples.tex")
    assert (tmp_path / "examples.tex").read_text(encoding="utf-8").count(r"\ex") == 2


@pytest.mark.parametrize(
    ("words", "sentences"),
    [
        ("DOG", 3),
        ("dog*", 4),
        ("big  dog", 1),
        ("do", 0),
        ('"big dog"', 1),
        ("count | saw", 2),
        ('{sleep} "(', 0),
    ],
)
def test_translations_are_searched_by_whole_words(glossed, words, sentences):
    assert len(glossed.query(f"translation: {words}")) == sentences


def test_hits_are_filtered_by_their_translation(glossed, cli):
    hits = glossed.query("kalu*")
    assert [str(line.node) for line in hits.translated("saw")] == ["Kalunta"]
    assert [str(line.node) for line in hits.translated("saw", exclude=True)] == ["kalu"]
    step = "not translation: dog"
    assert cli("query", glossed.path, "kalu*", "--step", step, "--count").out == "0\n"
    with pytest.raises(UsageError, match="They have: translation"):
        hits.translated("saw", attribute="translation_es")


def test_a_page_shows_the_lines_and_keeps_text_as_text(guest):
    for path in ("/hit", "/"):
        page = guest.get(path, params={"q": "tuli", "mode": "interlinear"}).text
        assert "<b>50" not in page
        assert "‘Dogs & cats_1 {sleep}’" in html.unescape(page)
        assert "Copy for LaTeX" in page


def test_visitors_get_nothing_of_restricted_translations(guest):
    assert guest.ask("query", q="translation: dog")["total"] == 1
    asked = {"q": "[]", "translated": "saw", "translated_in": "translation"}
    assert guest.ask("query", **asked)["total"] == 4
    for query in ("ripa", "w2", "translation: dog"):
        page = guest.get("/", params={"q": query, "mode": "interlinear"}).text.lower()
        assert 'class="interlinear"' in page
        assert not any(word in page for word in ("zzshort", "zzretold", "zzsecret", "h20"))


def test_a_visitors_example_is_no_wider_than_a_line(glossed, guest):
    page = guest.get("/hit", params={"q": "n0"}).text
    widest = Workspace(glossed.path).settings.web.context
    assert f"g{widest}" in page
    assert f"g{widest + 1}" not in page
    assert "part of the sentence" in page


def test_an_example_plays_the_recording_of_its_own_sentence(tmp_path, client_of):
    file = flextext(tmp_path / "timed.flextext", {"timed": [("a:a:A", "1"), ("b:b:B", "2")] * 2})
    written = file.read_text(encoding="utf-8")
    for guid in "xxxy":
        times = f"begin-time-offset='1000' end-time-offset='2500' media-file='{guid}'"
        written = written.replace("<phrase>", f"<phrase {times}>", 1)
    media = "".join(f"<media guid='{guid}' location='{guid}.wav'/>" for guid in "xy")
    listed = f"</paragraphs><media-files offset-type=''>{media}</media-files>"
    file.write_text(written.replace("</paragraphs>", listed), encoding="utf-8")
    corpus = Corpus.create(tmp_path / "corpus", "und")
    corpus.add(file)
    corpus.build(workers=0)
    workspace = Workspace(corpus.path)
    (folder := workspace.resolve(workspace.settings.web.audio_folder)).mkdir(exist_ok=True)
    for guid in "xy":
        (folder / f"{guid}.wav").write_text(guid)
    with client_of(workspace) as owner, client_of(workspace, public=True) as visitor:
        page = owner.get("/", params={"q": "b", "mode": "interlinear"}).text
        addresses = re.findall(r'<audio [^>]*src="([^#]+)#t=1[.0]*,2.5', page)
        assert [owner.get(address).text for address in addresses] == ["x", "y"]
        assert {visitor.get(address).status_code for address in addresses} == {404}


def test_a_short_translation_of_a_restricted_text_is_withheld_too(guest):
    assert guest.ask("query", q="translation: zzshort")["total"] == 0
    assert "zzshort" not in str(guest.ask("frequencies", q="[]", by="s.translation")).lower()
