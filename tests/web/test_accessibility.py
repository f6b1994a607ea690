"""axe-core and the Tab key on the pages, in English and in Arabic, which runs from the right."""

import pytest

from corpusmith.library.folder import Library

axe = pytest.importorskip("axe_playwright_python.sync_playwright")

PAGES = """
    / /?q=cat /?q=%5Bnone /hit?q=cat /frequencies /timeline?q=cat /collocations?q=cat /saved
    /sketch?lemma=cat /thesaurus /analyser /overview /release /api /nowhere /desk /desk/texts/1
    /desk/add /desk/crawls /desk/dropped /desk/clearance /desk/tagger /desk/tags/1
    /desk/dictionary/entries /desk/translations /desk/history /desk/jobs /desk/settings
"""
OPEN_DRAWERS = "document.querySelectorAll('.drawer').forEach((each) => each.classList.add('open'))"
OPTIONS = {"resultTypes": ["violations"], "preload": False}


def serious_faults(page):
    found = axe.Axe().run(page, options=OPTIONS).response["violations"]
    return [
        (page.url, fault["id"], fault["nodes"][0]["html"])
        for fault in found
        if fault["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("code", ["en", "ar"])
def test_axe_finds_no_serious_fault(browser, serving, workspace, code):
    """The two languages share the pages out, but for the concordance, since axe is slow."""
    paths = PAGES.split()[code == "ar" :: 2]
    faults = []
    library = Library(workspace.folder.parent)
    with serving(library) as address, browser.new_page(locale=code) as page:
        for path in ["/", "/new", *(f"/c/corpus{path}" for path in ["/?q=sat", *paths])]:
            page.goto(address + path)
            assert page.locator("html").get_attribute("lang") == code
            page.evaluate(OPEN_DRAWERS)
            faults += serious_faults(page)
    assert not faults


def test_the_keyboard_switches_to_arabic_and_each_line_keeps_its_direction(
    browser, serving, workspace
):
    def is_left_to_right():
        before, after = (page.locator(side).first.bounding_box() for side in (".left", ".right"))
        return before["x"] < after["x"]

    with serving(workspace) as address, browser.new_page() as page:
        page.goto(f"{address}/?q=الطالب")
        assert not is_left_to_right()
        page.goto(f"{address}/?q=cat")
        page.get_by_role("button", name="العربية").focus()
        with page.expect_navigation():
            page.keyboard.press("Enter")
        assert page.url == f"{address}/?q=cat"
        assert page.locator("html").get_attribute("dir") == "rtl"
        assert is_left_to_right()
        counts = page.evaluate("[1, 2, 3, 11, 1103].map((number) => counted(number, 'line'))")
        # Each number stands between the marks that isolate its direction.
        shown = [count.replace("\u2068", "").replace("\u2069", "") for count in counts]
        assert shown == ["سطر واحد", "سطران", "3 أسطر", "11 سطرًا", "1,103 أسطر"]
