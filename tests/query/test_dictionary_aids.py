"""The thesaurus, examples and terms, on small model-written texts."""

import gc
import json
import math
import weakref
from collections import Counter, defaultdict

import numpy as np
import pytest

from corpusmith import Corpus
from corpusmith.core.errors import UsageError
from corpusmith.query.statistics import thesaurus, word_contexts, word_vectors
from tests.query.test_dependency_sketches import expected_triples

PETS = [
    f"{who} {verb} the {pet} today"
    for who in ("we", "they")
    for verb in ("feed", "stroke")
    for pet in ("cat", "dog")
] + [f"I drink hot {drink} , slowly" for drink in ("tea", "milk", "tea", "milk")]


def plain(shelf, key, sentences, **fields):
    return shelf.put(key, " | ".join(sentences), names=("word",), **fields)


def cosines(pairs, headword):
    """The formula of the manual, over (word, context) counts."""
    words, contexts, vectors = Counter(), Counter(), defaultdict(dict)
    for (word, context), count in pairs.items():
        words[word] += count
        contexts[context] += count
    whole = sum(count**word_vectors.SMOOTHING for count in contexts.values())
    for (word, context), count in pairs.items():
        chance = contexts[context] ** word_vectors.SMOOTHING / whole
        if (pmi := math.log(count / words[word] / chance)) > 0:
            vectors[word][context] = pmi / 2 if context[0] in (-2, 2) else pmi
    own = vectors.pop(headword)
    return {
        word: sum(own[context] * other[context] for context in own.keys() & other.keys())
        / math.hypot(*own.values())
        / math.hypot(*other.values())
        for word, other in vectors.items()
        if own.keys() & other.keys()
    }


def unshrunk(found):
    return {row.value: row.score * (row.count + thesaurus.SHRINKAGE) / row.count for row in found}


@pytest.fixture(scope="module")
def pets(new_shelf):
    shelf = plain(new_shelf(), "a", PETS[:5]).build()
    return plain(shelf, "b", PETS[5:]).build()


def test_scores_are_cosines_of_neighbours_in_the_sentence(pets):
    pairs = Counter(
        (word, (there - here, other))
        for sentence in map(str.split, PETS)
        for here, word in enumerate(sentence)
        for there, other in enumerate(sentence)
        if 0 < abs(there - here) <= 2 and word != ","
    )
    found = pets.select().thesaurus("cat")
    assert (found.contexts, found[0].value, found.count) == ("neighbours", "dog", 4)
    assert unshrunk(found) == pytest.approx(cosines(pairs, "cat"), abs=1e-4)
    assert {"the ~", "feed … ~", "~ today"} <= {own.name for own in found[0].contexts}


def test_scores_are_cosines_of_dependencies_where_there_are_any(forest):
    shelf, sentences = forest
    totals, pairs = Counter(word.word for own in sentences for word in own), Counter()
    for (head, relation, dependent), count in expected_triples(sentences).items():
        if min(totals[head], totals[dependent]) >= 2:
            pairs[head, (relation, "down", dependent)] += count
            pairs[dependent, (relation, "up", head)] += count
    found = shelf.select().thesaurus("a", "word")
    assert found.contexts == "dependencies"
    assert found.rows
    assert unshrunk(found) == pytest.approx(cosines(pairs, "a"), abs=1e-4)


@pytest.mark.parametrize("contexts", ["dependencies", "neighbours"])
def test_a_shared_context_leads_to_lines_of_both_words(forest, contexts):
    selection = forest[0].select(genre="news")
    found = selection.thesaurus("a", contexts=contexts, limit=2)
    assert found.rows
    for row in found:
        assert len(selection.query(row.query)) == row.count
        for shared in row.contexts:
            assert selection.query(shared.query)
            assert selection.query(shared.headword_query)


def test_a_form_or_another_case_finds_the_headword(shelf):
    tagged = [" ".join(f"{word}s/{word}/X" for word in own.split()) for own in PETS]
    selection = shelf.put("a", " | ".join(tagged)).build().select()
    assert [selection.thesaurus(word)[0].value for word in ("cat", "cats", "CATS")] == ["dog"] * 3
    assert selection.thesaurus("Cats", "word", ignore_case=True)[0].value == "dogs"
    assert "does not occur" in selection.thesaurus("_").notes[0]


