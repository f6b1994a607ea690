"""Relations and word sketches from dependencies, against counts made sentence by sentence."""

import json
from collections import Counter

import pytest

from corpusmith.core.document import Document
from corpusmith.core.errors import UsageError
from corpusmith.query.cqp.syntax import Attribute
from corpusmith.query.statistics.dependencies import Dependencies, Dependency
from corpusmith.query.statistics.vocabulary import vocabulary_of


def expected_triples(sentences):
    triples = Counter()
    for sentence in sentences:
        for place, word in enumerate(sentence):
            if word.deprel in ("root", "punct"):
                continue
            relations = [Dependency(word.deprel)]
            if word.deprel in ("obl", "obl:tmod", "nmod"):
                below = (own for own in sentence if (own.head, own.deprel) == (place, "case"))
                case = word.feats[5:8] if word.feats.startswith("Case") else ""
                relations = [Dependency(word.deprel, own.word) for own in below]
                relations = relations or [Dependency(word.deprel, case=case)]
            triples.update((sentence[word.head].word, each, word.word) for each in relations)
    return triples


def test_triples_have_adpositions_or_cases_folded_in(forest):
    shelf, sentences = forest
    context = shelf.select()._context
    words = vocabulary_of(context, Attribute("word"), ignore_case=False)
    dependencies, found = Dependencies(context, context.budget(None)), Counter()
    for heads, numbers, dependents in dependencies.triples(words):
        relations = [dependencies.relations[number] for number in numbers]
        found.update(zip(words.values(heads), relations, words.values(dependents), strict=True))
    assert found == expected_triples(sentences)


def collocates(sketch):
    return {(r.name, each.value): each.count for r in sketch.relations for each in r.collocates}


@pytest.mark.parametrize("lemma", ["a", "rare"])
def test_a_sketch_has_each_relation_from_both_ends(forest, lemma):
    shelf, sentences = forest
    expected = Counter()
    for (head, relation, dependent), count in expected_triples(sentences).items():
        if head == lemma:
            expected[relation.name(), dependent] += count
        if dependent == lemma:
            expected[relation.name(is_inverse=True), head] += count
    assert collocates(shelf.select().sketch(lemma, min_count=1, limit=None)) == expected


@pytest.mark.parametrize("query", [None, '"b"'])
def test_every_count_leads_to_its_lines(forest, query):
    selection = forest[0].select(genre="news")
    sketch = (selection.query(query) if query else selection).sketch("a", min_count=1)
    assert len(sketch.relations) > 5
    for row in [sketch, *(each for r in sketch.relations for each in (r, *r.collocates))]:
        assert len(selection.query(row.query)) == row.count


def test_relations_have_readable_names_and_odd_labels_are_kept(shelf):
    text = (
        "sat/sit/_/0/root on/on/_/3/case mats/mat/Case=Dat/1/obl Monday/Monday/Case=Ess/1/obl:tmod "
        "cats/cat/_/1/nsubj it/it/_/1/2>x ././_/1/punct"
    )
    shelf.put("a", text, names=("word", "lemma", "feats", "head", "deprel"))
    selection = shelf.put("b", "sits/sit", names=("word", "lemma")).build().select()
    sketch = selection.sketch("sat", min_count=1)
    assert list(collocates(sketch)) == [
        ("its subjects", "cat"),
        ("its obliques (tmod), in the essive", "Monday"),
        ("its obliques, with “on”", "mat"),
        ("its dependents as 2>x", "it"),
    ]
    assert {len(selection.query(relation.query)) for relation in sketch.relations} == {1}
    assert sketch.notes == (
        'Of the 2 tokens of "sit", the relations are of the 1 with dependencies.',
    )


def test_heads_outside_sentences_are_said_not_to_count(shelf):
    shelf.put("a", "go/go/0/root", names=("word", "lemma", "head", "deprel"))
    words = ["go", "home"]
    columns = {"word": words, "lemma": words, "head": ["0", "1"], "deprel": ["root", "advmod"]}
    shelf.put_document("b", Document({}, [], columns, (), {}))
    assert shelf.build().select().sketch("go").notes == (
        'Of the 2 tokens of "go", the relations are of the 1 with dependencies.',
    )


def test_adpositions_are_told_apart_in_a_treebank_without_lemmas(shelf):
    sentences = [
        f"{verb}/_/0/root {adposition}/_/3/case mats/_/1/obl"
        for verb, adposition in [("sit", "on"), ("lie", "on"), ("talk", "about")] * 2
    ]
    shelf.put("a", " | ".join(sentences), names=("word", "lemma", "head", "deprel"))
    selection = shelf.build().select()
    [similar] = selection.thesaurus("sit")
    [shared] = similar.contexts
    assert (similar.value, shared.name) == ("lie", "its obliques, with “on”: mats")
    assert len(selection.query(shared.query)) == 2


def test_the_corpuss_own_relations_go_first_and_may_be_trees(shelf):
    shelf.put("a", "eat/eat/0/root fish/fish/1/obj", names=("word", "lemma", "head", "deprel"))
    (shelf.folder / "language").mkdir(exist_ok=True)
    rule = '[[relation]]\nname = "takes"\ninverse = "taken by"\npattern = "1:_ -obj-> 2:_"'
    (shelf.folder / "language" / "sketch.toml").write_text(rule, "utf-8")
    assert collocates(shelf.build().select().sketch("fish", min_count=1)) == {
        ("taken by", "eat"): 1
    }


def test_a_difference_has_the_figures_of_both_sketches(forest):
    shelf = forest[0]
    news, fiction, options = (
        shelf.select(genre="news"),
        shelf.select(genre="fiction"),
        {"min_count": 1},
    )
    for both, sides in (
        (
            news.sketch_difference("A", "b", **options),
            (news.sketch("a", **options), news.sketch("b", **options)),
        ),
        (
            news.sketch_difference("a", reference=fiction, **options),
            (news.sketch("a", **options), fiction.sketch("a", **options)),
        ),
    ):
        rows = [(r.name, each) for r in both.relations for each in r.collocates]
        assert (both.count, both.versus_count) == (sides[0].count, sides[1].count)
        assert {(n, p.value): p.count for n, p in rows if p.count} == collocates(sides[0])
        assert {(n, p.value): p.versus_count for n, p in rows if p.versus_count} == collocates(
            sides[1]
        )
        for relation in both.relations:
            differences = [each.difference for each in relation.collocates]
            assert differences == sorted(differences, reverse=True)
    with pytest.raises(UsageError, match="second lemma"):
        news.sketch_difference("a")


def test_the_command_compares_lemmas_and_subcorpora(forest, cli):
    shelf = forest[0]
    fiction = shelf.select(genre="fiction")
    for arguments, other in (
        (["--versus", "b"], shelf.select(genre="news")),
        (["--versus-where", "genre=fiction"], fiction),
    ):
        printed = cli(
            "sketch", shelf.folder, "a", "--where", "genre=news", *arguments, "--format", "jsonl"
        )
        rows = [row for row in map(json.loads, printed.out.splitlines()) if row["versus_count"]]
        assert rows
        assert all(len(other.query(row["versus_query"])) == row["versus_count"] for row in rows)
    assert "versus nothing: 0" in cli("sketch", shelf.folder, "a", "--versus", "nothing").err
