"""The dictionary desk imports, shows, searches and exports whole entries."""

from lxml import etree, html

from tests.lexicography.dictionary.test_lift_and_mdf import MDF

PAGE = "/desk/dictionary/entries"


def upload(client, name, text):
    form = html.fromstring(client.get(PAGE).text).xpath("//form[@enctype]")[0]
    return client.post(PAGE, data=dict(form.form_values()), files={"file": (name, text.encode())})


def test_a_dictionary_is_imported_found_by_its_meaning_and_downloaded(owner):
    noted = MDF.replace("cur", "<b>cur") + "\\et *kū\n\\nt rare\n"
    assert "\\ph (1)" in upload(owner, "words.db", noted).text
    found = html.fromstring(owner.get(PAGE, params={"find": "WOLF"}).text).xpath("//tbody/tr")
    assert len(found) == 1
    for text in ("gi", "cŵn", "a tame wolf", "<b>cur", "The dog is here.", "words.db", "*kū"):
        assert text in found[0].text_content()
    assert "rare" in owner.get(PAGE, params={"find": "hound"}).text
    lift = etree.fromstring(owner.get("/desk/dictionary/export?cleared=true").content)
    assert lift.xpath("//gloss/text/text()") == ["dog", "<b>cur", "hound"]


def test_a_broken_upload_is_named_as_its_sender_knows_it(owner):
    answer = upload(owner, "words.lift", "<lift><entry></lift>")
    assert answer.status_code == 400
    assert "words.lift, line 1" in answer.text and "/words.lift" not in answer.text
