from corpusmith.morphology.analysis import Analysis
from corpusmith.morphology.grammar.stem_import import collect_stems
from corpusmith.morphology.grammar.stems import Stem


def test_attested_forms_decide_marks_and_irregular_ones_are_listed(grammar, nouns):
    entries = [
        ("dolaba", Analysis("dolap", "NOUN", "Case=Dat")),
        ("Devlete", Analysis("devlet", "NOUN", "Case=Dat|Gender=Fem")),
        ("eshya", Analysis("shey", "NOUN", "Number=Plur")),
    ]
    empty = grammar(nouns + "exceptions +hard\n")
    stems = collect_stems(empty, entries).stems
    assert stems == [
        Stem("devlet", "NOUN", ("+hard", "Gender=Fem")),
        Stem("dolap", "NOUN"),
        Stem("shey", "NOUN"),
        Stem("shey", "NOUN.form", ("stem=eshya", "Number=Plur")),
    ]
    assert empty.edited(stems).lookup("eshya")[0][:3] == ("shey", "NOUN", "Number=Plur")


def test_only_open_class_words_in_their_citation_form_are_taken(grammar, nouns):
    words = [
        ("kelmoq", "VERB"),
        ("keldi", "VERB"),
        ("va", "CCONJ"),
        ("a", "NOUN"),
        ("-chi", "NOUN"),
    ]
    entries = [(word, Analysis(word, upos)) for word, upos in words]
    imported = collect_stems(grammar(nouns + "headword VERB (.+)moq\n"), entries)
    assert (imported.stems, imported.left_out) == ([Stem("kel", "VERB")], 4)
