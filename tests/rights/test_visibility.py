import re
from datetime import date

import pytest

from corpusmith import Corpus
from corpusmith.core.document import Document, Span
from corpusmith.core.errors import UsageError
from corpusmith.core.view import Audience
from corpusmith.rights.service.views import view_of

PUBLIC = pytest.mark.parametrize("audience", [Audience.VISITOR, Audience.RELEASE])


def seen(workspace, audience=Audience.OWNER, **where):
    return list(view_of(workspace, audience, where).texts())


def test_each_audience_sees_the_statuses_that_are_meant_for_it(workspace, add, rights):
    statuses = ["unknown", "requested", "granted", "open", "refused", "withdrawn", "granted"]
    for text, status in enumerate(statuses, 1):
        add(str(text))
        rights.set(status, texts=[text], concordance_only=text == 7)
    assert seen(workspace) == [1, 2, 3, 4, 7]
    assert seen(workspace, Audience.VISITOR) == [3, 4, 7]
    assert seen(workspace, Audience.RELEASE) == [3, 4]
    assert view_of(workspace, Audience.VISITOR).concordance_only() == {7}


def test_a_share_binds_everyone_but_the_owner(workspace, three, rights):
    rights.set("granted", texts=[2], share=0.8)
    assert view_of(workspace, Audience.RELEASE).shares() == {2: 0.8}
    assert view_of(workspace, Audience.OWNER).shares() == {}


def test_a_grant_ends_after_its_last_day_with_no_edit(workspace, three, rights, travel):
    travel("2031-05-01")
    rights.set("granted", texts=[1], until=date(2031, 5, 1))
    assert seen(workspace, Audience.VISITOR) == [1]
    travel("2031-05-02")
    assert seen(workspace, Audience.VISITOR) == []
    assert seen(workspace, rights="unknown") == [1, 2, 3]


def test_a_view_is_kept_until_something_changes(workspace, three, metadata):
    first = view_of(workspace, Audience.OWNER)
    assert view_of(workspace, Audience.OWNER) is first
    assert view_of(workspace, Audience.OWNER, {"id": "a"}).revision != first.revision
    metadata.set({"genre": "essay"}, texts=[1])
    assert view_of(workspace, Audience.OWNER).text_field("genre")[1] == "essay"


@pytest.mark.parametrize(
    ("where", "texts"),
    [
        ({"genre": "news", "site": "news.test"}, [1]),
        ({"id": ["a", "c"]}, [1, 3]),
        ({"author": ""}, [2, 3]),
        ({"title": "E\u0301ire"}, [2]),
        ({"date": "1987"}, [1]),
        ({"date": "1980..1995"}, [1, 2]),
        ({"date": "1988.."}, [2]),
        ({"topic": "weather"}, []),
        ({"text": "2"}, [2]),
    ],
)
def test_where_chooses_texts(workspace, three, where, texts):
    assert seen(workspace, **where) == texts


def test_an_unknown_field_suggests_the_near_one(workspace, three):
    with pytest.raises(UsageError, match='Did you mean "genre"'):
        seen(workspace, gnere="news")


def test_a_file_cannot_clear_itself(workspace, add):
    add("a", rights="granted", status="open", licence="CC0 1.0")
    assert seen(workspace, Audience.RELEASE) == []


@PUBLIC
def test_an_anonymous_author_is_in_no_field_and_no_filter(workspace, add, rights, audience):
    fields = {"author": "Ása Núñez", "url": "https://b.test/7", "site": "b.test", "byline": "A. N."}
    add("a", id="post-7", title="ASA's diary", source="nunezblog", genre="blog", **fields)
    rights.set("granted", texts=[1], anonymous=True)
    view = view_of(workspace, audience)
    assert view.fields_of(1) == {"id": "t1", "genre": "blog"}
    assert view.text_field("author") == {}
    assert seen(workspace, audience, author="Ása Núñez") == []
    assert seen(workspace, audience, id="post-7") == []
    assert view_of(workspace, Audience.OWNER).fields_of(1)["author"] == "Ása Núñez"


@pytest.mark.parametrize(
    ("author", "title", "words", "shown"),
    [
        ("marek77", "Re: marek77", "Hi marek77 and Marek77", "Hi Anonymous and Anonymous"),
        ("nightowl", "By nightowl", "Hi nightowl", "Hi Anonymous"),
        ("can", "By can", "Can can", "Anonymous can"),
        ("Işıl Çağlayan", "Isil", "Sayın Caglayan", "Sayın Anonymous"),
        ("Фирӯза Каримова", "Firuza", "Салом Фируза ва Karimova", "Салом Anonymous ва Anonymous"),
        ("王伟", "王伟访谈", "我 和 王 伟 说", "我 和 Anonymous … 说"),
        ("አበበ", "የአበበ ታሪክ", "ሰላም አበበ", "ሰላም Anonymous"),
    ],
)
def test_an_anonymous_author_is_hidden_as_others_write_the_name(
    workspace, add, rights, author, title, words, shown
):
    add("a", words, author=author, title=title)
    rights.set("granted", texts=[1], anonymous=True)
    view = view_of(workspace, Audience.RELEASE)
    assert view.fields_of(1) == {"id": "t1"}
    redacted = view.redaction.tokens(1, Document({}, columns={"word": words.split()}))
    assert " ".join(redacted.words) == shown


