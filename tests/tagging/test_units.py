"""Syntactic words as positions. The sentences are model-written."""

import random

import pytest

from corpusmith import Corpus, Tagger
from corpusmith.core.document import Document, Span
from corpusmith.core.errors import UsageError
from corpusmith.core.view import Audience
from corpusmith.query.service.searcher import Searcher
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.syntactic_words import divided
from corpusmith.text.conllu import ConlluRow, Sentence

TREEBANK = """\
# text = Marie parle du chat, dámelo.
1	Marie	Marie	PROPN	_	_	2	nsubj	2:nsubj	_
2	parle	parler	VERB	_	_	0	root	0:root	_
3-4	du	_	_	_	_	_	_	_	Gloss=of.the
3	de	de	ADP	_	_	5	case	5:case	_
4	le	le	DET	_	_	5	det	5:det	_
5	chat	chat	NOUN	_	_	2	obl	2:obl	SpaceAfter=No
6	,	,	PUNCT	_	_	7	punct	7:punct	_
7-9	dámelo	_	_	_	_	_	_	_	SpaceAfter=No
7	dá	dar	VERB	_	_	2	conj	2:conj	_
8	me	yo	PRON	_	_	7	iobj	7:iobj	_
9	lo	él	PRON	_	_	7	obj	7:obj	_
10	.	.	PUNCT	_	_	2	punct	2:punct	_

"""
TEXT = "Marie parle du chat, dámelo."


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("units")
    (folder / "gold.conllu").write_text(TREEBANK * 10, encoding="utf-8")
    Tagger.train(folder / "gold.conllu", out=folder / "model")
    return folder / "model"


def filled(folder, name, content, unit="words"):
    (folder / name).write_text(content, encoding="utf-8")
    corpus = Corpus.create(folder / f"{name}-{unit}", "und", unit=unit)
    corpus.add(folder / name)
    return corpus


@pytest.fixture(params=["imported", "tagged"])
def corpus(request, tmp_path, cli):
    if request.param == "imported":
        corpus = filled(tmp_path, "in.conllu", TREEBANK)
    else:
        corpus = filled(tmp_path, "in.txt", TEXT)
        cli("tagger", "use", corpus.path, request.getfixturevalue("model"))
    corpus.build(workers=0)
    return corpus


def lines(corpus, query):
    return [(str(line.left), str(line.node), str(line.right)) for line in corpus.query(query)]


def rows(conllu, columns=slice(None)):
    return [line.split("\t")[columns] for line in conllu.splitlines() if "\t" in line]


def test_each_word_is_found_and_its_token_shown_as_written(corpus):
    for query in ('[upos="ADP"]', '[upos="DET"]', '[upos="ADP"] []'):
        assert lines(corpus, query) == [("Marie parle", "du", "chat, dámelo.")]
        (line,) = corpus.query(query)
        assert (line.left.spaces[-1], line.node.spaces[-1]) == (True, True)
    assert lines(corpus, '[lemma="yo"]') == [("Marie parle du chat, dá", "me", "lo.")]
    assert len(corpus.query('<written_form="du"> [] [upos="DET"] </written>')) == 1


@pytest.mark.parametrize("words", ["du", "parle du chat", "dámelo.", TEXT])
def test_plain_search_finds_the_written_text(corpus, words):
    assert [node for _, node, _ in lines(corpus, words)] == [words]


@pytest.mark.parametrize("format", ["conllu", "vertical", "tei", "jsonl"])
def test_an_export_keeps_words_and_written_tokens(corpus, tmp_path, format):
    corpus.export(tmp_path / "out", format)
    again = Corpus.create(tmp_path / "again", "und")
    again.add(tmp_path / "out")
    again.build(workers=0)
    assert lines(again, "[]") == lines(corpus, "[]")
    again.export(tmp_path / "out.txt", "text")
    assert (tmp_path / "out.txt").read_text(encoding="utf-8") == f"{TEXT}\n"


def test_a_treebank_is_exported_as_it_came(tmp_path):
    corpus = filled(tmp_path, "in.conllu", TREEBANK)
    corpus.build(workers=0)
    corpus.export(tmp_path / "out.conllu", "conllu")
    exported = (tmp_path / "out.conllu").read_text(encoding="utf-8")
    assert rows(exported) == rows(TREEBANK)
    assert f"# text = {TEXT}\n" in exported


def test_tokenise_shows_the_multiword_tokens(model, tmp_path, cli):
    cli("new", tmp_path / "corpus", "--lang", "und", "--unit", "words")
    cli("tagger", "use", tmp_path / "corpus", model)
    printed = cli("tokenise", "--corpus", tmp_path / "corpus", stdin=TEXT).out
    assert rows(printed, slice(2)) == rows(TREEBANK, slice(2))


