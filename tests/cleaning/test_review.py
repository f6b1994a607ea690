"""Keeping by hand what a build has dropped. The texts are model-written."""

import pytest

from corpusmith import Corpus
from corpusmith.cleaning.service.reviewed_text import reviewed_text
from corpusmith.core.errors import UsageError
from corpusmith.corpus import workspace_of

FIRST = "Köyün yaşlıları her akşam kahvede toplanır ve eski günleri uzun uzun konuşurlardı."
SECOND = "Bu yıl yağmurlar geç başladığı için çiftçiler buğdayı ancak kasım ayında ekebildi."
THIRD = (
    "Öğretmen çocuklara dağlardaki kuşların adlarını tek tek sabırla öğretti ve onları gezdirdi."
)
ENGLISH = "The minister said that the “new bridge” would be opened before the end of the year."
CAPTION = "Fotoğrafta köy meydanındaki zümrütlü çeşme görülüyor"
PAGE = f"""<html><head><title>Köy</title></head><body><nav><a href="/">Anasayfa</a></nav><article>
<p>{FIRST}</p><figure><img src="a.png"><figcaption>{CAPTION}</figcaption></figure>
<p>{SECOND}</p><p>{ENGLISH}</p><p>{THIRD}</p></article></body></html>"""


@pytest.fixture
def make(tmp_path):
    def made(**files):
        corpus = Corpus.create(tmp_path / "corpus", "tr")
        workspace_of(corpus).change_setting(("morphology", "enabled"), False)
        workspace_of(corpus).change_setting(("tagging", "dictionary_lemmas"), False)
        for name, text in files.items():
            path = tmp_path / f"{name}.{'html' if text.startswith('<') else 'txt'}"
            path.write_text(text, encoding="utf-8")
            corpus.add(path)
        corpus.build(workers=0)
        return corpus

    return made


def texts(corpus):
    corpus.build(workers=0)
    return [document.text.split("\n") for document in corpus.documents()]


def test_a_block_returns_to_its_place_and_a_foreign_paragraph_stays(make):
    corpus = make(page=PAGE)
    assert texts(corpus) == [[FIRST, SECOND, THIRD]]
    assert corpus.review.keep("page.html", "zümrütlü çeşme").reason == "caption"
    assert corpus.review.keep("page.html", ENGLISH).reason == "other language"
    straight = ENGLISH.replace("“", '"').replace("”", '"')
    assert texts(corpus) == [[FIRST, CAPTION, SECOND, straight, THIRD]]
    assert [drop.paragraph for drop in corpus.dropped()] == ["Anasayfa"]
    corpus.review.undo("page.html", "minister")
    assert texts(corpus) == [[FIRST, CAPTION, SECOND, THIRD]]


def test_a_decision_survives_new_settings_and_a_changed_file(make, tmp_path):
    corpus = make(page=PAGE)
    corpus.review.keep("page.html", "minister")
    workspace_of(corpus).change_setting(("cleaning", "straighten_quotes"), False)
    (tmp_path / "page.html").write_text(PAGE.replace(f"<p>{SECOND}</p>", ""), encoding="utf-8")
    corpus.add(tmp_path / "page.html")
    assert texts(corpus) == [[FIRST, ENGLISH, THIRD]]


def test_the_review_shows_every_paragraph_in_the_order_of_its_page(make):
    shown = reviewed_text(workspace_of(make(page=PAGE)), 1).paragraphs
    assert [(each.words, each.drop and each.drop.reason) for each in shown][1:] == [
        (FIRST, None),
        (CAPTION, "caption"),
        (SECOND, None),
        (ENGLISH, "other language"),
        (THIRD, None),
    ]


