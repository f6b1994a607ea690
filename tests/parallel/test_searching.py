"""Queries, lines and lists over aligned texts, and what each audience may see of them."""

import json

import pytest

from corpusmith import Corpus
from corpusmith.core.errors import QueryError
from corpusmith.core.view import Audience
from corpusmith.corpus import workspace_of
from corpusmith.query.service.searcher import Searcher
from tests.parallel.bitext import PAIRS, pairs_of, side_of


def as_visitor(corpus):
    return Searcher(workspace_of(corpus)).select(Audience.VISITOR)


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ('"ci"', 14),
        ('"ci" within en: "dog"', 12),
        ('"ci" within EN:"dog" "is" "eating"', 3),
        ('"ci" within! en: "dog"', 1),
        ('"ci" !within en: "dog"', 1),
        ('"ci" :en "dog"', 12),
        ('"ci" :en ! "dog"', 1),
        ('"ci" []* "yma" within s :en "dog" []* "eating" within s', 1),
        ('"ci" within 3 :en "dog" cut 5', 5),
        ('"ci" :en ! "dog" :de "Hund"', 1),
        ('"ci" within en: "dog" within de: "Hund"', 0),
        ('"ci" within en: "dog" within <text id="b"/>', 0),
        ('"yn" near ("ci" :en "zzhound") -1 1', 1),
        ('"ci" within en: "here" "\\." "The"', 0),
        ('"yma" "\\." []{2,3} "yn" within en: "here" "\\." "The"', 20),
        ('"ci" translated en: "dog"', 12),
        ('"ci" translated en: "is"', 0),
        ('"ci" within a:[word="ci"] "yn"', 14),
    ],
)
def test_a_query_tests_the_aligned_sentences(built_once, query, count):
    assert len(Corpus(built_once).query(query)) == count


def test_an_unknown_language_is_an_error_and_no_label(built_once):
    with pytest.raises(QueryError, match='no translation "fr"') as caught:
        Corpus(built_once).query('"ci" within fr: "chien"')
    assert "de, en" in str(caught.value)


def test_without_translations_a_name_before_a_colon_is_a_label(cli, built_once):
    english = side_of(Corpus(built_once))
    assert len(english.query('"dog" within np: "dog"')) == 12
    assert '"cy:" is read as a label' in cli("query", english.path, '"dog" within cy: "ci"').err


def test_lines_have_both_sides_with_the_linked_words_marked(cli, built_once):
    out = cli(
        "query", built_once, "gath", "--step", "within en: eating today", "--format", "sentence"
    ).out
    assert out == "a  Mae'r <gath> yn bwyta heddiw.\n    en: The <cat> is eating today.\n"
    record = json.loads(cli("query", built_once, "gath", "--format", "jsonl", "--limit", 1).out)
    assert record["translations"] == {
        "en": {"text": "The cat is sleeping here.", "linked": ["cat"]}
    }
    heading = cli("query", built_once, "gath", "--format", "tsv").out.splitlines()[0]
    assert heading.endswith("translation_de\tlinked_de\ttranslation_en\tlinked_en")


def test_each_translation_in_the_list_leads_to_its_lines(cli, built_once):
    corpus = Corpus(built_once)
    table = corpus.query('"ci|gath" "yn"?').translations("en")
    assert [(row.value, row.count) for row in table][:2] == [("cat", 12), ("dog", 12)]
    assert "With no translation in en: 1 hit." in table.notes
    for listed in (table, corpus.query('"Mae.*" [] []').translations("en", ignore_case=True)):
        assert all(len(corpus.query(row.query)) == row.count for row in listed)
    assert "horse     12   100.00" in cli("translations", built_once, "ceffyl", "--to", "en").out


def test_a_side_that_is_not_cleared_is_neither_shown_nor_searchable(corpus):
    corpus.rights.set("open", where={})
    with pytest.raises(QueryError, match='no translation "en"'):
        as_visitor(corpus).query('"ci" within! en: "zzhound"')
    side_of(corpus).rights.set("open", where={"id": "a"})
    visitor = as_visitor(corpus)
    assert list(visitor.translations) == ["en"]
    assert not visitor.query('"cyfarth" within en: []')
    assert not visitor.query('"cyfarth" within! en: "absent"')
    assert [line.translations for line in visitor.query("cyfarth")] == [{}]
    assert "zzhound" not in str(visitor.query("ci").translations("en").rows)
    assert pairs_of(corpus, cleared=True) == PAIRS


def test_a_withdrawn_side_is_gone_for_the_owner_too(corpus):
    assert corpus.query('"ci" :en "zzhound"')
    side_of(corpus).rights.set("withdrawn", where={"id": "b"})
    assert not corpus.query('"ci" :en "zzhound"')
    corpus.rights.set("withdrawn", where={"id": "a"})
    assert pairs_of(corpus) == []


@pytest.mark.parametrize("halved", ["original", "translation"])
def test_a_share_of_either_side_ends_the_pairs(corpus, halved):
    for name, each in {"original": corpus, "translation": side_of(corpus)}.items():
        each.rights.set("granted", where={"id": "a"}, share=0.5 if name == halved else 1)
    assert len(as_visitor(corpus).query('"yn" within en: []')) == 30
    assert pairs_of(corpus, cleared=True) == PAIRS[:30]


def test_a_translation_for_concordances_only_is_kept_short_and_is_not_released(corpus):
    workspace_of(corpus).change_setting(("query", "short_context"), 1)
    corpus.rights.set("open", where={})
    side_of(corpus).rights.set("granted", where={}, concordance_only=True)
    lines = as_visitor(corpus).query('"ci|gath|plentyn|athro|ceffyl"')
    lengths = [len(line.translations["en"].passage) for line in lines if line.translations]
    assert max(lengths) == 3
    assert pairs_of(corpus, cleared=True) == []


def test_a_side_has_its_own_tagger_and_stays_aligned_when_built_alone(corpus):
    side = side_of(corpus)
    workspace_of(side).change_setting(("tagging", "dictionary_lemmas"), False)
    assert len(corpus.query('"ci" within en: [lemma="eat"]')) == 3
    side.build(workers=0)
    assert corpus.select().translations["en"] == ["word"]
    assert len(corpus.query('"ci" translated en: "dog"')) == 12


def test_pseudonyms_of_the_corpus_reach_its_translations(corpus):
    (corpus.path / "pseudonyms.csv").write_text("name,pseudonym\nHund,Bello\n")
    workspace_of(corpus).change_setting(("metadata", "pseudonyms_in"), "all")
    corpus.build(workers=0)
    assert pairs_of(corpus, "de") == [("Mae'r ci yn cyfarth.", "Der Bello bellt.")]
