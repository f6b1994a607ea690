"""Training and using a parser. The sentences are made up."""

import json
import random
from dataclasses import replace

import pytest

from corpusmith import Corpus, InputError, Tagger, UsageError
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.model.model_file import load_model, save_model
from corpusmith.tagging.parsing import parser, tokens, training_trees
from corpusmith.tagging.parsing.features import Word
from corpusmith.tagging.service.corrections.editor import name_of_text
from corpusmith.text.conllu import ConlluRow, Sentence, parse_conllu
from corpusmith.text.trees import is_tree
from tests.tagging import toy

# "dámelo" hangs by its first part, and "ala" by its second.
TREEBANK = """\
# text = Marie parle ala, dámelo.
1	Marie	Marie	PROPN	_	_	2	nsubj	_	_
2	parle	parler	VERB	_	_	0	root	_	_
3-4	ala	_	_	_	_	_	_	_	SpaceAfter=No
3	a	a	ADP	_	_	4	case	_	_
4	la	la	PRON	_	_	2	obl	_	_
5	,	,	PUNCT	_	_	6	punct	_	_
6-8	dámelo	_	_	_	_	_	_	_	SpaceAfter=No
6	dá	dar	VERB	_	_	2	conj	_	_
7	me	yo	PRON	_	_	6	iobj	_	_
8	lo	él	PRON	_	_	6	obj	_	_
9	.	.	PUNCT	_	_	2	punct	_	_

"""
TEXT = "Marie parle ala, dámelo."


def conllu(sentences):
    return "".join(map(str, sentences))


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parser")
    (folder / "gold.conllu").write_text(conllu(toy.trees(24)) + TREEBANK * 6, encoding="utf-8")
    Tagger.train(folder / "gold.conllu", out=folder / "model", parse=True)
    return folder / "model"


@pytest.fixture
def built(tmp_path, cli, model):
    def build(name, content, unit="written"):
        (tmp_path / name).write_text(content, encoding="utf-8")
        corpus = Corpus.create(tmp_path / f"{name}-corpus", "und", unit=unit)
        corpus.add(tmp_path / name)
        cli("tagger", "use", corpus.path, model)
        corpus.build(workers=0)
        return corpus

    return build


def document(corpus):
    texts = Workspace(corpus.path).texts
    return texts.document(next(iter(texts.kept()))[0])


def arcs(corpus):
    found = document(corpus)
    return list(zip(found.words, found.columns["head"], found.columns["deprel"], strict=True))


def assert_trees(corpus):
    rows = arcs(corpus)
    for start, end in document(corpus).sentences():
        assert is_tree([int(head) for _, head, _ in rows[start:end]])
        assert all((head == "0") == (relation == "root") for _, head, relation in rows[start:end])


def test_crossing_arcs_are_learned_and_given_to_new_words(model):
    noun, verb = toy.UNSEEN[:2]
    (sentence,) = Tagger(model).parse(f"ta {noun}ol mi {verb}ira.")
    assert [(word.head, word.deprel) for word in sentence] == [
        (4, "dislocated"),
        (4, "nsubj"),
        (1, "nmod:poss"),
        (0, "root"),
        (4, "punct"),
    ]
    assert Tagger(model).parse("") == Tagger(model).parse([]) == []


def test_a_model_without_a_parser_says_so(toy_model, cli, tmp_path):
    with pytest.raises(UsageError, match="no parser"):
        Tagger(toy_model).parse("ta")
    gold = toy.write(tmp_path / "gold.conllu", 3)
    err = cli("tagger", "evaluate", gold, "--model", toy_model, "--parse", expect=1).err
    assert "no parser" in err


@pytest.mark.parametrize("unit", ["written", "words"])
def test_a_parsed_text_is_stored_as_its_treebank_is(built, unit):
    parsed = built("in.txt", TEXT, unit)
    assert arcs(parsed) == arcs(built("in.conllu", TREEBANK, unit))
    assert [line.node for line in parsed.query('[deprel="obl" & head="2"]')]


def test_tokens_whose_parts_interlock_still_form_a_tree():
    chance = random.Random(0)
    for _ in range(300):
        sizes = [chance.choice([0, 1, 1, 2, 3]) for _ in range(chance.randint(1, 6))]
        order, heads = chance.sample(range(sum(sizes)), sum(sizes)), [0] * sum(sizes)
        for place, word in enumerate(order[1:], 1):
            heads[word] = chance.choice(order[:place]) + 1
        parts = [[Word("a", upos=chance.choice(["X", "PUNCT"]))] * size for size in sizes]
        assert is_tree(tokens._of_tokens(parser.Parse(heads, ["x"] * len(heads)), parts).heads)


def test_an_imported_token_has_the_relation_of_its_highest_part(built):
    rows = [
        ConlluRow("1-2", "ab"),
        ConlluRow("1", "a", head="3", deprel="det"),
        ConlluRow("2", "b", head="0", deprel="root"),
        ConlluRow("3", "c", head="2", deprel="obj"),
    ]
    corpus = built("in.conllu", str(Sentence(0, [], rows)))
    assert arcs(corpus) == [("ab", "0", "root"), ("c", "1", "obj")]


