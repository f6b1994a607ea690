"""Drafting translations at the desk."""


def test_an_editor_gets_readings_graphs_and_reasons(owner):
    assert "English to Amharic" in owner.get("/desk/translate").text
    asked = {"direction": "en am", "text": "She is tired. <b>Bold</b> words."}
    page = owner.submit("/desk/translate", asked).text
    assert "እሷ ደከማት።" in page
    assert "root: 3 TIRED" in page
    assert "the English lexicon lacks" in page
    assert "<b>" not in page


def test_only_the_offered_languages_are_taken(owner):
    answer = owner.submit("/desk/translate", {"direction": "en ../x", "text": "She came."})
    assert answer.status_code == 400
    assert "Choose the languages" in answer.text


def test_a_visitor_cannot_reach_the_memory(visitor):
    answer = visitor.submit("/desk/translate", {"direction": "en am", "text": "She is tired."})
    assert "ደከማት" not in answer.text
