"""What CQP's recorded answers do not show: Sketch Engine's habits, plain words, steps, errors."""

import random

import pytest

from corpusmith.core.document import Document, Span
from corpusmith.core.errors import QueryError, UsageError


@pytest.fixture(scope="module")
def corpus(new_shelf):
    shelf = new_shelf()
    news = "The/the/DET cat/cat/NOUN sat/sit/VERB ././PUNCT | Cats/cat/NOUN sit/sit/VERB a.b/_/X"
    shelf.put("one", news, genre="news", year="1999")
    divs = [Span(0, 6, {"type": "chapter"}), Span(1, 3, {"type": "quote"}), Span(6, 7)]
    spans = {"div": divs, "pause": [Span(0, 0), Span(3, 3, {"dur": "2"}), Span(7, 7)]}
    story = 'A/a/DET dog/dog/NOUN sat/sit/VERB | the/the/DET cat/cat/NOUN ran/run/VERB "/"/PUNCT'
    return shelf.put("two", story, spans, genre="fiction", year="2010").build()


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ('"sat" [] within <s/>', ["sat ."]),
        ('"cat" [] within <text genre="news"/>', ["cat sat"]),
        ('"cat" [] within <text genre="news|fiction" & year>="2000"/>', ["cat ran"]),
        ('"cat" [] within <text genre="news" year="2010" />', []),
        ('"cat" [] within <s/> within <text genre!="news"/>', ["cat ran"]),
        ('"cat" [] !within <text genre="news"/>', ["cat ran"]),
        ('[upos="NOUN"] within ([upos="DET"] [] "sat")', ["cat", "dog"]),
        ('[upos="NOUN"] within (<s/> containing "ran")', ["cat"]),
        ('<s/> containing [lemma="dog"]', ["A dog sat"]),
        ('<s/> !containing [lemma="sit"]', ['the cat ran "']),
        ('[upos="DET"] []* [upos="VERB"] within s containing "dog"', ["A dog sat"]),
        ('[word=="."]', ["."]),
        (r'[word=="\""]', ['"']),
        ('[word!=="a.b" & upos="X"]', []),
        ("1:[] []{2} 2:[] & 1.lemma = 2.lemma", ["cat sat . Cats", "sat . Cats sit"]),
        ('(meet "cat" "ran" 1 2)', ["cat"]),
        ('MU(meet [upos="NOUN"] not "sat" s)', ["Cats", "cat"]),
        ("<s>", ["The", "Cats", "A", "the"]),
        ('"sat" near "dog" -1 0', ["sat"]),
        ('[upos="NOUN"] !near [upos="DET"] -4 0 s', ["Cats"]),
        ('[upos="VERB"] having match[-1].word="[Cc]ats?"', ["sat", "sit", "ran"]),
        ("[strlen(word) > 3]", ["Cats"]),
        ('[upos="NOUN" & (word="Cats" -> lemma="x")]', ["cat", "dog", "cat"]),
        ('"dog" expand to 1', ["A dog sat"]),
        ('"dog" "sat";', ["dog sat"]),
        ('"cat" [] within <text genre="news">', ["cat sat"]),
        ('"cat" [] !within (<doc genre="news">)', ["cat ran"]),
        ('"sat" [] within <s>', ["sat ."]),
        ('<s> containing "dog"', ["A dog sat"]),
        ('"sat" within <s> [] [] []', ["sat", "sat"]),
        ("[word=“dog”] [lemma=‘sit’]", ["dog sat"]),
        ('[word=„dog“] [word=«sat»] [word=“the"]', ["dog sat the"]),
        ("“dog” “s.t” within s", ["dog sat"]),
        ("“dog sat”", ["dog sat"]),
        ('[word="“|dog"]', ["dog"]),
        ('[upos="X" -> word="a.b" -> word="dog"]', ["dog"]),
        ('/region[s, a] :: a.word="Cats"', ["Cats sit a.b"]),
        ('<<s>> containing "dog"', ["A dog sat"]),
        ('[lbound(s) = 1 & upos="NOUN"]', ["Cats"]),
    ],
)
def test_queries_find_what_the_manual_says(corpus, query, expected):
    assert corpus.nodes(query) == expected


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ('[] within <div type="quote"/>', ["dog", "sat"]),
        ('[upos="VERB"] within <div type="chapter"/>', ["sat", "ran"]),
        ('[upos="VERB" & _.div_type="chapter"]', ["ran"]),
        ('<div type="quote"> []* </div>', ["dog sat"]),
        ('[] <pause dur="2"/> []', ["sat the"]),
        ("<pause> []", ["A", "the"]),
        ("[] <pause/>", ["sat", '"']),
    ],
)
def test_spans_may_nest_or_have_no_width(corpus, query, expected):
    assert corpus.nodes(query) == expected


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("CAT", ["cat", "Cats", "cat"]),
        ("cat sit", ["cat sat", "Cats sit"]),
        ("s?t", ["sat", "sit", "sat"]),
        ("the ca*", ["The cat", "the cat"]),
        ("a.b", ["a.b"]),
        ("c.t", []),
        ("?*?*?*?*", ["Cats"]),
        ("Ankara'da don't", []),
    ],
)
def test_plain_words_search_word_or_lemma_in_any_case(corpus, query, expected):
    assert corpus.nodes(query) == expected