@pytest.mark.parametrize(("name", "content"), [("in.conllu", TREEBANK), ("in.txt", TEXT)])
def test_the_default_is_written_and_build_mentions_the_choice_once(
    model, tmp_path, cli, name, content
):
    corpus = filled(tmp_path, name, content, unit="written")
    cli("tagger", "use", corpus.path, model)
    assert "--unit words" in cli("build", corpus.path, "--workers", 0).err
    assert "--unit words" not in cli("build", corpus.path, "--workers", 0).err
    assert len(corpus.query("[]")) == 7


def test_a_word_inside_a_token_can_be_corrected(corpus, cli):
    (line,) = corpus.query('[upos="DET"]')
    cli("corrections", "set", corpus.path, line.fields["id"], 1, 4, "--lemma", "LE")
    corpus.build(workers=0)
    assert lines(corpus, '[lemma="LE" & word="le"]') == [("Marie parle", "du", "chat, dámelo.")]


NAMES = """\
1-2	toAnna	_	_	_	_	_	_	_	_
1	to	to	ADP	_	_	_	_	_	_
2	Anna	Anna	PROPN	_	_	_	_	_	_
3-4	Levi	_	_	_	_	_	_	_	_
3	Le	le	DET	_	_	_	_	_	_
4	vi	vi	NOUN	_	_	_	_	_	_
5-6	du	_	_	_	_	_	_	_	_
5	de	de	ADP	_	_	_	_	_	_
6	le	le	DET	_	_	_	_	_	_

"""


def test_a_name_leaves_neither_in_a_written_token_nor_in_its_words(tmp_path):
    corpus = filled(tmp_path, "in.conllu", NAMES)
    corpus.build(workers=0)
    workspace = Workspace(corpus.path)
    workspace.change_setting(("metadata", "pseudonyms_in"), "all")
    (corpus.path / "pseudonyms.csv").write_text("name,pseudonym\nAnna,Nora\nLevi,Noam\n")
    corpus.rights.set("granted", texts=[line.text for line in corpus.query('"to"')], anonymous=True)
    visitor = Searcher(workspace).select(Audience.VISITOR)
    assert lines(visitor, '"to"') == [("", "to", "Nora Noam… du")]
    assert len(visitor.query('<written_form=".*(Anna|Levi).*"> []')) == 0
    corpus.release(tmp_path / "release", "conllu")
    (file,) = (tmp_path / "release").rglob("*.conllu")
    released = rows(file.read_text(encoding="utf-8"), 1)
    assert released == ["toNora", "to", "Nora", "Noam…", "Noam", "…", "du", "de", "le"]


def test_a_new_token_is_cut_into_all_its_words(tmp_path, cli):
    generator, blocks = random.Random(1), []
    for _ in range(300):
        stem = "".join(generator.choices("bdgrouiy", k=5))
        parts = [*generator.sample(["ne", "ka", "sha", "te", "ma"], generator.randint(1, 3)), stem]
        words = [ConlluRow(str(at), part, upos="X") for at, part in enumerate(parts, 1)]
        blocks.append(Sentence(1, [], [ConlluRow(f"1-{len(parts)}", "".join(parts)), *words]))
    (tmp_path / "gold.conllu").write_text("".join(map(str, blocks)), encoding="utf-8")
    corpus = filled(tmp_path, "in.txt", "Nekashatemabudor")
    cli("tagger", "train", tmp_path / "gold.conllu", "--corpus", corpus.path)
    corpus.build(workers=0)
    assert [node for _, node, _ in lines(corpus, "[]")] == ["Ne", "ka", "sha", "te", "ma", "budor"]


def test_another_unit_is_refused_before_anything_is_made(tmp_path):
    with pytest.raises(UsageError, match='"written" or "words"'):
        Corpus.create(tmp_path / "corpus", "und", unit="morphs")
    assert not (tmp_path / "corpus").exists()


def test_dividing_moves_spans_and_spaces_and_keeps_original_spellings():
    columns = {"word": ["au", "du", "!"], "orig": ["au", "dv", "!"]}
    document = Document({}, [], columns, [1], {"s": [Span(0, 3)], "pause": [Span(1, 1)]})
    found = divided(document, {0: ["à", "le"], 1: ["de", "le"]})
    assert found.columns["orig"] == ["à", "le", "dv", "dv", "!"]
    assert (found.spans["s"], found.spans["pause"]) == ([Span(0, 5)], [Span(2, 2)])
    assert found.text == "au du!"
