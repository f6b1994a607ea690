import signal
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from corpusmith import Analyser, Tagger
from corpusmith.core.columns import CodedColumn
from corpusmith.core.errors import CorpusmithError, LimitError
from corpusmith.core.language import Language
from corpusmith.tagging.gold.evaluation import score
from corpusmith.tagging.gold.sentences import read_gold
from corpusmith.tagging.model import labeller, lexical_features
from corpusmith.tagging.tagger import open_labeller
from corpusmith.tagging.training_config import TrainingConfig, default_config
from corpusmith.text.conllu import ConlluRow, Sentence
from tests.tagging import toy

NEW, OTHER = toy.UNSEEN[:2]


def analyses(words):
    return [(word.lemma, word.upos, word.feats) for word in words]


def test_unknown_words_get_tag_features_and_lemma_from_their_endings(toy_model):
    _, noun, _, verb, _ = analyses(Tagger(toy_model).tag(f"ta {NEW}ol mi {OTHER}ut."))
    assert noun == (NEW, "NOUN", "Case=Nom|Number=Plur")
    assert verb == (OTHER, "VERB", "Tense=Past")


def test_context_decides_between_a_words_analyses(toy_model):
    tagged = Tagger(toy_model).tag(["ta", "bala", "mi", "bala", "."])
    assert [(word.lemma, word.upos) for word in tagged[1::2]] == [("bala", "NOUN"), ("bal", "VERB")]
    assert all(0.5 < word.confidence <= 1 for word in tagged)


def test_a_word_that_the_treebank_divides_stays_one_token(toy_model):
    verb = Tagger(toy_model).tag(f"ta bala mi {NEW}irane.")[3]
    assert (verb.word, verb.lemma, verb.upos) == (f"{NEW}irane", NEW, "VERB")


def test_results_do_not_depend_on_order_threads_or_memory(toy_model, monkeypatch):
    texts = [f"ta {stem}ek mi {stem}utne bala" for stem in toy.STEMS[100:140]]
    tagger = Tagger(toy_model)
    expected = [tagger.tag(text) for text in texts]
    monkeypatch.setattr(labeller, "MOST_TYPES", 10)
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(Tagger(toy_model).tag, texts[::-1])) == expected[::-1]


def test_a_growing_vocabulary_of_ids_gives_what_its_strings_give(toy_model, monkeypatch):
    texts = [f"ta {stem}ek mi {stem}utne bala {stem}ol".split() for stem in toy.STEMS[100:130]]
    plain = open_labeller(toy_model)
    expected = [plain.label(text * 2, [6, 12]) for text in texts]
    monkeypatch.setattr(labeller, "MOST_TYPES", 20)
    monkeypatch.setattr(labeller, "_BATCH", 3)
    coded, vocabulary = open_labeller(toy_model), []
    for text, wanted in zip(texts, expected, strict=True):
        vocabulary += [word for word in text if word not in vocabulary]
        ids = np.array(list(map(vocabulary.index, text * 2)), np.int32)
        assert coded.label_coded(CodedColumn(vocabulary, ids), [6, 12]) == wanted


def test_a_tagger_that_was_interrupted_goes_on_as_before(toy_model, monkeypatch):
    text, tagger, names = f"ta {NEW}ol mi {OTHER}ut.", Tagger(toy_model), lexical_features._names
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    presses = iter([signal.SIGINT])

    def interrupted(*facts):
        for press in presses:
            signal.raise_signal(press)
        return names(*facts)

    monkeypatch.setattr(lexical_features, "_names", interrupted)
    with pytest.raises(KeyboardInterrupt):
        tagger.tag(text)
    signal.signal(signal.SIGINT, earlier)
    assert tagger.tag(text) == Tagger(toy_model).tag(text)


@pytest.mark.parametrize(
    "words", [[], [""], ["ta"] * 700, ["x" * 5000, "\ud800", "\x1f", "İ", "a\nb"]]
)
def test_any_words_are_tagged(toy_model, words):
    assert [each.word for each in Tagger(toy_model).tag(words)] == words


def test_training_twice_gives_the_same_file(toy_model, tmp_path):
    Tagger.train(toy.write(tmp_path / "toy.conllu"), out=tmp_path / "again.model")
    assert (tmp_path / "again.model").read_bytes() == toy_model.read_bytes()