def test_only_the_commonest_words_are_sampled(new_shelf, monkeypatch):
    rates = word_contexts._sampling_rates(np.array([0, 100, 10, 50]), 70)
    assert rates.tolist() == pytest.approx([1, 0.3, 1, 0.6])
    monkeypatch.setattr(word_contexts, "MOST_PAIRS", 1000)
    found = plain(new_shelf(), "a", PETS * 20).build().select().thesaurus("tea")
    assert found[0].value == "milk"
    assert "sample" in found.notes[0]


def test_vectors_go_with_their_selection_and_few_are_kept(pets):
    selection = pets.select(id="a").rest()
    selection.thesaurus("tea")
    [vectors] = (weakref.ref(own.vectors) for own in thesaurus._MODELS[selection._context].values())
    del selection
    gc.collect()
    assert vectors() is None
    kept = [pets.select(id="a").rest() for _ in range(5)]
    for selection in kept:
        selection.thesaurus("tea")
    assert sum(map(len, thesaurus._MODELS.values())) == 3


def test_the_command_prints_a_json_line_for_each_pair(pets, cli):
    result = cli(
        "thesaurus", pets.folder, "Cat", "tea", "unicorn", "--limit", 1, "--format", "jsonl"
    )
    rows = [json.loads(line) for line in result.out.splitlines()]
    assert [(row["word"], row["value"]) for row in rows] == [("Cat", "dog"), ("tea", "milk")]
    assert all(0 < row["score"] <= 1 and row["contexts"] for row in rows)
    assert '"unicorn" does not occur' in result.err


GOOD = "The old cat sat on the mat all day ."
FLAWED = {
    "The cat sat .": "short",
    "The cat " + "sat on the old mat and " * 4 + "sat .": "long",
    "The cat lay on the zibeline mat at night .": "rare words",
    "all day and all night a cat lay on it .": "no capital",
    "It lay by a cat all day and at night": "no final stop",
    "A cat ( it lay by the mat at night .": "unpaired marks",
    "It lay by the old cat at night . '": "unpaired marks",
    "The cat lay ! it sat by day and night .": "stop inside",
    "It sat by a cat at www.example.org and at www.example.org .": "address or markup",
    "A cat lay 12 by 12 on it at night .": "numbers",
    "By day Tom sat by a cat and Tom lay .": "capitals",
    "A cat and a cat lay by it all night .": "repeats the word",
    "The old cat sat on the mat all night .": "like a better one",
}


def test_each_fault_puts_a_sentence_below_a_good_one(shelf):
    plain(shelf, "a", [GOOD, *FLAWED, GOOD, "cat " * 61, "day ( ! ' " * 9])
    found = shelf.build().select().examples("cat", limit=50)
    assert (found[0].value, found[0].faults, found[0].source) == (GOOD, (), "a")
    assert (found[0].left, found[0].node) == ("The old ", "cat")
    assert {row.value: row.faults for row in found.rows[1:]} == {
        sentence: (fault,) for sentence, fault in FLAWED.items()
    }
    assert [row.score for row in found] == sorted((row.score for row in found), reverse=True)
    assert shelf.select().examples("cat", limit=3).rows == found.rows[:3]


def test_an_apostrophe_or_an_abbreviation_is_no_fault(shelf):
    sentences = ["The cat sat on the dogs ' mat all day .", "A cat lay by mats etc. at night ."]
    found = plain(shelf, "a", sentences * 2).build().select().examples("cat")
    assert [row.faults for row in found] == [(), ()]


@pytest.mark.parametrize("stop", ["।", "。", "؟", "።"])
def test_a_script_needs_no_capitals_and_has_its_own_stop(shelf, stop):
    sentence = f"ეს ძველი კატა ზის ამ დიდ ხალიჩაზე {stop}"
    assert plain(shelf, "a", [sentence] * 2).build().select().examples("კატა")[0].faults == ()


