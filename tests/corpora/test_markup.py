"""TEI, XCES, wiki dumps and other XML."""

import pytest

from corpusmith.core.document import Drop, Span
from corpusmith.core.reasons import UNREADABLE
from corpusmith.corpora.extractors.dispatch import extract_document
from corpusmith.corpora.readers import token_assembler as assembly


def tei(body, header="", prolog=""):
    root = '<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:id="t">'
    return f"{prolog}{root}<teiHeader>{header}</teiHeader><text><body>{body}</body></text></TEI>"


def test_plain_tei_gives_the_reading_text(read_one):
    text = read_one(
        tei(
            '<div type="chapter"><head>One</head><p>A <hi>bo</hi>ld<note>Aside.</note> wo\n'
            '<lb break="no"/>rd<lb/>is <choice><sic>teh</sic><corr>the</corr></choice> '
            "<del>old</del>end.</p><lg><l>First</l><l>Second</l></lg></div>"
        )
    )
    assert [(each.kind, each.text) for each in text.paragraphs] == [
        ("head", "One"),
        ("", "A bold word is the end."),
        ("note", "Aside."),
        ("", "First"),
        ("", "Second"),
    ]
    assert text.paragraphs[0].within[0].attributes == {"type": "chapter"}


def test_spoken_tei_brings_its_speakers_and_times(read):
    person = '<person xml:id="A" sex="F"><persName>Máire Ní Bhriain</persName></person>'
    timeline = '<timeline unit="ms"><when xml:id="a"/><when xml:id="b" interval="1500" since="#a"/>'
    turn = '<u who="#A" start="#a" end="#b">sea <pause dur="PT2S"/> go maith</u>'
    (found,) = read(tei(f"{timeline}</timeline>{turn}", person))
    (paragraph,) = found.content.paragraphs
    assert found.spoken
    assert found.speakers == {"A": {"name": "Máire Ní Bhriain", "sex": "F"}}
    assert paragraph.within[0].attributes == {"who": "A", "start": "0", "end": "1.5"}
    assert paragraph.marks[0].attributes == {"dur": "2"}


@pytest.mark.parametrize(
    "tokens",
    [
        '<w>a</w>\n<w join="right">b</w>\n<pc>.</pc>',
        '<w>a</w>\n<w>b</w>\n<pc join="left">.</pc>',
        "<w>a</w>\n<c> </c>\n<w>b</w>\n<pc>.</pc>",
        "<w>a </w><w>b</w><c>.</c> ",
        "<w>a</w> <w>b</w>. ",
    ],
)
def test_every_way_of_recording_spaces_is_understood(read_one, tokens):
    text = read_one(tei(f"<p><s>{tokens}</s></p>"))
    assert (text.words, text.text) == (["a", "b", "."], "a b.")


def test_annotated_tei_keeps_every_token_with_its_annotation(shared, read_shared):
    name = "data/formats/tei-annotated/ParlaMint-TR_T27-tbmm-2018-07-07.ana.xml"
    source = (shared / name).read_text(encoding="utf-8")
    (found,) = read_shared(name)
    text = found.content
    assert len(text.words) == source.count("<w ") + source.count("<pc ")
    assert len(text.spans["u"]) == source.count("<u ")
    first = {column: values[0] for column, values in text.columns.items()}
    assert first == {
        **{"word": "Türkiye", "lemma": "Türkiye", "upos": "PROPN"},
        **{"feats": "Case=Nom|Number=Sing", "head": "4", "deprel": "nmod"},
    }
    assert text.fields["date"] == "2018-07-07"


def test_a_novel_has_the_date_of_its_first_edition(read_shared):
    (found,) = read_shared("data/formats/tei-plain/SLV10011.xml")
    assert found.content.fields["date"] == "1877"
    # The header says 21,126 words.
    assert len(found.content.text.split()) == pytest.approx(21126, rel=0.01)


def test_long_prose_is_cut_between_paragraphs(read, monkeypatch):
    monkeypatch.setattr(assembly, "CHARACTERS_IN_A_TEXT", 10)
    parts = [each.content for each in read(tei("<p>12345</p>" * 3))]
    assert [(len(part.paragraphs), part.fields.get("part")) for part in parts] == [
        (2, None),
        (1, "2"),
    ]


def test_an_internal_entity_is_expanded(read_one):
    prolog = '<!DOCTYPE TEI [<!ENTITY c "ç">]>'
    assert read_one(tei("<p>&c;ay &amp; su</p>", prolog=prolog)).text == "çay & su"


def test_letters_that_a_missing_dtd_would_define_are_known(read_one):
    prolog = '<!DOCTYPE TEI SYSTEM "tei2.dtd">'
    assert read_one(tei("<p>&eth;a&eth; &lt;</p>", prolog=prolog)).text == "ðað <"
    assert "'ours' not defined" in read_one(tei("<p>&ours;</p>", prolog=prolog)).detail


def test_tokens_are_found_after_a_long_timeline(read_one):
    text = read_one(tei(f"<timeline>{'<when/>' * 20_000}</timeline><u><w>a</w></u>"))
    assert text.words == ["a"]


