"""The main journeys in Chromium, most of them by keyboard alone."""

import pytest

from corpusmith import Corpus
from corpusmith.library.folder import Library
from corpusmith.storage.workspace import Workspace

expect = pytest.importorskip("playwright.sync_api").expect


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
    page.get_by_label("Value", exact=True).fill("DET")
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


def test_the_builder_writes_and_reads_trees(page, serving, tmp_path):
    rows = ["we\t2\tnsubj", "eat\t0\troot", "old\t4\tamod", "fish\t2\tobj"]
    (tmp_path / "in.vrt").write_text("\n".join(["<text>", "<s>", *rows, "</s>", "</text>"]))
    corpus = Corpus.create(tmp_path / "small", "und")
    corpus.add(tmp_path / "in.vrt", columns=["word", "head", "deprel"])
    corpus.build(workers=0)
    with serving(Workspace(corpus.path)) as address:
        page.goto(address)
        page.get_by_role("button", name="Build a query").click()
        page.get_by_label("Linked by dependencies").check()
        page.get_by_label("Value", exact=True).fill("eat")
        for relation in ("obj", "amod"):
            page.get_by_role("button", name="Add a token").click()
            page.get_by_label("Dependency relation").last.select_option(relation)
        page.get_by_label("Head", exact=True).last.select_option(label="token 2")
        page.get_by_label("Word order").last.select_option(label="before it")
        expect(page.locator("#q")).to_have_value('a:[word="eat"%c] -obj-> (b:[] -amod-> c:[_ < b])')
        page.get_by_label("Value", exact=True).last.focus()
        go(page, "Enter")
        page.locator(".node").click()
        expect(page.locator(".tree .arc.matched text")).to_have_text(["amod", "obj"])
        page.get_by_role("button", name="Build a query").click()
        for query in (
            page.locator("#q").input_value(),
            '^--> v:[] -obl.*->> (x:[word="a" & _ > v] --> y:[]) ; !-obj-> z:[] :: v < y',
        ):
            page.locator("#q").fill(query)
            page.get_by_label("Value", exact=True).first.dispatch_event("input")
            expect(page.locator("#q")).to_have_value(query)


def test_the_builder_reopens_with_the_query_and_finds_features_and_runs(page, serving, tmp_path):
    rows = ["we\twe\tPRON\tCase=Nom|Number=Plur", "fed\tfeed\tVERB\t_", "it\tit\tPRON\tCase=Acc"]
    rows += ["him\the\tPRON\tCase=Acc|Gender=Masc", "hay\thay\tNOUN\t_"]
    (tmp_path / "in.vrt").write_text("\n".join(["<text>", "<s>", *rows, "</s>", "</text>"]))
    corpus = Corpus.create(tmp_path / "small", "und")
    corpus.add(tmp_path / "in.vrt", columns=["word", "lemma", "upos", "feats"])
    corpus.build(workers=0)
    with serving(Workspace(corpus.path)) as address:
        page.goto(f"{address}/?q=feed")
        page.get_by_role("button", name="Build a query").click()
        expect(page.get_by_label("Value", exact=True)).to_have_value("feed")
        page.get_by_role("button", name="Add a token").click()
        page.get_by_label("Attribute", exact=True).last.select_option("feats")
        page.get_by_label("Value", exact=True).last.fill("Case=Acc")
        page.get_by_label("How often").last.select_option("+")
        go(page, "Enter")
        expect(page.locator(".node")).to_have_text(["fed it him"])
        page.get_by_role("button", name="Build a query").click()
        for query in (
            page.locator("#q").input_value(),
            r'[word!="a\.\"b"%c & lemma="h.*"] []{1,2} [upos="N|V" & feats not contains "X=Y"]',
            '(?shortest) [word="a" | upos="X"]? [feats="Case=Acc"] within s cut 3',
        ):
            page.locator("#q").fill(query)
            page.get_by_label("Value", exact=True).first.dispatch_event("input")
            expect(page.locator("#q")).to_have_value(query)
        page.locator("#q").fill('MU(meet "a" "b" s)')
        expect(page.get_by_text("cannot show this query")).to_be_visible()


def test_options_are_set_by_controls_and_survive_a_click(page, address):
    page.goto(f"{address}/?q=sit&context=2&limit=200")
    page.get_by_role("button", name="Sort", exact=True).click()
    page.get_by_label("Level 2", exact=True).select_option("L1")
    page.get_by_label("Attribute of level 2").select_option("upos")
    page.get_by_label("Descending").nth(1).check()
    page.get_by_label("Sort by").select_option("node")
    page.get_by_label("Sort by").focus()
    go(page, "Enter")
    assert page.url == f"{address}/?q=sit&sort=node&sort=L1%3Aupos%3Adesc&context=2&limit=200"