def test_sets_are_read_with_or_without_outer_bars_and_morphs_by_form_or_gloss(shelf):
    columns = {
        "word": ["evde", "ev", "ve"],
        "feats": ["Case=Loc|Number=Sing", "|Case=Nom|", "_"],
        "morphs": ["ev/NOUN+de/LOC", "ev/NOUN", "_"],
    }
    shelf.put_document("t", Document(columns=columns)).build()
    assert shelf.nodes('[feats contains "Number=Sing"]') == ["evde"]
    assert shelf.nodes('[feats matches "Case=.*"]') == ["ev"]
    assert shelf.nodes('[feats contains ".*"]') == ["evde", "ev"]
    for member in ("LOC", "de", "de/LOC"):
        assert shelf.nodes(f'[morphs contains "{member}"]') == ["evde"]
    assert shelf.nodes('[morphs contains "LO"]') == []
    assert shelf.nodes('[morphs matches "NOUN"]') == ["ev"]


def test_labels_keep_every_assignment(shelf):
    shelf.put("t", "s x y y e", names=["word"]).build()
    assert shelf.spans('"s" []* a:[] []* b:[] :: a.word=b.word') == [(0, 3)]


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("a.word != b.word", ["The cat", "A dog", "the cat"]),
        ('a.word != "A"', ["The cat", "the cat"]),
        ('a.word != "no such word|t.*"', ["The cat", "A dog"]),
        ('a.text_genre != "fiction"', ["The cat"]),
        ('a.word not contains "A"', ["The cat", "the cat"]),
        ("strlen(a.word) != 3", ["A dog"]),
        ('minus(a.word, b.word) != "A"', ["The cat", "the cat"]),
        ('!(a.word = "A") & b.word = "Cats"', ["Cats"]),
    ],
)
def test_no_comparison_holds_of_a_skipped_labels_attributes(corpus, condition, expected):
    assert corpus.nodes(f'a:[upos="DET"]? b:[upos="NOUN"] :: {condition}') == expected


@pytest.mark.parametrize(
    ("query", "target"),
    [
        ('"A" @0[] @1[]', 8),
        ('"A" @1:[] @0:[] @2[] :: keyword.word="dog"', 9),
        ('"A" @:[] []', 8),
        ('"A" @1[]', -1),
        ('"A" @1:[] 2:[] & 1.word != 2.word', 8),
    ],
)
def test_of_the_numbered_markers_0_is_the_target(corpus, query, target):
    assert corpus.select().query(query).targets().tolist() == [target]


