"""Tree queries, against spaCy's recorded counts and a slow reference."""

import json
import random
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import pytest

from corpusmith import Corpus
from corpusmith.core.document import Document, Span
from corpusmith.core.errors import LimitError, QueryError, UsageError
from corpusmith.query.index import arrays
from corpusmith.query.limits import Limits
from corpusmith.query.matching import tree_search
from tests.query import tree_reference

RECORDED = [
    "_ -obj-> _",
    '[upos="VERB"] -nsubj-> _',
    '[upos="NOUN"] -amod-> [upos="ADJ"]',
    "_-nmod->_",
    "_ -nmod(:.*)?-> _",
    "_ -obj|iobj-> _",
    '^--> [upos="VERB"]',
    '_ -compound.*-> [lemma="et"]',
    '[upos="VERB"] -obj-> [feats contains "Case=Acc"]',
    '[upos="VERB"] -nsubj-> _ ; -obj-> _',
    '[upos="VERB"] -nsubj-> _ ; -obj-> _ ; -obl-> _;',
    '[upos="VERB"] -obj-> _ -amod-> _',
    "_ -nmod:poss-> (_ -nmod:poss-> _)",
    '[upos="VERB"] --> [upos="PRON"]',
    'a:[upos="VERB"] -nsubj-> b:_ :: a < b',
    'a:[upos="VERB"] -obj-> b:_ :: distance(b, a) = 1',
    '^-root-> _ -->> [upos="PROPN"]',
    '[upos="VERB"] -->> [upos="NUM"]',
    "_ -obj-> a:_ ; -nsubj-> b:_ :: a < b",
    "_ -obl-> a:_ ; -obl-> b:_ :: a < b",
    '[upos="NOUN"] -conj-> [upos="NOUN"] -cc-> [lemma="ve"]',
    '[feats contains "Case=Dat"] -case-> [upos="ADP"]',
    '[upos="NOUN"] --> [deprel!="punct|det"]',
    '[upos="NOUN"] -det-> b:_ :: b[1].upos="ADJ"',
    '[upos="PUNCT"] -obj-> _',
]
NAMES = ("word", "head", "deprel")


def test_the_recorded_queries_give_spacys_counts(shared, tmp_path):
    corpus = Corpus.create(tmp_path / "imst", "tr", unit="words")
    corpus.add(shared / "data" / "treebanks" / "tr_imst" / "dev.conllu.gz")
    corpus.build(workers=0)
    cases = (shared / "cqp" / "dependency-queries.jsonl").read_text("utf-8").splitlines()
    counts = [json.loads(case)["count"] for case in cases]
    assert [len(corpus.query(query)) for query in RECORDED] == counts


@pytest.mark.parametrize("rare", [1, 1000])
def test_random_queries_agree_with_the_reference(forest, monkeypatch, rare):
    shelf, sentences = forest
    monkeypatch.setattr(tree_search, "WINDOW", 16)
    monkeypatch.setattr(tree_search, "_RARE", rare)
    chance, selection, with_hits = random.Random(rare), shelf.select(), 0
    for _ in range(60):
        query, start, expected = tree_reference.random_query(chance), 0, []
        labels = [node.label for node in query.required()]
        for sentence in sentences:
            for found in tree_reference.assignments(query, sentence):
                places = [start + found[label] for label in labels]
                expected.append((min(places), max(places), *places))
            start += len(sentence)
        hits = selection.query(str(query))
        found = hits._found
        pairs = list(zip(found.context.scopes, found.parts, strict=True))
        marks = [
            found.in_order([scope.visible.in_corpus(part.marked(label)) for scope, part in pairs])
            for label in labels
        ]
        assert list(zip(*hits.positions(), *marks, strict=True)) == sorted(expected), str(query)
        with_hits += bool(expected)
    assert with_hits > 30


def test_an_index_without_distances_gives_the_same_hits(forest, monkeypatch):
    shelf, query = forest[0], "_ -->> _"
    expected, get = shelf.spans(query), arrays.ArrayFile.get
    monkeypatch.setattr(
        arrays.ArrayFile, "get", lambda file, key: None if "distances" in key else get(file, key)
    )
    firsts, lasts = Corpus(shelf.folder).query(query).positions()
    assert list(zip(firsts, lasts, strict=True)) == expected


def test_heads_that_make_no_tree_are_no_relations(shelf):
    shelf.put("a", "a/2/x b/1/x c/2/x d/4/x e/9/x f/-1/x g/_/x | h/0/root i/1/x", names=NAMES)
    shelf.put_document("b", Document({}, [], {"word": ["j", "k"], "head": ["2", "0"]}, (), {}))
    assert shelf.build().nodes("_ -->> _") == ["b c", "h i"]
    assert shelf.nodes("^--> _ within s") == ["h"]


def test_a_head_may_be_far_away(shelf):
    shelf.put("a", " ".join(["w/300/x"] * 299 + ["r/0/root"]), names=NAMES).build()
    assert shelf.spans('"r" --> _') == [(n, 299) for n in range(299)]
    with pytest.raises(LimitError, match="memory"):
        shelf.select().query("_ --> _ ; --> _ ; --> _ ; --> _", limits=Limits(megabytes=50))


