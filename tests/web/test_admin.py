"""The editing desk, through the forms that its pages have."""

from datetime import date, timedelta
from email import message_from_bytes

from lxml import html

from corpusmith import Corpus


def form_on(client, path, action):
    """A page's form, as a function that sends it with some of its values changed."""
    page = html.fromstring(client.get(path).text)
    form = next(form for form in page.forms if form.method == "POST" and form.action == action)
    values = {}
    for name, value in form.form_values():
        values.setdefault(name, []).append(value)

    def send(files=None, fields=(), **changes):
        for name, value in dict(fields).items():
            values["values"][values["names"].index(name)] = value
        return client.post(action, data=values | changes, files=files)

    return send


def column(corpus, name):
    return {row.fields["id"]: row.fields.get(name) for row in corpus.metadata.table().rows}


def test_the_table_is_filtered_and_sorted(owner):
    def listed(query):
        return html.fromstring(owner.get(f"/desk?{query}").text).xpath(
            "//*[@id='bulk']//th//bdi/text()"
        )

    assert listed("field=genre&value=fiction&sort=id&descending=true") == ["quoted", "later"]
    assert listed("where=rights=unknown") == ["zzuncleared"]
    assert listed("search=CATS") == ["free"]


def test_a_bulk_edit_is_logged_and_undone(owner, corpus):
    before = column(corpus, "genre")
    saved = form_on(owner, "/desk?where=genre=news", "/desk")(scope="matching", value="press")
    assert column(corpus, "genre") == before | {"free": "press", "halved": "press"}
    number = saved.url.params["edit"]
    assert "press" in owner.get(f"/desk/history/{number}").text
    form_on(owner, str(saved.url), f"/desk/history/{number}/undo")()
    assert column(corpus, "genre") == before


def test_a_bulk_change_of_status_keeps_each_texts_conditions(owner, corpus):
    form_on(owner, "/desk", "/desk")(text=[3, 5], field="rights", value="granted")
    assert (corpus.rights.of(3).concordance_only, corpus.rights.of(5).cleared) == (True, True)


def test_a_bulk_edit_stops_if_other_texts_have_come_to_match(owner, corpus):
    send = form_on(owner, "/desk?where=genre=news", "/desk")
    corpus.metadata.set({"genre": "news"}, where={"id": "long"})
    assert send(scope="matching", field="topic", value="pets").status_code == 409
    assert send(field="topic", value="pets").status_code == 400
    assert "pets" not in column(corpus, "topic").values()


def test_two_editors_share_a_text_but_do_not_overwrite_each_other_unawares(owner, corpus):
    first, second, third = (form_on(owner, "/desk/texts/1", "/desk/texts/1") for _ in range(3))
    assert first(fields={"title": "First"}).is_success
    assert second(fields={"topic": "pets"}).is_success
    clash = third(fields={"title": "Third"})
    assert clash.status_code == 409
    assert "First" in clash.text
    assert 'value="Third"' in clash.text
    assert (column(corpus, "title")["free"], column(corpus, "topic")["free"]) == ("First", "pets")


def test_a_bad_value_is_explained_and_what_was_typed_stays(owner, corpus):
    answer = form_on(owner, "/desk/texts/1", "/desk/texts/1")(fields={"date": "soon", "topic": "x"})
    assert (answer.status_code, 'value="soon"' in answer.text) == (400, True)
    assert column(corpus, "topic")["free"] is None


def test_a_texts_conditions_are_set_and_a_stale_decision_is_refused(owner, corpus):
    first, second = (form_on(owner, "/desk/texts/4", "/desk/texts/4/rights") for _ in range(2))
    first(share="80", anonymous="true", until="2999-01-01")
    assert second(share="20").status_code == 409
    expected = ("80% of each text", "author anonymous", "until 2999-01-01")
    assert corpus.rights.of(4).conditions == expected


def test_a_filter_becomes_a_subcorpus(owner):
    page = "/desk?where=genre=fiction"
    assert owner.submit("/desk/subcorpora", {"name": "tales", "where": "genre=fiction"}).is_success
    assert owner.ask("query", q="sit", subcorpus="tales")["total"] == 2
    assert owner.submit("/desk/subcorpora", {"name": "tales", "where": "id=a"}).status_code == 409
    form_on(owner, page, "/desk/subcorpora")()
    assert list(owner.ask("corpus")["subcorpora"]) == ["tales", "zzpart"]


def test_a_holder_is_asked_reminded_and_grants(owner, corpus, workspace):
    workspace.change_setting(("rights", "sender"), "Team <team@example.org>")
    added = form_on(owner, "/desk/clearance", "/desk/clearance")(
        name="Press", where="genre=zzgenre"
    )
    here = added.url.path
    form_on(owner, here, here)(email="press@example.org")
    assert "Request due" in owner.get("/desk/clearance").text
    assert message_from_bytes(owner.get(f"{here}/draft").content)["To"].endswith("example.org>")
    long_ago = date.today() - timedelta(days=40)
    form_on(owner, here, f"{here}/contacts")(day=str(long_ago), note="by phone")
    board = owner.get("/desk/clearance").text
    assert ("Reminder due" in board, "704 words at stake" in board) == (True, True)
    assert f"approach on {long_ago}: by phone" in owner.get("/desk/history").text
    form_on(owner, here, f"{here}/letters")()
    form_on(owner, here, f"{here}/declarations")(files={"file": ("<ok>.html", b"<p>signed")})
    letter, paper = html.fromstring(owner.get(here).text).xpath("//a[contains(@href, 'papers')]")
    assert b"press@example.org" in owner.get(letter.get("href")).content
    kept = owner.get(paper.get("href"))
    assert (kept.content, kept.headers["content-disposition"][:10]) == (b"<p>signed", "attachment")
    form_on(owner, here, f"{here}/rights")(status="granted", concordance_only="true")
    assert corpus.rights.of(5).conditions == ("concordances only",)


def test_a_typed_tag_reaches_searches_and_a_stale_one_is_refused(owner, corpus):
    first, second = (form_on(owner, "/desk/tags/1?at=7", "/desk/tags/1") for _ in range(2))
    assert first(lemma="the", upos="PRON").url.params["at"] == "8"
    assert second(lemma="the", upos="NUM").status_code == 409
    corpus.build(workers=0)
    assert [hit["first"] for hit in owner.ask("query", q='[upos="PRON"]')["hits"]] == [7]
    form_on(owner, "/desk/tags/1?at=7", "/desk/tags/1/remove")()
    corpus.build(workers=0)
    assert owner.ask("query", q='[upos="PRON"]')["total"] == 0


def test_an_accepted_candidate_is_known_to_the_next_build(client_of, turkish):
    owner, here = client_of(turkish), "/desk/dictionary"
    assert "zümbelekte" in owner.get(f"{here}/unknown").text
    answer = form_on(owner, here, here)(action="accept", translation="gadget")
    assert "zümbelek" not in answer.text
    assert "zümbelek" not in owner.get(f"{here}/unknown").text
    assert "gadget" in owner.get(f"{here}/entries").text
    Corpus(turkish.folder).build(workers=0)
    assert owner.ask("query", q='[lemma="zümbelek" & guessed!="yes"]')["total"] == 3
    form_on(owner, f"{here}/entries", here)(action="remove")
    assert "zümbelek" not in form_on(owner, here, here)(action="dismiss").text
    assert "zümbelek" not in owner.get(f"{here}/unknown").text