@pytest.mark.parametrize("condition", [{"concordance_only": True}, {"share": 0.5}])
def test_a_text_that_is_shown_in_part_does_not_leave_in_a_field(
    workspace, add, rights, configure, condition
):
    configure("[metadata]\ntext.abstract = {}")
    prose = "The ferry left before dawn, and nobody had thought to wake the cook."
    for key in "ab":
        add(key, id=key, translation=prose, abstract=prose, place="Inis Mór")
    rights.set("granted", texts=[1], **condition)
    rights.set("granted", texts=[2])
    view = view_of(workspace, Audience.VISITOR)
    assert view.fields_of(1) == {"id": "a", "abstract": prose, "place": "Inis Mór"}
    assert view.text_field("translation") == {2: prose}


def test_clearing_the_author_does_not_bring_the_name_back(workspace, add, metadata, rights):
    add("a", author="Ana Lima", title="Lima on rain")
    metadata.set({"author": ""}, texts=[1])
    rights.set("granted", texts=[1], anonymous=True)
    assert view_of(workspace, Audience.RELEASE).fields_of(1) == {"id": "t1"}


@PUBLIC
def test_private_things_stay_with_the_owner(workspace, add, rights, configure, audience):
    configure("[metadata]\ntext.fee = { private = true }")
    paths = {"source": "/home/me/a.txt", "scan": "C:\\scans\\a.png", "file": "a.txt"}
    add("a", fee="100", author="Ana <ana@mail.test>", contact_phone="555", title="A/B", **paths)
    rights.save_holder("Ana", {"email": "ana@mail.test"}, texts=[1])
    rights.set("granted", holder="Ana")
    view = view_of(workspace, audience)
    assert view.fields_of(1) == {"id": "t1", "author": "Ana", "title": "A/B"}
    assert view.rights_of(1).holder == ""
    for name in ("fee", "holder", "rights", "path", "file", "notes"):
        assert name not in view.field_names("text")
        assert view.text_field(name) == {}
        with pytest.raises(UsageError):
            view.narrowed({name: "100"})


@PUBLIC
def test_speakers_are_known_only_by_their_codes(workspace, talks, rights, metadata, audience):
    rights.set("granted", where={})
    metadata.link("Murchu1", ["S1"])
    view = view_of(workspace, audience)

    def turn(who):
        return {name: value for name, value in view.span_fields("u", 1, who).items() if value}

    assert turn("spk1") == {"who": "S1", "speaker": "S1", "sex": "m"}
    assert turn("Nóra Breathnach") == {"who": "S2", "speaker": "S2"}
    assert view.fields_of(1) == {"id": "t1", "topic": "fishing"}


def test_an_anonymous_text_hides_its_divs_authors(workspace, add, rights):
    add("a", spans={"div": [Span(0, 2, {"author": "Ana", "type": "poem"})]})
    rights.set("granted", texts=[1], anonymous=True)
    view = view_of(workspace, Audience.RELEASE)
    assert view.span_fields("div", 1, "1")["author"] == ""
    assert view.span_attributes("div", 1, {"author": "Ana", "type": "poem"}) == {"type": "poem"}


def test_an_anonymous_thread_names_the_author_of_no_post(workspace, tmp_path, rights):
    posts = {
        "Nora Quill": "The ferry left before dawn, and nobody had thought to wake the cook.",
        "Tobias": "Nora is right, but bees kept in the upper orchard give the darker honey.",
        "marek77": "Thanks, Tobias. Snow closed the pass for nine days, or so says @marek77.",
    }
    (tmp_path / "thread.html").write_text(
        "".join(
            f'<div class="post"><div class="author">{author}</div><time>2020-01-01</time>'
            f'<div class="content"><p>{said}</p></div></div>'
            for author, said in posts.items()
        )
    )
    corpus = Corpus(workspace.folder)
    corpus.add(tmp_path / "thread.html")
    rights.set("granted", where={}, anonymous=True)
    corpus.build(workers=0)
    corpus.release(tmp_path / "release", "vertical")
    released = (tmp_path / "release" / "corpus.vrt").read_text(encoding="utf-8")
    assert released.count('<div type="post"') == 3
    assert not re.search("Nora|Quill|Tobias|marek", released)


def test_a_detected_licence_is_stated_only_once_confirmed(workspace, add, rights):
    url = "https://creativecommons.org/licenses/by-sa/3.0/de/deed.en"
    add("a", licence_url=url)
    add("b", licence_url=url)
    add("c", licence="GFDL")
    assert list(rights.board().suggested) == [("licence_url", url), ("licence", "GFDL")]
    assert seen(workspace, Audience.RELEASE) == []
    rights.set("open", texts=[1, 3])
    rights.set("granted", texts=[2])
    view = view_of(workspace, Audience.RELEASE)
    assert view.text_field("licence") == {1: "CC BY-SA 3.0 DE", 3: "GFDL"}
    assert view.text_field("licence_url") == {1: url}


def test_a_name_in_a_numbered_label_is_on_no_span(workspace, add, rights):
    add("a", spans={"u": [Span(0, 5, {"who": "Eva2"})]}, title="Eva at home")
    rights.set("granted", texts=[1])
    view = view_of(workspace, Audience.VISITOR)
    shown = view.span_attributes("vocal", 1, {"who": "Eva2", "desc": "Eva laughs"})
    assert shown == {"who": "S1", "desc": "S1 laughs"}
    assert "title" not in view.fields_of(1)
