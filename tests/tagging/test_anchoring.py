import pytest

from corpusmith.tagging.corrections.anchoring import Correction, context_at, locate


@pytest.mark.parametrize(
    ("old", "position", "new", "expected"),
    [
        ("a b c d e f g h", 3, "abc d efgh", 1),
        ("ང ་ བོད ་ པ ་ ཡིན །", 2, "ང་ བོད་ པ་ ཡིན །", 1),
        ("ri ja ' chila ' .", 1, "ri ja' chila' .", 1),
        ("ri ja ' chila ' .", 2, "ri ja' chila' .", None),
        ("it’s cafe\u0301 time", 1, "it 's café time", 2),
        ("il-kelb u l-qattus", 1, "il- kelb u l- qattus", 2),
        ("il-kelb u l-qattus", 0, "il- kelb u l- qattus", None),
        # Its own word is joined to the next, and it must not move to the other one.
        ("so we go home and so we go out", 2, "so we gohome and so we go out", None),
    ],
)
def test_a_correction_stays_on_its_characters_when_tokens_change(old, position, new, expected):
    words = old.split()
    before, after = context_at(words, position)
    correction = Correction(1, position, before, words[position], after, {}, "ed", "")
    assert next(iter(locate([correction], new.split())), None) == expected
