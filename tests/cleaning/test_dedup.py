import gzip
import json
import random
import unicodedata
from contextlib import closing, suppress
from itertools import count

import pytest

from corpusmith import Corpus
from corpusmith.cleaning.dedup.words import word_hashes
from corpusmith.cleaning.service.compared_texts import displaced_texts
from corpusmith.cleaning.service.text_pairs import TextPairs
from corpusmith.core.document import Document, Paragraph
from corpusmith.core.errors import CorpusmithError
from corpusmith.storage.store import Store
from corpusmith.storage.texts import Stage
from corpusmith.workers.executor import LocalWorkers


def prose(seed, words=40):
    chance = random.Random(seed)
    return " ".join(f"w{chance.randrange(10**6)}" for _ in range(words)) + "."


def text(seed, paragraphs=4):
    return [prose(f"{seed} {number}") for number in range(paragraphs)]


def edited(paragraphs):
    return [f"Changed {paragraphs[0].partition(' ')[2]}", *paragraphs[1:]]


def erase(corpus, key):
    with corpus.workspace.store.transaction():
        corpus.workspace.texts.erase(corpus.id_of(key))


def test_exact_and_near_copies_are_dropped_and_name_the_kept_one(bench):
    corpus = bench()
    corpus.add("first", text(1))
    corpus.add("shouted", [paragraph.upper() for paragraph in text(1)])
    corpus.add("edited", edited(text(1)))
    corpus.add("other", text(2))
    corpus.build()
    assert corpus.kept() == {"first": text(1), "other": text(2)}
    assert corpus.drops() == [
        ("shouted", "duplicate", "of first", None),
        ("edited", "near duplicate", "of first", None),
    ]


@pytest.mark.parametrize(("copied", "is_kept"), [(23, True), (24, False)])
def test_a_paragraph_goes_when_over_half_of_its_7_grams_were_seen(bench, copied, is_kept):
    # 40 words make 34 seven-word sequences, and the first 23 words hold exactly half of them.
    borrowed = " ".join(prose("a").split()[:copied] + prose("b").split()[copied:])
    corpus = bench()
    corpus.add("first", [prose("a"), *text(1)])
    corpus.add("second", [*text(2), borrowed])
    corpus.build()
    assert corpus.kept()["second"] == text(2) + [borrowed] * is_kept


def test_a_text_does_not_repeat_its_own_paragraphs_but_keeps_its_short_ones(bench):
    corpus = bench()
    corpus.add("a", [prose(1), "Yes.", prose(2), "Yes.", prose(1)])
    corpus.build()
    assert corpus.kept()["a"] == [prose(1), "Yes.", prose(2), "Yes."]


@pytest.mark.parametrize("site", [{}, {"site": "poems.example"}])
def test_verse_outlives_a_longer_notice_but_a_lone_heading_does_not(bench, site):
    corpus, notice = bench(), prose("notice")
    poems = {f"poem {n}": [prose(f"{n} {line}", 5) for line in range(4)] for n in range(4)}
    for key, lines in poems.items():
        corpus.add(key, [*lines, notice], **site)
    stub = [Paragraph(prose("title", 6), "head"), "By Aigul", notice, notice]
    corpus.add("stub", stub, **site)
    corpus.build()
    assert {key: lines[:4] for key, lines in corpus.kept().items()} == poems


def test_a_preferred_source_wins_even_when_it_comes_later(bench):
    corpus = bench()
    corpus.add("web", text(1), source="web")
    corpus.add("book", edited(text(1)), source="publisher")
    corpus.build()
    assert list(corpus.kept()) == ["web"]
    corpus.set(prefer=["source=publisher"])
    corpus.build()
    assert list(corpus.kept()) == ["book"]


