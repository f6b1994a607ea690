"""The tour of docs/tour.md in Chromium, from an empty folder to a downloaded TEI release.

Jobs run in real processes. ``make pictures`` runs this test with ``PICTURES`` set to a folder,
and so renews the tour's screenshots. All the texts are model-written.
"""

import zipfile

import pytest
from lxml import etree

from corpusmith.demo import site
from corpusmith.library.folder import Library
from tests.web.screenshots import WIDTH, picture

expect = pytest.importorskip("playwright.sync_api").expect

JOB = 300_000
"""Milliseconds to wait for a job, on a busy machine."""
TEI = {"tei": "http://www.tei-c.org/ns/1.0"}
FILES = {
    "Köyde bir yaz.txt": (
        "Dedem her sabah bahçede çay içer, sonra bize eski bir kitaptan masal okurdu. "
        "Bir gün bana boş bir defter verdi. Gördüğün her şeyi buraya yaz, dedi. "
        "O yaz bütün defteri doldurdum."
    ),
    "Görüşmeler.csv": (
        "köy;anlatı\n"
        "Dereli;Bizim çocukluğumuzda köyde okul yoktu, kitapları kasabadan getirirdik.\n"
        "Yazıpınar;Annem kış gecelerinde halı dokur, bir yandan da bize türkü söylerdi.\n"
    ),
}


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click(timeout=JOB)


def open_desk(page, tab):
    press(page, "Desk", "link")
    page.get_by_label("Editing desk").get_by_role("link", name=tab, exact=True).click()


def search(page, query):
    page.get_by_label("Main").get_by_role("link", name="Search").click()
    page.locator("#q").fill(query)
    press(page, "Search")


def give_sources(page, files, url):
    press(page, "New corpus", "link")
    page.get_by_label("Its name or code").fill("Turkish")
    with page.expect_file_chooser() as chooser:
        page.get_by_text("Choose files").click()
    chooser.value.set_files(files)
    expect(page.locator("#uploads .excerpt")).to_contain_text(["Dedem", "Bizim", "Annem"])
    picture(page, "tour/sources", "h1", "#uploads")
    page.get_by_label("Addresses, one a line").fill(url)
    press(page, "Preview")
    expect(page.locator("#pages")).to_contain_text(url)


def build(page):
    press(page, "Build the corpus")
    expect(page.locator(".steps .done").first).to_contain_text("3 new texts", timeout=JOB)
    picture(page, "tour/job", "h1", ".job")
    expect(page.get_by_text("The corpus is built.")).to_be_visible(timeout=JOB)
    expect(page.locator(".examples a").first).to_be_visible()


def find_a_lemma(page):
    search(page, "kitap")
    for words in ("kitaptan masal", "kitapları kasabadan", "kırk bin kitap"):
        expect(page.locator(".line").filter(has_text=words)).to_have_count(1)
    picture(page, "tour/search", "header", ".kwic")


def correct_a_tag(page):
    search(page, "buraya yaz")
    page.locator(".node").click()
    press(page, "Correct the tags", "link")
    page.locator(".sentence").get_by_text("yaz", exact=True).click()
    expect(page.locator(".sentence [aria-current]")).to_contain_text("yaz NOUN")
    picture(page, "tour/tags", ".sentence", ".readings")
    page.locator(".readings button").filter(has_text="Mood=Imp").first.click()
    press(page, "Apply them")
    expect(page.get_by_role("link", name="Search the corpus")).to_be_visible(timeout=JOB)
    search(page, '"buraya" [upos="VERB" & feats contains "Mood=Imp"]')
    expect(page.locator(".node")).to_have_text(["buraya yaz"])


def clear_rights(page):
    """The site and the story are cleared, and the interviews are not."""
    open_desk(page, "Texts")
    page.get_by_label("Tick Köyde bir yaz").check()
    page.locator("#bulk [name=field]").select_option("rights")
    page.locator("#bulk [name=value]").fill("open")
    press(page, "Apply")
    open_desk(page, "Clearance")
    page.get_by_text("Add as a holder").click()
    page.get_by_label("Status").select_option("granted")
    page.get_by_label("Licence").fill("CC BY 4.0")
    press(page, "Record the decision")
    open_desk(page, "Clearance")
    picture(page, "tour/rights", "h1", ".board")


def download_release(page):
    open_desk(page, "Settings")
    page.get_by_label("Licence", exact=True).fill("CC BY 4.0")
    press(page, "Save the settings")
    open_desk(page, "Jobs")
    press(page, "Make a release")
    link = page.locator(".job").get_by_role("link", name="Download")
    expect(link).to_be_visible(timeout=JOB)
    picture(page, "tour/release", "h1", ".job")
    with page.expect_download() as download:
        link.click()
    return download.value.path()


def test_the_tour_leads_from_an_empty_folder_to_a_tei_release(page, serving, tmp_path):
    (tmp_path / "library").mkdir()
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    page.set_viewport_size({"width": WIDTH, "height": 900})
    with (
        site.serving(site.render_site()) as port,
        serving(Library(tmp_path / "library")) as address,
    ):
        page.goto(address)
        give_sources(page, [tmp_path / name for name in FILES], f"http://127.0.0.1:{port}/")
        build(page)
        find_a_lemma(page)
        correct_a_tag(page)
        clear_rights(page)
        release = download_release(page)

    with zipfile.ZipFile(release) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    assert [b"CC BY 4.0" in files[name] for name in files if name.endswith("LICENCE.txt")] == [True]
    assert not any(b"kasabadan" in content for content in files.values())
    texts = [etree.fromstring(files[name]) for name in files if name.endswith(".xml")]
    words = [word for text in texts for word in text.iterfind(".//tei:w", TEI)]
    forms = [word.text for word in words]
    assert {"Dedem", "kütüphanede"} <= set(forms)
    corrected = words[forms.index("yaz", forms.index("buraya", forms.index("Gördüğün")))]
    assert (corrected.get("pos"), "Mood=Imp" in corrected.get("msd")) == ("VERB", True)
