"""The dictionary desk proposes translations from a corpus's word links."""

import shutil

import pytest
from lxml import html

from corpusmith import Corpus
from corpusmith.lexicography.service.dictionary import accept, dictionary_entries, new_entry
from corpusmith.storage.workspace import Workspace
from tests.parallel.bitext import PAIRS, add_pairs, empty_corpus, side_of


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("proposals")
    corpus = empty_corpus(folder / "corpus")
    add_pairs(corpus, folder, "animals", PAIRS)
    corpus.build(workers=0)
    return corpus.path


@pytest.fixture
def workspace(built, tmp_path):
    return Workspace(shutil.copytree(built, tmp_path / "corpus"))


def proposing_form(client, path):
    forms = html.fromstring(client.get(path).text).xpath("//form[.//*[@name='proposed']]")
    return forms[0] if forms else None


def send_with_first_ticked(client, form, action):
    ticked = form.xpath(".//*[@name='proposed']/@value")[0]
    return client.post(form.action, data=dict(form.form_values(), proposed=ticked, action=action))


def translations(workspace):
    entries = dictionary_entries(workspace)
    return {e.lemma: [each for s in e.senses for each in s.translations] for e in entries}


def test_a_candidate_is_accepted_with_a_ticked_translation(owner, workspace):
    send_with_first_ticked(owner, proposing_form(owner, "/desk/dictionary?word=ceffyl"), "accept")
    assert translations(workspace) == {"ceffyl": [("en", "horse")]}


def test_an_entry_is_offered_only_what_it_lacks(owner, workspace):
    accept(workspace, [new_entry("ci", "NOUN"), new_entry("athro", "NOUN", translation="teacher")])
    send_with_first_ticked(owner, proposing_form(owner, "/desk/dictionary/entries"), "translate")
    assert translations(workspace) == {"athro": [("", "teacher")], "ci": [("en", "dog")]}
    assert proposing_form(owner, "/desk/dictionary/entries") is None


def test_a_withdrawn_translation_proposes_nothing_from_then_on(owner, workspace):
    assert proposing_form(owner, "/desk/dictionary?word=ceffyl") is not None
    side_of(Corpus(workspace.folder)).rights.set("withdrawn", texts=[1])
    assert proposing_form(owner, "/desk/dictionary?word=ceffyl") is None


def test_the_command_counts_them_and_keeps_to_cleared_texts(cli, built):
    found = cli("lexicon", "translations", built, "Ci", "draig", "--format", "tsv")
    assert found.out.splitlines()[1:] == ["Ci\ten\tdog\t12"]
    assert 'No translation of "draig"' in found.err
    assert "uncleared" in found.err
    assert "dog" not in cli("lexicon", "translations", built, "ci", "--cleared").out
