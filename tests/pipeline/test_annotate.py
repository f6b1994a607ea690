from concurrent.futures import Future

import pytest

from corpusmith import Tagger
from corpusmith.core.document import Document, Incoming, Mark, Paragraph
from corpusmith.core.errors import ConflictError, UsageError
from corpusmith.core.progress import Progress
from corpusmith.pipeline.annotate import annotate, prepare_annotator
from corpusmith.pipeline.run import Run
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.service.annotator import corpus_annotator
from corpusmith.tagging.service.corrections import editor, suggestions
from corpusmith.tagging.service.staleness import awaiting_annotation
from corpusmith.workers.executor import InProcess, LocalWorkers
from tests.intake import take_in
from tests.tagging import toy


class Watcher(Progress):
    def __init__(self):
        self.notes, self.tagged = [], 0

    def task(self, label, total=None):
        self.tagged += total
        return super().task(label, total)

    def note(self, message):
        self.notes.append(message)


def add(workspace, content, key="a", asked=()):
    document = Document(paragraphs=[Paragraph(content)]) if isinstance(content, str) else content
    take_in(workspace.texts, [Incoming(key, document, spoken=True)], "file", asked=frozenset(asked))


def build(workspace):
    for stage in (Stage.EXTRACT, Stage.CLEAN, Stage.DEDUPLICATE):
        workspace.texts.pass_through(stage)
    annotate(Run(workspace, InProcess(), watcher := Watcher()))
    return watcher


def columns(workspace, text=1):
    return workspace.texts.document(text).columns


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    Tagger.train(toy.write(folder / "toy.conllu"), out=folder / "toy.model")
    return folder / "toy.model"


@pytest.fixture
def tagged(cli, workspace, model):
    add(workspace, "ta bala mi bala. ta bala mi xyz bala qq.")
    cli("tagger", "use", workspace.folder, model)
    build(workspace)
    return workspace


def test_with_nothing_to_go_on_no_tag_is_invented(workspace):
    add(workspace, "Some words.")
    [note] = build(workspace).notes
    assert list(columns(workspace)) == ["word"]
    assert "no lemmas, tags or features" in note and "tagger train" in note
    again = build(workspace)
    assert (again.tagged, again.notes) == (0, [])


def test_a_dictionary_gives_lemmas_only(tmp_path):
    workspace = Workspace.create(tmp_path, "gv")
    add(workspace, "Thieyn, 5")
    [note] = build(workspace).notes
    assert columns(workspace) == {"word": ["Thieyn", ",", "5"], "lemma": ["thie", ",", "5"]}
    assert "corpusmith tagger fetch Manx-Cadhan --corpus " in note


def test_an_analyser_gives_its_preferred_reading_and_marks_guesses(tmp_path):
    workspace = Workspace.create(tmp_path, "tr")
    add(workspace, "Okullarda zırzoptrikler.")
    build(workspace)
    found = columns(workspace)
    assert (found["lemma"][0], found["upos"][::2]) == ("okul", ["NOUN", "PUNCT"])
    assert "LOC" in found["morphs"][0]
    assert (found["guessed"], found["confidence"][1]) == (["_", "yes", "_"], "0.00")


def test_a_new_tagger_retags_and_leaves_fragments_alone(cli, workspace, model):
    paragraph = Paragraph("mi ba- bala", marks=(Mark("fragment", 3, 6),))
    add(workspace, Document(paragraphs=[paragraph]))
    build(workspace)
    cli("tagger", "use", workspace.folder, model)
    assert (build(workspace).notes, columns(workspace)["upos"]) == ([], ["PRON", "_", "VERB"])


def test_a_batch_of_texts_is_tagged_as_each_alone(tagged):
    fragment = Paragraph("mi ba- bala", marks=(Mark("fragment", 3, 6),))
    documents = [
        Document(paragraphs=[Paragraph("ta bala"), Paragraph("mi bala. ta xyzol")]),
        Document(),
        Document(paragraphs=[fragment]),
        Document(columns={"word": ["bala", "ta", "bala"]}),
        Document(paragraphs=[Paragraph("bala")]),
    ]
    annotator = corpus_annotator(tagged).load()
    assert annotator.annotate_all(documents) == list(map(annotator, documents))


def test_only_much_new_text_has_the_tagger_prepared_ahead(tagged, monkeypatch):
    monkeypatch.setattr("corpusmith.pipeline.annotate._WORTH_PREPARING", 1)
    monkeypatch.setattr(LocalWorkers, "start", lambda _, function, spec: spec.model)
    run = Run(tagged, LocalWorkers(1), Watcher())
    prepare_annotator(run)
    assert run.preparations == []
    add(tagged, "ta bala", "new")
    prepare_annotator(run)
    assert run.preparations == [corpus_annotator(tagged).model]


