"""The language of the pages: its choice, the shipped catalogues, and those that a corpus brings."""

import re

import pytest
from lxml import html

from corpusmith.web.interface.catalogue import (
    FOLDER,
    LARGEST_CATALOGUE,
    TEMPLATE,
    fault_of,
    read_catalogue,
    read_messages,
)
from corpusmith.web.interface.choice import Languages, wishes
from corpusmith.web.interface.extraction import extract

HEADER = """\
msgid ""
msgstr ""
"Language-Team: Gaeilge\\n"
"Content-Type: text/plain; charset=UTF-8\\n"
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n==2 ? 1 : 2);\\n"

"""


def shown(client, path, language):
    answer = client.get(path, headers={"Accept-Language": language})
    assert answer.status_code < 500
    return html.fromstring(answer.text)


def bring(workspace, entries, name="ga.po", header=HEADER):
    (workspace.folder / "interface").mkdir(exist_ok=True)
    (workspace.folder / "interface" / name).write_text(header + entries, encoding="utf-8")


def plain(text):
    return re.sub("[\u2068\u2069]", "", text)


@pytest.mark.parametrize(
    ("header", "code"),
    [
        ("", "en"),
        ("fr-CA,fr;q=0.9,en;q=0.8", "fr"),
        ("de, ar;q=0.5, tr;q=0.7", "tr"),
        ("en-GB,fr;q=0.9", "en"),
        ("fr;q=0, *", "en"),
        (";;,q=,fr;q=x,AR_eg", "ar"),
    ],
)
def test_the_browsers_preference_chooses_the_language(header, code):
    assert Languages().choose(wishes("", header)).code == code


def test_the_switch_outweighs_the_browser_and_leads_only_to_its_own_pages(visitor):
    def switch(referrer, **more):
        options = {"headers": {"Referer": referrer}, "follow_redirects": False}
        return visitor.get("/interface", params={"code": "tr", **more}, **options)

    assert switch("http://localhost/?q=cat").headers["location"] == "/?q=cat"
    assert switch("http://localhost//example.org/").headers["location"] == "/"
    assert switch("http://localhost/sign-out", home=True).headers["location"] == "/"
    page = shown(visitor, "/nowhere", "fr")
    assert (page.get("lang"), page.findtext(".//h1")) == ("tr", "Bulunamadı")
    assert "Model çevirisi" in page.find(".//footer").text_content()
    assert page.xpath("//footer//button/@value") == ["en", "ar", "fr", "tr"]


@pytest.mark.parametrize("code", ["ar", "fr", "tr"])
def test_shipped_translations_have_the_placeholders_and_forms_of_their_sources(code):
    path = FOLDER / f"{code}.po"
    catalogue, messages = read_catalogue(path, code), read_messages(path)
    assert catalogue.is_model_translated
    assert not catalogue.faults
    assert len(catalogue.forms) > 0.95 * len(read_messages(TEMPLATE))
    for message in messages:
        if message.msgid_plural:
            assert len(message.msgstr_plural) == {"ar": 6, "fr": 2, "tr": 2}[code]
        elif message.msgstr:
            names = [set(re.findall(r"%\(\w+\)", each)) for each in (message.msgid, message.msgstr)]
            assert names[0] == names[1]


def test_messages_are_collected_from_templates_scripts_and_python():
    found = {message.msgid for message in extract()}
    for message in ("Match case", "%(count)s hit", "Copied %(lines)s.", "its objects"):
        assert message in found
    assert 'There is no structure "%(name)s".' in found


def test_numbers_and_plurals_follow_the_language():
    arabic, french, turkish = (Languages().choose([code]) for code in ("ar", "fr", "tr"))
    counts = [arabic.counted(number, "text") for number in (1, 2, 3, 11, 100)]
    assert counts == ["نص واحد", "نصان", "3 نصوص", "11 نصًا", "100 نص"]
    assert french.counted(0, "text") == "0 texte"
    assert turkish.figure(1234.5) == "1.234,50"
    assert french.language_name("ga") == "irlandais"


@pytest.mark.parametrize(
    ("english", "french"),
    [
        ("1,200 hits", "1\u202f200 résultats"),
        ("its obliques, in the dative", "ses compléments obliques, cas datif"),
        ('Without "within", the query has 1 hit.', 'Sans "within", la requête a 1 résultat.'),
        ('Nothing matches "Search". Not known.', 'Rien ne correspond à "Search". Not known.'),
        ("100% of %(this)s is new.", "100% of %(this)s is new."),
    ],
)
def test_messages_from_python_are_recognised_and_users_words_are_left(english, french):
    assert Languages().choose(["fr"]).translated(english) == french