@pytest.mark.parametrize("unit", ["written", "words"])
def test_fragments_get_a_place_in_the_tree(built, unit):
    turns = ["Marie &+pa parle ala &+da .", "&+ma &+me .", "&+ma"]
    lines = ["@Begin", "@Participants:\tANA Speaker", *(f"*ANA:\t{turn}" for turn in turns), "@End"]
    corpus = built("in.cha", "\n".join(lines) + "\n", unit)
    assert_trees(corpus)
    assert arcs(corpus)[1][1:] == ("3", "reparandum")
    assert arcs(corpus)[-6][1:] == ("3", "dep")
    assert [arc[1:] for arc in arcs(corpus)[-4:-1]] == [("0", "root"), ("1", "dep"), ("1", "punct")]
    assert document(corpus).columns["upos"][1] == "X"


@pytest.mark.parametrize("length", [parser.LONGEST, parser.LONGEST + 1, 2100])
def test_a_very_long_sentence_is_one_tree(model, length):
    words = [row.form for sentence in toy.sentences(500) for row in sentence.words][:length]
    (sentence,) = Tagger(model).parse(words)
    assert len(sentence) == length and is_tree([word.head for word in sentence])
    relations = [word.deprel for word in sentence]
    assert relations.count("root") == 1 and ("dep" in relations) == (length > parser.LONGEST)


def test_the_parser_reads_corrected_tags(built, cli, monkeypatch):
    corpus, seen, parse = built("in.txt", TEXT), [], parser.Parser.parse
    monkeypatch.setattr(
        parser.Parser, "parse", lambda *given: seen.append(given[1]) or parse(*given)
    )
    name = name_of_text(Workspace(corpus.path), 1)
    for word in (1, 5):
        cli(
            "corrections",
            "set",
            corpus.path,
            name,
            1,
            word,
            "--upos",
            "ADV",
        )
    corpus.build(workers=0)
    assert [word.form for word in seen[-1][0] if word.upos == "ADV"] == ["Marie", "dá"]
    assert_trees(corpus)


def test_run_fills_in_heads_and_relations(cli, model):
    blank = next(parse_conllu(TREEBANK.splitlines(), "gold"))
    blank.rows[:] = [ConlluRow(row.id, row.form, misc=row.misc) for row in blank.rows]
    assert cli("tagger", "run", model, stdin=str(blank)).out == TREEBANK
    (written,) = parse_conllu(cli("tagger", "run", model, stdin=TEXT).out.splitlines(), "out")
    assert [row.head + row.deprel for row in written.rows][2:5] == ["2obl", "5punct", "2conj"]


def test_attachment_scores_count_punctuation_and_ignore_subtypes(cli, model, tmp_path):
    gold = TREEBANK.replace("nsubj", "nsubj:pass").replace("iobj", "obj")
    gold = gold.replace("6\tpunct", "2\tpunct")
    (tmp_path / "gold.conllu").write_text(gold, encoding="utf-8")
    out = cli("tagger", "evaluate", tmp_path / "gold.conllu", "--model", model, "--json").out
    scores = json.loads(out)["accuracy"]
    assert (scores["UAS"]["all"], scores["LAS"]["all"]) == (88.89, 77.78)


def test_training_again_keeps_the_parser_and_gives_the_same_file(cli, workspace, tmp_path):
    (tmp_path / "gold.conllu").write_text(TREEBANK, encoding="utf-8")
    cli("tagger", "train", tmp_path / "gold.conllu", "--parse", "--corpus", workspace.folder)
    model = workspace.models_folder / "tagger.model"
    first = model.read_bytes()
    assert "head, deprel" in cli("tagger", "train", "--corpus", workspace.folder).err
    assert model.read_bytes() == first
    cli("tagger", "train", "--corpus", workspace.folder, "--no-parse")
    assert "deprel" not in cli("tagger", "info", model).out


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("0\troot", "1\troot", "several roots"),
        ("2\tconj", "0\troot", "several roots"),
        ("2\tconj", "7\tconj", "do not lead to a root"),
        ("2\tconj", "70\tconj", "do not lead to a root"),
        ("2\tconj", "_\tconj", "lacks its head"),
        ("9\t.", "11\t.", "does not number"),
    ],
)
def test_a_broken_tree_is_named(cli, tmp_path, old, new, cause):
    (tmp_path / "gold.conllu").write_text(TREEBANK.replace(old, new), encoding="utf-8")
    arguments = ("tagger", "train", tmp_path / "gold.conllu", "--parse", "--out", tmp_path / "m")
    assert cause in cli(*arguments, expect=1).err


def test_sentences_that_are_not_learned_are_counted(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(training_trees, "LONGEST_LEARNED", 8)
    text = TREEBANK + conllu(toy.trees(1) + toy.sentences(2))
    (tmp_path / "gold.conllu").write_text(text, encoding="utf-8")
    err = cli("tagger", "train", tmp_path / "gold.conllu", "--parse", "--out", tmp_path / "m").err
    assert "cannot learn from: 3. The first, from line 1, has over 8 words." in err


def test_a_parser_whose_arrays_do_not_fit_is_refused(model, tmp_path):
    whole = load_model(model)
    for change in ({"features": [*whole.parser.features, "more"]}, {"root_relations": 0}):
        save_model(replace(whole, parser=replace(whole.parser, **change)), tmp_path / "model")
        with pytest.raises(InputError, match="damaged"):
            Tagger(tmp_path / "model")
