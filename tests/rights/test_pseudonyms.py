import pickle

import pytest

from corpusmith.core.document import Document, Mark, Paragraph, Region
from corpusmith.core.errors import CorpusmithWarning, InputError
from corpusmith.core.view import Audience
from corpusmith.rights.service.pseudonyms import (
    list_names,
    pseudonymiser,
    speakers_names,
)
from corpusmith.rights.service.views import view_of

TURN = (Region("u", 1, {"who": "spk1"}),)


@pytest.fixture
def listing(workspace, configure):
    def make(language, rows):
        configure("", language)
        lines = ["name,pseudonym", *rows.split(";")]
        (workspace.folder / "pseudonyms.csv").write_text("\n".join(lines), encoding="utf-8")
        return pseudonymiser(workspace)

    return make


@pytest.mark.parametrize(
    ("language", "rows", "said", "written"),
    [
        ("tr", "Ahmet,Burcu", "Ahmet'in, Ahmet’e, Ahmet'ten", "Burcu'nun, Burcu’ya, Burcu'dan"),
        ("tr", "Ayşe,Tarık", "Ayşe'yle Ayşe'deki Ayşeler", "Tarık'la Tarık'taki Tarıklar"),
        ("tr", "Kemal,Rüştü", "Kemal'e KEMAL'İN", "Rüştü'ye RÜŞTÜ'NÜN"),
        ("tr", "Can,İlker", "Can can Canavar CAN", "İlker can Canavar İLKER"),
        ("ga", "Seán,Peadar", "A Sheáin, teach Sheáin", "A Pheadair, teach Pheadair"),
        ("ga", "Pádraig,Cathal", "ag an bPádraig, le Pádraig", "ag an gCathal, le Cathal"),
        ("ga", "Úna,Máire", "A Úna, le hÚna", "A Mháire, le Máire"),
        ("ga", "Gaoth Dobhair,Baile Nua", "I nGaoth Dobhair. Gaoth", "I mBaile Nua. Gaoth"),
        ("is", "Jón,Ólafur;Anna,Sigrún", "Jóns og Jóni, Önnu", "Ólafs og Ólafi, Sigrúnu"),
        ("hu", "Anna,Gergő;Péter,Dóra", "Annának Péterrel", "Gergőnek Dórával"),
        ("uz", "Otabek,Lola", "Otabekka Otabekning", "Lolaga Lolaning"),
        ("am", "አበበ,ግርማ", "የአበበ አበበን", "የግርማ ግርማን"),
        ("en", "Mark,Colin", "Mark's mark, Market", "Colin's mark, Market"),
        ("en", "Mark,Colin", "no capitals for mark", "no capitals for colin"),
        ("en", "Ann,Nora;Ann Lee,Clara", "Ann Lee, Ann. Ann, Lee", "Clara, Nora. Nora, Lee"),
        ("fi", "Matti,Pekka", "Mattikin", "Pekkakin"),
        ("cs", "marek77,user", "marek77, @Marek77, marek778", "user, @user, marek778"),
        ("cs", "marek77,alfa;marek78,beta", "marek78ovi a marek77", "betaovi a alfa"),
        ("en", "4r2d,user;jo1987,guest", "By 4r2d, not jo19870", "By user, not jo19870"),
        ("zh", "王伟,李明;林,陈", "我和王伟去森林。", "我和李明去森林。"),
        ("th", "สมชาย,วิชัย;มา,ดาว", "ฉันเห็นสมชายมาแล้ว", "ฉันเห็นวิชัยมาแล้ว"),
    ],
)
def test_names_are_replaced_in_their_inflected_forms(listing, language, rows, said, written):
    assert listing(language, rows)(Document({}, [Paragraph(said, within=TURN)])).text == written


def test_marks_move_with_the_words(listing):
    marks = (
        Mark("unclear", 0, 2),
        Mark("vocal", 2, 2, {"desc": "Jo laughs"}),
        Mark("overlap", 3, 7),
    )
    document = Document({}, [Paragraph("Jo said", within=TURN, marks=marks)])
    [paragraph] = listing("en", "Jo,Judith")(document).paragraphs
    assert [paragraph.text[one.start : one.end] for one in paragraph.marks] == [
        "Judith",
        "",
        "said",
    ]
    assert paragraph.marks[1].attributes == {"desc": "Judith laughs"}