def test_headings_and_errors_are_translated_but_not_the_api_or_downloads(owner):
    assert "Par million" in shown(owner, "/frequencies", "fr").xpath("//thead//a/text()")
    assert "Cette chaîne" in shown(owner, '/?q=[word="a', "fr").text_content()
    for path in ("/frequencies?format=csv", "/hits?q=cat", '/api/search?q=[word="a'):
        french = owner.get(path, headers={"Accept-Language": "fr"})
        assert french.content == owner.get(path).content


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_catalogue_is_read_however_it_was_saved(tmp_path, encoding):
    written = "Cuardaigh an corpas, más é do thoil é"
    content = f'{HEADER}msgid "Search"\nmsgstr "{written}"\n'.replace("\n", "\r\n")
    (tmp_path / "ga.po").write_bytes(content.encode(encoding))
    assert read_catalogue(tmp_path / "ga.po", "ga").find(("", "Search")) == written


def test_a_corpus_brings_a_language_and_what_it_lacks_stays_english(owner, workspace):
    entries = 'msgid "Search the corpus"\nmsgstr "Cuardaigh é"\n\n'
    entries += '#, fuzzy\nmsgid "Try"\nmsgstr "Bain triail"\n\nmsgid "How to ask"\nmsgstr ""\n'
    bring(workspace, entries)
    page = shown(owner, "/", "ga-IE")
    assert page.xpath("//h1/text() | //h2/text()") == ["Cuardaigh é", "Try", "How to ask"]
    assert page.xpath("//footer//button[@aria-current]/text()") == ["Gaeilge"]


def test_a_corpus_rewords_a_shipped_language_at_once(owner, workspace):
    assert shown(owner, "/", "fr").findtext(".//h1") == "Chercher dans le corpus"
    bring(workspace, 'msgid "Search the corpus"\nmsgstr "Fouiller"\n', "fr.po")
    assert shown(owner, "/", "fr").xpath("//h1/text() | //h2/text()")[:2] == ["Fouiller", "Essayez"]


def test_a_catalogues_text_stays_text(owner, workspace):
    text = '<img src=x> " onfocus="x 100% &'
    quoted = text.replace('"', '\\"')
    sources = ("Search the corpus", "Words, or a CQP query", "a word, in any case")
    bring(workspace, "".join(f'msgid "{each}"\nmsgstr "{quoted}"\n\n' for each in sources))
    page = shown(owner, "/", "ga")
    assert page.findtext(".//h1") == page.get_element_by_id("q").get("placeholder") == text
    assert text in page.xpath("//ul[@class='examples']//span/text()")
    assert not page.xpath("//img | //*[@onfocus]")


@pytest.mark.parametrize("written", ["%(other)s", "%(name)", "%s", "gan ainm", "%(name)s %(name"])
def test_a_bad_placeholder_is_a_fault(written):
    assert "placeholder" in fault_of(written, ("Tokens by %(name)s",))


@pytest.mark.parametrize("written", ["a", "<code>a", "</code>a<code>"])
def test_tags_must_stay_whole(written):
    assert "tags" in fault_of(written, ("<code>a</code>",))


def test_a_bad_placeholder_leaves_english_and_editors_are_told(owner, visitor, workspace):
    bring(workspace, 'msgid "Tokens by %(name)s"\nmsgstr "%(ainm)s"\n')
    page = shown(owner, "/overview", "ga")
    assert "Tokens by genre" in page.xpath("//h2/text()")
    assert page.findtext(".//footer//li").startswith("ga.po, line 7: ")
    assert shown(visitor, "/overview", "ga").find(".//footer//li") is None


@pytest.mark.parametrize(
    "content",
    [
        "not a catalogue\n",
        "\0\1\2",
        HEADER.replace("n==1 ?", "open(n) ?"),
        HEADER + "#" * LARGEST_CATALOGUE,
    ],
    ids=["syntax", "binary", "plural", "size"],
)
def test_a_broken_catalogue_leaves_english_and_is_named(workspace, content):
    bring(workspace, content, header="")
    wording = Languages(workspace.folder).choose(["ga"])
    assert wording.gettext("Search") == "Search"
    assert wording.faults[0].startswith("ga.po")


def test_a_plural_rule_that_fails_leaves_english(owner, workspace):
    entries = 'msgid "%(count)s hit"\nmsgid_plural "%(count)s hits"\nmsgstr[0] "amas"\n'
    bring(workspace, entries, header=re.sub(r"nplurals.*;", "nplurals=1; plural=n/0;", HEADER))
    assert shown(owner, "/?q=old", "ga").findtext(".//*[@id='summary']/strong") == "3 hits"


def test_an_arabic_page_runs_from_the_right_and_its_lines_as_their_script_does(owner):
    page = shown(owner, "/?q=المكتبة", "ar")
    assert page.get("dir") == "rtl"
    assert plain(page.findtext(".//*[@id='summary']/strong")) == "نتيجتان"
    assert page.xpath("//*[@class='line']/@dir") == ["rtl", "ltr"]