def test_threads_share_the_memory_that_is_allowed(shelf, monkeypatch):
    monkeypatch.setattr("corpusmith.query.threads.THREADS", 8)
    pool = ThreadPoolExecutor(7)
    monkeypatch.setattr("corpusmith.query.threads._pool_of", lambda _process: pool)
    monkeypatch.setattr(tree_search, "WINDOW", 16)
    for key in "abcdefgh":
        shelf.put(key, " ".join(["w/60/x"] * 59 + ["r/0/root"]), names=NAMES)
    selection, query = shelf.build().select(), "_ --> a:_ ; --> b:_ ; --> _ :: a.word != b.word"
    assert len(selection.query('"r" --> _')) == 8 * 59
    tracemalloc.start()
    try:
        assert len(selection.query(query, limits=Limits(megabytes=20))) == 0
        assert tracemalloc.get_traced_memory()[1] < 20 << 20
    finally:
        tracemalloc.stop()


def test_a_written_token_has_the_relation_of_its_highest_part(tmp_path):
    rows = ["1-2 xy _ _", "1 x 3 det", "2 y 4 obj", "3 n 2 nmod", "4 v 0 root"]
    lines = ("{}\t{}\t_\t_\t_\t_\t{}\t{}\t_\t_\n".format(*row.split()) for row in rows)
    (tmp_path / "a.conllu").write_text("".join(lines), "utf-8")
    corpus = Corpus.create(tmp_path / "corpus", "und")
    corpus.add(tmp_path / "a.conllu")
    corpus.build(workers=0)
    assert len(corpus.query('"v" -obj-> "xy" -nmod-> "n"')) == 1


def test_a_hit_stays_inside_the_part_that_is_searched(shelf):
    turns = {"u": [Span(0, 2, {"who": "A"}), Span(2, 3, {"who": "A"})]}
    shelf.put("a", "a/2/x b/0/root c/2/x", turns, names=NAMES).build()
    assert shelf.nodes("_ --> _") == ["a b", "b c"]
    assert shelf.nodes("_ --> _", u_who="A") == ["a b"]


@pytest.fixture(scope="module")
def meals(new_shelf):
    text = (
        "cats/2/nsubj eat/0/root fish/2/obj | bread/3/obj we/3/nsubj bake/0/root | "
        "eat/0/root old/3/amod apples/1/obj | dogs/2/nsubj eat/0/root fish/2/obj"
    )
    return new_shelf().put("a", text, names=NAMES).build().select()


def test_hits_are_sorted_counted_and_filtered_by_any_label(meals):
    hits = meals.query("verb:_ -obj-> 2:_")
    assert [str(line.node) for line in hits.sort("verb:desc", "2.word")] == [
        "eat old apples",
        "eat fish",
        "eat fish",
        "bread we bake",
    ]
    pairs = hits.frequencies(["verb.word", "2.word"])
    assert [(row.values, row.count) for row in pairs] == [
        (("eat", "fish"), 2),
        (("bake", "bread"), 1),
        (("eat", "apples"), 1),
    ]
    verbs = hits.filter('"dogs"', exclude=True, left=1, right=0).frequencies(at="verb")
    assert [(row.values, row.count) for row in verbs] == [(("eat",), 2), (("bake",), 1)]
    for row in [*pairs, *verbs, *hits.frequencies(["word", "2.word"])]:
        assert len(meals.query(row.query)) == row.count
    with pytest.raises(UsageError, match="another label"):
        meals.query("left:_ -obj-> _").sort("left")
    assert len(meals.query('"fish" within (_ -obj-> _ ; -nsubj-> "cats")')) == 1


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("_ -obj->", "ends where a token"),
        ('"a" "b" -obj-> _', "Expected an arrow"),
        ("_ -obj-> []+", "Expected an arrow"),
        ("eat -obj-> _", "put it in quotes"),
        ("_ -(obj-> _", "not a valid regular expression"),
        ("a:_ -obj-> a:_", "cannot be the label"),
        ('_ !-obj-> b:_ :: b.word="x"', 'has the label "b"'),
        ('"eat" -> _', "has no spaces"),
        ('"fish" <-obj- "eat"', "from a head to its dependent"),
        ('_ <-obj- "eat"', "from a head to its dependent"),
        ('"eat" —> "fish"', "from a head to its dependent"),
        ('_ –obj–> "fish"', "from a head to its dependent"),
        ("_ --> _ within 2 s", "one sentence"),
        ("^-->> _", "Only the root"),
        ("_ --> _" + " ; --> _" * 19, "at most 20 words"),
    ],
)
def test_a_faulty_tree_is_explained(meals, query, message):
    with pytest.raises(QueryError, match=message):
        meals.query(query)


def test_a_tree_without_hits_says_why(meals, shelf):
    assert 'deprel has no value "dobj"' in meals.query("_ -dobj-> _").notes[0]
    assert meals.query("_ -OBJ-> _").notes[0].endswith('there is "obj".')
    assert "from the head to its dependent" in meals.query('"fish" -obj-> "eat"').notes[0]
    selection = shelf.put("a", "x --> y", names=["word"]).build().select()
    assert len(selection.query("x --> y")) == 1
    with pytest.raises(QueryError, match="needs dependencies"):
        selection.query("_ -obj-> _")