def test_written_texts_and_broadcasts_keep_their_names(workspace, listing, talks, metadata):
    before = listing("en", "Jo,Judith")
    assert before(Document({}, [Paragraph("Jo")])).text == "Jo"
    metadata.set({"keep_names": "yes"}, texts=[1])
    after = pseudonymiser(workspace)
    assert after.fingerprint != before.fingerprint
    assert after.for_text(1) is None
    sent = pickle.loads(pickle.dumps(after.for_text(2)))
    assert sent(Document({}, [Paragraph("Jo", within=TURN)])).text == "Judith"


def test_chosen_pseudonyms_are_distinct_and_stay(workspace, talks, configure):
    configure("", "ga")
    first = list_names(workspace, dict.fromkeys(speakers_names(workspace), ""))
    assert [alias.name for alias in first] == ["Seán", "Murchú"]
    second = list_names(workspace, {"Ciarán": "", "Seán": ""})
    assert second[:2] == first
    assert len({alias.pseudonym for alias in second}) == 3


@pytest.mark.parametrize("rows", ["Jo,Al;Al,Bo", "Jo,Al;Jo,Bo", ",Al"])
def test_a_list_that_contradicts_itself_is_refused(listing, rows):
    with pytest.raises(InputError, match=r"row \d, column"):
        listing("en", rows)


def test_what_leaves_has_no_speakers_name_in_any_column(workspace, talks, rights, configure):
    configure("", "ga")
    rights.set("granted", texts=[1])
    columns = {
        "word": ["a", "Sheáin", "Uí", "Mhurchú", "agus", "Nóra", "Breathnach"],
        "lemma": ["a", "seán", "ó", "Murchú", "agus", "Nóra", "Breatnach"],
    }
    redact = view_of(workspace, Audience.RELEASE).redaction.tokens
    assert redact(1, Document(columns=columns)).columns == {
        "word": ["a", "S1", "Uí", "S1", "agus", "S2", "…"],
        "lemma": ["a", "S1", "ó", "S1", "agus", "S2", "…"],
    }


def test_a_byline_and_a_holders_address_do_not_leave(workspace, add, rights):
    add("a", author="ana lima")
    rights.save_holder("Blog", {"email": "me@blog.test"}, texts=[1])
    rights.set("granted", holder="Blog", anonymous=True)
    redact = view_of(workspace, Audience.RELEASE).redaction.tokens
    words = ["By", "Lima", ":", "lima", "beans", "Me@blog.test"]
    assert redact(1, Document(columns={"word": words})).text == "By Anonymous : lima beans …"


def test_visitors_see_pseudonyms_in_fields_too(workspace, talks, metadata, rights):
    def topics(audience):
        return view_of(workspace, audience).text_field("topic")

    rights.set("granted", where={})
    metadata.set({"topic": "Bríd and her boat"}, where={})
    assert topics(Audience.VISITOR)[1] == "Bríd and her boat"
    list_names(workspace, {"Bríd": "Síle"})
    metadata.set({"keep_names": "yes"}, texts=[2])
    assert topics(Audience.VISITOR) == {1: "Síle and her boat", 2: "Bríd and her boat"}
    assert topics(Audience.OWNER)[1] == "Bríd and her boat"


def test_no_row_above_the_header_of_the_list_is_skipped_in_silence(workspace):
    path = workspace.folder / "pseudonyms.csv"
    path.write_text("Our informants\nname,pseudonym\nSeán,Peadar\n", encoding="utf-8")
    with pytest.warns(CorpusmithWarning, match='row 1 is left out as a title: "Our informants"'):
        assert pseudonymiser(workspace).names == ("Seán",)
    path.write_text("Bríd,Úna\nname,pseudonym\nSeán,Peadar\n", encoding="utf-8")
    with pytest.warns(CorpusmithWarning), pytest.raises(InputError, match="above the header"):
        pseudonymiser(workspace)