@pytest.mark.parametrize("fate", ["replaced", "erased", "dropped", "withdrawn", "refused"])
def test_losing_the_kept_copy_brings_back_its_duplicates(bench, cli, fate):
    corpus = bench(min_words=3, similarity=0.7)
    corpus.add("first", [*text(1), prose("extra")], id="first")
    corpus.add("copy", text(1))
    corpus.add("quoting", [*text(2), prose("extra")])
    corpus.build()
    assert corpus.kept() == {"first": [*text(1), prose("extra")], "quoting": text(2)}
    if fate == "erased":
        erase(corpus, "first")
        assert "of first" not in [drop[2] for drop in corpus.drops()]
    elif fate in ("withdrawn", "refused"):
        cli("rights", "set", corpus.workspace.folder, fate, "--where", "id=first")
    else:
        corpus.add("first", text(3) if fate == "replaced" else ["Gone."])
    corpus.build()
    kept = corpus.kept()
    assert (kept["copy"], kept["quoting"]) == (text(1), [*text(2), prose("extra")])


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        (["unknown"], ["granted"]),
        (["granted", "--concordance-only"], ["granted", "--share", "50%"]),
        (["granted", "--share", "50%"], ["open", "--licence", "CC0"]),
    ],
)
def test_no_text_displaces_one_that_may_be_shown_more_freely(bench, cli, earlier, later):
    corpus = bench(prefer=["source=web"])
    corpus.add("first", text(1), source="web")
    corpus.add("quoted", [*text(2), prose("quotation")], source="web")
    corpus.add("copy", text(1), source="book")
    corpus.add("quoting", [*text(3), prose("quotation")], source="book")
    corpus.build()
    assert list(corpus.kept()) == ["first", "quoted", "quoting"]
    for rights, source in ((earlier, "web"), (later, "book")):
        cli("rights", "set", corpus.workspace.folder, *rights, "--where", f"source={source}")
    assert displaced_texts(corpus.workspace) == set(map(corpus.id_of, ["copy", "quoting"]))
    corpus.build()
    whole = {"copy": text(1), "quoting": [*text(3), prose("quotation")]}
    assert corpus.kept() == {"quoted": text(2), **whole}
    assert not displaced_texts(corpus.workspace)


def test_a_release_waits_for_a_copy_that_was_granted_after_it_was_dropped(bench, tmp_path):
    made = bench()
    for key, seed in (("first", 1), ("copy", 1), ("other", 2)):
        made.add(key, text(seed))
    corpus = Corpus(made.workspace.folder)
    corpus.build(workers=0)
    corpus.rights.set("granted", texts=[made.id_of("copy"), made.id_of("other")])
    with pytest.raises(CorpusmithError, match="corpusmith build"):
        corpus.release(tmp_path / "early")
    corpus.build(workers=0)
    assert corpus.release(tmp_path / "release").texts == 2


@pytest.mark.parametrize(
    ("one", "other", "words"),
    [
        ("Doesn’t he, José?", unicodedata.normalize("NFD", "doesn't he josé"), 3),
        ("oʻzbek tili", "O'zbek tili.", 2),
        ("ខ្ញុំ\u200bទៅ\u200bផ្សារ", "ខ្ញុំទៅផ្សារ", 3),
        ("می\u200cروم", "میروم", 1),
        ("ሰው፡ነው።", "ሰው ነው", 2),
        ("see https://example.org/a/b/c/d/e", "See: https://example.org/a/b/c/d/e.", 2),
    ],
)
def test_words_are_the_tokenisers_however_they_are_typed(one, other, words):
    first, second = word_hashes([one, other])
    assert first == second and len(first) == 4 * words


@pytest.mark.parametrize(
    ("file", "content", "copies"),
    [
        ("tokens.toml", "", ["glottal", "curly", "long"]),
        ("tokens.toml", 'letters = ["\'"]', ["curly", "long"]),
        ("alphabet.toml", 'letters = "ʼ a a: k t"', ["curly"]),
    ],
)
def test_signs_count_where_the_language_has_them_as_letters(bench, file, content, copies):
    corpus = bench()
    corpus.write(file, content)
    spellings = {"plain": "ta ka", "glottal": "ta' ka", "curly": "Ta’ ka.", "long": "ta: ka"}
    for key, words in spellings.items():
        corpus.add(key, [words])
    corpus.build()
    assert [drop[0] for drop in corpus.drops()] == copies


def test_numbers_and_signs_that_differ_are_not_the_same_words():
    assert len(set(word_hashes(["3.5", "35", "🙂", "🙁", "'", "!"]))) == 6