def test_the_wait_for_the_tagger_is_shown_before_tagging_and_not_over_it(workspace):
    labels, display, ready = [], Progress(), Future()
    display.task = lambda label, total=None: labels.append(label) or Progress().task(label)
    ready.set_result(None)
    add(workspace, "ta bala", "new")
    for stage in (Stage.EXTRACT, Stage.CLEAN, Stage.DEDUPLICATE):
        workspace.texts.pass_through(stage)
    annotate(Run(workspace, InProcess(), display, [ready]))
    assert labels == ["Preparing the tagger", "Tagging"]


def test_annotated_input_is_retagged_only_when_asked(tagged):
    document = Document(columns={"word": ["ta", "bala"], "upos": ["X", "X"], "head": ["2", "0"]})
    add(tagged, document, "kept")
    add(tagged, document, "retagged", [Stage.ANNOTATE])
    build(tagged)
    assert columns(tagged, 2) == document.columns
    assert (columns(tagged, 3)["upos"], columns(tagged, 3)["head"]) == (["DET", "NOUN"], ["2", "0"])


def test_a_real_name_survives_in_no_column(tagged):
    add(tagged, Document(paragraphs=[Paragraph("ta Zeynep mi", orig="ta Zeynep mí")]))
    build(tagged)
    editor.save_correction(tagged, 1, 1, {"lemma": "Zeynep"}, "ed")
    tagged.change_setting(("metadata", "pseudonyms_in"), "all")
    tagged.resolve(tagged.settings.metadata.pseudonyms).write_text("name,pseudonym\nZeynep,Elif\n")
    build(tagged)
    assert columns(tagged)["word"][1] == "Elif"
    assert "zeynep" not in str(columns(tagged)).lower()


def test_a_tagger_for_another_language_is_refused(cli, tmp_path):
    Tagger.train(toy.write(tmp_path / "toy", 5), out=tmp_path / "model", language="wo")
    folder = Workspace.create(tmp_path / "corpus", "gv").folder
    assert 'is for "wo"' in cli("tagger", "use", folder, tmp_path / "model", expect=2).err


def test_a_constraint_grammar_overrules_the_tagger(tagged, tool):
    tool("vislcg3")
    tagged.resolve("words.tsv").write_text("bala\tNOUN\nbala\tVERB\nmi\tPRON\n")
    tagged.resolve("rules.cg3").write_text('DELIMITERS = "<.>" ; REMOVE (VERB) IF (1 ("<.>")) ;')
    tagged.change_setting(("morphology", "analysers"), ["words.tsv"])
    tagged.change_setting(("tagging", "constraint_grammar"), "rules.cg3")
    build(tagged)
    assert columns(tagged)["upos"][:4] == ["DET", "NOUN", "PRON", "NOUN"]


def test_a_change_in_a_file_that_the_grammar_includes_tags_again(tagged, tool):
    tool("vislcg3")
    tagged.resolve("words.tsv").write_text("bala\tNOUN\nbala\tVERB\nmi\tPRON\n")
    tagged.resolve("parts").mkdir()
    tagged.resolve("rules.cg3").write_text('DELIMITERS = "<.>" ;\nINCLUDE parts/all.cg3;')
    rules = '# INCLUDE all.cg3 ;\ninclude static sets.cg3 ;\nREMOVE Last IF (1 ("<.>")) ;'
    tagged.resolve("parts/all.cg3").write_text(rules)
    tagged.change_setting(("morphology", "analysers"), ["words.tsv"])
    tagged.change_setting(("tagging", "constraint_grammar"), "rules.cg3")
    for removed, left in (("VERB", "NOUN"), ("NOUN", "VERB")):
        tagged.resolve("parts/sets.cg3").write_text(f"LIST Last = {removed} ;")
        assert build(tagged).tagged == 1
        assert columns(tagged)["upos"][3] == left
    assert build(tagged).tagged == 0


def test_learned_abbreviations_go_into_a_file_and_the_next_build(cli, workspace):
    add(workspace, "Aldı 5 kgr. un. " * 4)
    build(workspace)
    assert cli("abbreviations", workspace.folder).out == "kgr.\t4\n"
    build(workspace)
    assert columns(workspace)["word"][:4] == ["Aldı", "5", "kgr.", "un"]


