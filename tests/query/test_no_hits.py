"""A query with no hits says why."""

import pytest

from corpusmith.core.view import Audience
from corpusmith.query.diagnosis import no_hits

NAMES = ("word", "lemma", "upos", "feats")
NEWS = "The/the/DET/_ Mayor/mayor/NOUN/Case=Nom|Number=Sing spoke/speak/VERB/_ | C++/C++/X/_"
STORY = "a/a/DET/_ café/café/NOUN/Case=Acc|Number=Sing closed/close/VERB/_"


@pytest.fixture(scope="module")
def corpus(new_shelf):
    shelf = new_shelf().put("a", NEWS, names=NAMES, genre="news")
    return shelf.put("b", STORY, names=NAMES, genre="story").build()


@pytest.mark.parametrize(
    ("query", "said"),
    [
        (
            '"The" "MAYOR"',
            'No token matches "MAYOR". With another case there is "Mayor": add the flag %c',
        ),
        ('"cafe"', 'other diacritics there is "café": add the flag %d'),
        ('"CAFE"%c', "add the flag %cd"),
        ('"C++"', "write %l"),
        ('[word="speak"]', 'It is a value of lemma: write lemma="speak"'),
        ('[lemma="spaek"]', 'Did you mean "speak"?'),
        ('[lempos="mayor-v"]', 'Did you mean "mayor-n"?'),
        ('[lc="Mayor"]', 'there is "mayor"'),
        ('[tag="NN"]', "The values of upos are: DET, NOUN, VERB, X."),
        ('[feats="Case=Nom"]', 'write feats contains "Case=Nom"'),
        ('[feats contains "Case=Dative"]', "feats are: Case=Acc, Case=Nom."),
        ('[feats contains "Number=Sng"]', 'Did you mean "Number=Sing"?'),
        ('[upos="V*"]', 'For any characters, write "V.*"'),
        ('[word="The Mayor"]', "A string is one token"),
        ('[word="spoke" & upos="NOUN"]', "never all of one"),
        ('[word="spoke" & upos="VREB"]', 'upos has no value "VREB". Did you mean "VERB"?'),
        ('"x"? "spoke" "The"', 'As far as "spoke", the query has 1 hit; the rest never follows.'),
        ('TAB "The" "Mayor" ? "a"', 'As far as "Mayor"'),
        ('"spoke" [] within s', 'Without "within", the query has 1 hit.'),
        (
            '[] within <text genre="poetry"/>',
            'no value "poetry". The values of text_genre are: news',
        ),
        ('<text genre="News"> []', 'another case there is "news"'),
        ('"a" :: match.text_genre="stroy"', 'Did you mean "story"?'),
        ('[upos="DET"] near "closde" -3 3', 'Without "near", the query has 2 hits. No token'),
        ('MU(meet "a" "spoke" s)', 'Without "meet"'),
        ('"spok" sample 5', 'Did you mean "spoke"?'),
        ("the mayer", 'Nothing matches "mayer". Did you mean "Mayor" or "mayor"?'),
        ("cafe", 'With other diacritics there is "café".'),
        ("mayor the", "never in this order"),
    ],
)
def test_the_cause_is_named(corpus, query, said):
    hits = corpus.select().query(query)
    assert len(hits) == 0
    assert said in " ".join(hits.notes)


def test_the_beginning_of_a_tag_and_a_divided_word_are_explained(shelf):
    shelf.put("t", "cats/cat/NNS do/do/VBP n't/not/RB care/care/NN1").build()
    assert 'For "NN1" or "NNS", write "NN.*"' in shelf.select().query('[tag="NN"]').notes[0]
    assert "several tokens" in shelf.select().query('[word="don\'t"]').notes[0]
    assert "several tokens" not in shelf.select().query('[word="won\'t"]').notes[0]


def test_hits_outside_the_selection_are_counted(corpus):
    notes = corpus.select(genre="news").query('"café"').notes
    assert notes == ("This part of the corpus has no hits; the rest has 1.",)


def test_a_visitor_is_offered_nothing_from_what_they_may_not_see(shelf, cli):
    shelf.put("open", "a/a/DET b/b/DET | c/c/DET d/d/DET | Coda/coda/NUM e/e/DET", genre="news")
    shelf.put("closed", "Secret/secret/NOUN", genre="diary").build()
    cli("rights", "set", shelf.folder, "granted", "--share", "80%", "--where", "id=open")
    queries = ['"SECRET"', '"secrt"', "secrt", '[upos="N"]', '[word="secret"]', '"Cota"', "cota"]
    queries += ['"a" within <text genre="diery"/>', '"a" :: match.text_genre="x"']
    for query in queries:
        owner, visitor = (
            " ".join(shelf.select(audience).query(query).notes)
            for audience in (Audience.OWNER, Audience.VISITOR)
        )
        hidden = ['"Secret"', 'lemma="secret"', "NOUN", "NUM", "Coda", "diary"]
        assert any(value in owner for value in hidden), query
        assert visitor and not any(value in visitor for value in hidden), query
    assert shelf.select(Audience.VISITOR).sketch("Secret").other_lemmas == ()


def test_a_visitor_is_offered_only_the_quotable_words_of_a_restricted_text(shelf, cli):
    shelf.put("t", "Alpha/alpha/X b/b/X c/c/X Omega/omega/X").build()
    cli("rights", "set", shelf.folder, "granted", "--concordance-only", "--all")
    selection = shelf.select(Audience.VISITOR)
    assert '"Alpha"' in selection.query('"alpa"').notes[0]
    assert selection.query('"omea"').notes == ('No token matches "omea".',)
    assert selection.sketch("Omega").lemma == "Omega"


def test_nothing_is_asked_of_a_query_that_has_hits(corpus, monkeypatch):
    monkeypatch.delattr(no_hits, "reasons")
    assert corpus.select().query('"café"').notes == ()


def test_an_inquiry_that_takes_too_long_is_given_up(corpus, monkeypatch):
    monkeypatch.setattr(no_hits, "SECONDS", -1)
    assert corpus.select().query('"cafe"').notes == ()