def test_examples_are_of_a_lemma_a_form_a_phrase_or_a_query(shelf):
    shelf.put("a", "I/I/PRON saw/see/VERB | a/a/DET saw/saw/NOUN | we/we/PRON see/see/VERB")
    selection = shelf.build().select()

    def sentences(word, **options):
        return {row.value for row in selection.examples(word, **options)}

    assert sentences("see") == {"I saw", "we see"}
    assert sentences("saw", upos="noun") == sentences("a saw") == {"a saw"}
    assert sentences('[upos="PRON"] "saw"') == {"I saw"}
    assert sentences("unicorn") == set()
    with pytest.raises(UsageError, match="one word"):
        sentences("a saw", upos="NOUN")


@pytest.mark.parametrize("typed", ["iş", "İş", "is\u0327"])
def test_a_lemma_has_all_its_examples_however_it_is_typed(new_shelf, typed):
    shelf = new_shelf("tr").put("a", "iş/iş/NOUN | işler/iş/NOUN | işte/işte/ADV").build()
    assert {row.value for row in shelf.select().examples(typed, upos="NOUN")} == {"iş", "işler"}


def test_without_tags_a_term_has_no_function_word_at_an_end(shelf):
    law = [f"the court of appeal {n} heard {n} the case law , of the" for n in range(3)]
    plain(shelf, "a", [*law, "Case law", "case", "law"], genre="law")
    plain(shelf, "b", ["the end of the day of the year", "case law"] + ["the cat of the"] * 9)
    selection = shelf.build().select(genre="law")
    found = selection.terms()
    assert [(row.value, row.count, row.reference_count) for row in found] == [
        ("court of appeal", 3, 0),
        ("case law", 4, 1),
    ]
    here, there = 4e6 / selection.tokens, 1e6 / selection.rest().tokens
    assert found[1].simple_maths == pytest.approx((here + 1) / (there + 1))
    for row in found:
        assert len(selection.query(row.query)) == row.count
        assert len(selection.rest().query(row.reference_query)) == row.reference_count
    assert [row.value for row in selection.terms(pattern="case .*")] == ["case law"]
    with pytest.raises(UsageError, match="reference is empty"):
        shelf.select().terms()
    with pytest.raises(UsageError, match="from 2 to 6"):
        selection.terms(longest=7)


def test_with_tags_a_term_is_a_noun_phrase_in_its_commonest_form(shelf, pets, cli):
    ending = "rule/rule/VERB on/on/ADP civil/civil/ADJ case/case/NOUN law/law/NOUN"
    forms = "courts", "courts", "court"
    sentences = [f"high/high/ADJ {form}/court/NOUN {ending}" for form in forms]
    shelf.put("a", " | ".join(sentences), genre="law").put("b", "a/a/DET cat/cat/NOUN").build()
    found = shelf.select(genre="law").terms()
    assert {(row.value, row.count) for row in found} == {("high courts", 3), ("civil case law", 3)}
    result = cli("terms", shelf.folder, "--reference", pets.folder, "--format", "jsonl")
    assert [json.loads(line)["term"] for line in result.out.splitlines()] == ["civil case law"]


def test_an_erased_text_is_gone_from_an_open_corpus(tmp_path):
    corpus = Corpus.create(tmp_path / "corpus", "und")
    for name, pet in (("kept", "dog"), ("gone", "zzferret")):
        sentences = [f"We feed the {own} at {name} {n}." for own in ("cat", pet) for n in range(3)]
        lines = "".join("<s>\n" + "\n".join(own.split()) + "\n</s>\n" for own in sentences)
        (tmp_path / f"{name}.vrt").write_text(f'<text id="{name}">\n{lines}</text>\n')
        corpus.add(tmp_path / f"{name}.vrt", columns=["word"])
    corpus.build(workers=0)
    assert "zzferret" in repr(corpus.select().thesaurus("cat"))
    corpus.erase(where={"id": "gone"})
    after = corpus.select()
    assert after.thesaurus("cat")[0].value == "dog"
    assert "zzferret" not in repr((after.thesaurus("cat"), after.examples("feed", limit=99)))


def test_an_empty_corpus_or_selection_has_empty_lists(shelf, pets):
    for selection in (shelf.select(), pets.select().rest()):
        assert not selection.thesaurus("cat").rows
        assert not selection.examples("cat").rows
        assert not selection.terms().rows
    assert not pets.select().thesaurus(",").rows
    assert not pets.select(id="a").terms(min_count=99).rows