@pytest.mark.parametrize(
    ("query", "keywords"),
    [
        ('"a" @0[] @1[]', ["c", "d"]),
        ('(?longest) "a" @1[word!="a"]+', ["d", "e"]),
        ('"a" @1"x"? @"b" expand to text', []),
        ('"a" [] @1[] having keyword.word="d"', ["d"]),
        ('"a" (@1[] @[] | @[] @1[]) "e"', ["b"]),
    ],
)
def test_the_token_marked_1_is_kept_as_the_keyword(shelf, query, keywords):
    selection = shelf.put("t", "a b d a b c e", names=["word"]).build().select()
    table = selection.query(query).frequencies(at="keyword", sort="value")
    assert [row.values[0] for row in table] == keywords
    assert [len(selection.query(row.query)) for row in table] == [1] * len(keywords)


def test_strategies_on_the_manuals_example(shelf):
    shelf.put("t", "d a a n n", names=["word"]).build()
    query = '"d"? "a"* "n"+'
    assert shelf.spans(query, "traditional") == [(0, 3), (1, 3), (2, 3), (3, 3), (4, 4)]
    assert shelf.spans(query, "standard") == [(0, 3), (4, 4)]
    assert shelf.spans(query, "shortest") == [(3, 3), (4, 4)]
    assert shelf.spans(query, "longest") == shelf.spans(f"(?longest) {query}") == [(0, 4)]


def test_a_gap_with_no_within_stops_at_500_tokens_and_says_so(shelf):
    shelf.put("t", f"a {'x ' * 499}b c", names=["word"]).build()
    assert shelf.spans('"a" []* "b"') == [(0, 500)]
    hits = shelf.select().query('"a" []* "c"')
    assert len(hits) == 0
    assert "500" in hits.notes[0]
    assert shelf.spans('"a" []* "c" within text') == [(0, 501)]
    assert shelf.select().query('"a" []* "c" within s').notes == ()


@pytest.mark.parametrize(
    ("query", "position", "said"),
    [
        ('[lema="cat"]', 1, 'Did you mean "lemma"? The attributes are: word, lemma, upos'),
        ('"cat" within chapter', 13, "The structures are: text, div, pause, s"),
        ('"cat" %x', 6, "%c ignores case"),
        ("[word=“cat]", 6, "never closed"),
        ("[word=$pets]", 6, "Word lists"),
        ('/codist["cat", upos]', 0, "only /region[s]"),
        ('TAB "cat" @"sat"', 10, "no labels or targets"),
        ('"cat" @12[]', 7, "@0 to @9"),
        ('[normalize(word, "x")="cat"]', 17, "The flags are"),
        ("[f(text_genre) > 1]", 3, "attribute of tokens"),
        ('"cat" within <text gnre="x"/>', 19, 'Did you mean "genre"?'),
        ('"cat" :: word="cat"', 9, "match.word"),
        ('"cat" cut 99999999999999999999', 10, "must lie between"),
        ('"cat" !cut 1', 7, "cannot be negated"),
    ],
)
def test_a_fault_is_shown_at_its_place(corpus, query, position, said):
    with pytest.raises(QueryError) as raised:
        corpus.select().query(query)
    assert raised.value.position == position
    assert said in str(raised.value)


def test_an_unknown_strategy_is_refused(corpus):
    with pytest.raises(UsageError, match='Did you mean "longest"'):
        corpus.select().query("cat", strategy="longst")


def test_any_jumble_of_the_languages_signs_is_answered_or_refused(corpus):
    signs = (
        '[ ] [] ( ) < > </ /> { } , 1 -2 0 | & ! = != == :: : @ . * + ? %c "cat" ".*" a: a _ '
        "word upos s div text_year match within containing near having expand to cut sample "
        'MU meet union not int lbound distabs [: :] [word="sat"] <s> </s> <s/> (?longest) -> '
        "TAB /region[s] @1 f( unify( minus( add( lbound_of( lc lempos doc “cat”"
    )
    chance, selection, answered = random.Random(1), corpus.select(), 0
    for _ in range(3000):
        query = " ".join(
            ['"cat"'][: chance.randint(0, 1)]
            + chance.choices(signs.split(), k=chance.randint(1, 5))
        )
        try:
            answered += len(selection.query(query)) > 0
        except QueryError as error:
            assert error.hint
    assert answered > 10
