import pytest

from corpusmith.core.language import Language
from corpusmith.tagging.model.spellings import as_utf8, letters_of, lowered, strings

EDGES_OF_UTF8 = "\0\x7f\x80\u07ff\u0800\ud800\uffff\U00010000\U0010ffff"


@pytest.mark.parametrize(
    "texts", [[], [""], ["IŞIK", "", "ΟΣ", "Σ", EDGES_OF_UTF8], ["A\nB", "", "\n", "İ"]]
)
def test_texts_come_back_from_their_letters(texts):
    letters, lower = letters_of(texts), Language("tr").lower
    assert strings(letters) == strings(as_utf8(letters)) == texts
    assert as_utf8(letters).values.tobytes() == "".join(texts).encode("utf-8", "surrogatepass")
    assert strings(lowered(lower, letters)) == list(map(lower, texts))
