"""The command, and falling back on a corpus. The sentences are model-written."""

import json
import shutil

import pytest

from corpusmith import Corpus, LimitError, Translator
from corpusmith.core.errors import CorpusmithWarning
from corpusmith.parallel.translation.chrf import chrf
from corpusmith.parallel.translation.memory import Example
from corpusmith.parallel.translation.translator import with_memory

TO_AMHARIC = "translate", "--from", "en", "--to", "am"
ENGLISH = "The minister visited two new factories in Adama last week."
AMHARIC = "ሚኒስትሩ ባለፈው ሳምንት በአዳማ ሁለት አዳዲስ ፋብሪካዎችን ጎበኙ።"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("memory")
    (folder / "a.en").write_text(f"{ENGLISH}\nPrices rose again.\n", encoding="utf-8")
    (folder / "a.am").write_text(f"{AMHARIC}\nዋጋ እንደገና ጨመረ።\n", encoding="utf-8")
    corpus = Corpus.create(folder / "corpus", "am")
    corpus.add(folder / "a.am", translations={"en": folder / "a.en"})
    corpus.build(workers=0)
    return corpus.path


@pytest.fixture
def corpus(original, tmp_path):
    return Corpus(shutil.copytree(original, tmp_path / "corpus"))


def remembering(*rows):
    examples = (Example(en.split(), am.split(), links, en, am) for en, am, links in rows)
    return with_memory(Translator("en", "am"), examples)


def test_a_text_gets_every_reading_and_its_graphs(cli):
    assert cli(*TO_AMHARIC, "she is tired").out == "ደከማት\nእሷ ደከማት\n"
    drawn = cli(*TO_AMHARIC, "--explain", "she is tired").out
    assert "Semantics (SEM)\n└─ root: 3 TIRED  Tense=Pres Polarity=Pos\n   └─ arg1: 1 PRON" in drawn


def test_lines_stay_in_step_and_what_is_not_covered_is_named(cli):
    finished = cli(*TO_AMHARIC, stdin="She came. We left.\n\nI slept.\n", expect=1)
    assert finished.out == "መጣች።\t[not translated]\n\nተኛሁ።\n"
    assert '"We left.": the English lexicon lacks "left"' in finished.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--to", "eng", "she came"], "Both languages are English"),
        (["--to", "cy", "she came"], "no translation lexicon for Welsh"),
        (["--to", "am", " "], "The text is empty"),
    ],
)
def test_a_wrong_request_is_explained(cli, arguments, message):
    assert message in cli("translate", "--from", "en", *arguments, expect=2).err


def test_a_text_past_the_limit_is_refused():
    with pytest.raises(LimitError, match="20,000 characters"):
        Translator("en", "am").translate("a " * 10_001)


def test_what_comes_from_the_corpus_is_marked(cli, corpus):
    lines = ["She came.", ENGLISH, ENGLISH.replace("two", "three"), "Prices fell in Gondar."]
    out = cli(*TO_AMHARIC, "--corpus", corpus.path, stdin="\n".join(lines)).out.splitlines()
    assert out[:3] == ["መጣች።", f"{AMHARIC}\t[memory 100%]", f"{AMHARIC}\t[memory 90%: {ENGLISH}]"]
    assert out[3].endswith("\t[phrases]")
    back = cli(
        "translate", "--from", "am", "--to", "en", "--corpus", corpus.path, "--json", AMHARIC
    )
    assert [(each["text"], each["method"]) for each in json.loads(back.out)] == [
        (ENGLISH, "memory")
    ]


def test_pairs_that_may_not_be_used_are_not(corpus):
    with pytest.warns(CorpusmithWarning, match="no aligned sentences"):
        cleared = corpus.translations.translator("en", "am", cleared=True)
    Corpus(corpus.translations.folder("en")).rights.set("refused", where={"id": "a"})
    with pytest.warns(CorpusmithWarning, match="no aligned sentences"):
        owners = corpus.translations.translator("en", "am")
    assert cleared.translate(ENGLISH)[0].text == owners.translate(ENGLISH)[0].text == ""


def test_a_corpus_has_its_own_words(corpus):
    folder = corpus.path / "language/translation"
    folder.mkdir(parents=True)
    (folder / "words.csv").write_text("en,am,class\ngoat,ፍየል,noun\n", encoding="utf-8")
    (draft,) = corpus.translations.translator("en", "am").translate("The goat came.")
    assert (draft.text, draft.method) == ("ፍየሉ መጣ።", "grammar")


def test_each_piece_says_where_it_comes_from():
    translator = remembering(
        ("rain in Adama", "በአዳማ ዝናብ", [(0, 1), (1, 0), (2, 0)]),
        ("the elections", "ምርጫዎቹ", [(1, 0)]),
    )
    (draft,) = translator.translate("election in Adama 2005 Martin horses xylem")
    assert [(piece.source, piece.text, piece.origin) for piece in draft.pieces] == [
        ("election", "ምርጫዎቹ", "similar word"),
        ("in Adama", "በአዳማ", "corpus"),
        ("2005", "2005", "copied"),
        ("Martin", "ማርቲን", "respelled"),
        ("horses", "ፈረስ", "lexicon"),
        ("xylem", "xylem", "unknown"),
    ]


def test_the_forms_of_one_stem_outvote_a_commoner_word():
    forms = ["ሌላ", "ሌላ", "መንግስት", "የመንግስት", "መንግስትን", "በመንግስት"]
    translator = remembering(*((f"state {at}", form, [(0, 0)]) for at, form in enumerate(forms)))
    assert "መንግስት" in translator.translate("state")[0].text


def test_chrf_is_sacrebleus():
    translations = ["the cat sat on a mat", "ሐኪሙ መጣ", "abcdefgh", ""]
    references = ["the cat is on the mat", "ሐኪሟ መጣች።", "abc", "nothing"]
    assert chrf(translations, references) == pytest.approx(27.37429)
    assert chrf([""], ["a"]) == 0
