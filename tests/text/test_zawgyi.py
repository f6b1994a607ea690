import json
import re

import pytest

from corpusmith import Corpus
from corpusmith.text.decoding import read_lines
from corpusmith.text.zawgyi import are_zawgyi, from_zawgyi, zawgyi_originals

# Model-written: "I live in Yangon. The dog is eating rice."
ZAWGYI = "ကၽြန္ေတာ္ ရန္ကုန္ၿမိဳ႕မွာ ေနပါတယ္။ ေခြးက ထမင္းစားေနတယ္။"
UNICODE = "ကျွန်တော် ရန်ကုန်မြို့မှာ နေပါတယ်။ ခွေးက ထမင်းစားနေတယ်။"


def test_zawgyi_is_detected_and_converted():
    assert are_zawgyi([ZAWGYI, UNICODE, "Yangon"]) == [True, False, False]
    assert from_zawgyi(ZAWGYI) == UNICODE


def test_a_paragraph_without_signs_goes_with_its_text():
    assert are_zawgyi([ZAWGYI, "မွာ"]) == [True, True]
    assert are_zawgyi([UNICODE, "မွာ"]) == [False, False]


@pytest.mark.parametrize(
    "text",
    [
        "မင်္ဂလာပါ တက္ကသိုလ် ယောက်ျား ဗုဒ္ဓ",
        "ေနပါတယ်။ ကျောင်းသားများ",  # One vowel typed in the order of drawing.
        "မႂ်ႇသုင်ၶႃႈ ၵႂၢမ်းတႆး ၽႃႇသႃႇ မိူင်းတႆး ၵေႃႉ",
        "ဘာသာမန် ဂကူမန် ကွာန် ဍုၚ် ၜိုတ်",
        "ကညီကျိာ် တၢ်ဘျုး ပှၤကညီ လံာ်",
    ],
)
def test_unicode_burmese_shan_mon_and_karen_are_left_alone(text):
    assert are_zawgyi([text]) == [False]


def test_each_token_keeps_the_zawgyi_that_it_was():
    assert zawgyi_originals(["ခွေး", "က", "မြို့", "။"], "ေခြးက ၿမိဳ႕။") == ["ေခြး", "က", "ၿမိဳ႕", "။"]
    assert zawgyi_originals(["ခွေး"], "ေခြးက") is None


def test_real_articles_are_converted_once(shared):
    lines = list(read_lines(shared / "data/languages/articles/mya.jsonl.gz"))[::6]
    found = []
    for paragraphs in (json.loads(line)["text"].split("\n\n") for line in lines):
        found += are_zawgyi(paragraphs)
        assert not any(are_zawgyi(list(map(from_zawgyi, paragraphs))))
    assert sum(found) > 0.99 * len(found)


def test_a_corpus_has_unicode_and_is_searched_in_either(cli, tmp_path):
    (tmp_path / "old.txt").write_text(ZAWGYI, encoding="utf-8")
    cli("new", tmp_path / "c", "--lang", "my", tmp_path / "old.txt", "--workers", 0)
    corpus = Corpus(tmp_path / "c")
    [text] = corpus.documents()
    assert (text.text, text.fields["converted_from"]) == (UNICODE, "Zawgyi")
    assert "".join(text.columns["orig"]) == ZAWGYI.replace(" ", "")
    assert [len(corpus.query(words)) for words in ("ခွေးက", "ေခြးက")] == [1, 1]


def test_a_vertical_keeps_its_tokens_and_tags(cli, tmp_path):
    rows = "".join(f"{word}\t{word}\tX\n" for word in ZAWGYI.split())
    vertical = f'<!-- #vrt positional-attributes: word lemma upos -->\n<text n="1">\n{rows}</text>'
    (tmp_path / "old.vrt").write_text(vertical, encoding="utf-8")
    cli("new", tmp_path / "c", "--lang", "my", tmp_path / "old.vrt", "--workers", 0)
    [text] = Corpus(tmp_path / "c").documents()
    assert text.words == text.columns["lemma"] == UNICODE.split()
    assert (text.columns["orig"], set(text.columns["upos"])) == (ZAWGYI.split(), {"X"})
    assert (text.fields["n"], text.fields["converted_from"]) == ("1", "Zawgyi")


def test_running_text_is_converted_before_it_is_divided(cli):
    old, new = (cli("tokenise", "--lang", "my", stdin=text).out for text in (ZAWGYI, UNICODE))
    assert re.findall(r"(?m)^\d+\t(\S+)", old) == re.findall(r"(?m)^\d+\t(\S+)", new)
    assert "\torig=ေခြး|SpaceAfter=No\n" in old