@pytest.mark.parametrize(
    "paragraphs",
    [
        ["นักเรียนไปมหาวิทยาลัยเชียงใหม่", "แม่ทำงานที่มหาวิทยาลัยเชียงใหม่"],
        ["ပှၤကိးဂၤဒဲးအိၣ်ဖျဲၣ်ထီၣ်လၢ တၢ်သဘျ့", "ပှၤကိးဂၤဒဲးအိၣ်ဖျဲၣ်ထီၣ်လၢ တၢ်သဘျ့ဒီးထဲသိးလိာ်သး"],
        ["我们明天去北京大学图书馆", "他们昨天去北京大学图书馆"],
    ],
)
def test_a_few_shared_words_make_no_duplicate_where_there_are_no_spaces(bench, paragraphs):
    corpus = bench()
    corpus.add("a", paragraphs)
    corpus.build()
    assert corpus.drops() == []


@pytest.mark.parametrize("code", ["tha", "khm", "mya", "bod"])
def test_news_without_spaces_is_kept_and_its_copies_are_found(bench, shared, code):
    with gzip.open(shared / f"data/languages/articles/{code}.jsonl.gz") as file:
        articles = [json.loads(line)["text"].split("\n\n") for line in file][:12]
    corpus, longest = bench(), max(articles, key=len)
    for number, article in enumerate(articles):
        corpus.add(str(number), article)
    corpus.add("copy", longest[1:])
    corpus.add("quoting", [*text(1), max(longest, key=len)])
    corpus.build()
    *own, copy, quoting = corpus.drops()
    assert (copy[:2], quoting[:2]) == (
        ("copy", "near duplicate"),
        ("quoting", "duplicate paragraph"),
    )
    assert sum(len(drop[3]) for drop in own) < 0.02 * sum(len("".join(a)) for a in articles)


def test_what_recurs_on_four_pages_of_a_site_goes_from_all_of_them(bench):
    corpus, head = bench(), Paragraph("Ingredients", "head")
    for number in range(3):
        corpus.add(f"p{number}", [head, *text(number), "Follow us", "- Yes."], site="a.example")
    corpus.add("elsewhere", [*text(8), "Follow us"], site="b.example")
    corpus.build()
    assert corpus.drops() == []
    corpus.add("p3", [head, *text(3), "Follow us", "- Yes."], site="a.example")
    corpus.build()
    assert corpus.drops() == [
        (f"p{n}", "recurs across its site", "", "Follow us") for n in range(4)
    ]
    erase(corpus, "p1")
    corpus.build()
    assert corpus.drops() == []


def test_saved_pages_in_one_folder_count_as_a_site_and_other_files_do_not(bench):
    corpus = bench()
    for number, name in enumerate(["a.html", "b.html", "c.htm", "d.html.gz", "e.txt", "f/g.html"]):
        corpus.add(f"/saved/{name}", [*text(number), "Follow us"])
    corpus.build()
    keeping = {key for key, paragraphs in corpus.kept().items() if "Follow us" in paragraphs}
    assert keeping == {"/saved/e.txt", "/saved/f/g.html"}


def test_an_article_that_listing_pages_repeat_stays_on_its_own_page(bench):
    corpus = bench()
    corpus.add("article", text(0), site="blog")
    for number in range(1, 5):
        corpus.add(f"listing {number}", text(0) + text(number), site="blog")
    corpus.build()
    assert list(corpus.kept().values()) == [text(number) for number in range(5)]


def test_annotated_texts_are_compared_only_on_request_and_never_cut(bench):
    def annotated(paragraphs):
        return Document(columns={"word": " ".join(paragraphs).split()})

    corpus = bench()
    corpus.add("raw", text(1))
    corpus.add("unasked", annotated(text(1)))
    corpus.add("copy", annotated(text(1)), asked=[Stage.DEDUPLICATE])
    corpus.add("overlapping", annotated(text(1)[:2] + text(2, 1)), asked=[Stage.DEDUPLICATE])
    corpus.build()
    assert corpus.drops() == [("copy", "duplicate", "of raw", None)]


def test_deduplication_can_be_turned_off(bench):
    corpus = bench()
    corpus.add("a", text(1))
    corpus.add("b", text(1))
    corpus.build()
    corpus.set(duplicate_texts=False, duplicate_paragraphs=False, recurring_paragraphs=False)
    corpus.build()
    assert corpus.kept() == {"a": text(1), "b": text(1)}


def test_a_build_with_nothing_new_writes_nothing(bench):
    corpus = bench()
    for number in range(6):
        corpus.add(str(number), [*text(number % 5), "Follow us"], site="a")
    corpus.build()
    revision = corpus.workspace.store.revision
    corpus.build()
    assert corpus.workspace.store.revision == revision


