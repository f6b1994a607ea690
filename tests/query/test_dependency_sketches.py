"""Relations and word sketches from dependencies, against counts made sentence by sentence."""

from collections import Counter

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
