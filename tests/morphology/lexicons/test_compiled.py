import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpusmith.core.errors import InputError, VersionError
from corpusmith.morphology.lexicons import automaton, compiler
from corpusmith.morphology.lexicons.entries import LexiconEntry
from corpusmith.morphology.lexicons.lemma_edits import edit_between
from corpusmith.morphology.lexicons.lexicon import Lexicon
from corpusmith.morphology.load import open_lexicon

WORDS = st.text("abğ𐌰 ", min_size=1, max_size=5)
ENTRIES = st.lists(
    st.tuples(WORDS, WORDS, st.sampled_from(["NOUN", "VERB"])).map(lambda row: LexiconEntry(*row)),
    max_size=30,
)


@given(st.dictionaries(WORDS, st.integers(1, 3)), st.lists(WORDS))
def test_the_automaton_answers_as_a_dictionary_does(values, others):
    machine = automaton.Automaton(automaton.build(sorted(values.items())))
    for word in [*others, *values, "", *others]:
        assert machine[word] == values.get(word, automaton.ABSENT)
    assert list(machine.items()) == sorted(values.items())
    assert len(machine) == len(values)


def test_words_that_end_alike_share_their_states():
    tables = automaton.build((word, 1) for word in ("tap", "taps", "top", "tops"))
    assert sorted(tables.letters) == list("aopst")


def test_the_lemma_is_stored_as_the_tajik_paper_has_it():
    assert edit_between("namekardem", "kardan") == ("name", "em", "", "an")


@given(ENTRIES)
def test_a_lexicon_gives_back_its_entries_both_ways_and_in_order(entries):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compiler, "_RUN", 4)
        lexicon = Lexicon.of(entries)
    distinct = list(dict.fromkeys(entries))
    for entry in entries:
        assert lexicon.lookup(entry.form) == [e.analysis for e in distinct if e.form == entry.form]
        expected = [(e.form, e.analysis) for e in distinct if e.lemma == entry.lemma]
        assert list(lexicon.forms(entry.lemma)) == expected
    assert sorted(lexicon.entries()) == sorted(distinct)


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "words.lexicon"
    compiler.save_compiled(compiler.compile_entries([LexiconEntry("ökrum", "akur", "NOUN")]), path)
    return path


def test_a_saved_lexicon_opens_whatever_its_name(saved):
    renamed = saved.rename(saved.with_name("words.bin"))
    assert open_lexicon(renamed).lookup("ökrum")[0].lemma == "akur"


def test_a_damaged_lexicon_is_refused(saved):
    saved.write_bytes(saved.read_bytes()[:-9])
    with pytest.raises(InputError, match="damaged"):
        open_lexicon(saved)


def test_a_newer_lexicon_is_refused(saved):
    saved.write_bytes(compiler.MAGIC + (compiler.VERSION + 1).to_bytes(2, "little"))
    with pytest.raises(VersionError):
        open_lexicon(saved)