def tangled_text(chance):
    """Texts that are copies of one another, overlap, and share notices, in every combination."""
    paragraphs = text(chance.randrange(8), 3)
    if chance.random() < 0.5:
        first, second = (prose(chance.randrange(5)).split() for _ in range(2))
        paragraphs[chance.randrange(3)] = " ".join(first[:22] + second[chance.choice([0, 22]) :])
    notices = chance.sample(["Follow us", "Subscribe", prose("footer", 12)], chance.randrange(3))
    return (edited(paragraphs) if chance.random() < 0.3 else paragraphs) + notices


class KilledError(BaseException):
    pass


def build_and_die(corpus, monkeypatch, steps):
    """Few texts are settled in a transaction, and the build dies before one of its transactions."""
    transaction, calls = Store.transaction, count()

    def transaction_or_death(store):
        if not store.connection.in_transaction and next(calls) == steps:
            raise KilledError
        return transaction(store)

    with monkeypatch.context() as patch, suppress(KilledError):
        patch.setattr(Store, "transaction", transaction_or_death)
        patch.setattr("corpusmith.cleaning.service.duplicate_search._WINDOW", 4)
        patch.setattr("corpusmith.cleaning.dedup.shared_hashes._RUN", 50)
        patch.setattr("corpusmith.cleaning.service.duplicate_search._BYTES_AT_ONCE", 400)
        patch.setattr("corpusmith.cleaning.service.duplicate_findings._BYTES_AHEAD", 1000)
        corpus.build()


def test_a_build_compares_the_words_of_new_pairs_only(bench, monkeypatch):
    corpus = bench(duplicate_paragraphs=False)
    for key in "abc":
        corpus.add(key, text(1))
    corpus.build()
    compare, asked = TextPairs.compare, []
    monkeypatch.setattr(
        TextPairs,
        "compare",
        lambda self, measure, pairs: asked.extend(pairs) or compare(self, measure, pairs),
    )
    corpus.add("d", text(1))
    corpus.build()
    assert asked == [(4, 1)]


def test_a_pair_that_no_worker_could_compare_is_tried_again(bench, monkeypatch):
    corpus = bench(duplicate_paragraphs=False)
    for key in "ab":
        corpus.add(key, text(1))
    with monkeypatch.context() as patch:
        patch.setattr(TextPairs, "compare", lambda *_: {})
        corpus.build()
    assert list(corpus.kept()) == ["a", "b"]
    corpus.build()
    assert corpus.drops() == [("b", "duplicate", "of a", None)]


@pytest.mark.parametrize("seed", range(6))
def test_any_history_of_changes_and_kills_gives_what_a_fresh_build_gives(bench, monkeypatch, seed):
    chance = random.Random(seed)
    corpus, present = bench(prefer=["good"]), {}
    for step in range(12):
        for number in range(4):
            key = chance.choice([*present, *[f"{step}.{number}"] * 20])
            if key in present and chance.random() < 0.4:
                erase(corpus, key)
                del present[key]
            else:
                fields = {"site": chance.choice("aab"), "source": chance.choice(["good", "x", "y"])}
                present[key] = tangled_text(chance), fields
                corpus.add(key, present[key][0], **fields)
        build_and_die(corpus, monkeypatch, chance.randrange(4, 22))
        if step % 4 == 3:
            fresh = bench(prefer=["good"])
            for key, (paragraphs, fields) in present.items():
                fresh.add(key, paragraphs, **fields)
            fresh.build()
            corpus.build()
            assert (corpus.kept(), corpus.drops()) == (fresh.kept(), fresh.drops())


def test_the_number_of_workers_and_the_batches_change_nothing(bench, monkeypatch):
    alone, together = bench(), bench()
    chance = random.Random(1)
    for number in range(30):
        paragraphs = tangled_text(chance)
        for corpus in (alone, together):
            corpus.add(str(number), paragraphs, site="a")
    alone.build()
    monkeypatch.setattr("corpusmith.workers.batches._MOST_ITEMS", 3)
    with closing(LocalWorkers(2)) as workers:
        together.build(workers)
    assert (together.kept(), together.drops()) == (alone.kept(), alone.drops())
    assert len({drop[1] for drop in alone.drops()}) == 4
