"""A visitor gets what a release holds, and neither has a protected name or a holder's details."""

import re

import pytest

from corpusmith import Corpus
from corpusmith.core.view import Audience
from corpusmith.corpora.service.export import documents
from corpusmith.rights.contact_details import ContactDetails
from corpusmith.rights.service.pseudonyms import list_names
from corpusmith.storage.workspace import Workspace

HOLDER = {
    "email": "desk@fernpress.test",
    "phone": "+353 91 555 0142",
    "address": "12 Alder Row, Galway, Ireland",
}
TABLE = """\
id,author,title,text
anon,Þóra Müller,Walks,"Þóra Müller wrote it: thora@mail.test, www.tmueller.test/a, @ThoraMuller."
notice,,Ring 555 0142,"Write to DESK@fernpress.test or 12 Alder Row, or ring (091) 555-0142."
plain,,Quillby,Quillby lives in Galway.
"""
VERTICAL = """\
<text id="talk" title="Chat with Quillby" link="https://talks.test/quillbychat">
<u translation="then Quillby left" note="desk (at) fernpress.test">
then\tthen\t_
he\the\tQuillby
met\tmeet\t_
Quillby\tquillby\t_
desk\tdesk\t_
@\t@\t_
fernpress\tfernpress\t_
.\t.\t_
test\ttest\t_
</u>
</text>
"""
SECRET = re.compile(r"[tþ]h?[oó]ra|m(ü|ue?)ller|fernpress|0142|alder", re.IGNORECASE)


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    folder = tmp_path_factory.mktemp("redaction")
    (folder / "texts.csv").write_text(TABLE, encoding="utf-8")
    (folder / "talk.vrt").write_text(VERTICAL, encoding="utf-8")
    corpus = Corpus.create(folder / "corpus", "und")
    corpus.add(folder / "texts.csv")
    corpus.add(folder / "talk.vrt", columns=["word", "lemma", "refers"])
    corpus.rights.save_holder("Fern Press", HOLDER)
    corpus.rights.set("granted", where={})
    corpus.rights.set("granted", where={"id": "anon"}, anonymous=True)
    workspace = Workspace(corpus.path)
    list_names(workspace, {"Quillby": "Morgan"})
    corpus.build(workers=0)
    return workspace


def test_a_release_has_no_names_or_details(published):
    anonymous, notice, plain, talk = documents(published, Audience.RELEASE)
    assert not SECRET.search(repr([anonymous, notice, plain, talk]))
    assert anonymous.text.startswith("Anonymous … wrote it: …, …, …")
    assert (notice.fields["title"], notice.text[:13]) == ("Ring …", "Write to … or")
    assert (plain.fields["title"], plain.text) == ("Quillby", "Quillby lives in Galway.")
    assert "quillby" not in repr(talk).lower()
    assert (talk.fields["title"], talk.columns["refers"][1]) == ("Chat with Morgan", "Morgan")
    assert talk.spans["u"][0].attributes["translation"] == "then Morgan left"


def test_a_visitor_gets_what_the_release_holds(published, client_of):
    released = list(documents(published, Audience.RELEASE))
    with client_of(published, public=True) as visitor:
        fields = [text["fields"] for text in visitor.ask("texts")["rows"]]
        assert fields == [document.fields for document in released]
        hits = visitor.ask("query", q="<text/>")["hits"]
        for hit, document in zip(hits, released, strict=True):
            for name, values in document.columns.items():
                assert [token[name] for token in hit["tokens"]] == list(values)
        assert hits[-1]["turn"].items() >= released[-1].spans["u"][0].attributes.items()
        for by in ("word", "lemma", "orig", "title", "u_note"):
            assert not SECRET.search(visitor.get(f"/api/frequencies?by={by}&limit=999").text)
        assert visitor.ask("query", q='".*fernpress.*"%c')["total"] == 0


@pytest.mark.parametrize(
    "written",
    [
        *("353 91 555 01 42", "91/5550142", "555.0142", "５５５‐０１４２", "٥٥٥٠١٤٢"),
        *("Desk @ Fernpress . test", "desk[at]fernpress[dot]test"),
        *("12, ALDER\nROW", "Alder Row", "12 Alder Row, Galway, Ireland"),
    ],
)
@pytest.mark.parametrize("rest", ["today.", "today, " * 100], ids=["short", "long"])
def test_details_are_found_however_they_are_spaced(written, rest):
    found = ContactDetails([HOLDER]).find(f"See {written} {rest}")
    assert (found[0][0], max(end for _, end in found)) == (4, 4 + len(written))


@pytest.mark.parametrize("written", ["Galway, Ireland", "555 01425", "12 alders", "fernpress.test"])
def test_towns_and_other_numbers_are_no_details(written):
    assert ContactDetails([HOLDER]).find(written) == []
