"""Plain words find what a reader sees, however the corpus was tokenised."""

import unicodedata
from dataclasses import replace

import pytest

from corpusmith.core.document import Document, Span
from corpusmith.core.errors import QueryError
from corpusmith.query.index.segment import Segment

# A bar divides two tokens that no space divides, and a tilde is a space inside a token.
TEXTS = [
    "The keeper doesn't know|. Is it open|? It is open|. $|5 is 50|% off|, by card and|/|or coins",
    'She said "|go home|" in to a in|to b [|sic|] "|Stop|.|" Dr. Who 3 . 5 3|.|5',
    "we ca n't do it’s cafe\u0301 \u200e ﬁne co\xadop Hawaiʻi 한국",
    'วัน|นี้ กินข้าว|เย็น|แล้ว ה|דו"ח བོད་|སྐད་|ཡིན|། ཁ|་|པར',
    "các học~sinh giỏi ở Hà~Nội~mới nay",
    "old dog Old dog old cat",
]


def document(written):
    words, glued = [], []
    for chunk in written.replace("한국", unicodedata.normalize("NFD", "한국")).split(" "):
        tokens = chunk.replace("~", " ").split("|")
        glued += range(len(words), len(words) + len(tokens) - 1)
        words += tokens
    return Document(columns={"word": words}, glued=glued)


@pytest.fixture(scope="module", params=["with search aids", "as in format 1"])
def corpus(request, new_shelf):
    shelf = new_shelf()
    for number, text in enumerate(TEXTS):
        shelf.put_document(str(number), replace(document(text), fields={"id": str(number)}))
    shelf.build()
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "as in format 1":
            stored = Segment.column
            patch.setattr(
                Segment, "column", lambda *key: replace(stored(*key), joined_ids=None, variants={})
            )
        yield shelf


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("doesn’t know. Is", ["doesn't know. Is"]),
        ("open.", ["open."]),
        ("open?", ["open?"]),
        ("$5", ["$5"]),
        ("50% off,", ["50% off,"]),
        ("of*, by", ["off, by"]),
        ("and/or", ["and/or"]),
        ("said “go home”", ['said "go home"']),
        ('said "go', ['said "go']),
        ('"go home" in', ['"go home" in']),
        ('"Stop."', ['"Stop."']),
        ("[sic]", ["[sic]"]),
        ("into", ["into"]),
        ("in to", ["in to", "into"]),
        ("3.5", ["3.5"]),
        ("can't", ["ca n't"]),
        ("it's", ["it’s"]),
        ("CAFÉ fine coop", ["cafe\u0301 \u200e ﬁne co\xadop"]),
        ("cafe", []),
        ("Hawai‘i", ["Hawaiʻi"]),
        ("hawai'*", ["Hawaiʻi"]),
        ("한국", [unicodedata.normalize("NFD", "한국")]),
        ("วันนี้", ["วันนี้"]),
        ("הדו״ח", ['הדו"ח']),
        ("བོད་སྐད", ["བོད་སྐད་"]),
        ("ཡིན་", ["ཡིན"]),
        ("ཁ་པར", ["ཁ་པར"]),
        ("học sinh", ["học sinh"]),
        ("sinh giỏi ở Hà", ["học sinh giỏi ở Hà Nội mới"]),
        ("Nội", ["Hà Nội mới"]),
        ("inh giỏi", []),
        ('"old dog"', ["old dog", "Old dog"]),
        ("“old dog”", ["old dog", "Old dog"]),
        ("dog|cat", ["dog", "dog", "cat"]),
        ("dog old | cat", ["dog Old", "dog old", "cat"]),
        ("coins She", []),
        ('plain("Old dog") within text', ["Old dog"]),
        ('plain("cafe"%d)', ["cafe\u0301"]),
        ('plain("do?"%l)', []),
    ],
)
def test_words_are_matched_by_their_characters(corpus, query, expected):
    hits = corpus.select().query(query)
    assert [str(line.node) for line in hits] == expected
    assert corpus.nodes(hits.query) == expected
    assert not any("inside longer tokens" in note for note in hits.notes)