def test_whole_texts_and_repeated_paragraphs_are_kept_from_the_command_line(make, cli):
    both = f"{FIRST}\n\n{SECOND}"
    corpus = make(one=both, copy=both, part=f"{FIRST}\n\n{THIRD}", foreign=ENGLISH)
    assert texts(corpus) == [[FIRST, SECOND], [THIRD]]
    cli("keep", corpus.path, "copy.txt", "foreign.txt")
    cli("keep", corpus.path, "part.txt", "--paragraph", "kahvede")
    assert [len(text) for text in texts(corpus)] == [2, 2, 2, 1]
    assert corpus.status().dropped == {}
    assert "duplicate paragraph" in cli("keep", corpus.path).out
    cli("keep", corpus.path, "copy.txt", "foreign.txt", "part.txt", "--undo")
    assert texts(corpus) == [[FIRST, SECOND], [THIRD]]


def test_a_kept_paragraph_outlives_the_rest_of_its_text(make, tmp_path):
    both = f"{FIRST}\n\n{SECOND}"
    corpus = make(part=f"{FIRST}\n\n{THIRD}", one=both)
    corpus.review.keep("one.txt", "kahvede")
    (tmp_path / "part.txt").write_text(both, encoding="utf-8")
    corpus.add(tmp_path / "part.txt")
    assert texts(corpus) == [[FIRST, SECOND], [FIRST]]
    assert [(drop.reason, drop.paragraph) for drop in corpus.dropped()] == [("duplicate", SECOND)]


def test_a_page_with_no_main_text_is_kept_with_its_title(make):
    page = f"<html><head><title>Köy</title></head><body><nav><a href='/'>{FIRST}</a></nav></body>"
    corpus = make(page=page)
    assert corpus.review.keep("page.html").reason == "no main text"
    assert texts(corpus) == [[FIRST]]
    assert next(corpus.documents()).fields["title"] == "Köy"


def test_what_cannot_be_kept_is_refused_with_its_cause(make):
    corpus = make(page=PAGE, other=f"{FIRST} {THIRD[::-1]}")
    for source, paragraph, cause in [
        ("nowhere.txt", None, "has no text"),
        ("page.html", None, "not dropped as a whole"),
        ("page.html", "kahvede", "No dropped paragraph"),
        ("page.html", "a", "More than one"),
        ("page.html", "", "No dropped paragraph"),
        ("", None, "has no text"),
    ]:
        with pytest.raises(UsageError, match=cause):
            corpus.review.keep(source, paragraph)
    assert corpus.review.kept() == []


@pytest.mark.parametrize("ending", ["withdrawn", "erased"])
def test_keeping_never_passes_a_bar_or_an_erasure(make, ending):
    whole = f"{FIRST}\n\n{SECOND}\n\n{THIRD}"
    corpus = make(one=whole, copy=whole, late=whole)
    corpus.review.keep("copy.txt")
    assert len(texts(corpus)) == 2
    if ending == "erased":
        corpus.erase(where={"id": "one"})
    else:
        corpus.rights.set("withdrawn", where={"id": "one"})
    with pytest.raises(UsageError, match="Nothing of it can be kept"):
        corpus.review.keep("late.txt")
    assert texts(corpus) == []
    assert len(corpus.query("kahvede")) == 0


def test_blocks_that_copy_an_erased_text_stay_barred_when_kept(make):
    menu = "".join(f"<p><a href='/'>{each}</a></p>" for each in (FIRST, SECOND, THIRD))
    corpus = make(one=f"{FIRST}\n\n{SECOND}\n\n{THIRD}", page=f"<html><nav>{menu}</nav></html>")
    corpus.erase(where={"id": "one"})
    corpus.review.keep("page.html")
    assert texts(corpus) == []


def test_erasing_a_text_leaves_none_of_its_kept_words(make):
    corpus = make(page=PAGE)
    corpus.review.keep("page.html", CAPTION)
    corpus.rights.set("withdrawn", where={"id": "page"})
    assert [kept.paragraph for kept in corpus.review.kept()] == [""]
    corpus.erase(where={"rights": "withdrawn"})
    files = [path for path in corpus.path.rglob("*") if path.is_file()]
    assert not [path for path in files if "zümrütlü".encode() in path.read_bytes()]