def test_a_bare_lexicon_is_enough(tmp_path):
    nouns = [f"{stem}ol\tN" for stem in toy.NOUNS]
    verbs = [f"{stem}ut\tV" for stem in toy.VERBS]
    (tmp_path / "words.txt").write_text("\n".join([*nouns, *verbs, "gagut\tN"]))
    tagger = Tagger.train(tmp_path / "words.txt", out=tmp_path / "model")
    tagged = tagger.tag([f"{NEW}ol", f"{NEW}ut", "gagut"])
    assert [(word.upos, word.xpos) for word in tagged] == [("_", "N"), ("_", "V"), ("_", "N")]


def test_a_lexicon_of_upos_tags_need_not_list_punctuation_and_numbers(tmp_path):
    (tmp_path / "words.txt").write_text("\n".join(f"{stem} NOUN" for stem in toy.STEMS))
    tagger = Tagger.train(tmp_path / "words.txt", out=tmp_path / "model")
    assert [word.upos for word in tagger.tag("gag, 1984.")] == ["NOUN", "PUNCT", "NUM", "PUNCT"]


def bare_words(stems, tags):
    return [
        Sentence(0, [], [ConlluRow("1", "ta", upos="DET"), ConlluRow("2", stem, upos=tags[stem])])
        for stem in stems
    ]


TAG_OF = {stem: ("NOUN", "VERB")[place % 2] for place, stem in enumerate(toy.STEMS)}


def test_an_analyser_tells_what_spelling_and_context_cannot(tmp_path):
    lexicon = tmp_path / "lexicon.tsv"
    lexicon.write_text("".join(f"{stem}\t{tag}\n" for stem, tag in TAG_OF.items()))
    model = TrainingConfig(Language("und"), [str(lexicon)]).train(
        bare_words(toy.STEMS[:120], TAG_OF)
    )
    assert score(model, bare_words(toy.UNSEEN, TAG_OF)).accuracy("upos", "unknown") == 100


def test_raw_text_tells_what_spelling_and_context_cannot():
    frames = {"NOUN": ("the", "is"), "VERB": ("we", "it")}
    raw = [[frames[tag][0], stem, frames[tag][1]] for stem, tag in TAG_OF.items()] * 3
    model = (
        TrainingConfig(Language("und"))
        .with_raw_text(raw)
        .train(bare_words(toy.STEMS[:120], TAG_OF))
    )
    assert score(model, bare_words(toy.UNSEEN, TAG_OF)).accuracy("upos", "unknown") >= 95


def test_turkish_lemma_features_and_morphs_agree(shared):
    sentences = read_gold(shared / "data/treebanks/tr_imst/train.conllu.gz")[:250]
    model = default_config("tur").train(sentences)
    assert model.model.analysers == ["tr"]
    words = ["Milletlerin", "kitaplarını", "okullarda", "okuduk", "."]
    found = model.label(words, [5])
    assert found["lemma"][:4] == ["millet", "kitap", "okul", "oku"]
    assert found["upos"] == ["NOUN", "NOUN", "NOUN", "VERB", "PUNCT"]
    for at, word in enumerate(words[:4]):
        chosen = tuple(found[name][at] for name in ("lemma", "upos", "feats", "morphs"))
        assert chosen in [reading[:4] for reading in Analyser("tr").analyse(word)]
    for tagged, _ in model.written_alternatives("Cemaatten"):
        assert "[psor]" not in tagged.feats or tagged.morphs == "_"


def test_untagged_or_excessive_data_is_refused(monkeypatch):
    config = TrainingConfig(Language("und"))
    with pytest.raises(CorpusmithError, match="no tagged word"):
        config.train([Sentence(0, [], [ConlluRow("1", "ta")])])
    monkeypatch.setattr("corpusmith.tagging.model.train.MOST_LABELS", 3)
    with pytest.raises(LimitError, match="combinations of tags"):
        config.train(toy.sentences())
    monkeypatch.setattr("corpusmith.tagging.model.train.MOST_TOKENS", 100)
    with pytest.raises(LimitError, match="100 words at most"):
        config.train(toy.sentences())
