from corpusmith import Analyser
from corpusmith.morphology.grammar import affix_tables

WORDS = {
    "milletlerin": "millet/NOUN+ler/PL+in/GEN",
    "okullarda": "okul/NOUN+lar/PL+da/LOC",
    "cemaatten": "cemaat/NOUN+ten/ABL",
}


def test_suffixes_are_still_found_when_their_automaton_starts_afresh_within_a_word(monkeypatch):
    Analyser("tr")  # Compiled first, which would be slow with so little room.
    monkeypatch.setattr(affix_tables, "_KEPT_LETTERS", 2)
    analyser = Analyser("tr")
    for word, morphs in WORDS.items():
        assert morphs in [reading.morphs for reading in analyser.analyse(word)]
