"""Every line of a grammar does what it says, or is refused with its place."""

import pytest

from corpusmith.core.errors import InputError
from corpusmith.morphology.grammar.self_test import merging_affixes

SUFFIX = "state Start; <VERB> -> Last\nstate Last; OBJ:E -> End\nstate End final\n"


def forms(grammar, *lemmas):
    return [form for lemma in lemmas for form, _ in grammar.forms(lemma, "", "")]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (r"rewrite (.+) -> \1-\1 / ^_$ +plural", "reduplicant"),
        ("rewrite <V> -> 0 / _$", "is a pattern"),
        ("rewrite k$ -> g", "is a pattern"),
        ("fold [âä] -> a", "is a pattern"),
        ("rewrite k k -> g h", "twice"),
        ("rewrite k -> k +velar", "changes nothing"),
        ("rewrite k -> g / V_V", "as <V>"),
        ("rewrite k -> g / _#", 'not "#"'),
        ("rewrite k -> g / a_,e_", "more than one"),
        ("rewrite k -> g / _$ Case=Dat", "no meaning"),
        ("rewrite k -> g / _$ vowel=back", "no meaning"),
        ("rewrite k -> g before V", "as <V>"),
        ("rewrite 0 -> A / _$", "archiphoneme"),
        ("rewrite k -> g if stem vowel=back", "only after the rules"),
        ("rewrite k -> g +voiced if !voiced", "only arcs can test"),
        ("rewrite k -> g if soft +voiced", 'before "if"'),
        ("rewrite k -> g if +soft", 'without its "+"'),
        ("classify k$ +velar if vowel=back", "comes before"),
        ("archiphoneme I; i|u", "one spelling a line"),
        ("archiphoneme I; i; u if vowel=back", "never chosen"),
        ("archiphoneme A; o", "line 5 too"),
        ("morpheme M; m before b; n before b if soft", "never chosen"),
        ("morpheme M; " + "; ".join(f"m before {n}a before {n}b" for n in range(7)), "64 cases"),
        ("property last; vowel V", "as <V>"),
        ("property last; high i; low a i", "last=high already"),
        ("property last; vowel aeiou", "neither one letter"),
        ("citation NOUN.old a", "no arc takes"),
        ("reduplicant A .+", "archiphoneme too"),
        ("reduplicant R .+ of root", "write this statement"),
        ("reduplicant R ^V", "as <V>"),
        (r"state Case; PL:-\1 -> End", "reduplicant"),
        ("state Start; <VERB> -> End if PL", "tests the stem"),
        ("state Case; Q:mi -> End part mi AUX derive NOUN", "cannot"),
        ("state Case; N:ci -> End derive ADJ derive NOUN", "only once"),
        ("import test.grammar; NOUN .+ if Noun cost 2", "go last"),
        ("fold â -> a\nstate Case; X:â -> End", 'Write "a"'),
        ("fold â -> a\nrewrite e -> â", 'Write "a"'),
        ("letters C p t\nletters C k", "too"),
        ("reduplicant W .+ of word\nstate Start; X:W -> Start", "must follow the stem"),
        ("reduplicant W .+ of word\nrewrite 0 -> W / ^_", "sees one morph"),
        ("reduplicant R .+\narchiphoneme Q; R", "Use a morpheme"),
        ("state Case; Q:mi -> Q part mi AUX\nstate Q; N:ci -> End derive NOUN", "cannot follow"),
    ],
)
def test_a_line_that_cannot_be_honoured_is_refused(grammar, nouns, line, cause):
    text = nouns + line
    with pytest.raises(InputError) as refusal:
        grammar(text)
    assert f"test.grammar, line {len(text.splitlines())}: " in str(refusal.value)
    assert cause in str(refusal.value)


def test_another_file_may_replace_a_definition(grammar, nouns):
    grammar(nouns, "base.grammar")
    assert grammar("include base.grammar\narchiphoneme A; o").lookup("evlor")


def test_before_chooses_the_first_line_of_a_morpheme_that_fits(grammar):
    loaded = grammar(
        "morpheme ACT; mem before b; meng before a|b; 0 before r before !ra; me\n"
        "state Start; ACT -> Verb\nstate Verb; <VERB> -> End\nstate End final\n"
        "stems VERB; baca ambil lihat rasa ribut"
    )
    words = ["membaca", "mengambil", "melihat", "merasa", "ribut"]
    assert forms(loaded, "baca", "ambil", "lihat", "rasa", "ribut") == words
    assert all(map(loaded.lookup, words))
    assert not any(map(loaded.lookup, ["mengbaca", "mebaca", "memlihat", "meribut", "rasa"]))


def test_before_sees_the_end_of_the_word(grammar):
    loaded = grammar(
        "morpheme P; si before $; sin\nstate Start; <NOUN> -> Owner\nstate Owner; P -> Case\n"
        "state Case final; LOC:de -> End\nstate End final\nstems NOUN; kedi"
    )
    assert forms(loaded, "kedi") == ["kedisi", "kedisinde"]


def test_an_arc_can_test_for_any_affix(grammar, nouns):
    loaded = grammar(nouns + "state Case; Q:mi -> End if affix")
    assert loaded.lookup("evlermi")
    assert not loaded.lookup("evmi")


def test_a_letter_with_combining_marks_sets_a_property(grammar):
    loaded = grammar(
        "property tone; mid e ẹ; high é ẹ́; low à ẹ̀\n"
        "archiphoneme E; h if tone=high; l if tone=low; m\nstems VERB; fẹ́ fẹ̀ fẹ rà fẹ́fẹ\n" + SUFFIX
    )
    assert forms(loaded, "fẹ́", "fẹ̀", "fẹ", "rà", "fẹ́fẹ") == ["fẹ́h", "fẹ̀l", "fẹm", "ràl", "fẹ́fẹm"]


def test_a_digraph_sets_a_property_as_one_letter(grammar):
    loaded = grammar(
        "letters Hiss s sz\nproperty last; other y z; nasal n ny; hiss <Hiss>\n"
        "archiphoneme E; N if last=nasal; S if last=hiss; O\nstems VERB; any ay asz az\n" + SUFFIX
    )
    assert forms(loaded, "any", "ay", "asz", "az") == ["anyN", "ayO", "aszS", "azO"]


def test_a_rule_leaves_the_base_of_a_marked_letter_alone(grammar):
    loaded = grammar("letters V ẹ ẹ́\nrewrite ẹ -> i\nstems VERB; fẹ́fẹ\n" + SUFFIX)
    assert forms(loaded, "fẹ́fẹ") == ["fẹ́fiE"]


def test_an_affix_that_merges_with_some_letters_draws_a_warning(grammar, nouns):
    (warning,) = merging_affixes(grammar(nouns + "state Case; H:\u0301 -> End").description)
    assert 'not found in "á"' in warning


def test_a_mark_that_a_rule_adds_merges_with_its_letter(grammar):
    loaded = grammar("rewrite 0 -> \u0301 / a_$\nstems VERB; ra\n" + SUFFIX)
    assert loaded.lookup("ráE")
