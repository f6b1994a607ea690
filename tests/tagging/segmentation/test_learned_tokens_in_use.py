import pytest

from corpusmith import Corpus, Tagger
from corpusmith.core.language import Language
from corpusmith.tagging.service.running_text import check_lines, open_checker
from corpusmith.tagging.service.training import with_raw_sources
from corpusmith.tagging.training_config import TrainingConfig
from tests.tagging.segmentation import treebanks

TEXT = "Tôi có học sinh và giáo viên. Tôi đi thành phố."
TOKENS = ["Tôi", "có", "học sinh", "và", "giáo viên", ".", "Tôi", "đi", "thành phố", "."]


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("learned")
    Tagger.train(treebanks.write(folder / "vi.conllu", treebanks.compounds()), out=folder / "model")
    return folder / "model"


@pytest.fixture
def corpus(model, tmp_path, cli):
    (tmp_path / "in.txt").write_text(TEXT, encoding="utf-8")
    corpus = Corpus.create(tmp_path / "corpus", "und")
    corpus.add(tmp_path / "in.txt")
    cli("tagger", "use", corpus.path, model)
    corpus.build(workers=0)
    return corpus


def forms(conllu):
    return [line.split("\t")[1] for line in conllu.splitlines() if "\t" in line]


def test_every_way_to_tag_text_uses_the_model_s_tokens(model, corpus, cli):
    assert [each.word for each in Tagger(model).tag(TEXT)] == TOKENS
    assert forms(cli("tagger", "run", model, stdin=TEXT).out) == TOKENS
    assert forms(cli("tokenise", "--corpus", corpus.path, stdin=TEXT).out) == TOKENS
    assert [str(line.node) for line in corpus.query("[]")] == TOKENS
    assert "Tokens are learned" in cli("tagger", "info", model).out


def test_raw_text_is_divided_as_the_treebank_is(tmp_path):
    (tmp_path / "raw.txt").write_text(f"{TEXT}\n" * 50, encoding="utf-8")
    config = TrainingConfig(Language("und"))
    assert (
        "học sinh"
        in with_raw_sources(config, [tmp_path / "raw.txt"], treebanks.compounds()).clusters
    )


def test_the_grammar_checker_has_the_model_s_tokens_at_their_places(model, tmp_path, tool):
    tool("vislcg3")
    rules = tmp_path / "rules.cg3"
    rules.write_text('DELIMITERS = "<.>" ;\nADD (&wrong) ("<giáo viên>") ;\n', encoding="utf-8")
    line = "Tôi có học  sinh và giáo\xa0viên."
    [found] = check_lines(open_checker(None, rules, model, None), [line], "in.txt")
    assert (found.word, found.column) == ("giáo viên", line.index("giáo") + 1)


def test_training_for_a_corpus_divides_its_texts_anew(tmp_path, cli):
    (tmp_path / "in.txt").write_text("Hemm kelb tal-ġnien.", encoding="utf-8")
    folder = tmp_path / "corpus"
    cli("new", folder, "--lang", "und", tmp_path / "in.txt", "--workers", 0)
    assert len(Corpus(folder).query('"ġnien"')) == 0
    gold = treebanks.write(tmp_path / "gold.conllu", treebanks.articles())
    cli("tagger", "train", gold, "--corpus", folder)
    cli("build", folder, "--workers", 0)
    assert len(Corpus(folder).query('"ġnien"')) == 1


@pytest.mark.parametrize("format", ["conllu", "vertical", "tei", "jsonl"])
def test_a_token_with_a_space_survives_an_export(corpus, tmp_path, format):
    corpus.export(tmp_path / "out", format)
    again = Corpus.create(tmp_path / "again", "und")
    again.add(tmp_path / "out")
    again.build(workers=0)
    assert [str(line.node) for line in again.query("[]")] == TOKENS
    assert len(again.query('"học sinh" "và"')) == 1
