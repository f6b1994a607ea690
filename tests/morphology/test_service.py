import pickle

import pytest

from corpusmith import Corpus, InputError
from corpusmith.morphology.grammar.stems import Stem, write_stems
from corpusmith.morphology.service.analysers import corpus_analyser
from corpusmith.storage.workspace import Workspace


def test_a_grammar_without_stems_is_used_once_the_corpus_has_some(tmp_path):
    workspace = Workspace.create(tmp_path / "corpus", "uz")
    assert corpus_analyser(workspace) is None
    fingerprints = set()
    for lemma in ("daftar", "qalam"):
        write_stems(workspace.folder / "language/stems/dictionary.tsv", [Stem(lemma, "NOUN")])
        spec = pickle.loads(pickle.dumps(corpus_analyser(workspace)))
        assert spec.load().analyse(f"{lemma}lar", guess=False)[0].lemma == lemma
        fingerprints.add(spec.fingerprint)
    assert len(fingerprints) == 2


def test_the_settings_choose_the_chain_or_none(workspace):
    (workspace.folder / "names.tsv").write_text("men\tmen\tN;SG\n")
    workspace.change_setting(("morphology", "analysers"), ["names.tsv", "uz"])
    analyser = corpus_analyser(workspace).load()
    assert [analyser.analyse(word)[0].upos for word in ("men", "sen")] == ["NOUN", "PRON"]
    workspace.change_setting(("morphology", "analysers"), ["nmaes.tsv"])
    with pytest.raises(InputError, match=r"nmaes\.tsv"):
        corpus_analyser(workspace)
    workspace.change_setting(("morphology", "enabled"), False)
    assert corpus_analyser(workspace) is None


def test_a_lexicon_is_read_again_when_the_meaning_of_its_tags_changes(workspace):
    (workspace.folder / "names.tsv").write_text("men\tmen\tN;SG\n")
    workspace.change_setting(("morphology", "analysers"), ["names.tsv"])
    assert corpus_analyser(workspace).load().analyse("men")[0].upos == "NOUN"
    (workspace.folder / "language").mkdir(exist_ok=True)
    (workspace.folder / "language/lexicon-tags.toml").write_text('[tags]\nN = "PROPN"\n')
    assert corpus_analyser(workspace).load().analyse("men")[0].upos == "PROPN"


def test_imported_stems_make_morphs_searchable(cli, tmp_path):
    folder = Workspace.create(tmp_path / "corpus", "uz").folder
    (tmp_path / "words.tsv").write_text("maktab\tNOUN\nbola\tNOUN\no'qimoq\tVERB\n")
    (tmp_path / "text.txt").write_text(
        "Bolalar har kuni maktabda oʻqiydi va kitob haqida gaplashadi."
    )
    cli("morph", "import", folder, tmp_path / "words.tsv")
    cli("add", folder, tmp_path / "text.txt")
    cli("build", folder, "--workers", 0)
    assert len(Corpus(folder).query('[morphs contains "LOC" & lemma="maktab"]')) == 1