@pytest.mark.parametrize("is_public", [False, True])
def test_lines_are_labelled_copied_and_found_again(page, serving, workspace, is_public):
    page.context.grant_permissions(["clipboard-read"])
    with serving(workspace, public=is_public) as address:
        page.goto(f"{address}/?q=sit&context=1")
        press(page, "j", "x", "j", "x", "c")
        copied = page.evaluate("navigator.clipboard.readText()").splitlines()
        assert copied[1] == "“Cats sit in” (Cats, 2019-05-01; corpus, text free, token 6)"
        press(page, "l")
        page.keyboard.type("at rest")
        press(page, "Enter")
        expect(page.locator("#label-counts .tag")).to_have_text(["at rest 2"])
        press(page, "1", "1", "1")
        expect(page.locator("#label-counts .tag")).to_have_text(["at rest 3"])
        page.reload()
        expect(page.locator(".tags")).to_have_text(["at rest", "", "at rest", "at rest", ""])
        page.get_by_role("button", name="Save and download").click()
        page.get_by_label("Name", exact=True).fill("sitting")
        go(page, "Enter")
        expect(page.locator("#labels")).to_contain_text("3 lines")
        expect(page.locator("#history a")).to_have_text(["sit"])
        with page.expect_download() as download:
            page.locator("#labels").get_by_text("CSV").click()
        assert download.value.path().read_text(encoding="utf-8").count("at rest") == 3
        page.get_by_role("link", name="sitting").click()
        expect(page.locator(".node")).to_have_count(5)
        page.locator("#label-counts .tag").click()
        expect(page.locator(".node")).to_have_text(["sat", "sits", "sat"])
    assert Corpus(workspace.folder).labels.counts() == ({} if is_public else {"at rest": 3})


def test_on_a_phone_the_hits_come_first_and_long_ones_wrap(page, address):
    page.set_viewport_size({"width": 360, "height": 640})
    page.goto(f'{address}/?q="x10" []{{11}}')
    assert page.locator(".kwic").bounding_box()["y"] < 640 / 2
    assert page.locator(".node").bounding_box()["width"] > 360 * 0.7
    expect(page.get_by_label("Sort by")).to_be_hidden()
    page.get_by_role("button", name="Options").click()
    expect(page.get_by_label("Sort by")).to_be_visible()


def test_on_a_phone_a_list_without_a_query_folds_its_controls_too(page, address):
    page.set_viewport_size({"width": 360, "height": 640})
    page.goto(f"{address}/frequencies")
    assert page.locator(".sheet").bounding_box()["y"] < 640 / 2
    page.get_by_role("button", name="Options").click()
    expect(page.get_by_label("Pattern")).to_be_visible()


def test_a_wrapped_context_runs_on_into_the_hit_and_out_of_it(page, address):
    page.set_viewport_size({"width": 800, "height": 800})
    page.goto(f"{address}/?q=x30&context=30")
    line = page.locator(".line").first
    left, node, right = (
        [word.bounding_box()["y"] for word in line.locator(words).all()]
        for words in (".left span span", ".node span", ".right span span")
    )
    assert left[0] < left[-1] == pytest.approx(node[0], abs=2)
    assert right[-1] > right[0] == pytest.approx(node[0], abs=2)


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


def test_choosing_text_types_with_live_sizes_and_keeping_a_lists_order(page, address):
    page.goto(f"{address}/frequencies?sort=value&pattern=c.*")
    page.get_by_role("button", name="Only in…").click()
    size, genre = page.locator("#text-types output"), page.locator("[data-field=genre]")
    expect(size).to_have_text("8 texts, 1,648 tokens")
    page.locator("[data-field=date] summary").click()
    page.get_by_label("date from").fill("2019")
    expect(size).to_have_text("3 texts, 623 tokens")
    expect(genre.locator("li")).to_have_text(["fiction610 tokens", "news13 tokens"])
    genre.get_by_label("news").check()
    expect(size).to_have_text("1 text, 13 tokens")
    with page.expect_navigation():
        page.locator("#text-types").get_by_role("button", name="Apply").click()
    expect(page.locator("tbody th")).to_have_text(["café", "cat"])
    page.get_by_role("button", name="Only in…").click()
    expect(page.get_by_label("date from")).to_have_value("2019")
    expect(genre.get_by_label("news")).to_be_checked()


def test_four_clicks_lead_from_an_empty_library_to_a_concordance(page, serving, tmp_path):
    (tmp_path / "library").mkdir()
    (tmp_path / "rows.csv").write_text("text,other\nno,The otter swam across the river.\n")
    with serving(Library(tmp_path / "library")) as address:
        page.goto(address)
        page.get_by_role("link", name="New corpus").click()
        page.get_by_label("Its name or code").fill("und")
        with page.expect_file_chooser() as chooser:
            page.get_by_text("Choose files").click()
        chooser.value.set_files(tmp_path / "rows.csv")
        page.get_by_label("Column with the texts").select_option("other")
        expect(page.locator(".excerpt")).to_contain_text("The otter swam")
        page.get_by_role("button", name="Build the corpus").click()
        page.locator(".examples a").first.click(timeout=120_000)
        expect(page.locator(".kwic")).to_contain_text("otter")


def test_uploads_of_one_name_are_all_kept(page, serving, workspace):
    def named(name, text):
        return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}

    with serving(workspace) as address:
        page.goto(f"{address}/desk/add")
        chooser = page.get_by_label("Choose files")
        chooser.set_input_files([named("a:1.txt", "First."), named("a:1.txt", "Second.")])
        expect(page.locator(".excerpt")).to_have_text(["First.", "Second."])
        page.reload()
        chooser.set_input_files(named("A:1.txt", "Third."))
        expect(page.locator(".excerpt")).to_have_count(3)
    kept = {path.name: path.read_text() for path in workspace.uploads_folder.iterdir()}
    assert kept == {"a%3A1.txt": "First.", "a%3A1 (2).txt": "Second.", "A%3A1 (3).txt": "Third."}