def test_a_correction_follows_its_word_through_retagging_and_edits(tagged):
    add(tagged, "ta bala mi bala.", "other")
    build(tagged)
    editor.save_correction(tagged, 1, 9, {"upos": "ADV", "lemma": "bala"}, "ed")
    assert awaiting_annotation(tagged) == {1}
    assert (build(tagged).tagged, awaiting_annotation(tagged)) == (1, set())
    assert (columns(tagged)["upos"][9], columns(tagged)["feats"][9]) == ("ADV", "_")
    add(tagged, "A new start. ta bala mi bala. ta bala mi abc xyz bala qq.")
    build(tagged)
    assert [at for at, tag in enumerate(columns(tagged)["upos"]) if tag == "ADV"] == [14]
    add(tagged, "Only bala is left of it")
    build(tagged)
    assert "ADV" not in columns(tagged)["upos"]
    assert [each.position for each in editor.list_corrections(tagged)] == [None]


def test_a_proposed_rule_is_followed_and_corrections_are_kept_or_listed(workspace):
    add(workspace, "Ta=ni ka=lo mo=ri sa=ne bu.")
    assert 'letters = ["="]' in build(workspace).notes[-1]
    editor.save_correction(workspace, 1, 3, {"upos": "VERB"}, "ed")
    editor.save_correction(workspace, 1, 12, {"upos": "ADV"}, "ed")
    rules = workspace.folder / "language" / "tokens.toml"
    rules.parent.mkdir(exist_ok=True)
    rules.write_text('letters = ["="]')
    notes = build(workspace).notes
    assert columns(workspace)["upos"] == ["_", "_", "_", "_", "ADV", "_"]
    assert [each.position for each in editor.list_corrections(workspace)] == [None, 4]
    assert "fit no token" in notes[-1]
    assert not any("letters" in note for note in notes)
    rules.unlink()
    build(workspace)
    assert columns(workspace)["upos"][3] == "VERB"


def test_imported_annotation_can_be_corrected_and_restored(workspace):
    add(workspace, Document(columns={"word": ["a", "b"], "upos": ["X", "X"]}))
    build(workspace)
    editor.save_correction(workspace, 1, 1, {"upos": "NOUN"}, "ed")
    build(workspace)
    assert columns(workspace) == {"word": ["a", "b"], "upos": ["X", "NOUN"]}
    editor.remove_correction(workspace, 1)
    build(workspace)
    assert columns(workspace)["upos"] == ["X", "X"]


def test_a_stale_view_cannot_overwrite_a_newer_correction(tagged):
    token = editor.show_sentence(tagged, 1, 0).tokens[1]
    assert [choice["upos"] for choice in token.choices[:2]] == ["NOUN", "VERB"]
    editor.save_correction(tagged, 1, 1, token.choices[1], "first", token.stamp)
    with pytest.raises(ConflictError, match="first corrected it"):
        editor.save_correction(tagged, 1, 1, {"upos": "X"}, "second", token.stamp)
    token = editor.show_sentence(tagged, 1, 0).tokens[1]
    assert (token.values["upos"], token.correction.editor) == ("VERB", "first")


@pytest.mark.parametrize(
    "values",
    [{"upos": "NOM"}, {"lemma": "a\tb"}, {"lemma": "a" * 501}, {"feats": "Plur"}, {"word": "x"}],
)
def test_a_malformed_correction_is_refused(tagged, values):
    with pytest.raises(UsageError):
        editor.save_correction(tagged, 1, 0, values, "ed")


def test_a_large_corpus_is_sampled_for_doubts(tagged, monkeypatch):
    for key in "bcd":
        add(tagged, "ta bala mi xyz bala qq.", key)
    build(tagged)
    monkeypatch.setattr(suggestions, "MOST_TOKENS", 20)
    assert {each.text for each in suggestions.doubtful_sentences(tagged)} == {1, 3}


def test_the_loop_of_suggesting_correcting_exporting_and_training(cli, tagged, tmp_path):
    folder = tagged.folder
    cli("tagger", "train", toy.write(tmp_path / "toy.conllu"), "--corpus", folder)
    suggested = cli("corrections", "suggest", folder, "--format", "tsv").out.splitlines()
    text, number, *_ = suggested[1].split("\t")
    assert number == "2"
    assert "4\txyz\tconfidence" in cli("corrections", "show", folder, text, 2).out
    cli(
        "corrections", "set", folder, text, 2, 4, "--upos", "ADV", "--lemma", "xy", "--editor", "ed"
    )
    assert "\txyz\txy ADV\ted\t" in cli("corrections", "list", folder, "--format", "tsv").out
    assert all(each.number != 1 for each in suggestions.doubtful_sentences(tagged))
    cli("tagger", "train", "--corpus", folder)
    cli("build", folder, "--workers", 0)
    cli("export", folder, "--format", "conllu", "--out", tmp_path / "out.conllu")
    assert "\txyz\txy\tADV\t" in (tmp_path / "out.conllu").read_text()
    learned = Tagger(tagged.resolve(tagged.settings.tagging.model)).tag("ta bala mi xyz bala")[3]
    assert (learned.lemma, learned.upos) == ("xy", "ADV")