@pytest.mark.parametrize(("query", "node"), [("ข้าวเย็น", "กินข้าวเย็น"), ("Dr", "Dr.")])
def test_words_that_no_tokens_spell_are_found_inside_tokens_with_a_note(corpus, query, node):
    hits = corpus.select().query(query)
    assert [str(line.node) for line in hits] == [node]
    assert "inside longer tokens" in hits.notes[0]


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ('"café"', 1),
        ('[word="cafe\u0301"]', 1),
        (r'"cafe\x{301}"', 1),
        ('"CAF[éè]"%c', 1),
        ('"caf."', 1),
        ('"cafe.*"', 0),
        ('[word contains "café"]', 1),
        ('[word=="café"]', 1),
        ('"한."', 1),
        ('"doesn’t"', 1),
        ('[word=="doesn’t"]', 0),
        ('"học sinh"', 1),
        ('"OLD"', 0),
    ],
)
def test_a_string_matches_composed_and_decomposed_letters_alike(corpus, query, count):
    assert len(corpus.nodes(query)) == count


@pytest.mark.parametrize("query", ['"dog', '"dog" | "cat', "[word=dog]", 'word="dog"'])
def test_a_faulty_query_is_not_taken_for_words(corpus, query):
    with pytest.raises(QueryError):
        corpus.nodes(query)


def test_a_quotation_that_is_also_a_regular_expression_is_decided_by_its_marks(shelf):
    shelf.put_document("t", document('not "|no|.|"')).build()
    assert shelf.nodes("“no.”") == ['"no."']
    hits = shelf.select().query('"no."')
    assert [str(line.node) for line in hits] == ["not"]
    assert shelf.nodes(hits.notes[0].partition("write ")[2].removesuffix(".")) == ['"no."']


def test_a_filter_reads_its_query_in_the_same_way(corpus):
    assert len(corpus.select().query("She").filter('"go home"')) == 1


def test_a_run_that_is_also_inside_longer_tokens_has_a_note_whose_query_finds_all(shelf):
    shelf.put_document("t", document("ข้าว|เย็น กินข้าว|เย็น ข้าว|เย็นนี้ ข้าว|ผัด")).build()
    hits = shelf.select().query("ข้าวเย็น")
    assert len(hits) == 1
    wider = hits.notes[0].partition("write ")[2].removesuffix(".")
    assert shelf.nodes(wider) == ["ข้าวเย็น", "กินข้าวเย็น", "ข้าวเย็นนี้"]
    assert shelf.nodes("*ข้าวเย็น") == ["ข้าวเย็น", "กินข้าวเย็น"]
    assert shelf.nodes("ข้าวเย็น*") == ["ข้าวเย็น", "ข้าวเย็นนี้"]
    assert not shelf.select().query("ข้าวผัด").notes


def test_a_selection_does_not_change_how_a_query_is_read(shelf):
    shelf.put_document("a", replace(document("ข้าว"), fields={"genre": "a"}))
    shelf.put_document("b", replace(document("กินข้าว"), fields={"genre": "b"})).build()
    assert (shelf.nodes("ข้าว"), shelf.nodes("ข้าว", genre="b")) == (["ข้าว"], [])


def test_the_spelling_of_the_source_finds_a_respelled_word(shelf):
    columns = {"word": ["bu", "kitob"], "orig": ["бу", "китоб"]}
    shelf.put_document("t", Document(columns=columns)).build()
    assert shelf.nodes("бу китоб") == ["bu kitob"]


def test_a_written_token_finds_its_syntactic_words(shelf):
    spans = {"written": [Span(1, 3, {"form": "du"})]}
    columns = {"word": ["près", "de", "le", "port"]}
    shelf.put_document("t", Document(columns=columns, glued=[1], spans=spans)).build()
    assert [shelf.spans(query) for query in ("du", "près du", "DU port", "le port")] == [
        [(1, 2)],
        [(0, 2)],
        [(1, 3)],
        [(2, 3)],
    ]