@pytest.mark.parametrize("subset", ['<!ENTITY e SYSTEM "{}">', '<!ENTITY % d SYSTEM "{}"> %d;'])
@pytest.mark.parametrize("root", ["TEI", "other"])
def test_no_entity_is_read_from_another_file(read, tmp_path, subset, root):
    private = tmp_path / "private.ent"
    private.write_text('<!ENTITY e "SECRET">' if "%" in subset else "SECRET")
    prolog = f'<?xml version="1.0"?><!DOCTYPE {root} [{subset.format(private.as_uri())}]>'
    found = read(f"{prolog}<{root}><text><p>a &e;</p></text></{root}>")
    assert "SECRET" not in repr(found)
    assert root == "other" or found[-1].content.reason == UNREADABLE


def test_broken_xml_is_reported_with_its_line(read_one):
    drop = read_one(tei("<p>a\n\n<hi></p>"), name="a.xml")
    assert "a.xml, line 3: is not well-formed XML" in drop.detail


def test_xces_annotation_takes_the_chosen_analysis(read_shared):
    (found,) = read_shared("data/formats/xces/nkjp1m-1.2-xces.xml")
    text = found.content
    assert [values[2] for values in text.columns.values()] == ["Marii", "Maria", "subst:sg:gen:f"]
    assert text.text.startswith("- Córka Marii Auderskiej urodzona 10 września o godzinie 20.")
    assert text.spans["p"][0] == Span(0, 56, {"id": "ch1"})


def test_an_xces_document_has_its_header_as_fields(read_shared):
    (found,) = read_shared("data/formats/xces/gv-ell-20110426-987.xml")
    fields = found.content.fields
    assert (fields["author"], fields["date"]) == ("Omar Nieto", "2011-04-26")


def test_a_wiki_dump_gives_the_prose_of_its_articles(read):
    markup = (
        "{{Infobox|a=b}}[[Акс:x.jpg|thumb|A caption]]'''Душанбе''' ({{lang|fa}}) [[шаҳр]]и "
        "[[Тоҷикистон|мо]]&lt;ref&gt;A source&lt;/ref&gt;\nаст.\n== Таърих ==\n* як\n"
        "{|\n|-\n| 1 || 2\n|}\n[[Гурӯҳ:Шаҳрҳо]]\n== Эзоҳ =="
    )
    pages = [("0", markup), ("0", "#REDIRECT [[Душанбе]]"), ("1", "talk")]
    dump = "".join(
        f"<page><title>Д {n}</title><ns>{space}</ns><id>{n}</id>"
        f"<revision><text>old</text></revision><revision><text>{text}</text></revision></page>"
        for n, (space, text) in enumerate(pages)
    )
    site = "<siteinfo><base>https://tg.example.org/wiki/Main</base></siteinfo>"
    article, *others = (each.content for each in read(f"<mediawiki>{site}{dump}</mediawiki>"))
    assert others == [Drop("redirect", "Д 1"), Drop("not an article", "Д 2")]
    assert article.fields["url"] == "https://tg.example.org/wiki/%D0%94_0"
    assert [(each.kind, each.text) for each in extract_document(article).document.paragraphs] == [
        ("", "Душанбе шаҳри мо аст."),
        ("head", "Таърих"),
        ("item", "як"),
        ("table", "1 2"),
    ]


def test_doc_lines_around_prose_are_texts(read):
    found = read(
        '<doc id="1" title="A">\n<p>One & two three.</p>\n</doc>\n<doc id="2">\nFour five.\n</doc>'
    )
    assert [(each.content.fields["id"], each.content.text) for each in found] == [
        ("1", "One & two three."),
        ("2", "Four five."),
    ]


def test_a_feed_gives_its_words_without_markup(read_one):
    feed = (
        '<?xml version="1.0" encoding="koi8-r"?><rss><item><title>Наши новости</title>'
        "<link>http://a/b</link><description>&lt;p&gt;Раз&lt;/p&gt;два</description></item></rss>"
    )
    found = [(each.kind, each.text) for each in read_one(feed.encode("koi8-r")).paragraphs]
    assert found == [("", "Наши новости"), ("value", "http://a/b"), ("", "Раз"), ("", "два")]


def test_unknown_xml_keeps_unspaced_prose_with_numbers_and_counts_the_values_left_out(read_one):
    notes = []
    xml = '<?xml version="1.0"?><news><id>x17</id><b>2020年に橋が直された。</b></news>'
    found = read_one(xml, note=lambda _, note: notes.append(note)).paragraphs
    assert [each.text for each in found if each.kind != "value"] == ["2020年に橋が直された。"]
    assert notes[-1].startswith("1 of its elements")
    assert '"x17"' in notes[-1]


def test_the_values_in_unknown_xml_are_shown_as_dropped(cli, tmp_path):
    path, corpus = tmp_path / "news.xml", tmp_path / "corpus"
    path.write_text('<?xml version="1.0"?><news><id>x17</id><b>The bridge is open.</b></news>')
    cli("new", corpus, "--lang", "und", path, "--workers", 0)
    dropped = cli("dropped", corpus, "--text").out
    assert "number, date or code" in dropped
    assert "x17" in dropped
    assert cli("export", corpus, "--format", "text", "--out", "-").out.strip() == (
        "The bridge is open."
    )
    assert "x17" not in cli("extract", path, "--workers", 0).out.partition('"text"')[2]
