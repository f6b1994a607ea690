"""The main journeys in Chromium, most of them by keyboard alone."""

import pytest

from corpusmith import Corpus

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
expect.set_options(timeout=30_000)

OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser(tool):
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=tool("chromium"), args=OFFLINE)


@pytest.fixture
def page(browser):
    """Fails the test if a script fails, or if the security policy has had to block anything."""
    page, faults = browser.new_page(), []
    page.on("pageerror", faults.append)
    page.on("console", lambda said: "Content Security" in said.text and faults.append(said.text))
    yield page
    page.close()
    assert not faults


@pytest.fixture
def address(serving, workspace):
    with serving(workspace) as address:
        yield address


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def go(page, key):
    """Press a key that leads to another page."""
    with page.expect_navigation():
        page.keyboard.press(key)


def tab_to(page, locator):
    for _ in range(60):
        if locator.and_(page.locator(":focus")).count():
            return
        page.keyboard.press("Tab")
    pytest.fail(f"Tab does not reach {locator}.")


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2


def test_searching_reading_and_counting_by_keyboard(page, address):
    page.goto(address)
    expect(page.locator("#q")).to_be_focused()
    page.keyboard.type("sit")
    go(page, "Enter")
    assert page.url == f"{address}/?q=sit"
    tab_to(page, page.locator(".node").first)
    expect(page.get_by_role("tooltip")).to_contain_text("VERB")
    press(page, "ArrowDown", "ArrowLeft")
    expect(page.locator(":focus")).to_have_text("Cats")
    expect(page.get_by_role("tooltip")).to_contain_text("NOUN")
    press(page, "ArrowRight", "Enter")
    expect(page.locator(".hit")).to_contain_text("2019-05-01")
    press(page, "/")
    tab_to(page, page.get_by_role("link", name="Frequencies"))
    go(page, "Enter")
    tab_to(page, page.get_by_role("link", name="3", exact=True))
    go(page, "Enter")
    expect(page.locator(".node")).to_have_text(["sat"] * 3)


def test_the_builder_the_letter_keys_and_the_switches(page, address):
    page.goto(address)
    page.get_by_role("button", name="Build a query").click()
    page.get_by_label("Attribute").select_option("upos")
    page.get_by_label("Value").fill("DET")
    page.get_by_role("button", name="Add a token").click()
    page.keyboard.type("caf")
    expect(page.locator("#suggestions option")).to_have_count(2)
    page.get_by_role("button", name="é").click()
    page.get_by_label("Match case").check()
    expect(page.locator("#q")).to_have_value('[upos="DET"] [word="café"] within s')
    page.get_by_role("button", name="Search", exact=True).click()
    expect(page.locator(".node")).to_have_text(["the café"])
    page.goto(f"{address}/?q=cafe")
    page.get_by_label("Ignore diacritics").check()
    expect(page.locator(".node")).to_have_text(["café", "cafe"])
    page.goto(f'{address}/?q="a" [lema="b"]')
    assert page.locator("#q").evaluate("box => box.selectionStart") == 5


@pytest.mark.parametrize("width", [1280, 360])
def test_hits_align_and_each_line_runs_its_own_way(page, address, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(f"{address}/?q=المكتبة")
    arabic, english = page.locator(".line").all()
    node = middle(arabic.locator(".node"))
    assert node == pytest.approx(middle(english.locator(".node")), abs=1)
    assert middle(arabic.get_by_text("إلى")) > node > middle(arabic.get_by_text("في"))
    assert middle(english.get_by_text("it", exact=True)) < node
    for path in ("/?q=*", "/keywords?subcorpus=news", "/overview", "/desk", "/desk/clearance"):
        page.goto(address + path)
        assert page.evaluate("document.documentElement.scrollWidth") <= width, path


def test_a_turn_is_played_from_its_start_to_its_end(page, address):
    page.goto(f"{address}/?q=hello")
    page.get_by_label("Listen to this turn").click()
    expect(page.locator(".playing")).to_have_count(1)
    expect(page.locator(".playing")).to_have_count(0)
    page.locator(".node").click()
    stopped_at = page.locator("audio").evaluate(
        """audio => new Promise((stopped) => {
            audio.onpause = () => stopped(audio.played.start(0));
            audio.play();
        })"""
    )
    assert stopped_at == pytest.approx(0.5, abs=0.05)


def test_an_editor_signs_in_edits_many_texts_and_undoes_it(page, serving, workspace):
    with serving(workspace, public=True) as address:
        page.goto(f"{address}/sign-in")
        page.get_by_label("Name").fill("editor")
        page.get_by_label("Password").fill("a long enough password")
        go(page, "Enter")
        tab_to(page, page.get_by_label("Tick every text on this page"))
        press(page, "Space")
        tab_to(page, page.locator("#bulk [name=value]"))
        page.keyboard.type("poem")
        go(page, "Enter")
        expect(page.get_by_role("cell", name="poem")).to_have_count(8)
        tab_to(page, page.get_by_role("button", name="Undo"))
        go(page, "Enter")
        page.goto(f"{address}/desk")
        expect(page.get_by_role("cell", name="poem")).to_have_count(0)


def test_a_tag_is_corrected_with_arrows_and_a_digit(page, serving, turkish):
    with serving(turkish) as address:
        page.goto(f"{address}/desk/tags/1?at=1")
        go(page, "ArrowRight")
        expect(page.locator(".sentence [aria-current]")).to_contain_text("yüzü")
        readings = page.locator(".readings button").all_inner_texts()
        number = next(n for n, reading in enumerate(readings[1:], 2) if "Case=Acc" in reading)
        go(page, str(number))
        expect(page.locator(".sentence [aria-current]")).to_contain_text("güldü")
        expect(page.locator(".corrected")).to_contain_text("yüzü")
    corpus = Corpus(turkish.folder)
    corpus.build(workers=0)
    assert len(corpus.query('[word="yüzü" & confidence="1.00" & feats contains "Case=Acc"]')) == 1


def test_searching_and_sorting_need_no_scripts(browser, address):
    page = browser.new_page(java_script_enabled=False)
    page.goto(address)
    page.locator("#q").fill("sit")
    page.get_by_label("Only near").fill("old")
    page.get_by_role("button", name="Search", exact=True).click()
    page.get_by_label("Sort by").select_option("node")
    page.get_by_role("button", name="Apply").last.click()
    expect(page.locator(".node")).to_have_text(["sat", "sit", "sits"])
    page.locator(".node").last.click()
    expect(page.locator("mark")).to_have_text("sits")
    page.close()
